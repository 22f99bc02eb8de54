/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * MSM holds a phase only near its pseudorange, and tells of a slip only by a lock
 * time that stops growing. This makes any receiver's phases and lock times so.
 */
#ifndef GNSSCTL_EXPORT_PHASES_H
#define GNSSCTL_EXPORT_PHASES_H

#include "portable/epoch/signals.h"

#define PHASE_TRACKS	12	/* for one satellite; the stalest makes way */

/* A signal's last phase. */
struct phase_track {
	struct gnss_epoch_signal signal;
	u32 stated_lock_ms;
	u64 instant;		/* counted from 1 */
	s64 seen_ms;
	s64 locked_ms;		/* since when its phase has been unbroken */
	s64 offset;		/* whole cycles taken off it, 1e-9 cycle */
	bool own_lock;		/* the receiver's lock time reaches back too far */
};

/* All zero knows of no phase. Times count from the first epoch. */
struct phases {
	u64 instant;
	s64 now_ms;
	s64 tod_ms;
	struct phase_track tracks[GNSS_SYSTEM_COUNT][GNSS_MAX_SV_NUMBER + 1][PHASE_TRACKS];
};

/* Adjust the @count observations of the instant at time of day @tod_ms. */
void phases_adjust(struct phases *phases, s64 tod_ms, struct gnss_epoch_obs *obs,
		   unsigned int count);

#endif /* GNSSCTL_EXPORT_PHASES_H */
