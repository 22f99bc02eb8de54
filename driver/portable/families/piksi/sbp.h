/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Swift Binary Protocol. */
#ifndef GNSS_PIKSI_SBP_H
#define GNSS_PIKSI_SBP_H

#include "envelope.h"
#include "portable/epoch/decoding.h"

/* Entries in the longest MSG_MEASUREMENT_STATE. */
#define GNSS_SBP_CHANNELS	(GNSS_SBP_MAX_PAYLOAD / 3)

/**
 * struct gnss_sbp - what one SBP message leaves for the next
 * @time: the instant of the latest MSG_GPS_TIME; of no scale if it was invalid
 * @tow_ms: its rounded time of week, which the solutions repeat
 * @leap_doubted: see gnss_health_leap()
 * @obs_tow_ms: time of week of the present sequence of observations
 * @obs_parts: mask of that sequence's parts that have arrived
 * @slot: the GLONASS slot last seen on each tracking channel, or 0
 * @channel: likewise its frequency channel, as SBP numbers it
 * @accel_range: the accelerometer's full scale, in a sample's unit; 0 until told
 * @gyro_range: likewise
 * @magnetic: the magnetometer's reading
 * @fix: the solution being read
 * @baseline: likewise
 * @station: likewise
 */
struct gnss_sbp {
	struct gnss_instant time;
	u32 tow_ms;
	bool leap_doubted;
	u32 obs_tow_ms;
	u16 obs_parts;
	u8 slot[GNSS_SBP_CHANNELS];
	u8 channel[GNSS_SBP_CHANNELS];
	u32 accel_range;
	u32 gyro_range;
	struct gnss_sample magnetic;
	union {
		struct gnss_epoch_fix fix;
		struct gnss_epoch_baseline baseline;
		struct gnss_epoch_station station;
	};
};

static_assert(sizeof(struct gnss_sbp) <= GNSS_FAMILY_STATE_SIZE, "no room in the decoder");

static inline struct gnss_sbp *sbp_state(const struct gnss_decoder *decoder)
{
	return decoder->family_state;
}

/* Returns 0, for an unknown message too, or -EBADMSG. */
int gnss_sbp_decode(struct gnss_decoder *decoder, const struct gnss_frame *frame);

#endif /* GNSS_PIKSI_SBP_H */
