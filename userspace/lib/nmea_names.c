// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <stdio.h>

#include "nmea_names.h"
#include "portable/standard/nmea/envelope.h"

#define POSITION	"latitude", "hemisphere", "longitude", "hemisphere"
#define SATELLITE	"satellite", "elevation", "azimuth", "strength"

static const struct {
	const char *formatter;
	const char *fields[19];
} sentences[] = {
	{ "GGA", { "time", POSITION, "quality", "satellite count", "HDOP", "height", "unit",
		   "geoid height", "unit", "correction age", "station" } },
	{ "GNS", { "time", POSITION, "mode", "satellite count", "HDOP", "height", "geoid height",
		   "correction age", "station" } },
	{ "RMC", { "time", "status", POSITION, "speed", "track", "date", NULL, NULL, "mode" } },
	{ "GLL", { POSITION, "time", "status", "mode" } },
	{ "VTG", { "track", "unit", "magnetic track", "unit", "speed", "unit", "speed", "unit",
		   "mode" } },
	{ "GSA", { "selection", "mode", [14] = "PDOP", "HDOP", "VDOP", "system id" } },
	{ "GSV", { "part count", "part", "satellite count", SATELLITE, SATELLITE, SATELLITE,
		   SATELLITE } },
	{ "GST", { "time" } },
	{ "ZDA", { "time", "day", "month", "year" } },
};

bool nmea_is(const struct gnss_frame *frame, const char *formatter)
{
	return frame->protocol == GNSS_EPOCH_PROTOCOL_NMEA && gnss_nmea_has_talker(frame) &&
	       !memcmp(frame->payload + GNSS_NMEA_TALKER_LENGTH, formatter,
		       GNSS_NMEA_FORMATTER_LENGTH);
}

void nmea_field_name(const struct gnss_frame *frame, unsigned int number, char *name, size_t size)
{
	snprintf(name, size, "field %u", number);
	for (size_t i = 0; i < ARRAY_SIZE(sentences); i++)
		if (nmea_is(frame, sentences[i].formatter) &&
		    number - 1 < ARRAY_SIZE(sentences[i].fields) && sentences[i].fields[number - 1])
			snprintf(name, size, "%s", sentences[i].fields[number - 1]);
}
