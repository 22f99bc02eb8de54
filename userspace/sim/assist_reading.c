// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * gnssctl's reader forgives other conventions, and a receiver does not. These
 * are the ones of ST's assistance library: GLONASS values in two's complement,
 * GLONASS weeks and seconds by Moscow's clock, and GPS weeks for Galileo.
 */
#include "assist_reading.h"
#include "nav/timescale.h"

/* The 32-bit words of the GLONASS structure. Each axis has two, from X on. */
enum { WEEK_AND_TOE, TOE_AND_TB, X };

static u32 word(const struct nav_record *rec, unsigned int index)
{
	return get_unaligned_le32(rec->image + index * sizeof(u32));
}

static bool is_glonass_orbit(const struct nav_record *rec)
{
	const double radius_km = 25510;
	double squares = 0, radial = 0;

	for (int axis = 0; axis < 3; axis++) {
		double km = ldexp(sign_extend32(word(rec, X + 2 * axis), 26), -11);
		double km_s = ldexp(sign_extend32(word(rec, X + 2 * axis + 1), 23), -20);

		squares += km * km;
		radial += km * km_s;
	}
	return fabs(sqrt(squares) - radius_km) < 200 && fabs(radial / radius_km) < 0.05;
}

static bool is_glonass_time(const struct nav_record *rec)
{
	u32 toe = word(rec, WEEK_AND_TOE) >> 16 << 4 | (word(rec, TOE_AND_TB) & 0xf);
	u32 tb = word(rec, TOE_AND_TB) >> 15 & 0x7f;

	return toe % GNSS_DAY_SECONDS == tb * GNSS_GLONASS_TB_SECONDS;
}

bool sim_assist_makes_sense(const struct nav_record *rec)
{
	if (!rec->image_size || rec->kind != NAV_EPHEMERIS)
		return true;
	if (rec->system == GNSS_EPOCH_SYSTEM_GLONASS)
		return is_glonass_orbit(rec) && is_glonass_time(rec);
	if (rec->system == GNSS_EPOCH_SYSTEM_GALILEO)
		return get_unaligned_le16(rec->image) == nav_week_of(rec->v[NAV_TOE]);
	return true;
}
