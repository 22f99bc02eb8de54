/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The receive path. All of these take @rx->receive_lock. */
#ifndef GNSS_CORE_RECEIVE_H
#define GNSS_CORE_RECEIVE_H

#include <linux/types.h>

struct gnss_receiver;

void gnss_receive_init(struct gnss_receiver *rx);

/* Input before the start and after the stop is dropped. */
void gnss_receive_start(struct gnss_receiver *rx);
void gnss_receive_stop(struct gnss_receiver *rx);

/* For the transports. Allocates nothing and waits for no reader. */
void gnss_receive(struct gnss_receiver *rx, const u8 *data, size_t size);

/* The port's speed has changed. */
void gnss_receive_set_baud(struct gnss_receiver *rx, unsigned int baud);

/* Set @limit, which is @rx->quiet_ms or @rx->silence_ms. */
void gnss_receive_set_limit(struct gnss_receiver *rx, unsigned int *limit,
			    unsigned int ms);

/* Silence is not reported during standby. */
void gnss_receive_set_standby(struct gnss_receiver *rx, bool standby);

#endif /* GNSS_CORE_RECEIVE_H */
