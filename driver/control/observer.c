// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Learns from a receiver's output: its restarts, health, period and dialect. */
#include <linux/jiffies.h>

#include "state.h"

/* The signs of one start lie no further apart than this. */
#define START_SPAN	(10 * HZ)
#define MAX_PERIOD_NS	(10 * (s64)NSEC_PER_SEC)

static enum gnss_sign observe(struct gnss_control *control,
			      const struct gnss_dialect *dialect,
			      const struct gnss_frame *frame)
{
	if (!dialect || !((BIT(dialect->protocol) | dialect->also_observes) & BIT(frame->protocol)))
		return GNSS_NO_SIGN;

	return dialect->observe(&control->queue.link, frame);
}

static void note_systems(struct gnss_control *control)
{
	u32 systems = control->queue.link.systems;

	if (!systems)
		return;

	control->queue.link.systems = 0;
	gnss_pending_seen(control, GNSS_CONSTELLATIONS, systems);
	if (!test_bit(GNSS_CONSTELLATIONS, &control->pending.waiting))
		gnss_settings_note(control, GNSS_CONSTELLATIONS, systems);
}

void gnss_control_frame(struct gnss_receiver *rx, const struct gnss_frame *frame)
{
	struct gnss_control *control = rx->control;
	struct gnss_observed *observed = &control->observed;
	enum gnss_sign sign;

	if (control->stopped)
		return;

	WRITE_ONCE(control->speed.heard, true);
	observed->booting = false;

	sign = observe(control, control->profile->dialect, frame) ?:
	       observe(control, control->profile->second_dialect, frame);
	if (sign == GNSS_MAY_HAVE_STARTED && observed->has_fix)
		observed->suspect_until = get_jiffies_64() + START_SPAN;
	else if (sign == GNSS_HAS_STARTED && time_is_after_jiffies64(observed->mimicry_until))
		observed->mimicry_until = 0;
	else if (sign == GNSS_HAS_STARTED)
		gnss_restart_seen(control, true);

	note_systems(control);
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

static void note_survey(struct gnss_control *control, const struct gnss_epoch_health *health)
{
	struct gnss_settings *settings = &control->settings;

	/* The last report of a survey may be published after we have ended it. */
	if (!GNSS_EPOCH_HAS(health, survey) ||
	    (test_bit(GNSS_SURVEY, &settings->fresh) && !READ_ONCE(settings->value[GNSS_SURVEY])))
		return;

	gnss_settings_note(control, GNSS_SURVEY_STATE, health->survey);
	if (GNSS_EPOCH_HAS(health, survey_time))
		gnss_settings_note(control, GNSS_SURVEY_ELAPSED,
				   div_u64(health->survey_time, NSEC_PER_SEC));
	if (GNSS_EPOCH_HAS(health, survey_sigma))
		gnss_settings_note(control, GNSS_SURVEY_SIGMA,
				   div_u64(health->survey_sigma, GNSS_NANO / 1000));
}

static void note_period(struct gnss_observed *observed, const struct gnss_epoch_time *time)
{
	s64 instant, period;

	if (GNSS_EPOCH_HAS(time, utc_tod))
		instant = time->utc_tod;
	else if (GNSS_EPOCH_HAS(time, gps_tow))
		instant = time->gps_tow;
	else
		return;

	period = instant - observed->instant_ns;
	observed->instant_ns = instant;
	if (period > 0 && period <= MAX_PERIOD_NS)
		WRITE_ONCE(observed->period_ms, div_u64(period, NSEC_PER_MSEC));
}

static void note_dialect(struct gnss_control *control, u32 protocols)
{
	const struct gnss_profile *profile = control->profile;

	if (!profile->second_dialect)
		return;

	if (protocols & BIT(profile->dialect->protocol))
		WRITE_ONCE(control->observed.dialect, profile->dialect);
	else if (protocols & BIT(profile->second_dialect->protocol))
		WRITE_ONCE(control->observed.dialect, profile->second_dialect);
}

/* For a start whose announcement was lost, or is not sure by itself. */
static bool shows_start(struct gnss_observed *observed, const struct gnss_epoch *epoch)
{
	const struct gnss_epoch_health *health = &epoch->health;
	u64 now = get_jiffies_64();
	bool started = false;

	if (GNSS_EPOCH_HAS(&epoch->fix, mode)) {
		observed->has_fix = epoch->fix.mode != GNSS_EPOCH_MODE_NONE;
		started = !observed->has_fix && now < observed->suspect_until;
	}
	if (GNSS_EPOCH_HAS(health, uptime)) {
		started |= health->uptime < observed->uptime_ns &&
			   now > observed->started_at + START_SPAN;
		observed->uptime_ns = health->uptime;
	}
	return started;
}

void gnss_control_epoch(struct gnss_receiver *rx, const struct gnss_epoch *epoch)
{
	struct gnss_control *control = rx->control;

	if (control->stopped)
		return;

	if (shows_start(&control->observed, epoch))
		gnss_restart_seen(control, true);

	note_health(control, &epoch->health);
	note_survey(control, &epoch->health);
	if (!(epoch->flags & GNSS_EPOCH_LATE)) {
		note_period(&control->observed, &epoch->time);
		note_dialect(control, epoch->protocols);
	}
}
