// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The modelled receiver: what it says and when it pulses, faults included. */
#include <stdio.h>

#include "lib/feed.h"
#include "time_world.h"

#define ERA_SECONDS		(1024LL * GNSS_WEEK_SECONDS)
#define BOOT_SECONDS		3
#define SEARCH_SECONDS		30
#define ALMANAC_SECONDS		780
#define MAX_EDGES		400

const struct scenario ordinary_scenario = {
	.seed = 1,
	.start = 1805112000,	/* 2027-03-15 12:00:00 */
	.health_period = 1,
	.rate = 1,
	.latency_ns = MS(80),
	.baud = 115200,
	.epoch_bytes = 400,
	.fifo_bytes = 16,
	.drift_ppm = 37,
	.jitter_ns = 2000,
};

s64 world_random(u64 *state, s64 low, s64 high)
{
	return low + random_below(state, high - low + 1);
}

static s64 draw(struct world *world, s64 low, s64 high)
{
	return world_random(&world->random, low, high);
}

struct world *world_new(const struct scenario *scenario)
{
	struct world *world = calloc(1, sizeof(*world));

	world->scenario = *scenario;
	world->random = scenario->seed;
	world->starts[0] = draw(world, 5000, 2000000) * NSEC_PER_MSEC;
	world->drift_ns = scenario->drift_ppm * NSEC_PER_USEC;
	world->last_served = -1;
	gnss_labeller_init(&world->labeller);
	world->labeller.settings.source = scenario->source;
	world->labeller.settings.timescale = scenario->timescale;
	host_init(world);
	return world;
}

bool world_suffers(const struct world *world, enum fault fault)
{
	return world->second < world->fault_until[fault];
}

/* Is the receiver within the first @seconds of @fault? */
static bool begins(const struct world *world, enum fault fault, int seconds)
{
	return world_suffers(world, fault) &&
	       world->second < world->fault_from[fault] + seconds;
}

/*
 * The leap count of a cold start is @size too small for @seconds after the fix.
 * If the receiver cannot say when it has the right one, the fault lasts as long
 * as that may take.
 */
void world_fault(struct world *world, enum fault fault, int seconds, int size)
{
	if (fault == FAULT_COLD_START) {
		world->stale_until = world->second + SEARCH_SECONDS + seconds;
		if (world->scenario.dialect == DIALECT_PLAIN)
			seconds = ALMANAC_SECONDS;
		seconds += SEARCH_SECONDS;
	}
	world->fault_from[fault] = world->second;
	world->fault_until[fault] = world->second + seconds;
	world->fault_size[fault] = size;
	world->score.faults[fault]++;
}

static bool is_down(const struct world *world)
{
	return world_suffers(world, FAULT_RESTART) ||
	       begins(world, FAULT_COLD_START, BOOT_SECONDS);
}

static bool has_fix(const struct world *world)
{
	return !world_suffers(world, FAULT_NO_FIX) &&
	       !begins(world, FAULT_COLD_START, SEARCH_SECONDS);
}

/* Name the second @count, which is POSIX time as if there were no leap second. */
static void tell_utc(const struct scenario *scenario, s64 count, struct report *report)
{
	s64 at = scenario->leap_at, utc = count;
	int step = scenario->leap_step;
	bool inserted = step > 0 && count == at;

	report->leap_count = WORLD_LEAP_COUNT;
	if (step && count >= at + step) {
		utc -= step;
		report->leap_count += step;
	}
	if (inserted && scenario->leap_style != LEAP_REPEAT_FIRST)
		utc--;

	report->day = utc / GNSS_DAY_SECONDS;
	report->tod_ns = utc % GNSS_DAY_SECONDS * SECOND_NS;
	if (inserted && scenario->leap_style == LEAP_SIXTY)
		report->tod_ns += SECOND_NS;
	if (step && scenario->leap_announced) {
		report->leap_day = at / GNSS_DAY_SECONDS - 1;
		report->leap_after = WORLD_LEAP_COUNT + step;
	}
}

/* The second that the receiver believes it is in, when it is @count. */
static s64 believed_second(struct world *world, s64 count)
{
	if (begins(world, FAULT_COLD_START, SEARCH_SECONDS))
		return WORLD_GPS_EPOCH + world->second - world->fault_from[FAULT_COLD_START];
	if (world_suffers(world, FAULT_OLD_WEEK))
		count -= ERA_SECONDS;
	if (world_suffers(world, FAULT_SPOOFING))
		count += world->fault_size[FAULT_SPOOFING];
	if (world_suffers(world, FAULT_DAMAGE) && !draw(world, 0, world->scenario.rate - 1))
		count += world->fault_size[FAULT_DAMAGE];
	return count;
}

/* About the instant @offset_ns after the start of this second, or before it. */
static struct report make_report(struct world *world, s64 offset_ns)
{
	const struct scenario *scenario = &world->scenario;
	s64 fraction_ns = (offset_ns % SECOND_NS + SECOND_NS) % SECOND_NS;
	s64 count = believed_second(world, scenario->start + world->second +
					   (offset_ns - fraction_ns) / SECOND_NS);
	bool stale = world->second < world->stale_until;
	int error = stale ? world->fault_size[FAULT_COLD_START] : 0;
	struct report report = {
		.has_time = !begins(world, FAULT_COLD_START, SEARCH_SECONDS / 2),
		.gps_ns = (count - WORLD_GPS_EPOCH + WORLD_LEAP_COUNT) * SECOND_NS +
			  fraction_ns,
		.fix = has_fix(world),
		.leap_confirmed = !stale,
		.spoofing = world_suffers(world, FAULT_SPOOFING),
	};

	tell_utc(scenario, count + error, &report);
	report.tod_ns += fraction_ns;
	report.leap_count -= error;
	if (stale)
		report.leap_after = 0;
	return report;
}

static void send_epoch(struct world *world, int index)
{
	const struct scenario *scenario = &world->scenario;
	s64 period_ns = SECOND_NS / scenario->rate;
	s64 offset_ns = scenario->fraction_ns + index * period_ns;
	s64 at = world->starts[world->second] + offset_ns + scenario->latency_ns +
		 draw(world, 0, scenario->latency_spread_ns);
	struct report report = make_report(world, offset_ns);
	int size = scenario->epoch_bytes;

	report.has_health = scenario->dialect != DIALECT_PLAIN && !index &&
			    (report.spoofing || !(world->second % scenario->health_period));
	if (world_suffers(world, FAULT_LATE))
		at += MS(world->fault_size[FAULT_LATE]);
	if (world_suffers(world, FAULT_LOST_MESSAGES) &&
	    draw(world, 1, 100) <= world->fault_size[FAULT_LOST_MESSAGES])
		return;

	host_send(world, &report, scenario->fix_lag ? size / 2 : size, at);
	if (scenario->fix_lag) {
		report = make_report(world, offset_ns - scenario->fix_lag * period_ns);
		report.late = true;
		host_send(world, &report, size / 2, at);
	}

	/* The size of a backlog is the share of the line, in percent, that is added. */
	if (world_suffers(world, FAULT_BACKLOG))
		host_send(world, NULL, scenario->baud / 10 / scenario->rate *
				       world->fault_size[FAULT_BACKLOG] / 100, at);
}

static int compare_times(const void *a, const void *b)
{
	return (*(const s64 *)a > *(const s64 *)b) - (*(const s64 *)a < *(const s64 *)b);
}

/* This second's edges, in order, as offsets from its start. */
static int make_edges(struct world *world, s64 edges[MAX_EDGES])
{
	int count = 0, wild = 0;

	if (has_fix(world))
		world->pulse_error_ns = 0;
	else if (world_suffers(world, FAULT_COLD_START))
		world->pulse_error_ns = MS(370);
	else
		world->pulse_error_ns += MS(2);

	if (!is_down(world) && world->scenario.source == GNSS_TIME_SOURCE_PULSE &&
	    (!world_suffers(world, FAULT_MISSING_PULSES) ||
	     draw(world, 1, 100) > world->fault_size[FAULT_MISSING_PULSES]))
		edges[count++] = world->pulse_error_ns % MS(900) +
				 draw(world, 0, world->scenario.jitter_ns);

	if (world_suffers(world, FAULT_STORM))
		wild = min(world->fault_size[FAULT_STORM], MAX_EDGES - 1);
	else if (world_suffers(world, FAULT_WILD_PULSES))
		wild = draw(world, 1, world->fault_size[FAULT_WILD_PULSES]);
	while (wild--)
		edges[count++] = draw(world, 0, MS(999));

	qsort(edges, count, sizeof(*edges), compare_times);
	return count;
}

/* The host's crystal wanders, and its system clock may be tampered with. */
static void advance_clocks(struct world *world)
{
	int second = world->second, fault;

	world->drift_ns += draw(world, -10, 10);
	world->starts[second + 1] = world->starts[second] + SECOND_NS + world->drift_ns;
	if (world_suffers(world, FAULT_CLOCK_STEP))
		world->real_offset += draw(world, 0, 3) ? MS(83) :
			MS(draw(world, -9000000, 9000000));
	world->real_offsets[second] = world->real_offset;

	/* The labeller has no excuse in what is done to the system clock. */
	for (fault = 0; fault < FAULT_COUNT; fault++)
		if (fault != FAULT_CLOCK_STEP && world_suffers(world, fault))
			world->faulty[second] = true;
}

static void run_second(struct world *world)
{
	s64 start = world->starts[world->second], edges[MAX_EDGES];
	s64 read_at = start + draw(world, 0, MS(999));
	int count, i;

	advance_clocks(world);
	if (begins(world, FAULT_RESTART, 1) && world->fault_size[FAULT_RESTART])
		gnss_labeller_restart(&world->labeller, start);
	for (i = 0; i < world->scenario.rate && !is_down(world); i++)
		send_epoch(world, i);

	count = make_edges(world, edges);
	for (i = 0; i <= count; i++) {
		s64 at = i < count ? start + edges[i] : world->starts[world->second + 1];

		if (read_at < at) {
			host_run_until(world, read_at);
			host_read_clock(world, read_at);
			read_at = S64_MAX;
		}
		host_run_until(world, at);
		if (i < count)
			gnss_labeller_edge(&world->labeller, at, at + world->real_offset);
	}
	world->second++;
}

void world_run(struct world *world, int seconds)
{
	if (world->second + seconds > WORLD_MAX_SECONDS)
		abort();
	while (seconds--)
		run_second(world);
}

const char *world_status(const struct world *world)
{
	static char text[64];
	struct gnss_time_status status =
		gnss_labeller_status(&world->labeller, world->starts[world->second]);

	sprintf(text, "%s %s", gnss_time_state_name(status.state),
		gnss_reason_name(status.reason));
	return text;
}

void world_end(struct world *world, struct score *total)
{
	const struct score *score = &world->score;
	int i;

	for (i = 0; i < world->second; i++) {
		total->clean_seconds += !world->faulty[i];
		total->clean_served += !world->faulty[i] && world->served[i];
	}
	for (i = 0; i < FAULT_COUNT; i++)
		total->faults[i] += score->faults[i];
	total->seconds += world->second;
	total->labels += score->labels;
	total->stamps += score->stamps;
	total->reads += score->reads;
	total->tai_reads += score->tai_reads;
	total->wrong += score->wrong;
	total->worst_read_ns = max(total->worst_read_ns, score->worst_read_ns);
	free(world);
}
