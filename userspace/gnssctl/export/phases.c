// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Keeps each phase continuous and within MSM's reach. */
#include "phases.h"
#include "portable/epoch/calendar.h"

#define DAY_MS		(GNSS_DAY_SECONDS * 1000LL)

/* MSM reaches 1171 m from the rough range, which is up to 147 m from the pseudorange. */
#define REACH_NM	(1000 * GNSS_NANO)

static struct phase_track *find_track(struct phases *phases, const struct gnss_epoch_obs *obs)
{
	struct phase_track *tracks = phases->tracks[obs->sv.system][obs->sv.number];
	struct phase_track *stalest = tracks;

	for (struct phase_track *track = tracks; track < tracks + PHASE_TRACKS; track++) {
		if (gnss_signal_equal(track->signal, obs->signal))
			return track;
		if (track->instant < stalest->instant)
			stalest = track;
	}
	*stalest = (struct phase_track){ .signal = obs->signal };
	return stalest;
}

/* Has the receiver's lock time fallen, or does it not reach back to the last phase? */
static bool lock_is_new(const struct phases *phases, const struct phase_track *track,
			const struct gnss_epoch_obs *obs)
{
	s64 longest_ms = (s64)obs->lock_ms + obs->lock_step_ms;

	if (!track->instant)
		return true;
	if (!(obs->flags & GNSS_EPOCH_OBS_HAS_LOCK))
		return phases->instant - track->instant > 1;
	if (obs->lock_step_ms)
		longest_ms--;
	return longest_ms < track->stated_lock_ms || obs->lock_ms < phases->now_ms - track->seen_ms;
}

/* The whole cycles to take off the phase: as before if that will do, else none if possible. */
static s64 choose_offset(const struct gnss_epoch_obs *obs, const struct gnss_epoch_obs *ranged,
			 s64 offset)
{
	u32 hz = gnss_frequency(obs->sv, obs->signal.code[0]);
	s64 excess, reach;

	if (!ranged || !(obs->flags & GNSS_EPOCH_OBS_HAS_PHASE))
		return offset;
	if (__builtin_sub_overflow(obs->phase, gnss_in_wavelengths(ranged->range, hz), &excess))
		return offset;

	reach = gnss_in_wavelengths(REACH_NM, hz);
	if (abs((double)excess - offset) < reach)
		return offset;
	return abs(excess) < reach ? 0 : excess - excess % GNSS_NANO;
}

static void adjust(const struct phases *phases, struct phase_track *track,
		   struct gnss_epoch_obs *obs, const struct gnss_epoch_obs *ranged)
{
	s64 stated_ms = obs->flags & GNSS_EPOCH_OBS_HAS_LOCK ? obs->lock_ms : 0;
	s64 offset;

	if (lock_is_new(phases, track, obs))
		*track = (struct phase_track){ .signal = obs->signal, .locked_ms = phases->now_ms };

	offset = choose_offset(obs, ranged, track->offset);
	if (offset != track->offset || obs->flags & GNSS_EPOCH_OBS_SLIP) {
		track->locked_ms = phases->now_ms;
		track->own_lock = true;
	}
	if (!track->own_lock)
		track->locked_ms = min(track->locked_ms, phases->now_ms - stated_ms);

	track->offset = offset;
	track->instant = phases->instant;
	track->seen_ms = phases->now_ms;
	track->stated_lock_ms = stated_ms;

	obs->phase = (u64)obs->phase - offset;
}

/* @obs itself, or another signal of its satellite, that has a pseudorange. */
static const struct gnss_epoch_obs *find_range(const struct gnss_epoch_obs *obs,
					       const struct gnss_epoch_obs *all, unsigned int count)
{
	if (obs->flags & GNSS_EPOCH_OBS_HAS_RANGE)
		return obs;
	for (; count; count--, all++)
		if (all->flags & GNSS_EPOCH_OBS_HAS_RANGE && all->sv.system == obs->sv.system &&
		    all->sv.number == obs->sv.number)
			return all;
	return NULL;
}

/* A step back in time counts as most of a day forward, which few locks outlast. */
void phases_adjust(struct phases *phases, s64 tod_ms, struct gnss_epoch_obs *obs,
		   unsigned int count)
{
	s64 step_ms = (tod_ms - phases->tod_ms + DAY_MS) % DAY_MS;

	phases->instant += !phases->instant || step_ms;
	phases->instant += step_ms > DAY_MS / 2;
	phases->now_ms += step_ms;
	phases->tod_ms = tod_ms;

	for (struct gnss_epoch_obs *one = obs; one < obs + count; one++) {
		struct phase_track *track;

		if (one->sv.system >= GNSS_SYSTEM_COUNT || one->sv.number > GNSS_MAX_SV_NUMBER)
			continue;
		track = find_track(phases, one);
		if (one->flags & (GNSS_EPOCH_OBS_HAS_PHASE | GNSS_EPOCH_OBS_HAS_PHASE_RANGE))
			adjust(phases, track, one, find_range(one, obs, count));

		/* Without a phase the lock time runs on: the next phase shows if it held. */
		one->lock_ms = track->instant ?
			       min_t(s64, phases->now_ms - track->locked_ms, U32_MAX) : 0;
		one->flags |= GNSS_EPOCH_OBS_HAS_LOCK;
	}
}
