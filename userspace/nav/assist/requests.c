// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "nav/assist/requests.h"
#include "nav/teseo.h"
#include "nav/timescale.h"
#include "portable/families/teseo/commands.h"
#include "portable/standard/nmea/envelope.h"

#define MILLIARCSECONDS	3.6e6	/* in a degree */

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

static void proprietary(struct nav_message *message, enum teseo_subtype subtype,
			const struct bit_field *field)
{
	struct teseo_request request = gnss_teseo_request(message->data, TESEO_MESSAGE, subtype);

	for (; field->bits; field++)
		gnss_teseo_put(&request, field->bits, field->value);
	message->length = gnss_teseo_seal(&request);
}

/* Never 0, which asks for no response. */
static struct bit_field response_id(void)
{
	static unsigned int count;

	return (struct bit_field){ TESEO_RESPONSE_ID_BITS, count++ % TESEO_MAX_RESPONSE_ID + 1 };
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
		proprietary(message, TESEO_INITTIME,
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
	proprietary(message, TESEO_INITPOS,
		    FIELDS(response_id(), { 32, llround(place->latitude * MILLIARCSECONDS) },
			   { 32, llround(place->longitude * MILLIARCSECONDS) },
			   { 21, llround(place->height * 10) }));
}

void assist_restart_request(struct nav_message *message, enum nav_format format,
			    enum assist_start start)
{
	if (format == NAV_RTCM3)
		proprietary(message, TESEO_RESTART,
			    FIELDS({ 32, start == ASSIST_COLD ? TESEO_FORGET_ALL :
								TESEO_FORGET_EPHEMERIDES }));
	else if (start == ASSIST_COLD)
		assist_sentence(message, nav_text("PSTMCOLD,%lu", TESEO_FORGET_ALL).s);
	else
		assist_sentence(message, "PSTMWARM");
}

static bool rtcm3_dump_request(struct nav_message *message, unsigned int index)
{
	static const u8 plain[] = {
		TESEO_SEND_GPS, TESEO_SEND_GLONASS, TESEO_SEND_GALILEO,
		TESEO_SEND_BEIDOU, TESEO_SEND_QZSS, TESEO_SEND_NAVIC,
		TESEO_SEND_IONOPAR,
	};
	static const enum gnss_epoch_system almanacs[] = {
		GNSS_EPOCH_SYSTEM_GPS, GNSS_EPOCH_SYSTEM_GLONASS, GNSS_EPOCH_SYSTEM_GALILEO,
		GNSS_EPOCH_SYSTEM_BEIDOU, GNSS_EPOCH_SYSTEM_QZSS, GNSS_EPOCH_SYSTEM_NAVIC,
	};
	const struct bit_field every_satellite = { 6, 0 };

	if (index < ARRAY_SIZE(plain)) {
		proprietary(message, TESEO_TXREQ, FIELDS(response_id(), { 8, plain[index] }));
		return true;
	}
	index -= ARRAY_SIZE(plain);
	if (index >= ARRAY_SIZE(almanacs))
		return false;
	proprietary(message, TESEO_TXREQ,
		    FIELDS(response_id(), { 8, TESEO_SEND_ALMANAC },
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
