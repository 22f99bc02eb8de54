/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* ST Teseo's own messages: $PSTM sentences, and RTCM3 4050 or 999. */
#ifndef GNSS_TESEO_H
#define GNSS_TESEO_H

#include "portable/epoch/decoding.h"

#define GNSS_TESEO_SIGNAL_IDS	1604
#define GNSS_TESEO_GLONASS_IDS	28

/**
 * struct gnss_teseo_set - what $PSTMTG says of the $PSTMTS that follow it
 * @time: their instant
 * @clock_offset: what their frequencies include at L1, nHz, or GNSS_ABSENT
 * @open: there is such a $PSTMTG, and no sign that a later one was lost
 * @version: of their layout
 * @inverted: BeiDou's spectrum is
 * @reference: the first pseudorange, or 0; in version 0, each system's first
 * @seen: bitmap of the signal ids so far
 */
struct gnss_teseo_set {
	struct gnss_instant time;
	s64 clock_offset;
	bool open;
	u8 version;
	bool inverted;
	s64 reference[GNSS_SYSTEM_COUNT];
	u8 seen[DIV_ROUND_UP(GNSS_TESEO_SIGNAL_IDS, 8)];
};

/**
 * struct gnss_teseo - what one Teseo message leaves for the next
 * @recognised: a sound RSS has shown that the stream's 4050 is ST's
 * @leap_doubted: see gnss_health_leap()
 * @leap_stored: $PSTMUTC last said that the leap count is not from the sky
 * @enabled: the latest RSS's mask of the signals in use
 * @slot: of each GLONASS signal id, as its main band last gave it
 * @sensor_tied: SENS has given @sensor_tow_ms for its clock's @sensor_ticks
 * @sensor_tow_ms: see @sensor_tied
 * @sensor_ticks: likewise
 * @set: the present observations
 * @fix: the solution being read
 */
struct gnss_teseo {
	bool recognised;
	bool leap_doubted;
	bool leap_stored;
	u32 enabled;
	u8 slot[GNSS_TESEO_GLONASS_IDS];
	bool sensor_tied;
	u32 sensor_tow_ms;
	u32 sensor_ticks;
	struct gnss_teseo_set set;
	struct gnss_epoch_fix fix;
};

static_assert(sizeof(struct gnss_teseo) <= GNSS_FAMILY_STATE_SIZE, "no room in the decoder");

static inline struct gnss_teseo *teseo_state(const struct gnss_decoder *decoder)
{
	return decoder->family_state;
}

/* Each returns 0, for an unknown message too, or -EBADMSG. */
int gnss_teseo_nmea_decode(struct gnss_decoder *decoder,
			   const struct gnss_frame *frame);
int gnss_teseo_rtcm3_decode(struct gnss_decoder *decoder,
			    const struct gnss_frame *frame);

#endif /* GNSS_TESEO_H */
