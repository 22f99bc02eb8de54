// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The Teseo's proprietary RTCM3 messages ALMANAC and IONOPAR. */
#include "nav/broadcast.h"
#include "nav/teseo.h"
#include "portable/standard/rtcm3/envelope.h"

#define ALMANAC_HEADER_BITS	44
#define ALMANAC_DATA_BITS	360
#define IONOPAR_HEADER_BITS	54

#define GNSS_ID		UINT(WIRE_CODE, 4, 1)
#define BAND		UINT(WIRE_ISSUE, 4, 1)

static const struct nav_field almanac_header[] = {
	CONSTANT(12, TESEO_MESSAGE), CONSTANT(8, TESEO_ALMANAC),
	SPARE(10), GNSS_ID, BAND, UINT(WIRE_PRN, 6, 1), {}
};

/* Its time of week dates the message, not the model. */
static const struct nav_field ionopar_header[] = {
	CONSTANT(12, TESEO_MESSAGE), CONSTANT(8, TESEO_IONOPAR),
	SPARE(30), GNSS_ID, {}
};

static const struct nav_field *ionosphere_layout(const struct nav_record *rec)
{
	if (rec->system == GNSS_EPOCH_SYSTEM_GLONASS || rec->system == GNSS_EPOCH_SYSTEM_SBAS)
		return NULL;
	return rec->system == GNSS_EPOCH_SYSTEM_GALILEO ? nav_nequick : nav_klobuchar;
}

static bool read_header(const struct gnss_frame *frame, const struct nav_field *header,
			enum nav_kind kind, struct nav_record *rec)
{
	nav_record_init(rec, kind, GNSS_EPOCH_SYSTEM_GPS, 0);
	return nav_unpack(header, NAV_MSB_FIRST, frame->payload, frame->payload_length, rec) &&
	       nav_teseo_system(nav_uint(rec, NAV_WIRE_CODE), &rec->system);
}

static bool read_body(struct nav_reader *reader, const struct gnss_frame *frame,
		      unsigned int header_bits, const struct nav_field *body,
		      struct nav_record *rec)
{
	const struct nav_field layout[] = { SPARE(header_bits), GROUP(body), {} };

	return body && nav_unpack_frame(reader, frame, layout, rec);
}

static void read_almanac(struct nav_reader *reader, const struct gnss_frame *frame)
{
	const struct nav_field *body;
	struct nav_record rec;

	if (!read_header(frame, almanac_header, NAV_ALMANAC, &rec))
		return;
	rec.prn = nav_uint(&rec, NAV_WIRE_PRN);
	body = nav_teseo_layout(&rec);
	if (rec.v[NAV_WIRE_ISSUE] > TESEO_LEGACY_BAND && rec.system == GNSS_EPOCH_SYSTEM_GPS)
		body = nav_teseo_cnav_almanac;
	else if (rec.v[NAV_WIRE_ISSUE] > TESEO_LEGACY_BAND &&
		 rec.system != GNSS_EPOCH_SYSTEM_GALILEO)
		return;
	if (!read_body(reader, frame, ALMANAC_HEADER_BITS, body, &rec))
		return;

	/* In Galileo's table the bit that says "available" is reserved. */
	if (rec.system == GNSS_EPOCH_SYSTEM_GALILEO)
		rec.v[NAV_WIRE_VALID] = rec.v[NAV_WIRE_WEEK];
	nav_teseo_submit(reader, &rec);
}

static void read_ionosphere(struct nav_reader *reader, const struct gnss_frame *frame)
{
	struct nav_record rec;

	if (read_header(frame, ionopar_header, NAV_IONOSPHERE, &rec) &&
	    read_body(reader, frame, IONOPAR_HEADER_BITS, ionosphere_layout(&rec), &rec))
		nav_submit(reader, &rec);
}

void nav_teseo_read(struct nav_reader *reader, const struct gnss_frame *frame)
{
	struct gnss_bits bits;

	switch (gnss_teseo_open(frame, &bits)) {
	case TESEO_ALMANAC:
		read_almanac(reader, frame);
		break;
	case TESEO_IONOPAR:
		read_ionosphere(reader, frame);
		break;
	case TESEO_NDF:
		nav_ndf_read(reader, frame);
		break;
	default:
		break;
	}
}

/* The header goes first and alone, as the body reuses its NAV_WIRE_ names. */
static bool write_header(struct nav_record *rec, struct nav_message *message)
{
	rec->v[NAV_WIRE_CODE] = nav_teseo_gnss_id(rec->system);
	rec->v[NAV_WIRE_ISSUE] = TESEO_LEGACY_BAND;
	return nav_pack(rec->kind == NAV_ALMANAC ? almanac_header : ionopar_header,
			NAV_MSB_FIRST, rec, message->data + GNSS_RTCM3_HEADER, message);
}

bool nav_teseo_write(struct nav_record *rec, struct nav_message *message)
{
	bool almanac = rec->kind == NAV_ALMANAC;
	const struct nav_field layout[] = {
		SPARE(almanac ? ALMANAC_HEADER_BITS : IONOPAR_HEADER_BITS),
		GROUP(almanac ? nav_teseo_layout(rec) : ionosphere_layout(rec)), {}
	};
	size_t length;

	if (rec->kind == NAV_TIME_OFFSET || !layout[1].group)
		return nav_refuse(message, NAV_NO_SUCH_RECORD);
	if (!write_header(rec, message) || (almanac && !nav_teseo_prepare(rec, message)))
		return false;

	length = nav_pack(layout, NAV_MSB_FIRST, rec, message->data + GNSS_RTCM3_HEADER, message);
	if (!length)
		return false;
	if (almanac)
		length = DIV_ROUND_UP(ALMANAC_HEADER_BITS + ALMANAC_DATA_BITS, 8);
	message->length = gnss_rtcm3_seal(message->data, length);
	return true;
}
