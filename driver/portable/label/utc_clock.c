// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* UTC as it runs on from a labelled pulse, across leap seconds; and TAI. */
#include "portable/epoch/calendar.h"
#include "utc_clock.h"

#define LONGEST_MONTH	(31 * GNSS_DAY_SECONDS)

s64 gnss_month_start(s64 utc)
{
	int day = div_s64(utc, GNSS_DAY_SECONDS);

	return (s64)(day - gnss_date_of_day(day).day + 1) * GNSS_DAY_SECONDS;
}

s64 gnss_month_end(s64 utc)
{
	return gnss_month_start(gnss_month_start(utc) + LONGEST_MONTH);
}

s64 gnss_leap_elapsed(const struct gnss_leap *leap, s64 from, s64 to)
{
	return to - from + leap->step * ((to >= leap->at) - (from >= leap->at));
}

int gnss_leap_today(const struct gnss_leap *leap, s64 utc)
{
	return leap->announced && utc < leap->at && leap->at - utc <= GNSS_DAY_SECONDS ?
	       leap->step : 0;
}

/* The label of @anchor, and the time since. A day's ns times a rate would overflow. */
static s64 run_on(const struct gnss_pulse *anchor, s64 raw)
{
	s32 second = NSEC_PER_SEC + anchor->rate_ns, rest;
	s64 seconds = div_s64_rem(raw - anchor->phase, second, &rest);

	return (anchor->utc + seconds) * NSEC_PER_SEC + div_s64((s64)rest * NSEC_PER_SEC, second);
}

bool gnss_tai_clock_read(const struct gnss_tai_clock *clock, s64 raw, s64 *tai_ns)
{
	if (!clock->expiry || raw >= clock->expiry)
		return false;

	*tai_ns = run_on(&clock->anchor, raw);
	return true;
}

bool gnss_utc_clock_read(const struct gnss_utc_clock *clock, s64 raw, s64 *utc_ns)
{
	s64 end_ns = clock->month_end * NSEC_PER_SEC;
	s64 ns;

	if (!clock->expiry || raw >= clock->expiry)
		return false;

	ns = run_on(&clock->anchor, raw);

	/* Even 23:59:59 is in doubt, for a leap second can leave it out. */
	if (ns >= end_ns - NSEC_PER_SEC) {
		if (!gnss_leap_is_announced(&clock->leap, clock->month_end))
			return false;
		if (clock->leap.step < 0)
			ns += NSEC_PER_SEC;
		else if (ns >= end_ns + NSEC_PER_SEC)
			ns -= NSEC_PER_SEC;
		else if (ns >= end_ns)
			return false;
	}
	*utc_ns = ns;
	return true;
}
