// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Records receivers' verdicts, and keeps doubtful ones from the timeline. */
#include "health.h"

void gnss_health_raise_value(struct gnss_epoch_health *health, __s64 *field,
			     s64 value)
{
	unsigned int index = field - (s64 *)health - 1;

	if (!(health->present & BIT_ULL(index)) || value > *field)
		gnss_set_value(&health->present, field, value);
}

void gnss_health_leap(struct gnss_timeline *timeline, struct gnss_draft *draft,
		      bool *doubted, int leap_seconds, bool trusted)
{
	if (leap_seconds != GNSS_UNKNOWN &&
	    (trusted || *doubted || timeline->leap_seconds == GNSS_UNKNOWN)) {
		gnss_timeline_set_leap(timeline, leap_seconds);
		*doubted = !trusted;
	}
	if (*doubted || (trusted && leap_seconds != GNSS_UNKNOWN))
		gnss_set(&draft->epoch.health, leap_confirmed, !*doubted);
}

bool gnss_health_leap_change(struct gnss_timeline *timeline, struct gnss_draft *draft,
			     int day, int before, int after)
{
	int today = gnss_timeline_day(timeline);

	if (before <= 0 || abs(after - before) > 1)
		return false;
	if (before != after && (today == GNSS_UNKNOWN || day == GNSS_UNKNOWN))
		return false;
	if (before == after || today > day + 1) {
		gnss_timeline_set_leap(timeline, after);
		return true;
	}

	/* The day after starts early in GPS time: the timeline picks the count. */
	if (today <= day || timeline->leap_seconds != after) {
		gnss_timeline_set_leap(timeline, before);
		gnss_timeline_announce_leap(timeline, day, after);
	}
	if (today <= day) {
		gnss_set(&draft->epoch.health, leap_day, day);
		gnss_set(&draft->epoch.health, leap_after, after);
	}
	return true;
}
