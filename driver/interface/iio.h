/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A receiver's sensors as IIO devices. On a kernel without IIO there are none. */
#ifndef GNSS_INTERFACE_IIO_H
#define GNSS_INTERFACE_IIO_H

#include "core/receiver.h"

#if IS_ENABLED(CONFIG_IIO_KFIFO_BUF)
/* Before input is accepted. */
int gnss_iio_create(struct gnss_receiver *rx);

/* @rx->dev is registered: devices may appear under it. */
void gnss_iio_start(struct gnss_receiver *rx);

/* After input has stopped, and before @rx->dev is deleted. Safe without the above. */
void gnss_iio_destroy(struct gnss_receiver *rx);

/* Under the receive lock. */
void gnss_iio_sample(struct gnss_receiver *rx, const struct gnss_sample *sample);
#else
static inline int gnss_iio_create(struct gnss_receiver *rx) { return 0; }
static inline void gnss_iio_start(struct gnss_receiver *rx) { }
static inline void gnss_iio_destroy(struct gnss_receiver *rx) { }
static inline void gnss_iio_sample(struct gnss_receiver *rx,
				   const struct gnss_sample *sample) { }
#endif

#endif /* GNSS_INTERFACE_IIO_H */
