// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Date arithmetic, for the kernel and for programs alike. */
#include "calendar.h"

/* Days from 1970 to the start of @year. */
static int year_start(int year)
{
	int before = year - 1;

	return (year - 1970) * 365 + before / 4 - before / 100 + before / 400 -
	       (1969 / 4 - 1969 / 100 + 1969 / 400);
}

/* Days from 1970 to the start of @month, which may be 13. */
static int month_start(int year, int month)
{
	static const u16 days_before[] = {
		0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365
	};
	bool leap_year = year_start(year + 1) - year_start(year) > 365;

	return year_start(year) + days_before[month - 1] + (leap_year && month > 2);
}

int gnss_day_of_date(int year, int month, int day)
{
	if (year < 1970 || year > 2199 || month < 1 || month > 12 || day < 1 ||
	    day > month_start(year, month + 1) - month_start(year, month))
		return GNSS_UNKNOWN;
	return month_start(year, month) + day - 1;
}

struct gnss_date gnss_date_of_day(int day)
{
	struct gnss_date date = { .year = 1970 + day / 365, .month = 12 };

	while (year_start(date.year) > day)
		date.year--;
	while (month_start(date.year, date.month) > day)
		date.month--;
	date.day = day - month_start(date.year, date.month) + 1;
	return date;
}

int gnss_resolve_week(unsigned int week, int near_day)
{
	int first = GNSS_DEFAULT_ERA;

	if (near_day != GNSS_UNKNOWN)
		first = max((near_day - GNSS_GPS_FIRST_DAY) / 7 - GNSS_ERA_WEEKS / 2, 0);
	return first + (week - first) % GNSS_ERA_WEEKS;
}

int gnss_historic_leap_seconds(int day)
{
	/* The day after each leap second, from 1981-07-01 to 2017-01-01. */
	static const u16 days[] = {
		4199, 4564, 4929, 5660, 6574, 7305, 7670, 8217, 8582, 8947,
		9496, 10043, 10592, 13149, 14245, 15522, 16617, 17167
	};
	int count = ARRAY_SIZE(days);

	while (count && day < days[count - 1])
		count--;
	return count;
}
