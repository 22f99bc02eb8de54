// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Standard NMEA 0183 sentences. Times, dates and positions stay text. */
#include "message.h"

#define POSITION	"text lat, ns, lon, ew;"
#define SIGNAL_IDS	"optional text system_id; optional text signal_id;"
#define GSA		"text mode; int fix; int2 sats[12]; num pdop, hdop, vdop;" \
			"optional text system_id;"
#define GSV		"int total, number; int2 in_view;" \
			"struct { int2 id; num elevation, azimuth, cn0; } sats[];" \
			"optional text signal_id; optional text system_id;"

struct message nmea_messages[] = {
	SENTENCE("DTM", "text datum, subdatum; num lat_offset; text ns; num lon_offset;"
		 "text ew; num alt_offset; text reference_datum;"),
	SENTENCE("GBS", "text time; num lat_error, lon_error, alt_error; int2 failed_id;"
		 "num miss_probability, bias, bias_sigma;" SIGNAL_IDS),
	SENTENCE("GGA", "text time;" POSITION "int quality; int2 sats_used; num hdop, altitude;"
		 "text altitude_unit; num geoid_separation; text geoid_unit;"
		 "optional num correction_age; optional text station;"),
	SENTENCE("GLL", POSITION "optional text time, status; optional text mode;"),
	SENTENCE("GNS", "text time;" POSITION "text mode; int2 sats_used;"
		 "num hdop, altitude, geoid_separation, correction_age; text station;"
		 "optional text nav_status;"),
	SENTENCE("GRS", "text time; int mode; num residuals[12];" SIGNAL_IDS),
	SENTENCE("GSA", GSA),
	SENTENCE("GST", "text time; num range_rms, sigma_major, sigma_minor, orientation;"
		 "num sigma_lat, sigma_lon, sigma_alt;"),
	SENTENCE("GSV", GSV),
	SENTENCE("HDT", "num heading; text reference;"),
	SENTENCE("RMC", "text time, status;" POSITION "num speed_knots, course; text date;"
		 "num variation; text variation_ew; optional text mode;"
		 "optional text nav_status;"),
	SENTENCE("THS", "num heading; text mode;"),
	SENTENCE("TXT", "int2 total, number, kind; text message;"),
	SENTENCE("TXT", "text message;"),
	SENTENCE("VTG", "num course; text true_mark; num course_magnetic; text magnetic_mark;"
		 "num speed_knots; text knots_mark; num speed_kmh; text kmh_mark;"
		 "optional text mode;"),
	SENTENCE("ZDA", "text time; int2 day, month; int4 year; int2 zone_hours, zone_minutes;"),

	/* Quectel's talker for BeiDou and QZSS looks proprietary. */
	SENTENCE("PQGSA", GSA),
	SENTENCE("PQGSV", GSV),
	{}
};
