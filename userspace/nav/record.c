// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "nav/record.h"

#define YEAR_2200	7e9
#define TURNS		(4 * M_PI)

/* The L6 and L1C/B bits are set on satellites that are fit for use. */
#define QZSS_HEALTH_MASK	0x2e

const struct nav_param_info nav_params[NAV_MODEL_PARAMS] = {
	[NAV_TOE]		= { "toe", YEAR_2200, false },
	[NAV_TOC]		= { "toc", YEAR_2200, false },
	[NAV_SENT]		= { "sent", YEAR_2200, false },
	[NAV_IODE]		= { "iode", 65535, false },
	[NAV_IODC]		= { "iodc", 65535, false },
	[NAV_HEALTH]		= { "health", 65535, false },
	[NAV_ACCURACY]		= { "accuracy", 1e6, false },
	[NAV_FIT]		= { "fit_interval", 1e8, false },
	[NAV_DISOWNED]		= { "marked_invalid", 1, false },
	[NAV_PREDICTED]		= { "predicted", 1, false },
	[NAV_SOURCES]		= { "data_sources", 65535, false },
	[NAV_L2_CODES]		= { "l2_codes", 255, false },
	[NAV_L2P_OFF]		= { "l2p_flag", 255, false },
	[NAV_AF0]		= { "af0", 1, false },
	[NAV_AF1]		= { "af1", 1e-6, false },
	[NAV_AF2]		= { "af2", 1e-9, false },
	[NAV_TGD]		= { "tgd", 1e-4, false },
	[NAV_TGD2]		= { "tgd2", 1e-4, false },
	[NAV_SQRT_A]		= { "sqrt_a", 8192, false },
	[NAV_E]			= { "e", 0.5, false },
	[NAV_I0]		= { "i0", M_PI, true },
	[NAV_OMEGA0]		= { "omega0", TURNS, true },
	[NAV_OMEGA]		= { "omega", TURNS, true },
	[NAV_M0]		= { "m0", TURNS, true },
	[NAV_DELTA_N]		= { "delta_n", 1e-5, true },
	[NAV_OMEGA_DOT]		= { "omega_dot", 1e-5, true },
	[NAV_I_DOT]		= { "i_dot", 1e-7, true },
	[NAV_CUC]		= { "cuc", 1e-3, true },
	[NAV_CUS]		= { "cus", 1e-3, true },
	[NAV_CRC]		= { "crc", 4096, false },
	[NAV_CRS]		= { "crs", 4096, false },
	[NAV_CIC]		= { "cic", 1e-3, true },
	[NAV_CIS]		= { "cis", 1e-3, true },
	[NAV_X]			= { "x", 5e7, false },
	[NAV_Y]			= { "y", 5e7, false },
	[NAV_Z]			= { "z", 5e7, false },
	[NAV_VX]		= { "vx", 1e4, false },
	[NAV_VY]		= { "vy", 1e4, false },
	[NAV_VZ]		= { "vz", 1e4, false },
	[NAV_AX]		= { "ax", 1, false },
	[NAV_AY]		= { "ay", 1, false },
	[NAV_AZ]		= { "az", 1, false },
	[NAV_CHANNEL]		= { "channel", 24, false },
	[NAV_AGE]		= { "age", 255 * 86400, false },
	[NAV_TAU_C]		= { "tau_c", 2, false },
	[NAV_TAU_GPS]		= { "tau_gps", 1, false },
	[NAV_P]			= { "p", 3, false },
	[NAV_P1]		= { "p1", 3, false },
	[NAV_P2]		= { "p2", 1, false },
	[NAV_P3]		= { "p3", 1, false },
	[NAV_P4]		= { "p4", 1, false },
	[NAV_M]			= { "m", 3, false },
	[NAV_LN]		= { "ln", 1, false },
	[NAV_LAMBDA]		= { "lambda", TURNS, true },
	[NAV_PERIOD]		= { "period", 50000, false },
	[NAV_PERIOD_DOT]	= { "period_dot", 1, false },
	[NAV_ALPHA0]		= { "alpha0", 1e-3, false },
	[NAV_ALPHA1]		= { "alpha1", 1e-3, false },
	[NAV_ALPHA2]		= { "alpha2", 1e-3, false },
	[NAV_ALPHA3]		= { "alpha3", 1e-3, false },
	[NAV_BETA0]		= { "beta0", 1e8, false },
	[NAV_BETA1]		= { "beta1", 1e8, false },
	[NAV_BETA2]		= { "beta2", 1e8, false },
	[NAV_BETA3]		= { "beta3", 1e8, false },
	[NAV_AI0]		= { "ai0", 512, false },
	[NAV_AI1]		= { "ai1", 8, false },
	[NAV_AI2]		= { "ai2", 1, false },
	[NAV_STORM_FLAGS]	= { "storm_flags", 31, false },
};

const char *const nav_kind_names[NAV_KINDS] = {
	[NAV_EPHEMERIS]		= "ephemeris",
	[NAV_ALMANAC]		= "almanac",
	[NAV_IONOSPHERE]	= "ionosphere",
	[NAV_TIME_OFFSET]	= "time-offset",
};

static const struct {
	const char *name;
	u8 first_prn, last_prn;
} systems[GNSS_SYSTEM_COUNT] = {
	[GNSS_EPOCH_SYSTEM_GPS]	= { "GPS", 1, 63 },
	[GNSS_EPOCH_SYSTEM_GLONASS]	= { "GLONASS", 1, 31 },
	[GNSS_EPOCH_SYSTEM_GALILEO]	= { "Galileo", 1, 63 },
	[GNSS_EPOCH_SYSTEM_BEIDOU]	= { "BeiDou", 1, 63 },
	[GNSS_EPOCH_SYSTEM_QZSS]	= { "QZSS", 1, 15 },
	[GNSS_EPOCH_SYSTEM_SBAS]	= { "SBAS", 20, 58 },
	[GNSS_EPOCH_SYSTEM_NAVIC]	= { "NavIC", 1, 63 },
};

struct nav_text nav_text(const char *format, ...)
{
	struct nav_text text;
	va_list args;

	va_start(args, format);
	vsnprintf(text.s, sizeof(text.s), format, args);
	va_end(args);
	return text;
}

void nav_record_init(struct nav_record *rec, enum nav_kind kind,
		     enum gnss_epoch_system system, unsigned int prn)
{
	*rec = (struct nav_record){ .kind = kind, .system = system, .prn = prn };
	for (int i = 0; i < NAV_PARAMS; i++)
		rec->v[i] = NAN;
}

char nav_system_letter(enum gnss_epoch_system system)
{
	return GNSS_SYSTEM_LETTERS[system];
}

const char *nav_system_name(enum gnss_epoch_system system)
{
	return systems[system].name;
}

bool nav_system_from_letter(char letter, enum gnss_epoch_system *system)
{
	for (int i = 0; i < GNSS_SYSTEM_COUNT; i++) {
		if (GNSS_SYSTEM_LETTERS[i] == letter) {
			*system = i;
			return true;
		}
	}
	return false;
}

struct nav_text nav_sv_name(const struct nav_record *rec)
{
	char letter = nav_system_letter(rec->system);

	if (!nav_is_orbit(rec))
		return nav_text("%c", letter);
	return nav_text("%c%02u", letter, rec->prn);
}

/* GLONASS's ln is left aside: real streams have it set on sound satellites. */
bool nav_is_healthy(const struct nav_record *rec)
{
	unsigned int health = nav_uint(rec, NAV_HEALTH);

	if (rec->system == GNSS_EPOCH_SYSTEM_QZSS)
		health &= QZSS_HEALTH_MASK;
	return !health && !nav_uint(rec, NAV_DISOWNED);
}

bool nav_is_fnav(const struct nav_record *rec)
{
	return rec->system == GNSS_EPOCH_SYSTEM_GALILEO &&
	       (nav_uint(rec, NAV_SOURCES) & NAV_GALILEO_FNAV);
}

/* By number, as the interface documents assign the orbits. */
bool nav_is_geostationary(const struct nav_record *rec)
{
	if (rec->system == GNSS_EPOCH_SYSTEM_BEIDOU)
		return rec->prn <= 5 || rec->prn >= 59;
	return rec->system == GNSS_EPOCH_SYSTEM_QZSS && rec->prn >= 7;
}

static bool has_all(const struct nav_record *rec, enum nav_param first,
		    enum nav_param last, struct nav_text *why)
{
	for (enum nav_param param = first; param <= last; param++) {
		if (!nav_has(rec, param)) {
			*why = nav_text("%s is missing or unsound", nav_params[param].name);
			return false;
		}
	}
	return true;
}

static bool within(const char *name, double value, double least, double most,
		   struct nav_text *why)
{
	if (value >= least && value <= most)
		return true;
	*why = nav_text("%s is %.6g, which is impossible", name, value);
	return false;
}

static bool at_least(const struct nav_record *rec, enum nav_param param,
		     double least, struct nav_text *why)
{
	return has_all(rec, param, param, why) &&
	       within(nav_params[param].name, rec->v[param], least, INFINITY, why);
}

static bool check_state_vector(const struct nav_record *rec,
			       struct nav_text *why)
{
	double radius = hypot(hypot(rec->v[NAV_X], rec->v[NAV_Y]), rec->v[NAV_Z]);

	return has_all(rec, NAV_X, NAV_AZ, why) &&
	       within("the orbit's radius", radius, 2e7, 5e7, why);
}

static bool check_orbit(const struct nav_record *rec, struct nav_text *why)
{
	bool glonass = rec->system == GNSS_EPOCH_SYSTEM_GLONASS;
	bool ephemeris = rec->kind == NAV_EPHEMERIS;

	if (!within("the satellite number", rec->prn, systems[rec->system].first_prn,
		    systems[rec->system].last_prn, why) ||
	    !at_least(rec, NAV_TOE, 0, why))
		return false;
	if (ephemeris && !has_all(rec, NAV_AF0, NAV_AF1, why))
		return false;
	if (ephemeris && (glonass || rec->system == GNSS_EPOCH_SYSTEM_SBAS))
		return check_state_vector(rec, why);
	if (!at_least(rec, NAV_E, 0, why))
		return false;
	if (glonass)
		return has_all(rec, NAV_I0, NAV_I0, why) &&
		       has_all(rec, NAV_OMEGA, NAV_OMEGA, why) &&
		       has_all(rec, NAV_LAMBDA, NAV_PERIOD_DOT, why) &&
		       at_least(rec, NAV_PERIOD, 35000, why);
	return at_least(rec, NAV_SQRT_A, 4000, why) &&
	       has_all(rec, NAV_I0, NAV_M0, why) &&
	       has_all(rec, NAV_OMEGA_DOT, NAV_OMEGA_DOT, why) &&
	       (!ephemeris || (has_all(rec, NAV_DELTA_N, NAV_CIS, why) &&
			       at_least(rec, NAV_TOC, 0, why)));
}

bool nav_record_check(const struct nav_record *rec, struct nav_text *why)
{
	for (int i = 0; i < NAV_MODEL_PARAMS; i++) {
		const struct nav_param_info *info = &nav_params[i];

		if (nav_has(rec, i) &&
		    !within(info->name, rec->v[i], -info->limit, info->limit, why))
			return false;
	}
	if (nav_is_orbit(rec))
		return check_orbit(rec, why);
	if (rec->kind == NAV_TIME_OFFSET) {
		*why = nav_text("the time scales are not named");
		return strspn(rec->scales, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") == 4 &&
		       has_all(rec, NAV_AF0, NAV_AF1, why);
	}
	if (rec->system == GNSS_EPOCH_SYSTEM_GALILEO)
		return has_all(rec, NAV_AI0, NAV_AI2, why);
	return has_all(rec, NAV_ALPHA0, NAV_BETA3, why);
}
