/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The time service, as the rest of the driver sees it. */
#ifndef GNSS_TIME_SERVICE_H
#define GNSS_TIME_SERVICE_H

#include <linux/gnss_epoch.h>
#include <linux/types.h>

struct gnss_receiver;

/*
 * Sets @rx->time; call it before any other hook. The pulse comes from DCD if
 * @dcd, else from the timepulse GPIO of @rx->parent, if there is one.
 */
int gnss_time_create(struct gnss_receiver *rx, bool dcd);

/* @rx->dev is registered: add the PPS and PTP devices under it. */
int gnss_time_start(struct gnss_receiver *rx);

/*
 * Gives up those devices, the GPIO and the interrupt. Call it without
 * @rx->receive_lock, before control stops and @rx->dev is deleted, and also if
 * gnss_time_start() failed or never ran. The hooks below stay harmless.
 */
void gnss_time_stop(struct gnss_receiver *rx);

/* After gnss_time_stop(), once no hook can run. @rx->time may be NULL. */
void gnss_time_free(struct gnss_receiver *rx);

/*
 * Under @rx->receive_lock: each chunk before it is decoded, with the
 * CLOCK_MONOTONIC_RAW time that the decoder is given, and each record of kind
 * epoch before it is queued. The epoch gains its pulse's timestamps.
 */
void gnss_time_bytes(struct gnss_receiver *rx, size_t size, s64 now_ns);
void gnss_time_epoch(struct gnss_receiver *rx, struct gnss_epoch *epoch);

/* Any context. */
void gnss_time_dcd(struct gnss_receiver *rx, bool active);

/* The receiver restarts. Process context; @rx->receive_lock may be held. */
void gnss_time_restart(struct gnss_receiver *rx);

/* Process context; @rx->receive_lock may be held. An index is -1 for none. */
int gnss_time_pps_index(struct gnss_receiver *rx);
int gnss_time_ptp_index(struct gnss_receiver *rx);
u64 gnss_time_pulses(struct gnss_receiver *rx);
enum gnss_epoch_time_state gnss_time_state(struct gnss_receiver *rx,
					   const char **reason);

/* The directory of its attributes, in which "state" can be polled. */
#define GNSS_TIME_GROUP	"time"

#endif /* GNSS_TIME_SERVICE_H */
