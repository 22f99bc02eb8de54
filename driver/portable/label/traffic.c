// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A receiver's queue is empty only when its line pauses. A busy host can fake
 * a pause, but it cannot hide bytes, so the load is measured as well.
 */
#include "traffic.h"

/* A UART's receive timeout and the host's usual delay are no pause. */
#define PAUSE_BYTES	6
#define PAUSE_NS	(2 * NSEC_PER_MSEC)

/* Nor is the latency timer of what may be a USB bridge with a full line behind. */
#define UNPACED_PAUSE_NS	(20 * NSEC_PER_MSEC)

#define WINDOW_NS	NSEC_PER_SEC
#define IDLE_SHARE	20	/* a line that is idle for less than 1/20 is full */

static void measure_load(struct gnss_traffic *traffic, s64 busy_ns, s64 now)
{
	s64 elapsed = now - traffic->window_start;

	traffic->window_busy_ns += busy_ns;
	if (traffic->count && elapsed < WINDOW_NS)
		return;

	traffic->measured = traffic->count;
	traffic->full = traffic->measured &&
		     elapsed - traffic->window_busy_ns <= div_s64(elapsed, IDLE_SHARE);
	traffic->window_start = now;
	traffic->window_busy_ns = 0;
}

void gnss_traffic_add(struct gnss_traffic *traffic, size_t size, u32 byte_ns, s64 now)
{
	struct gnss_burst *burst = &traffic->bursts[traffic->newest];
	s64 busy_ns = (s64)size * byte_ns;
	s64 pause = now - busy_ns - burst->end;
	s64 least = byte_ns ? PAUSE_NS + PAUSE_BYTES * (s64)byte_ns : UNPACED_PAUSE_NS;

	measure_load(traffic, busy_ns, now);
	if (!traffic->count || pause > least) {
		traffic->newest = (traffic->newest + 1) % GNSS_TRAFFIC_BURSTS;
		traffic->count = min_t(unsigned int, traffic->count + 1, GNSS_TRAFFIC_BURSTS);
		burst = &traffic->bursts[traffic->newest];
		*burst = (struct gnss_burst){ .start = now - busy_ns, .seen = now };
	}
	burst->busy_ns += busy_ns;
	burst->earlier_ns = max(burst->earlier_ns, burst->start - (now - burst->busy_ns));
	burst->end = now;
}

bool gnss_traffic_bounds(const struct gnss_traffic *traffic, s64 arrival,
			 struct gnss_bounds *bounds)
{
	const struct gnss_burst *burst;
	unsigned int age;

	for (age = 0; age < traffic->count; age++) {
		burst = &traffic->bursts[(traffic->newest - age) % GNSS_TRAFFIC_BURSTS];
		if (burst->start > arrival)
			continue;

		bounds->empty = burst->start - burst->earlier_ns;
		bounds->sent = arrival - (arrival <= burst->seen ? burst->earlier_ns : 0);
		return arrival <= burst->end;
	}
	return false;
}
