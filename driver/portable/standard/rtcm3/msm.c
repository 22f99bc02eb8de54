// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Multiple signal messages, MSM1 to MSM7, of all seven systems.
 *
 * A message is a header, then columns of satellite data, then columns of cell
 * data, where a cell is one signal of one satellite. Its size is checked once;
 * after that each value is read straight from its column.
 */
#include "rtcm3.h"

#define FIRST_TYPE		1070
#define SBAS_NUMBER_BIAS	19
#define MAX_CHANNEL_INFO	13

/* Ranges are brought to this fraction of a light-millisecond. */
#define RANGE_SHIFT		31
#define ROUGH_SHIFT		10
#define WHOLE_MS_INVALID	255
#define RATE_UNIT_NM		100000
#define ROUGH_RATE_UNITS	10000

enum column {
	WHOLE_MS, INFO, ROUGH_RANGE, ROUGH_RATE,
	FINE_RANGE, FINE_PHASE, LOCK, HALF_CYCLE, CN0, FINE_RATE,
	COLUMNS
};

static const struct msm_layout {
	u8 width[COLUMNS];
	enum gnss_rank rank;
} layouts[] = {
	[1] = { { 0, 0, 10,  0,  15,  0,  0, 0,  0,  0 }, GNSS_RANK_IMPLIED },
	[2] = { { 0, 0, 10,  0,   0, 22,  4, 1,  0,  0 }, GNSS_RANK_IMPLIED },
	[3] = { { 0, 0, 10,  0,  15, 22,  4, 1,  0,  0 }, GNSS_RANK_IMPLIED },
	[4] = { { 8, 0, 10,  0,  15, 22,  4, 1,  6,  0 }, GNSS_RANK_NORMAL },
	[5] = { { 8, 4, 10, 14,  15, 22,  4, 1,  6, 15 }, GNSS_RANK_NORMAL },
	[6] = { { 8, 0, 10,  0,  20, 24, 10, 1, 10,  0 }, GNSS_RANK_FINE },
	[7] = { { 8, 4, 10, 14,  20, 24, 10, 1, 10, 15 }, GNSS_RANK_FINEST },
};

/* A message that is known to be whole. Positions are bits into the payload. */
struct msm {
	const u8 *data;
	enum gnss_epoch_system system;
	u64 satellite_mask;
	unsigned int signal_count;
	unsigned int cell_mask_at;
	u16 column_at[COLUMNS];
	struct gnss_msm_signal *signals;
};

/* What the cells of one satellite share. */
struct satellite {
	unsigned int number;
	int channel;
	s64 rough_range;
	s32 rough_rate;
	bool has_range;
	bool has_rate;
};

/*
 * The functions that take a layout are inlined for the two common ones, so that
 * widths are constants and absent columns cost nothing.
 */
static __always_inline u32 value_u(const struct msm *msm, const struct msm_layout *layout,
				   enum column column, unsigned int row)
{
	unsigned int width = layout->width[column];

	return gnss_bits_before(msm->data, msm->column_at[column] + (row + 1) * width) &
	       (BIT(width) - 1);
}

/* False for the most negative value, which marks it invalid, or with no such column. */
static __always_inline bool value_s(const struct msm *msm, const struct msm_layout *layout,
				    enum column column, unsigned int row, s32 *value)
{
	unsigned int width = layout->width[column];
	u32 raw;

	if (!width)
		return false;
	raw = value_u(msm, layout, column, row);
	*value = sign_extend32(raw, width - 1);
	return raw != BIT(width - 1);
}

/* In 4 bits each step doubles the time. In 10, every 32 steps double the step. */
static __always_inline u32 set_lock(struct gnss_epoch_obs *obs, u32 indicator, bool extended)
{
	const u32 last = extended ? 704 : 15;
	unsigned int doublings = max(indicator / 32, 1U) - 1;
	u32 ms, step;

	if (indicator > last)
		return 0;

	ms = extended ? (indicator - 32 * doublings) << doublings : (16U << indicator) & ~16U;
	step = extended ? 1U << doublings : max(ms, 32U);
	obs->lock_ms = ms;
	obs->lock_step_ms = indicator == last ? 0 : step;
	return GNSS_EPOCH_OBS_HAS_LOCK;
}

/* @range times @per_ms, the count of some unit in a light-millisecond. */
static __always_inline s64 in_units(s64 range, u64 per_ms)
{
	if (unlikely(range < 0))
		return -(s64)mul_u64_u64_shr(-range, per_ms, RANGE_SHIFT);
	return mul_u64_u64_shr(range, per_ms, RANGE_SHIFT);
}

/* Fill in the measurements of @obs, whose carrier has @hz, and return its flags. */
static __always_inline u32 decode_cell(const struct msm *msm, const struct msm_layout *layout,
				       const struct satellite *satellite, unsigned int cell,
				       u32 hz, struct gnss_epoch_obs *obs)
{
	const bool extended = layout->width[LOCK] > 4;
	u32 flags = 0;
	s32 fine;

	if (likely(value_s(msm, layout, FINE_RANGE, cell, &fine) && satellite->has_range)) {
		flags |= GNSS_EPOCH_OBS_HAS_RANGE;
		obs->range = in_units(satellite->rough_range + fine * (extended ? 4 : 128),
				      GNSS_LIGHT_MS_NM);
	}

	if (likely(value_s(msm, layout, FINE_PHASE, cell, &fine) && satellite->has_range)) {
		flags |= hz ? GNSS_EPOCH_OBS_HAS_PHASE : GNSS_EPOCH_OBS_HAS_PHASE_RANGE;
		obs->phase = in_units(satellite->rough_range + fine * (extended ? 1 : 4),
				      hz ? (u64)hz * GNSS_MICRO : GNSS_LIGHT_MS_NM);
		flags |= set_lock(obs, value_u(msm, layout, LOCK, cell), extended);
		flags |= value_u(msm, layout, HALF_CYCLE, cell) * GNSS_EPOCH_OBS_HALF_CYCLE;
	}

	if (value_s(msm, layout, FINE_RATE, cell, &fine) && satellite->has_rate) {
		s64 rate = (s64)(satellite->rough_rate + fine) * RATE_UNIT_NM;

		flags |= hz ? GNSS_EPOCH_OBS_HAS_DOPPLER : GNSS_EPOCH_OBS_HAS_RANGE_RATE;
		obs->doppler = hz ? gnss_in_wavelengths(-rate, hz) : rate;
	}

	if (layout->width[CN0]) {
		u32 cn0 = value_u(msm, layout, CN0, cell);

		flags |= cn0 ? GNSS_EPOCH_OBS_HAS_CN0 : 0;
		obs->cn0 = cn0 * (GNSS_MICRO / (extended ? 16 : 1));
	}

	return flags && !layout->width[WHOLE_MS] ? flags | GNSS_EPOCH_OBS_MODULO_1MS : flags;
}

static __always_inline void decode_satellite(struct gnss_decoder *decoder, const struct msm *msm,
					     const struct msm_layout *layout, unsigned int row,
					     unsigned int id, struct satellite *satellite)
{
	u32 whole_ms = value_u(msm, layout, WHOLE_MS, row);
	u32 rough = whole_ms << ROUGH_SHIFT | value_u(msm, layout, ROUGH_RANGE, row);
	s32 rate = 0;

	satellite->has_range = whole_ms != WHOLE_MS_INVALID;
	satellite->rough_range = (s64)rough << (RANGE_SHIFT - ROUGH_SHIFT);
	satellite->has_rate = value_s(msm, layout, ROUGH_RATE, row, &rate);
	satellite->rough_rate = rate * ROUGH_RATE_UNITS;
	satellite->number = id + (msm->system == GNSS_EPOCH_SYSTEM_SBAS ? SBAS_NUMBER_BIAS : 0);
	satellite->channel = GNSS_EPOCH_NO_CHANNEL;

	if (msm->system == GNSS_EPOCH_SYSTEM_GLONASS) {
		int info = value_u(msm, layout, INFO, row);

		if (layout->width[INFO] && info <= MAX_CHANNEL_INFO)
			satellite->channel = info - GNSS_RTCM3_CHANNEL_BIAS;
		satellite->channel = gnss_glonass_sv(decoder, id, satellite->channel).channel;
	}
}

static __always_inline void decode_body(struct gnss_decoder *decoder, struct gnss_draft *draft,
					const struct msm *msm, const struct msm_layout *layout)
{
	unsigned int mask_end = msm->cell_mask_at, row = 0, cell = 0;
	const struct gnss_msm_signal *signals_end = msm->signals + msm->signal_count;
	u64 satellites = msm->satellite_mask;

	while (satellites) {
		unsigned int bit = fls64(satellites) - 1;
		struct satellite satellite;
		bool first_of_sv;
		u32 signals;

		satellites ^= BIT_ULL(bit);
		decode_satellite(decoder, msm, layout, row++, 64 - bit, &satellite);
		first_of_sv = !gnss_draft_observes(draft, msm->system, satellite.number);

		mask_end += msm->signal_count;
		signals = gnss_bits_before(msm->data, mask_end) & (BIT_ULL(msm->signal_count) - 1);
		while (signals) {
			unsigned int from_end = fls(signals);
			const struct gnss_msm_signal *signal = signals_end - from_end;
			struct gnss_epoch_obs *obs = gnss_draft_blank_obs(draft);

			signals ^= 1U << (from_end - 1);
			obs->sv.system = msm->system;
			obs->sv.number = satellite.number;
			obs->sv.channel = satellite.channel;
			obs->signal = signal->name;
			obs->flags = decode_cell(msm, layout, &satellite, cell++,
						 gnss_carrier_hz(signal->carrier,
								 satellite.channel),
						 obs);
			if (unlikely(!obs->flags))
				continue;

			/* One message has no signal twice, so there is nothing to merge. */
			if (likely(first_of_sv))
				gnss_draft_append_obs(draft, msm->system, satellite.number);
			else
				gnss_draft_add_obs(draft);
		}
	}
}

static noinline_for_stack void decode_level(struct gnss_decoder *decoder, struct gnss_draft *draft,
					    const struct msm *restrict msm, unsigned int level)
{
	if (level == 7)
		decode_body(decoder, draft, msm, &layouts[7]);
	else if (level == 4)
		decode_body(decoder, draft, msm, &layouts[4]);
	else
		decode_body(decoder, draft, msm, &layouts[level]);
}

/* Read the masks and find the columns. False if the message is too short for them. */
static noinline_for_stack bool map_message(struct msm *msm, struct gnss_bits *bits,
					   const struct msm_layout *layout)
{
	unsigned int satellites, cells = 0, left, column;
	u32 signal_mask;

	msm->satellite_mask = gnss_bits_u(bits, 32) << 32;
	msm->satellite_mask |= gnss_bits_u(bits, 32);
	satellites = hweight64(msm->satellite_mask);

	msm->signal_count = 0;
	for (signal_mask = gnss_bits_u(bits, GNSS_MSM_SIGNALS); signal_mask;) {
		struct gnss_msm_signal *signal = &msm->signals[msm->signal_count++];
		unsigned int from_end = fls(signal_mask);

		signal_mask ^= 1U << (from_end - 1);
		signal->name = gnss_msm_signal(msm->system, GNSS_MSM_SIGNALS + 1 - from_end);
		signal->carrier = gnss_carrier(msm->system, signal->name.code[0]);
	}

	/* The standard allows 64 bits of cell mask; receivers send more. */
	msm->cell_mask_at = bits->position;
	for (left = satellites * msm->signal_count; left; left -= min(left, 32U))
		cells += hweight32(gnss_bits_u(bits, min(left, 32U)));

	for (column = 0; column < COLUMNS; column++) {
		msm->column_at[column] = bits->position;
		gnss_bits_skip(bits, layout->width[column] *
				     (column < FINE_RANGE ? satellites : cells));
	}
	return !gnss_bits_overrun(bits);
}

static struct gnss_instant read_time(const struct gnss_decoder *decoder, struct gnss_bits *bits,
				     enum gnss_epoch_system system)
{
	struct gnss_bits again = *bits;
	struct gnss_instant time;

	if (system == GNSS_EPOCH_SYSTEM_GLONASS)
		return gnss_rtcm3_glonass_tod(bits, gnss_bits_u(bits, 3));

	/* Early firmware stamps BeiDou messages with the GPS time of their set. */
	time = gnss_rtcm3_tow(bits, 0);
	if (system != GNSS_EPOCH_SYSTEM_BEIDOU ||
	    gnss_assembler_awaits(&decoder->assembler, &time))
		return time;
	return gnss_rtcm3_tow(&again, GNSS_BEIDOU_LAG_SECONDS);
}

int gnss_rtcm3_msm(struct gnss_decoder *decoder, const struct gnss_frame *frame)
{
	unsigned int level = (frame->type - FIRST_TYPE) % 10;
	struct gnss_bits bits = gnss_rtcm3_body(frame);
	struct gnss_instant time;
	struct gnss_draft *draft;
	struct msm msm;
	bool more;

	if (!level || level >= ARRAY_SIZE(layouts))
		return 0;

	/* The systems are numbered in the order of their message types. */
	msm.system = (frame->type - FIRST_TYPE) / 10;
	msm.data = frame->payload;
	msm.signals = decoder->msm_signals;

	gnss_bits_skip(&bits, GNSS_RTCM3_STATION_BITS);
	time = read_time(decoder, &bits, msm.system);
	more = gnss_bits_u(&bits, 1);
	gnss_bits_skip(&bits, 3 + 7 + 4 + 4);	/* issue, reserved, clock, smoothing */
	if (!map_message(&msm, &bits, &layouts[level]))
		return gnss_malformed(decoder, "length or masks");
	if (!time.scale)
		return gnss_malformed(decoder, "epoch time");

	draft = gnss_rtcm3_begin_obs(decoder, frame, time, more, layouts[level].rank);
	if (gnss_draft_takes_steered_obs(draft))
		decode_level(decoder, draft, &msm, level);
	return 0;
}
