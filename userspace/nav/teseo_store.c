// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The Teseo's C structures. $PSTM sentences carry them as they lie in memory,
 * and RTCM3 field by field. A line here ends where a 32-bit word does.
 */
#include "nav/teseo.h"
#include "nav/timescale.h"
#include "nav/wire.h"

#define GLONASS_FIRST_ID	65
#define GLONASS_CHANNELS	14

/* Galileo's own count stays below this until 2036; GPS's passed it in 2016. */
#define GALILEO_WEEK_LIMIT	1900

#define WEEK		UINT(WIRE_WEEK, 16, 1)
#define AVAILABLE	UINT(WIRE_VALID, 1, 1)
#define UNHEALTHY	UINT(WIRE_UNHEALTHY, 1, 1)
#define EXTRAPOLATED	UINT(PREDICTED, 1, 1)
#define SATELLITE(n)	UINT(WIRE_CODE, n, 1)
#define ONES(n)		CONSTANT(n, (1 << (n)) - 1)

static const struct nav_field elements[] = {
	ICD(I0), ICD(E), ICD(SQRT_A), ICD(M0), ICD(OMEGA0), ICD(OMEGA), {}
};

static const struct nav_field harmonics[] = {
	ICD(CRS), ICD(CRC), ICD(CUS), ICD(CUC), ICD(CIS), ICD(CIC), {}
};

static const struct nav_field gps_ephemeris[] = {
	WEEK, ICD(WIRE_TOE),
	ICD(WIRE_TOC), ICD(IODE), ICD(IODE),
	ICD(IODC), ICD(I_DOT), SPARE(8),
	ICD(OMEGA_DOT), SPARE(8),
	GROUP(harmonics),
	ICD(DELTA_N), SPARE(10), ICD(L2_CODES), SPARE(4),
	GROUP(elements),
	ICD(TGD), ICD(AF2), ICD(AF1),
	ICD(AF0), ONES(3), AVAILABLE, UNHEALTHY, EXTRAPOLATED, ICD(WIRE_ACCURACY), {}
};

/* In the sentences that we have as ST's, the group delay alone keeps its sign bit. */
static const struct nav_field glonass_ephemeris[] = {
	WEEK, SLICE(WIRE_TOE, 16, 16),
	SLICE(WIRE_TOE, 4, 1), UINT(WIRE_ISSUE, 11, 1), ICD(WIRE_TB), ICD(M), ICD(P1),
		ICD(P3), ICD(P2), ICD(P4), SPARE(3),
	TWOS(X), TWOS(AX),
	TWOS(VX), ICD(WIRE_PRN), SPARE(2), ICD(HEALTH),
	TWOS(Y), TWOS(AY),
	TWOS(VY), ICD(TGD), SPARE(3),
	TWOS(Z), TWOS(AZ),
	TWOS(VZ), SPARE(8),
	TWOS(AF1), ICD(AGE), FIELD(NAV_UNSIGNED, CHANNEL, 4, 1, GNSS_MIN_CHANNEL), SPARE(12),
	TWOS(AF0), SPARE(10),
	TWOS(TAU_C),
	TWOS(TAU_GPS), SPARE(10),
	ICD(WIRE_NT), ICD(WIRE_N4), ICD(WIRE_TK), ICD(WIRE_ACCURACY),
	SPARE(32),
	ONES(5), ONES(1), SPARE(26),
	SPARE(25), AVAILABLE, UNHEALTHY, EXTRAPOLATED, SPARE(4), {}
};

static const struct nav_field galileo_ephemeris[] = {
	WEEK, ICD(WIRE_TOE), SPARE(2),
	ICD(WIRE_TOC), ICD(IODE), ICD(WIRE_ACCURACY),
	SPARE(10), ICD(TGD), ICD(TGD2), GALILEO_E1B_HS,
	GROUP(elements),
	ICD(I_DOT), AVAILABLE, UNHEALTHY, ICD(DELTA_N),
	GROUP(harmonics),
	ICD(OMEGA_DOT), UINT(WIRE_ISSUE2, 6, 1), GALILEO_E1B_DVS, EXTRAPOLATED,
	ICD(AF2), ICD(AF1), ONES(5),
	ICD(AF0), SPARE(1),
	SPARE(32), {}
};

static const struct nav_field beidou_ephemeris[] = {
	GROUP(elements),
	ICD(WIRE_TOE), ICD(TGD), ICD(IODE),
	ICD(OMEGA_DOT), ICD(ALPHA0),
	ICD(AF0), ICD(ALPHA1),
	ICD(WIRE_TOW), ICD(AF2), UINT(WIRE_ISSUE, 1, 1),
	ICD(AF1), ONES(10),
	ICD(DELTA_N), ICD(ALPHA2), ICD(ALPHA3),
	ICD(CRS), ICD(BETA2), ICD(WIRE_ACCURACY), SPARE(2),
	ICD(CRC), ICD(BETA3), ICD(IODC), SPARE(1),
	ICD(CUS), ICD(I_DOT),
	ICD(CUC), ICD(BETA0), SPARE(6),
	ICD(CIS), ICD(BETA1), SPARE(6),
	ICD(CIC), ONES(1), EXTRAPOLATED, ICD(TGD2), SPARE(2),
	ICD(WIRE_TOC), ICD(WIRE_WEEK), AVAILABLE, UNHEALTHY, {}
};

static const struct nav_field almanac_angles[] = {
	ICD(SQRT_A), SPARE(8),
	ICD(OMEGA0), SPARE(8),
	ICD(OMEGA), SPARE(8),
	ICD(M0), SPARE(8), {}
};

static const struct nav_field gps_almanac[] = {
	SATELLITE(8), WEEK, ICD(WIRE_TOE),
	ICD(E), ICD(WIRE_DELTA_I),
	ICD(OMEGA_DOT), SPARE(16),
	GROUP(almanac_angles),
	ICD(AF0), ICD(AF1), UNHEALTHY, AVAILABLE, SPARE(8), {}
};

static const struct nav_field glonass_almanac[] = {
	SATELLITE(8), WEEK, SPARE(8),
	UINT(WIRE_TOE, 20, 1), ICD(WIRE_PRN), ICD(CHANNEL), ICD(M),
	TWOS(AF0), ICD(E), SPARE(7),
	ICD(WIRE_TB), SPARE(11),
	TWOS(LAMBDA), SPARE(11),
	TWOS(WIRE_DELTA_I), TWOS(PERIOD_DOT), SPARE(7),
	TWOS(PERIOD), SPARE(10),
	TWOS(OMEGA), UNHEALTHY, AVAILABLE, SPARE(14),
	TWOS(TAU_C),
	ICD(WIRE_NT), ICD(WIRE_N4), SPARE(16), {}
};

static const struct nav_field galileo_almanac[] = {
	SATELLITE(16), UINT(WIRE_ISSUE2, 6, 1), SPARE(10),
	WEEK, SPARE(16),
	UINT(WIRE_TOE, 20, 600), SPARE(12),
	ICD(SQRT_A), ICD(E), SPARE(8),
	ICD(OMEGA), ICD(WIRE_DELTA_I), SPARE(5),
	ICD(OMEGA0), ICD(OMEGA_DOT), SPARE(5),
	ICD(M0), ICD(AF0),
	ICD(AF1), GALILEO_E5B_HS, GALILEO_E1B_HS, ICD(IODE), ICD(IODE), ONES(2),
		UNHEALTHY, AVAILABLE, SPARE(3), {}
};

static const struct nav_field beidou_almanac[] = {
	SATELLITE(8), WEEK, ICD(WIRE_TOE),
	ICD(E), ICD(AF0), UINT(WIRE_ISSUE, 1, 1), UINT(WIRE_ISSUE2, 1, 1), SPARE(2),
	ICD(OMEGA_DOT), ICD(AF1), SPARE(4),
	GROUP(almanac_angles),
	ICD(WIRE_DELTA_I), UNHEALTHY, AVAILABLE, SPARE(14), {}
};

static const struct nav_field navic_almanac[] = {
	ICD(WIRE_WEEK10), ICD(WIRE_TOE), UINT(WIRE_ISSUE2, 6, 1),
	ICD(E), ICD(OMEGA_DOT),
	ICD(I0), SPARE(8),
	ICD(SQRT_A), SPARE(8),
	ICD(OMEGA0), SPARE(8),
	ICD(OMEGA), UINT(WIRE_ISSUE2, 6, 1), SPARE(2),
	ICD(M0), SPARE(8),
	ICD(AF0), ICD(AF1), UNHEALTHY, AVAILABLE, SPARE(8), {}
};

/* The scales are those of IS-GPS-200's midi almanac. */
const struct nav_field nav_teseo_cnav_almanac[] = {
	SATELLITE(8), WEEK, ICD(WIRE_TOE),
	UINT(E, 11, 0x1p-16), SPARE(10), SINT(WIRE_DELTA_I, 11, 0x1p-14 * SC),
	SINT(OMEGA_DOT, 11, 0x1p-33 * SC), SPARE(21),
	UINT(SQRT_A, 17, 0x1p-4), SPARE(15),
	SINT(OMEGA0, 16, 0x1p-15 * SC), SPARE(16),
	SINT(OMEGA, 16, 0x1p-15 * SC), SPARE(16),
	SINT(M0, 16, 0x1p-15 * SC), SPARE(16),
	ICD(AF0), SINT(AF1, 10, 0x1p-37), UNHEALTHY, AVAILABLE, SPARE(9), {}
};

static const struct {
	int gnss_id;
	const struct nav_field *ephemeris, *almanac;
} systems[GNSS_SYSTEM_COUNT] = {
	[GNSS_EPOCH_SYSTEM_GPS]		= { 0, gps_ephemeris, gps_almanac },
	[GNSS_EPOCH_SYSTEM_GLONASS]	= { 1, glonass_ephemeris, glonass_almanac },
	[GNSS_EPOCH_SYSTEM_QZSS]	= { 2, gps_ephemeris, gps_almanac },
	[GNSS_EPOCH_SYSTEM_GALILEO]	= { 3, galileo_ephemeris, galileo_almanac },
	[GNSS_EPOCH_SYSTEM_SBAS]	= { 4, NULL, NULL },
	[GNSS_EPOCH_SYSTEM_BEIDOU]	= { 7, beidou_ephemeris, beidou_almanac },
	[GNSS_EPOCH_SYSTEM_NAVIC]	= { 10, NULL, navic_almanac },
};

static const struct {
	enum gnss_epoch_system system;
	unsigned int first_prn, last_prn, offset;
} id_ranges[] = {
	{ GNSS_EPOCH_SYSTEM_GPS, 1, 32, 0 },
	{ GNSS_EPOCH_SYSTEM_BEIDOU, 1, 37, 140 },
	{ GNSS_EPOCH_SYSTEM_BEIDOU, 38, 63, 940 },
	{ GNSS_EPOCH_SYSTEM_QZSS, 1, 10, NAV_QZSS_PRN_OFFSET },
	{ GNSS_EPOCH_SYSTEM_GALILEO, 1, 36, 300 },
	{ GNSS_EPOCH_SYSTEM_NAVIC, 1, 14, 800 },
};

int nav_teseo_gnss_id(enum gnss_epoch_system system)
{
	return systems[system].gnss_id;
}

bool nav_teseo_system(unsigned int gnss_id, enum gnss_epoch_system *system)
{
	const unsigned int second_beidou_id = 13;

	if (gnss_id == second_beidou_id)
		gnss_id = systems[GNSS_EPOCH_SYSTEM_BEIDOU].gnss_id;
	for (int i = 0; i < GNSS_SYSTEM_COUNT; i++) {
		if (systems[i].gnss_id == (int)gnss_id) {
			*system = i;
			return true;
		}
	}
	return false;
}

bool nav_teseo_satellite(unsigned int id, struct nav_record *rec)
{
	if (id >= GLONASS_FIRST_ID && id < GLONASS_FIRST_ID + 2 * GLONASS_CHANNELS) {
		rec->system = GNSS_EPOCH_SYSTEM_GLONASS;
		rec->v[NAV_CHANNEL] = (int)(id - GLONASS_FIRST_ID) % GLONASS_CHANNELS +
				      GNSS_MIN_CHANNEL;
		return true;
	}
	for (size_t i = 0; i < ARRAY_SIZE(id_ranges); i++) {
		unsigned int prn = id - id_ranges[i].offset;

		if (prn >= id_ranges[i].first_prn && prn <= id_ranges[i].last_prn) {
			rec->system = id_ranges[i].system;
			rec->prn = prn;
			return true;
		}
	}
	return false;
}

unsigned int nav_teseo_satellite_id(const struct nav_record *rec)
{
	double channel = rec->v[NAV_CHANNEL] - GNSS_MIN_CHANNEL;
	/* Slots four apart in a plane of eight are antipodal, and share a channel. */
	bool antipode = (rec->prn - 1) % 8 >= 4;

	if (rec->system == GNSS_EPOCH_SYSTEM_GLONASS && channel >= 0 &&
	    channel < GLONASS_CHANNELS)
		return GLONASS_FIRST_ID + antipode * GLONASS_CHANNELS + channel;
	for (size_t i = 0; i < ARRAY_SIZE(id_ranges); i++)
		if (id_ranges[i].system == rec->system &&
		    rec->prn >= id_ranges[i].first_prn && rec->prn <= id_ranges[i].last_prn)
			return rec->prn + id_ranges[i].offset;
	return 0;
}

const struct nav_field *nav_teseo_layout(const struct nav_record *rec)
{
	if (rec->kind == NAV_EPHEMERIS)
		return systems[rec->system].ephemeris;
	return rec->kind == NAV_ALMANAC ? systems[rec->system].almanac : NULL;
}

/* A BeiDou ephemeris has room for the ionosphere, and zeros if it is not known. */
static void split_off_ionosphere(struct nav_reader *reader, struct nav_record *rec)
{
	struct nav_record ionosphere;

	nav_record_init(&ionosphere, NAV_IONOSPHERE, rec->system, 0);
	for (int i = NAV_ALPHA0; i <= NAV_BETA3; i++) {
		ionosphere.v[i] = rec->v[i];
		rec->v[i] = NAN;
	}
	if (ionosphere.v[NAV_BETA0] > 0)
		nav_submit(reader, &ionosphere);
}

void nav_teseo_submit(struct nav_reader *reader, struct nav_record *rec)
{
	double *v = rec->v;

	if (!v[NAV_WIRE_VALID])
		return;
	if (!v[NAV_PREDICTED])
		v[NAV_PREDICTED] = NAN;
	if (!v[NAV_WIRE_TOW])
		v[NAV_WIRE_TOW] = NAN;
	split_off_ionosphere(reader, rec);
	if (rec->system == GNSS_EPOCH_SYSTEM_GLONASS)
		nav_teseo_glonass_mend(rec);

	/* The documents name no count for these weeks. Their size tells. */
	if (rec->system == GNSS_EPOCH_SYSTEM_GALILEO ||
	    rec->system == GNSS_EPOCH_SYSTEM_BEIDOU) {
		if (v[NAV_WIRE_WEEK] >= GALILEO_WEEK_LIMIT)
			v[NAV_WIRE_WEEK] -= nav_first_week(rec->system);
	}
	if (rec->system == GNSS_EPOCH_SYSTEM_GALILEO && rec->kind == NAV_EPHEMERIS)
		v[NAV_SOURCES] = NAV_GALILEO_INAV;
	/* The 20 bits of an almanac's time would hold seconds too. */
	if (rec->system == GNSS_EPOCH_SYSTEM_GALILEO && v[NAV_WIRE_TOE] >= NAV_WEEK)
		v[NAV_WIRE_TOE] /= 600;
	nav_submit(reader, rec);
}

bool nav_teseo_prepare(struct nav_record *rec, struct nav_message *message)
{
	bool beidou = rec->system == GNSS_EPOCH_SYSTEM_BEIDOU;
	unsigned int id = nav_teseo_satellite_id(rec);
	double gps_week = nav_week_of(rec->v[NAV_TOE]);

	if (!nav_teseo_layout(rec))
		return nav_refuse(message, NAV_NO_SUCH_RECORD);
	if (nav_is_fnav(rec))
		return nav_refuse(message, "the format has I/NAV only, and this is F/NAV");
	if (rec->system == GNSS_EPOCH_SYSTEM_GLONASS && !nav_has(rec, NAV_CHANNEL))
		return nav_refuse(message, NAV_NO_CHANNEL);
	if (!id)
		return nav_refuse(message, "the format has no number for the satellite");

	if (rec->system == GNSS_EPOCH_SYSTEM_GLONASS)
		nav_teseo_glonass_time(rec);
	/* ST's library gives Galileo the GPS week. An older one would be misread. */
	if (rec->system == GNSS_EPOCH_SYSTEM_GALILEO && gps_week >= GALILEO_WEEK_LIMIT)
		rec->v[NAV_WIRE_WEEK] = gps_week;

	rec->v[NAV_WIRE_CODE] = beidou ? rec->prn : id;
	rec->v[NAV_WIRE_ISSUE] = beidou ? nav_is_geostationary(rec) : rec->v[NAV_WIRE_NT];
	/* For BeiDou, that the week is valid. */
	rec->v[NAV_WIRE_ISSUE2] = beidou ? 1 : rec->prn;
	message->carried[NAV_SOURCES] = true;
	return true;
}
