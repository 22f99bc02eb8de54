/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Keeps the labeller's TAI clock. */
#ifndef GNSS_LABEL_TAI_H
#define GNSS_LABEL_TAI_H

#include "claim.h"

/*
 * Carry an unbroken lock on by the GPS time of @claim, whose first byte came at
 * @arrival. Returns whether that agrees with the seconds counted.
 */
bool gnss_tai_follow(struct gnss_labeller *labeller, const struct gnss_claim *claim,
		     s64 arrival, s64 now);

/* @claim has just given the UTC clock its anchor, and was not followed. */
void gnss_tai_take_label(struct gnss_labeller *labeller, const struct gnss_claim *claim,
			 s64 now);

static inline void gnss_tai_stop(struct gnss_tai *tai)
{
	tai->clock.expiry = 0;
	tai->lock.until = 0;
}

#endif /* GNSS_LABEL_TAI_H */
