// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A receiver's queue is empty only when its line pauses. A busy host can fake
 * a pause, but it cannot hide bytes, so the load is measured as well.
 */
#include "label_link.h"

/* A UART's receive timeout and the host's usual delay are no pause. */
#define PAUSE_BYTES	6
#define PAUSE_NS	(2 * NSEC_PER_MSEC)

#define WINDOW_NS	NSEC_PER_SEC
#define IDLE_SHARE	20	/* a line that is idle for less than 1/20 is full */

static void measure_load(struct gnss_link *link, s64 busy_ns, s64 now)
{
	s64 elapsed = now - link->window_start;

	link->window_busy_ns += busy_ns;
	if (link->count && elapsed < WINDOW_NS)
		return;

	link->measured = link->count;
	link->full = link->measured &&
		     elapsed - link->window_busy_ns <= div_s64(elapsed, IDLE_SHARE);
	link->window_start = now;
	link->window_busy_ns = 0;
}

void gnss_link_add(struct gnss_link *link, size_t size, u32 byte_ns, s64 now)
{
	struct gnss_burst *burst = &link->bursts[link->newest];
	s64 busy_ns = (s64)size * byte_ns;
	s64 pause = now - busy_ns - burst->end;

	measure_load(link, busy_ns, now);
	if (!link->count || pause > PAUSE_NS + PAUSE_BYTES * (s64)byte_ns) {
		link->newest = (link->newest + 1) % GNSS_LINK_BURSTS;
		link->count = min_t(unsigned int, link->count + 1, GNSS_LINK_BURSTS);
		burst = &link->bursts[link->newest];
		burst->start = now - busy_ns;
		burst->seen = now;
	}
	burst->end = now;
}

bool gnss_link_bounds(const struct gnss_link *link, s64 arrival,
		      s64 *earliest, s64 *latest)
{
	const struct gnss_burst *burst;
	unsigned int age;

	for (age = 0; age < link->count; age++) {
		burst = &link->bursts[(link->newest - age) % GNSS_LINK_BURSTS];
		if (burst->start > arrival)
			continue;

		*earliest = burst->start;
		*latest = max(arrival, burst->seen);
		return arrival <= burst->end;
	}
	return false;
}
