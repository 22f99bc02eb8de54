/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Learns which message ends a receiver's output cycle. */
#ifndef GNSS_CYCLE_H
#define GNSS_CYCLE_H

#include "port.h"

#define GNSS_CYCLE_KINDS	128

/* What is known about one kind of message. */
struct gnss_cycle_kind {
	u32 tag;
	u32 seen_in;		/* number of the last cycle that had it */
	u8 ended[2];		/* cycles in a row that it ended, by phase */
	bool followed[2];	/* it has also been seen in mid-cycle */
};

struct gnss_cycle {
	u32 number;
	bool on_second;		/* this cycle's phase: at a whole second or not */
	bool experienced;	/* the end of some cycle has been seen */
	u32 protocols;		/* mask of those that have taken part */
	u32 last_tag;
	unsigned int repeats;	/* of last_tag, in a row */
	struct gnss_cycle_kind *last;	/* NULL if it cannot be the end */
	struct gnss_cycle_kind kinds[GNSS_CYCLE_KINDS];
};

void gnss_cycle_init(struct gnss_cycle *cycle);

/* The latest message has turned out to be the last. */
void gnss_cycle_end(struct gnss_cycle *cycle);

/* Forget which messages the cycle has had. */
void gnss_cycle_start(struct gnss_cycle *cycle);

/* Add a message. One that says that @more follows is never taken for the end. */
void gnss_cycle_add(struct gnss_cycle *cycle, u32 tag, bool more);

bool gnss_cycle_has(struct gnss_cycle *cycle, u32 tag);

/* Was the latest message the last? Experience overrules an @end_mark. */
bool gnss_cycle_is_over(const struct gnss_cycle *cycle, bool end_mark);

#endif /* GNSS_CYCLE_H */
