/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Remembers what a receiver says about its own time; not every epoch says it. */
#ifndef GNSS_LABEL_TRUST_H
#define GNSS_LABEL_TRUST_H

#include "reason.h"
#include "utc_clock.h"

/* The sky repeats the leap count every 12.5 minutes. */
#define GNSS_LEAP_WAIT_NS	(780 * (s64)NSEC_PER_SEC)

/* A report that is neither repeated nor withdrawn stands for this long. */
#define GNSS_VERDICT_NS		(900 * (s64)NSEC_PER_SEC)

/**
 * struct gnss_trust - host times, and 0 for never; all zeros at first
 * @vouched_until: it has just had a fix, or time from the satellites
 * @vouched_since: and has had that ever since
 * @no_fix_until: it reports no fix from satellites
 * @invalid_until: it reports that its time is not from satellites
 * @disowned_until: it disowns its pulse
 * @spoofed_until: it suspects spoofing
 * @unconfirmed_until: its leap count is a stored one
 * @confirmed_until: its leap count is from the sky
 * @confirmed_utc: the second in which it last said so, or GNSS_NO_LABEL
 * @found_clean: with a fix, it has reported no spoofing
 * @cold: it was seen without the time, so it may have lost its leap count
 */
struct gnss_trust {
	s64 vouched_until;
	s64 vouched_since;
	s64 no_fix_until;
	s64 invalid_until;
	s64 disowned_until;
	s64 spoofed_until;
	s64 unconfirmed_until;
	s64 confirmed_until;
	s64 confirmed_utc;
	bool found_clean;
	bool cold;
};

/*
 * Take in @epoch, a late record included. @utc is its second or GNSS_NO_LABEL.
 * @clueless says that it has no time, or a date that cannot be today's.
 */
void gnss_trust_add(struct gnss_trust *trust, const struct gnss_epoch *epoch,
		    s64 utc, bool clueless, s64 now);

void gnss_trust_restart(struct gnss_trust *trust, s64 now);

/* What speaks against its pulse and its own time scale. */
enum gnss_reason gnss_trust_on_time(const struct gnss_trust *trust, s64 now);

/*
 * What speaks against its leap count in the second @utc. A count that is not
 * confirmed and has not had time to arrive gives GNSS_REASON_LEAP_WAIT.
 */
enum gnss_reason gnss_trust_on_leap(const struct gnss_trust *trust,
				    const struct gnss_leap *leap, s64 utc, s64 now);

#endif /* GNSS_LABEL_TRUST_H */
