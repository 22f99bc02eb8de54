// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The standard RTCM3 ephemerides. */
#include "nav/broadcast.h"
#include "nav/formats.h"
#include "nav/teseo.h"
#include "nav/timescale.h"
#include "nav/wire.h"
#include "portable/standard/rtcm3/envelope.h"

#define SYSTEM_PARAMETERS	1013
#define GALILEO_FNAV		1045
#define GALILEO_INAV		1046
#define NAVIGATION_FRAMES	4075

#define NUMBER(number)		CONSTANT(12, number)
#define PRN(bits)		UINT(WIRE_PRN, bits, 1)

static const struct nav_field clock_terms[] = {
	ICD(WIRE_TOC), ICD(AF2), ICD(AF1), ICD(AF0), {}
};

static const struct nav_field orbit[] = {
	ICD(CRS), ICD(DELTA_N), ICD(M0), ICD(CUC), ICD(E), ICD(CUS), ICD(SQRT_A),
	ICD(WIRE_TOE), ICD(CIC), ICD(OMEGA0), ICD(CIS), ICD(I0), ICD(CRC),
	ICD(OMEGA), ICD(OMEGA_DOT), {}
};

static const struct nav_field gps[] = {
	NUMBER(1019), PRN(6),
	ICD(WIRE_WEEK10), ICD(WIRE_ACCURACY), ICD(L2_CODES),
	ICD(I_DOT), ICD(IODE), GROUP(clock_terms), ICD(IODC), GROUP(orbit),
	ICD(TGD), ICD(HEALTH), ICD(L2P_OFF), ICD(WIRE_FIT), {}
};

static const struct nav_field glonass[] = {
	NUMBER(1020), PRN(6),
	FIELD(NAV_UNSIGNED, CHANNEL, 5, 1, GNSS_MIN_CHANNEL),
	SPARE(2),		/* the almanac's word on health */
	ICD(P1), ICD(WIRE_TK), ICD(HEALTH), ICD(P2), ICD(WIRE_TB),
	ICD(VX), ICD(X), ICD(AX), ICD(VY), ICD(Y), ICD(AY), ICD(VZ), ICD(Z), ICD(AZ),
	ICD(P3), ICD(AF1), ICD(P), ICD(LN), ICD(AF0), ICD(TGD), ICD(AGE), ICD(P4),
	ICD(WIRE_ACCURACY), ICD(WIRE_NT), ICD(M),
	UINT(WIRE_VALID, 1, 1),	/* whether the rest is given */
	UINT(WIRE_ISSUE, 11, 1),	/* N_A, the day that tau_c refers to */
	ICD(TAU_C), ICD(WIRE_N4), ICD(TAU_GPS), SPARE(8), {}
};

static const struct nav_field navic[] = {
	NUMBER(1041), PRN(6),
	GROUP(nav_navic_clock), GROUP(nav_navic_orbit), SPARE(4), {}
};

static const struct nav_field beidou[] = {
	NUMBER(1042), PRN(6),
	ICD(WIRE_WEEK), ICD(WIRE_ACCURACY), ICD(I_DOT), ICD(IODE),
	GROUP(clock_terms), ICD(IODC), GROUP(orbit), ICD(TGD), ICD(TGD2), ICD(HEALTH), {}
};

static const struct nav_field qzss[] = {
	NUMBER(1044), PRN(4),
	GROUP(clock_terms), ICD(IODE), GROUP(orbit), ICD(I_DOT),
	ICD(L2_CODES), ICD(WIRE_WEEK10), ICD(WIRE_ACCURACY), ICD(HEALTH), ICD(TGD),
	ICD(IODC), ICD(WIRE_FIT), {}
};

static const struct nav_field galileo[] = {
	ICD(WIRE_WEEK), ICD(IODE), ICD(WIRE_ACCURACY), ICD(I_DOT), GROUP(clock_terms),
	GROUP(orbit), ICD(TGD), {}
};

static const struct nav_field fnav[] = {
	NUMBER(GALILEO_FNAV), PRN(6),
	GROUP(galileo), GALILEO_E5A_HS, GALILEO_E5A_DVS,
	SPARE(7), {}
};

static const struct nav_field inav[] = {
	NUMBER(GALILEO_INAV), PRN(6),
	GROUP(galileo), ICD(TGD2), GALILEO_E5B_HS,
	GALILEO_E5B_DVS, GALILEO_E1B_HS, GALILEO_E1B_DVS, SPARE(2), {}
};

static const struct rtcm3_message {
	unsigned int number;
	enum gnss_epoch_system system;
	const struct nav_field *layout;
} messages[] = {
	{ 1019, GNSS_EPOCH_SYSTEM_GPS, gps },
	{ 1020, GNSS_EPOCH_SYSTEM_GLONASS, glonass },
	{ 1041, GNSS_EPOCH_SYSTEM_NAVIC, navic },
	{ 1042, GNSS_EPOCH_SYSTEM_BEIDOU, beidou },
	{ 1044, GNSS_EPOCH_SYSTEM_QZSS, qzss },
	{ GALILEO_FNAV, GNSS_EPOCH_SYSTEM_GALILEO, fnav },
	{ GALILEO_INAV, GNSS_EPOCH_SYSTEM_GALILEO, inav },
	{ 63, GNSS_EPOCH_SYSTEM_BEIDOU, beidou },	/* the draft of 1042 */
};

static void read_ephemeris(struct nav_reader *reader, const struct gnss_frame *frame,
			   const struct rtcm3_message *message)
{
	struct nav_record rec;

	nav_record_init(&rec, NAV_EPHEMERIS, message->system, 0);
	if (!nav_unpack_frame(reader, frame, message->layout, &rec))
		return;

	rec.v[NAV_WIRE_WEEK_RULE] = NAV_WEEK_OF_EITHER;
	if (rec.system == GNSS_EPOCH_SYSTEM_GALILEO)
		rec.v[NAV_SOURCES] = message->number == GALILEO_FNAV ? NAV_GALILEO_FNAV :
								       NAV_GALILEO_INAV;
	if (rec.system == GNSS_EPOCH_SYSTEM_GLONASS && !rec.v[NAV_WIRE_VALID]) {
		rec.v[NAV_WIRE_N4] = NAN;
		rec.v[NAV_TAU_C] = NAN;
		rec.v[NAV_TAU_GPS] = NAN;
	}
	nav_submit(reader, &rec);
}

static void read_system_parameters(struct nav_reader *reader,
				   const struct gnss_frame *frame)
{
	struct gnss_bits bits = gnss_frame_bits(frame);
	double day, second;

	gnss_bits_skip(&bits, 12 + 12);		/* message and station */
	day = (double)gnss_bits_u(&bits, 16) - GNSS_MJD_OF_1970;
	second = gnss_bits_u(&bits, 17);
	if (!gnss_bits_overrun(&bits) && day > GNSS_GPS_FIRST_DAY)
		nav_learn_time(reader, nav_from_unix(day * NAV_DAY + second));
}

void nav_rtcm3_read(struct nav_reader *reader, const struct gnss_frame *frame)
{
	switch (frame->type) {
	case SYSTEM_PARAMETERS:
		read_system_parameters(reader, frame);
		break;
	case NAVIGATION_FRAMES:
		nav_ndf_read(reader, frame);
		break;
	case TESEO_MESSAGE:
	case TESEO_OLD_MESSAGE:
		nav_teseo_read(reader, frame);
		break;
	default:
		for (size_t i = 0; i < ARRAY_SIZE(messages); i++)
			if (messages[i].number == frame->type)
				read_ephemeris(reader, frame, &messages[i]);
	}
}

static const struct rtcm3_message *message_for(const struct nav_record *rec)
{
	for (size_t i = 0; i < ARRAY_SIZE(messages); i++)
		if (messages[i].system == rec->system &&
		    (messages[i].number == GALILEO_FNAV) == nav_is_fnav(rec))
			return &messages[i];
	return NULL;
}

bool nav_rtcm3_write(struct nav_record *rec, struct nav_message *message)
{
	const struct rtcm3_message *type = message_for(rec);
	size_t length;

	if (rec->kind != NAV_EPHEMERIS)
		return nav_teseo_write(rec, message);
	if (!type)
		return nav_refuse(message, NAV_NO_SUCH_RECORD);
	if (rec->system == GNSS_EPOCH_SYSTEM_GLONASS && !nav_has(rec, NAV_CHANNEL))
		return nav_refuse(message, NAV_NO_CHANNEL);

	if (rec->system == GNSS_EPOCH_SYSTEM_GALILEO)
		nav_keep_unhealthy(rec, nav_is_fnav(rec) ? GALILEO_FNAV_HEALTH :
							   GALILEO_INAV_HEALTH);
	rec->v[NAV_WIRE_ISSUE] = rec->v[NAV_WIRE_NT];
	length = nav_pack(type->layout, NAV_MSB_FIRST, rec,
			  message->data + GNSS_RTCM3_HEADER, message);
	if (!length)
		return false;
	message->length = gnss_rtcm3_seal(message->data, length);
	message->carried[NAV_SOURCES] = true;
	return true;
}
