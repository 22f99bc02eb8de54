// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* How wrong a clock can be as it runs on from its anchor, and when it has to stop. */
#include "holdover.h"
#include "portable/epoch/calendar.h"

#define BOUND_SPREADS	4

/* With more than this the seconds of a holdover could be miscounted. */
#define MAX_GROWTH_NS	(NSEC_PER_SEC / 4)

static s64 anchor_error_ns(const struct gnss_labeller *labeller,
			   const struct gnss_pulse *anchor)
{
	const struct gnss_label_settings *settings = &labeller->settings;

	if (gnss_follows_messages(labeller))
		return max_t(s64, settings->message_delay_ns,
			     GNSS_MAX_LATENCY_NS - settings->message_delay_ns);

	return settings->base_uncertainty_ns + BOUND_SPREADS * (s64)anchor->spread_ns;
}

static s64 growth_ns(const struct gnss_labeller *labeller,
		     const struct gnss_pulse *anchor, s32 seconds)
{
	if (gnss_follows_messages(labeller))
		return (s64)seconds * GNSS_MAX_RATE_NS;

	return gnss_wander_ns(&labeller->wander, anchor, seconds);
}

s64 gnss_uncertainty_ns(const struct gnss_labeller *labeller,
			const struct gnss_pulse *anchor, s64 now)
{
	s32 seconds = div_s64(abs(now - anchor->phase) + NSEC_PER_SEC - 1, NSEC_PER_SEC);

	return anchor_error_ns(labeller, anchor) + growth_ns(labeller, anchor, seconds);
}

s64 gnss_holdover_end(const struct gnss_labeller *labeller,
		      const struct gnss_pulse *anchor, s64 locked_until)
{
	s32 within = 0, beyond = GNSS_DAY_SECONDS + 1, middle;
	s64 allowed = labeller->settings.holdover_limit_ns;

	if (!allowed)
		return locked_until + (s64)labeller->settings.holdover_s * NSEC_PER_SEC;

	allowed = min_t(s64, allowed - anchor_error_ns(labeller, anchor), MAX_GROWTH_NS);
	while (beyond - within > 1) {
		middle = (within + beyond) / 2;
		if (growth_ns(labeller, anchor, middle) <= allowed)
			within = middle;
		else
			beyond = middle;
	}
	return max(locked_until, anchor->phase + (s64)within * NSEC_PER_SEC);
}
