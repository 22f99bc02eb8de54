// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Puts a receiver's readings on the host's clock. */
#include "calendar.h"
#include "sample.h"

/* A tie is renewed with each epoch. The host's drift within this is left in. */
#define TIE_REACH_NS	(3LL * NSEC_PER_SEC)

/* No message is later than this; a sensor's clock that says so has jumped. */
#define MAX_DELAY_NS	(2LL * NSEC_PER_SEC)

/* The host's clock may gain 1 part in 2^this, about 500 ppm, on the sensor's. */
#define DRIFT_SHIFT	11

s64 gnss_tie_place(const struct gnss_tie *tie, s64 gps_tow, s64 arrival_ns)
{
	s64 since;

	if (!tie->host_ns || gps_tow == GNSS_ABSENT ||
	    abs(arrival_ns - tie->host_ns) > TIE_REACH_NS)
		return GNSS_ABSENT;

	since = gps_tow - tie->gps_tow;
	if (abs(since) > GNSS_WEEK_NS / 2)
		since += since < 0 ? GNSS_WEEK_NS : -GNSS_WEEK_NS;
	return abs(since) > TIE_REACH_NS ? GNSS_ABSENT : tie->host_ns + since;
}

s64 gnss_sample_date(struct gnss_sample_dater *dater, const struct gnss_tie *tie,
		     const struct gnss_sample_time *time)
{
	s64 step, at = gnss_tie_place(tie, time->gps_tow, time->arrival_ns);

	if (time->clock_ns == GNSS_ABSENT)
		return at == GNSS_ABSENT ? time->arrival_ns : at;

	if (at == GNSS_ABSENT) {
		step = time->clock_ns - dater->clock_ns;
		if (step < -MAX_DELAY_NS)
			step += time->wrap_ns;
		at = dater->host_ns + step + (step >> DRIFT_SHIFT);
		if (!dater->host_ns || at > time->arrival_ns ||
		    time->arrival_ns - at > MAX_DELAY_NS)
			at = time->arrival_ns;
	}
	dater->clock_ns = time->clock_ns;
	dater->host_ns = at;
	return at;
}
