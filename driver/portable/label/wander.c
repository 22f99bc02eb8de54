// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Measures how the host's oscillator wanders, by rehearsing holdovers while locked. */
#include "wander.h"

#define SPAN_SECONDS(index)	(16 << 2 * (index))
#define LONGEST_SECONDS		SPAN_SECONDS(GNSS_WANDER_SPANS - 1)

/* The next holdover can be this much worse than the worst of so few. */
#define MIN_ROUNDS		4
#define MARGIN			4

#define FADE_ROUNDS		8
#define UNMEASURED_DRIFT_NS	250

static void end_round(struct gnss_rehearsal *rehearsal, s64 interval, s32 seconds)
{
	s64 drift = abs(div_s64(interval, seconds) - NSEC_PER_SEC - rehearsal->rate_ns) + 1;

	rehearsal->drift_ns -= rehearsal->drift_ns / FADE_ROUNDS;
	rehearsal->drift_ns = max_t(s64, rehearsal->drift_ns, drift);
	if (rehearsal->rounds < MIN_ROUNDS)
		rehearsal->rounds++;
}

void gnss_wander_add(struct gnss_wander *wander, const struct gnss_pulse *pulse)
{
	int i;

	if (pulse->weight < GNSS_TRAIN_MAX_WEIGHT)
		return;

	for (i = 0; i < GNSS_WANDER_SPANS; i++) {
		struct gnss_rehearsal *rehearsal = &wander->spans[i];
		s64 interval = pulse->phase - rehearsal->phase;
		s64 seconds = gnss_whole_seconds(interval, rehearsal->rate_ns);

		if (rehearsal->phase && seconds < SPAN_SECONDS(i))
			continue;

		if (rehearsal->phase && seconds < 2 * SPAN_SECONDS(i))
			end_round(rehearsal, interval, seconds);
		rehearsal->phase = pulse->phase;
		rehearsal->rate_ns = pulse->rate_ns;
	}
}

s64 gnss_wander_ns(const struct gnss_wander *wander, const struct gnss_pulse *anchor,
		   s32 seconds)
{
	s64 drift = wander->spans[0].rounds < MIN_ROUNDS ? UNMEASURED_DRIFT_NS : 0;
	s32 span = SPAN_SECONDS(0);
	int i;

	for (i = 0; i < GNSS_WANDER_SPANS && wander->spans[i].rounds == MIN_ROUNDS; i++) {
		drift = max_t(s64, drift, wander->spans[i].drift_ns);
		span = SPAN_SECONDS(i);
		if (span >= seconds)
			break;
	}

	/* Beyond what was rehearsed, the temperature may go on changing for hours. */
	if (seconds > span)
		drift = div_s64(drift * min(seconds, LONGEST_SECONDS), span);

	/* The anchor's own rate can be worse than those that were rehearsed. */
	drift += (anchor->spread_ns + anchor->spread_ns / 2) / max(anchor->weight, 1U);
	return min_t(s64, MARGIN * drift, 2 * GNSS_MAX_RATE_NS) * seconds;
}
