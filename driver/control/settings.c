// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Applies settings, remembers them, and applies them again after a restart. */
#include "core/receive.h"
#include "state.h"

static int command(struct gnss_control *control, enum gnss_setting setting, u32 value)
{
	struct gnss_link *link = &control->queue.link;

	link->baud = READ_ONCE(control->speed.staged) ?: READ_ONCE(control->rx->baud);
	return control->queue.dialect->set(link, setting, value);
}

static int restart(struct gnss_control *control, enum gnss_restart kind)
{
	unsigned int starts = READ_ONCE(control->observed.starts);
	int ret;

	if (kind == GNSS_RESTART_COLD && control->profile->cold_is_reboot)
		kind = GNSS_RESTART_REBOOT;

	ret = command(control, GNSS_RESTART, kind);
	if (!ret && kind == GNSS_RESTART_REBOOT)
		ret = gnss_baud_follow_reboot(control, starts);
	if (!ret)
		gnss_restart_report(control, starts, kind == GNSS_RESTART_REBOOT);
	return ret;
}

/* Another program, or an earlier binding, may have staged a speed. */
int gnss_settings_before_save(struct gnss_control *control)
{
	struct gnss_commands *queue = &control->queue;
	u32 baud;
	int ret;

	if (!control->profile->baud_needs_reboot)
		return 0;

	ret = queue->dialect->get(&queue->link, GNSS_RECEIVER_BAUD, &baud);
	if (!ret)
		WRITE_ONCE(control->speed.staged, baud == READ_ONCE(control->rx->baud) ? 0 : baud);
	return gnss_is_unanswered(ret) ? ret : 0;
}

static int save(struct gnss_control *control)
{
	int ret = gnss_settings_before_save(control);

	if (ret)
		return ret;

	ret = command(control, GNSS_SAVE, true);
	if (!ret)
		gnss_pending_saved(control);
	else if (gnss_is_unanswered(ret) && control->profile->baud_needs_reboot)
		/* It may have obeyed all the same. */
		gnss_baud_saved(control);
	return ret;
}

static int change(struct gnss_control *control, enum gnss_setting setting, u32 value)
{
	int ret;

	if (setting == GNSS_CONSTELLATIONS && value & control->profile->fixed_systems)
		return -EINVAL;

	ret = gnss_pending_prepare(control, setting);
	if (ret)
		return ret;

	if (setting == GNSS_RECEIVER_BAUD)
		ret = gnss_baud_set_receiver(control, value);
	else
		ret = command(control, setting, value);
	if (ret && ret != -EINPROGRESS)
		return ret;

	if (ret || control->queue.dialect->deferred & BIT(setting))
		gnss_pending_stage(control, setting, value);
	else
		gnss_pending_drop(control, setting);
	return 0;
}

static int apply(struct gnss_control *control, enum gnss_setting setting, u32 value)
{
	switch (setting) {
	case GNSS_RESTART:
		return restart(control, value);
	case GNSS_SAVE:
		return save(control);
	default:
		return change(control, setting, value);
	}
}

/* To set these again would do harm: a survey, for one, would start anew. */
static bool is_in_force(struct gnss_control *control, enum gnss_setting setting, u32 wish)
{
	struct gnss_commands *queue = &control->queue;
	u32 value;

	if (setting == GNSS_SURVEY)
		return !queue->dialect->get(&queue->link, setting, &value) && value == wish;
	return setting == GNSS_RECEIVER_BAUD && wish == READ_ONCE(control->rx->baud);
}

static int restore_one(struct gnss_control *control, enum gnss_setting setting)
{
	u32 wish = control->settings.wish[setting];
	int ret;

	if (!test_bit(setting, &control->settings.wished) || is_in_force(control, setting, wish)) {
		gnss_pending_drop(control, setting);
		return 0;
	}

	memcpy(control->queue.link.position, control->settings.wished_position,
	       sizeof(control->queue.link.position));
	ret = apply(control, setting, wish);
	if (!ret)
		gnss_settings_learned(control, setting, wish);
	return ret;
}

static void give_up(struct gnss_control *control, enum gnss_setting setting, int error)
{
	clear_bit(setting, &control->settings.known);
	gnss_pending_drop(control, setting);
	control->rx->ops->setting_lost(control->rx, setting, error);
}

/* A role's messages depend on these. Intervals that were set on top of it stay so. */
#define ROLE_INPUTS (BIT(GNSS_FIX_PERIOD) | BIT(GNSS_CONSTELLATIONS) | BIT(GNSS_RECEIVER_BAUD))

static void refit_role(struct gnss_control *control)
{
	enum gnss_setting setting;
	int ret;

	set_mask_bits(&control->settings.fresh, GNSS_INTERVALS, 0);
	for (setting = GNSS_ROLE; setting <= GNSS_EPHEMERIS_INTERVAL; setting++) {
		if (!test_bit(setting, &control->settings.wished))
			continue;

		ret = restore_one(control, setting);
		if (ret)
			give_up(control, setting, ret);
	}
}

/* A rover holds no position. One that cannot hold any refuses. */
static int release_position(struct gnss_control *control)
{
	int ret = apply(control, GNSS_FIXED_POSITION, false);

	if (!ret)
		gnss_settings_wished(control, GNSS_FIXED_POSITION, false);
	return ret == -EREMOTEIO ? 0 : ret;
}

static int write_entered(struct gnss_control *control, enum gnss_setting setting, u32 value)
{
	int ret = gnss_command_await_boot(control, U32_MAX) ?: apply(control, setting, value);

	/* The receiver may have obeyed all the same. */
	if (ret == -ETIMEDOUT || ret == -EINTR)
		clear_bit(setting, &control->settings.fresh);
	if (ret)
		return ret;

	if (setting == GNSS_SUSPEND)
		gnss_receive_set_standby(control->rx, value);
	if (setting < GNSS_SUSPEND)
		gnss_settings_wished(control, setting, value);
	else
		gnss_settings_note(control, setting, value);

	if (BIT(setting) & ROLE_INPUTS && test_bit(GNSS_ROLE, &control->settings.wished))
		refit_role(control);
	if (setting == GNSS_ROLE && value == GNSS_ROLE_ROVER &&
	    control->profile->settings & BIT(GNSS_FIXED_POSITION))
		return release_position(control);
	return 0;
}

int gnss_settings_write(struct gnss_control *control, enum gnss_setting setting,
			u32 value)
{
	int ret;

	gnss_hearing_retry(control);
	if (setting > GNSS_SAVE) {
		gnss_settings_note(control, setting, value);
		return 0;
	}

	ret = gnss_command_enter_powered(control);
	if (ret)
		return ret;

	ret = write_entered(control, setting, value);
	gnss_command_leave_powered(control);
	return ret;
}

int gnss_settings_write_position(struct gnss_control *control, const s64 *position)
{
	struct gnss_link *link = &control->queue.link;
	int ret = gnss_command_enter_powered(control);

	if (ret)
		return ret;

	if (position)
		memcpy(link->position, position, sizeof(link->position));
	ret = write_entered(control, GNSS_FIXED_POSITION, !!position);
	gnss_command_leave_powered(control);
	return ret;
}

static int ask_version(struct gnss_control *control)
{
	char *version = control->settings.version;
	struct gnss_text text;
	unsigned int i;
	int ret;

	ret = control->queue.dialect->get_version(&control->queue.link, &text);
	if (ret)
		return ret;

	text.length = strnlen(text.data, min(text.length, GNSS_VERSION_SIZE - 1U));

	mutex_lock(&control->rx->receive_lock);
	for (i = 0; i < text.length; i++)
		version[i] = isascii(text.data[i]) && isprint(text.data[i]) ?
			     text.data[i] : '?';
	version[i] = '\0';
	mutex_unlock(&control->rx->receive_lock);

	return 0;
}

int gnss_settings_refresh(struct gnss_control *control, enum gnss_setting setting)
{
	struct gnss_commands *queue = &control->queue;
	u32 value = 0;
	int ret;

	if (test_bit(setting, &control->settings.fresh) || READ_ONCE(control->power.off))
		return 0;

	ret = gnss_hearing_may_ask(control) ?: gnss_command_enter_powered(control);
	if (ret)
		return ret;

	if (setting == GNSS_FIRMWARE_VERSION)
		ret = ask_version(control);
	else
		ret = queue->dialect->get(&queue->link, setting, &value);
	if (!ret)
		gnss_settings_learned(control, setting, value);
	if (ret == -ETIMEDOUT)
		gnss_hearing_unanswered(control);

	gnss_command_leave_powered(control);
	return ret;
}

/* Returns false if that was the last try. */
static bool try_again(struct gnss_control *control, enum gnss_setting setting)
{
	struct gnss_settings *settings = &control->settings;
	bool again;

	mutex_lock(&control->rx->receive_lock);
	again = settings->tries > 1;
	if (again) {
		settings->tries--;
		settings->restore_due = true;
		set_bit(setting, &settings->lost);
	}
	mutex_unlock(&control->rx->receive_lock);

	return again;
}

static void restore(struct work_struct *work)
{
	struct gnss_control *control = container_of(work, struct gnss_control,
						    settings.restore);
	struct gnss_settings *settings = &control->settings;
	enum gnss_setting setting;
	bool silent = false;
	int ret;

	/* Switching it on again brings us back; switching it off must wait. */
	if (READ_ONCE(control->power.off) || gnss_command_enter_powered(control))
		return;

	gnss_command_await_boot(control, U32_MAX);

	for (setting = 0; setting < GNSS_SUSPEND; setting++) {
		if (!test_and_clear_bit(setting, &settings->lost))
			continue;

		ret = silent ? -ETIMEDOUT : restore_one(control, setting);
		silent = ret == -ETIMEDOUT;
		if (ret == -ENODEV || (silent && try_again(control, setting)))
			break;
		if (ret)
			give_up(control, setting, ret);
	}
	gnss_command_leave_powered(control);
}

void gnss_settings_init(struct gnss_control *control)
{
	INIT_WORK(&control->settings.restore, restore);
	gnss_settings_note(control, GNSS_SUSPEND, false);
	gnss_settings_note(control, GNSS_REPLY_TIMEOUT, 0);
}
