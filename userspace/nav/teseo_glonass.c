// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A Teseo's GLONASS structures count weeks and seconds by Moscow's clock, and
 * hold signed values in two's complement. Release 1 of gnssctl wrote GPS time,
 * and sign and magnitude, so users have files of both kinds.
 */
#include "nav/teseo.h"
#include "nav/timescale.h"

#define MAX_LEAP_SECONDS	60

#define ORBIT_RADIUS		25510e3
#define ORBIT_SPEED		3953
#define ORBIT_PERIOD		40544
#define EARTH_RATE		7.292115e-5

/* Five times a real orbit's eccentricity. */
#define MAX_MISFIT		0.015

void nav_teseo_glonass_time(struct nav_record *rec)
{
	double moscow = nav_to_system_time(rec->system, rec->v[NAV_TOE]) +
			GNSS_GLONASS_LEAD_SECONDS;

	rec->v[NAV_WIRE_WEEK] = nav_week_of(moscow);
	rec->v[NAV_WIRE_TOE] = floor(nav_modulo(moscow, NAV_WEEK));
}

static bool is_in_gps_time(const struct nav_record *rec)
{
	double utc = floor(rec->v[NAV_WIRE_TB]) - GNSS_GLONASS_LEAD_SECONDS;

	return rec->v[NAV_WIRE_WEEK] &&
	       nav_modulo(rec->v[NAV_WIRE_TOE] - utc, NAV_DAY) < MAX_LEAP_SECONDS;
}

/* Read the bits of each negative value again, as a sign and a magnitude. */
static void take_as_magnitudes(struct nav_record *rec)
{
	for (const struct nav_field *at = nav_teseo_layout(rec); at->coding != NAV_END; at++) {
		const struct nav_field *field;
		double count;

		if (at->coding != NAV_AS_COMPLEMENT)
			continue;
		field = nav_icd_field(rec, at->param);
		count = round((rec->v[at->param] - field->bias) / field->scale);
		if (count < 0)
			rec->v[at->param] = -(count + ldexp(1, field->bits - 1)) * field->scale +
					    field->bias;
	}
}

/* How far @rec is from the circle that GLONASS satellites fly, as a fraction. */
static double misfit(const struct nav_record *rec)
{
	const double *v = rec->v;
	double radius, speed, climb;

	if (rec->kind == NAV_ALMANAC)
		return fabs(v[NAV_PERIOD] / ORBIT_PERIOD - 1);

	radius = hypot(hypot(v[NAV_X], v[NAV_Y]), v[NAV_Z]);
	speed = hypot(hypot(v[NAV_VX] - EARTH_RATE * v[NAV_Y], v[NAV_VY] + EARTH_RATE * v[NAV_X]),
		      v[NAV_VZ]);
	climb = (v[NAV_X] * v[NAV_VX] + v[NAV_Y] * v[NAV_VY] + v[NAV_Z] * v[NAV_VZ]) / ORBIT_RADIUS;
	return hypot(radius / ORBIT_RADIUS - 1, hypot(speed - ORBIT_SPEED, climb) / ORBIT_SPEED);
}

void nav_teseo_glonass_mend(struct nav_record *rec)
{
	struct nav_record other = *rec;

	if (!is_in_gps_time(rec))
		return;

	/* What it saved from a real receiver has its time, but the receiver's signs. */
	take_as_magnitudes(&other);
	if (misfit(rec) > min(misfit(&other), MAX_MISFIT))
		*rec = other;
}
