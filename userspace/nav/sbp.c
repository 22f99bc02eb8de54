// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* SBP ephemerides, almanacs and the ionosphere, with the ids of older firmware. */
#include "nav/formats.h"
#include "nav/orbit.h"
#include "nav/timescale.h"
#include "nav/wire.h"
#include "portable/families/piksi/commands.h"
#include "portable/families/piksi/envelope.h"

#define GLONASS_CHANNEL_OFFSET	8

/* BeiDou's issue of data in SBP is a count of these, in place of an age. */
#define BEIDOU_ISSUE_STEP	720
#define BEIDOU_ISSUES		240

#define U8(p)		UINT(p, 8, 1)
#define U16(p)		UINT(p, 16, 1)
#define U32(p)		UINT(p, 32, 1)
#define FLOAT(p)	F32(p, 1)
#define DOUBLE(p)	F64(p, 1)

#define CHANNEL		FIELD(NAV_UNSIGNED, CHANNEL, 8, 1, -GLONASS_CHANNEL_OFFSET)

static const struct nav_field sid[] = { U8(WIRE_PRN), U8(WIRE_CODE), {} };

/* The first layouts count satellites from 0, in 16 bits. */
static const struct nav_field old_sid[] = {
	FIELD(NAV_UNSIGNED, WIRE_PRN, 16, 1, 1), U8(WIRE_CODE), SPARE(8), {}
};

static const struct nav_field toe[] = { U32(WIRE_TOE), U16(WIRE_WEEK), {} };
static const struct nav_field toc[] = { U32(WIRE_TOC), U16(WIRE_TOC_WEEK), {} };
static const struct nav_field status[] = { U32(FIT), U8(WIRE_VALID), U8(HEALTH), {} };

static const struct nav_field common[] = {
	GROUP(sid), GROUP(toe), FLOAT(ACCURACY), GROUP(status), {}
};

static const struct nav_field wide_common[] = {
	GROUP(toe), DOUBLE(ACCURACY), GROUP(status), {}
};

static const struct nav_field harmonics[] = {
	FLOAT(CRS), FLOAT(CRC), FLOAT(CUC), FLOAT(CUS), FLOAT(CIC), FLOAT(CIS), {}
};

static const struct nav_field elements[] = {
	DOUBLE(M0), DOUBLE(E), DOUBLE(SQRT_A), DOUBLE(OMEGA0), DOUBLE(OMEGA_DOT),
	DOUBLE(OMEGA), DOUBLE(I0), {}
};

static const struct nav_field orbit[] = {
	DOUBLE(DELTA_N), GROUP(elements), DOUBLE(I_DOT), {}
};

static const struct nav_field gps[] = {
	GROUP(common), FLOAT(TGD), GROUP(harmonics), GROUP(orbit),
	FLOAT(AF0), FLOAT(AF1), FLOAT(AF2), GROUP(toc), U8(IODE), U16(IODC), {}
};

static const struct nav_field beidou[] = {
	GROUP(common), FLOAT(TGD), FLOAT(TGD2), GROUP(harmonics), GROUP(orbit),
	DOUBLE(AF0), FLOAT(AF1), FLOAT(AF2), GROUP(toc), U8(IODE), U16(IODC), {}
};

static const struct nav_field old_galileo[] = {
	GROUP(common), FLOAT(TGD), FLOAT(TGD2), GROUP(harmonics), GROUP(orbit),
	DOUBLE(AF0), DOUBLE(AF1), FLOAT(AF2), GROUP(toc), U16(IODE), U16(IODE), {}
};

/* The last byte is 1 for F/NAV. */
static const struct nav_field galileo[] = { GROUP(old_galileo), U8(WIRE_ISSUE), {} };

static const struct nav_field sbas[] = {
	GROUP(common), DOUBLE(X), DOUBLE(Y), DOUBLE(Z), FLOAT(VX), FLOAT(VY), FLOAT(VZ),
	FLOAT(AX), FLOAT(AY), FLOAT(AZ),
	FLOAT(AF0), FLOAT(AF1), {}
};

static const struct nav_field glonass[] = {
	GROUP(common), FLOAT(AF1), F32(AF0, -1), FLOAT(TGD),
	DOUBLE(X), DOUBLE(Y), DOUBLE(Z), DOUBLE(VX), DOUBLE(VY), DOUBLE(VZ),
	FLOAT(AX), FLOAT(AY), FLOAT(AZ),
	CHANNEL, U8(WIRE_ISSUE), {}
};

static const struct nav_field wide_gps[] = {
	GROUP(wide_common), DOUBLE(TGD), DOUBLE(CRS), DOUBLE(CRC),
	DOUBLE(CUC), DOUBLE(CUS), DOUBLE(CIC), DOUBLE(CIS), GROUP(orbit),
	DOUBLE(AF0), DOUBLE(AF1), DOUBLE(AF2), GROUP(toc), U8(IODE), U16(IODC), {}
};

static const struct nav_field gps_dep_e[] = { GROUP(old_sid), GROUP(wide_gps), {} };
static const struct nav_field gps_dep_f[] = { GROUP(sid), GROUP(wide_gps), {} };

static const struct nav_field glonass_dep_d[] = {
	GROUP(sid), GROUP(wide_common), DOUBLE(AF1), F64(AF0, -1), DOUBLE(TGD),
	DOUBLE(X), DOUBLE(Y), DOUBLE(Z), DOUBLE(VX), DOUBLE(VY), DOUBLE(VZ),
	DOUBLE(AX), DOUBLE(AY), DOUBLE(AZ),
	CHANNEL, U8(WIRE_ISSUE), {}
};

static const struct nav_field gps_almanac_body[] = {
	GROUP(wide_common), GROUP(elements), DOUBLE(AF0), DOUBLE(AF1), {}
};

static const struct nav_field gps_almanac[] = { GROUP(sid), GROUP(gps_almanac_body), {} };
static const struct nav_field gps_almanac_dep[] = {
	GROUP(old_sid), GROUP(gps_almanac_body), {}
};

static const struct nav_field glonass_almanac[] = {
	GROUP(sid), GROUP(wide_common), DOUBLE(LAMBDA), DOUBLE(WIRE_TB),
	DOUBLE(I0), DOUBLE(PERIOD), DOUBLE(PERIOD_DOT), DOUBLE(E), DOUBLE(OMEGA), {}
};

static const struct nav_field ionosphere[] = {
	GROUP(toe), DOUBLE(ALPHA0), DOUBLE(ALPHA1), DOUBLE(ALPHA2), DOUBLE(ALPHA3),
	DOUBLE(BETA0), DOUBLE(BETA1), DOUBLE(BETA2), DOUBLE(BETA3), {}
};

/* The first that fits a record is the one written. */
static const struct sbp_message {
	u16 type;
	enum nav_kind kind;
	enum gnss_epoch_system system;
	const struct nav_field *layout;
} messages[] = {
	{ 0x008a, NAV_EPHEMERIS, GNSS_EPOCH_SYSTEM_GPS, gps },
	{ 0x008b, NAV_EPHEMERIS, GNSS_EPOCH_SYSTEM_GLONASS, glonass },
	{ 0x008d, NAV_EPHEMERIS, GNSS_EPOCH_SYSTEM_GALILEO, galileo },
	{ 0x008c, NAV_EPHEMERIS, GNSS_EPOCH_SYSTEM_SBAS, sbas },
	{ 0x008e, NAV_EPHEMERIS, GNSS_EPOCH_SYSTEM_QZSS, gps },
	{ 0x0089, NAV_EPHEMERIS, GNSS_EPOCH_SYSTEM_BEIDOU, beidou },
	{ 0x0072, NAV_ALMANAC, GNSS_EPOCH_SYSTEM_GPS, gps_almanac },
	{ 0x0073, NAV_ALMANAC, GNSS_EPOCH_SYSTEM_GLONASS, glonass_almanac },
	{ 0x0090, NAV_IONOSPHERE, GNSS_EPOCH_SYSTEM_GPS, ionosphere },
	{ 0x0081, NAV_EPHEMERIS, GNSS_EPOCH_SYSTEM_GPS, gps_dep_e },
	{ 0x0086, NAV_EPHEMERIS, GNSS_EPOCH_SYSTEM_GPS, gps_dep_f },
	{ 0x0088, NAV_EPHEMERIS, GNSS_EPOCH_SYSTEM_GLONASS, glonass_dep_d },
	{ 0x0095, NAV_EPHEMERIS, GNSS_EPOCH_SYSTEM_GALILEO, old_galileo },
	{ 0x0070, NAV_ALMANAC, GNSS_EPOCH_SYSTEM_GPS, gps_almanac_dep },
};

/* The signal that carries each system's data, and SBP's offset from RINEX. */
static const struct {
	u8 code, prn_offset;
} systems[GNSS_SYSTEM_COUNT] = {
	[GNSS_EPOCH_SYSTEM_GPS]		= { 0, 0 },
	[GNSS_EPOCH_SYSTEM_SBAS]	= { 2, NAV_SBAS_PRN_OFFSET },
	[GNSS_EPOCH_SYSTEM_GLONASS]	= { 3, 0 },
	[GNSS_EPOCH_SYSTEM_BEIDOU]	= { 12, 0 },
	[GNSS_EPOCH_SYSTEM_GALILEO]	= { 14, 0 },
	[GNSS_EPOCH_SYSTEM_QZSS]	= { 31, NAV_QZSS_PRN_OFFSET },
};

/* SBP gives every time as GPS time. */
static void read_times(struct nav_record *rec)
{
	double *v = rec->v;
	double instant = v[NAV_WIRE_WEEK] * NAV_WEEK + v[NAV_WIRE_TOE];
	double moscow = nav_to_system_time(rec->system, instant) + GNSS_GLONASS_LEAD_SECONDS;

	/* A GLONASS almanac's node passage lies in the day of its reference time. */
	if (nav_has(rec, NAV_WIRE_TB))
		instant += v[NAV_WIRE_TB] - nav_modulo(moscow, NAV_DAY);
	if (instant || nav_is_orbit(rec))
		v[NAV_TOE] = instant;
	v[NAV_TOC] = nav_nearest(v[NAV_WIRE_TOC], instant, NAV_WEEK);

	v[NAV_WIRE_TB] = NAN;
	v[NAV_WIRE_TOE] = NAN;
	v[NAV_WIRE_TOC] = NAN;
}

static void read_message(struct nav_reader *reader, const struct gnss_frame *frame,
			 const struct sbp_message *message)
{
	struct nav_record rec;
	double *v = rec.v;

	nav_record_init(&rec, message->kind, message->system, 0);
	if (!nav_unpack_frame(reader, frame, message->layout, &rec))
		return;

	read_times(&rec);
	v[NAV_WIRE_PRN] -= systems[rec.system].prn_offset;
	if (!v[NAV_WIRE_VALID])
		v[NAV_DISOWNED] = 1;
	if (v[NAV_CHANNEL] < GNSS_MIN_CHANNEL || v[NAV_CHANNEL] > GNSS_MAX_CHANNEL)
		v[NAV_CHANNEL] = NAN;
	if (!v[NAV_ACCURACY])
		v[NAV_ACCURACY] = NAN;
	/* Only these two broadcast a fit interval. The others' is the sender's idea. */
	if (rec.kind != NAV_EPHEMERIS || (rec.system != GNSS_EPOCH_SYSTEM_GPS &&
					  rec.system != GNSS_EPOCH_SYSTEM_QZSS))
		v[NAV_FIT] = NAN;
	if (rec.system == GNSS_EPOCH_SYSTEM_GALILEO)
		v[NAV_SOURCES] = v[NAV_WIRE_ISSUE] == 1 ? NAV_GALILEO_FNAV : NAV_GALILEO_INAV;
	nav_submit(reader, &rec);
}

void nav_sbp_read(struct nav_reader *reader, const struct gnss_frame *frame)
{
	for (size_t i = 0; i < ARRAY_SIZE(messages); i++)
		if (messages[i].type == frame->type)
			read_message(reader, frame, &messages[i]);
}

static double beidou_issue(double seconds_of_week)
{
	return nav_modulo(floor(seconds_of_week / BEIDOU_ISSUE_STEP), BEIDOU_ISSUES);
}

static void prepare(struct nav_record *rec)
{
	double *v = rec->v;

	if (rec->system == GNSS_EPOCH_SYSTEM_BEIDOU) {
		v[NAV_IODE] = beidou_issue(v[NAV_WIRE_TOE]);
		v[NAV_IODC] = beidou_issue(v[NAV_WIRE_TOC]);
	}
	v[NAV_WIRE_ISSUE] = rec->system == GNSS_EPOCH_SYSTEM_GLONASS ?
			    v[NAV_WIRE_TB] / GNSS_GLONASS_TB_SECONDS : nav_is_fnav(rec);
	v[NAV_WIRE_PRN] += systems[rec->system].prn_offset;
	v[NAV_WIRE_CODE] = systems[rec->system].code;
	v[NAV_WIRE_VALID] = !nav_uint(rec, NAV_DISOWNED);
	v[NAV_WIRE_WEEK] = nav_week_of(v[NAV_TOE]);
	v[NAV_WIRE_TOE] = floor(nav_modulo(v[NAV_TOE], NAV_WEEK));
	v[NAV_WIRE_TOC_WEEK] = nav_week_of(v[NAV_TOC]);
	v[NAV_WIRE_TOC] = nav_modulo(v[NAV_TOC], NAV_WEEK);
	v[NAV_FIT] = nav_get(rec, NAV_FIT, 2 * nav_lifetime(rec));
	nav_keep_unhealthy(rec, U8_MAX);
}

bool nav_sbp_write(struct nav_record *rec, struct nav_message *message)
{
	for (size_t i = 0; i < ARRAY_SIZE(messages); i++) {
		size_t length;

		if (messages[i].kind != rec->kind || messages[i].system != rec->system)
			continue;
		prepare(rec);
		length = nav_pack(messages[i].layout, NAV_LSB_FIRST, rec,
				  message->data + GNSS_SBP_HEADER, message);
		if (!length)
			return false;
		message->length = gnss_sbp_seal(message->data, messages[i].type, PIKSI_HOST_SENDER,
						length);
		message->carried[NAV_SOURCES] = true;
		message->carried[NAV_DISOWNED] = true;
		return true;
	}
	return nav_refuse(message, NAV_NO_SUCH_RECORD);
}
