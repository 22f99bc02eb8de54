// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* gnssctl rinex: observations as a RINEX file. */
#include "command.h"
#include "lib/source.h"
#include "rinex/rinex.h"

static const struct gnss_epoch_filter station_frames[] = {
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
static s64 count = S64_MAX;

static int take_frame(struct source *from, const struct gnss_frame *frame)
{
	struct rinex_spool *spool = from->context;

	rinex_header_add_frame(spool->header, frame);
	return 0;
}

static int take_epoch(struct source *from, const struct gnss_epoch_view *view)
{
	struct rinex_spool *spool = from->context;
	int error;

	rinex_header_add_epoch(spool->header, view->epoch);
	error = rinex_spool_add(spool, view);
	if (!error && view->epoch->obs_count && !--count)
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
	if (!spool->epochs)
		return report_error(ENODATA, "%s: no observations to write", source.name);
	return 0;
}

static int convert(struct rinex_spool *spool, struct output *output)
{
	int read_error, error;

	source.frame = take_frame;
	source.epoch = take_epoch;
	source.context = spool;
	read_error = source_run(&source);

	/* What was read before an error is still written. */
	error = rinex_spool_rewind(spool);
	if (!error)
		error = read_error && !spool->epochs ? read_error : report_omissions(spool);
	if (!error) {
		rinex_header_write(spool->header, output);
		error = rinex_body_write(spool, output);
	}
	if (error) {
		output_discard(output);
		return error;
	}
	return output_commit(output) ?: read_error;
}

static int run(int argc, char **argv)
{
	struct rinex_header header;
	struct rinex_spool spool;
	struct output *output;
	int error;

	rinex_header_init(&header);
	header.marker = marker ?: header.marker;
	snprintf(header.receiver, sizeof(header.receiver), "%s", receiver ?: "");
	snprintf(header.antenna, sizeof(header.antenna), "%s", antenna ?: "");
	source.path = argc ? argv[0] : NULL;

	error = rinex_spool_open(&spool, &header, path);
	if (error)
		return error;

	output = output_open(path);
	error = output ? convert(&spool, output) : STATUS_FAILED;
	rinex_spool_close(&spool);
	return error;
}

static const struct option_spec options[] = {
	OPTION_TEXT("output", "FILE", &path, "where to write (default standard output)",
		    .letter = 'o'),
	OPTION_COUNT(&count, "end after N epochs with observations"),
	OPTION_SECONDS("timeout", &source.timeout_ms, "end after S seconds without an epoch"),
	OPTION_PROTOCOL(&source.protocols),
	OPTION_DATE(&source.hint_day),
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
	"The file is written when the input ends; Ctrl-C or SIGTERM ends a live one.\n",
	.examples =
	"gnssctl rinex base.rtcm3 --date 2022-12-13 -o base.obs\n"
	"gnssctl rinex --count 3600 --marker ROOF -o roof.obs\n",
	.options = options,
	.max_arguments = 1,
	.run = run);
