// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The Teseo's SENS message: its inertial sensors. */
#include "portable/epoch/sensors.h"
#include "rtcm3.h"

#define TICK_PS		977517
#define TOW_BITS	30
#define VERSION_BITS	2
#define LENGTH_UNIT	4	/* bits */
#define FULL_SCALE_SHIFT	15

/* The document rounds these to 0.061 mg and 4.37 mdps a count. */
#define ACCEL_RANGE	(2LL * GNSS_ONE_G)
#define GYRO_COUNT_MICRODEGREES	4375

enum sensor { COMMON = 0, ODOMETER = 3, TEMPERATURE = 24, ACCELEROMETER = 30, GYROSCOPE = 31 };

/* Ties the processor's clock to GPS time. */
static void read_common(struct teseo_message *message, u32 ticks)
{
	struct gnss_teseo *teseo = teseo_state(message->decoder);
	struct gnss_bits *bits = &message->bits;
	unsigned int end = gnss_bits_u(bits, 6) * LENGTH_UNIT;

	end += bits->position;
	gnss_bits_skip(bits, VERSION_BITS);
	teseo->sensor_tow_ms = gnss_bits_u(bits, TOW_BITS);
	teseo->sensor_ticks = ticks;
	teseo->sensor_tied = !gnss_bits_overrun(bits) && teseo->sensor_tow_ms &&
			     teseo->sensor_tow_ms < GNSS_WEEK_SECONDS * MSEC_PER_SEC;
	if (end > bits->position)
		gnss_bits_skip(bits, end - bits->position);
}

static void read_axes(struct teseo_message *message, u32 ticks, bool is_gyroscope)
{
	const struct gnss_teseo *teseo = teseo_state(message->decoder);
	struct gnss_sample_time time = {
		.clock_ns = div_u64((u64)ticks * TICK_PS, 1000),
		.wrap_ns = ((s64)TICK_PS << 32) / 1000,
		.gps_tow = GNSS_ABSENT,
		.arrival_ns = message->frame->arrival_ns,
	};
	unsigned int axis;
	s64 counts;

	if (teseo->sensor_tied)
		time.gps_tow = (s64)teseo->sensor_tow_ms * NSEC_PER_MSEC +
			       div_s64((s64)(s32)(ticks - teseo->sensor_ticks) * TICK_PS, 1000);

	for (axis = 0; axis < GNSS_AXES; axis++) {
		counts = gnss_bits_s(&message->bits, 16);
		if (is_gyroscope)
			gnss_inertial_put(message->decoder, &time, GNSS_GYRO_X + axis,
					  div_s64(counts * GYRO_COUNT_MICRODEGREES *
						  GNSS_ONE_DEGREE_A_S, GNSS_MICRO));
		else
			gnss_inertial_put(message->decoder, &time, GNSS_ACCEL_X + axis,
					  counts * ACCEL_RANGE >> FULL_SCALE_SHIFT);
	}
}

/* False if nothing after it can be read. */
static bool read_entry(struct teseo_message *message)
{
	struct gnss_bits *bits = &message->bits;
	enum sensor sensor = gnss_bits_u(bits, 8);
	u32 ticks = gnss_bits_u(bits, 32);
	int temperature;

	switch (sensor) {
	case COMMON:
		read_common(message, ticks);
		return true;
	case ODOMETER:
		gnss_bits_skip(bits, 32 + 1);
		return true;
	case TEMPERATURE:
		temperature = gnss_bits_s(bits, 16);
		if (gnss_bits_u(bits, 1) && !gnss_bits_overrun(bits))
			gnss_inertial_put(message->decoder, NULL, GNSS_TEMPERATURE,
					  temperature * 1000 / 256);
		return true;
	case ACCELEROMETER:
	case GYROSCOPE:
		message->bad = !gnss_bits_remain(bits, GNSS_AXES * 16);
		if (!message->bad)
			read_axes(message, ticks, sensor == GYROSCOPE);
		return !message->bad;
	default:
		return false;
	}
}

bool gnss_teseo_sens(struct teseo_message *message)
{
	unsigned int count = gnss_bits_u(&message->bits, 8);

	/* Other software's 4050 is no reason to make a device. */
	if (!teseo_state(message->decoder)->recognised)
		return true;

	while (count-- && !gnss_bits_overrun(&message->bits) && read_entry(message))
		;
	gnss_inertial_end(message->decoder);
	return !message->bad && !gnss_bits_overrun(&message->bits);
}
