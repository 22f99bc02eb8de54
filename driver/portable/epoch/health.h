/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What receivers say of their own health and of their leap count. */
#ifndef GNSS_HEALTH_H
#define GNSS_HEALTH_H

#include "draft.h"

/* Give a health value unless another message of the epoch gave a higher one. */
#define gnss_health_raise(draft, field, value) \
	gnss_health_raise_value(&(draft)->epoch.health, \
				&(draft)->epoch.health.field, value)

void gnss_health_raise_value(struct gnss_epoch_health *health, __s64 *field,
			     s64 value);

/*
 * A message in @draft states the leap count, or GNSS_UNKNOWN. One that is not
 * @trusted never replaces one that was. While the timeline runs on such a count,
 * @doubted is set and each call marks its epoch as unconfirmed. A trusted one
 * marks it as confirmed.
 */
void gnss_health_leap(struct gnss_timeline *timeline, struct gnss_draft *draft,
		      bool *doubted, int leap_seconds, bool trusted);

/*
 * The count changes from @before to @after at the end of UTC @day, which may
 * be past or GNSS_UNKNOWN. Returns whether that told the present count.
 */
bool gnss_health_leap_change(struct gnss_timeline *timeline, struct gnss_draft *draft,
			     int day, int before, int after);

#endif /* GNSS_HEALTH_H */
