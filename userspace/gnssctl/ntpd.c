// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* gnssctl ntpd: passes the time to ntpsec's daemon, through its shared memory driver. */
#include <stdatomic.h>
#include <sys/shm.h>

#include "command.h"
#include "feed.h"
#include "lib/device.h"

#define FIRST_KEY		0x4e545030	/* "NTP0" */
#define MAX_UNIT		255
#define MODE_COUNTED		1

/* Powers of two, in seconds. */
#define PULSE_PRECISION		(-20)
#define COARSE_PRECISION	(-1)

/* What "refclock shm" reads. On a 32-bit machine the daemon's time_t has either width. */
#define DEFINE_SEGMENT(name, time_type)	\
struct name {				\
	int mode;			\
	atomic_uint count;		\
	time_type utc_s;		\
	int utc_us;			\
	time_type system_s;		\
	int system_us;			\
	int leap;			\
	int precision;			\
	int samples;			\
	atomic_int valid;		\
	unsigned int utc_ns;		\
	unsigned int system_ns;		\
	int reserved[8];		\
}

DEFINE_SEGMENT(wide_segment, s64);
DEFINE_SEGMENT(narrow_segment, s32);

/*
 * The daemon drops a sample during which the count has changed. It is told of
 * no leap second: ntpsec 1.2.2 would schedule that a month from today.
 */
#define PUT(segment, sample) do {					\
	(segment)->valid = 0;						\
	(segment)->count++;						\
	(segment)->mode = MODE_COUNTED;					\
	(segment)->utc_s = (sample)->utc_ns / NSEC_PER_SEC;		\
	(segment)->utc_ns = (sample)->utc_ns % NSEC_PER_SEC;		\
	(segment)->utc_us = (segment)->utc_ns / NSEC_PER_USEC;		\
	(segment)->system_s = (sample)->system_ns / NSEC_PER_SEC;	\
	(segment)->system_ns = (sample)->system_ns % NSEC_PER_SEC;	\
	(segment)->system_us = (segment)->system_ns / NSEC_PER_USEC;	\
	(segment)->leap = 0;						\
	(segment)->precision = (sample)->coarse ? COARSE_PRECISION : PULSE_PRECISION; \
	(segment)->count++;						\
	(segment)->valid = 1;						\
} while (0)

static const char *device = DEFAULT_DEVICE;

/* The segment is the daemon's to make. Returns what became of @sample, for the log. */
static const char *put(int unit, const struct feed_sample *sample)
{
	int id = shmget(FIRST_KEY + unit, 0, 0600);
	struct shmid_ds status;
	void *memory;

	if (id < 0 || shmctl(id, IPC_STAT, &status))
		return errno == ENOENT ? "waiting for an ntpd that has it" : strerror(errno);
	if (status.shm_segsz != sizeof(struct wide_segment) &&
	    status.shm_segsz != sizeof(struct narrow_segment))
		return "its memory is not laid out as ntpd's";

	memory = shmat(id, NULL, 0);
	if (memory == (void *)-1)
		return strerror(errno);

	if (status.shm_segsz == sizeof(struct wide_segment))
		PUT((struct wide_segment *)memory, sample);
	else
		PUT((struct narrow_segment *)memory, sample);
	shmdt(memory);
	return status.shm_perm.mode & 0002 ?
	       "passing the time on, but so can any user; add 'mode 1'" : "passing the time on";
}

static void deliver(const struct feed_sample *sample, void *context)
{
	const char *outcome = put(*(s64 *)context, sample);
	static const char *last_outcome;

	if (outcome != last_outcome)
		report("refclock shm unit %lld: %s", *(s64 *)context, outcome);
	last_outcome = outcome;
}

static int run(int argc, char **argv)
{
	s64 unit;

	if (!parse_integer(argv[0], 0, MAX_UNIT, &unit)) {
		report("the unit is a number from 0 to %d, not '%s'", MAX_UNIT, argv[0]);
		return STATUS_USAGE;
	}
	return feed_run(device, deliver, &unit);
}

static const struct option_spec options[] = {
	OPTION_DEVICE(&device),
	{}
};

COMMAND(ntpd,
	.name = "ntpd",
	.arguments = "UNIT",
	.summary = "give ntpsec's daemon the time of each pulse",
	.description =
	"For 'refclock shm unit UNIT mode 1' in ntp.conf. Passes on the time while it is\n"
	"locked or coarse, until the receiver is removed. Leap seconds are left to ntpd's\n"
	"leapfile. ntpd need not be running yet. Needs root. The systemd unit\n"
	"gnss-epoch-ntpd@gnss-default runs the example whenever a receiver is there.\n",
	.examples =
	"gnssctl ntpd --device /dev/gnss/default 9\n",
	.options = options,
	.min_arguments = 1,
	.max_arguments = 1,
	.run = run);
