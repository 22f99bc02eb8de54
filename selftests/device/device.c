// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Helpers for tests in a guest. */
#include <fcntl.h>
#include <glob.h>
#include <grp.h>
#include <poll.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

#include "device.h"
#include "lib/device.h"
#include "portable/standard/nmea/envelope.h"
#include "portable/standard/rtcm3/envelope.h"

#define NEVER_MS	"3600000"
#define SEND_STEP	4096
#define NOBODY		65534

void die(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	fputs("# ", stderr);
	vfprintf(stderr, format, arguments);
	fputc('\n', stderr);
	va_end(arguments);
	abort();
}

s64 clock_ns(clockid_t clock)
{
	struct timespec now;

	return clock_gettime(clock, &now) ? -errno : (s64)now.tv_sec * NSEC_PER_SEC + now.tv_nsec;
}

void pause_before(s64 deadline_ms, const char *condition)
{
	if (monotonic_ms() > deadline_ms)
		die("waited in vain for %s", condition);
	usleep(1000);
}

int serdev_unbind(void)
{
	return attribute_write(SERDEV_DRIVER, "unbind", SERDEV_NAME);
}

int serdev_bind(void)
{
	return attribute_write(SERDEV_DRIVER, "bind", SERDEV_NAME);
}

static unsigned int serdev_index(void)
{
	unsigned int index;
	glob_t found;

	if (glob(SERDEV_DRIVER "/" SERDEV_NAME "/gnss/gnss*", 0, NULL, &found))
		die(SERDEV_NAME " is not bound");
	index = atoi(strrchr(found.gl_pathv[0], '/') + strlen("/gnss"));
	globfree(&found);
	return index;
}

int open_pty(int *slave)
{
	int master = MUST(posix_openpt(O_RDWR | O_NOCTTY));
	struct termios settings;

	MUST(unlockpt(master));
	*slave = MUST(open(ptsname(master), O_RDWR | O_NOCTTY));
	MUST(tcgetattr(*slave, &settings));
	cfmakeraw(&settings);
	MUST(tcsetattr(*slave, TCSANOW, &settings));
	return master;
}

int discipline_number(void)
{
	char text[16];

	if (attribute_read("/sys/module/gnss_epoch/parameters", "ldisc", text, sizeof(text)) < 0)
		die("the module is not loaded");
	return atoi(text);
}

static unsigned int attach_pty(struct receiver *receiver)
{
	struct gnss_epoch_attachment request = {
		.compatible = "gnss-epoch,generic",
		.baud = 115200,
	};
	int number = discipline_number();

	if (receiver->tty >= 0)
		close(receiver->tty);
	receiver->wire = open_pty(&receiver->tty);
	MUST(ioctl(receiver->tty, TIOCSETD, &number));
	MUST(ioctl(receiver->tty, GNSS_EPOCH_ATTACH, &request));
	return request.index;
}

void receiver_bind(struct receiver *receiver)
{
	if (receiver->transport == SERDEV && serdev_bind())
		die("cannot bind " SERDEV_NAME);

	receiver->index = receiver->transport == SERDEV ? serdev_index() : attach_pty(receiver);
	receiver->sent = 0;
	snprintf(receiver->node, sizeof(receiver->node), "/dev/gnss%u", receiver->index);
	snprintf(receiver->directory, sizeof(receiver->directory),
		 "/sys/class/gnss/gnss%u", receiver->index);
	receiver_set(receiver, "quiet_ms", NEVER_MS);
	receiver_set(receiver, "silence_ms", "0");
}

void receiver_unbind(struct receiver *receiver)
{
	if (receiver->transport == LDISC) {
		close(receiver->wire);
		receiver->wire = -1;
	} else if (serdev_unbind()) {
		die("cannot unbind " SERDEV_NAME);
	}
}

void receiver_set_up(struct receiver *receiver, enum transport transport)
{
	char stale[SEND_STEP];

	*receiver = (struct receiver){ .transport = transport, .wire = -1, .tty = -1 };
	if (transport == SERDEV) {
		/* The children of an earlier test may still be dying. */
		WAIT_UNTIL((receiver->wire = open("/dev/gnss-wire0", O_RDWR)) >= 0);
		serdev_unbind();
		while (poll_events(receiver->wire, 0) & POLLIN)
			MUST(read(receiver->wire, stale, sizeof(stale)));
	}
	receiver_bind(receiver);
}

void receiver_tear_down(struct receiver *receiver)
{
	close(receiver->wire);
	close(receiver->tty);
}

int receiver_open(const struct receiver *receiver, int flags)
{
	return MUST(open(receiver->node, flags));
}

int receiver_subscribe(const struct receiver *receiver, unsigned int kinds,
		       const struct gnss_epoch_filter *filters, unsigned int count)
{
	int node = receiver_open(receiver, O_RDONLY);
	int fd = device_subscribe(node, kinds, filters, count);

	if (fd < 0)
		die("cannot subscribe: %s", strerror(-fd));
	close(node);
	MUST(fcntl(fd, F_SETFL, O_NONBLOCK));
	return fd;
}

const char *receiver_text(const struct receiver *receiver, const char *name)
{
	static char text[256];
	int length = attribute_read(receiver->directory, name, text, sizeof(text));

	if (length < 0)
		die("cannot read %s: %s", name, strerror(-length));
	return text;
}

s64 receiver_number(const struct receiver *receiver, const char *name)
{
	return atoll(receiver_text(receiver, name));
}

void receiver_set(const struct receiver *receiver, const char *name, const char *value)
{
	int error = attribute_write(receiver->directory, name, value);

	if (error)
		die("cannot set %s to %s: %s", name, value, strerror(-error));
}

void receiver_send(struct receiver *receiver, const void *data, size_t size)
{
	size_t step;

	for (; size; data += step, size -= step) {
		step = min_t(size_t, size, SEND_STEP);
		write_all(receiver->wire, data, step);
		receiver->sent += step;
		WAIT_UNTIL((u64)receiver_number(receiver, "statistics/bytes") >= receiver->sent);
	}
}

static size_t format_nmea(u8 *frame, const char *format, va_list arguments)
{
	return gnss_nmea_seal(frame, vsnprintf((char *)frame + GNSS_NMEA_HEADER,
					       GNSS_NMEA_MAX_FRAME, format, arguments));
}

size_t make_nmea(u8 frame[GNSS_EPOCH_MAX_FRAME], const char *format, ...)
{
	va_list arguments;
	size_t length;

	va_start(arguments, format);
	length = format_nmea(frame, format, arguments);
	va_end(arguments);
	return length;
}

size_t make_fix(u8 frame[GNSS_EPOCH_MAX_FRAME], unsigned int second)
{
	return make_nmea(frame,
			 "GPGGA,%02u%02u%02u.00,4807.0380,N,01131.0000,E,1,08,0.9,545.4,M,46.9,M,,",
			 second / 3600 % 24, second / 60 % 60, second % 60);
}

size_t make_rtcm3(u8 frame[GNSS_EPOCH_MAX_FRAME], unsigned int type,
		  size_t payload_length, u8 filler)
{
	u8 *payload = frame + GNSS_RTCM3_HEADER;

	memset(payload, filler, payload_length);
	payload[0] = type >> 4;
	payload[1] = type << 4;
	return gnss_rtcm3_seal(frame, payload_length);
}

void receiver_send_nmea(struct receiver *receiver, const char *format, ...)
{
	u8 frame[GNSS_EPOCH_MAX_FRAME];
	va_list arguments;

	va_start(arguments, format);
	receiver_send(receiver, frame, format_nmea(frame, format, arguments));
	va_end(arguments);
}

void receiver_send_fix(struct receiver *receiver, unsigned int second)
{
	u8 frame[GNSS_EPOCH_MAX_FRAME];

	receiver_send(receiver, frame, make_fix(frame, second));
}

void receiver_flush(struct receiver *receiver, s64 epochs)
{
	receiver_set(receiver, "quiet_ms", "10");
	WAIT_UNTIL(receiver_number(receiver, "statistics/epochs") >= epochs);
	receiver_set(receiver, "quiet_ms", NEVER_MS);
}

int poll_events(int fd, int timeout_ms)
{
	struct pollfd request = { .fd = fd, .events = POLLIN };

	MUST(poll(&request, 1, timeout_ms));
	return request.revents;
}

void write_all(int fd, const void *data, size_t size)
{
	for (size_t done = 0; done < size;)
		done += MUST(write(fd, data + done, size - done));
}

void read_all(int fd, void *data, size_t size)
{
	for (size_t done = 0; done < size;) {
		if (!(poll_events(fd, DEADLINE_MS) & POLLIN))
			die("got %zu bytes of %zu", done, size);
		done += MUST(read(fd, data + done, size - done));
	}
}

void *next_record(struct records_in *in)
{
	struct gnss_epoch_record *record;

	if (in->at == in->size) {
		ssize_t size = read(in->fd, in->buffer, sizeof(in->buffer));

		if (!size || (size < 0 && errno == EAGAIN))
			return NULL;
		in->size = MUST(size);
		in->at = 0;
	}

	record = (void *)in->buffer + in->at;
	if (record->size < sizeof(*record) || record->size % 8 || record->size > in->size - in->at)
		die("a record of %u bytes, with %zu left", record->size, in->size - in->at);
	in->at += record->size;
	return record;
}

pid_t spawn(int (*body)(void *argument), void *argument)
{
	pid_t child = MUST(fork());

	if (child)
		return child;

	/* A pty hangs up only when the last holder of its master is gone. */
	for (int fd = 0, number; fd < 64; fd++)
		if (fd > STDERR_FILENO && isatty(fd) && !ioctl(fd, TIOCGPTN, &number))
			close(fd);
	prctl(PR_SET_PDEATHSIG, SIGKILL);
	_exit(body(argument));
}

static bool is_asleep(pid_t process)
{
	char directory[32], status[512];

	snprintf(directory, sizeof(directory), "/proc/%d", process);
	return attribute_read(directory, "stat", status, sizeof(status)) > 0 &&
	       strstr(status, ") S ");
}

void wait_until_asleep(pid_t child)
{
	WAIT_UNTIL(is_asleep(child));
}

int reap(pid_t child)
{
	int status;

	WAIT_UNTIL(MUST(waitpid(child, &status, WNOHANG)));
	return WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
}

void *bad_address(void)
{
	size_t page = getpagesize();
	void *pages = mmap(NULL, 2 * page, PROT_READ | PROT_WRITE,
			   MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	MUST(mprotect(pages + page, page, PROT_NONE));
	return pages + page;
}

void become_nobody(void)
{
	MUST(setgroups(0, NULL));
	MUST(setgid(NOBODY));
	MUST(setuid(NOBODY));
}
