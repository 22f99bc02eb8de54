/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* For one instant, the best record of each satellite. Its size is fixed. */
#ifndef NAV_STORE_H
#define NAV_STORE_H

#include "nav/record.h"

struct nav_store {
	double instant;
	bool filled[NAV_KINDS][GNSS_SYSTEM_COUNT][NAV_PRN_MAX + 1];
	struct nav_record records[NAV_KINDS][GNSS_SYSTEM_COUNT][NAV_PRN_MAX + 1];
};

/* Release it with free(). */
struct nav_store *nav_store_create(double instant);

/* Keep @rec if nothing that suits the instant better is there. True for news. */
bool nav_store_offer(struct nav_store *store, const struct nav_record *rec);

/* NULL if nothing was offered. The record may be stale: see nav_is_current(). */
const struct nav_record *nav_store_get(const struct nav_store *store,
				       enum nav_kind kind,
				       enum gnss_epoch_system system, unsigned int prn);

/* The record after @previous, or the first; by kind, then system, then number. */
const struct nav_record *nav_store_next(const struct nav_store *store,
					const struct nav_record *previous);

#define nav_store_for_each(rec, store) \
	for (rec = nav_store_next(store, NULL); rec; rec = nav_store_next(store, rec))

/* Whether @rec is fit for use at @instant. An undated correction is. */
bool nav_is_current(const struct nav_record *rec, double instant);

#endif /* NAV_STORE_H */
