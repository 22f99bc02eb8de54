/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Where a satellite is, and what its clock reads. */
#ifndef NAV_ORBIT_H
#define NAV_ORBIT_H

#include "nav/record.h"

/**
 * struct nav_state - a satellite at one instant, in its system's earth-fixed frame
 * @position: metres
 * @velocity: metres a second
 * @clock: satellite time minus system time, in seconds, without group delay;
 *	NAN if an almanac has no clock
 * @relativity: the periodic relativistic term that @clock includes; 0 for
 *	GLONASS and SBAS, which fold it into their broadcast values
 * @drift: rate of @clock
 */
struct nav_state {
	double position[3];
	double velocity[3];
	double clock;
	double relativity;
	double drift;
};

/* Degrees, and metres above the WGS 84 ellipsoid. */
struct nav_place {
	double latitude, longitude, height;
};

/* How far from its reference time an ephemeris or almanac is fit for use. */
double nav_lifetime(const struct nav_record *rec);

void nav_orbit(const struct nav_record *rec, double instant,
	       struct nav_state *state);

/* "LAT,LON" or "LAT,LON,HEIGHT" */
bool nav_parse_place(const char *text, struct nav_place *place);

/* In degrees. */
void nav_look_angles(const struct nav_place *from, const double position[3],
		     double *azimuth, double *elevation);

#endif /* NAV_ORBIT_H */
