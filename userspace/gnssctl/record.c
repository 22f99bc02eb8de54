// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* gnssctl record: the bytes both ways and the pulses, with their times. */
#include <dirent.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "command.h"
#include "lib/device.h"
#include "lib/recording.h"
#include "lib/wait.h"

static const char *path;
static int duration_ms;

static s64 clock_ns(clockid_t clock)
{
	struct timespec now;

	clock_gettime(clock, &now);
	return now.tv_sec * (s64)NSEC_PER_SEC + now.tv_nsec;
}

static void put_value(struct output *output, enum recording_type type, s64 at, s64 value)
{
	recording_write(output, &(struct recording_event){ type, at, value });
}

static void put_attribute(struct output *output, s64 at, const char *directory, const char *name)
{
	char text[PATH_MAX];
	int length = snprintf(text, sizeof(text), "%s ", name);

	if (attribute_read(directory, name, text + length, sizeof(text) - length) > 0)
		recording_write(output, &(struct recording_event){
			RECORDING_SETTING, at, .size = strlen(text), .data = (u8 *)text
		});
}

/* The driver's own settings: reading the receiver's would send it questions. */
static void put_header(struct output *output, const char *directory)
{
	static const char *const names[] = { "compatible", "baud", "protocols", "quiet_ms" };
	s64 at = clock_ns(CLOCK_MONOTONIC_RAW);
	char name[PATH_MAX + sizeof("/time")];
	struct dirent *entry;
	DIR *time;

	put_value(output, RECORDING_CLOCK, at, clock_ns(CLOCK_REALTIME));
	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		put_attribute(output, at, directory, names[i]);

	snprintf(name, sizeof(name), "%s/time", directory);
	time = opendir(name);
	while (time && (entry = readdir(time))) {
		snprintf(name, sizeof(name), "time/%s", entry->d_name);
		put_attribute(output, at, directory, name);
	}
	if (time)
		closedir(time);
}

static void put_trace(struct output *output, const struct gnss_epoch_trace *trace)
{
	static s64 byte_ns = -1;
	struct recording_event event = { .at = trace->raw, .size = trace->length, trace->data };

	switch (trace->type) {
	case GNSS_EPOCH_TRACE_RECEIVED:
		if (byte_ns != trace->byte_ns)
			put_value(output, RECORDING_BYTE_TIME, trace->raw, trace->byte_ns);
		byte_ns = trace->byte_ns;
		event.type = RECORDING_RECEIVED;
		break;
	case GNSS_EPOCH_TRACE_SENT:
		event.type = RECORDING_SENT;
		break;
	case GNSS_EPOCH_TRACE_ASSERT:
	case GNSS_EPOCH_TRACE_CLEAR:
		event.type = RECORDING_EDGE;
		event.value = trace->type == GNSS_EPOCH_TRACE_ASSERT;
		break;
	case GNSS_EPOCH_TRACE_RESTART:
		event.type = RECORDING_RESTART;
		break;
	default:
		return;
	}
	recording_write(output, &event);
}

static void put_record(struct output *output, const struct gnss_epoch_record *record)
{
	const struct gnss_epoch_pulse *pulse = (const void *)record;

	if (record->lost) {
		report("fell behind and lost %llu events", record->lost);
		put_value(output, RECORDING_LOST, clock_ns(CLOCK_MONOTONIC_RAW), record->lost);
	}
	if (record->kind == GNSS_EPOCH_KIND_PULSE)
		put_value(output, RECORDING_LABEL, pulse->raw, pulse->utc);
	else
		put_trace(output, (const void *)record);
}

static int follow(struct output *output, int fd, const char *device)
{
	static u64 records[GNSS_EPOCH_MAX_RECORD / sizeof(u64)];
	s64 end_ms = monotonic_ms() + duration_ms, left;
	const struct gnss_epoch_record *record;
	ssize_t size;

	while (!output->error && ((left = end_ms - monotonic_ms()) > 0 || !duration_ms) &&
	       !wait_readable(fd, duration_ms ? left : WAIT_FOREVER)) {
		size = read(fd, records, sizeof(records));
		if (size < 0 && errno != EINTR)
			return report_errno(device);
		if (!size)
			return report_error(ENODEV, "%s: the receiver was removed", device);

		for (ssize_t at = 0; at < size; at += record->size) {
			record = (const void *)records + at;
			put_record(output, record);
		}
		output_flush(output);
	}
	return 0;
}

static int open_trace(const char *device)
{
	struct gnss_epoch_info info;
	int node = device_open(device, O_RDWR, &info), fd;

	if (node < 0)
		return node;

	fd = device_subscribe(node, BIT(GNSS_EPOCH_KIND_TRACE) | BIT(GNSS_EPOCH_KIND_PULSE),
			      NULL, 0);
	close(node);
	if (fd == -EINVAL)
		return report_error(EINVAL, "%s: the driver is too old to be recorded", device);
	return fd < 0 ? report_error(-fd, "%s: cannot subscribe: %s", device, strerror(-fd)) : fd;
}

static int record_device(struct output *output, const char *device)
{
	char directory[PATH_MAX];
	int fd = device_directory(device, directory) ?: open_trace(device), error;

	if (fd < 0)
		return fd;

	recording_start(output);
	put_header(output, directory);
	error = follow(output, fd, device);
	close(fd);
	return error;
}

static int convert(struct output *output, const char *source)
{
	struct input *input = input_open(source);
	struct recording_event event;
	int result = input ? input_is_recording(input) : -ENOENT;

	if (!result)
		result = report_error(EINVAL, "%s: a plain capture has no times to record", source);
	if (result > 0)
		recording_start(output);
	while (result > 0 && (result = input_event(input, &event)) > 0)
		recording_write(output, &event);
	input_close(input);
	return result;
}

static int run(int argc, char **argv)
{
	const char *source = argc ? argv[0] : DEFAULT_DEVICE;
	struct output *output;
	struct stat status;
	int error;

	if (!path) {
		report("name the recording with -o FILE, or - for standard output");
		return STATUS_USAGE;
	}
	output = output_open(path);
	if (!output)
		return STATUS_FAILED;

	if (!argc || (!stat(source, &status) && S_ISCHR(status.st_mode)))
		error = record_device(output, source);
	else
		error = convert(output, source);

	/* What led up to a failure is what the recording is for. */
	if (!output->written && !output->used) {
		output_discard(output);
		return error;
	}
	return output_commit(output) ?: error;
}

static const struct option_spec options[] = {
	OPTION_TEXT("output", "FILE", &path, "where to write it", .letter = 'o'),
	OPTION_SECONDS("duration", &duration_ms, "end after this long (default: at Ctrl-C)"),
	{}
};

COMMAND(record,
	.name = "record",
	.arguments = "[SOURCE]",
	.summary = "record the bytes both ways and the pulses, with their times",
	.description =
	"The file is a SOURCE for the other commands. 'gnssctl status FILE' explains why\n"
	"time did or did not lock, and 'gnss-sim --play FILE' replays it. It holds your\n"
	"position, and all that any program sent to the receiver. A SOURCE that is a\n"
	"packet log of satpulse or libsbp is converted.\n",
	.examples =
	"gnssctl record --duration 120 -o roof.rec\n"
	"gnssctl record /dev/gnss1 -o - | gzip >roof.rec.gz\n",
	.options = options,
	.max_arguments = 1,
	.run = run);
