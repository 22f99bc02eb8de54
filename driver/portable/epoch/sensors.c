// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* How decoders hand over sensors' readings and event marks. */
#include "sensors.h"

#define MOTION	(GNSS_ALL_AXES(GNSS_ACCEL_X) | GNSS_ALL_AXES(GNSS_GYRO_X))

static void hand_over(struct gnss_decoder *decoder)
{
	decoder->fresh = 0;
	if (decoder->sink->sample)
		decoder->sink->sample(decoder, &decoder->inertial);
}

void gnss_inertial_put(struct gnss_decoder *decoder, const struct gnss_sample_time *time,
		       enum gnss_quantity quantity, s64 value)
{
	struct gnss_sample *sample = &decoder->inertial;

	/* The temperature only goes along with the others. */
	if (BIT(quantity) & MOTION) {
		if (decoder->fresh & BIT(quantity))
			hand_over(decoder);
		if (!decoder->fresh)
			sample->time = *time;
		decoder->fresh |= BIT(quantity);
	}
	sample->values[quantity] = max_t(s64, min_t(s64, value, S32_MAX), S32_MIN);
	sample->present |= BIT(quantity);
}

void gnss_inertial_end(struct gnss_decoder *decoder)
{
	if (decoder->fresh == MOTION)
		hand_over(decoder);
}

struct gnss_epoch_mark *gnss_mark_begin(struct gnss_decoder *decoder,
					const struct gnss_frame *frame, unsigned int input,
					bool rising)
{
	struct gnss_epoch_mark *mark = &decoder->mark;

	memset(mark, 0, sizeof(*mark));
	mark->first_byte_raw = frame->arrival_ns;
	mark->input = input;
	mark->flags = rising ? GNSS_EPOCH_MARK_RISING : 0;
	return mark;
}

void gnss_mark_end(struct gnss_decoder *decoder, int week, s64 tow_ns)
{
	struct gnss_instant time = gnss_instant_gps(week, tow_ns);
	struct gnss_epoch_mark *mark = &decoder->mark;

	if (time.scale && time.day >= GNSS_GPS_FIRST_DAY) {
		mark->flags |= GNSS_EPOCH_MARK_HAS_TIME;
		mark->gps_week = (time.day - GNSS_GPS_FIRST_DAY) / 7;
		mark->gps_tow = gnss_weekday(time.day) * GNSS_DAY_NS + time.tod_ns;
	}
	if (decoder->sink->mark)
		decoder->sink->mark(decoder, mark);
}
