/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Chooses, from all that the files hold, what a receiver should be given now. */
#ifndef NAV_ASSIST_PLAN_H
#define NAV_ASSIST_PLAN_H

#include "nav/load.h"
#include "nav/store.h"
#include "nav/writer.h"

/**
 * struct assist_plan - the records to send, in order
 * @store: holds them
 * @count: how many
 * @of_kind: how many of each kind
 * @records: ephemerides, then almanacs, then ionosphere models
 */
struct assist_plan {
	struct nav_store *store;
	unsigned int count;
	unsigned int of_kind[NAV_KINDS];
	const struct nav_record *records[NAV_KINDS * GNSS_SYSTEM_COUNT * (NAV_PRN_MAX + 1)];
};

/*
 * Read @paths as @load says, and report what is left out. It is an error if
 * nothing is current or, unless @lenient, if every ephemeris is stale. Call
 * assist_plan_free() in any case.
 */
int assist_plan_make(struct assist_plan *plan, const struct nav_load *load,
		     char *const *paths, enum nav_format format, double now, bool lenient);
void assist_plan_free(struct assist_plan *plan);

/* "31 ephemerides, 2 almanacs" */
struct nav_text assist_summary(const unsigned int of_kind[NAV_KINDS]);

#endif /* NAV_ASSIST_PLAN_H */
