// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* TAI and the clock that follows messages, behind the real decoder. */
#include "kselftest_harness.h"
#include "time_world.h"

#define JULY_2027	1814400000LL
#define LOCK_SECONDS	8

static struct world *world;

/* Whatever a test did, nothing wrong may have been served. */
#define END() do {					\
	EXPECT_EQ(0, world->score.wrong);		\
	free(world);					\
} while (0)

#define AFTER(seconds, wanted) do {			\
	world_run(world, seconds);			\
	EXPECT_STREQ(wanted, world_status(world));	\
} while (0)

/* All zeros if the clock cannot be read. */
static struct gnss_time_reading reading(void)
{
	struct gnss_time_reading reading = {};

	gnss_labeller_read(&world->labeller, world->starts[world->second] - MS(10), &reading);
	return reading;
}

static struct scenario before_july(voice_fn voice, enum dialect dialect, int leap_step)
{
	struct scenario scenario = ordinary_scenario;

	scenario.voice = voice;
	scenario.dialect = dialect;
	scenario.timescale = GNSS_TIMESCALE_TAI;
	scenario.start = JULY_2027 - 30;
	scenario.leap_at = JULY_2027;
	scenario.leap_step = leap_step;
	return scenario;
}

FIXTURE(gps_time) {};

FIXTURE_VARIANT(gps_time) {
	voice_fn voice;
	bool announces;
};

FIXTURE_VARIANT_ADD(gps_time, teseo_rtcm3) { speak_teseo_rtcm3, false };
FIXTURE_VARIANT_ADD(gps_time, sbp) { speak_sbp, true };
FIXTURE_VARIANT_ADD(gps_time, unistar) { speak_unistar, true };

FIXTURE_SETUP(gps_time)
{
}

FIXTURE_TEARDOWN(gps_time)
{
}

static void cross_month_end(struct __test_metadata *_metadata, const struct scenario *scenario)
{
	const char *best = scenario->source ? "coarse none" : "locked none";
	u64 reads;

	world = world_new(scenario);
	world->labeller.settings.holdover_s = 0;
	AFTER(15, best);
	EXPECT_EQ(WORLD_TAI_OFFSET, reading().tai_offset_s);
	EXPECT_EQ(scenario->leap_announced * scenario->leap_step, reading().leap_step);

	reads = world->score.tai_reads;
	for (int i = 0; i < 40; i++)
		AFTER(1, best);
	EXPECT_EQ(reads + 40, world->score.tai_reads)
		TH_LOG("source %d, step %d, announced %d, health each %d s", scenario->source,
		       scenario->leap_step, scenario->leap_announced, scenario->health_period);
	EXPECT_EQ(WORLD_TAI_OFFSET + scenario->leap_step, reading().tai_offset_s);
	EXPECT_EQ(0, reading().leap_step);
	END();
}

TEST_F(gps_time, tai_stays_locked_through_any_month_end)
{
	for (int step = -1; step <= 1; step++) {
		struct scenario scenario = before_july(variant->voice, DIALECT_GPS, step);

		for (int choices = 0; choices < 8; choices++) {
			scenario.source = choices & 1;
			scenario.health_period = choices & 2 ? 7 : 1;
			scenario.leap_announced = choices & 4 && variant->announces;
			cross_month_end(_metadata, &scenario);
		}
	}
}

TEST(tai_stops_for_what_stops_utc)
{
	struct scenario scenario = ordinary_scenario;

	scenario.dialect = DIALECT_GPS;
	scenario.timescale = GNSS_TIMESCALE_TAI;
	world = world_new(&scenario);
	AFTER(LOCK_SECONDS, "locked none");
	world_fault(world, FAULT_NO_FIX, 70, 0);
	AFTER(1, "holdover no-fix");
	AFTER(69, "acquiring no-fix");
	AFTER(20, "locked none");
	world_fault(world, FAULT_SPOOFING, 3, 0);
	AFTER(1, "alarm spoofing");
	EXPECT_EQ(0, reading().ns);
	AFTER(2 + LOCK_SECONDS, "locked none");
	world_fault(world, FAULT_LATE, 20, 1000);
	AFTER(3, "alarm time-step");
	EXPECT_EQ(0, reading().ns);
	END();
}

TEST(tai_is_not_guessed_from_utc)
{
	struct scenario scenario = before_july(speak_nmea, DIALECT_PLAIN, 0);

	world = world_new(&scenario);
	AFTER(15, "acquiring leap-unknown");
	EXPECT_EQ(0, world->score.tai_reads);
	EXPECT_GT(world->score.labels, 0);
	END();
}

TEST(an_assumed_offset_follows_a_leap_second)
{
	for (int step = -1; step <= 1; step++) {
		struct scenario scenario = before_july(speak_nmea, DIALECT_PLAIN, step);
		u64 reads;

		world = world_new(&scenario);
		world->labeller.settings.assumed_tai_offset_s = WORLD_TAI_OFFSET;
		AFTER(15, "locked none");
		reads = world->score.tai_reads;
		AFTER(30, "locked none");
		EXPECT_EQ(reads + 30, world->score.tai_reads);
		EXPECT_EQ(WORLD_TAI_OFFSET + step, world->labeller.settings.assumed_tai_offset_s);
		END();
	}
}

TEST(an_assumed_offset_is_void_after_a_month_end_unseen)
{
	struct scenario scenario = before_july(speak_nmea, DIALECT_PLAIN, 1);

	world = world_new(&scenario);
	world->labeller.settings.assumed_tai_offset_s = WORLD_TAI_OFFSET;
	AFTER(15, "locked none");
	world_fault(world, FAULT_LOST_MESSAGES, 1000, 100);
	AFTER(1020, "acquiring leap-unknown");
	EXPECT_EQ(0, world->labeller.settings.assumed_tai_offset_s);
	END();
}

static void start_without_pulse(enum dialect dialect)
{
	struct scenario scenario = ordinary_scenario;

	scenario.source = GNSS_TIME_SOURCE_MESSAGES;
	scenario.dialect = dialect;
	scenario.latency_spread_ns = MS(100);
	world = world_new(&scenario);
}

TEST(messages_are_trusted_as_pulses_are)
{
	start_without_pulse(DIALECT_UTC);
	AFTER(0, "acquiring no-epochs");
	AFTER(3, "acquiring counting");
	AFTER(LOCK_SECONDS, "coarse none");
	EXPECT_EQ(600, reading().uncertainty_ns / NSEC_PER_MSEC / 10 * 10);
	world_fault(world, FAULT_NO_FIX, 70, 0);
	AFTER(1, "holdover no-fix");
	AFTER(69, "acquiring no-fix");
	AFTER(LOCK_SECONDS, "coarse none");
	world_fault(world, FAULT_SPOOFING, 3, 3600);
	AFTER(1, "alarm spoofing");
	AFTER(2 + LOCK_SECONDS, "coarse none");
	world_fault(world, FAULT_LATE, 20, 1000);
	AFTER(20, "alarm time-step");
	AFTER(LOCK_SECONDS, "coarse none");
	EXPECT_EQ(0, world->score.labels + world->score.stamps);
	END();

	start_without_pulse(DIALECT_PLAIN);
	world_fault(world, FAULT_COLD_START, 700, 1);
	AFTER(800, "acquiring leap-wait");
	AFTER(20, "coarse none");
	END();
}

TEST(the_promptest_messages_set_the_clock)
{
	start_without_pulse(DIALECT_PLAIN);
	world->labeller.settings.message_delay_ns = world->scenario.latency_ns;
	AFTER(60, "coarse none");
	world->score.worst_read_ns = 0;
	world_fault(world, FAULT_LATE, 5, 400);
	AFTER(5, "holdover late-message");
	AFTER(1, "coarse none");
	AFTER(600, "coarse none");
	EXPECT_LT(world->score.worst_read_ns, MS(30));
	END();
}

TEST_HARNESS_MAIN
