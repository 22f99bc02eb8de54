// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Remembers what a receiver says about its own time; not every epoch says it. */
#include "trust.h"

/* Good news ages quickly: it bridges a lost message and no more. */
#define VOUCHED_NS	(5 * (s64)NSEC_PER_SEC / 2)

/* An old leap count dates the leap second itself in the new month. */
#define LEAP_SETTLE_SECONDS	2

static void note(s64 *until, bool holds, s64 now)
{
	*until = holds ? now + GNSS_VERDICT_NS : 0;
}

/* A fix that was entered or propagated says nothing about time. */
static bool is_from_sky(const struct gnss_epoch_fix *fix)
{
	return GNSS_EPOCH_HAS(fix, mode) && fix->mode != GNSS_EPOCH_MODE_NONE &&
	       (!GNSS_EPOCH_HAS(fix, quality) ||
		fix->quality <= GNSS_EPOCH_QUALITY_RTK_FIXED);
}

/* Returns whether @epoch is good news. */
static bool add_fix(struct gnss_trust *trust, const struct gnss_epoch *epoch,
		    s64 now)
{
	const struct gnss_epoch_fix *fix = &epoch->fix;
	bool good = is_from_sky(fix) || is_from_sky(&epoch->gnss_fix);

	/* A timing receiver holds a surveyed position: its time source decides. */
	bool held = GNSS_EPOCH_HAS(fix, quality) &&
		    fix->quality == GNSS_EPOCH_QUALITY_MANUAL;

	if (good || GNSS_EPOCH_HAS(fix, mode))
		note(&trust->no_fix_until, !good && !held, now);
	return good;
}

/*
 * A receiver may hold a mere suspicion from before its first fix for as long as
 * it runs. One that arises once it has had the sky and found it clean counts.
 */
static void add_spoofing(struct gnss_trust *trust, const struct gnss_epoch_health *health,
			 s64 now)
{
	bool weak = GNSS_EPOCH_HAS(health, spoofing_affirmed) && !health->spoofing_affirmed;

	if (!health->spoofing && now < trust->vouched_until)
		trust->found_clean = true;
	if (!weak || trust->found_clean || now < trust->spoofed_until)
		note(&trust->spoofed_until, health->spoofing, now);
}

static bool add_health(struct gnss_trust *trust,
		       const struct gnss_epoch_health *health, s64 utc, s64 now)
{
	bool good = health->time_source == GNSS_EPOCH_TIME_SATELLITES;

	if (GNSS_EPOCH_HAS(health, spoofing))
		add_spoofing(trust, health, now);
	if (GNSS_EPOCH_HAS(health, pulse_valid))
		note(&trust->disowned_until, !health->pulse_valid, now);
	if (GNSS_EPOCH_HAS(health, leap_confirmed)) {
		note(&trust->unconfirmed_until, !health->leap_confirmed, now);
		note(&trust->confirmed_until, health->leap_confirmed, now);
		trust->confirmed_utc = utc;
	}
	if (!GNSS_EPOCH_HAS(health, time_source))
		return false;

	note(&trust->invalid_until, !good, now);
	return good;
}

/* A receiver that confirms its leap count has to do so again. */
static void doubt_leap_count(struct gnss_trust *trust, s64 now)
{
	if (now < trust->confirmed_until)
		note(&trust->unconfirmed_until, true, now);
	trust->confirmed_until = 0;
}

void gnss_trust_add(struct gnss_trust *trust, const struct gnss_epoch *epoch,
		    s64 utc, bool clueless, s64 now)
{
	bool has_fix = add_fix(trust, epoch, now);
	bool has_time = add_health(trust, &epoch->health, utc, now);

	/* Its messages with a fix may have been turned off since the last had none. */
	if (has_time && now - (trust->no_fix_until - GNSS_VERDICT_NS) > VOUCHED_NS)
		trust->no_fix_until = 0;

	if (now < trust->no_fix_until) {
		trust->vouched_until = 0;
		if (clueless) {
			trust->cold = true;
			doubt_leap_count(trust, now);
		}
	} else if (has_fix || has_time) {
		/* Messages that went missing did not interrupt reception. */
		if (!trust->vouched_until)
			trust->vouched_since = now;
		trust->vouched_until = now + VOUCHED_NS;
	}
}

void gnss_trust_restart(struct gnss_trust *trust, s64 now)
{
	trust->vouched_until = 0;
	doubt_leap_count(trust, now);
}

enum gnss_reason gnss_trust_on_time(const struct gnss_trust *trust, s64 now)
{
	if (now < trust->spoofed_until)
		return GNSS_REASON_SPOOFING;
	if (now < trust->no_fix_until)
		return GNSS_REASON_NO_FIX;
	if (now < trust->invalid_until)
		return GNSS_REASON_TIME_INVALID;
	if (now < trust->disowned_until)
		return GNSS_REASON_PULSE_DISOWNED;
	return now < trust->vouched_until ? GNSS_REASON_NONE : GNSS_REASON_NO_FIX;
}

enum gnss_reason gnss_trust_on_leap(const struct gnss_trust *trust,
				    const struct gnss_leap *leap, s64 utc, s64 now)
{
	s64 month = gnss_month_start(utc);

	if (now < trust->unconfirmed_until)
		return GNSS_REASON_LEAP_UNCONFIRMED;

	if (now >= trust->confirmed_until)
		return now - trust->vouched_since < GNSS_LEAP_WAIT_NS ?
		       GNSS_REASON_LEAP_WAIT : GNSS_REASON_NONE;

	/* Last month's count is stale, unless its change was announced. */
	if (trust->confirmed_utc < month + LEAP_SETTLE_SECONDS &&
	    !gnss_leap_is_announced(leap, month))
		return GNSS_REASON_LEAP_UNCONFIRMED;
	return GNSS_REASON_NONE;
}
