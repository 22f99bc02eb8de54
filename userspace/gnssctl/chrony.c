// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * gnssctl chrony: passes labelled pulses to chronyd. It opens a device only at
 * its start and cannot start without it, but a socket of its own is always there.
 */
#include <fcntl.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <sys/un.h>
#include <unistd.h>

#include "command.h"
#include "lib/device.h"
#include "lib/wait.h"

#define SAMPLE_MAGIC	0x534f434b

enum leap { LEAP_NONE, LEAP_INSERT, LEAP_DELETE };

/* What "refclock SOCK" takes, in the machine's own layout. */
struct sample {
	struct timeval system_time;
	double true_minus_system;
	int second_unknown;
	int leap;
	int padding;
	int magic;
};

static const char *device = DEFAULT_DEVICE;

static struct sample sample_of(const struct gnss_epoch_pulse *pulse)
{
	s64 seconds = pulse->real / NSEC_PER_SEC, ns = pulse->real % NSEC_PER_SEC;

	return (struct sample){
		.system_time = { seconds, ns / NSEC_PER_USEC },
		.true_minus_system = pulse->utc - seconds - (double)ns / NSEC_PER_SEC,
		.leap = pulse->flags & GNSS_EPOCH_PULSE_LEAP_INSERT ? LEAP_INSERT :
			pulse->flags & GNSS_EPOCH_PULSE_LEAP_DELETE ? LEAP_DELETE : LEAP_NONE,
		.magic = SAMPLE_MAGIC,
	};
}

/* chronyd may come and go, so a failure is only reported, and only once. */
static void send_sample(int fd, const struct sockaddr_un *address, struct sample sample)
{
	static int last_error = -1;
	int error = 0;

	if (sendto(fd, &sample, sizeof(sample), MSG_DONTWAIT,
		   (const struct sockaddr *)address, sizeof(*address)) < 0)
		error = errno;
	if (error == last_error)
		return;

	last_error = error;
	if (!error)
		report("%s: passing pulses to %s", device, address->sun_path);
	else if (error == ENOENT || error == ECONNREFUSED)
		report("waiting for a chronyd that has 'refclock SOCK %s'", address->sun_path);
	else
		report("%s: %s", address->sun_path, strerror(error));
}

static int relay(int pulses, int fd, const struct sockaddr_un *address)
{
	struct gnss_epoch_pulse pulse;
	ssize_t size;
	int error;

	while (!(error = wait_readable(pulses, WAIT_FOREVER))) {
		size = read(pulses, &pulse, sizeof(pulse));
		if (size < 0)
			return errno == EINTR ? -EINTR : report_errno(device);
		if (!size)
			return report_error(ENODEV, "%s: the receiver was removed", device);
		send_sample(fd, address, sample_of(&pulse));
	}
	return error;
}

static int open_pulses(void)
{
	struct gnss_epoch_info info;
	int node, pulses;

	node = device_open(device, O_RDONLY, &info);
	if (node < 0)
		return node;

	pulses = device_subscribe(node, BIT(GNSS_EPOCH_KIND_PULSE), NULL, 0);
	close(node);
	if (pulses < 0)
		return report_error(-pulses, "%s: cannot subscribe: %s", device,
				    strerror(-pulses));

	if (info.pps_index < 0 && info.ptp_index < 0)
		report("%s seems to have no pulse; see 'gnssctl status'", device);
	return pulses;
}

static int run(int argc, char **argv)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	int pulses, fd, error;

	if (!*argv[0] || strlen(argv[0]) >= sizeof(address.sun_path)) {
		report("a socket's path has 1 to %zu bytes", sizeof(address.sun_path) - 1);
		return STATUS_USAGE;
	}
	memcpy(address.sun_path, argv[0], strlen(argv[0]));

	pulses = open_pulses();
	if (pulses < 0)
		return pulses;

	fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
	if (fd < 0) {
		error = report_errno("socket");
	} else {
		error = relay(pulses, fd, &address);
		close(fd);
	}
	close(pulses);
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
	"For 'refclock SOCK SOCKET' in chrony.conf. Sends each pulse while the time is\n"
	"locked, with any leap second that the receiver announces, until the receiver is\n"
	"removed. chronyd need not be running yet. Needs root. The systemd unit\n"
	"gnss-epoch-chrony@gnss-default runs the example whenever a receiver is there.\n",
	.examples =
	"gnssctl chrony --device /dev/gnss/default /run/chrony.gnss-default.sock\n",
	.options = options,
	.min_arguments = 1,
	.max_arguments = 1,
	.run = run);
