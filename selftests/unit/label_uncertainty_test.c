// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The clock's true error and the bound that it states, on modelled hosts.
 * Documentation/time-accuracy.rst describes the model and quotes the output.
 */
#include <math.h>

#include "kselftest_harness.h"
#include "time_world.h"

#define START			1798848000LL	/* 2027-01-02, far from a month's end */
#define LOCKED_SECONDS		200000
#define DEADLINE_SECONDS	600
#define US(n)			((n) * (double)NSEC_PER_USEC)

/**
 * struct host - its interrupts and its crystal
 * @least_ns: every timestamp is this late
 * @mean_ns: and later by an exponentially distributed time with this mean
 * @held_up: the share of them that are a further 0.1 to 5 ms late
 * @walk_ns: each second the rate changes by up to this, at random
 * @swing_ns: and it swings this far each way with the temperature
 * @period_s: once in this time
 */
struct host {
	double least_ns, mean_ns, held_up;
	double walk_ns, swing_ns, period_s;
};

static const struct host quiet_host = { US(2), US(1), 0.0005, 2, 200, 3600 };
static const struct host usual_host = { US(4), US(3), 0.002, 10, 500, 1200 };
static const struct host busy_host = { US(8), US(20), 0.01, 10, 2000, 1200 };
static const struct host oven_host = { US(2), US(1), 0.0005, 0.02, 5, 86400 };

struct run {
	struct host host;
	struct gnss_labeller labeller;
	u64 random;
	s64 second;		/* the next to run */
	s64 began;		/* its host time */
	double walked_ns, owed_ns;

	/* Of the last second. */
	bool readable;
	double pulse_error, error, bound;
};

static double uniform(struct run *run)
{
	return (world_random(&run->random, 0, 999999) + 0.5) / 1e6;
}

static struct run *start(const struct host *host, u64 seed)
{
	static struct run run;

	run = (struct run){ .host = *host, .began = 100 * SECOND_NS };
	run.random = seed + (strtoull(getenv("SEED") ?: "1", NULL, 0) << 20);
	gnss_labeller_init(&run.labeller);
	return &run;
}

static void receive(struct run *run, s64 error_s)
{
	s64 at = run->began + MS(80), utc = START + run->second + error_s;
	static struct gnss_epoch epoch;
	struct gnss_epoch_pulse label;

	run->pulse_error = run->host.least_ns - run->host.mean_ns * log(uniform(run));
	if (uniform(run) < run->host.held_up)
		run->pulse_error += US(100) + US(4900) * uniform(run);
	gnss_labeller_edge(&run->labeller, run->began + (s64)run->pulse_error, 0);

	gnss_labeller_bytes(&run->labeller, 1, 86800, at);
	gnss_set(&epoch.host, first_byte_raw, at);
	gnss_set(&epoch.time, utc_day, utc / GNSS_DAY_SECONDS);
	gnss_set(&epoch.time, utc_tod, utc % GNSS_DAY_SECONDS * SECOND_NS);
	gnss_set(&epoch.fix, mode, GNSS_EPOCH_MODE_3D);
	gnss_labeller_epoch(&run->labeller, &epoch, at, &label);
}

/* Let the second pass, and read the clock at some time in the rest of it. */
static void pass(struct run *run)
{
	double share = 0.1 + 0.9 * uniform(run);
	struct gnss_time_reading reading = {};
	s64 length;

	run->walked_ns += run->host.walk_ns * (2 * uniform(run) - 1);
	run->owed_ns += 1e9 + US(37) + run->walked_ns +
			run->host.swing_ns * sin(2 * M_PI * run->second / run->host.period_s);
	length = run->owed_ns;
	run->owed_ns -= length;

	run->readable = gnss_labeller_read(&run->labeller, run->began + (s64)(share * length),
					   &reading);
	run->error = fabs(reading.ns - (START + run->second) * SECOND_NS - share * 1e9);
	run->bound = reading.uncertainty_ns;
	run->began += length;
	run->second++;
}

static void run_locked(struct run *run, int seconds)
{
	while (seconds--) {
		receive(run, 0);
		pass(run);
	}
}

static int compare(const void *a, const void *b)
{
	return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double median(double *values, int count)
{
	qsort(values, count, sizeof(*values), compare);
	return values[count / 2];
}

FIXTURE(host) {};

FIXTURE_VARIANT(host) {
	const struct host *host;
};

FIXTURE_VARIANT_ADD(host, quiet) { &quiet_host };
FIXTURE_VARIANT_ADD(host, usual) { &usual_host };
FIXTURE_VARIANT_ADD(host, busy) { &busy_host };

FIXTURE_SETUP(host)
{
}

FIXTURE_TEARDOWN(host)
{
}

TEST_F_TIMEOUT(host, locked, DEADLINE_SECONDS)
{
	double squares = 0, pulse_squares = 0, rms, pulse_rms, bound;
	struct run *run = start(variant->host, 0);
	static double bounds[LOCKED_SECONDS];
	int count = 0, outside = 0;

	while (run->second < LOCKED_SECONDS) {
		run_locked(run, 1);
		if (!run->readable)
			continue;
		bounds[count++] = run->bound;
		outside += run->error > run->bound;
		squares += run->error * run->error;
		pulse_squares += run->pulse_error * run->pulse_error;
	}
	rms = sqrt(squares / count);
	pulse_rms = sqrt(pulse_squares / count);
	bound = median(bounds, count);
	TH_LOG("RMS error %.1f us, of the pulses %.1f us; median bound %.1f us, held in %.3f%%",
	       rms / 1e3, pulse_rms / 1e3, bound / 1e3, 100 - 100.0 * outside / count);

	EXPECT_GT(count, LOCKED_SECONDS - 10);
	EXPECT_LE(outside * 1000, count);
	EXPECT_LT(bound, 10 * rms);
	EXPECT_LT(rms, pulse_rms / 2);
}

/* After ten seconds to three hours of lock; most of these are short. */
TEST_F_TIMEOUT(host, holdover, DEADLINE_SECONDS)
{
	enum { RUNS = 101, SECONDS = 600 };
	double errors[RUNS], bounds[RUNS], last;
	int outside = 0;

	for (int i = 0; i < RUNS; i++) {
		struct run *run = start(variant->host, 1 + i);

		run->labeller.settings.holdover_s = SECONDS;
		run->second = world_random(&run->random, 0, variant->host->period_s);
		run_locked(run, 10 * pow(1080, uniform(run)));
		for (int second = 0; second < SECONDS; second++) {
			last = run->bound;
			pass(run);
			ASSERT_TRUE(run->readable);
			ASSERT_GE(run->bound, last);
			outside += run->error > run->bound;
		}
		errors[i] = run->error;
		bounds[i] = run->bound;
	}
	TH_LOG("after %d s: median error %.2f ms, median bound %.1f ms; held in %.3f%%", SECONDS,
	       median(errors, RUNS) / 1e6, median(bounds, RUNS) / 1e6,
	       100 - 100.0 * outside / (RUNS * SECONDS));
	EXPECT_LE(outside * 1000, RUNS * SECONDS);
}

/* Returns the seconds for which the clock could be read, or -1 if it broke the limit. */
static int hold_over(const struct host *host, int locked_seconds, s64 limit_ns)
{
	struct run *run = start(host, 0);
	int seconds = 0;

	run->labeller.settings.holdover_limit_ns = limit_ns;
	run_locked(run, locked_seconds);
	for (pass(run); run->readable; pass(run), seconds++)
		if (run->error > run->bound || (seconds > 2 && run->bound > limit_ns))
			return -1;
	return seconds;
}

TEST_F_TIMEOUT(host, the_limit_ends_holdover, DEADLINE_SECONDS)
{
	int none = hold_over(variant->host, 20000, 1);
	int brief = hold_over(variant->host, 20000, MS(1));
	int longer = hold_over(variant->host, 20000, MS(100));

	TH_LOG("1 ms lasts %d s, 100 ms %d s", brief, longer);
	EXPECT_GE(none, 0);
	EXPECT_LE(none, 2);
	EXPECT_GT(brief, 2);
	EXPECT_GT(longer, GNSS_MAX_HOLDOVER_S);
	EXPECT_LT(longer, GNSS_DAY_SECONDS);
}

TEST(a_steady_oscillator_holds_over_for_a_day_and_no_more)
{
	int seconds = hold_over(&oven_host, 70000, MS(250));

	EXPECT_LE(abs(seconds - GNSS_DAY_SECONDS), 5);
}

TEST(a_long_holdover_still_refutes_a_wrong_second)
{
	struct run *run = start(&oven_host, 0);

	run->labeller.settings.holdover_limit_ns = MS(250);
	run_locked(run, 5000);
	for (int second = 0; second < 3000; second++)
		pass(run);
	ASSERT_TRUE(run->readable);

	for (int second = 0; second < 800; second++) {
		receive(run, -1);
		pass(run);
	}
	EXPECT_EQ(GNSS_EPOCH_STATE_ALARM, gnss_labeller_status(&run->labeller, run->began).state);
	run_locked(run, 10);
	EXPECT_EQ(GNSS_EPOCH_STATE_LOCKED, gnss_labeller_status(&run->labeller, run->began).state);
}

TEST_HARNESS_MAIN
