// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Millions of seconds of random receivers and random faults. SEED in the
 * environment chooses another history.
 */
#include <time.h>

#include "kselftest_harness.h"
#include "time_world.h"

#define DEADLINE_SECONDS	600
#define MIN_EPOCH_BYTES		70
#define MAX_LOAD		80	/* percent */

#define PICK(state, ...) ({						\
	static const int choices[] = { __VA_ARGS__ };			\
	choices[world_random(state, 0, ARRAY_SIZE(choices) - 1)];	\
})

static u64 first_seed(void)
{
	return strtoull(getenv("SEED") ?: "1", NULL, 0) << 20;
}

/* A run has a midnight in it: a month's, a year's, a GPS week's or any. */
static void draw_date(struct scenario *scenario, u64 *random, int seconds)
{
	struct tm date = {
		.tm_year = world_random(random, 2027, 2045) - 1900,
		.tm_mon = PICK(random, 0, 0, 6, 6, 2, 3, 9),
		.tm_mday = 1 + PICK(random, 0, 0, 0, 1, 1) * world_random(random, 1, 27),
	};
	s64 midnight = timegm(&date);

	if (date.tm_mday == 1) {
		scenario->leap_at = midnight;
		scenario->leap_step = PICK(random, 0, 1, 1, -1);
		scenario->leap_announced = scenario->dialect != DIALECT_PLAIN && PICK(random, 0, 1);
		if (scenario->dialect == DIALECT_PLAIN)
			scenario->leap_style = world_random(random, LEAP_SIXTY, LEAP_REPEAT_FIRST);
	} else if (PICK(random, 0, 1)) {
		midnight += (7 - date.tm_wday) * GNSS_DAY_SECONDS;
	}
	scenario->start = midnight - world_random(random, 3, seconds - 20);
}

static void draw_line(struct scenario *scenario, u64 *random)
{
	int room;

	do {
		scenario->rate = PICK(random, 1, 1, 1, 1, 1, 2, 4, 5, 10, 20);
		scenario->baud = PICK(random, 4800, 9600, 19200, 38400, 57600, 115200,
				      230400, 460800, 921600);
		room = scenario->baud / 10 / scenario->rate * MAX_LOAD / 100;
	} while (room < MIN_EPOCH_BYTES);

	scenario->epoch_bytes = world_random(random, MIN_EPOCH_BYTES, room);
	scenario->fifo_bytes = PICK(random, 1, 8, 16, 32);
	scenario->dma_bytes = PICK(random, 0, 0, 0, 0, 0, 0, 256, 1024, 4096);
	scenario->closes_late = PICK(random, 0, 0, 1);
	scenario->latency_ns = MS(world_random(random, 5, PICK(random, 100, 100, 750)));
	scenario->latency_spread_ns = MS(world_random(random, 0, 50)) / scenario->rate;
	scenario->fraction_ns = PICK(random, 0, 0, 0, 1) *
				(NSEC_PER_SEC / scenario->rate - MS(10));
}

/* Returns the run's length: fast receivers get less time. */
static int draw_scenario(struct scenario *scenario, u64 seed, int seconds)
{
	u64 random = ~seed;

	*scenario = (struct scenario){ .seed = seed };
	draw_line(scenario, &random);
	scenario->dialect = world_random(&random, DIALECT_PLAIN, DIALECT_GPS);
	scenario->health_period = PICK(&random, 1, 1, 2, 5);
	if (scenario->dialect == DIALECT_GPS)
		scenario->fix_lag = PICK(&random, 0, 0, 0, 1) * min(scenario->rate, 3);
	scenario->timescale = PICK(&random, GNSS_TIMESCALE_UTC, GNSS_TIMESCALE_TAI);
	scenario->drift_ppm = world_random(&random, -100, 100);
	scenario->jitter_ns = PICK(&random, 500, 5000, 50000, 1000000);

	if (scenario->rate > 2)
		seconds /= 3;
	draw_date(scenario, &random, seconds);
	return seconds;
}

/*
 * No software can tell a receiver that is always late from a wrong pairing, so
 * lateness may only interrupt a time that is known. A month's end makes it
 * unknown.
 */
static bool may_be_late(const struct world *world)
{
	s64 to_leap = world->scenario.leap_at - world->scenario.start - world->second;

	return world->last_served > 0 && world->second - world->last_served < 60 &&
	       (to_leap > 200 || to_leap < -100);
}

static void strike(struct world *world, u64 *random)
{
	enum fault fault = world_random(random, 0, FAULT_COUNT - 1);
	int seconds = world_random(random, 1, PICK(random, 3, 20, 100));
	int size = world_random(random, 10, 100);

	if (world_suffers(world, fault))
		return;

	switch (fault) {
	case FAULT_COLD_START:
		seconds = world_random(random, 0, 750);
		size = world_random(random, 1, 4);
		break;
	case FAULT_RESTART:
		seconds = world_random(random, 1, 8);
		size = PICK(random, false, true);	/* is it noticed? */
		break;
	case FAULT_SPOOFING:
		if (world->scenario.dialect == DIALECT_PLAIN)
			return;
		size = PICK(random, 1, -1, 10, 3600);
		seconds = min(seconds, 20);
		break;
	case FAULT_DAMAGE:
		seconds = 1;
		size = PICK(random, 1, -1, 2, 10, -60, 3600, 86400, -86400);
		break;
	case FAULT_LATE:
		if (!may_be_late(world))
			return;
		size = world_random(random, 900, 2500);
		break;
	case FAULT_WILD_PULSES:
		size = world_random(random, 1, 4);
		break;
	case FAULT_STORM:
		size = world_random(random, 20, 300);
		seconds = min(seconds, 10);
		break;
	case FAULT_HOST_STALL:
		size = world_random(random, 100, 2500);
		seconds = DIV_ROUND_UP(size, 1000);
		break;
	default:
		break;
	}
	world_fault(world, fault, seconds, size);
}

struct campaign {
	u64 seconds;		/* in all */
	int run_seconds;
	int fault_interval;	/* mean, s */
	u64 seed_offset;
	enum gnss_time_source source;
	struct score score;
	unsigned int leaps[DIALECT_GPS + 1][2][2];	/* inserted? announced? */
	unsigned int rates;				/* bit mask */
	u64 dma_seconds;
	int least_baud, most_baud;
};

/* As a user would whose receiver has no leap count, and who sees that it took. */
static bool state_tai_offset(struct world *world)
{
	int *offset = &world->labeller.settings.assumed_tai_offset_s;
	const struct scenario *scenario = &world->scenario;
	s64 to_leap = scenario->leap_at - scenario->start - world->second;

	if (scenario->dialect != DIALECT_PLAIN || abs(to_leap) < 20)
		return false;

	*offset = WORLD_TAI_OFFSET + (to_leap < 0 ? scenario->leap_step : 0);
	world_run(world, 1);
	if (!world->labeller.tai.clock.expiry)
		*offset = 0;
	return *offset;
}

static void run_one(struct campaign *campaign, u64 seed)
{
	struct scenario scenario;
	int seconds = draw_scenario(&scenario, seed, campaign->run_seconds);
	u64 random = seed * 3 + 1;
	struct world *world;
	bool stated = false;

	scenario.source = campaign->source;
	world = world_new(&scenario);
	if (!world_random(&random, 0, 9))
		world_fault(world, FAULT_COLD_START, world_random(&random, 0, 750), 2);
	while (world->second < seconds) {
		world_run(world, min_t(int, seconds - world->second,
				       world_random(&random, 1, 2 * campaign->fault_interval)));
		stated = stated || state_tai_offset(world);
		strike(world, &random);
	}
	world_end(world, &campaign->score);

	if (scenario.leap_step)
		campaign->leaps[scenario.dialect][scenario.leap_step > 0]
			       [scenario.leap_announced]++;
	if (scenario.dma_bytes)
		campaign->dma_seconds += seconds;
	campaign->rates |= BIT(scenario.rate);
	campaign->least_baud = min(campaign->least_baud ?: INT_MAX, scenario.baud);
	campaign->most_baud = max(campaign->most_baud, scenario.baud);
}

static void run(struct campaign *campaign)
{
	const struct score *score = &campaign->score;
	u64 seed = first_seed() + campaign->seed_offset, faults = 0;
	int i;

	while (score->seconds < campaign->seconds)
		run_one(campaign, seed++);

	for (i = 0; i < FAULT_COUNT; i++)
		faults += score->faults[i];
	fprintf(stderr, "# %llu s, %llu faults: %llu labels, %llu wrong\n",
		score->seconds, faults, score->labels, score->wrong);
	fprintf(stderr, "# %llu s with DMA; %llu readings of UTC, %llu of TAI\n",
		campaign->dma_seconds, score->reads, score->tai_reads);
	fprintf(stderr, "# %.2f%% of %llu fault-free seconds served; worst reading %.3f ms off\n",
		100.0 * score->clean_served / score->clean_seconds, score->clean_seconds,
		score->worst_read_ns / 1e6);
}

/* Only a fixture's tests can have a deadline of their own. */
FIXTURE(simulation) {};

FIXTURE_SETUP(simulation)
{
}

FIXTURE_TEARDOWN(simulation)
{
}

/* The seconds that it takes to start and to recover count as fault-free. */
TEST_F_TIMEOUT(simulation, a_million_seconds, DEADLINE_SECONDS)
{
	struct campaign campaign = {
		.seconds = 1000000,
		.run_seconds = 7500,
		.fault_interval = 1000,
	};
	int i;

	run(&campaign);
	EXPECT_EQ(0, campaign.score.wrong);
	EXPECT_GE(campaign.score.clean_served * 100, campaign.score.clean_seconds * 99);

	EXPECT_GT(campaign.score.tai_reads, campaign.seconds * 3 / 4);
	EXPECT_GT(campaign.dma_seconds, campaign.seconds / 5);
	for (i = 0; i < FAULT_COUNT; i++)
		EXPECT_GE(campaign.score.faults[i], 20);
	EXPECT_EQ(BIT(1) | BIT(2) | BIT(4) | BIT(5) | BIT(10) | BIT(20), campaign.rates);
	EXPECT_EQ(4800, campaign.least_baud);
	EXPECT_EQ(921600, campaign.most_baud);
}

/* Faults come so often that they overlap each other and the leap seconds. */
TEST_F_TIMEOUT(simulation, faults_on_top_of_faults, DEADLINE_SECONDS)
{
	struct campaign campaign = {
		.seconds = 300000,
		.run_seconds = 600,
		.fault_interval = 25,
		.seed_offset = 1 << 19,
	};
	int dialect, inserted;

	run(&campaign);
	EXPECT_EQ(0, campaign.score.wrong);
	EXPECT_GT(campaign.score.labels, campaign.score.seconds / 4);

	for (inserted = 0; inserted < 2; inserted++) {
		EXPECT_GT(campaign.leaps[DIALECT_PLAIN][inserted][false], 0);
		for (dialect = DIALECT_UTC; dialect <= DIALECT_GPS; dialect++) {
			EXPECT_GT(campaign.leaps[dialect][inserted][false], 0);
			EXPECT_GT(campaign.leaps[dialect][inserted][true], 0);
		}
	}
}

TEST_F_TIMEOUT(simulation, a_million_seconds_without_a_pulse, DEADLINE_SECONDS)
{
	struct campaign campaign = {
		.seconds = 1000000,
		.run_seconds = 7500,
		.fault_interval = 1000,
		.seed_offset = 1 << 18,
		.source = GNSS_TIME_SOURCE_MESSAGES,
	};

	run(&campaign);
	EXPECT_EQ(0, campaign.score.wrong);
	EXPECT_EQ(0, campaign.score.labels + campaign.score.stamps);
	EXPECT_GE(campaign.score.clean_served * 100, campaign.score.clean_seconds * 98);
	EXPECT_GT(campaign.score.tai_reads, campaign.seconds * 3 / 4);
	EXPECT_GT(campaign.dma_seconds, campaign.seconds / 5);
}

TEST_F_TIMEOUT(simulation, faults_on_top_of_faults_without_a_pulse, DEADLINE_SECONDS)
{
	struct campaign campaign = {
		.seconds = 300000,
		.run_seconds = 600,
		.fault_interval = 25,
		.seed_offset = 3 << 18,
		.source = GNSS_TIME_SOURCE_MESSAGES,
	};

	run(&campaign);
	EXPECT_EQ(0, campaign.score.wrong);
	EXPECT_GT(campaign.score.reads, campaign.score.seconds / 4);
}

TEST_HARNESS_MAIN
