// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A message is taken for the end of the cycle once it has ended a few in a row,
 * or many if it has also been seen in mid-cycle. Fast receivers send extra
 * messages at whole seconds, so those cycles are learned separately.
 */
#include "cycle.h"

#define ENDINGS_TO_TRUST	2
#define ENDINGS_TO_FORGIVE	32
#define PROBES			8
#define GOLDEN_RATIO		0x61c88647U

void gnss_cycle_init(struct gnss_cycle *cycle)
{
	memset(cycle, 0, sizeof(*cycle));
	cycle->number = 1;
}

/* The entry for @tag, or else the stalest of the places where it could be. */
static struct gnss_cycle_kind *slot_for(struct gnss_cycle *cycle, u32 tag)
{
	unsigned int start = tag * GOLDEN_RATIO >> 24;
	struct gnss_cycle_kind *stalest = NULL;
	unsigned int i;

	for (i = start; i < start + PROBES; i++) {
		struct gnss_cycle_kind *kind = &cycle->kinds[i % GNSS_CYCLE_KINDS];

		if (kind->tag == tag)
			return kind;
		if (!stalest || kind->seen_in < stalest->seen_in)
			stalest = kind;
	}
	return stalest;
}

bool gnss_cycle_has(struct gnss_cycle *cycle, u32 tag)
{
	const struct gnss_cycle_kind *kind = slot_for(cycle, tag);

	return kind->tag == tag && kind->seen_in == cycle->number;
}

void gnss_cycle_add(struct gnss_cycle *cycle, u32 tag, bool more)
{
	struct gnss_cycle_kind *kind = cycle->last;

	if (kind) {
		kind->followed[cycle->on_second] = true;
		kind->ended[cycle->on_second] = 0;
	}

	/* The second of two alike may end a cycle where the first does not. */
	cycle->repeats = kind && tag == cycle->last_tag ? cycle->repeats + 1 : 0;
	cycle->last_tag = tag;
	tag += cycle->repeats * GOLDEN_RATIO;

	kind = slot_for(cycle, tag);
	if (kind->tag != tag)
		*kind = (struct gnss_cycle_kind){ .tag = tag };
	kind->seen_in = cycle->number;
	cycle->last = more ? NULL : kind;
}

void gnss_cycle_start(struct gnss_cycle *cycle)
{
	cycle->last = NULL;
	cycle->number++;
}

void gnss_cycle_end(struct gnss_cycle *cycle)
{
	struct gnss_cycle_kind *kind = cycle->last;

	if (kind) {
		cycle->experienced = true;
		if (kind->ended[cycle->on_second] < ENDINGS_TO_FORGIVE)
			kind->ended[cycle->on_second]++;
	}
	cycle->last = NULL;
}

bool gnss_cycle_is_over(const struct gnss_cycle *cycle, bool end_mark)
{
	const struct gnss_cycle_kind *kind = cycle->last;

	if (!kind)
		return false;

	/*
	 * Only the first cycle can show that others send after an end mark. Where
	 * protocols mix, that must be one which had the mark.
	 */
	if (end_mark && cycle->experienced && !kind->followed[0] && !kind->followed[1] &&
	    (hweight32(cycle->protocols) == 1 || kind->ended[0] || kind->ended[1]))
		return true;

	return kind->ended[cycle->on_second] >=
	       (kind->followed[cycle->on_second] ? ENDINGS_TO_FORGIVE : ENDINGS_TO_TRUST);
}
