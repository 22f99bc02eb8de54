/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Reads what an epoch claims about UTC. */
#ifndef GNSS_LABEL_CLAIM_H
#define GNSS_LABEL_CLAIM_H

#include "label.h"

/**
 * struct gnss_claim - the time that an epoch states
 * @flaw: why it cannot be served; then only @late and @clueless mean anything
 * @utc: its second, or GNSS_NO_LABEL; 23:59:60 reads as the second after it
 * @fraction_ns: its place within that second, or a little before it
 * @month_start: the first second of that month
 * @month_end: the first second of the next
 * @leap_seconds: GPS time minus UTC, or GNSS_UNKNOWN
 * @week_second: @utc as a second of the GPS week, or GNSS_UNKNOWN
 * @leap: the leap second that it announces, if any
 * @late: the epoch is a late record
 * @in_leap_second: it is 23:59:60
 * @unrounded: it stands for the whole second after @utc, whichever that is
 * @repaired: multiples of 1024 weeks were added
 * @clueless: it has no time at all, or a date that cannot be today's
 */
struct gnss_claim {
	enum gnss_reason flaw;
	s64 utc;
	s32 fraction_ns;
	s64 month_start;
	s64 month_end;
	int leap_seconds;
	int week_second;
	struct gnss_leap leap;
	bool late;
	bool in_leap_second;
	bool unrounded;
	bool repaired;
	bool clueless;
};

void gnss_claim_read(struct gnss_claim *claim, const struct gnss_epoch *epoch,
		     const struct gnss_label_settings *settings);

static inline s64 gnss_claim_ns(const struct gnss_claim *claim)
{
	return claim->utc * NSEC_PER_SEC + claim->fraction_ns;
}

/* When the second that it stands for began, were it sent at once at @sent. */
static inline s64 gnss_claim_second_began(const struct gnss_claim *claim, s64 sent)
{
	return sent - claim->fraction_ns + (claim->unrounded ? NSEC_PER_SEC : 0);
}

#endif /* GNSS_LABEL_CLAIM_H */
