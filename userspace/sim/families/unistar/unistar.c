// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* UniStar binary. The receiver's time is GPS time. */
#include "sim/models.h"

#define GLONASS_CHANNEL_0_INDEX	45
#define STAND_ALONE		1
#define FOUR_YEARS		1461
#define FIRST_DAY_OF_1996	9496

static void send_number(struct sim_output *out, const char *id, unsigned int bytes, u64 value)
{
	struct sim_message message = {};

	sim_put_le(&message, bytes, value);
	sim_send_unistar(out, id, &message);
}

static void send_dates(const struct sim_instant *time, struct sim_output *out)
{
	struct gnss_date date = gnss_date_of_day(GNSS_GPS_FIRST_DAY + time->gps_ns / GNSS_DAY_NS);
	s64 moscow = (time->utc_day - FIRST_DAY_OF_1996 + 4 * FOUR_YEARS) * SIM_DAY_MS +
		     time->utc_tod_ms + GNSS_GLONASS_LEAD_SECONDS * 1000;
	struct sim_message rd = {}, gt = {}, nt = {};

	sim_put_le(&rd, 2, date.year);
	sim_put_le(&rd, 1, date.month);
	sim_put_le(&rd, 1, date.day);
	sim_put_le(&rd, 1, 0);		/* GPS is the reference */
	sim_send_unistar(out, "RD", &rd);

	sim_put_le(&gt, 4, time->tow_ms);
	sim_put_le(&gt, 2, time->week % 1024);
	sim_send_unistar(out, "GT", &gt);

	sim_put_le(&nt, 4, moscow % SIM_DAY_MS);
	sim_put_le(&nt, 2, moscow / SIM_DAY_MS % FOUR_YEARS + 1);
	sim_send_unistar(out, "NT", &nt);
}

static void send_clock(const struct sim_fix *fix, struct sim_output *out)
{
	struct sim_message offset = {}, rate = {};

	sim_put_double(&offset, -fix->clock_bias / GNSS_SPEED_OF_LIGHT);
	sim_send_unistar(out, "TO", &offset);
	sim_put_float(&rate, -fix->clock_drift / GNSS_SPEED_OF_LIGHT);
	sim_send_unistar(out, "DO", &rate);
}

static void send_fix(const struct sim_view *view, struct sim_output *out)
{
	const struct sim_fix *fix = &view->fix;
	unsigned int type = sim_has_fix(view) ? STAND_ALONE : 0;
	double sigma = fix->sigma_range * fix->pdop;
	struct sim_message position = {}, velocity = {};

	sim_put_double(&position, sim_radians(fix->latitude));
	sim_put_double(&position, sim_radians(fix->longitude));
	sim_put_double(&position, fix->height);
	sim_put_float(&position, sigma);
	sim_put_le(&position, 1, type);
	sim_send_unistar(out, "PG", &position);

	sim_put_float(&velocity, fix->north);
	sim_put_float(&velocity, fix->east);
	sim_put_float(&velocity, fix->up);
	sim_put_float(&velocity, sigma * SIM_RATE_PER_RANGE);
	sim_put_le(&velocity, 1, type);
	sim_send_unistar(out, "VG", &velocity);
}

/* Each message is an array, in the order of [SI]. */
static void send_satellites(const struct sim_epoch *epoch, struct sim_output *out)
{
	enum { SI, NN, EL, AZ, EC, RC, PC, DC, COLUMNS };
	static const char ids[COLUMNS][3] = { "SI", "NN", "EL", "AZ", "EC", "RC", "PC", "DC" };
	struct sim_message columns[COLUMNS] = {};

	sim_for_each_sat(sat, epoch->view) {
		const struct sim_observation *obs = sat->observations;
		bool glonass = sat->system == SIM_GLONASS;

		if (!sat->count)
			continue;
		sim_put_le(&columns[SI], 1,
			   glonass ? GLONASS_CHANNEL_0_INDEX + sat->channel : (int)sat->number);
		if (glonass)
			sim_put_le(&columns[NN], 1, sat->number);
		sim_put_le(&columns[EL], 1, lround(sat->elevation));
		sim_put_le(&columns[AZ], 1, lround(sat->azimuth / 2) % 180);
		sim_put_le(&columns[EC], 1, lround(obs->cn0));
		if (!(epoch->parts & SIM_OBSERVATIONS))
			continue;
		sim_put_double(&columns[RC], obs->range / GNSS_SPEED_OF_LIGHT);
		sim_put_double(&columns[PC], obs->phase);
		/* The rate of the phase, which is the opposite of RINEX's sign. */
		sim_put_le(&columns[DC], 4, llround(-obs->doppler * 1e4));
	}
	for (int i = 0; i < COLUMNS; i++)
		if (columns[i].bits)
			sim_send_unistar(out, ids[i], &columns[i]);
}

static void send_epoch(const struct sim_receiver *rx,
		       const struct sim_epoch *epoch, struct sim_output *out)
{
	const struct sim_view *view = epoch->view;
	u32 time_of_day = view->time.tow_ms % SIM_DAY_MS;

	send_number(out, "~~", 4, time_of_day);
	send_dates(&view->time, out);
	if (sim_has_fix(view))
		send_clock(&view->fix, out);
	send_fix(view, out);
	if (epoch->parts & (SIM_SKY | SIM_OBSERVATIONS))
		send_satellites(epoch, out);
	send_number(out, "::", 4, time_of_day);
}

static const struct sim_protocol sim_unistar = {
	.name = "unistar",
	.send_epoch = send_epoch,
};

const struct sim_model sim_model_unistar = {
	.protocols = { &sim_unistar, &sim_nmea },
	.systems = BIT(SIM_GPS) | BIT(SIM_GLONASS),
	.bands = 1,
	.traits = SIM_NMEA_3_1,
	.period_ms = 1000,
};
