/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Watches the serial line, to tell how long a message may have been queued. */
#ifndef GNSS_LABEL_TRAFFIC_H
#define GNSS_LABEL_TRAFFIC_H

#include "portable/epoch/port.h"

#define GNSS_TRAFFIC_BURSTS	128

/**
 * struct gnss_burst - bytes that followed each other without a pause
 * @start: when the first began, going back from @seen at the line's speed
 * @seen: when the host was handed the first
 * @busy_ns: the time on the wire of them all
 * @earlier_ns: by how much the later ones show @start to be too late
 * @end: when it was handed the last
 */
struct gnss_burst {
	s64 start;
	s64 seen;
	s64 busy_ns;
	s64 earlier_ns;
	s64 end;
};

/* All zeros is a line on which nothing has been heard. */
struct gnss_traffic {
	s64 window_start;
	s64 window_busy_ns;
	bool measured;		/* a whole window has passed */
	bool full;		/* the last one was full of bytes */
	unsigned int newest;
	unsigned int count;
	struct gnss_burst bursts[GNSS_TRAFFIC_BURSTS];
};

/*
 * @size bytes of @byte_ns each were handed over at @now. That must be 0 unless
 * they cannot have come faster.
 */
void gnss_traffic_add(struct gnss_traffic *traffic, size_t size, u32 byte_ns, s64 now);

/**
 * struct gnss_bounds - when a byte was queued and sent
 * @empty: the receiver's queue was empty at this time, before the byte
 * @sent: the byte had been sent by this time, which is the arrival at the latest
 */
struct gnss_bounds {
	s64 empty;
	s64 sent;
};

/* For the byte that is thought to have come at @arrival. False if not known. */
bool gnss_traffic_bounds(const struct gnss_traffic *traffic, s64 arrival,
			 struct gnss_bounds *bounds);

#endif /* GNSS_LABEL_TRAFFIC_H */
