/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Notices what happens to a receiver, and tells of it as events. */
#ifndef GNSS_CORE_EVENTS_H
#define GNSS_CORE_EVENTS_H

#include <linux/gnss_epoch.h>
#include <linux/kfifo.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

#define GNSS_EVENT_BACKLOG	32

struct gnss_receiver;

/**
 * struct gnss_event - one event
 * @time_ns: when it happened, CLOCK_REALTIME
 * @seq: its number
 * @type: what happened
 * @value: the fix mode, alarms or time state, as befits @type
 * @reason: why the time state changed
 */
struct gnss_event {
	s64 time_ns;
	u32 seq;
	enum gnss_epoch_event type;
	u32 value;
	const char *reason;
};

/**
 * struct gnss_events - a receiver's events
 * @fix_mode: as last reported
 * @alarms: as last reported
 * @silent: as last reported. These three change under the receive lock, and may
 *	be read without it.
 * @lock: protects all below
 * @started: the device has been announced, and not yet withdrawn
 * @seq: number of the latest event
 * @backlog: events that wait for @work; the oldest gives way
 * @work: sends them, since that allocates memory
 */
struct gnss_events {
	enum gnss_epoch_mode fix_mode;
	u32 alarms;
	bool silent;
	spinlock_t lock;
	bool started;
	u32 seq;
	DECLARE_KFIFO(backlog, struct gnss_event, GNSS_EVENT_BACKLOG);
	struct work_struct work;
};

void gnss_events_init(struct gnss_receiver *rx);
void gnss_events_start(struct gnss_receiver *rx);
void gnss_events_stop(struct gnss_receiver *rx);

/* Under @rx->receive_lock. */
void gnss_events_epoch(struct gnss_receiver *rx, const struct gnss_epoch *epoch);
void gnss_events_silence(struct gnss_receiver *rx, bool silent);

/* Process context, with any mutex held. @reason must be a constant string. */
void gnss_events_time_state(struct gnss_receiver *rx,
			    enum gnss_epoch_time_state state, const char *reason);
void gnss_events_restart(struct gnss_receiver *rx);

#endif /* GNSS_CORE_EVENTS_H */
