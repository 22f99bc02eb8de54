/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The host's clock, and the time scales of the simulated world. */
#ifndef GNSS_SIM_CLOCK_H
#define GNSS_SIM_CLOCK_H

#include <poll.h>
#include <time.h>

#include "portable/epoch/calendar.h"

#define SIM_NEVER	S64_MAX
#define SIM_MS(count)	((s64)(count) * NSEC_PER_MSEC)
#define SIM_S(count)	((s64)(count) * NSEC_PER_SEC)
#define SIM_DAY_MS	(GNSS_DAY_SECONDS * 1000LL)

/**
 * struct sim_leap - how UTC relates to GPS time
 * @seconds: GPS time minus UTC, until @day ends
 * @day: the UTC day, counted from 1970, that ends in a leap second
 * @step: 1 if that second is inserted, -1 if deleted, 0 if there is none
 */
struct sim_leap {
	int seconds;
	int day;
	int step;
};

/* One instant in GPS time and in UTC. In a leap second, @second is 60. */
struct sim_instant {
	s64 gps_ns;
	unsigned int week;
	unsigned int tow_ms;
	int leap_seconds;
	int utc_day;
	unsigned int utc_tod_ms;
	struct gnss_date date;
	unsigned int hour, minute, second, ms;
};

/* @gps_ns counts from 1980-01-06 and is not negative. */
struct sim_instant sim_instant_at(s64 gps_ns, const struct sim_leap *leap);
s64 sim_gps_of_unix(s64 unix_ns, const struct sim_leap *leap);

/* Seconds since 1970, without leap seconds. */
static inline s64 sim_unix_seconds(const struct sim_instant *time)
{
	return (s64)time->utc_day * GNSS_DAY_SECONDS + time->utc_tod_ms / 1000;
}

s64 sim_clock_ns(clockid_t clock);

/* On CLOCK_MONOTONIC_RAW, which no time daemon steps or slews. */
s64 sim_now(void);

/* Wait for one of @fds, but not beyond @deadline. May return early. */
void sim_poll(struct pollfd *fds, unsigned int count, s64 deadline);
void sim_sleep_until(s64 deadline);

#endif /* GNSS_SIM_CLOCK_H */
