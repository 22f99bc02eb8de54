/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Measures how the host's oscillator wanders, by rehearsing holdovers while locked. */
#ifndef GNSS_LABEL_WANDER_H
#define GNSS_LABEL_WANDER_H

#include "train.h"

#define GNSS_WANDER_SPANS	6	/* 16 s to 4.5 hours */

/**
 * struct gnss_rehearsal - holdovers of one length, one after another
 * @phase: the pulse from which the present one runs, or 0
 * @rate_ns: the rate that it runs at
 * @drift_ns: the worst of the recent ones' errors, divided by their seconds
 * @rounds: how many have ended, up to a limit
 */
struct gnss_rehearsal {
	s64 phase;
	s32 rate_ns;
	s32 drift_ns;
	unsigned int rounds;
};

/* All zeros is an oscillator of which nothing is known. */
struct gnss_wander {
	struct gnss_rehearsal spans[GNSS_WANDER_SPANS];
};

/* Each labelled pulse. */
void gnss_wander_add(struct gnss_wander *wander, const struct gnss_pulse *pulse);

/* A bound on the error that a clock gathers in @seconds from @anchor. It never falls. */
s64 gnss_wander_ns(const struct gnss_wander *wander, const struct gnss_pulse *anchor,
		   s32 seconds);

#endif /* GNSS_LABEL_WANDER_H */
