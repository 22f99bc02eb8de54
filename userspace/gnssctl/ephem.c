// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* gnssctl ephem: ephemerides and almanacs, from any format to any. */
#include <unistd.h>

#include "command.h"
#include "nav/load.h"
#include "nav/writer.h"

static struct nav_load load = { NAV_LOAD_DEFAULTS };
static struct nav_writer *writer;
static int format = NAV_TABLE;
static const char *path;
static bool json;
static s64 count;

static bool take_record(struct nav_load *from, const struct nav_record *rec)
{
	bool news = nav_writer_add(writer, rec);

	from->done = news && count && !--count;
	return news;
}

static int run(int argc, char **argv)
{
	struct output *output;
	unsigned long written;
	int error;

	if (json && format != NAV_TABLE && format != NAV_JSON) {
		report("--json and --to name different formats");
		return STATUS_USAGE;
	}
	if ((format == NAV_RTCM3 || format == NAV_SBP || format == NAV_UBX) && !path &&
	    isatty(STDOUT_FILENO)) {
		report("that format is binary: give --output, or a pipe");
		return STATUS_USAGE;
	}
	output = output_open(path);
	if (!output)
		return STATUS_FAILED;

	writer = nav_writer_create(json ? NAV_JSON : format, output);
	load.record = take_record;
	error = nav_load(&load, argv);
	written = nav_writer_finish(writer);
	if (!written && !error)
		error = report_error(ENODATA, "there is nothing to write");

	/* An old file is better than part of a new one. */
	if (error && output != &standard_output) {
		output_discard(output);
		return error;
	}
	return output == &standard_output ? error : output_commit(output);
}

static const struct option_spec options[] = {
	OPTION_CHOICE("to", NAV_FORMAT_NAMES, &format, "the format to write (default: a table)"),
	OPTION_JSON(&json),
	OPTION_TEXT("output", "FILE", &path, "write to FILE, whole or not at all", .letter = 'o'),
	OPTION_SATELLITES(&load.satellites),
	OPTION_COUNT(&count, "end after N records"),
	OPTION_SECONDS("timeout", &load.timeout_ms, "end after S seconds without a new record"),
	OPTION_PROTOCOL(&load.protocols),
	OPTION_DATE(&load.hint_day),
	{}
};

COMMAND(ephem,
	.name = "ephem",
	.arguments = "[SOURCE...]",
	.summary = "list or convert ephemerides and almanacs",
	.description =
	"SOURCE is a device (default /dev/gnss0), a capture, a RINEX navigation file, a\n"
	"YUMA or SEM almanac, this command's own JSON, or - for standard input. Each\n"
	"record is written once. What the format cannot hold is reported.\n",
	.examples =
	"gnssctl ephem --timeout 60\n"
	"gnssctl ephem base.rtcm3 --to rinex -o base.nav\n"
	"gnssctl ephem BRDC00IGS_R_20201770000_01D_MN.rnx.gz --sv G05,E --json\n",
	.options = options,
	.max_arguments = ANY_NUMBER,
	.run = run);
