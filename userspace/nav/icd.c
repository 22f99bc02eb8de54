// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The width and scale of each parameter as the satellites broadcast it. RTCM
 * and the Teseo's structures keep these, so their layouts give only an order.
 */
#include <assert.h>

#include "nav/packing.h"
#include "nav/timescale.h"

#define U(p, n, scale) \
	[NAV_##p] = UINT(p, n, scale)
#define S(p, n, scale) \
	[NAV_##p] = SINT(p, n, scale)
#define M(p, n, scale) \
	[NAV_##p] = SMAG(p, n, scale)

#define GALILEO_NOMINAL_SQRT_A	5440.588203494177	/* of 29600 km */
#define GLONASS_NOMINAL_PERIOD	43200

/* IS-GPS-200. The tables of the other systems give what differs from it. */
static const struct nav_field gps[NAV_PARAMS] = {
	U(WIRE_WEEK10, 10, 1), U(WIRE_TOE, 16, 16), U(WIRE_TOC, 16, 16),
	U(IODE, 8, 1), U(IODC, 10, 1), U(HEALTH, 6, 1), U(WIRE_ACCURACY, 4, 1),
	U(WIRE_FIT, 1, 1), U(L2_CODES, 2, 1), U(L2P_OFF, 1, 1),
	S(AF0, 22, 0x1p-31), S(AF1, 16, 0x1p-43), S(AF2, 8, 0x1p-55),
	S(TGD, 8, 0x1p-31),
	U(SQRT_A, 32, 0x1p-19), U(E, 32, 0x1p-33),
	S(I0, 32, 0x1p-31 * SC), S(OMEGA0, 32, 0x1p-31 * SC),
	S(OMEGA, 32, 0x1p-31 * SC), S(M0, 32, 0x1p-31 * SC),
	S(DELTA_N, 16, 0x1p-43 * SC), S(OMEGA_DOT, 24, 0x1p-43 * SC),
	S(I_DOT, 14, 0x1p-43 * SC),
	S(CUC, 16, 0x1p-29), S(CUS, 16, 0x1p-29),
	S(CIC, 16, 0x1p-29), S(CIS, 16, 0x1p-29),
	S(CRC, 16, 0x1p-5), S(CRS, 16, 0x1p-5),
	S(ALPHA0, 8, 0x1p-30), S(ALPHA1, 8, 0x1p-27),
	S(ALPHA2, 8, 0x1p-24), S(ALPHA3, 8, 0x1p-24),
	S(BETA0, 8, 0x1p11), S(BETA1, 8, 0x1p14),
	S(BETA2, 8, 0x1p16), S(BETA3, 8, 0x1p16),
};

static const struct nav_field galileo[NAV_PARAMS] = {
	U(WIRE_WEEK, 12, 1), U(WIRE_TOE, 14, 60), U(WIRE_TOC, 14, 60),
	U(WIRE_TOW, 20, 1), U(IODE, 10, 1), U(WIRE_ACCURACY, 8, 1),
	S(AF0, 31, 0x1p-34), S(AF1, 21, 0x1p-46), S(AF2, 6, 0x1p-59),
	S(TGD, 10, 0x1p-32), S(TGD2, 10, 0x1p-32),
	U(AI0, 11, 0x1p-2), S(AI1, 11, 0x1p-8), S(AI2, 14, 0x1p-15),
	U(STORM_FLAGS, 5, 1),
};

static const struct nav_field beidou[NAV_PARAMS] = {
	U(WIRE_WEEK, 13, 1), U(WIRE_TOE, 17, 8), U(WIRE_TOC, 17, 8),
	U(WIRE_TOW, 20, 1), U(IODE, 5, 1), U(IODC, 5, 1), U(HEALTH, 1, 1),
	S(AF0, 24, 0x1p-33), S(AF1, 22, 0x1p-50), S(AF2, 11, 0x1p-66),
	S(TGD, 10, 1e-10), S(TGD2, 10, 1e-10),
	S(CUC, 18, 0x1p-31), S(CUS, 18, 0x1p-31),
	S(CIC, 18, 0x1p-31), S(CIS, 18, 0x1p-31),
	S(CRC, 18, 0x1p-6), S(CRS, 18, 0x1p-6),
};

static const struct nav_field navic[NAV_PARAMS] = {
	U(HEALTH, 2, 1),
	S(DELTA_N, 22, 0x1p-41 * SC), S(OMEGA_DOT, 22, 0x1p-41 * SC),
	S(CUC, 15, 0x1p-28), S(CUS, 15, 0x1p-28),
	S(CIC, 15, 0x1p-28), S(CIS, 15, 0x1p-28),
	S(CRC, 15, 0x1p-4), S(CRS, 15, 0x1p-4),
};

/* The clock bias is minus tau_n, the drift gamma_n, the group delay delta tau_n. */
static const struct nav_field glonass[NAV_PARAMS] = {
	U(WIRE_PRN, 5, 1), U(WIRE_TB, 7, 900), U(WIRE_TK, 12, 1),
	U(WIRE_NT, 11, 1), U(WIRE_N4, 5, 1), U(WIRE_ACCURACY, 4, 1),
	U(HEALTH, 1, 1), U(AGE, 5, NAV_DAY),
	U(P, 2, 1), U(P1, 2, 1), U(P2, 1, 1), U(P3, 1, 1), U(P4, 1, 1),
	U(M, 2, 1), U(LN, 1, 1),
	M(AF0, 22, -0x1p-30), M(AF1, 11, 0x1p-40), M(TGD, 5, 0x1p-30),
	M(TAU_C, 32, 0x1p-31), M(TAU_GPS, 22, 0x1p-30),
	M(X, 27, 0x1p-11 * 1e3), M(VX, 24, 0x1p-20 * 1e3), M(AX, 5, 0x1p-30 * 1e3),
	M(Y, 27, 0x1p-11 * 1e3), M(VY, 24, 0x1p-20 * 1e3), M(AY, 5, 0x1p-30 * 1e3),
	M(Z, 27, 0x1p-11 * 1e3), M(VZ, 24, 0x1p-20 * 1e3), M(AZ, 5, 0x1p-30 * 1e3),
};

static const struct nav_field gps_almanac[NAV_PARAMS] = {
	U(WIRE_TOE, 8, 0x1p12), U(HEALTH, 8, 1),
	S(AF0, 11, 0x1p-20), S(AF1, 11, 0x1p-38),
	U(SQRT_A, 24, 0x1p-11), U(E, 16, 0x1p-21),
	S(WIRE_DELTA_I, 16, 0x1p-19 * SC), S(OMEGA_DOT, 16, 0x1p-38 * SC),
	S(OMEGA0, 24, 0x1p-23 * SC), S(OMEGA, 24, 0x1p-23 * SC),
	S(M0, 24, 0x1p-23 * SC),
};

/* IS-QZSS-PNT: the inclined satellites send eccentricity as an offset. */
static const struct nav_field qzss_inclined_almanac[NAV_PARAMS] = {
	[NAV_E] = FIELD(NAV_UNSIGNED, E, 16, 0x1p-21, 0.06),
};

static const struct nav_field galileo_almanac[NAV_PARAMS] = {
	U(WIRE_TOE, 10, 600), U(IODE, 4, 1),
	S(AF0, 16, 0x1p-19), S(AF1, 13, 0x1p-38),
	[NAV_SQRT_A] = FIELD(NAV_SIGNED, SQRT_A, 13, 0x1p-9, GALILEO_NOMINAL_SQRT_A),
	U(E, 11, 0x1p-16),
	S(WIRE_DELTA_I, 11, 0x1p-14 * SC), S(OMEGA_DOT, 11, 0x1p-33 * SC),
	S(OMEGA0, 16, 0x1p-15 * SC), S(OMEGA, 16, 0x1p-15 * SC),
	S(M0, 16, 0x1p-15 * SC),
};

static const struct nav_field beidou_almanac[NAV_PARAMS] = {
	U(E, 17, 0x1p-21), S(OMEGA_DOT, 17, 0x1p-38 * SC),
};

static const struct nav_field navic_almanac[NAV_PARAMS] = {
	U(WIRE_WEEK10, 10, 1), U(WIRE_TOE, 16, 16), S(I0, 24, 0x1p-23 * SC),
};

static const struct nav_field glonass_almanac[NAV_PARAMS] = {
	U(WIRE_PRN, 5, 1), S(CHANNEL, 5, 1), U(M, 2, 1),
	U(WIRE_TB, 21, 0x1p-5), U(WIRE_NT, 11, 1), U(WIRE_N4, 5, 1),
	M(AF0, 10, -0x1p-18), M(TAU_C, 32, 0x1p-31),
	U(E, 15, 0x1p-20), M(WIRE_DELTA_I, 18, 0x1p-20 * SC),
	M(LAMBDA, 21, 0x1p-20 * SC), M(OMEGA, 16, 0x1p-15 * SC),
	[NAV_PERIOD] = FIELD(NAV_MAGNITUDE, PERIOD, 22, 0x1p-9, GLONASS_NOMINAL_PERIOD),
	M(PERIOD_DOT, 7, 0x1p-14),
};

static const struct nav_field *const ephemerides[GNSS_SYSTEM_COUNT] = {
	[GNSS_EPOCH_SYSTEM_GLONASS]	= glonass,
	[GNSS_EPOCH_SYSTEM_GALILEO]	= galileo,
	[GNSS_EPOCH_SYSTEM_BEIDOU]	= beidou,
	[GNSS_EPOCH_SYSTEM_NAVIC]	= navic,
};

static const struct nav_field *const almanacs[GNSS_SYSTEM_COUNT] = {
	[GNSS_EPOCH_SYSTEM_GLONASS]	= glonass_almanac,
	[GNSS_EPOCH_SYSTEM_GALILEO]	= galileo_almanac,
	[GNSS_EPOCH_SYSTEM_BEIDOU]	= beidou_almanac,
	[GNSS_EPOCH_SYSTEM_QZSS]	= qzss_inclined_almanac,
	[GNSS_EPOCH_SYSTEM_NAVIC]	= navic_almanac,
};

const struct nav_field nav_klobuchar[] = {
	ICD(ALPHA0), ICD(ALPHA1), ICD(ALPHA2), ICD(ALPHA3),
	ICD(BETA0), ICD(BETA1), ICD(BETA2), ICD(BETA3), {}
};

const struct nav_field nav_nequick[] = {
	ICD(AI0), ICD(AI1), ICD(AI2), ICD(STORM_FLAGS), {}
};

const struct nav_field nav_navic_clock[] = {
	ICD(WIRE_WEEK10), ICD(AF0), ICD(AF1), ICD(AF2), ICD(WIRE_ACCURACY),
	ICD(WIRE_TOC), ICD(TGD), ICD(DELTA_N), ICD(IODE), SPARE(10), ICD(HEALTH),
	ICD(CUC), ICD(CUS), ICD(CIC), ICD(CIS), ICD(CRC), ICD(CRS), ICD(I_DOT), {}
};

const struct nav_field nav_navic_orbit[] = {
	ICD(M0), ICD(WIRE_TOE), ICD(E), ICD(SQRT_A), ICD(OMEGA0), ICD(OMEGA),
	ICD(OMEGA_DOT), ICD(I0), {}
};

const struct nav_field *nav_icd_field(const struct nav_record *rec,
				      enum nav_param param)
{
	bool almanac = rec->kind == NAV_ALMANAC;
	const struct nav_field *table = (almanac ? almanacs : ephemerides)[rec->system];

	if (table == qzss_inclined_almanac && nav_is_geostationary(rec))
		table = NULL;
	if (!table || !table[param].bits)
		table = almanac ? gps_almanac : gps;
	assert(table[param].bits);
	return &table[param];
}
