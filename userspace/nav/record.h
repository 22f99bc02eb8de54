/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The one model of navigation data that every format reads into and writes. */
#ifndef NAV_RECORD_H
#define NAV_RECORD_H

#include <math.h>

#include "portable/epoch/signals.h"

#define NAV_PRN_MAX	63
#define NAV_IMAGE_MAX	76

enum nav_kind {
	NAV_EPHEMERIS,
	NAV_ALMANAC,
	NAV_IONOSPHERE,
	NAV_TIME_OFFSET,
	NAV_KINDS
};

/* Metres, seconds and radians. Instants are seconds of GPS time since 1980. */
enum nav_param {
	NAV_TOE,	/* reference instant; a GLONASS almanac's node passage */
	NAV_TOC,
	NAV_SENT,
	NAV_IODE,
	NAV_IODC,
	NAV_HEALTH,	/* the system's bits, as RINEX arranges them */
	NAV_ACCURACY,	/* negative: no prediction */
	NAV_FIT,
	NAV_DISOWNED,	/* 1 if the source marks the record invalid */
	NAV_PREDICTED,	/* 1 if a receiver extrapolated it */
	NAV_SOURCES,	/* Galileo: NAV_GALILEO_* */
	NAV_L2_CODES,
	NAV_L2P_OFF,

	NAV_AF0, NAV_AF1, NAV_AF2, NAV_TGD, NAV_TGD2,

	NAV_SQRT_A, NAV_E, NAV_I0, NAV_OMEGA0, NAV_OMEGA, NAV_M0,
	NAV_DELTA_N, NAV_OMEGA_DOT, NAV_I_DOT,
	NAV_CUC, NAV_CUS, NAV_CRC, NAV_CRS, NAV_CIC, NAV_CIS,

	/* GLONASS and SBAS */
	NAV_X, NAV_Y, NAV_Z, NAV_VX, NAV_VY, NAV_VZ, NAV_AX, NAV_AY, NAV_AZ,

	/* GLONASS, with the names of its interface document */
	NAV_CHANNEL, NAV_AGE, NAV_TAU_C, NAV_TAU_GPS,
	NAV_P, NAV_P1, NAV_P2, NAV_P3, NAV_P4, NAV_M, NAV_LN,
	NAV_LAMBDA, NAV_PERIOD, NAV_PERIOD_DOT,

	/* Klobuchar (per semicircle, as broadcast) and NeQuick */
	NAV_ALPHA0, NAV_ALPHA1, NAV_ALPHA2, NAV_ALPHA3,
	NAV_BETA0, NAV_BETA1, NAV_BETA2, NAV_BETA3,
	NAV_AI0, NAV_AI1, NAV_AI2, NAV_STORM_FLAGS,

	NAV_MODEL_PARAMS,

	/* How formats spell the above. wire.h converts, both ways. */
	NAV_WIRE_PRN = NAV_MODEL_PARAMS,
	NAV_WIRE_WEEK,		/* in the system's own count */
	NAV_WIRE_WEEK10,	/* modulo 1024 */
	NAV_WIRE_ERA,		/* if given, modulo this many weeks instead */
	NAV_WIRE_WEEK_RULE,	/* enum nav_week_rule */
	NAV_WIRE_TOE,		/* seconds of the system's week */
	NAV_WIRE_TOC,
	NAV_WIRE_TOW,
	NAV_WIRE_ACCURACY,	/* URA, SISA or F_T index */
	NAV_WIRE_FIT,		/* the fit interval flag */
	NAV_WIRE_UNHEALTHY,
	NAV_WIRE_DELTA_I,
	NAV_WIRE_TB,		/* seconds of the Moscow day */
	NAV_WIRE_TOD,		/* the same, for the transmission */
	NAV_WIRE_TK,		/* the same, packed as broadcast */
	NAV_WIRE_NT,		/* day of the four-year interval, from 1 */
	NAV_WIRE_N4,		/* four-year interval, from 1 in 1996 */

	/* Meaningful to one format only. */
	NAV_WIRE_VALID,
	NAV_WIRE_CODE,
	NAV_WIRE_TOC_WEEK,
	NAV_WIRE_ISSUE,
	NAV_WIRE_ISSUE2,
	NAV_PARAMS
};

#define NAV_GALILEO_E1B		0x001
#define NAV_GALILEO_E5A		0x002
#define NAV_GALILEO_E5B		0x004
#define NAV_GALILEO_E5A_CLOCK	0x100
#define NAV_GALILEO_E5B_CLOCK	0x200
#define NAV_GALILEO_INAV	(NAV_GALILEO_E1B | NAV_GALILEO_E5B | NAV_GALILEO_E5B_CLOCK)
#define NAV_GALILEO_FNAV	(NAV_GALILEO_E5A | NAV_GALILEO_E5A_CLOCK)

/**
 * struct nav_record - an ephemeris, an almanac or a correction
 * @kind: what it is
 * @system: whose it is
 * @prn: the satellite's RINEX number; 0 for a correction
 * @scales: for a time offset, RINEX's name of the two time scales ("GPUT")
 * @image_size: bytes in @image, or 0
 * @image: the Teseo structure that it came from, so that the bits which only
 *	the receiver understands survive a save and a restore
 * @v: the parameters; NaN is absent
 */
struct nav_record {
	enum nav_kind kind;
	enum gnss_epoch_system system;
	unsigned int prn;
	char scales[5];
	u8 image_size;
	u8 image[NAV_IMAGE_MAX];
	double v[NAV_PARAMS];
};

/**
 * struct nav_param_info - what is known of a model parameter
 * @name: its JSON key
 * @limit: a magnitude that no real value reaches
 * @angular: whether it is in radians, or radians a second
 */
struct nav_param_info {
	const char *name;
	double limit;
	bool angular;
};

extern const struct nav_param_info nav_params[NAV_MODEL_PARAMS];
extern const char *const nav_kind_names[NAV_KINDS];

/* A short text by value, for use in one expression. */
struct nav_text {
	char s[96];
};

struct nav_text nav_text(const char *format, ...)
	__attribute__((format(printf, 1, 2)));

void nav_record_init(struct nav_record *rec, enum nav_kind kind,
		     enum gnss_epoch_system system, unsigned int prn);

static inline bool nav_has(const struct nav_record *rec, enum nav_param param)
{
	return !isnan(rec->v[param]);
}

static inline double nav_get(const struct nav_record *rec, enum nav_param param,
			     double fallback)
{
	return nav_has(rec, param) ? rec->v[param] : fallback;
}

/* A count or a set of flags, 0 if absent. */
static inline unsigned int nav_uint(const struct nav_record *rec,
				    enum nav_param param)
{
	double value = rec->v[param];

	return value >= 0 && value <= UINT32_MAX ? value : 0;
}

static inline bool nav_is_orbit(const struct nav_record *rec)
{
	return rec->kind == NAV_EPHEMERIS || rec->kind == NAV_ALMANAC;
}

char nav_system_letter(enum gnss_epoch_system system);
const char *nav_system_name(enum gnss_epoch_system system);
bool nav_system_from_letter(char letter, enum gnss_epoch_system *system);

/* "G05", or "G" for a correction. */
struct nav_text nav_sv_name(const struct nav_record *rec);

bool nav_is_healthy(const struct nav_record *rec);
bool nav_is_fnav(const struct nav_record *rec);
bool nav_is_geostationary(const struct nav_record *rec);

/* Whether @rec is complete and physically possible. If not, @why says why. */
bool nav_record_check(const struct nav_record *rec, struct nav_text *why);

#endif /* NAV_RECORD_H */
