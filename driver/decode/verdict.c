// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Records receivers' verdicts, and keeps doubtful ones from the clock. */
#include "verdict.h"

void gnss_health_raise_value(struct gnss_epoch_health *health, __s64 *field,
			     s64 value)
{
	unsigned int index = field - (s64 *)health - 1;

	if (!(health->present & BIT_ULL(index)) || value > *field)
		gnss_set_value(&health->present, field, value);
}

void gnss_verdict_leap(struct gnss_clock *clock, struct gnss_draft *draft,
		       bool *doubted, int leap_seconds, bool trusted)
{
	if (leap_seconds != GNSS_UNKNOWN &&
	    (trusted || *doubted || clock->leap_seconds == GNSS_UNKNOWN)) {
		gnss_clock_set_leap(clock, leap_seconds);
		*doubted = !trusted;
	}
	if (*doubted || (trusted && leap_seconds != GNSS_UNKNOWN))
		gnss_set(&draft->epoch.health, leap_confirmed, !*doubted);
}

bool gnss_verdict_leap_change(struct gnss_clock *clock, struct gnss_draft *draft,
			      int day, int before, int after)
{
	int today = gnss_clock_day(clock);

	if (before <= 0 || abs(after - before) > 1)
		return false;
	if (before != after && (today == GNSS_UNKNOWN || day == GNSS_UNKNOWN))
		return false;
	if (before == after || today > day + 1) {
		gnss_clock_set_leap(clock, after);
		return true;
	}

	/* The day after starts early in GPS time: the clock picks the count. */
	if (today <= day || clock->leap_seconds != after) {
		gnss_clock_set_leap(clock, before);
		gnss_clock_announce_leap(clock, day, after);
	}
	if (today <= day) {
		gnss_set(&draft->epoch.health, leap_day, day);
		gnss_set(&draft->epoch.health, leap_after, after);
	}
	return true;
}
