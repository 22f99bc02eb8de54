// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* gnssctl status: watches a receiver for a moment, and says how it is doing. */
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "command.h"
#include "lib/device.h"
#include "lib/epoch_json.h"
#include "lib/json.h"
#include "lib/wait.h"
#include "make.h"
#include "portable/epoch/signals.h"
#include "portable/label/reason.h"
#include "status.h"
#include "status_prometheus.h"
#include "status_recording.h"

#define LOOK_INTERVAL_MS	50
#define NANO_DECIMALS		9

static struct output *const output = &standard_output;
static const char *device_path;
static int timeout_ms = 3000;
static bool json;
static int format = -1;
static const char *metrics_path;
static struct history history;	/* of a recording, which has no directory */

s64 status_read_number(const char *directory, const char *name)
{
	s64 value;

	return attribute_read_number(directory, name, &value) ? GNSS_ABSENT : value;
}

/* The counters less those at @start. False if the device has gone. */
static bool read_traffic(const char *directory, const struct traffic *start,
			 struct traffic *traffic)
{
	const struct {
		const char *name;
		s64 *value, start;
	} counters[] = {
		{ "statistics/bytes", &traffic->bytes, start->bytes },
		{ "statistics/discarded", &traffic->discarded, start->discarded },
		{ "statistics/frames", &traffic->frames, start->frames },
		{ "statistics/epochs", &traffic->epochs, start->epochs },
		{ "statistics/pulses", &traffic->pulses, start->pulses },
	};

	for (size_t i = 0; i < ARRAY_SIZE(counters); i++) {
		s64 value = status_read_number(directory, counters[i].name);

		if (value == GNSS_ABSENT)
			return false;
		*counters[i].value = value - counters[i].start;
	}
	return true;
}

/* Until so many @epochs have come, and a pulse if one is wired, or the time is up. */
static int watch(const char *directory, struct traffic *traffic, int epochs)
{
	char edge[FORMAT_ROOM];
	bool wired = attribute_read(directory, "time/edge", edge, sizeof(edge)) >= 0;
	s64 deadline = monotonic_ms() + timeout_ms;
	struct traffic zero = {}, start;
	bool present = read_traffic(directory, &zero, &start);

	while (present) {
		if (wait_ms(LOOK_INTERVAL_MS))
			return -EINTR;
		present = read_traffic(directory, &start, traffic);
		if (present && (monotonic_ms() >= deadline ||
				(traffic->epochs >= epochs && (traffic->pulses || !wired))))
			return 0;
	}
	return report_error(ENODEV, "%s: the receiver has gone", directory);
}

static void read_survey_in(const char *directory, struct survey_in *progress)
{
	*progress = (struct survey_in){};
	if (attribute_read(directory, "survey_state", progress->state, sizeof(progress->state)) < 0 ||
	    (strcmp(progress->state, "running") && strcmp(progress->state, "done"))) {
		*progress->state = '\0';
		return;
	}
	progress->elapsed_s = status_read_number(directory, "survey_elapsed_s");
	progress->planned_s = status_read_number(directory, "survey_in_s");
	progress->sigma_mm = status_read_number(directory, "survey_sigma_mm");
}

static int take_survey(const char *path, const char *directory, struct survey *survey)
{
	unsigned int index = strtoul(strrchr(directory, '/') + strlen("/gnss"), NULL, 10);
	char text[FORMAT_ROOM];
	int fd, listener, error;

	/* An open node keeps the receiver powered. */
	fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	survey->denied = fd < 0 && (errno == EACCES || errno == EPERM);
	if (fd < 0 && !survey->denied)
		return device_report_open_error(path, errno);

	listener = make_listen(fd);
	/* Of two epochs, one is heard whole. */
	error = watch(directory, &survey->traffic, listener < 0 ? 1 : 2) ?:
		netlink_get_device(index, &survey->device);
	survey->make = make_conclude(listener);
	survey->filtered = !error && status_is_filtered(path, survey, timeout_ms);
	pending_read(directory, &survey->pending);
	read_survey_in(directory, &survey->survey_in);
	survey->offset_ns = status_read_number(directory, "time/offset_ns");
	survey->uncertainty_ns = status_read_number(directory, "time/uncertainty_ns");
	survey->jitter_ns = status_read_number(directory, "time/jitter_ns");
	survey->width_ns = status_read_number(directory, "time/width_ns");
	survey->late_timestamps = attribute_read(directory, "time/timestamps", text,
						 sizeof(text)) > 0 && !strcmp(text, "thread");
	if (fd >= 0)
		close(fd);
	return error;
}

#define for_each_alarm(alarm, device) \
	for (unsigned int alarm = 1; alarm && alarm <= (device)->alarms; alarm <<= 1)

static void put_json_node(struct json *object, const char *kind, int index)
{
	char *at;

	if (index < 0)
		return;

	at = stpcpy(stpcpy(json_value(object, kind), "\"/dev/"), kind);
	output_done(output, stpcpy(format_uint(at, index), "\""));
}

static void put_json_seconds(struct json *object, const char *key, s64 ns)
{
	if (ns != GNSS_ABSENT)
		json_fixed(object, key, ns, NANO_DECIMALS);
}

static void put_json_survey_in(struct json *object, const struct survey_in *progress)
{
	if (!*progress->state)
		return;

	json_object(object, "survey");
	json_string(object, "state", progress->state);
	if (progress->elapsed_s != GNSS_ABSENT)
		json_uint(object, "elapsed", progress->elapsed_s);
	if (progress->planned_s != GNSS_ABSENT)
		json_uint(object, "planned", progress->planned_s);
	if (progress->sigma_mm != GNSS_ABSENT)
		json_fixed(object, "sigma", progress->sigma_mm, 3);
	json_object_end(object);
}

static void put_json(const char *directory, const struct survey *survey,
		     const struct finding **findings, unsigned int count)
{
	const struct netlink_device *device = &survey->device;
	struct json object = json_line(output);

	if (directory)
		json_string(&object, "device", strrchr(directory, '/') + 1);
	else
		status_put_history_json(&object, &history);
	json_string(&object, "compatible", device->compatible);
	json_string(&object, "port", device->port);
	json_uint(&object, "baud", device->baud);
	json_string(&object, "mode", epoch_mode_name(device->fix_mode));
	json_array(&object, "alarms");
	for_each_alarm(alarm, device)
		if (device->alarms & alarm)
			json_string(&object, NULL, netlink_alarm_name(alarm));
	json_array_end(&object);

	json_string(&object, "state", gnss_time_state_name(device->time_state));
	json_string(&object, "reason", device->time_reason);
	put_json_node(&object, "pps", device->pps_index);
	put_json_node(&object, "ptp", device->ptp_index);
	put_json_seconds(&object, "offset", survey->offset_ns);
	put_json_seconds(&object, "uncertainty", survey->uncertainty_ns);
	put_json_seconds(&object, "jitter", survey->jitter_ns);

	put_json_survey_in(&object, &survey->survey_in);
	json_array(&object, "pending");
	for (char *rest = strdupa(survey->pending.names); rest && *rest;)
		json_string(&object, NULL, strsep(&rest, " "));
	json_array_end(&object);

	json_array(&object, "findings");
	for (unsigned int i = 0; i < count; i++) {
		json_object(&object, NULL);
		json_string(&object, "name", findings[i]->name);
		json_bool(&object, "fault", !findings[i]->harmless);
		json_string(&object, "advice", findings[i]->advice);
		json_object_end(&object);
	}
	json_array_end(&object);
	json_line_end(&object);
}

static void put_duration(s64 ns)
{
	static const char * const units[] = { "ns", "us", "ms", "s" };
	double value = abs(ns);
	size_t unit;

	for (unit = 0; value >= 1000 && unit + 1 < ARRAY_SIZE(units); unit++)
		value /= 1000;
	output_printf(output, "%.*f %s", unit ? 3 : 0, value, units[unit]);
}

static void put_time(const struct survey *survey)
{
	const struct netlink_device *device = &survey->device;

	output_printf(output, "time          %s", gnss_time_state_name(device->time_state));
	if (device->time_state != GNSS_EPOCH_STATE_LOCKED &&
	    device->time_state != GNSS_EPOCH_STATE_COARSE)
		output_printf(output, " (%s)", device->time_reason);
	if (device->pps_index >= 0)
		output_printf(output, "\npulses        /dev/pps%d", device->pps_index);
	if (device->ptp_index >= 0)
		output_printf(output, "\nclock         /dev/ptp%d", device->ptp_index);
	if (survey->uncertainty_ns != GNSS_ABSENT) {
		output_string(output, "\nuncertainty   ");
		put_duration(survey->uncertainty_ns);
	}
	if (survey->jitter_ns != GNSS_ABSENT) {
		output_string(output, "\npulse jitter  ");
		put_duration(survey->jitter_ns);
	}
	if (survey->offset_ns != GNSS_ABSENT) {
		output_string(output, "\nsystem clock  ");
		put_duration(survey->offset_ns);
		output_string(output, survey->offset_ns < 0 ? " behind" : " ahead");
	}
	output_char(output, '\n');
}

static void put_survey_in(const struct survey_in *progress)
{
	bool done = !strcmp(progress->state, "done");

	if (!*progress->state)
		return;

	output_printf(output, "survey        %s", progress->state);
	if (progress->elapsed_s != GNSS_ABSENT) {
		output_printf(output, " %s %lld s", done ? "after" : "for", progress->elapsed_s);
		if (!done && progress->planned_s != GNSS_ABSENT)
			output_printf(output, " of %lld", progress->planned_s);
	}
	if (progress->elapsed_s > 0 && progress->sigma_mm != GNSS_ABSENT)
		output_printf(output, ", good to %.2f m", progress->sigma_mm / 1e3);
	output_char(output, '\n');
}

static void put_table(const char *directory, const struct survey *survey,
		      const struct finding **findings, unsigned int count)
{
	const struct netlink_device *device = &survey->device;

	if (directory) {
		output_printf(output, "receiver      %s on %s at %u baud\n", device->compatible,
			      device->port, device->baud);
		output_printf(output, "attributes    /sys/class/gnss%s\n", strrchr(directory, '/'));
	} else {
		output_printf(output, "receiver      %s\n", device->compatible);
		status_put_history(output, &history);
	}
	output_printf(output, "fix           %s\n", epoch_mode_name(device->fix_mode));
	for_each_alarm(alarm, device)
		if (device->alarms & alarm)
			output_printf(output, "alarm         %s\n", netlink_alarm_name(alarm));
	put_survey_in(&survey->survey_in);
	if (*survey->pending.names)
		output_printf(output, "pending       %s\n", survey->pending.names);
	put_time(survey);

	for (unsigned int i = 0; i < count; i++)
		output_printf(output, "\n%s\n", findings[i]->advice);
}

static bool is_file(const char *path)
{
	struct stat status;

	return !strcmp(path, "-") ||
	       (!stat(path, &status) && (S_ISREG(status.st_mode) || S_ISFIFO(status.st_mode)));
}

static int run(int argc, char **argv)
{
	const char *path = argc ? argv[0] : device_path ?: DEFAULT_DEVICE;
	const struct finding *findings[MAX_FINDINGS];
	char directory[PATH_MAX];
	bool recorded = is_file(path);
	struct survey survey = {};
	unsigned int count;
	int error;

	if (format < 0 ? !!metrics_path : json || recorded) {
		report("--output needs --format, which needs a device and no --json");
		return STATUS_USAGE;
	}

	if (recorded)
		error = status_survey_recording(path, &survey, &history);
	else
		error = device_directory(path, directory) ?: take_survey(path, directory, &survey);
	if (error)
		return error;

	/* The driver remembers the last fix of a receiver that has fallen silent. */
	if (!survey.traffic.epochs || survey.filtered)
		survey.device.fix_mode = GNSS_EPOCH_MODE_NONE;

	if (format >= 0)
		return status_write_metrics(path, directory, &survey, timeout_ms, metrics_path);

	count = status_diagnose(&survey, findings);
	(json ? put_json : put_table)(recorded ? NULL : directory, &survey, findings, count);
	while (count--)
		if (!findings[count]->harmless)
			return STATUS_FAILED;
	return STATUS_OK;
}

static const struct option_spec options[] = {
	OPTION_DEVICE(&device_path),
	OPTION_JSON(&json),
	OPTION_CHOICE("format", "prometheus", &format, "print metrics, with status 0"),
	OPTION_TEXT("output", "FILE", &metrics_path, "replace FILE with them", .letter = 'o'),
	OPTION_SECONDS("timeout", &timeout_ms, "wait this long for signs of life (default 3)"),
	{}
};

COMMAND(status,
	.name = "status",
	.arguments = "[DEVICE|RECORDING]",
	.summary = "show a receiver's state, and what to do if it is silent",
	.description =
	"Shows the fix, the time service's state, the pulse's jitter and how far the\n"
	"system clock is from GNSS time. If something is wrong it says what to do next,\n"
	"and the exit status is 1. Any user may run it; it tells no position.\n"
	"For a file from 'gnssctl record' it tells, second by second, why time did or\n"
	"did not lock.\n",
	.examples =
	"gnssctl status\n"
	"gnssctl status /dev/gnss1 --json\n"
	"gnssctl status --format prometheus -o gnss0.prom\n",
	.options = options,
	.max_arguments = 1,
	.run = run);
