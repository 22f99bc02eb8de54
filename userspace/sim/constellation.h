/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The simulated satellites: their orbits and their signals. */
#ifndef GNSS_SIM_CONSTELLATION_H
#define GNSS_SIM_CONSTELLATION_H

#include <math.h>

#include "clock.h"
#include "portable/epoch/signals.h"

#define SIM_GPS		GNSS_EPOCH_SYSTEM_GPS
#define SIM_GLONASS	GNSS_EPOCH_SYSTEM_GLONASS
#define SIM_GALILEO	GNSS_EPOCH_SYSTEM_GALILEO
#define SIM_SBAS	GNSS_EPOCH_SYSTEM_SBAS
#define SIM_QZSS	GNSS_EPOCH_SYSTEM_QZSS
#define SIM_BEIDOU	GNSS_EPOCH_SYSTEM_BEIDOU
#define SIM_NAVIC	GNSS_EPOCH_SYSTEM_NAVIC
#define SIM_ALL_SYSTEMS	(BIT(GNSS_SYSTEM_COUNT) - 1)

#define SIM_SATELLITES		109
#define SIM_MAX_SIGNALS		2
#define SIM_L1_HZ		1575.42e6
#define SIM_EARTH_TURN_NS	86164098903691LL

/**
 * struct sim_signal - a signal, and what each protocol calls it
 * @code: in RINEX
 * @hz: its carrier, on GLONASS channel 0
 * @channel_hz: the step between GLONASS channels
 * @sbp_code: in SBP
 * @teseo_band: in a Teseo's per-band fields, from 1
 * @teseo_base: what $PSTMTS adds to the satellite's number
 */
struct sim_signal {
	const char *code;
	double hz;
	double channel_hz;
	unsigned int sbp_code;
	unsigned int teseo_band;
	unsigned int teseo_base;
};

/* A circular orbit; metres, and radians at the start of GPS time. */
struct sim_orbit {
	double radius;
	double inclination;
	double node;
	double phase;
	s64 period_ns;
};

/* @number is RINEX's. The main signal is first; unused ones are NULL. */
struct sim_satellite {
	enum gnss_epoch_system system;
	unsigned int number;
	int channel;
	const struct sim_signal *signals[SIM_MAX_SIGNALS];
	struct sim_orbit orbit;
};

/* Fills in SIM_SATELLITES of them, ordered by system and number. */
void sim_make_constellations(struct sim_satellite *satellites);

/* The angle turned by @gps_ns, at one turn in @period_ns. */
double sim_turn(s64 gps_ns, s64 period_ns);

/* The position, in an inertial frame, @before seconds before @gps_ns. */
void sim_orbit_position(const struct sim_orbit *orbit, s64 gps_ns, double before,
			double *position);

static inline double sim_radians(double degrees)
{
	return degrees * (M_PI / 180);
}

static inline double sim_degrees(double radians)
{
	return radians * (180 / M_PI);
}

#endif /* GNSS_SIM_CONSTELLATION_H */
