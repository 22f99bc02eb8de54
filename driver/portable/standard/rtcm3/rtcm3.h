/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The standard RTCM3 messages. */
#ifndef GNSS_RTCM3_H
#define GNSS_RTCM3_H

#include "envelope.h"
#include "portable/epoch/decoding.h"

#define GNSS_RTCM3_TYPE_BITS	12
#define GNSS_RTCM3_STATION_BITS	12
#define GNSS_RTCM3_CHANNEL_BIAS	7	/* added to a GLONASS channel */
#define GNSS_RTCM3_NO_LEAP	255	/* in place of the leap count */

/* A cursor just after the message number. */
static inline struct gnss_bits gnss_rtcm3_body(const struct gnss_frame *frame)
{
	struct gnss_bits bits = gnss_frame_bits(frame);

	gnss_bits_skip(&bits, GNSS_RTCM3_TYPE_BITS);
	return bits;
}

/* Read a time of week in 30 bits, or a GLONASS time of day in 27. */
struct gnss_instant gnss_rtcm3_tow(struct gnss_bits *bits, int lag_seconds);
struct gnss_instant gnss_rtcm3_glonass_tod(struct gnss_bits *bits, unsigned int weekday);

static inline unsigned int gnss_rtcm3_station_number(const struct gnss_frame *frame)
{
	struct gnss_bits bits = gnss_rtcm3_body(frame);

	return gnss_bits_u(&bits, GNSS_RTCM3_STATION_BITS);
}

/* Read message 1005 or 1006. False if it is too short. */
bool gnss_rtcm3_station(const struct gnss_frame *frame, struct gnss_epoch_station *station);

/* The draft for observations at @time; @more is the multiple message bit. */
struct gnss_draft *gnss_rtcm3_begin_obs(struct gnss_decoder *decoder,
					const struct gnss_frame *frame,
					struct gnss_instant time, bool more,
					enum gnss_rank rank);

/* Returns 0, -EBADMSG, or -ENOMSG for a message that it does not know. */
int gnss_rtcm3_decode(struct gnss_decoder *decoder, const struct gnss_frame *frame);

int gnss_rtcm3_legacy(struct gnss_decoder *decoder, const struct gnss_frame *frame);
int gnss_rtcm3_msm(struct gnss_decoder *decoder, const struct gnss_frame *frame);

#endif /* GNSS_RTCM3_H */
