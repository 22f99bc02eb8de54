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

void gnss_settings_learned(struct gnss_control *control, enum gnss_setting setting,
			   u32 value)
{
	struct gnss_settings *settings = &control->settings;

	if (setting != GNSS_FIXED_POSITION) {
		gnss_settings_note(control, setting, value);
		return;
	}

	mutex_lock(&control->rx->receive_lock);
	memcpy(settings->position, control->queue.link.position, sizeof(settings->position));
	gnss_settings_note(control, setting, value);
	mutex_unlock(&control->rx->receive_lock);

	/* A survey may end at any time, and give one. */
	clear_bit(setting, &settings->fresh);
}

/* A survey and a stated position replace each other. */
static void replace_site(struct gnss_control *control, enum gnss_setting other, bool surveying)
{
	set_mask_bits(&control->settings.wished, BIT(other), 0);
	gnss_settings_learned(control, other, 0);

	mutex_lock(&control->rx->receive_lock);
	set_mask_bits(&control->settings.known, GNSS_SURVEY_PROGRESS, 0);
	gnss_settings_note(control, GNSS_SURVEY_STATE,
			   surveying ? GNSS_EPOCH_SURVEY_RUNNING : GNSS_EPOCH_SURVEY_NONE);
	mutex_unlock(&control->rx->receive_lock);
}

void gnss_settings_wished(struct gnss_control *control, enum gnss_setting setting,
			  u32 value)
{
	struct gnss_settings *settings = &control->settings;

	gnss_settings_learned(control, setting, value);
	WRITE_ONCE(settings->wish[setting], value);
	set_bit(setting, &settings->wished);

	switch (setting) {
	case GNSS_FIX_PERIOD:
		/* An interval may be counted in fix periods. */
		set_mask_bits(&settings->fresh, GNSS_INTERVALS, 0);
		break;
	case GNSS_ROLE:
		set_mask_bits(&settings->wished, GNSS_INTERVALS, 0);
		set_mask_bits(&settings->known, GNSS_INTERVALS, 0);
		set_mask_bits(&settings->fresh, GNSS_INTERVALS, 0);
		break;
	case GNSS_SURVEY:
		replace_site(control, GNSS_FIXED_POSITION, value);
		break;
	case GNSS_FIXED_POSITION:
		memcpy(settings->wished_position, control->queue.link.position,
		       sizeof(settings->wished_position));
		replace_site(control, GNSS_SURVEY, false);
		break;
	default:
		break;
	}
}

void gnss_settings_lost(struct gnss_control *control)
{
	struct gnss_settings *settings = &control->settings;

	set_mask_bits(&settings->known, GNSS_HEALTH | GNSS_SURVEY_PROGRESS, 0);
	WRITE_ONCE(settings->fresh, 0);
	WRITE_ONCE(control->speed.staged, 0);

	WRITE_ONCE(settings->lost, READ_ONCE(settings->wished));
	settings->tries = RESTORE_TRIES;
	settings->restore_due = settings->lost;
}

/* What was saved is now in force. Of the rest, the wishes will be staged again. */
void gnss_pending_booted(struct gnss_control *control)
{
	struct gnss_pending *pending = &control->pending;

	WRITE_ONCE(pending->waiting,
		   pending->waiting & pending->unsaved & READ_ONCE(control->settings.wished));
	WRITE_ONCE(pending->changed, 0);
	WRITE_ONCE(pending->running_known, 0);
	pending->booted = true;
}
