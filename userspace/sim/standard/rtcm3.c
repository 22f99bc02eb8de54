// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The scene's observations and GPS ephemerides as RTCM3. */
#include "encoders/rtcm3.h"
#include "nav/writer.h"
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

/* A circular orbit without perturbations, and a perfect clock. */
static void send_ephemeris(const struct sim_satellite *satellite, s64 reference_ns,
			   struct sim_output *out)
{
	const struct sim_orbit *orbit = &satellite->orbit;
	double phase = orbit->phase + sim_turn(reference_ns, orbit->period_ns);
	double turned = sim_turn(reference_ns - reference_ns % GNSS_WEEK_NS, SIM_EARTH_TURN_NS);
	struct nav_message message;
	struct nav_record rec;

	nav_record_init(&rec, NAV_EPHEMERIS, SIM_GPS, satellite->number);
	for (int param = NAV_AF0; param <= NAV_CIS; param++)
		rec.v[param] = param == NAV_TGD2 ? NAN : 0;
	rec.v[NAV_TOE] = rec.v[NAV_TOC] = rec.v[NAV_SENT] = reference_ns / NSEC_PER_SEC;
	rec.v[NAV_IODE] = rec.v[NAV_IODC] = reference_ns / EPHEMERIS_STEP_NS % 256;
	rec.v[NAV_HEALTH] = 0;
	rec.v[NAV_ACCURACY] = 2;
	rec.v[NAV_SQRT_A] = sqrt(orbit->radius);
	rec.v[NAV_DELTA_N] = 2e9 * M_PI / orbit->period_ns - sqrt(GPS_GM / pow(orbit->radius, 3));
	rec.v[NAV_M0] = remainder(phase, 2 * M_PI);
	rec.v[NAV_OMEGA0] = remainder(orbit->node - turned, 2 * M_PI);
	rec.v[NAV_I0] = orbit->inclination;
	if (nav_encode(NAV_RTCM3, &rec, &message))
		sim_send_bytes(out, message.data, message.length);
}

void sim_send_gps_ephemerides(const struct sim_scene *scene, const struct sim_view *view,
			      struct sim_output *out)
{
	s64 reference_ns = view->time.gps_ns - view->time.gps_ns % EPHEMERIS_STEP_NS;

	sim_for_each_sat(sat, view)
		if (sat->system == SIM_GPS && sat->count)
			send_ephemeris(&scene->satellites[sat->number - 1], reference_ns, out);
}
