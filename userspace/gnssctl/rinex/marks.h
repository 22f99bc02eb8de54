/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Event marks as RINEX's external events. They wait in a temporary file. */
#ifndef GNSSCTL_RINEX_MARKS_H
#define GNSSCTL_RINEX_MARKS_H

#include <stdio.h>

#include "lib/output.h"

#define RINEX_MARK_EDGES	"first|rising|falling|both|none"

enum rinex_edge { RINEX_FIRST, RINEX_RISING, RINEX_FALLING, RINEX_BOTH, RINEX_NO_EDGE };

/**
 * struct rinex_marks - starts as zeros
 * @edge: the &enum rinex_edge wanted; the first mark settles RINEX_FIRST
 * @file: their times, or NULL
 * @reading: the first has been fetched back
 * @next_ns: the next to write, or S64_MAX
 * @timeless: marks that were left out for want of a time
 */
struct rinex_marks {
	int edge;
	FILE *file;
	bool reading;
	s64 next_ns;
	u64 timeless;
};

int rinex_marks_add(struct rinex_marks *marks, const struct gnss_epoch_mark *mark);

/* Write those not yet written that are before @time_ns. No more can then be added. */
void rinex_marks_write(struct rinex_marks *marks, s64 time_ns, struct output *output);
void rinex_marks_close(struct rinex_marks *marks);

#endif /* GNSSCTL_RINEX_MARKS_H */
