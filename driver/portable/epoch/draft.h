/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* An epoch under construction, and how decoders write to it. */
#ifndef GNSS_DRAFT_H
#define GNSS_DRAFT_H

#include "signals.h"
#include "timeline.h"

/* How fine a message is. Where two give the same value, the finer one wins, or the later. */
enum gnss_rank {
	GNSS_RANK_IMPLIED,	/* follows from another field */
	GNSS_RANK_COARSE,
	GNSS_RANK_NORMAL,
	GNSS_RANK_FINE,
	GNSS_RANK_FINEST,
};

/* What a draft's exact time of week, which may differ from the nominal one, belongs to. */
enum gnss_exact { GNSS_EXACT_NONE, GNSS_EXACT_FIX, GNSS_EXACT_OBS };

/* Numbered satellites, then GLONASS satellites known only by channel. */
#define GNSS_SV_KEYS	(GNSS_MAX_SV_NUMBER + 1 + GNSS_MAX_CHANNEL + 1 - GNSS_MIN_CHANNEL)

/**
 * struct gnss_draft - an epoch under construction
 * @epoch: its values, and the counts of the two arrays
 * @rank: that of the message being decoded, which may change it as it goes
 * @lists_used: the receiver has listed satellites in its fix; the rest are not
 * @apply_verdict: if set, runs once all the observations are in
 * @verdict: what a family has noted for it
 * @gps: its instant as stated in GPS time, if any message did
 * @utc: the same in UTC
 * @sats: the sky view
 * @obs: the observations, and room for one more to be filled in
 */
struct gnss_draft {
	struct gnss_epoch epoch;
	enum gnss_rank rank;
	bool lists_used;
	void (*apply_verdict)(struct gnss_draft *draft);
	u32 verdict;
	struct gnss_instant gps;
	struct gnss_instant utc;

	/* private: */
	bool open;
	u8 exact;		/* an enum gnss_exact */
	s64 exact_tow_ns;
	u16 station;		/* as in struct gnss_message */
	u8 obs_scales;		/* mask: these times are the observations' own */
	bool obs_sent;		/* a set of them has been published */
	bool obs_pending;	/* some have not been published as a set */
	bool obs_due;		/* and no more belong in that set */
	bool obs_expected;	/* more were announced */
	u8 value_rank[sizeof(struct gnss_epoch) / sizeof(s64)];

	/* Indices count from 1. A satellite's observations form a chain. */
	u8 sat_index[GNSS_SYSTEM_COUNT][GNSS_SV_KEYS];
	u16 obs_index[GNSS_SYSTEM_COUNT][GNSS_SV_KEYS];
	u8 obs_rank[GNSS_EPOCH_MAX_OBS];
	u16 obs_next[GNSS_EPOCH_MAX_OBS];

	/* public: */
	struct gnss_epoch_sat sats[GNSS_EPOCH_MAX_SATS];
	struct gnss_epoch_obs obs[GNSS_EPOCH_MAX_OBS + 1];
};

void gnss_draft_reset(struct gnss_draft *draft);

/* Give @field of @group a value, whatever it had. GNSS_ABSENT does nothing. */
#define gnss_set(group, field, value) \
	gnss_set_value(&(group)->present, &(group)->field, value)

/* The same for a group in @draft's epoch, unless a finer message gave it. */
#define gnss_put(draft, group, field, value) \
	gnss_put_value(draft, &(group)->present, &(group)->field, value)

void gnss_set_value(__u64 *present, __s64 *field, s64 value);
void gnss_put_value(struct gnss_draft *draft, __u64 *present, __s64 *field,
		    s64 value);

/* The fix is for @tow_ns, a little beside the time that groups the messages. */
static inline void gnss_draft_time_fix(struct gnss_draft *draft, s64 tow_ns)
{
	if (draft->exact == GNSS_EXACT_OBS)
		return;
	draft->exact = GNSS_EXACT_FIX;
	draft->exact_tow_ns = tow_ns;
}

/*
 * The observations that follow are for @tow_ns by a clock that is not steered.
 * Their ranges do not mix with steered ones, so they replace any others.
 */
static inline void gnss_draft_time_obs(struct gnss_draft *draft, s64 tow_ns)
{
	if (draft->epoch.obs_count)
		memset(draft->obs_index, 0, sizeof(draft->obs_index));
	draft->epoch.obs_count = 0;
	draft->exact = GNSS_EXACT_OBS;
	draft->exact_tow_ns = tow_ns;
}

static inline bool gnss_draft_takes_steered_obs(const struct gnss_draft *draft)
{
	return draft->exact != GNSS_EXACT_OBS;
}

/* Find or add a satellite. NULL if it is no valid one, or the epoch is full. */
struct gnss_epoch_sat *gnss_draft_sat(struct gnss_draft *draft,
				      struct gnss_epoch_sv sv);

/* All in millionths. A NULL @signal gives the strength of no named one. */
void gnss_sat_set_azimuth(struct gnss_epoch_sat *sat, s32 azimuth);
void gnss_sat_set_elevation(struct gnss_epoch_sat *sat, s32 elevation);
void gnss_sat_add_level(struct gnss_epoch_sat *sat,
			const struct gnss_epoch_signal *signal, u32 cn0);

/* An observation to fill in. It counts once gnss_draft_add_obs() has run. */
static inline struct gnss_epoch_obs *gnss_draft_blank_obs(struct gnss_draft *draft)
{
	struct gnss_epoch_obs *obs = &draft->obs[draft->epoch.obs_count];

	/* Without vector registers, one large memset() is a slow string store. */
	memset(obs, 0, offsetof(struct gnss_epoch_obs, flags));
	obs->flags = 0;
	obs->cn0 = 0;
	obs->range = 0;
	obs->phase = 0;
	obs->doppler = 0;
	obs->lock_ms = 0;
	obs->lock_step_ms = 0;
	return obs;
}

struct gnss_epoch_obs *gnss_draft_new_obs(struct gnss_draft *draft, struct gnss_epoch_sv sv,
					  struct gnss_epoch_signal signal);

/* Add that observation, or merge it into the one of the same signal. */
void gnss_draft_add_obs(struct gnss_draft *draft);

static inline bool gnss_draft_observes(const struct gnss_draft *draft, unsigned int system,
				       unsigned int number)
{
	return draft->obs_index[system][number];
}

/* Add an observation that is known to be new. @key is its satellite's number. */
static inline void gnss_draft_append_obs(struct gnss_draft *draft, unsigned int system,
					 unsigned int key)
{
	unsigned int count = draft->epoch.obs_count;

	if (unlikely(count == GNSS_EPOCH_MAX_OBS)) {
		draft->epoch.flags |= GNSS_EPOCH_TRUNCATED;
		return;
	}
	draft->obs_pending = true;
	draft->obs_rank[count] = draft->rank;
	draft->obs_next[count] = draft->obs_index[system][key];
	draft->obs_index[system][key] = count + 1;
	draft->epoch.obs_count = count + 1;
}

struct gnss_epoch_obs *gnss_draft_find_obs(struct gnss_draft *draft,
					   struct gnss_epoch_sv sv,
					   struct gnss_epoch_signal signal);

/* Settle what depends on all the messages together. */
void gnss_draft_complete(struct gnss_draft *draft);

#endif /* GNSS_DRAFT_H */
