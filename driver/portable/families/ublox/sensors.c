// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* UBX: the inertial sensors, and event marks. */
#include "portable/epoch/sensors.h"
#include "reports.h"

#define VALUE_BITS	24
#define RAW_HEADER	4
#define RAW_BLOCK	8
#define RAW_TICK_PS	39062500
#define RAW_TICK_BITS	24
#define MEAS_HEADER	8
#define MEAS_FLAGS_AT	4
#define MEAS_COUNT(flags)	((flags) >> 11)

/* ESF-MEAS averages ESF-RAW, and yields to it for so many messages. */
#define MEAS_MUTED	16

#define MARK_FALLING	BIT(2)
#define MARK_BASE(flags)	((flags) >> 3 & 3)
#define MARK_TIME_VALID	BIT(6)
#define MARK_RISING	BIT(7)

enum { BASE_RECEIVER, BASE_GNSS, BASE_UTC };

/* The first of each pair is about the rising edge. */
struct time_mark {
	u8 channel, flags, count[2];
	u8 week[2][2];
	struct { u8 ms[4], ns[4]; } tow[2];
	u8 accuracy_ns[4];
};

static void put_value(struct gnss_decoder *decoder, const struct gnss_sample_time *time,
		      unsigned int type, u32 word)
{
	static const struct {
		u8 type, quantity, shift;
		u32 scale;
	} types[] = {
		{ 16, GNSS_ACCEL_X, 10, GNSS_MICRO },
		{ 17, GNSS_ACCEL_Y, 10, GNSS_MICRO },
		{ 18, GNSS_ACCEL_Z, 10, GNSS_MICRO },
		{ 14, GNSS_GYRO_X, 12, GNSS_ONE_DEGREE_A_S },
		{ 13, GNSS_GYRO_Y, 12, GNSS_ONE_DEGREE_A_S },
		{ 5, GNSS_GYRO_Z, 12, GNSS_ONE_DEGREE_A_S },
		{ 12, GNSS_TEMPERATURE, 0, 10 },
	};
	s64 value = sign_extend32(word, VALUE_BITS - 1);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(types); i++)
		if (types[i].type == type)
			gnss_inertial_put(decoder, time, types[i].quantity,
					  value * types[i].scale >> types[i].shift);
}

static int decode_raw(struct gnss_decoder *decoder, const struct gnss_frame *frame,
		      const struct ubx_report *report)
{
	struct gnss_sample_time time = {
		.wrap_ns = ((s64)RAW_TICK_PS << RAW_TICK_BITS) / 1000,
		.gps_tow = GNSS_ABSENT,
		.arrival_ns = frame->arrival_ns,
	};
	unsigned int at;
	u32 word, ticks;

	/* Half a reading of the other message's would pass for the start of ours. */
	if (!ubx_state(decoder)->meas_muted)
		decoder->fresh = 0;
	ubx_state(decoder)->meas_muted = MEAS_MUTED;

	for (at = RAW_HEADER; at + RAW_BLOCK <= frame->payload_length; at += RAW_BLOCK) {
		word = get_unaligned_le32(frame->payload + at);
		ticks = get_unaligned_le32(frame->payload + at + sizeof(u32));
		time.clock_ns = div_u64((u64)(ticks & GENMASK(RAW_TICK_BITS - 1, 0)) * RAW_TICK_PS,
					1000);
		put_value(decoder, &time, word >> VALUE_BITS, word);
	}
	gnss_inertial_end(decoder);
	return 0;
}

static int decode_measurements(struct gnss_decoder *decoder, const struct gnss_frame *frame,
			       const struct ubx_report *report)
{
	unsigned int count = MEAS_COUNT(get_unaligned_le16(frame->payload + MEAS_FLAGS_AT)), i;
	struct gnss_sample_time time = {
		.clock_ns = (s64)get_unaligned_le32(frame->payload) * NSEC_PER_MSEC,
		.wrap_ns = (s64)NSEC_PER_MSEC << 32,
		.gps_tow = GNSS_ABSENT,
		.arrival_ns = frame->arrival_ns,
	};
	u32 word;

	if (!ubx_has_blocks(frame, report, count, sizeof(u32)))
		return gnss_malformed(decoder, "count");
	if (ubx_state(decoder)->meas_muted) {
		ubx_state(decoder)->meas_muted--;
		return 0;
	}

	for (i = 0; i < count; i++) {
		word = get_unaligned_le32(frame->payload + MEAS_HEADER + i * sizeof(u32));
		put_value(decoder, &time, word >> VALUE_BITS & 0x3f, word);
	}
	gnss_inertial_end(decoder);
	return 0;
}

static s64 edge_tow_ns(const struct time_mark *in, bool rising)
{
	return (s64)get_unaligned_le32(in->tow[!rising].ms) * NSEC_PER_MSEC +
	       get_unaligned_le32(in->tow[!rising].ns);
}

static void put_edge(struct gnss_decoder *decoder, const struct gnss_frame *frame, bool rising)
{
	const struct time_mark *in = (const void *)frame->payload;
	int leap_seconds = decoder->assembler.timeline.leap_seconds;
	int week = get_unaligned_le16(in->week[!rising]);
	s64 tow_ns = edge_tow_ns(in, rising);
	struct gnss_epoch_mark *mark;

	if (!(in->flags & (rising ? MARK_RISING : MARK_FALLING)))
		return;

	if (MARK_BASE(in->flags) == BASE_UTC)
		tow_ns += GNSS_NANO * (leap_seconds != GNSS_UNKNOWN ? leap_seconds :
				       gnss_historic_leap_seconds(GNSS_GPS_FIRST_DAY + 7 * week));
	if (!(in->flags & MARK_TIME_VALID))
		week = GNSS_UNKNOWN;

	mark = gnss_mark_begin(decoder, frame, in->channel, rising);
	mark->flags |= GNSS_EPOCH_MARK_HAS_ACCURACY | GNSS_EPOCH_MARK_HAS_COUNT;
	mark->accuracy_ns = get_unaligned_le32(in->accuracy_ns);
	mark->count = get_unaligned_le16(in->count);
	gnss_mark_end(decoder, week, tow_ns);
}

static int decode_time_mark(struct gnss_decoder *decoder, const struct gnss_frame *frame,
			    const struct ubx_report *report)
{
	const struct time_mark *in = (const void *)frame->payload;
	int weeks = get_unaligned_le16(in->week[0]) - get_unaligned_le16(in->week[1]);
	bool rose_first = weeks ? weeks < 0 : edge_tow_ns(in, true) <= edge_tow_ns(in, false);

	put_edge(decoder, frame, rose_first);
	put_edge(decoder, frame, !rose_first);
	return 0;
}

const struct ubx_report gnss_ubx_sensor_reports[] = {
	{ UBX_ESF_RAW, RAW_HEADER, UBX_NO_TOW, .decode = decode_raw },
	{ UBX_ESF_MEAS, MEAS_HEADER, UBX_NO_TOW, .decode = decode_measurements },
	{ UBX_TIM_TM2, sizeof(struct time_mark), UBX_NO_TOW, .decode = decode_time_mark },
	{}
};
