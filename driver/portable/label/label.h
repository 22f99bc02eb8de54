/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Pairs each pulse with the UTC second that it marks, or with none. Like the
 * decoder it allocates nothing, takes no lock and reads no clock. Host times
 * are positive, in ns, on a clock that is neither stepped nor slewed.
 */
#ifndef GNSS_LABEL_H
#define GNSS_LABEL_H

#include "traffic.h"
#include "trust.h"

#define GNSS_MIN_TOLERANCE_NS	1000
#define GNSS_MAX_TOLERANCE_NS	200000000
#define GNSS_MAX_HOLDOVER_S	600

/* When a receiver that never confirms its leap count is given time to get it. */
enum gnss_leap_wait {
	GNSS_LEAP_WAIT_NEVER,
	GNSS_LEAP_WAIT_COLD_START,
	GNSS_LEAP_WAIT_ALWAYS,
};

/**
 * struct gnss_label_settings - may be changed between calls
 * @tolerance_ns: how far a pulse may be from where it is expected
 * @holdover_s: how long the clock runs on once the lock is lost
 * @earliest_day: no earlier date is served
 * @week_repair: add multiples of 1024 weeks to an earlier date
 * @leap_wait: an &enum gnss_leap_wait
 */
struct gnss_label_settings {
	int tolerance_ns;
	int holdover_s;
	int earliest_day;
	int week_repair;
	int leap_wait;
};

/**
 * struct gnss_labeller - one receiver's labelling
 * @settings: the user's choices
 * @clock: the time to serve
 * @train: the pulses
 */
struct gnss_labeller {
	struct gnss_label_settings settings;
	struct gnss_utc_clock clock;
	struct gnss_train train;

	/* private: */
	struct gnss_trust trust;
	enum gnss_reason reason;	/* why the last epoch gave no label */
	s64 edges_until;		/* an edge came lately */
	s64 epochs_until;		/* so did an epoch */
	s64 locked_until;		/* so did a label */
	s64 memory_until;		/* the anchor can still refute a time */
	s64 dispute_until;		/* it has lately done so */
	int anchor_leap_seconds;	/* the leap count at the anchor */
	s64 last_told_ns;		/* the last epoch's UTC */
	s64 last_told_at;		/* and its arrival */
	struct gnss_pulse floor;	/* its true label is no less than this */
	struct gnss_pulse candidate;	/* the last paired pulse */
	unsigned int streak;		/* pulses that agree, up to that one */
	struct gnss_traffic traffic;
};

struct gnss_time_status {
	enum gnss_epoch_time_state state;
	enum gnss_reason reason;
};

void gnss_labeller_init(struct gnss_labeller *labeller);

/* Forget the time and the pulses, but not what the receiver has said. */
void gnss_labeller_reset(struct gnss_labeller *labeller);

/* The edge that marks a second, on the host's clock and the system clock. */
void gnss_labeller_edge(struct gnss_labeller *labeller, s64 raw, s64 real);

/* Each chunk of bytes, before any epoch that it completes. */
void gnss_labeller_bytes(struct gnss_labeller *labeller, size_t size,
			 u32 byte_ns, s64 now);

/*
 * Each epoch, which gains its pulse's timestamps if that pulse is labelled.
 * Returns whether it labelled a pulse; then @pulse is filled, bar its header.
 */
bool gnss_labeller_epoch(struct gnss_labeller *labeller, struct gnss_epoch *epoch,
			 s64 now, struct gnss_epoch_pulse *pulse);

void gnss_labeller_restart(struct gnss_labeller *labeller, s64 now);

/* Does the receiver stand by its pulse? */
bool gnss_labeller_vouched(const struct gnss_labeller *labeller, s64 now);

struct gnss_time_status gnss_labeller_status(const struct gnss_labeller *labeller,
					     s64 now);

#endif /* GNSS_LABEL_H */
