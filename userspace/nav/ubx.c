// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * UBX: the MGA messages of assistance, and whatever tells the date. MGA has the
 * broadcast's integers in whole bytes, and at most a part of the week number.
 */
#include "nav/broadcast.h"
#include "nav/timescale.h"
#include "nav/ubx.h"
#include "nav/wire.h"

#define TIME_GPS_VALID	0x03	/* time of week, and week */

#define B1(p)		WIDE(p, 8)
#define B2(p)		WIDE(p, 16)
#define B4(p)		WIDE(p, 32)
#define HEAD(type)	CONSTANT(8, type)
#define VERSION		SPARE(8)
#define PRN		UINT(WIRE_PRN, 8, 1)
#define WEEK(first)	FIELD(NAV_SLICE, WIRE_WEEK10, 8, 1, (first) % 256)

enum { EPHEMERIS = 1, ALMANAC = 2, IONOSPHERE = 6 };

static const struct nav_field gps[] = {
	HEAD(EPHEMERIS), VERSION,
	PRN, SPARE(8), B1(WIRE_FIT), B1(WIRE_ACCURACY), B1(HEALTH), B1(TGD),
	B2(IODC), B2(WIRE_TOC), SPARE(8), B1(AF2), B2(AF1), B4(AF0), B2(CRS), B2(DELTA_N),
	B4(M0), B2(CUC), B2(CUS), B4(E), B4(SQRT_A), B2(WIRE_TOE), B2(CIC), B4(OMEGA0),
	B2(CIS), B2(CRC), B4(I0), B4(OMEGA), B4(OMEGA_DOT), B2(I_DOT), SPARE(16), {}
};

static const struct nav_field galileo[] = {
	HEAD(EPHEMERIS), VERSION,
	PRN, SPARE(8), B2(IODE), B2(DELTA_N), B4(M0), B4(E), B4(SQRT_A),
	B4(OMEGA0), B4(I0), B4(OMEGA), B4(OMEGA_DOT), B2(I_DOT), B2(CUC), B2(CUS), B2(CRC),
	B2(CRS), B2(CIC), B2(CIS), B2(WIRE_TOE), B4(AF0), B4(AF1), B1(AF2), B1(WIRE_ACCURACY),
	B2(WIRE_TOC), B2(TGD2), SPARE(16), GALILEO_E1B_HS, SPARE(6), GALILEO_E1B_DVS, SPARE(7),
	GALILEO_E5B_HS, SPARE(6), GALILEO_E5B_DVS, SPARE(7 + 32), {}
};

static const struct nav_field beidou[] = {
	HEAD(EPHEMERIS), VERSION,
	PRN, SPARE(8), B1(HEALTH), B1(IODC), B2(AF2), B4(AF1), B4(AF0),
	B4(WIRE_TOC), B2(TGD), B1(WIRE_ACCURACY), B1(IODE), B4(WIRE_TOE), B4(SQRT_A), B4(E),
	B4(OMEGA), B2(DELTA_N), B2(I_DOT), B4(M0), B4(OMEGA0), B4(OMEGA_DOT), B4(I0), B4(CUC),
	B4(CUS), B4(CRC), B4(CRS), B4(CIC), B4(CIS), SPARE(32), {}
};

/* Of B_n's three bits, only the highest counts. */
static const struct nav_field glonass[] = {
	HEAD(EPHEMERIS), VERSION,
	PRN, SPARE(8), B1(WIRE_ACCURACY), SPARE(2), ICD(HEALTH), SPARE(5),
	B1(M), SINT(CHANNEL, 8, 1), B4(X), B4(Y), B4(Z), B4(VX), B4(VY), B4(VZ), B1(AX), B1(AY),
	B1(AZ), B1(WIRE_TB), B2(AF1), B1(AGE), B1(TGD), B4(AF0), SPARE(32), {}
};

static const struct nav_field gps_almanac[] = {
	HEAD(ALMANAC), VERSION,
	PRN, B1(HEALTH), B2(E), WEEK(0), B1(WIRE_TOE), B2(WIRE_DELTA_I),
	B2(OMEGA_DOT), B4(SQRT_A), B4(OMEGA0), B4(OMEGA), B4(M0), B2(AF0), B2(AF1), SPARE(32), {}
};

static const struct nav_field galileo_almanac[] = {
	HEAD(ALMANAC), VERSION,
	PRN, SPARE(8), B1(IODE), SLICE(WIRE_WEEK10, 2, 1), SPARE(6), B2(WIRE_TOE),
	B2(SQRT_A), B2(E), B2(WIRE_DELTA_I), B2(OMEGA0), B2(OMEGA_DOT), B2(OMEGA), B2(M0),
	B2(AF0), B2(AF1), GALILEO_E1B_HS, SPARE(6), GALILEO_E5B_HS, SPARE(6 + 32), {}
};

static const struct nav_field beidou_almanac[] = {
	HEAD(ALMANAC), VERSION,
	PRN, SPARE(8), WEEK(GNSS_BEIDOU_FIRST_WEEK), B1(WIRE_TOE),
	B2(WIRE_DELTA_I), B4(SQRT_A), B4(E), B4(OMEGA), B4(M0), B4(OMEGA0), B4(OMEGA_DOT),
	B2(AF0), B2(AF1), SPARE(32), {}
};

static const struct nav_field glonass_almanac[] = {
	HEAD(ALMANAC), VERSION,
	PRN, SPARE(8), B2(WIRE_NT), B1(M), FIELD(NAV_UNSIGNED, HEALTH, 1, -1, 1),
	SPARE(7), B2(AF0), B2(E), B4(LAMBDA), B4(WIRE_DELTA_I), B4(WIRE_TB), B4(PERIOD),
	B1(PERIOD_DOT), B1(CHANNEL), B2(OMEGA), SPARE(32), {}
};

static const struct nav_field ionosphere[] = {
	HEAD(IONOSPHERE), VERSION,
	SPARE(16), GROUP(nav_klobuchar), SPARE(32), {}
};

#define SYSTEM(name)	GNSS_EPOCH_SYSTEM_##name

/* @era is after how many weeks its dates repeat. */
static const struct mga_message {
	enum ubx_type type;
	enum gnss_epoch_system system;
	enum nav_kind kind;
	unsigned int era;
	const struct nav_field *layout;
} messages[] = {
	{ UBX_MGA_GPS, SYSTEM(GPS), NAV_EPHEMERIS, 1, gps },
	{ UBX_MGA_GPS, SYSTEM(GPS), NAV_ALMANAC, 256, gps_almanac },
	{ UBX_MGA_GPS, SYSTEM(GPS), NAV_IONOSPHERE, 1, ionosphere },
	{ UBX_MGA_QZSS, SYSTEM(QZSS), NAV_EPHEMERIS, 1, gps },
	{ UBX_MGA_GAL, SYSTEM(GALILEO), NAV_EPHEMERIS, 1, galileo },
	{ UBX_MGA_GAL, SYSTEM(GALILEO), NAV_ALMANAC, 4, galileo_almanac },
	{ UBX_MGA_BDS, SYSTEM(BEIDOU), NAV_EPHEMERIS, 1, beidou },
	{ UBX_MGA_BDS, SYSTEM(BEIDOU), NAV_ALMANAC, 256, beidou_almanac },
	{ UBX_MGA_BDS, SYSTEM(BEIDOU), NAV_IONOSPHERE, 1, ionosphere },
	{ UBX_MGA_GLO, SYSTEM(GLONASS), NAV_EPHEMERIS, 1, glonass },
	{ UBX_MGA_GLO, SYSTEM(GLONASS), NAV_ALMANAC, 1, glonass_almanac },
};

static void read_record(struct nav_reader *reader, const struct gnss_frame *frame,
			const struct mga_message *message)
{
	struct nav_record rec;

	nav_record_init(&rec, message->kind, message->system, 0);
	if (!nav_unpack_frame(reader, frame, message->layout, &rec))
		return;

	rec.v[NAV_WIRE_ERA] = message->era;
	rec.v[NAV_WIRE_WEEK10] = nav_get(&rec, NAV_WIRE_WEEK10, 0);
	if (message->layout == gps)
		rec.v[NAV_IODE] = nav_uint(&rec, NAV_IODC) & U8_MAX;
	if (message->layout == galileo)
		rec.v[NAV_SOURCES] = NAV_GALILEO_INAV;
	nav_submit(reader, &rec);
}

static void read_time(struct nav_reader *reader, const struct gnss_frame *frame)
{
	const struct ubx_initial_time *in = (const void *)frame->payload;

	if (frame->payload_length >= sizeof(*in) && in->type == UBX_INITIAL_UTC)
		nav_learn_time(reader, nav_from_system_time(SYSTEM(GLONASS),
			nav_from_date(&(struct nav_date){
				get_unaligned_le16(in->year), in->month, in->day,
				in->hour, in->minute, in->second
			})));
}

static void learn_week(struct nav_reader *reader, const u8 *week, double tow)
{
	if ((s16)get_unaligned_le16(week) > 0 && tow >= 0 && tow <= NAV_WEEK)
		nav_learn_time(reader, get_unaligned_le16(week) * NAV_WEEK + tow);
}

/* A navigation frame has no time, and GPS's has only a 10-bit week. */
static void read_date(struct nav_reader *reader, const struct gnss_frame *frame)
{
	const struct { u8 tow_ms[4], week[2]; } *raw = (const void *)frame->payload;
	const struct { u8 tow[8], week[2]; } *rawx = (const void *)frame->payload;
	const struct { u8 tow_ms[4], fraction[4], week[2], leap, valid; } *gps_time =
		(const void *)frame->payload;
	union { u64 bits; double value; } tow;

	if (frame->type == UBX_RXM_RAW && frame->payload_length >= sizeof(*raw)) {
		learn_week(reader, raw->week, get_unaligned_le32(raw->tow_ms) * 1e-3);
	} else if (frame->type == UBX_RXM_RAWX && frame->payload_length >= sizeof(*rawx)) {
		tow.bits = get_unaligned_le64(rawx->tow);
		learn_week(reader, rawx->week, tow.value);
	} else if (frame->type == UBX_NAV_TIMEGPS && frame->payload_length >= sizeof(*gps_time) &&
		   (gps_time->valid & TIME_GPS_VALID) == TIME_GPS_VALID) {
		learn_week(reader, gps_time->week, get_unaligned_le32(gps_time->tow_ms) * 1e-3);
	}
}

void nav_ubx_read(struct nav_reader *reader, const struct gnss_frame *frame)
{
	/* A log may hold the host's polls too. */
	if (!frame->payload_length)
		return;

	if (frame->type == UBX_RXM_SFRBX)
		nav_sfrbx_read(reader, frame);
	else if (frame->type == UBX_RXM_SFRB)
		nav_sfrb_read(reader, frame);
	else if (frame->type == UBX_MGA_INI)
		read_time(reader, frame);
	else
		read_date(reader, frame);

	for (size_t i = 0; i < ARRAY_SIZE(messages); i++)
		if (messages[i].type == frame->type &&
		    messages[i].layout[0].scale == frame->payload[0])
			read_record(reader, frame, &messages[i]);
}

bool nav_ubx_write(struct nav_record *rec, struct nav_message *message)
{
	const struct mga_message *row = messages;
	size_t length;

	while (row->system != rec->system || row->kind != rec->kind)
		if (++row == messages + ARRAY_SIZE(messages))
			return nav_refuse(message, NAV_NO_SUCH_RECORD);
	if (nav_is_fnav(rec))
		return nav_refuse(message, NAV_NO_SUCH_RECORD);
	if (rec->system == SYSTEM(GLONASS) && !nav_has(rec, NAV_CHANNEL))
		return nav_refuse(message, NAV_NO_CHANNEL);

	if (row->layout == galileo)
		nav_keep_unhealthy(rec, GALILEO_INAV_HEALTH);
	length = nav_pack(row->layout, NAV_LSB_FIRST, rec, message->data + GNSS_UBX_HEADER,
			  message);
	if (!length)
		return false;

	message->length = gnss_ubx_seal(message->data, row->type, length);
	message->carried[NAV_SOURCES] = true;
	message->carried[NAV_IODE] |= row->layout == gps;
	return true;
}
