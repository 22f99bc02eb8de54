// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Merges what several messages say about one instant. */
#include "draft.h"
#include "geodesy.h"

#define OBS_PHASE	(GNSS_EPOCH_OBS_HAS_PHASE | GNSS_EPOCH_OBS_HAS_PHASE_RANGE)
#define OBS_DOPPLER	(GNSS_EPOCH_OBS_HAS_DOPPLER | GNSS_EPOCH_OBS_HAS_RANGE_RATE)
#define OBS_MODULO	(GNSS_EPOCH_OBS_MODULO_1MS | GNSS_EPOCH_OBS_MODULO_2MS)
#define OBS_WARNINGS	(GNSS_EPOCH_OBS_SLIP | GNSS_EPOCH_OBS_MULTIPATH | \
			 GNSS_EPOCH_OBS_SPOOFED | GNSS_EPOCH_OBS_RANGE_SUSPECT | \
			 GNSS_EPOCH_OBS_PHASE_SUSPECT)

/* The arrays are not cleared: entries are written whole as they are added. */
void gnss_draft_reset(struct gnss_draft *draft)
{
	memset(draft, 0, offsetof(struct gnss_draft, obs_rank));
}

static u64 presence_bit(const __u64 *present, const __s64 *field)
{
	return BIT_ULL(field - (const __s64 *)present - 1);
}

void gnss_set_value(__u64 *present, __s64 *field, s64 value)
{
	if (value == GNSS_ABSENT)
		return;
	*present |= presence_bit(present, field);
	*field = value;
}

void gnss_put_value(struct gnss_draft *draft, __u64 *present, __s64 *field,
		    s64 value)
{
	u8 *rank = &draft->value_rank[field - (__s64 *)&draft->epoch];

	if (value == GNSS_ABSENT || draft->rank < *rank)
		return;
	*rank = draft->rank;
	gnss_set_value(present, field, value);
}

/* A satellite's place among those of its system, or -1 if it has none. */
static int sv_key(struct gnss_epoch_sv sv)
{
	if (sv.system >= GNSS_SYSTEM_COUNT || sv.number > GNSS_MAX_SV_NUMBER)
		return -1;
	if (sv.number)
		return sv.number;
	if (sv.system != GNSS_EPOCH_SYSTEM_GLONASS)
		return -1;
	if (sv.channel < GNSS_MIN_CHANNEL || sv.channel > GNSS_MAX_CHANNEL)
		return 0;
	return GNSS_MAX_SV_NUMBER + 1 + sv.channel - GNSS_MIN_CHANNEL;
}

struct gnss_epoch_sat *gnss_draft_sat(struct gnss_draft *draft,
				      struct gnss_epoch_sv sv)
{
	struct gnss_epoch_sat *sat;
	int key = sv_key(sv);
	u8 *index;

	if (key < 0)
		return NULL;

	/* Key 0 is a satellite that cannot be told from others: always new. */
	index = &draft->sat_index[sv.system][key];
	if (key && *index) {
		sat = &draft->sats[*index - 1];
		if (sv.channel != GNSS_EPOCH_NO_CHANNEL)
			sat->sv.channel = sv.channel;
		return sat;
	}

	if (draft->epoch.sat_count == GNSS_EPOCH_MAX_SATS) {
		draft->epoch.flags |= GNSS_EPOCH_TRUNCATED;
		return NULL;
	}
	sat = &draft->sats[draft->epoch.sat_count++];
	*sat = (struct gnss_epoch_sat){ .sv = sv };
	*index = draft->epoch.sat_count;
	return sat;
}

void gnss_sat_set_azimuth(struct gnss_epoch_sat *sat, s32 azimuth)
{
	sat->flags |= GNSS_EPOCH_SAT_HAS_AZIMUTH;
	sat->azimuth = azimuth;
}

void gnss_sat_set_elevation(struct gnss_epoch_sat *sat, s32 elevation)
{
	sat->flags |= GNSS_EPOCH_SAT_HAS_ELEVATION;
	sat->elevation = elevation;
}

/* NMEA may leave open which of a band's signals it means. */
static bool may_be_same(struct gnss_epoch_signal a, struct gnss_epoch_signal b)
{
	return gnss_signal_equal(a, b) ||
	       (a.code[0] == b.code[0] && (a.code[1] == '?') != (b.code[1] == '?'));
}

void gnss_sat_add_level(struct gnss_epoch_sat *sat,
			const struct gnss_epoch_signal *signal, u32 cn0)
{
	unsigned int i = 0;

	sat->flags |= GNSS_EPOCH_SAT_HAS_CN0;
	if (signal) {
		while (i < sat->level_count && !may_be_same(sat->levels[i].signal, *signal))
			i++;
	}
	if (!signal || i == GNSS_EPOCH_MAX_SAT_SIGNALS) {
		sat->cn0 = max(sat->cn0, cn0);
		return;
	}

	if (i == sat->level_count || signal->code[1] != '?')
		sat->levels[i].signal = *signal;
	sat->levels[i].cn0 = cn0;
	if (i == sat->level_count) {
		sat->level_count++;
		sat->cn0 = max(sat->cn0, cn0);
		return;
	}

	/* A newer level replaced an older one. */
	sat->cn0 = 0;
	for (i = 0; i < sat->level_count; i++)
		sat->cn0 = max(sat->cn0, sat->levels[i].cn0);
}

/* The index, from 1, of @signal in the chain that starts at @index, or 0. */
static unsigned int find_in_chain(const struct gnss_draft *draft, unsigned int index,
				  struct gnss_epoch_signal signal)
{
	while (index && !gnss_signal_equal(draft->obs[index - 1].signal, signal))
		index = draft->obs_next[index - 1];
	return index;
}

struct gnss_epoch_obs *gnss_draft_find_obs(struct gnss_draft *draft,
					   struct gnss_epoch_sv sv,
					   struct gnss_epoch_signal signal)
{
	int key = sv_key(sv);
	unsigned int index;

	if (key <= 0)
		return NULL;
	index = find_in_chain(draft, draft->obs_index[sv.system][key], signal);
	return index ? &draft->obs[index - 1] : NULL;
}

/* Add to @obs what only @other has. */
static void fill_gaps(struct gnss_epoch_obs *obs, const struct gnss_epoch_obs *other)
{
	u32 taken = OBS_WARNINGS;

	/* Ranges that lack their milliseconds do not mix with whole ones. */
	if (!((obs->flags ^ other->flags) & OBS_MODULO)) {
		if (!(obs->flags & GNSS_EPOCH_OBS_HAS_RANGE)) {
			obs->range = other->range;
			taken |= GNSS_EPOCH_OBS_HAS_RANGE | GNSS_EPOCH_OBS_SYSTEM_BIAS;
		}
		if (!(obs->flags & OBS_PHASE)) {
			obs->phase = other->phase;
			taken |= OBS_PHASE | GNSS_EPOCH_OBS_HALF_CYCLE;
		}
	}
	if (!(obs->flags & OBS_DOPPLER)) {
		obs->doppler = other->doppler;
		taken |= OBS_DOPPLER;
	}
	if (!(obs->flags & GNSS_EPOCH_OBS_HAS_CN0)) {
		obs->cn0 = other->cn0;
		taken |= GNSS_EPOCH_OBS_HAS_CN0;
	}
	if (!(obs->flags & GNSS_EPOCH_OBS_HAS_LOCK)) {
		obs->lock_ms = other->lock_ms;
		obs->lock_step_ms = other->lock_step_ms;
		taken |= GNSS_EPOCH_OBS_HAS_LOCK;
	}
	if (obs->sv.channel == GNSS_EPOCH_NO_CHANNEL)
		obs->sv.channel = other->sv.channel;
	obs->flags |= other->flags & taken;
}

static void merge_obs(struct gnss_draft *draft, struct gnss_epoch_obs *old,
		      struct gnss_epoch_obs *new)
{
	unsigned int index = old - draft->obs;

	draft->obs_pending = true;
	if (draft->rank >= draft->obs_rank[index]) {
		fill_gaps(new, old);
		*old = *new;
		draft->obs_rank[index] = draft->rank;
	} else {
		fill_gaps(old, new);
	}
}

struct gnss_epoch_obs *gnss_draft_new_obs(struct gnss_draft *draft, struct gnss_epoch_sv sv,
					  struct gnss_epoch_signal signal)
{
	struct gnss_epoch_obs *obs = gnss_draft_blank_obs(draft);

	obs->sv = sv;
	obs->signal = signal;
	return obs;
}

void gnss_draft_add_obs(struct gnss_draft *draft)
{
	struct gnss_epoch_obs *obs = &draft->obs[draft->epoch.obs_count];
	struct gnss_epoch_obs *twin = gnss_draft_find_obs(draft, obs->sv, obs->signal);
	int key = sv_key(obs->sv);

	if (twin)
		merge_obs(draft, twin, obs);
	else if (key >= 0)
		gnss_draft_append_obs(draft, obs->sv.system, key);
}

#define FIX_INDEX(field) \
	(offsetof(struct gnss_epoch_fix, field) / sizeof(__s64) - 1)

/* Receivers repeat their last position, or invent one, while they have no fix. */
static void drop_solution(struct gnss_epoch_fix *fix)
{
	fix->present &= ~(GENMASK_ULL(FIX_INDEX(vel_z), FIX_INDEX(lat)) |
			  BIT_ULL(FIX_INDEX(quality)));
	memset((u8 *)fix + offsetof(struct gnss_epoch_fix, lat), 0,
	       (FIX_INDEX(vel_z) - FIX_INDEX(lat) + 1) * sizeof(__s64));
	fix->quality = 0;
}

static void complete_fix(struct gnss_epoch_fix *fix)
{
	if (!fix->present)
		return;
	if (GNSS_EPOCH_HAS(fix, mode) && fix->mode == GNSS_EPOCH_MODE_NONE)
		drop_solution(fix);
	else
		gnss_fix_derive(fix);
}

/* Make @from the best solution, keeping the values that only @fix has. */
static void promote(struct gnss_epoch_fix *fix, const struct gnss_epoch_fix *from)
{
	const __s64 *values = (const __s64 *)from + 1;
	u64 left;

	for (left = from->present; left; left &= left - 1)
		((__s64 *)fix + 1)[__ffs64(left)] = values[__ffs64(left)];
	fix->present |= from->present;
}

void gnss_draft_complete(struct gnss_draft *draft)
{
	struct gnss_epoch *epoch = &draft->epoch;
	unsigned int i;

	complete_fix(&epoch->fix);
	complete_fix(&epoch->gnss_fix);
	complete_fix(&epoch->auth_fix);
	if (!GNSS_EPOCH_HAS(&epoch->fix, lat))
		promote(&epoch->fix, &epoch->gnss_fix);

	for (i = 0; draft->lists_used && i < epoch->sat_count; i++)
		draft->sats[i].flags |= GNSS_EPOCH_SAT_HAS_USED;

	if (draft->apply_verdict)
		draft->apply_verdict(draft);
	if (draft->obs_expected)
		epoch->flags |= GNSS_EPOCH_INCOMPLETE;
}
