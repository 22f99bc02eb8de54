// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* gnssctl events: what happens to the receivers, as netlink tells it. */
#include <stdio.h>
#include <time.h>

#include "command.h"
#include "lib/device.h"
#include "lib/epoch_json.h"
#include "lib/json.h"
#include "lib/netlink.h"
#include "lib/wait.h"
#include "portable/epoch/calendar.h"
#include "portable/label/reason.h"

#define ANY_DEVICE	UINT_MAX

enum detail {
	FIX = 1 << 0,
	ALARMS = 1 << 1,
	TIME_STATE = 1 << 2,
	DESCRIPTION = 1 << 3,
};

/* A line of output: an event, or the present state of a device. */
struct line {
	char time[2 * FORMAT_ROOM];
	char device_name[sizeof("gnss4294967295")];
	const char *event_name;
	u32 seq;
	unsigned int details;
	const struct netlink_device *device;
};

static struct output *const output = &standard_output;
static const char *device_path;
static unsigned int wanted = ANY_DEVICE;
static int timeout_ms = WAIT_FOREVER;
static s64 count = S64_MAX;
static bool json, initial;

static unsigned int lowest_bit(unsigned int mask)
{
	return mask & -mask;
}

static void put_json(const struct line *line)
{
	const struct netlink_device *device = line->device;
	struct json object = json_line(output);

	json_string(&object, "time", line->time);
	json_string(&object, "device", line->device_name);
	json_string(&object, "event", line->event_name);
	if (line->seq)
		json_uint(&object, "seq", line->seq);
	if (line->details & DESCRIPTION) {
		json_string(&object, "compatible", device->compatible);
		json_string(&object, "port", device->port);
		json_bool(&object, "silent", device->silent);
	}
	if (line->details & FIX)
		json_string(&object, "mode", epoch_mode_name(device->fix_mode));
	if (line->details & TIME_STATE) {
		json_string(&object, "state", gnss_time_state_name(device->time_state));
		json_string(&object, "reason", device->time_reason);
	}
	if (line->details & ALARMS) {
		json_array(&object, "alarms");
		for (unsigned int left = device->alarms; left; left -= lowest_bit(left))
			json_string(&object, NULL, netlink_alarm_name(lowest_bit(left)));
		json_array_end(&object);
	}
	json_line_end(&object);
}

static void put_row(const struct line *line)
{
	const struct netlink_device *device = line->device;

	output_printf(output, "%s %s %s", line->time, line->device_name, line->event_name);
	if (line->details & DESCRIPTION)
		output_printf(output, " %s on %s,%s fix", device->compatible, device->port,
			      device->silent ? " silent," : "");
	if (line->details & FIX)
		output_printf(output, " %s", epoch_mode_name(device->fix_mode));
	if (line->details & DESCRIPTION)
		output_string(output, ", time");
	if (line->details & TIME_STATE)
		output_printf(output, " %s (%s)", gnss_time_state_name(device->time_state),
			      device->time_reason);
	if (line->details & DESCRIPTION)
		output_string(output, ", alarms");
	if (line->details & ALARMS) {
		for (unsigned int left = device->alarms; left; left -= lowest_bit(left))
			output_printf(output, " %s", netlink_alarm_name(lowest_bit(left)));
		if (!device->alarms)
			output_string(output, " none");
	}
	output_char(output, '\n');
}

static void put_line(struct line *line, s64 time_ns)
{
	char *at = format_date(line->time, time_ns / GNSS_DAY_NS);

	*at++ = 'T';
	at = format_time_of_day(at, time_ns % GNSS_DAY_NS / NSEC_PER_MSEC * NSEC_PER_MSEC);
	strcpy(at, "Z");
	snprintf(line->device_name, sizeof(line->device_name), "gnss%u", line->device->index);

	if (json)
		put_json(line);
	else
		put_row(line);
}

static bool is_wanted(const struct netlink_device *device)
{
	return wanted == ANY_DEVICE || wanted == device->index;
}

static void put_present(const struct netlink_device *device, void *context)
{
	struct line line = {
		.event_name = "present",
		.details = DESCRIPTION | FIX | TIME_STATE | ALARMS,
		.device = device,
	};
	struct timespec now;

	clock_gettime(CLOCK_REALTIME, &now);
	if (is_wanted(device))
		put_line(&line, (s64)now.tv_sec * NSEC_PER_SEC + now.tv_nsec);
}

static void put_event(const struct netlink_event *event)
{
	struct line line = {
		.event_name = netlink_event_name(event->type),
		.seq = event->seq,
		.device = &event->device,
	};

	if (event->type == GNSS_EPOCH_EVENT_FIX_GAINED)
		line.details = FIX;
	else if (event->type == GNSS_EPOCH_EVENT_TIME_STATE)
		line.details = TIME_STATE;
	else if (event->type == GNSS_EPOCH_EVENT_ALARMS)
		line.details = ALARMS;
	put_line(&line, event->time_ns);
}

static int follow(struct netlink_listener *listener)
{
	s64 deadline = monotonic_ms() + timeout_ms;
	struct netlink_event event;
	int wait, error;

	while (count) {
		wait = timeout_ms < 0 ? WAIT_FOREVER : max_t(s64, deadline - monotonic_ms(), 0);
		error = netlink_next_event(listener, &event, wait);
		if (error)
			return error == -ETIMEDOUT || error == -EINTR ? STATUS_OK : error;
		if (!is_wanted(&event.device))
			continue;

		put_event(&event);
		deadline = monotonic_ms() + timeout_ms;
		count--;
	}
	return STATUS_OK;
}

static int run(int argc, char **argv)
{
	struct netlink_listener *listener;
	char directory[PATH_MAX];
	int error = 0;

	if (device_path) {
		error = device_directory(device_path, directory);
		if (error)
			return error;
		wanted = strtoul(strrchr(directory, '/') + strlen("/gnss"), NULL, 10);
	}

	/* Listen first, so that no change falls between state and events. */
	listener = netlink_listen();
	if (!listener)
		return STATUS_FAILED;

	if (initial)
		error = netlink_list_devices(put_present, NULL);
	if (!error)
		error = follow(listener);
	netlink_close(listener);
	return error;
}

static const struct option_spec options[] = {
	OPTION_JSON(&json),
	OPTION_TEXT("device", "D", &device_path, "only this receiver", .letter = 'd'),
	OPTION_FLAG("initial", &initial, "start with each receiver's present state"),
	OPTION_COUNT(&count, "end after N events"),
	OPTION_SECONDS("timeout", &timeout_ms, "end after S seconds without an event"),
	{}
};

COMMAND(events,
	.name = "events",
	.summary = "follow fix, time state, alarms, silence and restarts",
	.description =
	"The events are added, removed, fix-gained, fix-lost, time-state, alarms,\n"
	"silent, active and restart. Any user may follow them; they tell no position.\n",
	.examples =
	"gnssctl events --initial\n"
	"gnssctl events --device /dev/gnss1 --json --count 1\n",
	.options = options,
	.run = run);
