/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Observations and their station as RTCM 10403.3, for gnssctl and gnss-sim. */
#ifndef GNSS_ENCODERS_RTCM3_H
#define GNSS_ENCODERS_RTCM3_H

#include "portable/epoch/assembler.h"
#include "sink.h"

#define RTCM3_LAST_STATION	4095
#define RTCM3_MAX_TEXT		31

/**
 * struct rtcm3_writer - how to write
 * @sink: takes the frames
 * @station: the station's number
 * @systems: mask of the systems whose observations are sent
 * @level: of the MSM, 4 or 7
 * @steered: the receiver's clock is known to be steered
 */
struct rtcm3_writer {
	struct frame_sink sink;
	unsigned int station;
	unsigned int systems;
	unsigned int level;
	bool steered;
};

static inline unsigned int rtcm3_msm_number(enum gnss_epoch_system system, unsigned int level)
{
	return 1070 + 10 * system + level;
}

/*
 * Send the observations as one sequence of MSM, and return how many it holds.
 * The time is cut to whole milliseconds. A satellite or signal that MSM cannot
 * name is left out; a value too far from its satellite's others is marked invalid.
 */
unsigned int rtcm3_encode_msm(const struct rtcm3_writer *writer,
			      const struct gnss_epoch_view *view);

/* 1005, or 1006 if there is an antenna height. */
void rtcm3_encode_position(const struct rtcm3_writer *writer,
			   const struct gnss_epoch_station *station);

/* 1033. Each text is cut to RTCM3_MAX_TEXT bytes, and NULL is empty. */
struct rtcm3_equipment {
	const char *antenna, *antenna_serial;
	const char *receiver, *firmware, *receiver_serial;
	u8 antenna_setup;
};

void rtcm3_encode_equipment(const struct rtcm3_writer *writer,
			    const struct rtcm3_equipment *equipment);

/* 1230. Bit 3 of @mask is for L1 C/A, then come L1 P, L2 C/A and L2 P; 0.02 m. */
struct rtcm3_glonass_biases {
	bool aligned;
	unsigned int mask;
	s16 bias[4];
};

void rtcm3_encode_glonass_biases(const struct rtcm3_writer *writer,
				 const struct rtcm3_glonass_biases *biases);

#endif /* GNSS_ENCODERS_RTCM3_H */
