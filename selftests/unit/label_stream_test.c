// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Labelling behind the real decoder, from the bytes of each protocol. */
#include "kselftest_harness.h"
#include "time_world.h"

#define NEW_YEAR_2028	1830297600LL
#define SUNDAY		1805587200LL	/* 2027-03-21 */
#define SETTLE_SECONDS	12

FIXTURE(stream) {
	struct scenario scenario;
	struct score score;
};

FIXTURE_VARIANT(stream) {
	voice_fn voice;
	enum dialect dialect;
	int baud;
	int rate;
	bool announces;
};

FIXTURE_VARIANT_ADD(stream, nmea_4800) { speak_nmea, DIALECT_PLAIN, 4800, 1, false };
FIXTURE_VARIANT_ADD(stream, nmea_20_hz) { speak_nmea, DIALECT_PLAIN, 57600, 20, false };
FIXTURE_VARIANT_ADD(stream, teseo_nmea) { speak_teseo_nmea, DIALECT_UTC, 9600, 1, false };
FIXTURE_VARIANT_ADD(stream, teseo_rtcm3) { speak_teseo_rtcm3, DIALECT_GPS, 921600, 1, false };
FIXTURE_VARIANT_ADD(stream, rtcm3_10_hz) { speak_teseo_rtcm3, DIALECT_GPS, 460800, 10, false };
FIXTURE_VARIANT_ADD(stream, sbp) { speak_sbp, DIALECT_GPS, 115200, 1, true };
FIXTURE_VARIANT_ADD(stream, sbp_10_hz) { speak_sbp, DIALECT_GPS, 115200, 10, true };
FIXTURE_VARIANT_ADD(stream, unistar) { speak_unistar, DIALECT_GPS, 19200, 2, true };

FIXTURE_SETUP(stream)
{
	self->scenario = ordinary_scenario;
	self->scenario.voice = variant->voice;
	self->scenario.dialect = variant->dialect;
	self->scenario.baud = variant->baud;
	self->scenario.rate = variant->rate;
	self->score = (struct score){};
}

FIXTURE_TEARDOWN(stream)
{
}

static int served_in(const struct world *world, int from, int to)
{
	int served = 0;

	while (from < to)
		served += world->served[from++];
	return served;
}

/* Both UTC's midnight and, 18 seconds earlier, the GPS week's end. */
TEST_F(stream, every_second_across_a_week_end)
{
	struct world *world;

	self->scenario.start = SUNDAY - 40;
	world = world_new(&self->scenario);
	world_run(world, 62);
	EXPECT_EQ(60 - SETTLE_SECONDS, served_in(world, SETTLE_SECONDS, 60));
	world_end(world, &self->score);
	EXPECT_EQ(0, self->score.wrong);
	EXPECT_GE(self->score.stamps, (u64)(60 - SETTLE_SECONDS) * variant->rate);
}

TEST_F(stream, leap_seconds)
{
	int step, announced, period;

	for (step = -1; step <= 1; step++)
		for (announced = 0; announced <= variant->announces; announced++)
			for (period = 1; period <= 7; period += 6) {
				struct world *world;

				self->scenario.start = NEW_YEAR_2028 - 45;
				self->scenario.leap_at = NEW_YEAR_2028;
				self->scenario.leap_step = step;
				self->scenario.leap_announced = announced;
				self->scenario.health_period = period;
				world = world_new(&self->scenario);
				world_run(world, 82);
				EXPECT_EQ(20, served_in(world, 20, 40));
				EXPECT_EQ(20, served_in(world, 60, 80))
					TH_LOG("step %d, announced %d, health each %d s",
					       step, announced, period);
				world_end(world, &self->score);
			}
	EXPECT_EQ(0, self->score.wrong);
}

TEST_F(stream, no_wrong_second_and_recovery_after_each_fault)
{
	static const struct {
		enum fault fault;
		int seconds, size;
	} faults[] = {
		{ FAULT_RESTART, 3, true },	{ FAULT_OLD_WEEK, 10, 0 },
		{ FAULT_NO_FIX, 20, 0 },	{ FAULT_DAMAGE, 1, 86400 },
		{ FAULT_LOST_MESSAGES, 20, 60 }, { FAULT_BACKLOG, 20, 130 },
		{ FAULT_LATE, 20, 1200 },	{ FAULT_MISSING_PULSES, 20, 50 },
		{ FAULT_WILD_PULSES, 20, 3 },	{ FAULT_STORM, 5, 200 },
		{ FAULT_HOST_STALL, 2, 1500 },	{ FAULT_CLOCK_STEP, 20, 0 },
		{ FAULT_COLD_START, 20, 2 },
	};
	struct world *world = world_new(&self->scenario);
	unsigned int i;

	world_run(world, SETTLE_SECONDS);
	for (i = 0; i < ARRAY_SIZE(faults); i++) {
		world_fault(world, faults[i].fault, faults[i].seconds, faults[i].size);
		world_run(world, 130);
		EXPECT_EQ(5, served_in(world, world->second - 7, world->second - 2))
			TH_LOG("after fault %d", faults[i].fault);
	}
	world_end(world, &self->score);
	EXPECT_EQ(0, self->score.wrong);
}

/* The host has no earlier time to go by. */
TEST_F(stream, stale_leap_count_of_a_cold_start_is_not_served)
{
	struct world *world = world_new(&self->scenario);

	world_fault(world, FAULT_COLD_START, 700, 2);
	world_run(world, 1600);
	EXPECT_EQ(0, served_in(world, 0, 730));
	EXPECT_EQ(5, served_in(world, 1590, 1595));
	world_end(world, &self->score);
	EXPECT_EQ(0, self->score.wrong);
}

TEST_HARNESS_MAIN
