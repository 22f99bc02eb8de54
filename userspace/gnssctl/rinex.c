// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* gnssctl rinex: observations as a RINEX file. */
#include "command.h"
#include "lib/source.h"
#include "rinex/rinex.h"

static const struct gnss_epoch_filter station_frames[] = {
	{ GNSS_EPOCH_PROTOCOL_RTCM3, 1005, "" },
	{ GNSS_EPOCH_PROTOCOL_RTCM3, 1006, "" },
	{ GNSS_EPOCH_PROTOCOL_RTCM3, 1007, "" },
	{ GNSS_EPOCH_PROTOCOL_RTCM3, 1008, "" },
	{ GNSS_EPOCH_PROTOCOL_RTCM3, 1033, "" },
	{ GNSS_EPOCH_PROTOCOL_RTCM3, 1230, "" },
};

static struct source source = {
	SOURCE_DEFAULTS,
	.filters = station_frames,
	.filter_count = ARRAY_SIZE(station_frames),
};

static const char *path, *marker, *receiver, *antenna;
static s64 count = S64_MAX, station = RINEX_NO_STATION;

static struct rinex_header header;
static struct rinex_sites sites;
static struct rinex_series series;
static struct rinex_marks marks;

static int take_frame(struct source *from, const struct gnss_frame *frame)
{
	rinex_sites_add_frame(&sites, frame);
	return 0;
}

static int take_mark(struct source *from, const struct gnss_epoch_mark *mark)
{
	return rinex_marks_add(&marks, mark);
}

/* Late records and other stations add no instant to the file. */
static bool counts(const struct gnss_epoch *epoch)
{
	bool named = epoch->flags & GNSS_EPOCH_HAS_OBSERVER;

	if (!epoch->obs_count)
		return false;
	if (station != RINEX_NO_STATION)
		return named && epoch->station.observer == station;
	return !named || !(epoch->flags & GNSS_EPOCH_LATE) ||
	       epoch->station.observer == sites.first;
}

static int take_epoch(struct source *from, const struct gnss_epoch_view *view)
{
	const struct gnss_epoch_time *time = &view->epoch->time;
	int error = rinex_spool_add(from->context, view);

	if (header.leap_seconds == GNSS_UNKNOWN && GNSS_EPOCH_HAS(time, leap_seconds))
		header.leap_seconds = time->leap_seconds;
	if (!error && counts(view->epoch) && !--count)
		return SOURCE_END;
	return error;
}

static int report_omissions(const struct rinex_spool *spool)
{
	if (spool->ambiguous)
		report("left out %llu observations that lack their whole milliseconds",
		       spool->ambiguous);
	if (spool->unnamed)
		report("left out %llu observations of an unknown signal or GLONASS slot",
		       spool->unnamed);
	if (spool->undated)
		report("left out %llu epochs that have no date; give one with --date",
		       spool->undated);
	rinex_series_report(&series);
	if (!series.instants && station != RINEX_NO_STATION)
		return report_error(ENODATA, "%s: no observations of station %lld to write",
				    source.name, station);
	if (!series.instants)
		return report_error(ENODATA, "%s: no observations to write", source.name);
	return 0;
}

static int write_file(struct rinex_spool *spool, struct output *output)
{
	struct rinex_equipment *names = &header.site.equipment;
	int error;

	rinex_series_start(&series, spool, station);
	error = rinex_header_survey(&header, &series) ?: report_omissions(spool);
	if (error)
		return error;

	header.marker = marker ?: header.marker;
	if (receiver)
		snprintf(names->receiver, sizeof(names->receiver), "%s", receiver);
	if (antenna)
		snprintf(names->antenna, sizeof(names->antenna), "%s", antenna);
	rinex_header_write(&header, output);
	rinex_series_start(&series, spool, station);
	return rinex_body_write(&header, &series, &marks, output);
}

static int convert(struct rinex_spool *spool, struct output *output)
{
	int read_error, error;

	source.frame = take_frame;
	source.epoch = take_epoch;
	source.mark = take_mark;
	source.context = spool;
	read_error = source_run(&source);

	/* What was read before an error is still written. */
	error = rinex_spool_seal(spool);
	if (!error)
		error = read_error && !spool->epochs ? read_error : write_file(spool, output);
	if (error) {
		output_discard(output);
		return error;
	}
	return output_commit(output) ?: read_error;
}

static int run(int argc, char **argv)
{
	struct rinex_spool spool;
	struct output *output;
	int error;

	rinex_header_init(&header);
	source.path = argc ? argv[0] : NULL;

	error = rinex_spool_open(&spool, &sites, path);
	if (error)
		return error;

	rinex_sites_init(&sites);
	output = output_open(path);
	error = output ? convert(&spool, output) : STATUS_FAILED;
	rinex_spool_close(&spool);
	rinex_marks_close(&marks);
	rinex_sites_release(&sites);
	return error;
}

static const struct option_spec options[] = {
	OPTION_TEXT("output", "FILE", &path, "where to write (default standard output)",
		    .letter = 'o'),
	OPTION_COUNT(&count, "end after N epochs with observations"),
	OPTION_SECONDS("timeout", &source.timeout_ms, "end after S seconds without an epoch"),
	OPTION_PROTOCOL(&source.protocols),
	OPTION_DATE(&source.hint_day),
	OPTION_NUMBER("station", "ID", &station, 0, RINEX_STATIONS - 1,
		      "only this RTCM3 station's observations"),
	OPTION_CHOICE("marks", RINEX_MARK_EDGES, &marks.edge, "which edges are events"),
	OPTION_TEXT("marker", "NAME", &marker, "the marker's name, for the header"),
	OPTION_TEXT("receiver", "TYPE", &receiver, "the receiver's type, likewise"),
	OPTION_TEXT("antenna", "TYPE", &antenna, "the antenna's type, likewise"),
	{}
};

COMMAND(rinex,
	.name = "rinex",
	.arguments = "[SOURCE]",
	.summary = "write observations as RINEX 3.04",
	.description =
	"SOURCE is a device (default /dev/gnss0), a capture, or - for standard input.\n"
	"The file is written when the input ends; Ctrl-C or SIGTERM ends a live one.\n"
	"Epochs are written in order of time, each once. Of stations that send side by\n"
	"side the first is kept; one that takes over from another starts a new site.\n"
	"Event marks become external events, by default those on the first one's edge.\n",
	.examples =
	"gnssctl rinex base.rtcm3 --date 2022-12-13 -o base.obs\n"
	"gnssctl rinex --count 3600 --marker ROOF -o roof.obs\n",
	.options = options,
	.max_arguments = 1,
	.run = run);
