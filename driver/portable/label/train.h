/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Picks one pulse a second out of the edges, and fits a line through them. */
#ifndef GNSS_LABEL_TRAIN_H
#define GNSS_LABEL_TRAIN_H

#include "portable/epoch/port.h"

#define GNSS_TRAIN_LENGTH	8
#define GNSS_TRAIN_MAX_WEIGHT	16	/* short enough to follow a warming crystal */
#define GNSS_NO_LABEL		(-1)

/* The host's oscillator is taken to be this good: 500 ppm, as by NTP. */
#define GNSS_MAX_RATE_NS	500000

/* How far the arrivals of messages may scatter. */
#define GNSS_MARK_SCATTER_NS	(NSEC_PER_SEC / 4)

/**
 * struct gnss_pulse - a pulse, and the fit through it and those before it
 * @raw: its timestamp on the host's unsteered clock
 * @real: the same on the system clock
 * @phase: when it happened by the fit, on the clock of @raw
 * @utc: the second that it was found to mark, or GNSS_NO_LABEL
 * @rate_ns: by how much a second is longer than 1e9 ns on the clock of @raw
 * @jitter_ns: mean distance of the pulses from where they were expected
 * @miss_ns: that distance for this one
 * @spread_ns: about @jitter_ns, but blind to a lone interrupt that was held up
 * @weight: pulses behind the fit, up to a limit
 */
struct gnss_pulse {
	s64 raw;
	s64 real;
	s64 phase;
	s64 utc;
	s32 rate_ns;
	s32 jitter_ns;
	s32 miss_ns;
	s32 spread_ns;
	unsigned int weight;
};

/* All zeros is an empty train. */
struct gnss_train {
	unsigned int length;
	unsigned int strays;	/* edges refused since the newest pulse */
	s64 marked;		/* the second that was last marked */
	struct gnss_pulse pulses[GNSS_TRAIN_LENGTH];	/* newest first */
};

/* The nearest whole number of seconds, of either sign, in @interval_ns. */
s64 gnss_whole_seconds(s64 interval_ns, s32 rate_ns);

/* An edge counts as a pulse within @tolerance_ns of where one is expected. */
void gnss_train_add(struct gnss_train *train, s64 raw, s64 real,
		    s32 tolerance_ns);

/*
 * In place of edges: a message shows that @second began at @raw or before.
 * Returns the pulse that stands for it, or NULL if others of late were much
 * prompter.
 */
struct gnss_pulse *gnss_train_mark(struct gnss_train *train, s64 raw, s64 second);

/* Are they whole seconds apart, as far as the tolerance and the oscillator allow? */
bool gnss_pulses_in_phase(const struct gnss_pulse *from, const struct gnss_pulse *to,
			  s32 tolerance_ns);

/* The newest pulse, if enough came a second apart to rely on it; else NULL. */
const struct gnss_pulse *gnss_train_newest(const struct gnss_train *train);

/* The last such pulse at or before @raw, or NULL. */
struct gnss_pulse *gnss_train_before(struct gnss_train *train, s64 raw);

/* The pulse that is labelled @utc, or NULL. */
const struct gnss_pulse *gnss_train_find(const struct gnss_train *train, s64 utc);

/* A timestamp can be late but not early, so the earlier estimate is safer. */
static inline s64 gnss_pulse_earliest(const struct gnss_pulse *pulse)
{
	return min(pulse->raw, pulse->phase);
}

#endif /* GNSS_LABEL_TRAIN_H */
