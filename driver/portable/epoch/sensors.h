/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* How decoders hand over sensors' readings and event marks. */
#ifndef GNSS_SENSORS_H
#define GNSS_SENSORS_H

#include "decoding.h"

/*
 * One value of the inertial sensors. Values make one reading until one of them
 * repeats, or a message ends with both accelerometer and gyroscope heard.
 */
void gnss_inertial_put(struct gnss_decoder *decoder, const struct gnss_sample_time *time,
		       enum gnss_quantity quantity, s64 value);
void gnss_inertial_end(struct gnss_decoder *decoder);

/* Start @decoder->mark for an edge on @input. */
struct gnss_epoch_mark *gnss_mark_begin(struct gnss_decoder *decoder,
					const struct gnss_frame *frame, unsigned int input,
					bool rising);

/* Hand it over. @tow_ns may stray outside @week; with GNSS_UNKNOWN it has no time. */
void gnss_mark_end(struct gnss_decoder *decoder, int week, s64 tow_ns);

#endif /* GNSS_SENSORS_H */
