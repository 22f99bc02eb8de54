// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Dates as the attributes spell them: YYYY-MM-DD. */
#include <linux/sysfs.h>

#include "sysfs.h"

ssize_t gnss_sysfs_emit_date(char *buf, int day)
{
	struct gnss_date date = gnss_date_of_day(day);

	return sysfs_emit(buf, "%04d-%02d-%02d\n", date.year, date.month, date.day);
}

int gnss_sysfs_parse_date(const char *text)
{
	int year, month, day, end;

	if (sscanf(text, "%4d-%2d-%2d%n", &year, &month, &day, &end) != 3 ||
	    !sysfs_streq(text + end, ""))
		return GNSS_UNKNOWN;

	day = gnss_day_of_date(year, month, day);
	return day < GNSS_GPS_FIRST_DAY ? GNSS_UNKNOWN : day;
}
