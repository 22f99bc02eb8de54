// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * TAI starts from a UTC label and the leap count, so it takes all that a label
 * takes. From then on GPS time, which has no leap seconds, carries it through
 * the seconds in which UTC is in doubt.
 */
#include "holdover.h"
#include "portable/epoch/calendar.h"
#include "tai.h"

#define TAI_MINUS_GPS		19
#define GPS_EPOCH_IN_TAI	((s64)GNSS_GPS_FIRST_DAY * GNSS_DAY_SECONDS + TAI_MINUS_GPS)

/* A receiver may name the new month before it repeats its leap count. */
#define COUNT_LAG_SECONDS	60

/* The second that @pulse marks, going by the count since the anchor. */
static s64 counted_second(const struct gnss_tai *tai, const struct gnss_pulse *pulse)
{
	const struct gnss_pulse *anchor = &tai->clock.anchor;

	return anchor->utc + gnss_whole_seconds(pulse->phase - anchor->phase, anchor->rate_ns);
}

/* What has to be added to @second, within a week, to give the GPS time of @claim. */
static s32 distance_to_gps(const struct gnss_claim *claim, s64 second)
{
	s32 of_week;

	div_s64_rem(second - GPS_EPOCH_IN_TAI, GNSS_WEEK_SECONDS, &of_week);
	return (claim->week_second - of_week + GNSS_WEEK_SECONDS) % GNSS_WEEK_SECONDS;
}

static void anchor(struct gnss_labeller *labeller, const struct gnss_claim *claim,
		   const struct gnss_pulse *pulse, s64 second, s64 now)
{
	struct gnss_tai *tai = &labeller->tai;

	tai->reason = GNSS_REASON_NONE;
	tai->month_end = claim->month_end;
	tai->clock.anchor = *pulse;
	tai->clock.anchor.utc = second;
	tai->lock.until = now + GNSS_RECENT_NS;
	tai->clock.expiry = gnss_holdover_end(labeller, pulse, tai->lock.until);
	gnss_lock_remember(&tai->lock, tai->clock.expiry, now);
}

bool gnss_tai_follow(struct gnss_labeller *labeller, const struct gnss_claim *claim,
		     s64 arrival, s64 now)
{
	struct gnss_tai *tai = &labeller->tai;
	const struct gnss_pulse *pulse;
	s64 second;

	if (now >= tai->lock.until || claim->week_second == GNSS_UNKNOWN)
		return false;

	pulse = gnss_train_before(&labeller->train, gnss_claim_second_began(claim, arrival));
	if (!pulse || !gnss_pulses_in_phase(&tai->clock.anchor, pulse, gnss_tolerance_ns(labeller)))
		return false;

	second = counted_second(tai, pulse);
	if (distance_to_gps(claim, second - claim->unrounded))
		return false;

	if (second > tai->clock.anchor.utc)
		anchor(labeller, claim, pulse, second, now);
	return true;
}

/* TAI minus UTC by the receiver's word, or 0. */
static int stated_offset(const struct gnss_claim *claim)
{
	s32 offset;

	if (claim->week_second == GNSS_UNKNOWN)
		return claim->leap_seconds == GNSS_UNKNOWN ? 0 :
		       claim->leap_seconds + TAI_MINUS_GPS;

	offset = distance_to_gps(claim, claim->utc);
	return offset >= TAI_MINUS_GPS && offset <= GNSS_MAX_TAI_OFFSET ? offset : 0;
}

/* The user's offset follows a leap second, and is void if one may have gone unseen. */
static int assumed_offset(struct gnss_labeller *labeller, const struct gnss_claim *claim,
			  s64 now)
{
	int *offset = &labeller->settings.assumed_tai_offset_s;
	const struct gnss_tai *tai = &labeller->tai;
	s64 counted;

	if (*offset && tai->month_end && claim->utc >= tai->month_end) {
		counted = counted_second(tai, &labeller->clock.anchor) - claim->utc;
		*offset = now < tai->lock.memory_until && abs(counted - *offset) <= 1 ? counted : 0;
	}
	return *offset;
}

void gnss_tai_take_label(struct gnss_labeller *labeller, const struct gnss_claim *claim,
			 s64 now)
{
	int offset = stated_offset(claim) ?: assumed_offset(labeller, claim, now);
	const struct gnss_pulse *pulse = &labeller->clock.anchor;
	struct gnss_tai *tai = &labeller->tai;
	s64 step = claim->utc + offset - counted_second(tai, pulse);

	if (!offset) {
		tai->reason = GNSS_REASON_LEAP_UNKNOWN;
	} else if (!step || abs(step) > GNSS_SMALL_STEP_SECONDS ||
		   now >= tai->lock.memory_until) {
		anchor(labeller, claim, pulse, claim->utc + offset, now);
	} else if (abs(step) == 1 && claim->utc < claim->month_start + COUNT_LAG_SECONDS) {
		tai->reason = GNSS_REASON_MONTH_END;
	} else {
		tai->reason = GNSS_REASON_TIME_STEP;
		gnss_tai_stop(tai);
		gnss_lock_dispute(&tai->lock, now);
	}
}
