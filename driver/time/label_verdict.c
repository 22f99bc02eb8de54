// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Remembers what a receiver says about its own time; not every epoch says it. */
#include "label_verdict.h"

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
static bool add_fix(struct gnss_verdict *verdict, const struct gnss_epoch *epoch,
		    s64 now)
{
	const struct gnss_epoch_fix *fix = &epoch->fix;
	bool good = is_from_sky(fix) || is_from_sky(&epoch->gnss_fix);

	/* A timing receiver holds a surveyed position: its time source decides. */
	bool held = GNSS_EPOCH_HAS(fix, quality) &&
		    fix->quality == GNSS_EPOCH_QUALITY_MANUAL;

	if (good || GNSS_EPOCH_HAS(fix, mode))
		note(&verdict->no_fix_until, !good && !held, now);
	return good;
}

static bool add_health(struct gnss_verdict *verdict,
		       const struct gnss_epoch_health *health, s64 utc, s64 now)
{
	bool good = health->time_source == GNSS_EPOCH_TIME_SATELLITES;

	if (GNSS_EPOCH_HAS(health, spoofing))
		note(&verdict->spoofed_until, health->spoofing, now);
	if (GNSS_EPOCH_HAS(health, pulse_valid))
		note(&verdict->disowned_until, !health->pulse_valid, now);
	if (GNSS_EPOCH_HAS(health, leap_confirmed)) {
		note(&verdict->unconfirmed_until, !health->leap_confirmed, now);
		note(&verdict->confirmed_until, health->leap_confirmed, now);
		verdict->confirmed_utc = utc;
	}
	if (!GNSS_EPOCH_HAS(health, time_source))
		return false;

	note(&verdict->invalid_until, !good, now);
	return good;
}

/* A receiver that confirms its leap count has to do so again. */
static void doubt_leap_count(struct gnss_verdict *verdict, s64 now)
{
	if (now < verdict->confirmed_until)
		note(&verdict->unconfirmed_until, true, now);
	verdict->confirmed_until = 0;
}

void gnss_verdict_add(struct gnss_verdict *verdict, const struct gnss_epoch *epoch,
		      s64 utc, bool clueless, s64 now)
{
	bool has_fix = add_fix(verdict, epoch, now);
	bool has_time = add_health(verdict, &epoch->health, utc, now);

	if (now < verdict->no_fix_until) {
		verdict->vouched_until = 0;
		if (clueless) {
			verdict->cold = true;
			doubt_leap_count(verdict, now);
		}
	} else if (has_fix || has_time) {
		/* Messages that went missing did not interrupt reception. */
		if (!verdict->vouched_until)
			verdict->vouched_since = now;
		verdict->vouched_until = now + VOUCHED_NS;
	}
}

void gnss_verdict_restart(struct gnss_verdict *verdict, s64 now)
{
	verdict->vouched_until = 0;
	doubt_leap_count(verdict, now);
}

enum gnss_reason gnss_verdict_on_time(const struct gnss_verdict *verdict, s64 now)
{
	if (now < verdict->spoofed_until)
		return GNSS_REASON_SPOOFING;
	if (now < verdict->no_fix_until)
		return GNSS_REASON_NO_FIX;
	if (now < verdict->invalid_until)
		return GNSS_REASON_TIME_INVALID;
	if (now < verdict->disowned_until)
		return GNSS_REASON_PULSE_DISOWNED;
	return now < verdict->vouched_until ? GNSS_REASON_NONE : GNSS_REASON_NO_FIX;
}

enum gnss_reason gnss_verdict_on_leap(const struct gnss_verdict *verdict,
				      const struct gnss_leap *leap, s64 utc, s64 now)
{
	s64 month = gnss_month_start(utc);

	if (now < verdict->unconfirmed_until)
		return GNSS_REASON_LEAP_UNCONFIRMED;

	if (now >= verdict->confirmed_until)
		return now - verdict->vouched_since < GNSS_LEAP_WAIT_NS ?
		       GNSS_REASON_LEAP_WAIT : GNSS_REASON_NONE;

	/* Last month's count is stale, unless its change was known. */
	if (verdict->confirmed_utc < month + LEAP_SETTLE_SECONDS && leap->at != month)
		return GNSS_REASON_LEAP_UNCONFIRMED;
	return GNSS_REASON_NONE;
}
