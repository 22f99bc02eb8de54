/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* UTC as it runs on from a labelled pulse, across leap seconds; and TAI. */
#ifndef GNSS_LABEL_UTC_CLOCK_H
#define GNSS_LABEL_UTC_CLOCK_H

#include "train.h"

/**
 * struct gnss_leap - what is known about the end of one month
 * @at: the first second of the month after it, or 0 if nothing is known
 * @step: 1 if a second is inserted, -1 if one is left out
 * @announced: the receiver said so; a mere inference is not served by
 */
struct gnss_leap {
	s64 at;
	int step;
	bool announced;
};

static inline bool gnss_leap_is_announced(const struct gnss_leap *leap, s64 at)
{
	return leap->announced && leap->at == at;
}

/**
 * struct gnss_utc_clock - all that it takes to tell the time; may be copied
 * @anchor: the last labelled pulse
 * @leap: the leap second that it knows of
 * @month_end: the first second of the month after the anchor's
 * @expiry: host time from which it is not to be read; 0 if it is stopped
 */
struct gnss_utc_clock {
	struct gnss_pulse anchor;
	struct gnss_leap leap;
	s64 month_end;
	s64 expiry;
};

/**
 * struct gnss_tai_clock - the same for TAI, which counts from 1970 as PTP does
 * @anchor: its last pulse, whose label is a second of TAI
 * @expiry: host time from which it is not to be read; 0 if it is stopped
 */
struct gnss_tai_clock {
	struct gnss_pulse anchor;
	s64 expiry;
};

/* The first second of the month of @utc, and of the month after it. */
s64 gnss_month_start(s64 utc);
s64 gnss_month_end(s64 utc);

/* Seconds that pass between the labels @from and @to. */
s64 gnss_leap_elapsed(const struct gnss_leap *leap, s64 from, s64 to);

/*
 * UTC in ns at the host time @raw. False once the clock has expired, during a
 * leap second, and where a leap second that nobody announced may have begun.
 */
bool gnss_utc_clock_read(const struct gnss_utc_clock *clock, s64 raw, s64 *utc_ns);

/* TAI in ns at the host time @raw. False once the clock has expired. */
bool gnss_tai_clock_read(const struct gnss_tai_clock *clock, s64 raw, s64 *tai_ns);

/* The step of the leap second that is announced for the end of the day of @utc, or 0. */
int gnss_leap_today(const struct gnss_leap *leap, s64 utc);

#endif /* GNSS_LABEL_UTC_CLOCK_H */
