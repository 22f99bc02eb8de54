// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Tells the settings in force from those that wait. In doubt, a setting waits. */
#include "state.h"

/* No setting has this value. */
#define UNKNOWN_VALUE	(GNSS_NEVER - 1)

static void compare(struct gnss_pending *pending, enum gnss_setting setting)
{
	assign_bit(setting, &pending->waiting,
		   !test_bit(setting, &pending->running_known) ||
		   pending->running[setting] != pending->staged[setting]);
}

void gnss_pending_seen(struct gnss_control *control, enum gnss_setting setting, u32 value)
{
	struct gnss_pending *pending = &control->pending;

	pending->running[setting] = value;
	set_bit(setting, &pending->running_known);
	if (test_bit(setting, &pending->changed))
		compare(pending, setting);
}

/* What a receiver gives back may have been staged before we were bound. */
static bool is_belied(struct gnss_control *control, enum gnss_setting setting, u32 value)
{
	if (control->pending.booted)
		return false;
	if (setting == GNSS_FIX_PERIOD)
		return control->observed.period_ms && value != control->observed.period_ms;
	return setting == GNSS_RECEIVER_BAUD && value != READ_ONCE(control->rx->baud);
}

int gnss_pending_prepare(struct gnss_control *control, enum gnss_setting setting)
{
	struct gnss_pending *pending = &control->pending;
	struct gnss_commands *queue = &control->queue;
	u32 value;
	int ret;

	if (!(queue->dialect->deferred & BIT(setting)) ||
	    test_bit(setting, &pending->running_known) || test_bit(setting, &pending->changed))
		return 0;

	ret = queue->dialect->get(&queue->link, setting, &value);
	if (ret)
		return gnss_is_unanswered(ret) ? ret : 0;

	mutex_lock(&control->rx->receive_lock);
	if (!test_bit(setting, &pending->running_known) && !is_belied(control, setting, value))
		gnss_pending_seen(control, setting, value);
	mutex_unlock(&control->rx->receive_lock);

	return 0;
}

static void stage(struct gnss_pending *pending, enum gnss_setting setting, u32 value)
{
	if (!test_and_set_bit(setting, &pending->changed) ||
	    value != pending->staged[setting] || value == UNKNOWN_VALUE)
		set_bit(setting, &pending->unsaved);

	pending->staged[setting] = value;
	compare(pending, setting);
}

void gnss_pending_stage(struct gnss_control *control, enum gnss_setting setting, u32 value)
{
	mutex_lock(&control->rx->receive_lock);
	if (setting == GNSS_CONSTELLATIONS && control->queue.dialect->adds_at_once)
		control->pending.running[setting] |= value;
	stage(&control->pending, setting, value);
	mutex_unlock(&control->rx->receive_lock);
}

void gnss_pending_stage_unknown(struct gnss_control *control, unsigned long settings)
{
	unsigned int setting;

	mutex_lock(&control->rx->receive_lock);
	for_each_set_bit(setting, &settings, GNSS_SETTING_COUNT)
		stage(&control->pending, setting, UNKNOWN_VALUE);
	mutex_unlock(&control->rx->receive_lock);
}

void gnss_pending_drop(struct gnss_control *control, enum gnss_setting setting)
{
	struct gnss_pending *pending = &control->pending;

	mutex_lock(&control->rx->receive_lock);
	clear_bit(setting, &pending->waiting);
	clear_bit(setting, &pending->changed);
	clear_bit(setting, &pending->running_known);
	mutex_unlock(&control->rx->receive_lock);
}

void gnss_pending_saved(struct gnss_control *control)
{
	mutex_lock(&control->rx->receive_lock);
	WRITE_ONCE(control->pending.unsaved, 0);
	/* This may start work, which unbinding has to be able to cancel. */
	if (!control->stopped)
		gnss_baud_saved(control);
	mutex_unlock(&control->rx->receive_lock);
}
