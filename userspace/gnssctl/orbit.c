// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* gnssctl orbit: where the satellites are, and what their clocks read. */
#include "command.h"
#include "lib/json.h"
#include "nav/load.h"
#include "nav/orbit.h"
#include "nav/store.h"
#include "nav/tally.h"
#include "nav/timescale.h"

/* Satellites repeat their ephemerides every 30 s. */
#define LISTEN_MS	35000

static struct output *const output = &standard_output;
static struct nav_load load = { NAV_LOAD_DEFAULTS, .device_timeout_ms = LISTEN_MS };
static struct nav_place place = { .latitude = NAN };
static struct nav_store *store;
static double instant = NAN;
static bool json;

static bool take_record(struct nav_load *from, const struct nav_record *rec)
{
	return nav_is_orbit(rec) && nav_store_offer(store, rec);
}

/* An unknown value is left out. */
static void put_rounded(struct json *line, const char *key, double value, unsigned int decimals)
{
	if (!isnan(value))
		json_fixed(line, key, llround(value * pow(10, decimals)), decimals);
}

static void put_json(const struct nav_record *rec, const struct nav_state *state,
		     double azimuth, double elevation)
{
	static const char *const axes[][2] = { { "x", "vx" }, { "y", "vy" }, { "z", "vz" } };
	struct json line = json_line(output);

	json_string(&line, "sv", nav_sv_name(rec).s);
	for (int i = 0; i < 3; i++)
		put_rounded(&line, axes[i][0], state->position[i], 4);
	put_rounded(&line, "clock", state->clock, 13);
	for (int i = 0; i < 3; i++)
		put_rounded(&line, axes[i][1], state->velocity[i], 5);
	put_rounded(&line, "clock_drift", state->drift, 16);
	put_rounded(&line, "relativity", state->relativity, 13);
	put_rounded(&line, "az", azimuth, 4);
	put_rounded(&line, "el", elevation, 4);
	json_bool(&line, "healthy", nav_is_healthy(rec));
	json_string(&line, "kind", nav_kind_names[rec->kind]);
	put_rounded(&line, "age", instant - rec->v[NAV_TOE], 3);
	json_line_end(&line);
}

static void put_heading(void)
{
	output_printf(output, "%-3s %13s %13s %13s %9s %9s %9s %11s%s\n", "SV", "X m", "Y m",
		      "Z m", "VX m/s", "VY m/s", "VZ m/s", "CLOCK us",
		      isnan(place.latitude) ? "" : "    AZ    EL");
}

static void put_row(const struct nav_record *rec, const struct nav_state *state,
		    double azimuth, double elevation)
{
	const double *p = state->position, *v = state->velocity;

	output_printf(output, "%-3s %13.2f %13.2f %13.2f %9.3f %9.3f %9.3f",
		      nav_sv_name(rec).s, p[0], p[1], p[2], v[0], v[1], v[2]);
	if (isnan(state->clock))
		output_printf(output, " %11s", "-");
	else
		output_printf(output, " %11.4f", state->clock * 1e6);
	if (!isnan(azimuth))
		output_printf(output, " %5.1f %5.1f", azimuth, elevation);
	output_printf(output, "%s%s\n", rec->kind == NAV_ALMANAC ? " almanac" : "",
		      nav_is_healthy(rec) ? "" : " unhealthy");
}

static void put_satellite(const struct nav_record *rec)
{
	double azimuth = NAN, elevation = NAN;
	struct nav_state state;

	nav_orbit(rec, instant, &state);
	if (!isnan(place.latitude))
		nav_look_angles(&place, state.position, &azimuth, &elevation);
	(json ? put_json : put_row)(rec, &state, azimuth, elevation);
}

/* A current ephemeris, else a current almanac, else whichever there is. */
static const struct nav_record *best_record(enum gnss_epoch_system system, unsigned int prn)
{
	const struct nav_record *ephemeris = nav_store_get(store, NAV_EPHEMERIS, system, prn);
	const struct nav_record *almanac = nav_store_get(store, NAV_ALMANAC, system, prn);

	if (ephemeris && nav_is_current(ephemeris, instant))
		return ephemeris;
	return almanac ?: ephemeris;
}

static int put_satellites(void)
{
	struct nav_tally stale = {};
	unsigned int shown = 0;
	double nearest = INFINITY;

	for (int system = 0; system < GNSS_SYSTEM_COUNT; system++) {
		for (unsigned int prn = 1; prn <= NAV_PRN_MAX; prn++) {
			const struct nav_record *rec = best_record(system, prn);

			if (rec && nav_is_current(rec, instant)) {
				if (!shown++ && !json)
					put_heading();
				put_satellite(rec);
			} else if (rec) {
				nav_tally_add(&stale, rec, "not valid at that time");
				if (fabs(rec->v[NAV_TOE] - instant) < fabs(nearest - instant))
					nearest = rec->v[NAV_TOE];
			}
		}
	}
	output_flush(output);
	if (shown)
		nav_tally_report(&stale);
	else if (stale.count)
		report("nothing is valid at %s: the nearest record is of %s",
		       nav_format_time(instant).s, nav_format_time(nearest).s);
	else
		report("there is no orbit of those satellites");
	return shown ? STATUS_OK : STATUS_FAILED;
}

static int run(int argc, char **argv)
{
	int error;

	if (isnan(instant)) {
		report("say when, with --gps-time");
		return STATUS_USAGE;
	}
	store = nav_store_create(instant);
	load.record = take_record;
	load.hint = instant;
	error = nav_load(&load, argv);
	if (!error || nav_store_next(store, NULL))
		error = put_satellites() ?: error;
	free(store);
	return error;
}

static const struct option_spec options[] = {
	OPTION("gps-time", "TIME", "the instant, in GPS time: 2020-06-25T12:00:00",
	       nav_option_time, double, &instant),
	OPTION("position", "LAT,LON[,H]", "add azimuth and elevation from there",
	       nav_option_place, struct nav_place, &place),
	OPTION_JSON(&json),
	OPTION_SATELLITES(&load.satellites),
	OPTION_SECONDS("timeout", &load.timeout_ms,
		       "stop after S seconds without news (a device: 35)"),
	OPTION_PROTOCOL(&load.protocols),
	OPTION_DATE(&load.hint_day),
	{}
};

COMMAND(orbit,
	.name = "orbit",
	.arguments = "[SOURCE...] --gps-time TIME",
	.summary = "compute satellite positions and clocks",
	.description =
	"SOURCE is anything that 'gnssctl ephem' reads. Each satellite is computed from\n"
	"its nearest valid ephemeris or, failing that, its almanac. Positions are\n"
	"earth-fixed. The clock includes the relativistic term but no group delay.\n",
	.examples =
	"gnssctl orbit brdc1770.20n --gps-time 2020-06-25T12:00:00\n"
	"gnssctl orbit current.alm --gps-time 2026-12-20T06:00 --position 48.19,11.6\n",
	.options = options,
	.max_arguments = ANY_NUMBER,
	.run = run);
