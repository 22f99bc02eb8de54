// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Opens, writes and reads the line. */
#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#include "wire.h"

#define STALL_NS	SIM_S(3)
#define DRAIN_POLL_NS	SIM_MS(3)

/* A divisor seldom gives a speed exactly, and a UART bears this much. */
#define BAUD_ERROR_PERCENT	3

/* The number in the file @prefix, unit, @suffix; else SIM_UNSET. */
static s64 read_number(const struct sim_wire *wire, const char *prefix,
		       const char *suffix)
{
	char path[64], text[32] = "";
	ssize_t length;
	int fd;

	if (wire->unit == SIM_UNSET)
		return SIM_UNSET;
	snprintf(path, sizeof(path), "%s%d%s", prefix, wire->unit, suffix);
	fd = open(path, O_RDONLY | O_CLOEXEC);
	if (fd < 0)
		return SIM_UNSET;
	length = read(fd, text, sizeof(text) - 1);
	close(fd);
	return length > 0 && isdigit(text[0]) ? strtoll(text, NULL, 10) : SIM_UNSET;
}

static s64 bytes_counted(const struct sim_wire *wire)
{
	return read_number(wire, "/sys/class/gnss/gnss", "/statistics/bytes");
}

s64 sim_wire_port_baud(const struct sim_wire *wire)
{
	static const s64 usual[] = {
		4800, 9600, 14400, 19200, 38400, 57600, 115200, 230400, 460800, 921600,
	};
	s64 baud = read_number(wire, "/dev/gnss-baud", "");

	for (size_t i = 0; i < ARRAY_SIZE(usual); i++)
		if (llabs(baud - usual[i]) * 100 <= usual[i] * BAUD_ERROR_PERCENT)
			return usual[i];
	return baud;
}

bool sim_wire_powered(const struct sim_wire *wire)
{
	/* Reset is active low, and a line that is absent counts as high. */
	return read_number(wire, "/dev/gnss-vcc", "") &&
	       read_number(wire, "/dev/gnss-enable", "") &&
	       read_number(wire, "/dev/gnss-reset", "");
}

static void make_raw(int fd)
{
	struct termios termios;

	if (tcgetattr(fd, &termios))
		return;
	cfmakeraw(&termios);
	tcsetattr(fd, TCSANOW, &termios);
}

static void open_pty(struct sim_wire *wire, const char *link)
{
	struct stat old;

	wire->name = link;
	wire->fd = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
	/* The other side stays open here, so that its users may come and go. */
	if (wire->fd < 0 || grantpt(wire->fd) || unlockpt(wire->fd) ||
	    open(ptsname(wire->fd), O_RDWR | O_NOCTTY) < 0)
		err(EXIT_FAILURE, "cannot make a pty");
	make_raw(wire->fd);

	if (!lstat(link, &old) && S_ISLNK(old.st_mode))
		unlink(link);
	if (symlink(ptsname(wire->fd), link))
		err(EXIT_FAILURE, "%s", link);
	wire->link = link;
	wire->readable = true;
}

static void open_path(struct sim_wire *wire, const char *path)
{
	struct stat status;
	bool device = !stat(path, &status) && S_ISCHR(status.st_mode);

	wire->name = path;
	wire->fd = device ? open(path, O_RDWR | O_NOCTTY | O_NONBLOCK) :
			    open(path, O_WRONLY | O_CREAT | O_TRUNC, 0666);
	if (wire->fd < 0)
		err(EXIT_FAILURE, "%s", path);
	make_raw(wire->fd);
	wire->readable = isatty(wire->fd);
}

static void open_board(struct sim_wire *wire)
{
	static char path[32];
	u8 stale[4096];

	snprintf(path, sizeof(path), "/dev/gnss-wire%d", wire->unit);
	if (access(path, F_OK))
		errx(EXIT_FAILURE, "no %s: off a test board, give --output or --pty", path);
	open_path(wire, path);
	wire->readable = true;

	/* A receiver does not hear what was sent before it was there. */
	while (read(wire->fd, stale, sizeof(stale)) > 0)
		;
}

void sim_wire_open(struct sim_wire *wire, const struct sim_options *options)
{
	*wire = (struct sim_wire){
		.fd = STDOUT_FILENO,
		.name = "standard output",
		.unit = options->unit,
	};
	if (options->pty)
		open_pty(wire, options->pty);
	else if (!options->output)
		open_board(wire);
	else if (strcmp(options->output, "-"))
		open_path(wire, options->output);
	wire->expected = max_t(s64, bytes_counted(wire), 0);
}

size_t sim_wire_write(struct sim_wire *wire, const u8 *data, size_t size)
{
	ssize_t written = write(wire->fd, data, size);

	if (written < 0 && errno != EAGAIN && errno != EINTR)
		err(EXIT_FAILURE, "%s", wire->name);
	written = max_t(ssize_t, written, 0);
	wire->expected += written;
	return written;
}

void sim_wire_write_all(struct sim_wire *wire, const u8 *data, size_t size)
{
	struct pollfd room = { .fd = wire->fd, .events = POLLOUT };
	size_t done = sim_wire_write(wire, data, size);

	while (done < size) {
		sim_poll(&room, 1, SIM_NEVER);
		done += sim_wire_write(wire, data + done, size - done);
	}
}

size_t sim_wire_read(struct sim_wire *wire, u8 *data, size_t size)
{
	ssize_t got = read(wire->fd, data, size);

	if (!got)
		errx(EXIT_FAILURE, "%s: hung up", wire->name);
	if (got < 0 && errno != EAGAIN && errno != EINTR)
		err(EXIT_FAILURE, "%s", wire->name);
	return max_t(ssize_t, got, 0);
}

static s64 unread_in_pty(const struct sim_wire *wire)
{
	struct pollfd other = { .events = POLLIN };
	int unread = 0;

	other.fd = open(ptsname(wire->fd), O_RDONLY | O_NOCTTY | O_NONBLOCK);
	if (other.fd < 0)
		return 0;
	/* Polling makes the kernel finish passing the bytes across. */
	poll(&other, 1, 0);
	ioctl(other.fd, FIONREAD, &unread);
	close(other.fd);
	return unread;
}

static s64 bytes_in_flight(const struct sim_wire *wire)
{
	s64 counted = bytes_counted(wire);

	if (counted != SIM_UNSET)
		return wire->expected - counted;
	return wire->link ? unread_in_pty(wire) : 0;
}

void sim_wire_drain(struct sim_wire *wire)
{
	s64 give_up = 0, previous = 0, left;

	while ((left = bytes_in_flight(wire)) > 0) {
		if (left != previous)
			give_up = sim_now() + STALL_NS;
		else if (sim_now() > give_up)
			break;
		previous = left;
		poll(NULL, 0, DRAIN_POLL_NS / NSEC_PER_MSEC);
	}
	/* Bytes get lost, and the counter restarts, when the driver rebinds. */
	wire->expected -= left;
}

void sim_wire_close(struct sim_wire *wire)
{
	if (wire->link)
		unlink(wire->link);
	if (close(wire->fd))
		err(EXIT_FAILURE, "%s", wire->name);
}
