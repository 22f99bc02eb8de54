// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * gnssctl chrony: passes the time to chronyd. It opens a device only at its
 * start and cannot start without it, but a socket of its own is always there.
 */
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "command.h"
#include "feed.h"
#include "lib/device.h"
#include "lib/report.h"

#define SAMPLE_MAGIC	0x534f434b

struct measurement {
	double true_minus_system;
	int second_unknown;
	int leap;
	int padding;
	int magic;
};

/* What "refclock SOCK" takes. On a 32-bit machine chronyd's timeval has either width. */
struct sample {
	s64 system_s, system_us;
	struct measurement measurement;
};

struct narrow_sample {
	s32 system_s, system_us;
	struct measurement measurement;
};

static const char *device = DEFAULT_DEVICE;
static struct sockaddr_un address = { .sun_family = AF_UNIX };

/* Returns an errno. */
static int send_bytes(int fd, const void *data, size_t size)
{
	return sendto(fd, data, size, MSG_DONTWAIT, (const struct sockaddr *)&address,
		      sizeof(address)) < 0 ? errno : 0;
}

/* chronyd ignores a sample of the wrong size. */
static int send_sample(int fd, const struct feed_sample *fed)
{
	struct sample sample = {
		.system_s = fed->system_ns / NSEC_PER_SEC,
		.system_us = fed->system_ns % NSEC_PER_SEC / NSEC_PER_USEC,
		.measurement = {
			.true_minus_system = (double)(fed->utc_ns - fed->system_ns) / NSEC_PER_SEC,
			.leap = fed->leap,
			.magic = SAMPLE_MAGIC,
		},
	};
	struct narrow_sample narrow = { sample.system_s, sample.system_us, sample.measurement };

	if (sizeof(long) < sizeof(s64))
		send_bytes(fd, &narrow, sizeof(narrow));
	return send_bytes(fd, &sample, sizeof(sample));
}

/* chronyd may come and go, so a failure is only reported, and only once. */
static void deliver(const struct feed_sample *sample, void *fd)
{
	int error = send_sample(*(int *)fd, sample);
	static int last_error = -1;

	if (error == last_error)
		return;

	last_error = error;
	if (!error)
		report("%s: passing %s to %s", device, sample->coarse ? "coarse time" : "pulses",
		       address.sun_path);
	else if (error == ENOENT || error == ECONNREFUSED)
		report("waiting for a chronyd that has 'refclock SOCK %s'", address.sun_path);
	else
		report("%s: %s", address.sun_path, strerror(error));
}

static int run(int argc, char **argv)
{
	int fd, error;

	if (!*argv[0] || strlen(argv[0]) >= sizeof(address.sun_path)) {
		report("a socket's path has 1 to %zu bytes", sizeof(address.sun_path) - 1);
		return STATUS_USAGE;
	}
	memcpy(address.sun_path, argv[0], strlen(argv[0]));

	fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
	if (fd < 0)
		return report_errno("socket");

	error = feed_run(device, deliver, &fd);
	close(fd);
	return error;
}

static const struct option_spec options[] = {
	OPTION_DEVICE(&device),
	{}
};

COMMAND(chrony,
	.name = "chrony",
	.arguments = "SOCKET",
	.summary = "give chronyd the time of each pulse",
	.description =
	"For 'refclock SOCK SOCKET' in chrony.conf. Passes on the time while it is locked\n"
	"or coarse, with any leap second that the receiver announces, until the receiver\n"
	"is removed. chronyd need not be running yet. Needs root. The systemd unit\n"
	"gnss-epoch-chrony@gnss-default runs the example whenever a receiver is there.\n",
	.examples =
	"gnssctl chrony --device /dev/gnss/default /run/chrony.gnss-default.sock\n",
	.options = options,
	.min_arguments = 1,
	.max_arguments = 1,
	.run = run);
