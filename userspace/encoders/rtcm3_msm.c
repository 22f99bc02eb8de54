// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* MSM4 and MSM7. Ranges are in light-milliseconds here, and NAN if absent. */
#include <math.h>

#include "rtcm3_message.h"

#define MAX_SATS		64
#define MAX_CELLS		64
#define SBAS_NUMBER_BIAS	19
#define DAY_MS			(GNSS_DAY_SECONDS * 1000LL)
#define WEEK_MS			(7 * DAY_MS)
#define NO_WEEKDAY		7
#define NO_CHANNEL		15
#define LAST_CHANNEL		6
#define NO_WHOLE_MS		255
#define ROUGH_STEPS		1024

enum column { FINE_RANGE, FINE_PHASE, LOCK, HALF_CYCLE, CN0, FINE_RATE, COLUMNS };

static const u8 msm4_widths[COLUMNS] = { 15, 22, 4, 1, 6, 0 };
static const u8 msm7_widths[COLUMNS] = { 20, 24, 10, 1, 10, 15 };

/* One signal of one satellite, with their ids in MSM. */
struct cell {
	const struct gnss_epoch_obs *obs;
	u8 system, sat, signal;
	double range, phase, rate;
	double rough_range, rough_rate;
};

/* The 30 bits of time in a system's header, or -1 if the epoch cannot tell. */
static s64 header_time(const struct gnss_epoch_time *time, enum gnss_epoch_system system)
{
	s64 tow = time->gps_tow / NSEC_PER_MSEC, moscow = GNSS_GLONASS_LEAD_SECONDS * 1000LL;
	bool has_tow = GNSS_EPOCH_HAS(time, gps_tow);

	if (system == GNSS_EPOCH_SYSTEM_BEIDOU)
		tow += WEEK_MS - GNSS_BEIDOU_LAG_SECONDS * 1000;
	if (system != GNSS_EPOCH_SYSTEM_GLONASS)
		return has_tow ? tow % WEEK_MS : -1;

	if (has_tow && GNSS_EPOCH_HAS(time, leap_seconds)) {
		moscow += tow - time->leap_seconds * 1000;
		return moscow % WEEK_MS / DAY_MS << 27 | moscow % DAY_MS;
	}
	moscow += time->utc_tod / NSEC_PER_MSEC;
	return GNSS_EPOCH_HAS(time, utc_tod) ? NO_WEEKDAY << 27 | moscow % DAY_MS : -1;
}

/* A signal of unknown band keeps the id that it had in an MSM. */
static unsigned int signal_id(const struct gnss_epoch_obs *obs, unsigned int protocols)
{
	if (obs->signal.code[0] == '?' && !(protocols & BIT(GNSS_EPOCH_PROTOCOL_RTCM3)))
		return 0;
	for (unsigned int id = 1; id <= GNSS_MSM_SIGNALS; id++)
		if (gnss_signal_equal(gnss_msm_signal(obs->sv.system, id), obs->signal))
			return id;
	return 0;
}

static bool make_cell(struct cell *cell, const struct gnss_epoch_obs *obs, unsigned int protocols)
{
	int sat = obs->sv.number - (obs->sv.system == GNSS_EPOCH_SYSTEM_SBAS) * SBAS_NUMBER_BIAS;
	double hz = gnss_frequency(obs->sv, obs->signal.code[0]);

	*cell = (struct cell){
		obs, obs->sv.system, sat, signal_id(obs, protocols), NAN, NAN, NAN
	};
	if (obs->flags & GNSS_EPOCH_OBS_HAS_RANGE)
		cell->range = (double)obs->range / GNSS_LIGHT_MS_NM;
	if (obs->flags & GNSS_EPOCH_OBS_HAS_PHASE)
		cell->phase = obs->phase / hz / 1e6;
	if (obs->flags & GNSS_EPOCH_OBS_HAS_PHASE_RANGE)
		cell->phase = (double)obs->phase_range / GNSS_LIGHT_MS_NM;
	if (obs->flags & GNSS_EPOCH_OBS_HAS_DOPPLER)
		cell->rate = obs->doppler / -1e9 * GNSS_SPEED_OF_LIGHT / hz;
	if (obs->flags & GNSS_EPOCH_OBS_HAS_RANGE_RATE)
		cell->rate = obs->range_rate / 1e9;

	return sat >= 1 && sat <= MAX_SATS && cell->signal &&
	       !(obs->flags & (GNSS_EPOCH_OBS_MODULO_1MS | GNSS_EPOCH_OBS_MODULO_2MS));
}

static int compare_cells(const void *first, const void *second)
{
	const struct cell *a = first, *b = second;

	return a->system - b->system ?: a->sat - b->sat ?: a->signal - b->signal;
}

static struct cell *next_satellite(struct cell *cell, const struct cell *end)
{
	const struct cell *first = cell;

	while (cell < end && cell->system == first->system && cell->sat == first->sat)
		cell++;
	return cell;
}

/* The multiple of @step within @reach of most @values. Their middle is tried last. */
static double choose_rough(const double *values, unsigned int count, double step, double reach)
{
	double low = NAN, high = NAN, best = NAN;
	unsigned int most = 0;

	for (unsigned int i = 0; i <= count && most < count; i++) {
		double value = i < count ? values[i] : (low + high) / 2;
		double rough = round(value / step) * step;
		unsigned int reached = 0;

		for (unsigned int j = 0; j < count; j++)
			reached += fabs(values[j] - rough) < reach;
		if (reached > most) {
			most = reached;
			best = rough;
		}
		low = fmin(low, value);
		high = fmax(high, value);
	}
	return best;
}

/* Give the cells of one satellite the values that they share. */
static void set_rough(struct cell *cells, unsigned int count)
{
	double ranges[GNSS_MSM_SIGNALS], phases[GNSS_MSM_SIGNALS], rates[GNSS_MSM_SIGNALS];
	double range, rate;

	for (unsigned int i = 0; i < count; i++) {
		ranges[i] = cells[i].range;
		phases[i] = cells[i].phase;
		rates[i] = cells[i].rate;
	}
	range = choose_rough(ranges, count, 1.0 / ROUGH_STEPS, 0x1p-10);
	if (isnan(range))
		range = choose_rough(phases, count, 1.0 / ROUGH_STEPS, 0x1p-8);
	rate = choose_rough(rates, count, 1, 0x1p14 / 1e4);
	for (unsigned int i = 0; i < count; i++) {
		cells[i].rough_range = range >= 0 && range < NO_WHOLE_MS ? range : NAN;
		cells[i].rough_rate = fabs(rate) < 0x1p13 ? rate : NAN;
	}
}

/* The most negative value marks one that is absent or does not fit. */
static s64 fit(double value, unsigned int width)
{
	s64 limit = BIT(width - 1);

	return fabs(value) < limit - 0.5 ? llround(value) : -limit;
}

/* In 4 bits each step doubles the time. In 10, every 32 steps double the step. */
static unsigned int lock_indicator(u32 ms, bool extended)
{
	int halvings = max(fls(ms) - 6, 0);

	if (extended)
		return min((ms >> halvings) + 32 * halvings, 704U);
	return min(fls(ms >> 5), 15);
}

static s64 cell_value(const struct cell *cell, enum column column, unsigned int width,
		      bool extended)
{
	const struct gnss_epoch_obs *obs = cell->obs;

	switch (column) {
	case FINE_RANGE:
		return fit(ldexp(cell->range - cell->rough_range, width + 9), width);
	case FINE_PHASE:
		return fit(ldexp(cell->phase - cell->rough_range, width + 7), width);
	case LOCK:
		return obs->flags & GNSS_EPOCH_OBS_HAS_LOCK ?
		       lock_indicator(obs->lock_ms, extended) : 0;
	case HALF_CYCLE:
		return !!(obs->flags & GNSS_EPOCH_OBS_HALF_CYCLE);
	case CN0:
		return obs->flags & GNSS_EPOCH_OBS_HAS_CN0 ?
		       fmin(round(obs->cn0 / 1e6 * (extended ? 16 : 1)), BIT(width) - 1) : 0;
	default:
		return fit((cell->rate - cell->rough_rate) * 1e4, width);
	}
}

/* The cells of one message, and the first of each of its satellites. */
struct batch {
	const struct cell *end;
	const struct cell *sats[MAX_SATS];
	unsigned int count;
	u32 signals;
};

/* Take satellites of one system while the cell mask has room. Return the rest. */
static struct cell *fill_batch(struct batch *batch, struct cell *cell, const struct cell *end)
{
	const unsigned int system = cell->system;

	*batch = (struct batch){};
	while (cell < end && cell->system == system) {
		struct cell *next = next_satellite(cell, end);
		u32 signals = batch->signals;

		for (const struct cell *one = cell; one < next; one++)
			signals |= BIT(GNSS_MSM_SIGNALS - one->signal);
		if ((batch->count + 1) * hweight32(signals) > MAX_CELLS)
			break;
		set_rough(cell, next - cell);
		batch->signals = signals;
		batch->sats[batch->count++] = cell;
		cell = next;
	}
	batch->end = cell;
	return cell;
}

static void put_masks(struct rtcm3_message *message, const struct batch *batch)
{
	const struct cell *cell = batch->sats[0];
	u64 satellites = 0;

	for (unsigned int i = 0; i < batch->count; i++)
		satellites |= BIT_ULL(MAX_SATS - batch->sats[i]->sat);
	put_bits(message, MAX_SATS, satellites);
	put_bits(message, GNSS_MSM_SIGNALS, batch->signals);

	for (unsigned int i = 0; i < batch->count; i++) {
		for (unsigned int id = 1; id <= GNSS_MSM_SIGNALS; id++) {
			bool present = cell < batch->end && cell->sat == batch->sats[i]->sat &&
				       cell->signal == id;

			if (batch->signals & BIT(GNSS_MSM_SIGNALS - id))
				put_bits(message, 1, present);
			cell += present;
		}
	}
}

static unsigned int rough_steps(const struct cell *cell)
{
	return (isnan(cell->rough_range) ? NO_WHOLE_MS : cell->rough_range) * ROUGH_STEPS;
}

static unsigned int extended_info(struct gnss_epoch_sv sv)
{
	if (sv.system != GNSS_EPOCH_SYSTEM_GLONASS)
		return 0;
	return sv.channel < GNSS_MIN_CHANNEL || sv.channel > LAST_CHANNEL ?
	       NO_CHANNEL : sv.channel + GNSS_RTCM3_CHANNEL_BIAS;
}

static void put_columns(struct rtcm3_message *message, const struct batch *batch, bool extended)
{
	const u8 *widths = extended ? msm7_widths : msm4_widths;
	unsigned int i;

	for (i = 0; i < batch->count; i++)
		put_bits(message, 8, rough_steps(batch->sats[i]) / ROUGH_STEPS);
	for (i = 0; extended && i < batch->count; i++)
		put_bits(message, 4, extended_info(batch->sats[i]->obs->sv));
	for (i = 0; i < batch->count; i++)
		put_bits(message, 10, rough_steps(batch->sats[i]) % ROUGH_STEPS);
	for (i = 0; extended && i < batch->count; i++)
		put_bits(message, 14, fit(batch->sats[i]->rough_rate, 14));

	for (i = 0; i < COLUMNS && widths[i]; i++)
		for (const struct cell *cell = batch->sats[0]; cell < batch->end; cell++)
			put_bits(message, widths[i], cell_value(cell, i, widths[i], extended));
}

static void send_batch(const struct rtcm3_writer *writer, const struct gnss_epoch_time *time,
		       const struct batch *batch, bool more)
{
	enum gnss_epoch_system system = batch->sats[0]->system;
	struct rtcm3_message message;

	begin_message(&message, writer, rtcm3_msm_number(system, writer->level));
	put_bits(&message, 30, header_time(time, system));
	put_bits(&message, 1, more);
	put_bits(&message, 3 + 7, 0);			/* issue of data, reserved */
	put_bits(&message, 2, writer->steered ? 1 : 2);	/* steered, or unknown */
	put_bits(&message, 2, writer->steered ? 0 : 3);	/* internal, or unknown */
	put_bits(&message, 1 + 3, 0);			/* no smoothing */
	put_masks(&message, batch);
	put_columns(&message, batch, writer->level == 7);
	send_message(&message, writer);
}

unsigned int rtcm3_encode_msm(const struct rtcm3_writer *writer,
			      const struct gnss_epoch_view *view)
{
	const struct gnss_epoch *epoch = view->epoch;
	struct cell cells[GNSS_EPOCH_MAX_OBS], *cell = cells;
	unsigned int count = 0;
	struct batch batch;

	for (unsigned int i = 0; i < epoch->obs_count && count < ARRAY_SIZE(cells); i++) {
		unsigned int system = view->obs[i].sv.system;

		if (system < GNSS_SYSTEM_COUNT && writer->systems & BIT(system) &&
		    header_time(&epoch->time, system) >= 0)
			count += make_cell(&cells[count], &view->obs[i], epoch->protocols);
	}
	qsort(cells, count, sizeof(*cells), compare_cells);

	while (cell < cells + count) {
		cell = fill_batch(&batch, cell, cells + count);
		send_batch(writer, &epoch->time, &batch, cell < cells + count);
	}
	return count;
}
