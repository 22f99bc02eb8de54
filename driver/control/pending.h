/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Settings that a receiver has accepted, but heeds only after a save and a reboot. */
#ifndef GNSS_CONTROL_PENDING_H
#define GNSS_CONTROL_PENDING_H

#include "portable/families/dialect.h"

struct gnss_control;

/**
 * struct gnss_pending - changed under the receive lock
 * @waiting: mask of the settings whose value is not known to be in force
 * @unsaved: mask of those changed since the last save
 * @changed: mask of those changed since the last boot
 * @staged: their new values, as far as the driver wrote them
 * @running_known: mask of the valid entries in @running
 * @running: the values in force
 * @booted: we have seen a boot, and so every change since
 */
struct gnss_pending {
	unsigned long waiting;
	unsigned long unsaved;
	unsigned long changed;
	u32 staged[GNSS_SETTING_COUNT];
	unsigned long running_known;
	u32 running[GNSS_SETTING_COUNT];
	bool booted;
};

/* Did a command fail with no word from the receiver? */
static inline bool gnss_is_unanswered(int error)
{
	return error == -ETIMEDOUT || error == -EINTR || error == -ENODEV;
}

/* For the queue's holder: before a write, and after one that is or is not deferred. */
int gnss_pending_prepare(struct gnss_control *control, enum gnss_setting setting);
void gnss_pending_stage(struct gnss_control *control, enum gnss_setting setting, u32 value);
void gnss_pending_drop(struct gnss_control *control, enum gnss_setting setting);

/* For anyone: the mask @settings has been changed behind our back; all has been saved. */
void gnss_pending_stage_unknown(struct gnss_control *control, unsigned long settings);
void gnss_pending_saved(struct gnss_control *control);

/* Under the receive lock: the receiver reports @value in force. */
void gnss_pending_seen(struct gnss_control *control, enum gnss_setting setting, u32 value);

/* Likewise, in values.c: it has booted. */
void gnss_pending_booted(struct gnss_control *control);

#endif /* GNSS_CONTROL_PENDING_H */
