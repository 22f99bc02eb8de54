/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* For how long a clock's last label counts. */
#ifndef GNSS_LABEL_LOCK_H
#define GNSS_LABEL_LOCK_H

#include "portable/epoch/port.h"

/* One second may go missing. */
#define GNSS_RECENT_NS		(2500 * (s64)NSEC_PER_MSEC)

/* How long the last label refutes a time that disagrees with it. */
#define GNSS_MEMORY_NS		(900 * (s64)NSEC_PER_SEC)

/* A step that a late receiver or a wrong leap count could explain has to outlast that. */
#define GNSS_SMALL_STEP_SECONDS	20

/**
 * struct gnss_lock - host times, and 0 for never; all zeros at first
 * @until: a label came lately
 * @memory_until: it can still refute a time
 * @dispute_until: it has lately done so
 */
struct gnss_lock {
	s64 until;
	s64 memory_until;
	s64 dispute_until;
};

/* A new label is remembered for at least as long as its clock runs: until @expiry. */
static inline void gnss_lock_remember(struct gnss_lock *lock, s64 expiry, s64 now)
{
	lock->memory_until = max(now + GNSS_MEMORY_NS, expiry);
	lock->dispute_until = 0;
}

static inline void gnss_lock_dispute(struct gnss_lock *lock, s64 now)
{
	lock->until = 0;
	lock->memory_until = min(lock->memory_until, now + GNSS_MEMORY_NS);
	lock->dispute_until = min(now + GNSS_RECENT_NS, lock->memory_until);
}

#endif /* GNSS_LABEL_LOCK_H */
