// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Most messages give only part of the time. The timeline carries the date and the
 * leap count from the messages that state them to the epochs that do not.
 */
#include "draft.h"
#include "timeline.h"

#define MAX_STEP_BACK_NS	(60LL * NSEC_PER_SEC)

/* An ephemeris further from the present is stale, and says nothing about it. */
#define MAX_OFFER_DISTANCE_NS	(4 * 3600LL * NSEC_PER_SEC)

static const struct gnss_instant no_instant = {
	.day = GNSS_UNKNOWN,
	.weekday = GNSS_UNKNOWN,
};

static void set_day(struct gnss_instant *instant, int day)
{
	if (day < 0 || day > GNSS_LAST_DAY) {
		instant->day = GNSS_UNKNOWN;
		return;
	}
	instant->day = day;
	instant->weekday = gnss_weekday(day);
}

/* Bring a time of day that is less than a day out of range back into it. */
static struct gnss_instant normalised(struct gnss_instant instant)
{
	int carry = instant.tod_ns < 0 ? -1 : instant.tod_ns >= GNSS_DAY_NS;

	if (!carry)
		return instant;

	instant.tod_ns -= carry * GNSS_DAY_NS;
	if (instant.day != GNSS_UNKNOWN)
		set_day(&instant, instant.day + carry);
	else if (instant.weekday != GNSS_UNKNOWN)
		instant.weekday = (instant.weekday + carry + 7) % 7;
	return instant;
}

struct gnss_instant gnss_instant_gps(int week, s64 tow_ns)
{
	struct gnss_instant instant = no_instant;
	int days;

	if (tow_ns < -GNSS_DAY_NS || tow_ns >= GNSS_WEEK_NS + GNSS_DAY_NS)
		return no_instant;

	days = (int)div64_u64(tow_ns + GNSS_DAY_NS, GNSS_DAY_NS) - 1;
	instant.scale = GNSS_SCALE_GPS;
	instant.tod_ns = tow_ns - days * GNSS_DAY_NS;
	instant.weekday = (days + 7) % 7;
	if (week >= 0 && week <= GNSS_LAST_DAY / 7)
		set_day(&instant, GNSS_GPS_FIRST_DAY + week * 7 + days);
	return instant;
}

struct gnss_instant gnss_instant_gps_tod(int day, s64 tod_ns)
{
	struct gnss_instant instant = no_instant;

	if (tod_ns < -GNSS_DAY_NS || tod_ns >= 2 * GNSS_DAY_NS)
		return no_instant;

	instant.scale = GNSS_SCALE_GPS;
	instant.tod_ns = tod_ns;
	set_day(&instant, day);
	return normalised(instant);
}

struct gnss_instant gnss_instant_utc(int day, s64 tod_ns)
{
	struct gnss_instant instant = no_instant;

	if (tod_ns < 0 || tod_ns >= GNSS_DAY_NS + NSEC_PER_SEC)
		return no_instant;

	instant.scale = GNSS_SCALE_UTC;
	instant.tod_ns = tod_ns;
	set_day(&instant, day);
	return instant;
}

struct gnss_instant gnss_instant_glonass(unsigned int weekday, s64 tod_ns)
{
	struct gnss_instant instant = gnss_instant_utc(GNSS_UNKNOWN, tod_ns);

	if (!instant.scale)
		return no_instant;

	instant.tod_ns -= (s64)GNSS_GLONASS_LEAD_SECONDS * NSEC_PER_SEC;
	if (weekday < 7)
		instant.weekday = weekday;
	return normalised(instant);
}

static bool in_leap_second(const struct gnss_instant *instant)
{
	return instant->tod_ns >= GNSS_DAY_NS;
}

void gnss_timeline_init(struct gnss_timeline *timeline, int hint_day)
{
	*timeline = (struct gnss_timeline){
		.hint_day = hint_day,
		.leap_seconds = GNSS_UNKNOWN,
		.leap_day = GNSS_UNKNOWN,
		.latest = no_instant,
	};
}

void gnss_timeline_set_hint(struct gnss_timeline *timeline, int hint_day)
{
	timeline->hint_day = hint_day;
	if (timeline->date_source <= GNSS_DATE_SHORT_WEEK) {
		timeline->date_source = GNSS_DATE_NONE;
		timeline->latest = no_instant;
	}
}

void gnss_timeline_set_leap(struct gnss_timeline *timeline, int leap_seconds)
{
	if (leap_seconds < 0 || leap_seconds > GNSS_MAX_LEAP_SECONDS)
		return;
	timeline->leap_seconds = leap_seconds;
	timeline->leap_fresh = true;
}

void gnss_timeline_announce_leap(struct gnss_timeline *timeline, int day, int leap_after)
{
	if (day < 0 || day > GNSS_LAST_DAY || timeline->leap_seconds == GNSS_UNKNOWN ||
	    leap_after < 0 || leap_after > GNSS_MAX_LEAP_SECONDS ||
	    abs(leap_after - timeline->leap_seconds) != 1)
		return;
	timeline->leap_day = day;
	timeline->leap_before = timeline->leap_seconds;
	timeline->leap_after = leap_after;
}

int gnss_timeline_day(const struct gnss_timeline *timeline)
{
	return timeline->latest.day != GNSS_UNKNOWN ? timeline->latest.day :
						   timeline->hint_day;
}

/* @first_day serves in a stream's first epoch, which has yet to date the timeline. */
static int likely_leap(const struct gnss_timeline *timeline, int first_day)
{
	int day = gnss_timeline_day(timeline);

	if (timeline->leap_seconds != GNSS_UNKNOWN)
		return timeline->leap_seconds;
	if (day == GNSS_UNKNOWN)
		day = first_day;
	return gnss_historic_leap_seconds(day == GNSS_UNKNOWN ? GNSS_LAST_DAY : day);
}

int gnss_timeline_likely_leap(const struct gnss_timeline *timeline)
{
	return likely_leap(timeline, GNSS_UNKNOWN);
}

/* Days from @b's date to @a's; the fewest, where their dates leave it open. */
static int days_between(const struct gnss_instant *a, const struct gnss_instant *b)
{
	s64 within_day = a->tod_ns - b->tod_ns;
	int days;

	if (a->day != GNSS_UNKNOWN && b->day != GNSS_UNKNOWN)
		return a->day - b->day;

	if (a->weekday == GNSS_UNKNOWN || b->weekday == GNSS_UNKNOWN)
		return (within_day < -GNSS_DAY_NS / 2) - (within_day > GNSS_DAY_NS / 2);

	days = (a->weekday - b->weekday + 7) % 7;
	return days * GNSS_DAY_NS + within_day > GNSS_WEEK_NS / 2 ? days - 7 : days;
}

s64 gnss_timeline_difference(const struct gnss_timeline *timeline,
			     const struct gnss_instant *a,
			     const struct gnss_instant *b)
{
	int days = days_between(a, b);
	int seconds;

	if (a->scale == b->scale)
		seconds = (days > 0 && in_leap_second(b)) -
			  (days < 0 && in_leap_second(a));
	else if (a->scale == GNSS_SCALE_UTC)
		seconds = likely_leap(timeline, b->day);
	else
		seconds = -likely_leap(timeline, b->day);

	return days * GNSS_DAY_NS + a->tod_ns - b->tod_ns + (s64)seconds * NSEC_PER_SEC;
}

/* Give @instant the date that puts it nearest to @near, if that has one. */
static void date_from(struct gnss_instant *instant, const struct gnss_instant *near)
{
	int days;

	if (!instant->scale || instant->day != GNSS_UNKNOWN)
		return;

	days = days_between(instant, near);
	if (near->day != GNSS_UNKNOWN)
		set_day(instant, near->day + days);
	else if (near->weekday != GNSS_UNKNOWN && instant->weekday == GNSS_UNKNOWN)
		instant->weekday = (near->weekday + days + 7) % 7;
}

/*
 * An ephemeris from across a week end does not fit: makers differ on which of
 * the two weeks it then names.
 */
static bool offer_fits(const struct gnss_timeline *timeline,
		       const struct gnss_instant *offer,
		       enum gnss_date_source source, struct gnss_instant now)
{
	now.day = GNSS_UNKNOWN;
	date_from(&now, offer);
	return abs(gnss_timeline_difference(timeline, &now, offer)) <= MAX_OFFER_DISTANCE_NS &&
	       (source == GNSS_DATE_STATED || offer->scale != GNSS_SCALE_GPS ||
		abs(now.weekday - offer->weekday) <= 1);
}

void gnss_timeline_offer_date(struct gnss_timeline *timeline, struct gnss_instant near,
			      enum gnss_date_source source)
{
	if (!near.scale || near.day == GNSS_UNKNOWN || source < timeline->offer_source)
		return;

	/* A stale offer must not displace one that is needed. */
	if (timeline->offer_source > timeline->date_source && timeline->latest.scale &&
	    !offer_fits(timeline, &near, source, timeline->latest))
		return;

	timeline->offer = near;
	timeline->offer_source = source;
}

static void notice_step(struct gnss_timeline *timeline, const struct gnss_instant *now)
{
	s64 step = gnss_timeline_difference(timeline, now, &timeline->latest);

	if (step >= -MAX_STEP_BACK_NS && step <= GNSS_MAX_STEP_NS)
		return;

	if (!timeline->leap_fresh) {
		timeline->leap_seconds = GNSS_UNKNOWN;
		timeline->leap_day = GNSS_UNKNOWN;
	}

	/* With a hint the user vouches for one stream, so its date runs on. */
	if (timeline->hint_day != GNSS_UNKNOWN) {
		timeline->date_source = GNSS_DATE_HINT;
	} else {
		timeline->date_source = GNSS_DATE_NONE;
		timeline->latest = no_instant;
	}
}

/* Date @now from the best source, and make it the stream's present. */
static void advance(struct gnss_timeline *timeline, struct gnss_instant *now)
{
	enum gnss_date_source offered = timeline->offer_source;

	if (timeline->latest.scale)
		notice_step(timeline, now);

	if (now->day != GNSS_UNKNOWN) {
		timeline->date_source = GNSS_DATE_STATED;
	} else if ((offered > timeline->date_source || offered == GNSS_DATE_STATED) &&
		   offer_fits(timeline, &timeline->offer, offered, *now)) {
		date_from(now, &timeline->offer);
		timeline->date_source = offered;
	} else if (timeline->latest.day == GNSS_UNKNOWN && timeline->hint_day != GNSS_UNKNOWN) {
		struct gnss_instant noon = gnss_instant_utc(timeline->hint_day, GNSS_DAY_NS / 2);

		date_from(now, &noon);
		timeline->date_source = GNSS_DATE_HINT;
	} else {
		date_from(now, &timeline->latest);
	}

	timeline->latest = *now;
	timeline->offer_source = GNSS_DATE_NONE;
	timeline->leap_fresh = false;
}

static struct gnss_instant shifted(struct gnss_instant instant,
				   enum gnss_scale scale, int seconds)
{
	instant.scale = scale;
	instant.tod_ns += (s64)seconds * NSEC_PER_SEC;
	return normalised(instant);
}

/* Is @instant on the day before or after the announced leap second? */
static bool near_leap(const struct gnss_timeline *timeline, const struct gnss_instant *instant)
{
	return timeline->leap_day != GNSS_UNKNOWN &&
	       (instant->day == timeline->leap_day || instant->day == timeline->leap_day + 1);
}

/* The UTC of @gps. Updates @leap where an announced leap second applies. */
static struct gnss_instant utc_of(const struct gnss_timeline *timeline,
				  struct gnss_instant gps, int *leap)
{
	struct gnss_instant utc;

	if (!near_leap(timeline, &gps))
		return shifted(gps, GNSS_SCALE_UTC, -*leap);

	*leap = timeline->leap_after;
	utc = shifted(gps, GNSS_SCALE_UTC, -*leap);
	if (utc.day > timeline->leap_day)
		return utc;

	/* Still the old day, which may now run to 23:59:60. */
	*leap = timeline->leap_before;
	utc.tod_ns += (s64)(timeline->leap_after - *leap) * NSEC_PER_SEC;
	return utc;
}

static struct gnss_instant gps_of(const struct gnss_timeline *timeline,
				  struct gnss_instant utc, int *leap)
{
	if (near_leap(timeline, &utc))
		*leap = utc.day > timeline->leap_day ? timeline->leap_after : timeline->leap_before;
	return shifted(utc, GNSS_SCALE_GPS, *leap);
}

static void fill_time(struct gnss_epoch_time *time, const struct gnss_instant *gps,
		      const struct gnss_instant *utc, int leap)
{
	if (gps->scale && gps->weekday != GNSS_UNKNOWN)
		gnss_set(time, gps_tow, gps->weekday * GNSS_DAY_NS + gps->tod_ns);
	if (gps->scale && gps->day >= GNSS_GPS_FIRST_DAY)
		gnss_set(time, gps_week, (gps->day - GNSS_GPS_FIRST_DAY) / 7);
	if (utc->scale)
		gnss_set(time, utc_tod, utc->tod_ns);
	if (utc->scale && utc->day != GNSS_UNKNOWN)
		gnss_set(time, utc_day, utc->day);
	if (leap != GNSS_UNKNOWN)
		gnss_set(time, leap_seconds, leap);
}

void gnss_timeline_resolve(struct gnss_timeline *timeline, struct gnss_instant gps,
			   struct gnss_instant utc, bool late,
			   struct gnss_epoch_time *time)
{
	struct gnss_instant *now = &gps, *other = &utc;
	int leap;

	memset(time, 0, sizeof(*time));
	if (!gps.scale && !utc.scale)
		return;

	if (!gps.scale || (utc.scale && utc.day != GNSS_UNKNOWN && gps.day == GNSS_UNKNOWN)) {
		now = &utc;
		other = &gps;
	}
	if (late)
		date_from(now, &timeline->latest);
	else
		advance(timeline, now);

	/* Receivers get the GLONASS weekday wrong more often than the GPS one. */
	if (other == &utc && utc.day == GNSS_UNKNOWN && gps.weekday != GNSS_UNKNOWN)
		utc.weekday = GNSS_UNKNOWN;
	date_from(other, now);

	if (utc.scale && in_leap_second(&utc) && timeline->leap_day != utc.day)
		gnss_timeline_announce_leap(timeline, utc.day, timeline->leap_seconds + 1);

	leap = timeline->leap_seconds;
	if (leap != GNSS_UNKNOWN && !other->scale) {
		*other = now == &gps ? utc_of(timeline, gps, &leap) : gps_of(timeline, utc, &leap);
		if (!late)
			timeline->leap_seconds = leap;
	}
	fill_time(time, &gps, &utc, leap);
}
