/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Finds where a capture's cycles start, if they do with sentences that have no time. */
#ifndef GNSS_LIB_LEADERS_H
#define GNSS_LIB_LEADERS_H

#include "portable/epoch/frame.h"

/* Start from {}. */
struct leaders {
	unsigned int kinds;	/* mask of those that lead */
	bool after_time;	/* a timed sentence has come since a cycle began */
	bool began;		/* and a cycle since the latest one */
	s64 tod_ns;		/* of that sentence */
};

/* Judge by a capture's first bytes, which may be the @whole of it. */
void leaders_learn(struct leaders *leaders, const u8 *data, size_t size, bool whole);

/* Give it each frame in turn. True for one that begins a cycle. */
bool leaders_begin_cycle(struct leaders *leaders, const struct gnss_frame *frame);

#endif /* GNSS_LIB_LEADERS_H */
