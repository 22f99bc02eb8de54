/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Pairs each pulse with the UTC second that it marks, or with none. Like the
 * decoder it allocates nothing, takes no lock and reads no clock. Host times
 * are positive, in ns, on a clock that is neither stepped nor slewed.
 */
#ifndef GNSS_LABEL_H
#define GNSS_LABEL_H

#include "lock.h"
#include "traffic.h"
#include "trust.h"
#include "wander.h"

#define GNSS_MIN_TOLERANCE_NS	1000
#define GNSS_MAX_TOLERANCE_NS	200000000
#define GNSS_MAX_HOLDOVER_S	600
#define GNSS_MAX_TAI_OFFSET	255

/* Beyond this a message could as well be early for the next second. */
#define GNSS_MAX_LATENCY_NS	900000000

enum gnss_time_source {
	GNSS_TIME_SOURCE_PULSE,
	GNSS_TIME_SOURCE_MESSAGES,
};

enum gnss_timescale {
	GNSS_TIMESCALE_UTC,
	GNSS_TIMESCALE_TAI,
};

/* When a receiver that never confirms its leap count is given time to get it. */
enum gnss_leap_wait {
	GNSS_LEAP_WAIT_NEVER,
	GNSS_LEAP_WAIT_COLD_START,
	GNSS_LEAP_WAIT_ALWAYS,
};

/**
 * struct gnss_label_settings - may be changed between calls
 * @source: an &enum gnss_time_source; reset the labeller to change it
 * @timescale: the &enum gnss_timescale whose clock the status describes
 * @message_delay_ns: how long the promptest message is taken to follow its instant
 * @base_uncertainty_ns: the error that all pulses may share, which nothing shows
 * @assumed_tai_offset_s: TAI minus UTC if the receiver does not say, or 0. The
 *	labeller keeps it up to date.
 * @tolerance_ns: how far a pulse may be from where it is expected
 * @holdover_s: how long the clock runs on once the lock is lost
 * @holdover_limit_ns: unless 0, it runs until its uncertainty is this, instead
 * @earliest_day: no earlier date is served
 * @week_repair: add multiples of 1024 weeks to an earlier date
 * @leap_wait: an &enum gnss_leap_wait
 */
struct gnss_label_settings {
	int source;
	int timescale;
	int message_delay_ns;
	int base_uncertainty_ns;
	int assumed_tai_offset_s;
	int tolerance_ns;
	int holdover_s;
	int holdover_limit_ns;
	int earliest_day;
	int week_repair;
	int leap_wait;
};

/**
 * struct gnss_tai - TAI, which is kept whatever the timescale
 * @clock: the time to serve
 * @lock: its standing
 * @reason: why the last UTC label did not set it
 * @month_end: in UTC, the first second of the month after its anchor's, or 0
 */
struct gnss_tai {
	struct gnss_tai_clock clock;
	struct gnss_lock lock;
	enum gnss_reason reason;
	s64 month_end;
};

/**
 * struct gnss_labeller - one receiver's labelling
 * @settings: the user's choices
 * @clock: the UTC to serve
 * @tai: the TAI to serve
 * @train: the pulses, or the arrivals that stand for them
 */
struct gnss_labeller {
	struct gnss_label_settings settings;
	struct gnss_utc_clock clock;
	struct gnss_tai tai;
	struct gnss_train train;

	/* private: */
	struct gnss_trust trust;
	enum gnss_reason reason;	/* why the last epoch gave no label */
	s64 edges_until;		/* an edge came lately */
	s64 epochs_until;		/* so did an epoch */
	struct gnss_lock lock;		/* of the UTC clock */
	int anchor_leap_seconds;	/* the leap count at the anchor */
	s64 last_told_ns;		/* the last epoch's UTC */
	s64 last_told_at;		/* and its arrival */
	struct gnss_pulse floor;	/* its true label is no less than this */
	struct gnss_pulse candidate;	/* the last paired pulse */
	unsigned int streak;		/* pulses that agree, up to that one */
	struct gnss_wander wander;
	struct gnss_traffic traffic;
};

struct gnss_time_status {
	enum gnss_epoch_time_state state;
	enum gnss_reason reason;
};

static inline bool gnss_follows_messages(const struct gnss_labeller *labeller)
{
	return labeller->settings.source == GNSS_TIME_SOURCE_MESSAGES;
}

static inline s32 gnss_tolerance_ns(const struct gnss_labeller *labeller)
{
	return gnss_follows_messages(labeller) ? GNSS_MARK_SCATTER_NS / 2 :
						 labeller->settings.tolerance_ns;
}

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
 * A labeller that follows messages sets its clocks, but labels no pulse.
 */
bool gnss_labeller_epoch(struct gnss_labeller *labeller, struct gnss_epoch *epoch,
			 s64 now, struct gnss_epoch_pulse *pulse);

void gnss_labeller_restart(struct gnss_labeller *labeller, s64 now);

/* Does the receiver stand by its pulse? */
bool gnss_labeller_vouched(const struct gnss_labeller *labeller, s64 now);

struct gnss_time_status gnss_labeller_status(const struct gnss_labeller *labeller,
					     s64 now);

/**
 * struct gnss_time_reading - the clock of the chosen timescale at one instant
 * @ns: its time
 * @uncertainty_ns: a bound on its error
 * @tai_offset_s: TAI minus UTC, or 0 unless both clocks can be read
 * @leap_step: of a leap second that is announced for the end of this UTC day, or 0
 */
struct gnss_time_reading {
	s64 ns;
	s64 uncertainty_ns;
	int tai_offset_s;
	int leap_step;
};

/* False if that clock cannot be read. */
bool gnss_labeller_read(const struct gnss_labeller *labeller, s64 now,
			struct gnss_time_reading *reading);

#endif /* GNSS_LABEL_H */
