// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "lib/report.h"
#include "nav/orbit.h"
#include "nav/store.h"

#define PRNS	(NAV_PRN_MAX + 1)

struct nav_store *nav_store_create(double instant)
{
	struct nav_store *store = xzalloc(sizeof(*store));

	store->instant = instant;
	return store;
}

bool nav_is_current(const struct nav_record *rec, double instant)
{
	return fabs(instant - nav_get(rec, NAV_TOE, instant)) <= nav_lifetime(rec);
}

/* Lower is better. Each penalty outweighs all those after it. */
static double cost(const struct nav_record *rec, double instant)
{
	double age = instant - nav_get(rec, NAV_TOE, instant);
	/* A Galileo orbit is fitted from its reference time on, not around it. */
	bool early = rec->system == GNSS_EPOCH_SYSTEM_GALILEO && age < 0;

	if (!nav_is_current(rec, instant))
		return 1e12 + fabs(age);
	return (nav_uint(rec, NAV_PREDICTED) || nav_uint(rec, NAV_DISOWNED)) * 1e10 +
	       early * 1e8 + fabs(age) + nav_is_fnav(rec) * 0.5;
}

bool nav_store_offer(struct nav_store *store, const struct nav_record *rec)
{
	struct nav_record *slot = &store->records[rec->kind][rec->system][rec->prn];
	bool *filled = &store->filled[rec->kind][rec->system][rec->prn];
	double gain = *filled ? cost(slot, store->instant) - cost(rec, store->instant) : 1;

	/* Of two equals the later has the later word on health. */
	if (gain >= 0)
		*slot = *rec;
	*filled = true;
	return gain > 0;
}

const struct nav_record *nav_store_get(const struct nav_store *store,
				       enum nav_kind kind,
				       enum gnss_epoch_system system, unsigned int prn)
{
	return store->filled[kind][system][prn] ? &store->records[kind][system][prn] : NULL;
}

const struct nav_record *nav_store_next(const struct nav_store *store,
					const struct nav_record *previous)
{
	const struct nav_record *rec = NULL;
	unsigned int i = 0;

	if (previous)
		i = (previous->kind * GNSS_SYSTEM_COUNT + previous->system) * PRNS +
		    previous->prn + 1;
	for (; !rec && i < NAV_KINDS * GNSS_SYSTEM_COUNT * PRNS; i++)
		rec = nav_store_get(store, i / PRNS / GNSS_SYSTEM_COUNT,
				    i / PRNS % GNSS_SYSTEM_COUNT, i % PRNS);
	return rec;
}
