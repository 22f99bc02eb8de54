// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "nav/rinex.h"
#include "nav/timescale.h"

#define V(p)		F64(p, 1)
#define KM(p)		F64(p, 1e3)
#define BLANK		SPARE(0)
#define GPS_WEEK(first)	FIELD(NAV_FLOAT, WIRE_WEEK, 64, 1, -(first))

static const struct nav_field kepler[] = {
	V(AF0), V(AF1), V(AF2),
	V(IODE), V(CRS), V(DELTA_N), V(M0),
	V(CUC), V(E), V(CUS), V(SQRT_A),
	V(WIRE_TOE), V(CIC), V(OMEGA0), V(CIS),
	V(I0), V(CRC), V(OMEGA), V(OMEGA_DOT), {}
};

static const struct nav_field gps[] = {
	GROUP(kepler),
	V(I_DOT), V(L2_CODES), V(WIRE_WEEK), V(L2P_OFF),
	V(ACCURACY), V(HEALTH), V(TGD), V(IODC),
	V(WIRE_TOW), F64(FIT, NAV_HOUR), {}
};

static const struct nav_field qzss[] = {
	GROUP(kepler),
	V(I_DOT), V(L2_CODES), V(WIRE_WEEK), V(L2P_OFF),
	V(ACCURACY), V(HEALTH), V(TGD), V(IODC),
	V(WIRE_TOW), V(WIRE_FIT), {}
};

static const struct nav_field galileo[] = {
	GROUP(kepler),
	V(I_DOT), V(SOURCES), GPS_WEEK(GNSS_GALILEO_FIRST_WEEK), BLANK,
	V(ACCURACY), V(HEALTH), V(TGD), V(TGD2),
	V(WIRE_TOW), {}
};

static const struct nav_field beidou[] = {
	GROUP(kepler),
	V(I_DOT), BLANK, V(WIRE_WEEK), BLANK,
	V(ACCURACY), V(HEALTH), V(TGD), V(TGD2),
	V(WIRE_TOW), V(IODC), {}
};

static const struct nav_field navic[] = {
	GROUP(kepler),
	V(I_DOT), BLANK, GPS_WEEK(GNSS_GALILEO_FIRST_WEEK), BLANK,
	V(ACCURACY), V(HEALTH), V(TGD), BLANK,
	V(WIRE_TOW), {}
};

static const struct nav_field glonass[] = {
	V(AF0), V(AF1), V(WIRE_TOW),
	KM(X), KM(VX), KM(AX), V(HEALTH),
	KM(Y), KM(VY), KM(AY), V(CHANNEL),
	KM(Z), KM(VZ), KM(AZ), F64(AGE, NAV_DAY),
	/* status flags, then health flags at the end */
	V(WIRE_CODE), V(TGD), V(WIRE_ACCURACY), V(WIRE_ISSUE), {}
};

static const struct nav_field sbas[] = {
	V(AF0), V(AF1), V(WIRE_TOW),
	KM(X), KM(VX), KM(AX), V(HEALTH),
	KM(Y), KM(VY), KM(AY), V(ACCURACY),
	KM(Z), KM(VZ), KM(AZ), V(IODE), {}
};

static const struct nav_field klobuchar[] = {
	V(ALPHA0), V(ALPHA1), V(ALPHA2),
	V(ALPHA3), V(BETA0), V(BETA1), V(BETA2),
	V(BETA3), {}
};

static const struct nav_field nequick[] = {
	V(AI0), V(AI1), V(AI2),
	V(STORM_FLAGS), {}
};

/* Its first line has text after the epoch. */
static const struct nav_field time_offset[] = {
	BLANK, BLANK, BLANK,
	BLANK, V(AF0), V(AF1), V(AF2), {}
};

const struct rinex_names nav_rinex_names[GNSS_SYSTEM_COUNT] = {
	[GNSS_EPOCH_SYSTEM_GPS]		= { "GPS", "GP" },
	[GNSS_EPOCH_SYSTEM_GLONASS]	= { "", "GL" },
	[GNSS_EPOCH_SYSTEM_GALILEO]	= { "GAL", "GA" },
	[GNSS_EPOCH_SYSTEM_SBAS]	= { "", "SB" },
	[GNSS_EPOCH_SYSTEM_QZSS]	= { "QZS", "QZ" },
	[GNSS_EPOCH_SYSTEM_BEIDOU]	= { "BDS", "BD" },
	[GNSS_EPOCH_SYSTEM_NAVIC]	= { "IRN", "IR" },
};

const struct rinex_layout *nav_rinex_layout(const struct nav_record *rec)
{
	static const struct rinex_layout ephemerides[GNSS_SYSTEM_COUNT] = {
		[GNSS_EPOCH_SYSTEM_GPS]		= { gps, 8, 0 },
		[GNSS_EPOCH_SYSTEM_GLONASS]	= { glonass, 4, 1 },
		[GNSS_EPOCH_SYSTEM_GALILEO]	= { galileo, 8, 0 },
		[GNSS_EPOCH_SYSTEM_SBAS]	= { sbas, 4, 0 },
		[GNSS_EPOCH_SYSTEM_QZSS]	= { qzss, 8, 0 },
		[GNSS_EPOCH_SYSTEM_BEIDOU]	= { beidou, 8, 0 },
		[GNSS_EPOCH_SYSTEM_NAVIC]	= { navic, 8, 0 },
	};
	static const struct rinex_layout ionospheres[] = {
		{ klobuchar, 3, 0 }, { nequick, 2, 0 },
	};
	static const struct rinex_layout offset = { time_offset, 2, 0 };

	switch (rec->kind) {
	case NAV_EPHEMERIS:
		return &ephemerides[rec->system];
	case NAV_IONOSPHERE:
		return &ionospheres[rec->system == GNSS_EPOCH_SYSTEM_GALILEO];
	case NAV_TIME_OFFSET:
		return &offset;
	default:
		return NULL;
	}
}

/* Only a layout's first field may be a group. */
const struct nav_field *nav_rinex_field(const struct rinex_layout *layout, unsigned int slot)
{
	const struct nav_field *field = layout->fields->group ?: layout->fields;

	while (--slot && field->coding != NAV_END)
		if (++field == kepler + ARRAY_SIZE(kepler) - 1)
			field = layout->fields + 1;
	return field->coding == NAV_END ? NULL : field;
}
