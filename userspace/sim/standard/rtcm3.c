// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* MSM7 and GPS ephemerides, as RTCM 10403.3 lays them out. */
#include "rtcm3.h"

#define LIGHT_MS		(GNSS_SPEED_OF_LIGHT / 1e3)
#define ROUGH_STEPS		1024
#define LONGEST_LOCK		704
#define GLONASS_CHANNEL_BIAS	7

/* With five signals, this many keep the cell mask within its 64 bits. */
#define SATS_PER_MESSAGE	12

#define GPS_GM			3.986005e14
#define EPHEMERIS_STEP_NS	SIM_S(3600)

/* The satellites of one message, all of one system. */
struct batch {
	const struct sim_sighting *sats;
	unsigned int count;
	unsigned int cell_count;
	struct {
		const struct sim_sighting *sat;
		const struct sim_observation *obs;
	} cells[SATS_PER_MESSAGE * SIM_MAX_SIGNALS];
};

unsigned int sim_msm7_number(enum gnss_epoch_system system)
{
	static const u16 numbers[GNSS_SYSTEM_COUNT] = {
		[SIM_GPS] = 1077, [SIM_GLONASS] = 1087, [SIM_GALILEO] = 1097, [SIM_SBAS] = 1107,
		[SIM_QZSS] = 1117, [SIM_BEIDOU] = 1127, [SIM_NAVIC] = 1137,
	};

	return numbers[system];
}

static u32 epoch_time(const struct sim_instant *time, enum gnss_epoch_system system)
{
	const s64 week = 7 * SIM_DAY_MS;
	s64 moscow = time->tow_ms + (GNSS_GLONASS_LEAD_SECONDS - time->leap_seconds) * 1000;

	if (system == SIM_GLONASS)
		return moscow % week / SIM_DAY_MS << 27 | moscow % SIM_DAY_MS;
	if (system == SIM_BEIDOU)
		return (time->tow_ms + week - GNSS_BEIDOU_LAG_SECONDS * 1000) % week;
	return time->tow_ms;
}

static double range_rate(const struct sim_observation *obs)
{
	return -obs->doppler * GNSS_SPEED_OF_LIGHT / obs->hz;
}

static long rough_range(const struct sim_sighting *sat)
{
	return lround(sat->observations->range / LIGHT_MS * ROUGH_STEPS);
}

static long rough_rate(const struct sim_sighting *sat)
{
	return lround(range_rate(sat->observations));
}

/* Each doubling of the time halves the resolution. */
static unsigned int lock_indicator(unsigned int ms)
{
	int halvings = max(fls(ms) - 6, 0);

	return min_t(unsigned int, (ms >> halvings) + 32 * halvings, LONGEST_LOCK);
}

/* Also lists the cells, in the order of the mask. */
static void put_masks(struct sim_message *message, struct batch *batch)
{
	u64 satellites = 0;
	u32 signals = 0;

	for (unsigned int i = 0; i < batch->count; i++) {
		satellites |= BIT_ULL(64 - batch->sats[i].number);
		sim_for_each_observation(obs, &batch->sats[i])
			signals |= BIT(32 - obs->signal->msm_id);
	}
	sim_put_bits(message, 64, satellites);
	sim_put_bits(message, 32, signals);

	for (unsigned int i = 0; i < batch->count; i++) {
		for (unsigned int id = 1; id <= 32; id++) {
			unsigned int before = batch->cell_count;

			sim_for_each_observation(obs, &batch->sats[i]) {
				if (obs->signal->msm_id != id)
					continue;
				batch->cells[batch->cell_count].sat = &batch->sats[i];
				batch->cells[batch->cell_count++].obs = obs;
			}
			if (signals & BIT(32 - id))
				sim_put_bits(message, 1, batch->cell_count > before);
		}
	}
}

static void put_satellites(struct sim_message *message, const struct batch *batch)
{
	const struct sim_sighting *sat, *end = batch->sats + batch->count;

	for (sat = batch->sats; sat < end; sat++)
		sim_put_bits(message, 8, rough_range(sat) / ROUGH_STEPS);
	for (sat = batch->sats; sat < end; sat++)
		sim_put_bits(message, 4, sat->system == SIM_GLONASS ?
					 sat->channel + GLONASS_CHANNEL_BIAS : 0);
	for (sat = batch->sats; sat < end; sat++)
		sim_put_bits(message, 10, rough_range(sat) % ROUGH_STEPS);
	for (sat = batch->sats; sat < end; sat++)
		sim_put_bits(message, 14, rough_rate(sat));
}

static void put_cells(struct sim_message *message, const struct batch *batch)
{
	static const u8 widths[] = { 20, 24, 10, 1, 10, 15 };
	s64 values[ARRAY_SIZE(batch->cells)][ARRAY_SIZE(widths)];

	for (unsigned int i = 0; i < batch->cell_count; i++) {
		const struct sim_sighting *sat = batch->cells[i].sat;
		const struct sim_observation *obs = batch->cells[i].obs;
		double rough_ms = (double)rough_range(sat) / ROUGH_STEPS;
		const s64 fields[] = {
			llround((obs->range / LIGHT_MS - rough_ms) * 0x1p29),
			llround((obs->phase / obs->hz * 1e3 - rough_ms) * 0x1p31),
			lock_indicator(sat->lock_ms),
			0,	/* no half-cycle ambiguity */
			llround(obs->cn0 * 16),
			llround((range_rate(obs) - rough_rate(sat)) * 1e4),
		};

		memcpy(values[i], fields, sizeof(values[i]));
	}
	for (size_t field = 0; field < ARRAY_SIZE(widths); field++)
		for (unsigned int i = 0; i < batch->cell_count; i++)
			sim_put_bits(message, widths[field], values[i][field]);
}

static void send_batch(const struct sim_instant *time, struct batch *batch, bool more,
		       struct sim_output *out)
{
	struct sim_message message = {};

	sim_put_bits(&message, 12, sim_msm7_number(batch->sats->system));
	sim_put_bits(&message, 12, 0);		/* station */
	sim_put_bits(&message, 30, epoch_time(time, batch->sats->system));
	sim_put_bits(&message, 1, more);
	sim_put_bits(&message, 3 + 7, 0);	/* issue of data, reserved */
	sim_put_bits(&message, 2, 1);		/* the clock is steered */
	sim_put_bits(&message, 2 + 1 + 3, 0);	/* it is internal; no smoothing */
	put_masks(&message, batch);
	put_satellites(&message, batch);
	put_cells(&message, batch);
	sim_send_rtcm3(out, &message);
}

void sim_send_msm7(const struct sim_view *view, unsigned int systems, struct sim_output *out)
{
	struct batch batch = {};

	sim_for_each_sat(sat, view) {
		if (!sat->count || !(systems & BIT(sat->system)))
			continue;
		if (batch.count == SATS_PER_MESSAGE ||
		    (batch.count && batch.sats->system != sat->system)) {
			send_batch(&view->time, &batch, true, out);
			batch = (struct batch){};
		}
		batch.sats = batch.sats ?: sat;
		batch.count++;
	}
	if (batch.count)
		send_batch(&view->time, &batch, false, out);
}

static void put_angle(struct sim_message *message, double radians)
{
	sim_put_scaled(message, 32, radians / M_PI, 0x1p-31);
}

static void send_ephemeris(const struct sim_satellite *satellite, s64 reference_ns,
			   struct sim_output *out)
{
	const struct sim_orbit *orbit = &satellite->orbit;
	s64 into_week = reference_ns % GNSS_WEEK_NS;
	unsigned int issue = reference_ns / EPHEMERIS_STEP_NS % 256;
	double motion = 2e9 * M_PI / orbit->period_ns;
	struct sim_message message = {};

	sim_put_bits(&message, 12, SIM_GPS_EPHEMERIS);
	sim_put_bits(&message, 6, satellite->number);
	sim_put_bits(&message, 10, reference_ns / GNSS_WEEK_NS);
	sim_put_bits(&message, 4 + 2 + 14, 0);	/* accuracy, L2 code, IDOT */
	sim_put_bits(&message, 8, issue);
	sim_put_bits(&message, 16, into_week / SIM_S(16));
	sim_put_bits(&message, 8 + 16 + 22, 0);	/* a perfect clock */
	sim_put_bits(&message, 10, issue);
	sim_put_bits(&message, 16, 0);		/* Crs */
	sim_put_scaled(&message, 16, (motion - sqrt(GPS_GM / pow(orbit->radius, 3))) / M_PI,
		       0x1p-43);
	put_angle(&message, orbit->phase + sim_turn(reference_ns, orbit->period_ns));
	sim_put_bits(&message, 16 + 32 + 16, 0);	/* Cuc, eccentricity, Cus */
	sim_put_scaled(&message, 32, sqrt(orbit->radius), 0x1p-19);
	sim_put_bits(&message, 16, into_week / SIM_S(16));
	sim_put_bits(&message, 16, 0);		/* Cic */
	put_angle(&message, orbit->node - sim_turn(reference_ns - into_week, SIM_EARTH_TURN_NS));
	sim_put_bits(&message, 16, 0);		/* Cis */
	put_angle(&message, orbit->inclination);
	sim_put_bits(&message, 16 + 32, 0);	/* Crc, perigee */
	sim_put_bits(&message, 24 + 8 + 6 + 1 + 1, 0);	/* node rate, TGD, health, flags */
	sim_send_rtcm3(out, &message);
}

void sim_send_gps_ephemerides(const struct sim_scene *scene, const struct sim_view *view,
			      struct sim_output *out)
{
	s64 reference_ns = view->time.gps_ns - view->time.gps_ns % EPHEMERIS_STEP_NS;

	sim_for_each_sat(sat, view)
		if (sat->system == SIM_GPS && sat->count)
			send_ephemeris(&scene->satellites[sat->number - 1], reference_ns, out);
}
