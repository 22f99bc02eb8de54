// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The modelled line and host, and the checks of all that the labeller serves. */
#include <stdio.h>

#include "portable/families/catalog.h"
#include "time_world.h"

#define BITS_A_BYTE		10
#define TIMEOUT_BYTES		4	/* a UART holds the last bytes this long */
#define RECEIVER_BUFFER_NS	MS(3300)
#define MAX_PULSE_ERROR_NS	MS(50)
#define MAX_READ_ERROR_NS	MS(100)

static s64 byte_ns(const struct world *world)
{
	return BITS_A_BYTE * SECOND_NS / world->scenario.baud;
}

/* The second of the run, and the fraction, that POSIX time @utc_ns stands for. */
static s64 elapsed_ns(const struct world *world, s64 utc_ns)
{
	const struct scenario *scenario = &world->scenario;

	if (utc_ns >= scenario->leap_at * SECOND_NS)
		utc_ns += scenario->leap_step * SECOND_NS;
	return utc_ns - scenario->start * SECOND_NS;
}

static void blame(struct world *world, const char *what, s64 utc)
{
	if (world->score.wrong++ < 3)
		fprintf(stderr, "# seed %llu, second %d: wrong %s for %lld\n",
			world->scenario.seed, world->second, what, utc);
}

/* Returns which second of the run the pulse marks, or -1 if it is not @utc's. */
static int check_pulse(struct world *world, s64 utc, s64 raw, s64 real)
{
	s64 second = elapsed_ns(world, utc * SECOND_NS) / SECOND_NS;

	if (second < 0 || second > world->second ||
	    abs(raw - world->starts[second]) > MAX_PULSE_ERROR_NS + world->scenario.jitter_ns ||
	    real != raw + world->real_offsets[second - (raw < world->starts[second])]) {
		blame(world, "pulse", utc);
		return -1;
	}
	return second;
}

static void publish(struct world *world, struct gnss_epoch *epoch)
{
	struct gnss_epoch_pulse *label = &world->last_label;
	const struct gnss_pulse *anchor = &world->labeller.clock.anchor;
	const struct gnss_epoch_time *time = &epoch->time;
	s64 anchored = anchor->utc, utc_ns;
	int second;

	if (gnss_labeller_epoch(&world->labeller, epoch, world->now, label)) {
		world->score.labels++;
		second = check_pulse(world, label->utc, label->raw, label->real);
		if (second > world->last_served)
			world->served[second] = true;
		else
			blame(world, "order", label->utc);
		world->last_served = second;
	}

	/* A coarse clock labels nothing, so each second that sets it is scored. */
	if (world->scenario.source == GNSS_TIME_SOURCE_MESSAGES && anchor->utc != anchored) {
		second = elapsed_ns(world, anchor->utc * SECOND_NS) / SECOND_NS;
		if (second >= 0 && second <= world->second) {
			world->served[second] = true;
			world->last_served = second;
		}
	}

	if (GNSS_EPOCH_HAS(&epoch->host, pulse_raw) && !world->labeller.settings.week_repair) {
		world->score.stamps++;
		utc_ns = time->utc_day * GNSS_DAY_NS + time->utc_tod + NSEC_PER_USEC;
		check_pulse(world, utc_ns / SECOND_NS, epoch->host.pulse_raw,
			    epoch->host.pulse_real);
	}
}

/* A coarse clock has to round to the right second. */
static void check_reading(struct world *world, const char *what, s64 ns, s64 error)
{
	bool coarse = world->scenario.source == GNSS_TIME_SOURCE_MESSAGES;

	world->score.worst_read_ns = max(world->score.worst_read_ns, abs(error));
	if (abs(error) >= (coarse ? SECOND_NS / 2 : MAX_READ_ERROR_NS))
		blame(world, what, ns / SECOND_NS);
}

void host_read_clock(struct world *world, s64 at)
{
	const struct scenario *scenario = &world->scenario;
	const struct gnss_labeller *labeller = &world->labeller;
	const s64 *start = &world->starts[world->second];
	s64 truth = world->second * SECOND_NS +
		    (at - start[0]) * SECOND_NS / (start[1] - start[0]);
	enum gnss_epoch_time_state state = gnss_labeller_status(labeller, at).state;
	enum gnss_epoch_time_state best = scenario->source == GNSS_TIME_SOURCE_PULSE ?
					  GNSS_EPOCH_STATE_LOCKED : GNSS_EPOCH_STATE_COARSE;
	struct gnss_time_reading reading;
	s64 ns;

	if (gnss_utc_clock_read(&labeller->clock, at, &ns)) {
		world->score.reads++;
		check_reading(world, "UTC", ns, elapsed_ns(world, ns) - truth);
	}
	if (gnss_tai_clock_read(&labeller->tai.clock, at, &ns)) {
		world->score.tai_reads++;
		check_reading(world, "TAI", ns,
			      ns - (scenario->start + WORLD_TAI_OFFSET) * SECOND_NS - truth);
	}
	if (gnss_labeller_read(labeller, at, &reading) && state != best &&
	    state != GNSS_EPOCH_STATE_HOLDOVER)
		blame(world, "state", reading.ns / SECOND_NS);
}

static void fill_health(struct world *world, const struct report *report,
			struct gnss_epoch_health *health)
{
	gnss_set(health, leap_confirmed, report->leap_confirmed);
	gnss_set(health, spoofing, report->spoofing);
	gnss_set(health, pulse_valid, report->fix);
	if (report->leap_after) {
		gnss_set(health, leap_day, report->leap_day);
		gnss_set(health, leap_after, report->leap_after);
	}
	world->heard_leap_count = report->leap_count;
	world->heard_announcement = report->leap_after;
}

/* GPS time becomes UTC by the last leap count that was heard, stale or not. */
static void fill_time(const struct world *world, const struct report *report,
		      struct gnss_epoch_time *time)
{
	enum dialect dialect = world->scenario.dialect;
	int count = world->heard_announcement ? report->leap_count : world->heard_leap_count;
	s64 utc_ns = report->gps_ns + (WORLD_GPS_EPOCH - count) * SECOND_NS;

	if (dialect != DIALECT_PLAIN && count)
		gnss_set(time, leap_seconds, count);
	if (dialect == DIALECT_GPS) {
		gnss_set(time, gps_week, report->gps_ns / GNSS_WEEK_NS);
		gnss_set(time, gps_tow, report->gps_ns % GNSS_WEEK_NS);
	}

	if (dialect != DIALECT_GPS || world->heard_announcement) {
		gnss_set(time, utc_day, report->day);
		gnss_set(time, utc_tod, report->tod_ns);
	} else if (count) {
		gnss_set(time, utc_day, utc_ns / GNSS_DAY_NS);
		gnss_set(time, utc_tod, utc_ns % GNSS_DAY_NS);
	}
}

/* Stands in for the decoder, which would take too long for millions of epochs. */
static void close_epoch(struct world *world)
{
	const struct report *report = &world->open;
	struct gnss_epoch *epoch = &world->epoch;

	if (!world->open_at)
		return;

	epoch->flags = report->late ? GNSS_EPOCH_LATE : 0;
	epoch->time.present = 0;
	epoch->host.present = 0;
	epoch->fix.present = 0;
	epoch->health.present = 0;
	gnss_set(&epoch->host, first_byte_raw, world->open_at);
	if (report->late || !world->scenario.fix_lag)
		gnss_set(&epoch->fix, mode,
			 report->fix ? GNSS_EPOCH_MODE_3D : GNSS_EPOCH_MODE_NONE);
	if (report->has_health)
		fill_health(world, report, &epoch->health);
	if (report->has_time)
		fill_time(world, report, &epoch->time);

	world->open_at = 0;
	publish(world, epoch);
}

static void deliver(struct world *world, const struct chunk *chunk)
{
	if (chunk->handed)
		gnss_labeller_bytes(&world->labeller, chunk->handed, byte_ns(world), chunk->at);
	if (world->scenario.voice) {
		if (chunk->size <= WORLD_MAX_MESSAGE)
			gnss_decoder_feed(&world->decoder, chunk->data, chunk->size, chunk->at);
		return;
	}

	if (chunk->first) {
		close_epoch(world);
		world->open = chunk->report;
		world->open_at = chunk->at - (chunk->size + chunk->following - 1) * byte_ns(world);
	}
	if (chunk->last && !world->scenario.closes_late)
		close_epoch(world);
}

void host_run_until(struct world *world, s64 at)
{
	for (;;) {
		const struct chunk *chunk = &world->queue[world->head % WORLD_QUEUE];
		s64 next = world->head == world->tail ? S64_MAX : chunk->at;
		s64 quiet_at = world->now + MS(GNSS_QUIET_MS);

		if (quiet_at < min(next, at) && world->head != world->quiet_after) {
			world->now = quiet_at;
			world->quiet_after = world->head;
			if (world->scenario.voice)
				gnss_decoder_idle(&world->decoder);
			else if (world->scenario.closes_late)
				close_epoch(world);
		}
		if (next >= at)
			return;

		world->now = next;
		world->head++;
		deliver(world, chunk);
	}
}

/* When the host takes bytes that its UART hands over at @at. */
static s64 take(struct world *world, s64 at)
{
	s64 stall = world->starts[world->fault_from[FAULT_HOST_STALL]];
	s64 resume = stall + MS(world->fault_size[FAULT_HOST_STALL]);

	at += world_random(&world->random, 20000, MS(1));
	if (at > stall && at < resume)
		at = resume;
	world->delivered_at = max(world->delivered_at + 1, at);
	return world->delivered_at;
}

/* The newest chunk has gone into the DMA buffer, and all in there wait for it. */
static void hold_in_dma(struct world *world, struct chunk *chunk)
{
	unsigned int i;

	if (!world->dma_fill)
		world->dma_first = world->tail - 1;
	world->dma_fill += chunk->size;
	for (i = world->dma_first; i != world->tail - 1; i++) {
		world->queue[i % WORLD_QUEUE].at = chunk->at;
		world->queue[i % WORLD_QUEUE].following += chunk->size;
	}
	chunk->handed = 0;
	world->queue[world->dma_first % WORLD_QUEUE].handed = world->dma_fill;
	world->dma_fill %= world->scenario.dma_bytes;
}

/* Queue @size bytes at @at. Without a @report they are other traffic. */
void host_send(struct world *world, const struct report *report, int size, s64 at)
{
	u8 data[WORLD_MAX_MESSAGE];
	int dma_bytes = world->scenario.dma_bytes, sent = 0;

	if (world->line_free_at - at > RECEIVER_BUFFER_NS)
		return;

	memset(data, '\n', sizeof(data));
	if (report && world->scenario.voice)
		size = world->scenario.voice(report, data);
	if (at >= world->line_free_at + TIMEOUT_BYTES * byte_ns(world))
		world->dma_fill = 0;
	world->line_free_at = max(world->line_free_at, at);

	/* Without DMA: one FIFO's worth, then the rest in one or two pieces. */
	while (sent < size) {
		struct chunk *chunk = &world->queue[world->tail++ % WORLD_QUEUE];

		if (world->tail - world->head > WORLD_QUEUE)
			abort();

		chunk->size = min(size - sent, dma_bytes ? dma_bytes - world->dma_fill :
					       sent ? size / 2 + 1 : world->scenario.fifo_bytes);
		chunk->handed = chunk->size;
		chunk->following = 0;
		chunk->first = report && !sent;
		chunk->last = report && sent + chunk->size == size;
		if (chunk->first)
			chunk->report = *report;
		if (world->scenario.voice && chunk->size <= WORLD_MAX_MESSAGE)
			memcpy(chunk->data, data + (report ? sent : 0), chunk->size);

		sent += chunk->size;
		world->line_free_at += chunk->size * byte_ns(world);
		chunk->at = take(world, world->line_free_at +
					(sent == size ? TIMEOUT_BYTES * byte_ns(world) : 0));
		if (dma_bytes)
			hold_in_dma(world, chunk);
	}
}

static void take_epoch(struct gnss_decoder *decoder, struct gnss_epoch *epoch,
		       const struct gnss_epoch_view *view)
{
	if (epoch->record.kind == GNSS_EPOCH_KIND_EPOCH)
		publish(container_of(decoder, struct world, decoder), epoch);
}

void host_init(struct world *world)
{
	static const struct gnss_sink sink = { .epoch = take_epoch };

	gnss_decoder_init(&world->decoder, &sink, GNSS_PROTOCOLS_ALL, GNSS_UNKNOWN);
	world->decoder.framer.byte_ns = byte_ns(world);
}
