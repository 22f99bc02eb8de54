// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* UniStar's ephemerides and almanacs, and their kin that real receivers send. */
#include "nav/formats.h"
#include "nav/timescale.h"
#include "nav/wire.h"
#include "portable/families/unistar/envelope.h"

#define KM		1e3
#define NAV_TYPE_FNAV	1

#define U1(p)		UINT(p, 8, 1)
#define I1(p)		SINT(p, 8, 1)
#define I2(p)		SINT(p, 16, 1)
#define I4(p)		SINT(p, 32, 1)
#define F4(p)		F32(p, 1)
#define F8(p)		F64(p, 1)

static const struct nav_field kepler[] = {
	I4(WIRE_TOC), U1(WIRE_ACCURACY), U1(HEALTH), I2(WIRE_WEEK10),
	F4(TGD), F4(AF2), F4(AF1), F4(AF0), I4(WIRE_TOE), I2(IODE),
	F8(SQRT_A), F8(E), F64(M0, SC), F64(OMEGA0, SC), F64(I0, SC), F64(OMEGA, SC),
	F32(DELTA_N, SC), F32(OMEGA_DOT, SC), F32(I_DOT, SC),
	F4(CRC), F4(CRS), F4(CUC), F4(CUS), F4(CIC), F4(CIS), {}
};

static const struct nav_field gps[] = {
	U1(WIRE_PRN), I4(WIRE_TOW), ICD(WIRE_FIT), ICD(L2P_OFF), ICD(L2_CODES), SPARE(4),
	I2(IODC), GROUP(kepler), {}
};

static const struct nav_field galileo[] = {
	U1(WIRE_PRN), I4(WIRE_TOW), SPARE(8 + 16), GROUP(kepler),
	F4(TGD), F4(TGD2), SPARE(3 * 32 + 8), U1(WIRE_CODE), {}
};

static const struct nav_field glonass[] = {
	U1(WIRE_PRN), I1(CHANNEL), I2(WIRE_NT), I4(WIRE_TOD), I4(WIRE_TB),
	ICD(HEALTH), SPARE(7), UINT(AGE, 8, NAV_DAY), ICD(P1), ICD(P2), ICD(P3), SPARE(4),
	F64(X, KM), F64(Y, KM), F64(Z, KM), F32(VX, KM), F32(VY, KM), F32(VZ, KM),
	F32(AX, KM), F32(AY, KM), F32(AZ, KM), F8(TAU_C), F32(AF0, -1), F4(AF1), {}
};

/* Its reference time is a time of day. */
static const struct nav_field sbas[] = {
	U1(WIRE_PRN), SPARE(8), U1(IODE), U1(WIRE_ACCURACY), I4(WIRE_TOE),
	F8(X), F8(Y), F8(Z), F4(VX), F4(VY), F4(VZ), F4(AX), F4(AY), F4(AZ),
	F4(AF0), F4(AF1), I4(WIRE_TOW), I2(WIRE_WEEK10), {}
};

static const struct nav_field gps_almanac[] = {
	U1(WIRE_PRN), I2(WIRE_WEEK10), I4(WIRE_TOE), U1(HEALTH), SPARE(16),
	F4(AF1), F4(AF0), F4(SQRT_A), F4(E), F32(M0, SC), F32(OMEGA0, SC), F32(OMEGA, SC),
	F32(WIRE_DELTA_I, SC), F32(OMEGA_DOT, SC), {}
};

static const struct nav_field glonass_almanac[] = {
	U1(WIRE_PRN), I1(CHANNEL), I2(WIRE_NT), F4(WIRE_TB),
	FIELD(NAV_UNSIGNED, HEALTH, 1, -1, 1), SPARE(7), F32(AF0, -1), F8(TAU_C),
	F4(E), F32(LAMBDA, SC), F32(OMEGA, SC), FIELD(NAV_FLOAT, PERIOD, 32, 1, NAV_DAY / 2),
	F4(PERIOD_DOT), F32(WIRE_DELTA_I, SC), {}
};

static const struct nav_field ionosphere[] = {
	SPARE(32 + 16), F4(ALPHA0), F4(ALPHA1), F4(ALPHA2), F4(ALPHA3),
	F4(BETA0), F4(BETA1), F4(BETA2), F4(BETA3), {}
};

static const struct unistar_message {
	char id[3];
	enum nav_kind kind;
	enum gnss_epoch_system system;
	u8 prn_offset;
	const struct nav_field *layout;
} messages[] = {
	{ "GE", NAV_EPHEMERIS, GNSS_EPOCH_SYSTEM_GPS, 0, gps },
	{ "NE", NAV_EPHEMERIS, GNSS_EPOCH_SYSTEM_GLONASS, 0, glonass },
	{ "EN", NAV_EPHEMERIS, GNSS_EPOCH_SYSTEM_GALILEO, 0, galileo },
	{ "QE", NAV_EPHEMERIS, GNSS_EPOCH_SYSTEM_QZSS, NAV_QZSS_PRN_OFFSET, gps },
	{ "WE", NAV_EPHEMERIS, GNSS_EPOCH_SYSTEM_SBAS, NAV_SBAS_PRN_OFFSET, sbas },
	{ "GA", NAV_ALMANAC, GNSS_EPOCH_SYSTEM_GPS, 0, gps_almanac },
	{ "NA", NAV_ALMANAC, GNSS_EPOCH_SYSTEM_GLONASS, 0, glonass_almanac },
	{ "IO", NAV_IONOSPHERE, GNSS_EPOCH_SYSTEM_GPS, 0, ionosphere },
};

static void read_message(struct nav_reader *reader, const struct gnss_frame *frame,
			 const struct unistar_message *message)
{
	struct nav_record rec;
	double *v = rec.v;

	nav_record_init(&rec, message->kind, message->system, 0);
	if (!nav_unpack_frame(reader, frame, message->layout, &rec))
		return;

	v[NAV_WIRE_PRN] -= message->prn_offset;
	if (nav_has(&rec, NAV_WIRE_TOW))
		v[NAV_WIRE_WEEK_RULE] = NAV_WEEK_OF_TOW;
	if (rec.system == GNSS_EPOCH_SYSTEM_SBAS)
		v[NAV_WIRE_TOE] = nav_modulo(nav_nearest(v[NAV_WIRE_TOE], v[NAV_WIRE_TOW],
							 NAV_DAY), NAV_WEEK);
	if (rec.system == GNSS_EPOCH_SYSTEM_GALILEO)
		v[NAV_SOURCES] = v[NAV_WIRE_CODE] == NAV_TYPE_FNAV ? NAV_GALILEO_FNAV :
								     NAV_GALILEO_INAV;
	nav_submit(reader, &rec);
}

static void read_date(struct nav_reader *reader, const struct gnss_frame *frame)
{
	struct receiver_date {
		u8 year[2], month, day;
	} const *rd = (const void *)frame->payload;

	if (frame->payload_length >= sizeof(*rd))
		nav_learn_time(reader, nav_from_date(&(struct nav_date){
			.year = get_unaligned_le16(rd->year), .month = rd->month,
			.day = rd->day, .hour = 12,
		}));
}

void nav_unistar_read(struct nav_reader *reader, const struct gnss_frame *frame)
{
	if (frame->type == GNSS_UNISTAR_TYPE('R', 'D'))
		read_date(reader, frame);
	for (size_t i = 0; i < ARRAY_SIZE(messages); i++)
		if (!memcmp(frame->data, messages[i].id, strlen(messages[i].id)))
			read_message(reader, frame, &messages[i]);
}
