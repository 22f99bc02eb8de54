// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What a labeller has to show: the state and the time of the chosen timescale. */
#include "holdover.h"

static bool counts_tai(const struct gnss_labeller *labeller)
{
	return labeller->settings.timescale == GNSS_TIMESCALE_TAI;
}

bool gnss_labeller_read(const struct gnss_labeller *labeller, s64 now,
			struct gnss_time_reading *reading)
{
	s64 utc_ns = 0, tai_ns = 0;
	bool has_tai = gnss_tai_clock_read(&labeller->tai.clock, now, &tai_ns);
	bool has_utc = gnss_utc_clock_read(&labeller->clock, now, &utc_ns);
	bool tai = counts_tai(labeller);

	if (tai ? !has_tai : !has_utc)
		return false;

	*reading = (struct gnss_time_reading){
		.ns = tai ? tai_ns : utc_ns,
		.uncertainty_ns = gnss_uncertainty_ns(labeller, tai ? &labeller->tai.clock.anchor :
								      &labeller->clock.anchor, now),
	};
	if (has_utc)
		reading->leap_step = gnss_leap_today(&labeller->clock.leap,
						     div_s64(utc_ns, NSEC_PER_SEC));
	if (has_utc && has_tai)
		reading->tai_offset_s = gnss_whole_seconds(tai_ns - utc_ns, 0);
	return true;
}

/* The first thing that is missing, from the wire upwards. */
static enum gnss_reason obstacle(const struct gnss_labeller *labeller, s64 now)
{
	const struct gnss_pulse *pulse = gnss_train_newest(&labeller->train);
	bool messages = gnss_follows_messages(labeller);

	if (!messages && now >= labeller->edges_until)
		return GNSS_REASON_NO_EDGES;
	if (now >= labeller->epochs_until)
		return GNSS_REASON_NO_EPOCHS;
	if (labeller->reason)
		return labeller->reason;
	if (counts_tai(labeller) && labeller->tai.reason)
		return labeller->tai.reason;
	return messages || (pulse && now < pulse->raw + GNSS_RECENT_NS) ?
	       GNSS_REASON_LATE_MESSAGE : GNSS_REASON_IRREGULAR_PULSE;
}

struct gnss_time_status gnss_labeller_status(const struct gnss_labeller *labeller,
					     s64 now)
{
	const struct gnss_lock *lock = counts_tai(labeller) ? &labeller->tai.lock : &labeller->lock;
	struct gnss_time_status status = {
		.state = GNSS_EPOCH_STATE_ALARM,
		.reason = obstacle(labeller, now),
	};
	struct gnss_time_reading reading;

	if (now < labeller->trust.spoofed_until) {
		status.reason = GNSS_REASON_SPOOFING;
	} else if (now < lock->until) {
		status.state = gnss_follows_messages(labeller) ? GNSS_EPOCH_STATE_COARSE :
								 GNSS_EPOCH_STATE_LOCKED;
		status.reason = GNSS_REASON_NONE;
	} else if (gnss_labeller_read(labeller, now, &reading)) {
		status.state = GNSS_EPOCH_STATE_HOLDOVER;
	} else if (now < lock->dispute_until || now < labeller->lock.dispute_until) {
		status.reason = GNSS_REASON_TIME_STEP;
	} else if (status.reason == GNSS_REASON_NO_EDGES) {
		status.state = GNSS_EPOCH_STATE_NO_PULSE;
	} else {
		status.state = GNSS_EPOCH_STATE_ACQUIRING;
	}
	return status;
}
