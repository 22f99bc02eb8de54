// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Picks one pulse a second out of the edges, and fits a line through them. */
#include "train.h"

#define STEADY_WEIGHT	3	/* pulses in a row that make a train */
#define MAX_GAP_SECONDS	5
#define MAX_STRAYS	4	/* with more, one would fit by chance */
#define JITTER_WEIGHT	8
#define OUTLIER_SPREADS	4
#define MARK_SECONDS	10	/* for which a prompt message exposes late ones */

s64 gnss_whole_seconds(s64 interval_ns, s32 rate_ns)
{
	s32 second = NSEC_PER_SEC + rate_ns;

	return div_s64(interval_ns + (interval_ns < 0 ? -second : second) / 2,
		       second);
}

/* How long after the pulse expected @seconds after @last the edge came. */
static s64 residual(const struct gnss_pulse *last, s64 seconds, s64 raw)
{
	return raw - last->phase - seconds * (NSEC_PER_SEC + last->rate_ns);
}

static s32 bounded(s64 value, s32 bound)
{
	return min_t(s64, max_t(s64, value, -bound), bound);
}

/* @mean after the @n-th pulse has added @value to it. */
static s32 averaged(s32 mean, s32 value, int n)
{
	return mean + (value - mean) / min(n - 1, JITTER_WEIGHT);
}

/*
 * One step of a least-squares line whose memory stops growing. An interrupt
 * that was held up counts fully as jitter, but hardly moves the line.
 */
static void fit(struct gnss_pulse *pulse, const struct gnss_pulse *last)
{
	s64 seconds = gnss_whole_seconds(pulse->raw - last->phase, last->rate_ns);
	s64 error = residual(last, seconds, pulse->raw);
	int n = min_t(int, last->weight + 1, GNSS_TRAIN_MAX_WEIGHT);
	s64 expected = pulse->raw - error;

	pulse->weight = n;
	pulse->miss_ns = abs(error);
	pulse->jitter_ns = averaged(last->jitter_ns, pulse->miss_ns, n);
	pulse->spread_ns = n <= STEADY_WEIGHT ? pulse->jitter_ns :
			   averaged(last->spread_ns, 2 * min(pulse->miss_ns, last->miss_ns), n);
	if (n > STEADY_WEIGHT)
		error = bounded(error, OUTLIER_SPREADS * (pulse->spread_ns + 1));

	pulse->phase = expected + div_s64(error * 2 * (2 * n - 1), n * (n + 1));
	pulse->rate_ns = bounded(last->rate_ns +
				 div_s64(error * 6, n * (n + 1) * seconds),
				 GNSS_MAX_RATE_NS);
}

static void start(struct gnss_train *train, const struct gnss_pulse *edge)
{
	train->pulses[0] = *edge;
	train->length = 1;
	train->strays = 0;
}

static void append(struct gnss_train *train, const struct gnss_pulse *edge)
{
	struct gnss_pulse *pulses = train->pulses;

	memmove(pulses + 1, pulses, sizeof(train->pulses) - sizeof(*pulses));
	pulses[0] = *edge;
	fit(pulses, pulses + 1);
	train->length = min_t(unsigned int, train->length + 1, GNSS_TRAIN_LENGTH);
	train->strays = 0;
}

/* Of two edges that fit the same second, keep the one that fits better. */
static void contest(struct gnss_train *train, const struct gnss_pulse *edge)
{
	struct gnss_pulse *newest = train->pulses, *last = newest + 1;
	s64 seconds;

	if (train->length < 2 || newest->utc != GNSS_NO_LABEL)
		return;

	seconds = gnss_whole_seconds(newest->raw - last->phase, last->rate_ns);
	if (abs(residual(last, seconds, edge->raw)) <
	    abs(residual(last, seconds, newest->raw))) {
		*newest = *edge;
		fit(newest, last);
	}
}

void gnss_train_add(struct gnss_train *train, s64 raw, s64 real,
		    s32 tolerance_ns)
{
	const struct gnss_pulse *newest = train->pulses;
	s64 seconds = gnss_whole_seconds(raw - newest->phase, newest->rate_ns);
	bool fits = abs(residual(newest, seconds, raw)) <= tolerance_ns;
	bool steady = gnss_train_newest(train);
	struct gnss_pulse edge = {
		.raw = raw,
		.real = real,
		.phase = raw,
		.utc = GNSS_NO_LABEL,
		.weight = 1,
	};

	if (!train->length || seconds < 0 ||
	    seconds > (steady ? MAX_GAP_SECONDS : 1))
		start(train, &edge);
	else if (fits && seconds)
		append(train, &edge);
	else if (++train->strays > MAX_STRAYS || (!fits && !steady))
		start(train, &edge);
	else if (!seconds)
		contest(train, &edge);
}

/*
 * The phase follows the promptest message, and drifts later as fast as an
 * oscillator can. Messages scatter too much to give a rate. One that is about a
 * second off, or more, starts anew: the labeller judges steps.
 */
struct gnss_pulse *gnss_train_mark(struct gnss_train *train, s64 raw, s64 second)
{
	struct gnss_pulse *newest = train->pulses;
	s64 seconds = second - train->marked, late;
	struct gnss_pulse mark = {
		.raw = raw,
		.phase = raw,
		.utc = GNSS_NO_LABEL,
		.weight = STEADY_WEIGHT,
	};

	if (train->length && seconds >= 0 && seconds <= MARK_SECONDS) {
		late = residual(newest, seconds, raw);
		if (late > GNSS_MARK_SCATTER_NS && late < NSEC_PER_SEC - GNSS_MARK_SCATTER_NS)
			return NULL;

		if (abs(late) <= GNSS_MARK_SCATTER_NS) {
			mark.phase -= max_t(s64, late - seconds * GNSS_MAX_RATE_NS, 0);
			mark.utc = seconds ? GNSS_NO_LABEL : newest->utc;
		}
	}
	train->marked = second;
	start(train, &mark);
	return newest;
}

bool gnss_pulses_in_phase(const struct gnss_pulse *from, const struct gnss_pulse *to,
			  s32 tolerance_ns)
{
	s64 seconds = gnss_whole_seconds(to->phase - from->phase, from->rate_ns);

	return abs(residual(from, seconds, to->phase)) <=
	       2 * (tolerance_ns + abs(seconds) * GNSS_MAX_RATE_NS);
}

const struct gnss_pulse *gnss_train_newest(const struct gnss_train *train)
{
	if (!train->length || train->pulses[0].weight < STEADY_WEIGHT)
		return NULL;
	return train->pulses;
}

struct gnss_pulse *gnss_train_before(struct gnss_train *train, s64 raw)
{
	struct gnss_pulse *pulse;

	for (pulse = train->pulses; pulse < train->pulses + train->length; pulse++)
		if (gnss_pulse_earliest(pulse) <= raw)
			return pulse->weight < STEADY_WEIGHT ? NULL : pulse;
	return NULL;
}

const struct gnss_pulse *gnss_train_find(const struct gnss_train *train, s64 utc)
{
	unsigned int i;

	for (i = 0; i < train->length; i++)
		if (train->pulses[i].utc == utc)
			return &train->pulses[i];
	return NULL;
}
