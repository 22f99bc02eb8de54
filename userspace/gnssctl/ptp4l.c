// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* gnssctl ptp4l: keeps what a grandmaster announces in step with the time service. */
#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "command.h"
#include "lib/device.h"
#include "lib/wait.h"
#include "portable/epoch/calendar.h"
#include "ptp4l/management.h"

#define INTERVAL_MS		500

/* UTC cannot be read during a leap second; what was announced stands meanwhile. */
#define UTC_GRACE_MS		1500

/* What the card's clock may be off by, besides our own uncertainty. */
#define CARD_TOLERANCE_NS	NSEC_PER_MSEC

#define LEAP_NOTICE_SECONDS	(GNSS_DAY_SECONDS / 2)
#define UTC_FLAGS		(TIME_LEAP_61 | TIME_LEAP_59 | TIME_UTC_OFFSET_VALID)

#define CLOCK_OF(fd)		((clockid_t)(~(unsigned int)(fd) << 3 | 3))

/* From IEEE 1588. */
enum clock_class { CLASS_LOCKED = 6, CLASS_HOLDOVER = 7, CLASS_DEFAULT = 248 };
enum time_source { SOURCE_GNSS = 0x20, SOURCE_OSCILLATOR = 0xa0 };

/**
 * struct verdict - what there is to announce
 * @clock_class: how far the card's clock can be trusted
 * @why: the reason, for the log
 * @utc_offset: TAI minus UTC, if @utc_flags say that it is valid
 * @utc_flags: of UTC_FLAGS
 * @utc_seen_ms: when those were read
 */
struct verdict {
	enum clock_class clock_class;
	const char *why;
	int utc_offset;
	u8 utc_flags;
	s64 utc_seen_ms;
};

static const char *device = DEFAULT_DEVICE;
static const char *socket_path = "/var/run/ptp4l";
static s64 domain;
static char directory[PATH_MAX];

static bool attribute_is(const char *name, const char *wanted)
{
	char value[32];

	return attribute_read(directory, name, value, sizeof(value)) >= 0 && !strcmp(value, wanted);
}

/* Negative if it cannot be read. */
static s64 read_clock(int fd)
{
	struct timespec time;

	return clock_gettime(CLOCK_OF(fd), &time) ? -1 :
	       (s64)time.tv_sec * NSEC_PER_SEC + time.tv_nsec;
}

/* Our clock comes and goes with the settings, so it is looked up each time. */
static int open_our_clock(void)
{
	char pattern[PATH_MAX + sizeof("/ptp[0-9]*")], path[NAME_MAX + sizeof("/dev/")];
	glob_t found;

	sprintf(pattern, "%s/ptp[0-9]*", directory);
	if (glob(pattern, 0, NULL, &found))
		return -ENOENT;

	sprintf(path, "/dev%s", strrchr(found.gl_pathv[0], '/'));
	globfree(&found);
	return open(path, O_RDONLY | O_CLOEXEC);
}

static bool is_same_device(int a, int b)
{
	struct stat of_a, of_b;

	return !fstat(a, &of_a) && !fstat(b, &of_b) && of_a.st_rdev == of_b.st_rdev;
}

static void read_utc(struct verdict *verdict, s64 tai_ns)
{
	s64 offset, step;

	if (attribute_read_number(directory, "time/leap_step_s", &step) ||
	    attribute_read_number(directory, "time/tai_offset_s", &offset))
		return;

	verdict->utc_offset = offset;
	verdict->utc_flags = TIME_UTC_OFFSET_VALID;
	verdict->utc_seen_ms = monotonic_ms();
	if (step && (tai_ns / NSEC_PER_SEC - offset) % GNSS_DAY_SECONDS >= LEAP_NOTICE_SECONDS)
		verdict->utc_flags |= step > 0 ? TIME_LEAP_61 : TIME_LEAP_59;
}

/* Why the clock of @card is not traceable to ours, or NULL. */
static const char *check_card(struct verdict *verdict, int card)
{
	s64 before, ours, after, bound;
	bool mistaken;
	int fd;

	if (!attribute_is("time/timescale", "tai"))
		return "time/timescale is not 'tai'";

	fd = open_our_clock();
	if (fd < 0)
		return "the receiver has no PTP clock that can be opened; see 'gnssctl status'";

	before = read_clock(card);
	ours = read_clock(fd);
	after = read_clock(card);
	mistaken = is_same_device(fd, card);
	close(fd);
	if (mistaken)
		return "that is the receiver's own clock; name the network card's";
	if (ours < 0 || attribute_read_number(directory, "time/uncertainty_ns", &bound))
		return "the receiver's time is not known; see 'gnssctl status'";

	read_utc(verdict, ours);
	if (before < 0 || after < 0)
		return "the card's clock cannot be read";

	bound += CARD_TOLERANCE_NS;
	if (ours < before - bound || ours > after + bound)
		return "the card's clock does not have the receiver's time; is ts2phc running?";
	return NULL;
}

static void judge(struct verdict *verdict, int card)
{
	verdict->why = check_card(verdict, card);
	if (monotonic_ms() - verdict->utc_seen_ms > UTC_GRACE_MS)
		verdict->utc_flags = 0;

	if (verdict->why) {
		verdict->clock_class = CLASS_DEFAULT;
	} else if (attribute_is("time/state", "locked") || attribute_is("time/state", "coarse")) {
		verdict->clock_class = CLASS_LOCKED;
		verdict->why = "the card's clock has the receiver's time";
	} else {
		verdict->clock_class = CLASS_HOLDOVER;
		verdict->why = "the time is in holdover";
	}
}

/* The accuracy, the variance and the timescale stay as ptp4l has them. */
static int announce(struct management *link, const struct verdict *verdict)
{
	bool traceable = verdict->clock_class != CLASS_DEFAULT;
	struct grandmaster present, wanted;
	int error;

	error = management_get(link, &present);
	if (error)
		return error;

	wanted = present;
	wanted.clock_class = verdict->clock_class;
	wanted.time_source = traceable ? SOURCE_GNSS : SOURCE_OSCILLATOR;
	wanted.time_flags = (present.time_flags & TIME_PTP_TIMESCALE) | verdict->utc_flags |
			    (traceable ? TIME_TRACEABLE | TIME_FREQUENCY_TRACEABLE : 0);
	if (verdict->utc_flags)
		wanted.utc_offset = htobe16(verdict->utc_offset);
	return memcmp(&wanted, &present, sizeof(wanted)) ? management_set(link, &wanted) : 0;
}

/* ptp4l may come and go, so a failure is only reported. Nothing is said twice. */
static void tell(struct management *link, const struct verdict *verdict)
{
	int error = announce(link, verdict);
	static const char *last_why;
	static int last_error;

	if (error == -EINTR || (error == last_error && (error || verdict->why == last_why)))
		return;

	last_error = error;
	last_why = verdict->why;
	if (!error)
		report("clock class %d: %s", verdict->clock_class, verdict->why);
	else if (error == -ENOENT || error == -ECONNREFUSED)
		report("waiting for a ptp4l at %s", socket_path);
	else if (error == -EAGAIN)
		report("%s: no answer; is ptp4l's domain %lld?", socket_path, domain);
	else
		report("%s: %s", socket_path, strerror(-error));
}

static int follow(struct management *link, int card)
{
	struct verdict verdict = {};
	int error = 0;

	while (!error) {
		judge(&verdict, card);
		tell(link, &verdict);
		error = wait_ms(INTERVAL_MS);
		if (!error && access(directory, F_OK))
			error = report_error(ENODEV, "%s: the receiver was removed", device);
	}

	tell(link, &(struct verdict){ CLASS_DEFAULT, "the receiver is no longer watched" });
	return error;
}

static int run(int argc, char **argv)
{
	struct management link;
	int card, error;

	error = device_directory(device, directory);
	if (error)
		return error;

	card = open(argv[0], O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	if (card < 0)
		return report_errno(argv[0]);

	if (read_clock(card) < 0 && errno == EINVAL)
		error = report_error(EINVAL, "%s is not a PTP clock", argv[0]);
	else
		error = management_open(&link, socket_path, domain);
	if (!error) {
		error = follow(&link, card);
		close(link.fd);
	}
	close(card);
	return error;
}

static const struct option_spec options[] = {
	OPTION_DEVICE(&device),
	OPTION_TEXT("socket", "PATH", &socket_path, "ptp4l's uds_address (default /var/run/ptp4l)"),
	OPTION_NUMBER("domain", "N", &domain, 0, 255, "its domainNumber (default 0)"),
	{}
};

COMMAND(ptp4l,
	.name = "ptp4l",
	.arguments = "CLOCK",
	.summary = "keep a PTP grandmaster's clock class and UTC offset true",
	.description =
	"CLOCK is the PTP clock of ptp4l's network card, which ts2phc steers. While it\n"
	"has the receiver's time, ptp4l announces class 6, or 7 in holdover; otherwise,\n"
	"and when this command ends, 248. The UTC offset and leap seconds are passed on\n"
	"too. ptp4l need not be running yet. Needs root, and time/timescale=tai.\n",
	.examples =
	"gnssctl ptp4l /dev/ptp0\n",
	.options = options,
	.min_arguments = 1,
	.max_arguments = 1,
	.run = run);
