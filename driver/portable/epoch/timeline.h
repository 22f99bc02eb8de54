/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Instants as messages state them, and the date that a stream has reached. */
#ifndef GNSS_TIMELINE_H
#define GNSS_TIMELINE_H

#include "calendar.h"

/* After a longer step the stream may be another's: it must tell its date anew. */
#define GNSS_MAX_STEP_NS	(4 * 3600LL * NSEC_PER_SEC)

enum gnss_scale {
	GNSS_SCALE_NONE,	/* the message has no time */
	GNSS_SCALE_GPS,
	GNSS_SCALE_UTC,
};

/*
 * @day and @weekday may be GNSS_UNKNOWN. Build these with the calls below.
 * One that is read off a clock which is not steered is given @slack_ms: it may
 * lie that far beside its epoch.
 */
struct gnss_instant {
	s64 tod_ns;
	int day;
	s8 weekday;
	u8 scale;
	u8 slack_ms;
};

/*
 * A time that is out of range gives an instant of no scale; a @week or @day
 * that is out of range is taken as unknown. @tow_ns may stray up to a day
 * outside its week, so that offsets can simply be added. UTC may be in a leap
 * second. A GLONASS @weekday of 7 means unknown.
 */
struct gnss_instant gnss_instant_gps(int week, s64 tow_ns);
struct gnss_instant gnss_instant_gps_tod(int day, s64 tod_ns);
struct gnss_instant gnss_instant_utc(int day, s64 tod_ns);
struct gnss_instant gnss_instant_glonass(unsigned int weekday, s64 tod_ns);

/* Where the stream's date came from; a better source overrules a worse. */
enum gnss_date_source {
	GNSS_DATE_NONE,
	GNSS_DATE_HINT,
	GNSS_DATE_SHORT_WEEK,
	GNSS_DATE_EPHEMERIS,
	GNSS_DATE_STATED,
};

/**
 * struct gnss_timeline - what a stream has revealed about time
 * @hint_day: the user's date hint, or GNSS_UNKNOWN
 * @leap_seconds: GPS time minus UTC, or GNSS_UNKNOWN
 * @leap_day: UTC day that ends in an announced leap second, or GNSS_UNKNOWN
 * @leap_after: the leap count after that day
 */
struct gnss_timeline {
	int hint_day;
	int leap_seconds;
	int leap_day;
	int leap_after;

	/* private: */
	struct gnss_instant latest;	/* dated, if date_source allows */
	enum gnss_date_source date_source;
	struct gnss_instant offer;	/* a date that waits for an epoch */
	enum gnss_date_source offer_source;
	int leap_before;		/* the count up to leap_day */
	bool leap_fresh;		/* stated since the latest epoch */
};

void gnss_timeline_init(struct gnss_timeline *timeline, int hint_day);

/* Change the hint. A date that rests on the former one is forgotten. */
void gnss_timeline_set_hint(struct gnss_timeline *timeline, int hint_day);

/* A message states the leap count, or announces a change. Nonsense is ignored. */
void gnss_timeline_set_leap(struct gnss_timeline *timeline, int leap_seconds);
void gnss_timeline_announce_leap(struct gnss_timeline *timeline, int day, int leap_after);

/* A message outside the epochs gives a dated instant within hours of now. */
void gnss_timeline_offer_date(struct gnss_timeline *timeline, struct gnss_instant near,
			      enum gnss_date_source source);

static inline bool gnss_timeline_is_hinted(const struct gnss_timeline *timeline)
{
	return timeline->date_source == GNSS_DATE_HINT;
}

/* The stream's present day, else the hint, else GNSS_UNKNOWN. */
int gnss_timeline_day(const struct gnss_timeline *timeline);

/* The leap count to compare times by: the stream's, else the likeliest. */
int gnss_timeline_likely_leap(const struct gnss_timeline *timeline);

/* @a minus @b in ns, within half a day, a week or neither, as both allow. */
s64 gnss_timeline_difference(const struct gnss_timeline *timeline,
			     const struct gnss_instant *a,
			     const struct gnss_instant *b);

/*
 * Fill @time for an epoch whose messages stated @gps, @utc or both. Unless the
 * epoch is @late, the stream's date moves on to it.
 */
void gnss_timeline_resolve(struct gnss_timeline *timeline, struct gnss_instant gps,
			   struct gnss_instant utc, bool late,
			   struct gnss_epoch_time *time);

#endif /* GNSS_TIMELINE_H */
