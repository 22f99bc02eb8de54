// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The labeller's states, reasons and settings, one situation at a time. */
#include "kselftest_harness.h"
#include "time_world.h"

#define JULY_2027	1814400000LL
#define LOCK_SECONDS	8

FIXTURE(label) {
	struct scenario scenario;
	struct world *world;
};

FIXTURE_SETUP(label)
{
	self->scenario = ordinary_scenario;
	self->world = NULL;
}

/* Whatever a test did, nothing wrong may have been served. */
FIXTURE_TEARDOWN(label)
{
	EXPECT_EQ(0, self->world->score.wrong);
	free(self->world);
}

#define START()	(self->world = world_new(&self->scenario))

/* The state and the reason after that many more seconds. */
#define AFTER(seconds, wanted) do {			\
	world_run(self->world, seconds);		\
	EXPECT_STREQ(wanted, world_status(self->world));	\
} while (0)

static bool can_read(const struct world *world)
{
	s64 utc_ns;

	return gnss_utc_clock_read(&world->labeller.clock,
				   world->starts[world->second] - MS(10), &utc_ns);
}

TEST_F(label, lock_needs_several_seconds)
{
	struct world *world = START();

	AFTER(0, "no-pulse no-edges");
	AFTER(5, "acquiring counting");
	EXPECT_EQ(0, world->score.labels + world->score.stamps + world->score.reads);
	AFTER(1, "locked none");
	EXPECT_EQ(self->scenario.start + 5, world->last_label.utc);
	EXPECT_EQ(0, world->last_label.flags);
}

TEST_F(label, jitter_and_rate_are_measured)
{
	const struct gnss_pulse *pulse;

	self->scenario.jitter_ns = 40000;
	START();
	AFTER(200, "locked none");
	pulse = gnss_train_newest(&self->world->labeller.train);
	EXPECT_LT(abs(pulse->rate_ns - self->world->drift_ns), 3000);
	EXPECT_GT(pulse->jitter_ns, 4000);
	EXPECT_LT(pulse->jitter_ns, 25000);
	EXPECT_LT(self->world->score.worst_read_ns, 100000);
}

TEST_F(label, holdover_is_bounded)
{
	struct world *world = START();

	world->labeller.settings.holdover_s = 20;
	AFTER(30, "locked none");
	world_fault(world, FAULT_MISSING_PULSES, 40, 100);
	AFTER(3, "holdover no-edges");
	AFTER(18, "holdover no-edges");
	EXPECT_TRUE(can_read(world));
	AFTER(1, "no-pulse no-edges");
	EXPECT_FALSE(can_read(world));
	AFTER(18 + LOCK_SECONDS, "locked none");
}

TEST_F(label, receiver_has_the_last_word)
{
	struct world *world;

	self->scenario.dialect = DIALECT_UTC;
	world = START();
	AFTER(LOCK_SECONDS, "locked none");
	world_fault(world, FAULT_NO_FIX, 3, 0);
	AFTER(1, "holdover no-fix");
	EXPECT_FALSE(gnss_labeller_vouched(&world->labeller, world->now));
	AFTER(2 + LOCK_SECONDS, "locked none");
	EXPECT_TRUE(gnss_labeller_vouched(&world->labeller, world->now));

	world_fault(world, FAULT_SPOOFING, 3, 0);
	AFTER(1, "alarm spoofing");
	EXPECT_FALSE(can_read(world));
	AFTER(3, "acquiring counting");
	AFTER(LOCK_SECONDS, "locked none");
}

/* An epoch of no time with only this one value, which later epochs omit. */
#define REPORT(world, group, field, value) do {					\
	struct gnss_epoch epoch = { .flags = GNSS_EPOCH_LATE };			\
	struct gnss_epoch_pulse pulse;						\
										\
	gnss_set(&epoch.group, field, value);					\
	gnss_labeller_epoch(&(world)->labeller, &epoch, (world)->now, &pulse);	\
} while (0)

TEST_F(label, a_warning_stands_until_it_is_withdrawn)
{
	struct world *world = START();

	AFTER(LOCK_SECONDS, "locked none");
	REPORT(world, health, pulse_valid, 0);
	AFTER(10, "holdover pulse-disowned");
	REPORT(world, health, pulse_valid, 1);
	REPORT(world, health, time_source, GNSS_EPOCH_TIME_PROPAGATED);
	AFTER(10, "holdover time-invalid");
	REPORT(world, health, time_source, GNSS_EPOCH_TIME_SATELLITES);
	REPORT(world, health, leap_confirmed, 0);
	AFTER(10, "holdover leap-unconfirmed");
	AFTER(880, "acquiring leap-unconfirmed");
	AFTER(10 + LOCK_SECONDS, "locked none");
}

TEST_F(label, gps_time_alone_is_not_utc)
{
	self->scenario.dialect = DIALECT_GPS;
	self->scenario.health_period = 30;
	START();
	world_fault(self->world, FAULT_LOST_MESSAGES, 1, 100);
	AFTER(29, "acquiring leap-unknown");
	AFTER(LOCK_SECONDS, "locked none");
	EXPECT_EQ(GNSS_EPOCH_PULSE_HAS_LEAP_SECONDS, self->world->last_label.flags);
	EXPECT_EQ(WORLD_LEAP_COUNT, self->world->last_label.leap_seconds);
}

static size_t speak_without_date(const struct report *report, u8 *out)
{
	speak_nmea(report, out);
	return strchr((char *)out, '\n') + 1 - (char *)out;
}

TEST_F(label, a_date_hint_is_no_date)
{
	self->scenario.voice = speak_without_date;
	START();
	AFTER(20, "acquiring no-date");
	self->world->decoder.assembler.timeline.hint_day = self->scenario.start / GNSS_DAY_SECONDS;
	AFTER(20, "acquiring no-date");
}

TEST_F(label, old_date_is_refused_unless_repair_is_asked_for)
{
	struct world *world = START();

	world_fault(world, FAULT_OLD_WEEK, 100, 0);
	AFTER(20, "acquiring date-too-old");
	world->labeller.settings.week_repair = true;
	AFTER(LOCK_SECONDS, "locked none");
	EXPECT_EQ(GNSS_EPOCH_PULSE_WEEK_REPAIRED, world->last_label.flags);
}

TEST_F(label, a_default_date_is_never_repaired)
{
	self->scenario.start = WORLD_GPS_EPOCH + 100;
	START()->labeller.settings.week_repair = true;
	AFTER(20, "acquiring date-too-old");
}

TEST_F(label, earliest_date_can_be_set)
{
	self->scenario.start = 1600000000;
	START();
	AFTER(20, "acquiring date-too-old");
	self->world->labeller.settings.earliest_day = 1600000000 / GNSS_DAY_SECONDS;
	AFTER(LOCK_SECONDS, "locked none");
}

TEST_F(label, cold_start_waits_for_the_leap_count)
{
	world_fault(START(), FAULT_COLD_START, 700, 1);
	AFTER(20, "acquiring no-fix");
	AFTER(785, "acquiring leap-wait");
	AFTER(10, "locked none");
}

TEST_F(label, the_wait_can_be_waived)
{
	world_fault(START(), FAULT_COLD_START, 0, 0);
	self->world->labeller.settings.leap_wait = GNSS_LEAP_WAIT_NEVER;
	AFTER(45, "locked none");
}

TEST_F(label, the_wait_can_be_demanded)
{
	START()->labeller.settings.leap_wait = GNSS_LEAP_WAIT_ALWAYS;
	AFTER(775, "acquiring leap-wait");
	AFTER(10, "locked none");
}

TEST_F(label, the_last_lock_confirms_a_leap_count)
{
	START();
	AFTER(LOCK_SECONDS, "locked none");
	world_fault(self->world, FAULT_COLD_START, 0, 0);
	AFTER(45, "locked none");
}

TEST_F(label, a_receiver_that_turns_late_raises_an_alarm)
{
	START();
	AFTER(LOCK_SECONDS, "locked none");
	world_fault(self->world, FAULT_LATE, 800, 1000);
	AFTER(2, "alarm time-step");
	EXPECT_FALSE(can_read(self->world));
	AFTER(790, "alarm time-step");
	AFTER(100, "locked none");
}

TEST_F(label, a_large_step_is_believed_once_it_lasts)
{
	struct world *world = START();

	AFTER(LOCK_SECONDS, "locked none");
	world->scenario.start += 7200;
	AFTER(29, "alarm time-step");
	AFTER(2, "locked none");
}

/* Many runs of seconds are all over a second late, and agree with each other. */
TEST_F(label, a_receiver_that_is_only_mostly_late_is_found_out)
{
	struct world *world;

	self->scenario.latency_ns = MS(950);
	world = START();
	world_run(world, 3);
	world->scenario.latency_ns = MS(900);
	world->scenario.latency_spread_ns = MS(300);
	AFTER(3000, "acquiring late-message");
	EXPECT_EQ(0, world->score.labels);
}

TEST_F(label, a_full_line_is_refused)
{
	self->scenario.baud = 9600;
	self->scenario.epoch_bytes = 1100;
	START();
	AFTER(600, "acquiring backlog");
	EXPECT_EQ(0, self->world->score.labels);
}

TEST_F(label, an_epoch_may_end_after_the_next_pulse)
{
	self->scenario.baud = 9600;
	self->scenario.epoch_bytes = 850;
	self->scenario.latency_ns = MS(400);
	START();
	AFTER(50, "locked none");
	EXPECT_GE(self->world->score.labels, 50 - LOCK_SECONDS);
}

TEST_F(label, epochs_may_fall_between_the_seconds)
{
	self->scenario.rate = 10;
	self->scenario.fraction_ns = MS(90);
	START();
	AFTER(50, "locked none");
	EXPECT_GE(self->world->score.stamps, 10 * (50 - LOCK_SECONDS));
}

TEST_F(label, wild_pulses_cost_nothing_and_a_storm_is_not_served)
{
	struct world *world = START();
	u64 labels;

	AFTER(20, "locked none");
	labels = world->score.labels;
	world_fault(world, FAULT_WILD_PULSES, 200, 1);
	AFTER(200, "locked none");
	EXPECT_EQ(labels + 200, world->score.labels);
	EXPECT_LT(world->score.worst_read_ns, 10000);

	world_fault(world, FAULT_STORM, 20, 300);
	AFTER(20, "holdover irregular-pulse");
	EXPECT_EQ(labels + 200, world->score.labels);
}

TEST_F(label, tolerance_admits_a_jittery_host)
{
	self->scenario.jitter_ns = MS(10);
	START()->labeller.settings.tolerance_ns = 10 * NSEC_PER_USEC;
	AFTER(50, "acquiring irregular-pulse");
	self->world->labeller.settings.tolerance_ns = MS(25);
	AFTER(LOCK_SECONDS, "locked none");
}

TEST_F(label, announced_leap_second_alone_goes_unserved)
{
	struct world *world;

	self->scenario.dialect = DIALECT_GPS;
	self->scenario.start = JULY_2027 - 20;
	self->scenario.leap_at = JULY_2027;
	self->scenario.leap_step = 1;
	self->scenario.leap_announced = true;
	world = START();
	AFTER(20, "locked none");
	EXPECT_EQ(JULY_2027 - 1, world->last_label.utc);
	EXPECT_TRUE(world->last_label.flags & GNSS_EPOCH_PULSE_LEAP_INSERT);
	AFTER(1, "locked none");
	EXPECT_EQ(JULY_2027 - 1, world->last_label.utc);
	EXPECT_FALSE(can_read(world));
	AFTER(1, "locked none");
	EXPECT_EQ(JULY_2027, world->last_label.utc);
	EXPECT_EQ(GNSS_EPOCH_PULSE_HAS_LEAP_SECONDS, world->last_label.flags);
	EXPECT_EQ(WORLD_LEAP_COUNT + 1, world->last_label.leap_seconds);
}

TEST_F(label, every_month_end_is_in_doubt_without_an_announcement)
{
	self->scenario.start = JULY_2027 - 20;
	START();
	AFTER(19, "locked none");
	AFTER(1, "acquiring month-end");
	EXPECT_FALSE(can_read(self->world));
	AFTER(4, "locked none");
}

TEST_F(label, each_way_to_name_a_leap_second_is_understood)
{
	int style;

	self->scenario.start = JULY_2027 - 20;
	self->scenario.leap_at = JULY_2027;
	self->scenario.leap_step = 1;
	self->scenario.voice = speak_nmea;
	for (style = LEAP_SIXTY; style <= LEAP_REPEAT_FIRST; style++) {
		free(self->world);
		self->scenario.leap_style = style;
		START();
		AFTER(20 + LOCK_SECONDS, "locked none");
		EXPECT_EQ(0, self->world->score.wrong);
	}
}

TEST_HARNESS_MAIN
