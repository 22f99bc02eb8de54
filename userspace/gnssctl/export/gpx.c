// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* GPX 1.1: one track, with a segment for each run of fixes. It holds no free text. */
#include "export.h"
#include "lib/epoch_json.h"
#include "lib/format.h"

#define NANO		9
#define PICO		12
#define LAST_DGPS_ID	1023

static struct output *const output = &standard_output;
static s64 last_tod;
static bool in_segment;
static u64 points;

static void begin(void)
{
	output_string(output,
		      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
		      "<gpx version=\"1.1\" creator=\"gnssctl\" xmlns=\"http://www.topografix.com/GPX/1/1\">\n"
		      "<trk>\n");
}

static void set_in_segment(bool inside)
{
	if (inside != in_segment)
		output_string(output, inside ? "<trkseg>\n" : "</trkseg>\n");
	in_segment = inside;
}

static void put_number(const char *before, s64 value, unsigned int decimals, const char *after)
{
	output_string(output, before);
	output_done(output, format_fixed(output_reserve(output, FORMAT_ROOM), value, decimals));
	output_string(output, after);
}

#define put_element(name, present, value, decimals) \
	((present) ? put_number("<" name ">", value, decimals, "</" name ">") : (void)0)

/* XML has no second 60. */
static void put_time(const struct gnss_epoch_time *time)
{
	char *at = stpcpy(output_reserve(output, 2 * FORMAT_ROOM), "<time>");
	s64 tod = time->utc_tod < GNSS_DAY_NS ? time->utc_tod : GNSS_DAY_NS - NSEC_PER_MSEC;

	at = format_time_of_day(stpcpy(format_date(at, time->utc_day), "T"), tod);
	output_done(output, stpcpy(at, "Z</time>"));
}

static void put_kind(const struct gnss_epoch_fix *fix)
{
	bool corrected = GNSS_EPOCH_HAS(fix, quality) && fix->quality >= GNSS_EPOCH_QUALITY_DGNSS &&
			 fix->quality <= GNSS_EPOCH_QUALITY_RTK_FIXED;

	if (!GNSS_EPOCH_HAS(fix, mode))
		return;
	output_string(output, "<fix>");
	output_string(output, corrected ? "dgps" : epoch_mode_name(fix->mode));
	output_string(output, "</fix>");
}

/* As in GGA, a height above the ellipsoid goes with a geoid height of 0. */
static void put_point(const struct gnss_epoch_time *time, const struct gnss_epoch_fix *fix)
{
	bool msl = GNSS_EPOCH_HAS(fix, alt_msl), hae = GNSS_EPOCH_HAS(fix, alt_hae);
	s64 height = msl ? fix->alt_msl : fix->alt_hae;

	put_number("<trkpt lat=\"", fix->lat, PICO, "\"");
	put_number(" lon=\"", fix->lon < 180 * GNSS_PICO ? fix->lon : fix->lon - 360 * GNSS_PICO,
		   PICO, "\">");
	put_element("ele", msl || hae, height, NANO);
	if (GNSS_EPOCH_HAS(time, utc_day) && GNSS_EPOCH_HAS(time, utc_tod))
		put_time(time);
	put_element("geoidheight", hae, fix->alt_hae - height, NANO);
	put_kind(fix);
	put_element("sat", GNSS_EPOCH_HAS(fix, sats_used), fix->sats_used, 0);
	put_element("hdop", GNSS_EPOCH_HAS(fix, hdop), fix->hdop, NANO);
	put_element("vdop", GNSS_EPOCH_HAS(fix, vdop), fix->vdop, NANO);
	put_element("pdop", GNSS_EPOCH_HAS(fix, pdop), fix->pdop, NANO);
	put_element("ageofdgpsdata", GNSS_EPOCH_HAS(fix, correction_age),
		    fix->correction_age, NANO);
	put_element("dgpsid", GNSS_EPOCH_HAS(fix, correction_station) &&
		    fix->correction_station <= LAST_DGPS_ID, fix->correction_station, 0);
	output_string(output, "</trkpt>\n");
}

static void write_epoch(const struct gnss_epoch_view *view)
{
	struct gnss_epoch epoch = *view->epoch;

	if (!GNSS_EPOCH_HAS(&epoch.fix, lat)) {
		if (GNSS_EPOCH_HAS(&epoch.fix, mode) && epoch.fix.mode == GNSS_EPOCH_MODE_NONE)
			set_in_segment(false);
		return;
	}

	export_complete_time(&epoch.time);
	export_round_utc(&epoch);
	if (epoch.flags & GNSS_EPOCH_LATE && points && epoch.time.utc_tod == last_tod)
		return;

	last_tod = epoch.time.utc_tod;
	points++;
	set_in_segment(true);
	put_point(&epoch.time, &epoch.fix);
}

static int end(const struct source *source)
{
	set_in_segment(false);
	output_string(output, "</trk>\n</gpx>\n");
	if (!points)
		report("%s: no fix, so the track is empty", source->name);
	return 0;
}

const struct export_format export_gpx = { .begin = begin, .write = write_epoch, .end = end };
