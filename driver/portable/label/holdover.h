/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* How wrong a clock can be as it runs on from its anchor, and when it has to stop. */
#ifndef GNSS_LABEL_HOLDOVER_H
#define GNSS_LABEL_HOLDOVER_H

#include "label.h"

s64 gnss_uncertainty_ns(const struct gnss_labeller *labeller,
			const struct gnss_pulse *anchor, s64 now);

/* The host time at which a clock stops that is locked until @locked_until. */
s64 gnss_holdover_end(const struct gnss_labeller *labeller,
		      const struct gnss_pulse *anchor, s64 locked_until);

#endif /* GNSS_LABEL_HOLDOVER_H */
