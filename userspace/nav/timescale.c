// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <stdio.h>

#include "nav/timescale.h"

#define UNIX_1980	(GNSS_GPS_FIRST_DAY * NAV_DAY)

/* Garbage and NaN give some day within the calendar. */
static int day_of(double utc)
{
	return fmin(fmax(utc / NAV_DAY, 0), GNSS_LAST_DAY);
}

static int leaps_before(double utc)
{
	return gnss_historic_leap_seconds(day_of(utc));
}

int nav_leap_seconds(double instant)
{
	double roughly = instant + UNIX_1980;

	return leaps_before(roughly - leaps_before(roughly));
}

double nav_from_unix(double utc)
{
	return utc - UNIX_1980 + leaps_before(utc);
}

/* GLONASS goes by UTC here, as in RINEX: Moscow time is a matter of the wire. */
double nav_to_system_time(enum gnss_epoch_system system, double instant)
{
	if (system == GNSS_EPOCH_SYSTEM_GLONASS)
		return instant - nav_leap_seconds(instant);
	return system == GNSS_EPOCH_SYSTEM_BEIDOU ? instant - GNSS_BEIDOU_LAG_SECONDS : instant;
}

double nav_from_system_time(enum gnss_epoch_system system, double seconds)
{
	if (system == GNSS_EPOCH_SYSTEM_GLONASS)
		return seconds + leaps_before(seconds + UNIX_1980);
	return system == GNSS_EPOCH_SYSTEM_BEIDOU ? seconds + GNSS_BEIDOU_LAG_SECONDS : seconds;
}

int nav_first_week(enum gnss_epoch_system system)
{
	switch (system) {
	case GNSS_EPOCH_SYSTEM_GALILEO:
	case GNSS_EPOCH_SYSTEM_NAVIC:
		return GNSS_GALILEO_FIRST_WEEK;
	case GNSS_EPOCH_SYSTEM_BEIDOU:
		return GNSS_BEIDOU_FIRST_WEEK;
	default:
		return 0;
	}
}

double nav_from_date(const struct nav_date *date)
{
	int day = gnss_day_of_date(date->year, date->month, date->day);

	if (day < GNSS_GPS_FIRST_DAY || date->hour < 0 || date->hour > 23 ||
	    date->minute < 0 || date->minute > 59 ||
	    !(date->second >= 0 && date->second < 61))
		return NAN;
	return nav_from_day(day) + date->hour * NAV_HOUR + date->minute * 60 + date->second;
}

struct nav_date nav_to_date(double seconds)
{
	struct gnss_date date = gnss_date_of_day(day_of(seconds + UNIX_1980));

	return (struct nav_date){
		.year = date.year, .month = date.month, .day = date.day,
		.hour = nav_modulo(seconds, NAV_DAY) / NAV_HOUR,
		.minute = nav_modulo(seconds, NAV_HOUR) / 60,
		.second = nav_modulo(seconds, 60),
	};
}

double nav_parse_time(const char *text)
{
	struct nav_date date = {};
	int fields, end = 0;

	fields = sscanf(text, "%4d-%2d-%2d%n%*1[T ]%2d:%2d%n:%lf%n",
			&date.year, &date.month, &date.day, &end,
			&date.hour, &date.minute, &end, &date.second, &end);
	if (fields < 3 || text[end])
		return NAN;
	return nav_from_date(&date);
}

struct nav_text nav_format_time(double seconds)
{
	struct nav_date date = nav_to_date(seconds);

	return nav_text("%04d-%02d-%02dT%02d:%02d:%02d", date.year, date.month,
			date.day, date.hour, date.minute, (int)date.second);
}
