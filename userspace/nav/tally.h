/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Sums up for the user the records that were left out. */
#ifndef NAV_TALLY_H
#define NAV_TALLY_H

#include "nav/record.h"

/* Start it zeroed. */
struct nav_tally {
	unsigned int count;
	struct nav_tally_entry {
		enum nav_kind kind;
		struct nav_text reason;
		unsigned long records;
		struct nav_text satellites;
	} entries[32];
};

void nav_tally_add(struct nav_tally *tally, const struct nav_record *rec, const char *reason);
void nav_tally_report(const struct nav_tally *tally);

/* "1 ephemeris", "2 almanacs" */
struct nav_text nav_quantity(unsigned long count, enum nav_kind kind);

#endif /* NAV_TALLY_H */
