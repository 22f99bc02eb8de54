/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The simulated world, and what a perfect receiver measures in it. */
#ifndef GNSS_SIM_SCENE_H
#define GNSS_SIM_SCENE_H

#include "constellation.h"

#define SIM_MAX_IN_VIEW		60
#define SIM_GEOID_HEIGHT	36.7	/* m above the ellipsoid, everywhere */

/* The errors of the velocity are those of the position times this, 1/s. */
#define SIM_RATE_PER_RANGE	0.04

/* Metres, cycles, hertz and dB-Hz, with RINEX's signs. */
struct sim_observation {
	const struct sim_signal *signal;
	double hz;
	double range;
	double phase;
	double doppler;
	double cn0;
};

/* A satellite in view; degrees. One that is not tracked has no observations. */
struct sim_sighting {
	enum gnss_epoch_system system;
	unsigned int number;
	int channel;
	double azimuth;
	double elevation;
	bool used;
	unsigned int lock_ms;
	unsigned int count;
	struct sim_observation observations[SIM_MAX_SIGNALS];
};

/* Degrees, metres and metres a second. The clock's error is a distance. */
struct sim_fix {
	enum gnss_epoch_mode mode;
	unsigned int used;
	double latitude, longitude, height;
	double north, east, up;
	double speed, track;
	double clock_bias, clock_drift;
	double gdop, pdop, hdop, vdop, tdop;
	double sigma_north, sigma_east, sigma_up, sigma_range;
};

/* One epoch. The satellites are ordered by system and number. */
struct sim_view {
	struct sim_instant time;
	struct sim_fix fix;
	unsigned int count;
	struct sim_sighting sats[SIM_MAX_IN_VIEW];
};

#define sim_for_each_sat(sat, view) \
	for (const struct sim_sighting *sat = (view)->sats; \
	     sat < (view)->sats + (view)->count; sat++)

#define sim_for_each_observation(obs, sat) \
	for (const struct sim_observation *obs = (sat)->observations; \
	     obs < (sat)->observations + (sat)->count; obs++)

/* The receiver laps a circle around @centre: degrees, degrees, metres. */
struct sim_scene {
	double centre[3];
	double speed;
	struct sim_satellite satellites[SIM_SATELLITES];
	s64 locked_at[SIM_SATELLITES];
};

/* What is in view at @gps_ns has been tracked for some minutes already. */
void sim_scene_init(struct sim_scene *scene, const double *centre, double speed,
		    s64 gps_ns);
void sim_scene_lose_lock(struct sim_scene *scene);

/*
 * Fill in @view, but for its time, with @bands signals of each satellite of
 * the mask @systems. The fix is of @mode if there are enough of them.
 */
void sim_scene_observe(struct sim_scene *scene, s64 gps_ns, unsigned int systems,
		       unsigned int bands, enum gnss_epoch_mode mode,
		       struct sim_view *view);

/* The run of @view's satellites that belong to @system. Returns their count. */
unsigned int sim_view_system(const struct sim_view *view, enum gnss_epoch_system system,
			     const struct sim_sighting **first);

#endif /* GNSS_SIM_SCENE_H */
