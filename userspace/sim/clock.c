// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Waiting on the raw clock, and converting between GPS time and UTC. */
#include "clock.h"

static void split_time_of_day(struct sim_instant *time)
{
	unsigned int seconds = time->utc_tod_ms / 1000;
	unsigned int minutes = min(seconds, GNSS_DAY_SECONDS - 1U) / 60;

	time->hour = minutes / 60;
	time->minute = minutes % 60;
	time->second = seconds - minutes * 60;
	time->ms = time->utc_tod_ms % 1000;
}

struct sim_instant sim_instant_at(s64 gps_ns, const struct sim_leap *leap)
{
	s64 midnight = (leap->day + 1) * SIM_DAY_MS;
	s64 utc = gps_ns / NSEC_PER_MSEC + GNSS_GPS_FIRST_DAY * SIM_DAY_MS -
		  leap->seconds * 1000;
	struct sim_instant time = {
		.gps_ns = gps_ns,
		.week = gps_ns / GNSS_WEEK_NS,
		.tow_ms = gps_ns % GNSS_WEEK_NS / NSEC_PER_MSEC,
		.leap_seconds = leap->seconds,
		.utc_day = utc / SIM_DAY_MS,
	};

	if (utc >= midnight + leap->step * 1000) {
		utc -= leap->step * 1000;
		time.leap_seconds += leap->step;
		time.utc_day = utc / SIM_DAY_MS;
	} else if (utc >= midnight) {
		time.utc_day = leap->day;
	}
	time.utc_tod_ms = utc - time.utc_day * SIM_DAY_MS;
	time.date = gnss_date_of_day(time.utc_day);
	split_time_of_day(&time);
	return time;
}

s64 sim_gps_of_unix(s64 unix_ns, const struct sim_leap *leap)
{
	bool after = unix_ns >= (leap->day + 1) * GNSS_DAY_NS;

	return unix_ns - GNSS_GPS_FIRST_DAY * GNSS_DAY_NS +
	       SIM_S(leap->seconds + (after ? leap->step : 0));
}

s64 sim_clock_ns(clockid_t clock)
{
	struct timespec now;

	clock_gettime(clock, &now);
	return SIM_S(now.tv_sec) + now.tv_nsec;
}

s64 sim_now(void)
{
	return sim_clock_ns(CLOCK_MONOTONIC_RAW);
}

void sim_poll(struct pollfd *fds, unsigned int count, s64 deadline)
{
	s64 left = max_t(s64, deadline - sim_now(), 0);
	struct timespec timeout;

	/* Timeouts run on a clock that can be slewed by a tenth. */
	if (left > SIM_MS(1))
		left -= left / 8;
	timeout.tv_sec = min_t(s64, left / NSEC_PER_SEC, GNSS_DAY_SECONDS);
	timeout.tv_nsec = left % NSEC_PER_SEC;
	ppoll(fds, count, &timeout, NULL);
}

void sim_sleep_until(s64 deadline)
{
	while (sim_now() < deadline)
		sim_poll(NULL, 0, deadline);
}
