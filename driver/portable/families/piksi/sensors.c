// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* SBP: the inertial sensors, the magnetometer and event marks. */
#include "messages.h"
#include "portable/epoch/sensors.h"

#define TIME_BITS		30
#define TIME_OF_WEEK		0	/* the two bits above those */
#define TIME_SINCE_PULSE	3
#define FULL_SCALE_SHIFT	15
#define MICROTESLA		10000	/* in 1e-6 gauss */

#define EVENT_RISING		BIT(0)
#define EVENT_TIME_GOOD		BIT(1)

enum imu_type { BMI160, ASM330LLH };

struct reading {
	u8 time[4], fraction;
	u8 values[][2];
};

struct imu_aux {
	u8 type, temperature[2], ranges;
};

struct external_event {
	u8 week[2], tow_ms[4], residual_ns[4], flags, pin;
};

static void read_time(const struct gnss_frame *frame, struct gnss_sample_time *time)
{
	const struct reading *in = (const void *)frame->payload;
	u32 word = get_unaligned_le32(in->time), origin = word >> TIME_BITS;

	time->clock_ns = (s64)(word & GENMASK(TIME_BITS - 1, 0)) * NSEC_PER_MSEC +
			 (in->fraction * NSEC_PER_MSEC >> 8);
	time->gps_tow = origin == TIME_OF_WEEK ? time->clock_ns : GNSS_ABSENT;
	time->wrap_ns = origin == TIME_OF_WEEK ? GNSS_WEEK_NS : (s64)NSEC_PER_MSEC << TIME_BITS;
	time->arrival_ns = frame->arrival_ns;
	if (origin == TIME_SINCE_PULSE)
		time->clock_ns = GNSS_ABSENT;
}

static s64 value_at(const struct gnss_frame *frame, unsigned int index)
{
	return (s16)get_unaligned_le16(((const struct reading *)frame->payload)->values[index]);
}

/* Without the ranges, which come once a second, the counts mean nothing. */
static int decode_imu(struct gnss_decoder *decoder, const struct gnss_frame *frame,
		      const struct sbp_message *message)
{
	const struct gnss_sbp *sbp = sbp_state(decoder);
	struct gnss_sample_time time;
	unsigned int i;

	if (!sbp->accel_range || !sbp->gyro_range)
		return 0;

	read_time(frame, &time);
	for (i = 0; i < 2 * GNSS_AXES; i++)
		gnss_inertial_put(decoder, &time, GNSS_ACCEL_X + i, value_at(frame, i) *
				  (i < GNSS_AXES ? sbp->accel_range : sbp->gyro_range) >>
				  FULL_SCALE_SHIFT);
	gnss_inertial_end(decoder);
	return 0;
}

static int decode_aux(struct gnss_decoder *decoder, const struct gnss_frame *frame,
		      const struct sbp_message *message)
{
	static const u8 g[16] = { 2, 4, 8, 16, 6 };
	static const u16 degrees_a_s[16] = { 2000, 1000, 500, 250, 125, 300 };
	const struct imu_aux *in = (const void *)frame->payload;
	int counts = (s16)get_unaligned_le16(in->temperature);
	struct gnss_sbp *sbp = sbp_state(decoder);

	sbp->accel_range = g[in->ranges & 0xf] * GNSS_ONE_G;
	sbp->gyro_range = degrees_a_s[in->ranges >> 4] * GNSS_ONE_DEGREE_A_S;

	/* As the chips' data sheets have it. */
	if (in->type == BMI160)
		gnss_inertial_put(decoder, NULL, GNSS_TEMPERATURE, 23000 + counts * 1000 / 512);
	else if (in->type == ASM330LLH)
		gnss_inertial_put(decoder, NULL, GNSS_TEMPERATURE, 25000 + counts * 1000 / 256);
	return 0;
}

static int decode_magnetometer(struct gnss_decoder *decoder, const struct gnss_frame *frame,
			       const struct sbp_message *message)
{
	struct gnss_sample *sample = &sbp_state(decoder)->magnetic;
	unsigned int i;

	read_time(frame, &sample->time);
	sample->present = GNSS_ALL_AXES(GNSS_MAGN_X);
	for (i = 0; i < GNSS_AXES; i++)
		sample->values[GNSS_MAGN_X + i] = value_at(frame, i) * MICROTESLA;
	if (decoder->sink->sample)
		decoder->sink->sample(decoder, sample);
	return 0;
}

static int decode_event(struct gnss_decoder *decoder, const struct gnss_frame *frame,
			const struct sbp_message *message)
{
	const struct external_event *in = (const void *)frame->payload;
	s32 residual_ns = get_unaligned_le32(in->residual_ns);
	u32 tow_ms = get_unaligned_le32(in->tow_ms);

	if (!gnss_sbp_time_is_sound(tow_ms, residual_ns))
		return gnss_malformed(decoder, "time");

	gnss_mark_begin(decoder, frame, in->pin, in->flags & EVENT_RISING);
	gnss_mark_end(decoder, in->flags & EVENT_TIME_GOOD ? get_unaligned_le16(in->week) :
							     GNSS_UNKNOWN,
		      (s64)tow_ms * NSEC_PER_MSEC + residual_ns);
	return 0;
}

#define READING(values)	(sizeof(struct reading) + (values) * sizeof(s16))

const struct sbp_message gnss_sbp_sensors[] = {
	{ 0x0101, sizeof(struct external_event), .decode = decode_event },
	{ 0x0900, READING(2 * GNSS_AXES), .decode = decode_imu },
	{ 0x0901, sizeof(struct imu_aux), .decode = decode_aux },
	{ 0x0902, READING(GNSS_AXES), .decode = decode_magnetometer },
	{}
};
