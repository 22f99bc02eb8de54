// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* gnssctl epochs: a table, JSON Lines, another program's format, or only the totals. */
#include "command.h"
#include "export/export.h"
#include "lib/epoch_json.h"
#include "lib/json.h"
#include "lib/source.h"

#define NANO	9
#define PICO	12

enum column { TIME, FIX, LATITUDE, LONGITUDE, HEIGHT, USED, SEEN, OBS };

/* A negative width aligns to the left. */
static const struct {
	const char *title;
	int width;
} columns[] = {
	[TIME] = { "TIME", -24 }, [FIX] = { "FIX", -5 },
	[LATITUDE] = { "LATITUDE", 11 }, [LONGITUDE] = { "LONGITUDE", 12 },
	[HEIGHT] = { "HEIGHT", 8 }, [USED] = { "USED", 4 },
	[SEEN] = { "SEEN", 4 }, [OBS] = { "OBS", 3 },
};

static struct source source = { SOURCE_DEFAULTS };
static struct output *const output = &standard_output;
static bool json, summary;
static s64 count;

#define FORMAT_NAMES	"nmea|csv|gpx|rtcm3"

static const struct export_format *const formats[] = {
	&export_nmea, &export_csv, &export_gpx, &export_rtcm3,
};

static int format_index = -1;
static const struct export_format *format;

static struct {
	u64 fixes;
	u64 observations;
	u64 late;
} totals;

static void put_cell(enum column column, const char *text, size_t length)
{
	int width = columns[column].width;
	size_t padding = max(abs(width) - (int)length, 0);
	char *at = output_reserve(output, 1 + padding + length);

	memset(at, ' ', 1 + padding + length);
	at += column != TIME;
	memcpy(width < 0 ? at : at + padding, text, length);
	output_done(output, at + padding + length);
}

static void put_word(enum column column, const char *word)
{
	put_cell(column, word, strlen(word));
}

static void put_number(enum column column, bool present, s64 value,
		       unsigned int decimals, unsigned int shown)
{
	char text[FORMAT_ROOM];

	if (present)
		put_cell(column, text, format_rounded(text, value, decimals, shown) - text);
	else
		put_word(column, "-");
}

/* UTC if it is known, else GPS time; with its date or week if that is known. */
static void put_time(const struct gnss_epoch_time *time)
{
	char text[3 * FORMAT_ROOM], *at = text;

	if (GNSS_EPOCH_HAS(time, utc_tod)) {
		if (GNSS_EPOCH_HAS(time, utc_day))
			at = stpcpy(format_date(at, time->utc_day), "T");
		at = stpcpy(format_time_of_day(at, time->utc_tod), "Z");
	} else if (GNSS_EPOCH_HAS(time, gps_tow)) {
		at = stpcpy(at, "GPS ");
		if (GNSS_EPOCH_HAS(time, gps_week))
			at = stpcpy(format_int(at, time->gps_week), ":");
		at = format_rounded(at, time->gps_tow, NANO, 3);
	} else {
		*at++ = '-';
	}
	put_cell(TIME, text, at - text);
}

static bool has_fix(const struct gnss_epoch_fix *fix)
{
	return GNSS_EPOCH_HAS(fix, lat) || GNSS_EPOCH_HAS(fix, x);
}

static const char *fix_word(const struct gnss_epoch_fix *fix)
{
	static const char *const words[] = {
		[GNSS_EPOCH_QUALITY_DGNSS] = "dgnss",
		[GNSS_EPOCH_QUALITY_RTK_FLOAT] = "float",
		[GNSS_EPOCH_QUALITY_RTK_FIXED] = "fixed",
		[GNSS_EPOCH_QUALITY_DEAD_RECKONING] = "dr",
		[GNSS_EPOCH_QUALITY_MANUAL] = "set",
	};

	if (has_fix(fix) && GNSS_EPOCH_HAS(fix, quality) &&
	    (u64)fix->quality < ARRAY_SIZE(words) && words[fix->quality])
		return words[fix->quality];
	return GNSS_EPOCH_HAS(fix, mode) ? epoch_mode_name(fix->mode) : "-";
}

static void put_heading(void)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(columns); i++)
		put_word(i, columns[i].title);
	output_char(output, '\n');
}

static void put_row(const struct gnss_epoch *epoch)
{
	const struct gnss_epoch_fix *fix = &epoch->fix;
	bool msl = GNSS_EPOCH_HAS(fix, alt_msl);
	bool hae = !msl && GNSS_EPOCH_HAS(fix, alt_hae);

	put_time(&epoch->time);
	put_word(FIX, fix_word(fix));
	put_number(LATITUDE, GNSS_EPOCH_HAS(fix, lat), fix->lat, PICO, 7);
	put_number(LONGITUDE, GNSS_EPOCH_HAS(fix, lon), fix->lon, PICO, 7);
	put_number(HEIGHT, msl || hae, msl ? fix->alt_msl : fix->alt_hae, NANO, 2);
	output_char(output, hae ? 'e' : ' ');
	put_number(USED, GNSS_EPOCH_HAS(fix, sats_used), fix->sats_used, 0, 0);
	put_number(SEEN, epoch->sat_count, epoch->sat_count, 0, 0);
	put_number(OBS, epoch->obs_count, epoch->obs_count, 0, 0);
	if (epoch->flags & GNSS_EPOCH_HAS_OBSERVER)
		output_printf(output, " station %lld", epoch->station.observer);
	if (epoch->flags & GNSS_EPOCH_LATE)
		output_string(output, " late");
	if (epoch->flags & GNSS_EPOCH_TRUNCATED)
		output_string(output, " truncated");
	if (epoch->flags & GNSS_EPOCH_INCOMPLETE)
		output_string(output, " incomplete");
	output_char(output, '\n');
}

static void put_summary(void)
{
	const struct gnss_epoch_counters *counters = &source.counters;
	const struct {
		const char *key;
		u64 value;
		bool known;
	} rows[] = {
		{ "epochs", counters->epochs, true },
		{ "fixes", totals.fixes, true },
		{ "observations", totals.observations, true },
		{ "late", totals.late, true },
		{ "lost", source.lost, source.live },
		{ "bytes", counters->bytes, !source.live },
		{ "frames", counters->frames, !source.live },
		{ "checksum_failures", counters->checksum_failures, !source.live },
		{ "malformed", counters->malformed, !source.live },
		{ "discarded", counters->discarded, !source.live },
	};
	struct json line = json ? json_line(output) : (struct json){};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		if (rows[i].known && json)
			json_uint(&line, rows[i].key, rows[i].value);
		else if (rows[i].known)
			output_printf(output, "%-18s %llu\n", rows[i].key, rows[i].value);
	}
	if (json)
		json_line_end(&line);
}

static int take_epoch(struct source *from, const struct gnss_epoch_view *view)
{
	const struct gnss_epoch *epoch = view->epoch;

	if (summary) {
		totals.fixes += has_fix(&epoch->fix);
		totals.observations += epoch->obs_count;
		totals.late += !!(epoch->flags & GNSS_EPOCH_LATE);
	} else if (format) {
		if (from->counters.epochs == 1 && format->begin)
			format->begin();
		format->write(view);
		if (from->live)
			output_flush(output);
	} else if (json) {
		epoch_write_json(output, view);
	} else {
		if (from->counters.epochs == 1)
			put_heading();
		put_row(epoch);
	}
	return from->counters.epochs == (u64)count ? SOURCE_END : 0;
}

static int choose_format(void)
{
	format = format_index < 0 ? NULL : formats[format_index];
	if (format && (json || summary))
		return report_error(EINVAL, "--format goes with neither --json nor --summary");
	if (format != &export_rtcm3 && (export_base.msm || export_base.station.present ||
					export_base.antenna || export_base.receiver))
		return report_error(EINVAL, "the station's options need --format rtcm3");
	if (format && format->prepare)
		format->prepare(&source);
	return 0;
}

/* What was read before an error is still a whole document. */
static int end_format(int error)
{
	int own_error;

	if (!source.counters.epochs && error)
		return error;
	if (!source.counters.epochs && format->begin)
		format->begin();
	own_error = format->end ? format->end(&source) : 0;
	return error ?: own_error;
}

static int run(int argc, char **argv)
{
	int error;

	if (choose_format())
		return STATUS_USAGE;

	source.path = argc ? argv[0] : NULL;
	source.epoch = take_epoch;
	error = source_run(&source);
	if (summary && (!error || source.counters.epochs))
		put_summary();
	else if (!error && !source.counters.epochs && source.counters.frames)
		report("%s: no epoch in its %llu frames; 'gnssctl frames' shows them",
		       source.name, source.counters.frames);
	return format ? end_format(error) : error;
}

static const struct option_spec options[] = {
	OPTION_JSON(&json),
	OPTION_CHOICE("format", FORMAT_NAMES, &format_index, "write for other programs"),
	OPTION_COUNT(&count, "end after N epochs"),
	OPTION_SECONDS("timeout", &source.timeout_ms, "end after S seconds without an epoch"),
	OPTION_FLAG("summary", &summary, "print only the totals"),
	OPTION_PROTOCOL(&source.protocols),
	OPTION_DATE(&source.hint_day),
	OPTION("msm", "4|7", "rtcm3: the kind of MSM (default 7)",
	       export_parse_msm, s64, &export_base.msm),
	OPTION("station-id", "N", "rtcm3: the station's number",
	       export_parse_station, struct gnss_epoch_station, &export_base.station),
	OPTION("position", "A,B,C", "rtcm3: its LAT,LON,HEIGHT or X,Y,Z",
	       export_parse_position, struct gnss_epoch_station, &export_base.station),
	OPTION("antenna", "TYPE", "rtcm3: its antenna's type",
	       export_parse_name, const char *, &export_base.antenna),
	OPTION("receiver", "TYPE", "rtcm3: its receiver's type",
	       export_parse_name, const char *, &export_base.receiver),
	{}
};

COMMAND(epochs,
	.name = "epochs",
	.arguments = "[SOURCE]",
	.summary = "show time, fix, satellites and observations",
	.description =
	"SOURCE is a device (default /dev/gnss0), a capture, or - for standard input.\n"
	"The table's height is in metres above sea level or, marked e, the ellipsoid.\n"
	"--json gives every value. --format gives NMEA 4.11, CSV, a GPX track, or a base\n"
	"station's RTCM3, from any protocol. A station's HEIGHT is above the ellipsoid.\n",
	.examples =
	"gnssctl epochs --count 5\n"
	"gnssctl epochs base.rtcm3 --date 2022-12-13 --json\n"
	"gnssctl epochs drive.sbp --format gpx > drive.gpx\n"
	"gnssctl epochs --format rtcm3 --msm 4 --position 48.1,11.5,560.2\n",
	.options = options,
	.max_arguments = 1,
	.run = run);
