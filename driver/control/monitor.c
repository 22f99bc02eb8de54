// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Learns from a receiver's output: its restarts, health, period and dialect. */
#include <linux/jiffies.h>

#include "../time/timing.h"
#include "state.h"

/* The signs of one start lie no further apart than this. */
#define START_SPAN	(10 * HZ)
#define MAX_PERIOD_NS	(10 * (s64)NSEC_PER_SEC)

static void restarted(struct gnss_control *control, bool settings_lost)
{
	struct gnss_monitor *monitor = &control->monitor;

	WRITE_ONCE(monitor->starts, monitor->starts + 1);
	monitor->started_at = get_jiffies_64();
	monitor->suspect_until = 0;
	monitor->has_fix = false;
	gnss_settings_note(control, GNSS_SUSPEND, false);
	control->rx->standby = false;
	if (settings_lost)
		gnss_settings_lost(control);

	gnss_timing_restart(control->rx);
	gnss_events_restart(control->rx);
	wake_up_all(&control->queue.wait);
}

void gnss_monitor_restarted(struct gnss_control *control, unsigned int starts,
			    bool settings_lost)
{
	mutex_lock(&control->rx->receive_lock);
	if (control->monitor.starts == starts)
		restarted(control, settings_lost);
	mutex_unlock(&control->rx->receive_lock);
}

void gnss_monitor_resumed(struct gnss_control *control, bool booting)
{
	struct gnss_monitor *monitor = &control->monitor;

	mutex_lock(&control->rx->receive_lock);
	gnss_settings_lost(control);
	if (booting) {
		gnss_settings_note(control, GNSS_SUSPEND, false);
		monitor->booting = true;
		monitor->booted_by = get_jiffies_64() +
				    msecs_to_jiffies(control->family->boot_ms);
	}
	mutex_unlock(&control->rx->receive_lock);

	gnss_receiver_set_standby(control->rx, control->settings.value[GNSS_SUSPEND]);
}

void gnss_control_written(struct gnss_receiver *rx, const struct gnss_frame *frame)
{
	const struct gnss_dialect *dialect = gnss_dialect_of(frame->protocol);
	struct gnss_control *control = rx->control;

	gnss_command_note_traffic(control, frame->length);

	/* Corrections, for one, change nothing that we know. */
	if (!dialect || dialect->has_reply(frame) <= 0)
		return;

	WRITE_ONCE(control->settings.fresh, 0);
	if (!dialect->mimics_start || !dialect->mimics_start(frame))
		return;

	mutex_lock(&rx->receive_lock);
	control->monitor.mimicry_until = get_jiffies_64() +
		msecs_to_jiffies(gnss_command_patience_ms(control));
	mutex_unlock(&rx->receive_lock);
}

static enum gnss_sign observe(struct gnss_control *control,
			      const struct gnss_dialect *dialect,
			      const struct gnss_frame *frame)
{
	if (!dialect || dialect->protocol != frame->protocol)
		return GNSS_NO_SIGN;

	return dialect->observe(&control->queue.link, frame);
}

void gnss_control_frame(struct gnss_receiver *rx, const struct gnss_frame *frame)
{
	struct gnss_control *control = rx->control;
	struct gnss_monitor *monitor = &control->monitor;
	enum gnss_sign sign;

	if (control->stopped)
		return;

	WRITE_ONCE(control->speed.heard, true);
	monitor->booting = false;

	sign = observe(control, control->family->dialect, frame) ?:
	       observe(control, control->family->second_dialect, frame);
	if (sign == GNSS_MAY_HAVE_STARTED && monitor->has_fix)
		monitor->suspect_until = get_jiffies_64() + START_SPAN;
	else if (sign == GNSS_HAS_STARTED && time_is_after_jiffies64(monitor->mimicry_until))
		monitor->mimicry_until = 0;
	else if (sign == GNSS_HAS_STARTED)
		restarted(control, true);

	gnss_command_frame(control, frame);

	if (control->settings.restore_due) {
		control->settings.restore_due = false;
		queue_work(system_freezable_wq, &control->settings.restore);
	}
}

static void note_health(struct gnss_control *control,
			const struct gnss_epoch_health *health)
{
	if (GNSS_EPOCH_HAS(health, antenna))
		gnss_settings_note(control, GNSS_ANTENNA, health->antenna);
	if (GNSS_EPOCH_HAS(health, jamming))
		gnss_settings_note(control, GNSS_JAMMING, health->jamming);
	if (GNSS_EPOCH_HAS(health, spoofing))
		gnss_settings_note(control, GNSS_SPOOFING, health->spoofing);
}

static void note_period(struct gnss_monitor *monitor, const struct gnss_epoch_time *time)
{
	s64 instant, period;

	if (GNSS_EPOCH_HAS(time, utc_tod))
		instant = time->utc_tod;
	else if (GNSS_EPOCH_HAS(time, gps_tow))
		instant = time->gps_tow;
	else
		return;

	period = instant - monitor->instant_ns;
	monitor->instant_ns = instant;
	if (period > 0 && period <= MAX_PERIOD_NS)
		WRITE_ONCE(monitor->period_ms, div_u64(period, NSEC_PER_MSEC));
}

static void note_dialect(struct gnss_control *control, u32 protocols)
{
	const struct gnss_family *family = control->family;

	if (!family->second_dialect)
		return;

	if (protocols & BIT(family->dialect->protocol))
		WRITE_ONCE(control->monitor.dialect, family->dialect);
	else if (protocols & BIT(family->second_dialect->protocol))
		WRITE_ONCE(control->monitor.dialect, family->second_dialect);
}

/* For a start whose announcement was lost, or is not sure by itself. */
static bool shows_start(struct gnss_monitor *monitor, const struct gnss_epoch *epoch)
{
	const struct gnss_epoch_health *health = &epoch->health;
	u64 now = get_jiffies_64();
	bool started = false;

	if (GNSS_EPOCH_HAS(&epoch->fix, mode)) {
		monitor->has_fix = epoch->fix.mode != GNSS_EPOCH_MODE_NONE;
		started = !monitor->has_fix && now < monitor->suspect_until;
	}
	if (GNSS_EPOCH_HAS(health, uptime)) {
		started |= health->uptime < monitor->uptime_ns &&
			   now > monitor->started_at + START_SPAN;
		monitor->uptime_ns = health->uptime;
	}
	return started;
}

void gnss_control_epoch(struct gnss_receiver *rx, const struct gnss_epoch *epoch)
{
	struct gnss_control *control = rx->control;

	if (control->stopped)
		return;

	if (shows_start(&control->monitor, epoch))
		restarted(control, true);

	note_health(control, &epoch->health);
	if (!(epoch->flags & GNSS_EPOCH_LATE)) {
		note_period(&control->monitor, &epoch->time);
		note_dialect(control, epoch->protocols);
	}
}
