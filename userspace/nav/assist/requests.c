// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "nav/assist/requests.h"
#include "nav/teseo.h"
#include "nav/timescale.h"

#define MILLIARCSECONDS	3.6e6	/* in a degree */
#define RESPONSE_IDS	1023

/* The same bits in both protocols. */
#define FORGET_EPHEMERIDES	0x2
#define FORGET_ALL		0xf

struct bit_field {
	unsigned int bits;
	s64 value;
};

#define FIELDS(...)	((const struct bit_field[]){ __VA_ARGS__, {} })

void assist_sentence(struct nav_message *message, const char *text)
{
	memcpy(message->data + GNSS_NMEA_HEADER, text, strlen(text));
	message->length = gnss_nmea_seal(message->data, strlen(text));
}

static unsigned int put_fields(u8 *payload, unsigned int position,
			       const struct bit_field *field)
{
	for (; field->bits; position += field->bits, field++)
		gnss_bits_put(payload, position, field->bits, field->value);
	return position;
}

static void proprietary(struct nav_message *message, enum nav_teseo_subtype subtype,
			const struct bit_field *fields)
{
	u8 *payload = message->data + GNSS_RTCM3_HEADER;
	unsigned int bits;

	memset(message, 0, sizeof(*message));
	bits = put_fields(payload, 0, FIELDS({ 12, TESEO_MESSAGE }, { 8, subtype }));
	bits = put_fields(payload, bits, fields);
	message->length = gnss_rtcm3_seal(message->data, DIV_ROUND_UP(bits, 8));
}

/* Never 0, which asks for no response. */
static struct bit_field response_id(void)
{
	static unsigned int count;

	return (struct bit_field){ 10, count++ % RESPONSE_IDS + 1 };
}

/* "4811.365,N" */
static struct nav_text degrees_and_minutes(double angle, int digits, const char *signs)
{
	long thousandths = lround(fabs(angle) * 60000);

	return nav_text("%0*ld%02ld.%03ld,%c", digits, thousandths / 60000,
			thousandths / 1000 % 60, thousandths % 1000, signs[angle < 0]);
}

/* Both documents want GPS time, though written like UTC. */
void assist_time_request(struct nav_message *message, enum nav_format format,
			 double instant, const struct nav_place *place)
{
	struct nav_date t = nav_to_date(round(instant));
	struct nav_text time = nav_text("%02d,%02d,%04d,%02d,%02d,%02d", t.day, t.month, t.year,
					t.hour, t.minute, (int)t.second);

	if (format == NAV_RTCM3)
		proprietary(message, NAV_TESEO_INITTIME,
			    FIELDS(response_id(), { 5, t.day }, { 4, t.month }, { 12, t.year },
				   { 5, t.hour }, { 6, t.minute }, { 6, t.second }));
	else if (place)
		assist_sentence(message, nav_text("PSTMINITGPS,%s,%s,%04ld,%s",
						  degrees_and_minutes(place->latitude, 2, "NS").s,
						  degrees_and_minutes(place->longitude, 3, "EW").s,
						  lround(place->height), time.s).s);
	else
		assist_sentence(message, nav_text("PSTMINITTIME,%s", time.s).s);
}

void assist_position_request(struct nav_message *message, const struct nav_place *place)
{
	proprietary(message, NAV_TESEO_INITPOS,
		    FIELDS(response_id(), { 32, llround(place->latitude * MILLIARCSECONDS) },
			   { 32, llround(place->longitude * MILLIARCSECONDS) },
			   { 21, llround(place->height * 10) }));
}

void assist_restart_request(struct nav_message *message, enum nav_format format,
			    enum assist_start start)
{
	if (format == NAV_RTCM3)
		proprietary(message, NAV_TESEO_RESTART,
			    FIELDS({ 32, start == ASSIST_COLD ? FORGET_ALL : FORGET_EPHEMERIDES }));
	else if (start == ASSIST_COLD)
		assist_sentence(message, nav_text("PSTMCOLD,%d", FORGET_ALL).s);
	else
		assist_sentence(message, "PSTMWARM");
}

static bool rtcm3_dump_request(struct nav_message *message, unsigned int index)
{
	static const u8 plain[] = {
		NAV_TESEO_SEND_GPS, NAV_TESEO_SEND_GLONASS, NAV_TESEO_SEND_GALILEO,
		NAV_TESEO_SEND_BEIDOU, NAV_TESEO_SEND_QZSS, NAV_TESEO_SEND_NAVIC,
		NAV_TESEO_SEND_IONOPAR,
	};
	static const enum gnss_epoch_system almanacs[] = {
		GNSS_EPOCH_SYSTEM_GPS, GNSS_EPOCH_SYSTEM_GLONASS, GNSS_EPOCH_SYSTEM_GALILEO,
		GNSS_EPOCH_SYSTEM_BEIDOU, GNSS_EPOCH_SYSTEM_QZSS, GNSS_EPOCH_SYSTEM_NAVIC,
	};
	const struct bit_field every_satellite = { 6, 0 };

	if (index < ARRAY_SIZE(plain)) {
		proprietary(message, NAV_TESEO_TXREQ, FIELDS(response_id(), { 8, plain[index] }));
		return true;
	}
	index -= ARRAY_SIZE(plain);
	if (index >= ARRAY_SIZE(almanacs))
		return false;
	proprietary(message, NAV_TESEO_TXREQ,
		    FIELDS(response_id(), { 8, NAV_TESEO_SEND_ALMANAC },
			   { 4, nav_teseo_gnss_id(almanacs[index]) }, { 4, TESEO_LEGACY_BAND },
			   every_satellite));
	return true;
}

bool assist_dump_request(struct nav_message *message, enum nav_format format,
			 unsigned int index)
{
	static const char *const sentences[] = { "PSTMDUMPEPHEMS", "PSTMDUMPALMANAC" };

	if (format == NAV_RTCM3)
		return rtcm3_dump_request(message, index);
	if (index >= ARRAY_SIZE(sentences))
		return false;
	assist_sentence(message, sentences[index]);
	return true;
}

bool assist_is_refusal(const u8 *reply, size_t length)
{
	struct gnss_frame frame;
	struct gnss_bits bits;

	if (!length ||
	    gnss_frame_match(GNSS_PROTOCOLS_DEFAULT, reply, length, &frame) != GNSS_MATCH_FRAME)
		return false;
	if (frame.protocol == GNSS_EPOCH_PROTOCOL_NMEA)
		return memmem(frame.payload, gnss_nmea_address_length(&frame), "ERROR", 5);
	if (nav_teseo_subtype(&frame, &bits) != NAV_TESEO_RESP)
		return false;
	gnss_bits_skip(&bits, 10);		/* the response id */
	return gnss_bits_u(&bits, 16);
}
