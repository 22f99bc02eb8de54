/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Time scales. An instant is seconds of GPS time since 1980-01-06, as a double. */
#ifndef NAV_TIMESCALE_H
#define NAV_TIMESCALE_H

#include "nav/record.h"
#include "portable/epoch/calendar.h"

#define NAV_HOUR	3600.0
#define NAV_DAY		((double)GNSS_DAY_SECONDS)
#define NAV_WEEK	((double)GNSS_WEEK_SECONDS)

/* The value congruent to @value modulo @period that is nearest @reference. */
static inline double nav_nearest(double value, double reference, double period)
{
	return value + period * round((reference - value) / period);
}

static inline double nav_week_of(double instant)
{
	return floor(instant / NAV_WEEK);
}

static inline double nav_modulo(double value, double period)
{
	return value - period * floor(value / period);
}

/* The start of a day, which calendar.h counts from 1970. */
static inline double nav_from_day(int day)
{
	return (day - GNSS_GPS_FIRST_DAY) * NAV_DAY;
}

/* GPS time minus UTC, from the table of past leap seconds. */
int nav_leap_seconds(double instant);

/* "System time" is seconds since 1980-01-06 by that system's own clock. */
double nav_to_system_time(enum gnss_epoch_system system, double instant);
double nav_from_system_time(enum gnss_epoch_system system, double seconds);

/* The GPS week in which @system's own count of weeks began. */
int nav_first_week(enum gnss_epoch_system system);

double nav_from_unix(double utc);

/* Between a calendar and seconds since 1980-01-06, within one time scale. */
struct nav_date {
	int year, month, day, hour, minute;
	double second;
};

double nav_from_date(const struct nav_date *date);	/* NaN if no such date */
struct nav_date nav_to_date(double seconds);

/* ISO 8601 without a zone: 2020-06-25T12:00:00. */
double nav_parse_time(const char *text);		/* NaN if malformed */
struct nav_text nav_format_time(double seconds);

#endif /* NAV_TIMESCALE_H */
