// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* gnssctl assist: gives a receiver what it would otherwise wait for from the sky. */
#include <sys/timex.h>

#include "command.h"
#include "lib/json.h"
#include "nav/assist/procedures.h"
#include "nav/timescale.h"

#define NOT_GIVEN	(-1)

/* The receivers refuse earlier dates, and a clock that shows one was never set. */
static const struct nav_date earliest = { .year = 2018, .month = 2, .day = 1 };

static struct output *const output = &standard_output;
static struct nav_load load = { NAV_LOAD_DEFAULTS };
static struct nav_place place = { .latitude = NAN };
static struct assist_link receiver;
static struct assist_plan plan;
static const char *save, *restore;
static int training = NOT_GIVEN, start = NOT_GIVEN, protocol = NOT_GIVEN;
static int timeout_ms = 300 * MSEC_PER_SEC;
static double utc = NAN;
static bool no_verify, json;
static s64 runs = 1;

static const struct nav_place *position(void)
{
	return isnan(place.latitude) ? NULL : &place;
}

static int check_clock(void)
{
	double now = nav_to_system_time(GNSS_EPOCH_SYSTEM_GLONASS, assist_now(&receiver));
	struct timex state = {};

	if (!isnan(utc)) {
		receiver.clock_offset = utc - now;
		now = utc;
	}
	if (now < nav_from_date(&earliest))
		return report_error(ETIME, "%s: it says %s; the receiver needs the time to 3 s, %s",
				    isnan(utc) ? "the system clock is not set" : "--time is too early",
				    nav_format_time(now).s, "so set the clock or give --time");
	if (isnan(utc) && !receiver.dry_run && ntp_adjtime(&state) == TIME_ERROR)
		report("the system clock is not synchronised; it must be right to 3 s");
	return 0;
}

static int make_plan(char *const *paths)
{
	if (!strcmp(receiver.info.compatible, "st,teseo-app2") && protocol == NOT_GIVEN)
		return report_error(EOPNOTSUPP, "a Teseo APP2 takes no assistance; %s",
				    "to try all the same, give --protocol");
	return assist_plan_make(&plan, &load, paths, receiver.format, assist_now(&receiver),
				restore);
}

static int upload(char *const *paths)
{
	int error = make_plan(paths) ?: assist_upload(&receiver, &plan, position());

	if (error || receiver.dry_run)
		return error;
	output_printf(output, "sent the time, %s\n", assist_summary(plan.of_kind).s);
	output_flush(output);
	if (no_verify)
		return 0;
	if (receiver.refused)
		return report_error(EREMOTEIO, "%s: %u of %u records were not used",
				    receiver.source.name, receiver.refused, plan.count);
	if (receiver.format == NAV_UBX) {
		output_printf(output, "verified: the receiver acknowledged all %u\n", plan.count);
		return 0;
	}

	error = assist_verify(&receiver, &plan);
	if (!error)
		output_printf(output, "verified: the receiver lists all %u\n", plan.count);
	return error;
}

static void put_run(s64 number, double seconds)
{
	const char *name = start == ASSIST_COLD ? "cold" : "warm";
	struct json line;

	if (json) {
		line = json_line(output);
		json_int(&line, "run", number);
		json_string(&line, "start", name);
		json_bool(&line, "assisted", plan.count);
		json_fixed(&line, "ttff", llround(seconds * 1e3), 3);
		json_line_end(&line);
	} else {
		output_printf(output, "%s start %lld, %s: first fix after %.1f s\n", name, number,
			      plan.count ? "assisted" : "unassisted", seconds);
	}
	output_flush(output);
}

static int test_first_fix(char *const *paths)
{
	double least = INFINITY, most = 0, sum = 0, seconds;
	int error = *paths ? make_plan(paths) : 0;

	for (s64 i = 1; !error && i <= runs; i++) {
		error = assist_time_first_fix(&receiver, start, *paths ? &plan : NULL, position(),
					      timeout_ms, &seconds);
		if (error)
			break;
		put_run(i, seconds);
		least = fmin(least, seconds);
		most = fmax(most, seconds);
		sum += seconds;
	}
	if (!error && runs > 1 && !json)
		output_printf(output, "least %.1f s, mean %.1f s, most %.1f s\n", least, sum / runs,
			      most);
	return error;
}

static const char *misuse(int files)
{
	int tasks = !!save + !!restore + (training != NOT_GIVEN) + (start != NOT_GIVEN);

	if (tasks > 1)
		return "give only one of --save, --restore, --self-trained and --ttff";
	if (!tasks && !files)
		return "name the files to upload, or - for standard input";
	if (files && tasks && start == NOT_GIVEN)
		return "--save, --restore and --self-trained take no further files";
	if (receiver.dry_run && (save || start != NOT_GIVEN))
		return "--save and --ttff have no dry run";
	return NULL;
}

static int run(int argc, char **argv)
{
	static const enum gnss_epoch_protocol protocols[] = {
		GNSS_EPOCH_PROTOCOL_NMEA, GNSS_EPOCH_PROTOCOL_RTCM3, GNSS_EPOCH_PROTOCOL_UBX,
	};
	char *const saved[] = { (char *)restore, NULL };
	int error;

	if (misuse(argc)) {
		report("%s", misuse(argc));
		return STATUS_USAGE;
	}
	if (protocol != NOT_GIVEN)
		receiver.protocols = BIT(protocols[protocol]);
	error = (argc || restore ? check_clock() : 0) ?: assist_open(&receiver);
	if (error)
		return error;

	if (receiver.format == NAV_UBX && (save || training != NOT_GIVEN))
		error = report_error(EOPNOTSUPP, "a u-blox %s", save ?
				     "lists no orbits; 'gnssctl ephem -o FILE' collects those it receives" :
				     "predicts orbits with 'gnssctl config assisted_gnss=1'");
	else if (save)
		error = assist_save(&receiver, save);
	else if (training != NOT_GIVEN)
		error = assist_train(&receiver, training);
	else if (start != NOT_GIVEN)
		error = test_first_fix(argv);
	else
		error = upload(restore ? saved : argv);
	assist_plan_free(&plan);
	assist_close(&receiver);
	return error;
}

static const struct option_spec options[] = {
	OPTION_DEVICE(&receiver.path),
	OPTION("position", "LAT,LON[,H]", "where the antenna is, to 30 km",
	       nav_option_place, struct nav_place, &place),
	OPTION("time", "UTC", "the time now, in place of the system clock's",
	       nav_option_time, double, &utc),
	OPTION_SATELLITES(&load.satellites),
	OPTION_CHOICE("protocol", "nmea|rtcm3|ubx", &protocol, "in place of the receiver's own"),
	OPTION_FLAG("dry-run", &receiver.dry_run, "print what would be sent; binary in hex"),
	OPTION_FLAG("no-verify", &no_verify, "do not read the store back"),
	OPTION_TEXT("save", "FILE", &save, "write the receiver's store to FILE"),
	OPTION_TEXT("restore", "FILE", &restore, "upload what is still valid of a saved store"),
	OPTION_CHOICE("self-trained", ASSIST_TRAINING_ACTIONS, &training,
		      "the receiver's own predictions"),
	OPTION_CHOICE("ttff", "cold|warm", &start, "restart, upload any files, time the fix"),
	OPTION_NUMBER("runs", "N", &runs, 1, 100000, "repeat --ttff"),
	OPTION_SECONDS("timeout", &timeout_ms, "longest wait for a fix (default 300)"),
	OPTION_JSON(&json),
	{}
};

COMMAND(assist,
	.name = "assist",
	.arguments = "[FILE...]",
	.summary = "upload time and orbits for a quick first fix",
	.description =
	"Sends a Teseo, Quectel or u-blox receiver the time, the current healthy\n"
	"ephemeris of each satellite and the almanacs, and checks that it has them. FILE\n"
	"is anything that 'gnssctl ephem' reads. --self-trained enable and disable write\n"
	"the receiver's flash and reboot it.\n",
	.examples =
	"gnssctl assist brdc.rnx.gz current.alm --position 48.19,11.6,530\n"
	"gnssctl assist --save /var/lib/gnss/store\n"
	"gnssctl assist --ttff cold --runs 5 brdc.rnx.gz\n",
	.options = options,
	.max_arguments = ANY_NUMBER,
	.run = run);
