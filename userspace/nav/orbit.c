// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <stdio.h>

#include "lib/wgs84.h"
#include "nav/orbit.h"
#include "nav/timescale.h"

#define LIGHT_SPEED		((double)GNSS_SPEED_OF_LIGHT)
#define DEGREE			(M_PI / 180)
#define PZ90_RADIUS		6378136.0
#define PZ90_J2			1.0826257e-3

#define GLONASS_STEP		60.0
#define BEIDOU_GEO_TILT		(-5 * DEGREE)

enum { X, Y, Z, VX, VY, VZ, STATE_SIZE };

/* Each system's own gravitational constant and rate of the Earth's rotation. */
static const struct earth {
	double gm, spin;
} earths[GNSS_SYSTEM_COUNT] = {
	[GNSS_EPOCH_SYSTEM_GPS]	= { 3.986005e14, 7.2921151467e-5 },
	[GNSS_EPOCH_SYSTEM_QZSS]	= { 3.986005e14, 7.2921151467e-5 },
	[GNSS_EPOCH_SYSTEM_NAVIC]	= { 3.986005e14, 7.2921151467e-5 },
	[GNSS_EPOCH_SYSTEM_SBAS]	= { 3.986005e14, 7.2921151467e-5 },
	[GNSS_EPOCH_SYSTEM_GALILEO]	= { 3.986004418e14, 7.2921151467e-5 },
	[GNSS_EPOCH_SYSTEM_BEIDOU]	= { 3.986004418e14, 7.292115e-5 },
	[GNSS_EPOCH_SYSTEM_GLONASS]	= { 3.986004418e14, 7.292115e-5 },
};

double nav_lifetime(const struct nav_record *rec)
{
	if (rec->kind != NAV_EPHEMERIS)
		return 90 * NAV_DAY;

	switch (rec->system) {
	case GNSS_EPOCH_SYSTEM_GLONASS:
		return NAV_HOUR / 2;
	case GNSS_EPOCH_SYSTEM_SBAS:
		return NAV_HOUR / 10;
	case GNSS_EPOCH_SYSTEM_GALILEO:
		return 3 * NAV_HOUR;
	case GNSS_EPOCH_SYSTEM_GPS:
		return fmax(nav_get(rec, NAV_FIT, 0) / 2, 2 * NAV_HOUR);
	default:
		return 2 * NAV_HOUR;
	}
}

/* Turn the axes @a and @b of @p by @angle, from @a towards @b. */
static void rotate(double p[3], int a, int b, double angle)
{
	double turned = p[a] * cos(angle) - p[b] * sin(angle);

	p[b] = p[a] * sin(angle) + p[b] * cos(angle);
	p[a] = turned;
}

static void place_in_plane(double p[3], double radius, double latitude,
			   double inclination, double node)
{
	p[X] = radius * cos(latitude);
	p[Y] = radius * sin(latitude);
	p[Z] = 0;
	rotate(p, Y, Z, inclination);
	rotate(p, X, Y, node);
}

/* Newton's method; with e under 0.5 it settles well within these rounds. */
static double eccentric_anomaly(double mean, double e)
{
	double anomaly = mean;

	for (int i = 0; i < 8; i++)
		anomaly -= (anomaly - e * sin(anomaly) - mean) / (1 - e * cos(anomaly));
	return anomaly;
}

static double true_anomaly(double eccentric, double e)
{
	return atan2(sqrt(1 - e * e) * sin(eccentric), cos(eccentric) - e);
}

static double harmonic(const struct nav_record *rec, enum nav_param cosine,
		       enum nav_param sine, double latitude)
{
	return nav_get(rec, cosine, 0) * cos(2 * latitude) +
	       nav_get(rec, sine, 0) * sin(2 * latitude);
}

static void kepler(const struct nav_record *rec, double age, struct nav_state *state)
{
	const struct earth *earth = &earths[rec->system];
	const double *v = rec->v;
	double a = v[NAV_SQRT_A] * v[NAV_SQRT_A], e = v[NAV_E];
	double motion = sqrt(earth->gm / (a * a * a)) + nav_get(rec, NAV_DELTA_N, 0);
	double anomaly = eccentric_anomaly(v[NAV_M0] + motion * age, e);
	double latitude = true_anomaly(anomaly, e) + v[NAV_OMEGA];
	double toe = nav_modulo(nav_to_system_time(rec->system, v[NAV_TOE]), NAV_WEEK);

	place_in_plane(state->position,
		       a * (1 - e * cos(anomaly)) + harmonic(rec, NAV_CRC, NAV_CRS, latitude),
		       latitude + harmonic(rec, NAV_CUC, NAV_CUS, latitude),
		       v[NAV_I0] + nav_get(rec, NAV_I_DOT, 0) * age +
		       harmonic(rec, NAV_CIC, NAV_CIS, latitude),
		       v[NAV_OMEGA0] + v[NAV_OMEGA_DOT] * age - earth->spin * toe);

	/* These elements refer to a tilted plane, to keep them well defined. */
	if (rec->system == GNSS_EPOCH_SYSTEM_BEIDOU && rec->kind == NAV_EPHEMERIS &&
	    nav_is_geostationary(rec))
		rotate(state->position, Z, Y, BEIDOU_GEO_TILT);
	rotate(state->position, X, Y, -earth->spin * age);

	state->relativity = -2 * sqrt(earth->gm * a) * e * sin(anomaly) /
			    (LIGHT_SPEED * LIGHT_SPEED);
}

/* The equations of motion in the GLONASS interface document, A.3.1.2. */
static void glonass_rates(const struct nav_record *rec, const double *s, double *rate)
{
	const struct earth *earth = &earths[GNSS_EPOCH_SYSTEM_GLONASS];
	double r2 = s[X] * s[X] + s[Y] * s[Y] + s[Z] * s[Z];
	double central = earth->gm / (r2 * sqrt(r2));
	double oblate = 1.5 * PZ90_J2 * central * PZ90_RADIUS * PZ90_RADIUS / r2;
	double pull = -central - oblate * (1 - 5 * s[Z] * s[Z] / r2);
	double spin = earth->spin;

	rate[X] = s[VX];
	rate[Y] = s[VY];
	rate[Z] = s[VZ];
	rate[VX] = (pull + spin * spin) * s[X] + 2 * spin * s[VY] + rec->v[NAV_AX];
	rate[VY] = (pull + spin * spin) * s[Y] - 2 * spin * s[VX] + rec->v[NAV_AY];
	rate[VZ] = (pull - 2 * oblate) * s[Z] + rec->v[NAV_AZ];
}

static void runge_kutta(const struct nav_record *rec, double *s, double step)
{
	static const double reach[] = { 0, 0.5, 0.5, 1 }, weight[] = { 1, 2, 2, 1 };
	double rate[STATE_SIZE] = {}, sum[STATE_SIZE] = {}, trial[STATE_SIZE];

	for (int stage = 0; stage < 4; stage++) {
		for (int i = 0; i < STATE_SIZE; i++)
			trial[i] = s[i] + rate[i] * reach[stage] * step;
		glonass_rates(rec, trial, rate);
		for (int i = 0; i < STATE_SIZE; i++)
			sum[i] += rate[i] * weight[stage];
	}
	for (int i = 0; i < STATE_SIZE; i++)
		s[i] += sum[i] * step / 6;
}

static void glonass(const struct nav_record *rec, double age, struct nav_state *state)
{
	double s[STATE_SIZE];

	for (int i = 0; i < STATE_SIZE; i++)
		s[i] = rec->v[NAV_X + i];
	for (double left = fabs(age); left > 0; left -= GLONASS_STEP)
		runge_kutta(rec, s, copysign(fmin(left, GLONASS_STEP), age));
	for (int i = X; i <= Z; i++)
		state->position[i] = s[i];
}

/* An ellipse through the node at the reference time, with J2's secular drift. */
static void glonass_almanac(const struct nav_record *rec, double age,
			    struct nav_state *state)
{
	const struct earth *earth = &earths[GNSS_EPOCH_SYSTEM_GLONASS];
	const double *v = rec->v;
	double e = v[NAV_E], cos_i = cos(v[NAV_I0]);
	double motion = 2 * M_PI / v[NAV_PERIOD], turns = age / v[NAV_PERIOD];
	double a = cbrt(earth->gm / (motion * motion));
	double drift = 1.5 * PZ90_J2 * pow(PZ90_RADIUS / (a * (1 - e * e)), 2);
	double perigee_shift = drift * motion * (5 * cos_i * cos_i - 1) / 2 * age;
	double at_node = atan2(sqrt(1 - e * e) * sin(-v[NAV_OMEGA]),
			       e + cos(v[NAV_OMEGA]));
	double mean = at_node - e * sin(at_node) - perigee_shift +
		      motion * (age - v[NAV_PERIOD_DOT] * turns * turns);
	double anomaly = eccentric_anomaly(mean, e);

	place_in_plane(state->position, a * (1 - e * cos(anomaly)),
		       true_anomaly(anomaly, e) + v[NAV_OMEGA] + perigee_shift, v[NAV_I0],
		       v[NAV_LAMBDA] - (drift * motion * cos_i + earth->spin) * age);
}

static void sbas(const struct nav_record *rec, double age, struct nav_state *state)
{
	for (int i = X; i <= Z; i++)
		state->position[i] = rec->v[NAV_X + i] +
			(rec->v[NAV_VX + i] + rec->v[NAV_AX + i] * age / 2) * age;
}

static void locate(const struct nav_record *rec, double age, struct nav_state *state)
{
	double toe = rec->v[NAV_TOE];
	double clock_age = age + (toe - nav_get(rec, NAV_TOC, toe));

	state->relativity = 0;
	if (rec->system == GNSS_EPOCH_SYSTEM_GLONASS)
		(rec->kind == NAV_ALMANAC ? glonass_almanac : glonass)(rec, age, state);
	else if (rec->system == GNSS_EPOCH_SYSTEM_SBAS && rec->kind == NAV_EPHEMERIS)
		sbas(rec, age, state);
	else
		kepler(rec, age, state);

	state->clock = rec->v[NAV_AF0] + state->relativity + clock_age *
		       (nav_get(rec, NAV_AF1, 0) + nav_get(rec, NAV_AF2, 0) * clock_age);
}

/* Differences over a second give the rates to 10 um/s, for every model alike. */
void nav_orbit(const struct nav_record *rec, double instant, struct nav_state *state)
{
	double age = instant - rec->v[NAV_TOE];
	struct nav_state before, after;

	locate(rec, age, state);
	locate(rec, age - 0.5, &before);
	locate(rec, age + 0.5, &after);
	for (int i = X; i <= Z; i++)
		state->velocity[i] = after.position[i] - before.position[i];
	state->drift = after.clock - before.clock;
}

bool nav_parse_place(const char *text, struct nav_place *place)
{
	int fields, end = 0;

	place->height = 0;
	fields = sscanf(text, "%lf ,%lf%n ,%lf%n", &place->latitude,
			&place->longitude, &end, &place->height, &end);
	return fields >= 2 && !text[end] && fabs(place->latitude) <= 90 &&
	       fabs(place->longitude) <= 180 &&
	       place->height >= -1500 && place->height <= 100000;
}

void nav_look_angles(const struct nav_place *from, const double position[3],
		     double *azimuth, double *elevation)
{
	enum { UP, EAST, NORTH };
	double p[3];

	wgs84_position(from->latitude, from->longitude, from->height, p);
	for (int i = X; i <= Z; i++)
		p[i] = position[i] - p[i];
	rotate(p, X, Y, -from->longitude * DEGREE);
	rotate(p, X, Z, -from->latitude * DEGREE);

	*azimuth = nav_modulo(atan2(p[EAST], p[NORTH]) / DEGREE, 360);
	*elevation = atan2(p[UP], hypot(p[EAST], p[NORTH])) / DEGREE;
}
