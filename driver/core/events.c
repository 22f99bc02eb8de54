// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Notices what happens to a receiver, and tells of it as events. */
#include <linux/ktime.h>

#include "receiver.h"

static void send_backlog(struct work_struct *work)
{
	struct gnss_receiver *rx =
		container_of(work, struct gnss_receiver, events.work);
	struct gnss_events *events = &rx->events;
	struct gnss_event event;

	while (kfifo_out_spinlocked_noirqsave(&events->backlog, &event, 1,
					      &events->lock))
		rx->ops->event(rx, &event);
}

static void post(struct gnss_receiver *rx, enum gnss_epoch_event type,
		 u32 value, const char *reason)
{
	struct gnss_events *events = &rx->events;
	struct gnss_event event = {
		.time_ns = ktime_get_real_ns(),
		.type = type,
		.value = value,
		.reason = reason,
	};

	spin_lock(&events->lock);
	if (events->started || type == GNSS_EPOCH_EVENT_ADDED) {
		events->started = type != GNSS_EPOCH_EVENT_REMOVED;
		event.seq = ++events->seq;
		if (kfifo_is_full(&events->backlog))
			kfifo_skip(&events->backlog);
		kfifo_put(&events->backlog, event);
		schedule_work(&events->work);
	}
	spin_unlock(&events->lock);
}

void gnss_events_init(struct gnss_receiver *rx)
{
	spin_lock_init(&rx->events.lock);
	INIT_KFIFO(rx->events.backlog);
	INIT_WORK(&rx->events.work, send_backlog);
}

void gnss_events_start(struct gnss_receiver *rx)
{
	post(rx, GNSS_EPOCH_EVENT_ADDED, 0, NULL);
}

void gnss_events_stop(struct gnss_receiver *rx)
{
	post(rx, GNSS_EPOCH_EVENT_REMOVED, 0, NULL);
	flush_work(&rx->events.work);
}

static void watch_fix(struct gnss_receiver *rx, enum gnss_epoch_mode mode)
{
	bool had_fix = rx->events.fix_mode != GNSS_EPOCH_MODE_NONE;
	bool has_fix = mode != GNSS_EPOCH_MODE_NONE;

	WRITE_ONCE(rx->events.fix_mode, mode);
	if (has_fix != had_fix)
		post(rx, has_fix ? GNSS_EPOCH_EVENT_FIX_GAINED :
				   GNSS_EPOCH_EVENT_FIX_LOST, mode, NULL);
}

static u32 with_alarm(u32 alarms, u32 alarm, bool raised)
{
	return raised ? alarms | alarm : alarms & ~alarm;
}

/* An alarm stands until the receiver speaks of it again. */
static void watch_health(struct gnss_receiver *rx,
			 const struct gnss_epoch_health *health)
{
	u32 alarms = rx->events.alarms;

	if (GNSS_EPOCH_HAS(health, antenna)) {
		alarms = with_alarm(alarms, GNSS_EPOCH_ALARM_ANTENNA_OPEN,
				    health->antenna == GNSS_EPOCH_ANTENNA_OPEN);
		alarms = with_alarm(alarms, GNSS_EPOCH_ALARM_ANTENNA_SHORT,
				    health->antenna == GNSS_EPOCH_ANTENNA_SHORT);
	}
	if (GNSS_EPOCH_HAS(health, jamming))
		alarms = with_alarm(alarms, GNSS_EPOCH_ALARM_JAMMING, health->jamming);
	if (GNSS_EPOCH_HAS(health, spoofing))
		alarms = with_alarm(alarms, GNSS_EPOCH_ALARM_SPOOFING, health->spoofing);
	if (GNSS_EPOCH_HAS(health, fault))
		alarms = with_alarm(alarms, GNSS_EPOCH_ALARM_FAULT, health->fault);

	if (alarms != rx->events.alarms) {
		WRITE_ONCE(rx->events.alarms, alarms);
		post(rx, GNSS_EPOCH_EVENT_ALARMS, alarms, NULL);
	}
}

void gnss_events_epoch(struct gnss_receiver *rx, const struct gnss_epoch *epoch)
{
	if (GNSS_EPOCH_HAS(&epoch->fix, mode))
		watch_fix(rx, epoch->fix.mode);
	watch_health(rx, &epoch->health);
}

void gnss_events_silence(struct gnss_receiver *rx, bool silent)
{
	if (silent == rx->events.silent)
		return;

	WRITE_ONCE(rx->events.silent, silent);
	post(rx, silent ? GNSS_EPOCH_EVENT_SILENT : GNSS_EPOCH_EVENT_ACTIVE, 0, NULL);
}

void gnss_events_time_state(struct gnss_receiver *rx,
			    enum gnss_epoch_time_state state, const char *reason)
{
	post(rx, GNSS_EPOCH_EVENT_TIME_STATE, state, reason);
}

void gnss_events_restart(struct gnss_receiver *rx)
{
	post(rx, GNSS_EPOCH_EVENT_RESTART, 0, NULL);
}
