// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What is known of a receiver's settings. */
#include "state.h"

#define RESTORE_TRIES	5

void gnss_settings_note(struct gnss_control *control, enum gnss_setting setting,
			u32 value)
{
	struct gnss_settings *settings = &control->settings;

	WRITE_ONCE(settings->value[setting], value);
	/* Pairs with the barrier of whoever shows the value. */
	smp_mb__before_atomic();
	set_bit(setting, &settings->known);
	set_bit(setting, &settings->fresh);
}

void gnss_settings_lost(struct gnss_control *control)
{
	struct gnss_settings *settings = &control->settings;

	set_mask_bits(&settings->known, GNSS_HEALTH, 0);
	WRITE_ONCE(settings->fresh, 0);
	WRITE_ONCE(control->speed.staged, 0);

	WRITE_ONCE(settings->lost, READ_ONCE(settings->wished));
	settings->tries = RESTORE_TRIES;
	settings->restore_due = settings->lost;
}
