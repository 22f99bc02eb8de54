// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* gnssctl attach: binds the receiver on a tty, for as long as it runs. */
#include <fcntl.h>
#include <linux/tty.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "command.h"
#include "lib/device.h"
#include "lib/wait.h"
#include "make.h"
#include "portable/families/catalog.h"
#include "portable/label/reason.h"

#define CLASS		"/sys/class/gnss"
#define PARAMETERS	"/sys/module/gnss_epoch/parameters"
#define LISTEN_MS	3000
#define MAX_BAUD	12000000

static const char *compatible = GNSS_GENERIC;
static const char *baud;
static bool no_pulse;

/* If the module is not loaded, asking for its default number loads it. */
static int discipline_number(void)
{
	char text[16];
	s64 number;

	if (attribute_read(PARAMETERS, "ldisc", text, sizeof(text)) < 0 ||
	    !parse_integer(text, INT_MIN, INT_MAX, &number))
		return N_DEVELOPMENT;
	return number;
}

static int set_discipline(int fd, const char *path)
{
	int number = discipline_number();

	if (number < 0)
		return report_error(ENODEV, "the driver was loaded without its line discipline");
	if (!ioctl(fd, TIOCSETD, &number))
		return 0;

	if (errno == EPERM)
		return report_error(EPERM, "%s: attaching needs root (CAP_SYS_ADMIN)", path);
	if (errno == EINVAL)
		return report_error(EINVAL, "the driver is not loaded: try 'modprobe gnss-epoch'");
	return report_errno(path);
}

static void tell_of_missing_pulse(const char *path, unsigned int index)
{
	char directory[PATH_MAX], reason[32];

	snprintf(directory, sizeof(directory), CLASS "/gnss%u", index);
	if (attribute_read(directory, "time/reason", reason, sizeof(reason)) > 0 &&
	    !strcmp(reason, gnss_reason_name(GNSS_REASON_NOT_WIRED)))
		report("%s does not report changes of DCD, so there is no PPS device and no clock",
		       path);
}

static int bind_receiver(int fd, const char *path, struct gnss_epoch_attachment *request)
{
	int lines;

	snprintf(request->compatible, sizeof(request->compatible), "%s", compatible);
	if (!no_pulse && !ioctl(fd, TIOCMGET, &lines))
		request->flags = GNSS_EPOCH_ATTACH_DCD;
	if (!ioctl(fd, GNSS_EPOCH_ATTACH, request)) {
		if (request->flags & GNSS_EPOCH_ATTACH_DCD)
			tell_of_missing_pulse(path, request->index);
		return 0;
	}

	if (errno == ENOENT)
		return report_error(ENOENT, "no receiver is called '%s'; --help lists them",
				    compatible);
	if (errno == EBUSY)
		return report_error(EBUSY, "%s: already attached", path);
	return report_errno(path);
}

static int search_speed(unsigned int index)
{
	char directory[PATH_MAX];
	int error;

	snprintf(directory, sizeof(directory), CLASS "/gnss%u", index);
	error = attribute_write(directory, "baud", "auto");
	if (error && error != -EINTR)
		report("cannot find the receiver's speed: %s", strerror(-error));
	return error;
}

static bool wants_search(void)
{
	return baud && !strcmp(baud, "auto");
}

/* gpsd refuses a node that is open, so this comes before the node is named. */
static int listen_for_make(unsigned int index)
{
	char path[PATH_MAX];
	int node, listener;

	snprintf(path, sizeof(path), "/dev/gnss%u", index);
	node = open(path, O_RDONLY | O_CLOEXEC);
	if (node < 0)
		return node;

	listener = make_listen(node);
	close(node);
	return listener;
}

/* Waits for two epochs of a slow receiver, unless the tty hangs up. */
static void tell_of_make(int tty, const char *path, int listener)
{
	const char *advice;

	if (listener >= 0)
		wait_readable(tty, LISTEN_MS);
	advice = make_conclude(listener);
	if (advice)
		report("%s: %s", path, advice);
}

static int hold(int fd, const char *path, unsigned int index)
{
	int error = wants_search() ? search_speed(index) : 0;
	int listener;

	if (error)
		return error;

	listener = listen_for_make(index);
	output_printf(&standard_output, "/dev/gnss%u\n", index);
	output_flush(&standard_output);

	/* Keep out programs that probe ttys: they would reset the discipline. */
	ioctl(fd, TIOCEXCL);
	tell_of_make(fd, path, listener);
	error = wait_readable(fd, WAIT_FOREVER);
	ioctl(fd, TIOCNXCL);

	return error ? STATUS_OK : report_error(EIO, "%s: hung up", path);
}

static int attach(int fd, const char *path, struct gnss_epoch_attachment *request)
{
	struct termios settings;
	int discipline, error;

	if (ioctl(fd, TIOCGETD, &discipline) || tcgetattr(fd, &settings))
		return report_error(ENOTTY, "%s: not a serial port", path);

	error = set_discipline(fd, path);
	if (error)
		return error;

	error = bind_receiver(fd, path, request) ?: hold(fd, path, request->index);

	/* These fail after a hang-up, which has done the same. */
	ioctl(fd, TIOCSETD, &discipline);
	tcsetattr(fd, TCSANOW, &settings);
	return error;
}

static int run(int argc, char **argv)
{
	struct gnss_epoch_attachment request = {};
	s64 speed = 0;
	int fd, error;

	if (baud && !wants_search() && !parse_integer(baud, 1, MAX_BAUD, &speed)) {
		report("--baud needs a speed in bit/s or 'auto', not '%s'", baud);
		return STATUS_USAGE;
	}
	request.baud = speed;

	fd = open(argv[0], O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	if (fd < 0)
		return device_report_open_error(argv[0], errno);

	error = attach(fd, argv[0], &request);
	close(fd);
	return error;
}

static const struct option_spec options[] = {
	OPTION_TEXT("receiver", "COMPATIBLE", &compatible, "which receiver it is", .letter = 'r'),
	OPTION_TEXT("baud", "N|auto", &baud, "its speed (default: as it is shipped)",
		    .letter = 'b'),
	OPTION_FLAG("no-pulse", &no_pulse, "no pulse is wired to DCD"),
	{}
};

#define MODEL_LINE(folder, identifier, name, speed, profile)	"  " name " (" #speed ")\n"

COMMAND(attach,
	.name = "attach",
	.arguments = "TTY",
	.summary = "make a /dev/gnssN of a receiver on a USB or other tty",
	.description =
	"Prints the new node, which lasts until this is stopped or the tty hangs up.\n"
	"Needs root. COMPATIBLE is one of these, by default the first; each has its\n"
	"speed as shipped:\n"
	GNSS_MODELS(MODEL_LINE),
	.examples =
	"gnssctl attach /dev/ttyUSB0 --baud auto\n"
	"gnssctl attach /dev/ttyS1 --receiver st,teseo-vi --baud 460800 --no-pulse\n",
	.options = options,
	.min_arguments = 1,
	.max_arguments = 1,
	.run = run);
