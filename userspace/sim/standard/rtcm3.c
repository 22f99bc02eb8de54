// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The scene's observations and GPS ephemerides, as RTCM 10403.3 lays them out. */
#include "encoders/rtcm3.h"
#include "record.h"
#include "rtcm3.h"

#define GPS_GM			3.986005e14
#define EPHEMERIS_STEP_NS	SIM_S(3600)

unsigned int sim_msm7_number(enum gnss_epoch_system system)
{
	return rtcm3_msm_number(system, 7);
}

void sim_send_msm7(const struct sim_view *view, unsigned int systems, struct sim_output *out)
{
	const struct rtcm3_writer writer = {
		.sink = sim_sink(out), .systems = systems, .level = 7, .steered = true,
	};
	struct sim_record record;

	sim_make_record(&record, view, SIM_MAX_SIGNALS);
	rtcm3_encode_msm(&writer, &record.view);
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
