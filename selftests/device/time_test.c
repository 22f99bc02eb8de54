// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Labelled pulses, states and the PTP clock, with a simulated Teseo. A lock
 * takes seven seconds, so each test goes through several things in turn.
 *
 * guest: --receiver st,teseo-vi
 */
#include <fcntl.h>
#include <linux/ptp_clock.h>
#include <poll.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <sys/timex.h>
#include <time.h>
#include <unistd.h>

#include "device.h"
#include "kselftest_harness.h"
#include "lib/device.h"

/* The simulator's time minus the system's, and how closely it shows here. */
#define OFFSET_NS	(7200LL * NSEC_PER_SEC)
#define SLACK_NS	(300 * NSEC_PER_MSEC)

#define JULY_2027	1814400000LL

#define CLOCKFD		3
#define CLOCK_OF(fd)	((clockid_t)(~(unsigned int)(fd) << 3 | CLOCKFD))

FIXTURE(time) {
	struct receiver receiver;
	struct records_in in;
	pid_t simulator;
	int ptp;
};

static int run_shell(void *command)
{
	return execl("/bin/sh", "sh", "-c", command, NULL);
}

#define SIMULATE(options) \
	(self->simulator = spawn(run_shell, "exec gnss-sim --receiver st,teseo-vi " options))

#define TELL(conditions)	ASSERT_EQ(0, reap(spawn(run_shell, "gnss-sim --tell " conditions)))

FIXTURE_SETUP(time)
{
	struct gnss_epoch_info info;
	char path[32];

	receiver_set_up(&self->receiver, SERDEV);
	close(self->receiver.wire);
	self->receiver.wire = -1;
	receiver_set(&self->receiver, "quiet_ms", "500");
	receiver_set(&self->receiver, "time/tolerance_ns", "200000000");

	close(MUST(device_open(self->receiver.node, O_RDONLY, &info)));
	sprintf(path, "/dev/ptp%d", info.ptp_index);
	self->ptp = MUST(open(path, O_RDWR));
	self->in = (struct records_in){
		.fd = receiver_subscribe(&self->receiver, BIT(GNSS_EPOCH_KIND_EPOCH) |
					 BIT(GNSS_EPOCH_KIND_PULSE), NULL, 0),
	};
	self->simulator = 0;
}

FIXTURE_TEARDOWN(time)
{
	if (self->simulator) {
		kill(self->simulator, SIGTERM);
		reap(self->simulator);
	}
	close(self->in.fd);
	close(self->ptp);
	receiver_tear_down(&self->receiver);
}

static void *await_record(struct records_in *in, enum gnss_epoch_kind kind)
{
	s64 deadline = monotonic_ms() + DEADLINE_MS;
	struct gnss_epoch_record *record;

	while (!(record = next_record(in)) || record->kind != kind) {
		if (monotonic_ms() > deadline)
			die("no record of kind %d came", kind);
		if (!record)
			poll_events(in->fd, DEADLINE_MS);
	}
	return record;
}

static bool is_in(const struct receiver *receiver, const char *state, const char *reason)
{
	return !strcmp(state, receiver_text(receiver, "time/state")) &&
	       !strcmp(reason, receiver_text(receiver, "time/reason"));
}

#define AWAIT(state, reason)	WAIT_UNTIL(is_in(&self->receiver, state, reason))

static s64 ns_of(struct ptp_clock_time time)
{
	return time.sec * NSEC_PER_SEC + time.nsec;
}

#define EXPECT_NEAR(wanted, got)	EXPECT_GT(SLACK_NS, abs((s64)(got) - (wanted)))

static void check_labels(struct __test_metadata *_metadata, struct records_in *in)
{
	struct gnss_epoch_pulse pulse, last = {};
	const struct gnss_epoch *epoch;

	while (last.record.seq < 3) {
		pulse = *(struct gnss_epoch_pulse *)await_record(in, GNSS_EPOCH_KIND_PULSE);
		EXPECT_EQ(last.record.seq + 1, pulse.record.seq);
		EXPECT_GT(pulse.utc, last.utc);
		EXPECT_NEAR(OFFSET_NS, pulse.utc * NSEC_PER_SEC - pulse.real);
		EXPECT_EQ(GNSS_EPOCH_PULSE_HAS_LEAP_SECONDS, pulse.flags);
		EXPECT_EQ(18, pulse.leap_seconds);

		epoch = await_record(in, GNSS_EPOCH_KIND_EPOCH);
		ASSERT_TRUE(GNSS_EPOCH_HAS(&epoch->host, pulse_raw));
		EXPECT_EQ(pulse.raw, epoch->host.pulse_raw);
		EXPECT_EQ(pulse.real, epoch->host.pulse_real);
		EXPECT_EQ(pulse.utc % 86400, epoch->time.utc_tod / NSEC_PER_SEC);
		EXPECT_NEAR(pulse.raw, epoch->host.instant_raw);
		EXPECT_NEAR(pulse.real, epoch->host.instant_real);
		last = pulse;
	}
}

/* Each way to read the clock. A stalled guest can stop it for a while. */
static void check_clock(struct __test_metadata *_metadata, int ptp)
{
	struct ptp_sys_offset_extended extended = { .n_samples = 1 };
	s64 before = clock_ns(CLOCK_MONOTONIC_RAW), utc;
	struct ptp_sys_offset_precise cross = {};
	struct ptp_clock_caps capabilities;

	MUST(ioctl(ptp, PTP_CLOCK_GETCAPS, &capabilities));
	EXPECT_TRUE(capabilities.cross_timestamping);

	WAIT_UNTIL(!ioctl(ptp, PTP_SYS_OFFSET_PRECISE, &cross));
	EXPECT_NEAR(OFFSET_NS, ns_of(cross.device) - ns_of(cross.sys_realtime));
	EXPECT_GE(ns_of(cross.sys_monoraw), before);
	EXPECT_LE(ns_of(cross.sys_monoraw), clock_ns(CLOCK_MONOTONIC_RAW));

	WAIT_UNTIL(!ioctl(ptp, PTP_SYS_OFFSET_EXTENDED, &extended));
	EXPECT_GT(ns_of(extended.ts[0][1]), ns_of(extended.ts[0][0]) + OFFSET_NS - SLACK_NS);
	EXPECT_LT(ns_of(extended.ts[0][1]), ns_of(extended.ts[0][2]) + OFFSET_NS + SLACK_NS);

	WAIT_UNTIL((utc = clock_ns(CLOCK_OF(ptp))) > 0);
	EXPECT_GT(utc, ns_of(cross.device) - SLACK_NS);
	EXPECT_LT(utc, clock_ns(CLOCK_REALTIME) + OFFSET_NS + SLACK_NS);
}

static void check_read_only(struct __test_metadata *_metadata, int ptp)
{
	struct timex step = { .modes = ADJ_SETOFFSET, .time.tv_sec = 1 };
	struct timex slew = { .modes = ADJ_FREQUENCY };
	struct timespec time = { .tv_sec = 1 };

	EXPECT_EQ(EOPNOTSUPP, ERRNO(clock_settime(CLOCK_OF(ptp), &time)));
	EXPECT_EQ(EOPNOTSUPP, ERRNO(clock_adjtime(CLOCK_OF(ptp), &slew)));
	EXPECT_NE(0, ERRNO(clock_adjtime(CLOCK_OF(ptp), &step)));
}

/* A guest that stalls for a second may lose its lock before it loses its fix. */
static bool holds_over(struct __test_metadata *_metadata, const struct receiver *receiver)
{
	TELL("fix=3d");
	WAIT_UNTIL(is_in(receiver, "locked", "none"));
	TELL("fix=none");
	WAIT_UNTIL(!strcmp("no-fix", receiver_text(receiver, "time/reason")));
	return is_in(receiver, "holdover", "no-fix");
}

DEVICE_TEST(time, lock_holdover_and_alarms)
{
	EXPECT_EQ(-ENODATA, clock_ns(CLOCK_OF(self->ptp)));
	receiver_set(&self->receiver, "time/holdover_s", "600");
	SIMULATE("--offset 7200");
	check_labels(_metadata, &self->in);
	check_clock(_metadata, self->ptp);
	check_read_only(_metadata, self->ptp);

	WAIT_UNTIL(holds_over(_metadata, &self->receiver));
	check_clock(_metadata, self->ptp);
	EXPECT_NEAR(-OFFSET_NS, receiver_number(&self->receiver, "time/offset_ns"));

	TELL("fix=3d time_error_s=1");
	AWAIT("alarm", "time-step");
	EXPECT_EQ(-ENODATA, clock_ns(CLOCK_OF(self->ptp)));

	TELL("time_error_s=0 spoofing=1");
	AWAIT("alarm", "spoofing");
	EXPECT_EQ(-ENODATA, clock_ns(CLOCK_OF(self->ptp)));

	receiver_set(&self->receiver, "time/holdover_s", "0");
	receiver_set(&self->receiver, "time/reacquire", "1");
	TELL("spoofing=0");
	AWAIT("locked", "none");
	TELL("pulse=off");
	AWAIT("no-pulse", "no-edges");
	EXPECT_EQ(-ENODATA, clock_ns(CLOCK_OF(self->ptp)));

	receiver_unbind(&self->receiver);
	EXPECT_EQ(-ENODEV, clock_ns(CLOCK_OF(self->ptp)));
	receiver_bind(&self->receiver);
}

DEVICE_TEST(time, a_leap_second_has_no_label)
{
	const struct gnss_epoch_pulse *pulse;
	const struct gnss_epoch *epoch;
	s64 start = S64_MAX, elapsed;

	SIMULATE("--start 2027-06-30T23:59:52 --leap-at 2027-06-30");

	/* When that day began on the host's clock, by the promptest of some epochs. */
	for (int seen = 0; seen < 4;) {
		epoch = await_record(&self->in, GNSS_EPOCH_KIND_EPOCH);
		if (epoch->time.utc_day != JULY_2027 / 86400 - 1)
			continue;
		start = min(start, epoch->host.first_byte_raw - epoch->time.utc_tod);
		seen++;
	}
	do {
		pulse = await_record(&self->in, GNSS_EPOCH_KIND_PULSE);
		elapsed = (pulse->raw - start + NSEC_PER_SEC / 2) / NSEC_PER_SEC;
		EXPECT_NE(86400, elapsed);
		EXPECT_EQ(JULY_2027 - 86400 + elapsed - (elapsed > 86400), pulse->utc);
		EXPECT_EQ(18 + (elapsed > 86400), pulse->leap_seconds);
	} while (pulse->utc < JULY_2027);
}

DEVICE_TEST(time, reading_the_clock_powers_the_receiver)
{
	const struct receiver *receiver = &self->receiver;

	close(self->in.fd);
	self->in.fd = -1;
	receiver_set(receiver, "device/power/autosuspend_delay_ms", "0");
	receiver_set(receiver, "device/power/control", "auto");
	WAIT_UNTIL(!strcmp("suspended", receiver_text(receiver, "device/power/runtime_status")));
	EXPECT_EQ(-ENODATA, clock_ns(CLOCK_OF(self->ptp)));
	WAIT_UNTIL(!strcmp("active", receiver_text(receiver, "device/power/runtime_status")));
	receiver_set(receiver, "device/power/control", "on");
}

TEST_HARNESS_MAIN
