/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Days, weeks and dates. A "day" is a count of days since 1970-01-01. */
#ifndef GNSS_CALENDAR_H
#define GNSS_CALENDAR_H

#include "port.h"

#define GNSS_DAY_SECONDS	86400
#define GNSS_WEEK_SECONDS	(7 * GNSS_DAY_SECONDS)
#define GNSS_DAY_NS		((s64)GNSS_DAY_SECONDS * NSEC_PER_SEC)
#define GNSS_WEEK_NS		(7 * GNSS_DAY_NS)

#define GNSS_UNKNOWN		(-1)	/* for a day, week, weekday or leap count */
#define GNSS_GPS_FIRST_DAY	3657	/* 1980-01-06 */
#define GNSS_LAST_DAY		84005	/* 2199-12-31: nanoseconds still fit */
#define GNSS_ERA_WEEKS		1024	/* until a 10-bit week number repeats */
#define GNSS_DEFAULT_ERA	2048	/* its first week, if nothing tells */
#define GNSS_MAX_LEAP_SECONDS	99	/* a greater count is nonsense */
#define GNSS_MJD_OF_1970	40587

/* The GPS weeks in which other systems start to count theirs. */
#define GNSS_GALILEO_FIRST_WEEK	1024
#define GNSS_BEIDOU_FIRST_WEEK	1356

#define GNSS_BEIDOU_LAG_SECONDS		14	/* GPS time minus BeiDou time */
#define GNSS_GLONASS_LEAD_SECONDS	10800	/* GLONASS time minus UTC */

/* GLONASS counts days in four-year cycles, and an ephemeris's time in steps. */
#define GNSS_GLONASS_FIRST_DAY	9496	/* 1996-01-01 */
#define GNSS_GLONASS_CYCLE_DAYS	(4 * 365 + 1)
#define GNSS_GLONASS_TB_SECONDS	900

struct gnss_date {
	int year;
	int month;	/* from 1 */
	int day;	/* from 1 */
};

/* GNSS_UNKNOWN if there is no such date between 1970 and GNSS_LAST_DAY. */
int gnss_day_of_date(int year, int month, int day);
struct gnss_date gnss_date_of_day(int day);

/* 0 for Sunday. */
static inline int gnss_weekday(int day)
{
	return (day + 4) % 7;
}

/* The full week for a 10-bit one: nearest @near_day, else in 2048 to 3071. */
int gnss_resolve_week(unsigned int week, int near_day);

/* GPS time minus UTC on a UTC day, by the leap seconds known at release. */
int gnss_historic_leap_seconds(int day);

#endif /* GNSS_CALENDAR_H */
