// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Swift Binary Protocol: observations and the sky view. */
#include "messages.h"
#include "portable/epoch/ieee754.h"

#define OBS_RANGE_VALID		BIT(0)
#define OBS_PHASE_VALID		BIT(1)
#define OBS_HALF_CYCLE_RESOLVED	BIT(2)
#define OBS_DOPPLER_VALID	BIT(3)
#define OBS_EXCLUDED		BIT(7)

#define RANGE_UNIT		(2LL * GNSS_FROM_CENTI)
#define FRACTION_UNIT		(GNSS_NANO / 256)
#define CN0_UNIT		(GNSS_MICRO / 4)
#define LONGEST_LOCK		15
#define SHORTEST_LOCK_MS	32

#define SBAS_PRN_BASE		100
#define QZSS_PRN_BASE		192
#define GLONASS_CHANNEL_BASE	100	/* for a satellite number */
#define GLONASS_FCN_BASE	8	/* in an ephemeris */

struct signal_id {
	u8 sat;
	u8 code;
};

struct observation {
	u8 range[4];
	u8 cycles[4];
	u8 cycle_fraction;
	u8 hertz[2];
	u8 hertz_fraction;
	u8 cn0;
	u8 lock;
	u8 flags;
	struct signal_id id;
};

struct observations {
	u8 tow_ms[4];
	u8 residual_ns[4];
	u8 week[2];
	u8 sequence;		/* count of parts, then index, a nibble each */
	struct observation list[];
};

struct direction {
	struct signal_id id;
	u8 half_azimuth;
	s8 elevation;
};

struct measurement_state {
	struct signal_id id;
	u8 cn0;
};

struct tracking_state {
	struct signal_id id;
	u8 fcn;
	u8 cn0;
};

/* MSG_TRACKING_STATE_DEP_B, of firmware 1.1 and before. */
struct old_tracking_state {
	u8 running;
	u8 prn_less_one[2];
	u8 code;
	u8 reserved;
	u8 cn0[4];
};

struct glonass_ephemeris {
	struct signal_id id;
	u8 orbit[88];
	u8 fcn;
	u8 issue;
};

#define G(code)	{ GNSS_EPOCH_SYSTEM_GPS, code }
#define R(code)	{ GNSS_EPOCH_SYSTEM_GLONASS, code }
#define E(code)	{ GNSS_EPOCH_SYSTEM_GALILEO, code }
#define S(code)	{ GNSS_EPOCH_SYSTEM_SBAS, code }
#define J(code)	{ GNSS_EPOCH_SYSTEM_QZSS, code }
#define C(code)	{ GNSS_EPOCH_SYSTEM_BEIDOU, code }

static const struct {
	u8 system;
	char code[3];
} codes[] = {
	[0] = G("1C"), G("2S"), S("1C"), R("1C"), R("2C"), G("1P"), G("2P"),
	[7] = G("2L"), G("2X"), G("5I"), G("5Q"), G("5X"), C("2I"), C("7I"),
	[14] = E("1B"), E("1C"), E("1X"), E("6B"), E("6C"), E("6X"),
	[20] = E("7I"), E("7Q"), E("7X"), E("8I"), E("8Q"), E("8X"),
	[26] = E("5I"), E("5Q"), E("5X"), R("1P"), R("2P"),
	[31] = J("1C"), J("1S"), J("1L"), J("1X"), J("2S"), J("2L"), J("2X"),
	[38] = J("5I"), J("5Q"), J("5X"), S("5I"), S("5Q"), S("5X"),
	[44] = C("1D"), C("1P"), C("1X"), C("5D"), C("5P"), C("5X"),
	[50] = C("7D"), C("7P"), C("7Z"), C("6I"), C("6Q"), C("6X"),
	[56] = G("1S"), G("1L"), G("1X"),
};

static bool is_glonass(struct signal_id id)
{
	return id.code < ARRAY_SIZE(codes) &&
	       codes[id.code].system == GNSS_EPOCH_SYSTEM_GLONASS;
}

static bool is_channel(unsigned int sat)
{
	return sat >= GLONASS_CHANNEL_BASE + GNSS_MIN_CHANNEL &&
	       sat <= GLONASS_CHANNEL_BASE + GNSS_MAX_CHANNEL;
}

/* Only the code tells the system, so an unknown code names no satellite. */
static bool identify(struct gnss_decoder *decoder, struct signal_id id,
		     struct gnss_epoch_sv *sv)
{
	int number = id.sat;

	if (id.code >= ARRAY_SIZE(codes))
		return false;

	switch (codes[id.code].system) {
	case GNSS_EPOCH_SYSTEM_GLONASS:
		if (is_channel(id.sat)) {
			*sv = gnss_glonass_sv(decoder, 0, id.sat - GLONASS_CHANNEL_BASE);
			return true;
		}
		*sv = gnss_glonass_sv(decoder, id.sat, GNSS_EPOCH_NO_CHANNEL);
		return id.sat && id.sat <= GNSS_GLONASS_SLOTS;
	case GNSS_EPOCH_SYSTEM_SBAS:
		number -= SBAS_PRN_BASE;
		break;
	case GNSS_EPOCH_SYSTEM_QZSS:
		number -= QZSS_PRN_BASE;
		break;
	}
	*sv = gnss_sv(codes[id.code].system, number);
	return number > 0 && number <= GNSS_MAX_SV_NUMBER;
}

static struct gnss_epoch_signal signal_of(struct signal_id id)
{
	return gnss_signal(codes[id.code].code, id.code);
}

/* The lock time is coded as RTCM's DF402: each step doubles it. */
static void set_phase(struct gnss_epoch_obs *obs, const struct observation *in)
{
	unsigned int lock = in->lock & LONGEST_LOCK;

	obs->flags |= GNSS_EPOCH_OBS_HAS_PHASE | GNSS_EPOCH_OBS_HAS_LOCK;
	if (!(in->flags & OBS_HALF_CYCLE_RESOLVED))
		obs->flags |= GNSS_EPOCH_OBS_HALF_CYCLE;
	obs->phase = (s32)get_unaligned_le32(in->cycles) * GNSS_NANO +
		     in->cycle_fraction * FRACTION_UNIT;
	obs->lock_ms = lock ? SHORTEST_LOCK_MS << (lock - 1) : 0;
	if (lock < LONGEST_LOCK)
		obs->lock_step_ms = obs->lock_ms ?: SHORTEST_LOCK_MS;
}

static void add_observation(struct gnss_decoder *decoder, struct gnss_draft *draft,
			    const struct observation *in)
{
	struct gnss_epoch_obs *obs;
	struct gnss_epoch_sv sv;

	if (!identify(decoder, in->id, &sv))
		return;

	obs = gnss_draft_new_obs(draft, sv, signal_of(in->id));
	if (in->flags & OBS_RANGE_VALID) {
		obs->flags |= GNSS_EPOCH_OBS_HAS_RANGE;
		obs->range = get_unaligned_le32(in->range) * RANGE_UNIT;
	}
	if (in->flags & OBS_PHASE_VALID)
		set_phase(obs, in);
	if (in->flags & OBS_DOPPLER_VALID) {
		obs->flags |= GNSS_EPOCH_OBS_HAS_DOPPLER;
		obs->doppler = (s16)get_unaligned_le16(in->hertz) * GNSS_NANO +
			       in->hertz_fraction * FRACTION_UNIT;
	}
	if (in->cn0) {
		obs->flags |= GNSS_EPOCH_OBS_HAS_CN0;
		obs->cn0 = in->cn0 * CN0_UNIT;
	}
	if (!obs->flags)
		return;
	if (in->flags & OBS_EXCLUDED)
		obs->flags |= GNSS_EPOCH_OBS_RANGE_SUSPECT;
	gnss_draft_add_obs(draft);
}

/* Note a part of a sequence. True if one before it has not arrived. */
static bool misses_part(struct gnss_sbp *sbp, u32 tow_ms, unsigned int part)
{
	if (!part || tow_ms != sbp->obs_tow_ms)
		sbp->obs_parts = 0;
	sbp->obs_tow_ms = tow_ms;
	sbp->obs_parts |= BIT(part);
	return ~sbp->obs_parts & (BIT(part) - 1);
}

static int decode_observations(struct gnss_decoder *decoder,
			       const struct gnss_frame *frame,
			       const struct sbp_message *message)
{
	const struct observations *in = (const void *)frame->payload;
	unsigned int parts = max(in->sequence >> 4, 1), part = in->sequence & 0xf;
	unsigned int size = frame->payload_length - sizeof(*in), flags, i;
	s32 residual = get_unaligned_le32(in->residual_ns);
	u32 tow_ms = get_unaligned_le32(in->tow_ms);
	int week = get_unaligned_le16(in->week);
	struct gnss_instant time = {};
	struct gnss_draft *draft;

	if (part >= parts || size % sizeof(in->list[0]))
		return -EBADMSG;

	/* Before it has the time, a receiver sends zeros or all ones for it. */
	if ((week || tow_ms) && week != U16_MAX) {
		if (!gnss_sbp_time_is_sound(tow_ms, residual))
			return -EBADMSG;
		time = gnss_instant_gps(week ?: GNSS_UNKNOWN,
					(s64)tow_ms * NSEC_PER_MSEC + residual);
	} else if (!size) {
		return 0;
	}

	flags = part + 1 < parts ? GNSS_MESSAGE_OBS_MORE | GNSS_MESSAGE_MORE :
				   GNSS_MESSAGE_OBS_LAST;
	if (!time.scale && !part)
		flags |= GNSS_MESSAGE_ONCE;
	draft = gnss_sbp_begin(decoder, frame, message, time, flags | GNSS_MESSAGE_OBS);
	if (misses_part(sbp_state(decoder), tow_ms, part))
		draft->epoch.flags |= GNSS_EPOCH_INCOMPLETE;
	for (i = 0; i < size / sizeof(in->list[0]); i++)
		add_observation(decoder, draft, &in->list[i]);
	return 0;
}

static struct gnss_epoch_sat *sat_in_view(struct gnss_decoder *decoder,
					  struct signal_id id)
{
	struct gnss_epoch_sv sv;

	if (!identify(decoder, id, &sv))
		return NULL;
	return gnss_draft_sat(gnss_assembler_aside(&decoder->assembler), sv);
}

static void add_level(struct gnss_decoder *decoder, struct signal_id id, u32 cn0)
{
	struct gnss_epoch_sat *sat = cn0 ? sat_in_view(decoder, id) : NULL;
	struct gnss_epoch_signal signal;

	if (!sat)
		return;
	signal = signal_of(id);
	gnss_sat_add_level(sat, &signal, cn0);
}

#define for_each_entry(entry, frame) \
	for (entry = (const void *)(frame)->payload; \
	     (const u8 *)(entry + 1) <= (frame)->payload + (frame)->payload_length; \
	     entry++)

static int decode_directions(struct gnss_decoder *decoder,
			     const struct gnss_frame *frame,
			     const struct sbp_message *message)
{
	const struct direction *in;
	struct gnss_epoch_sat *sat;

	for_each_entry(in, frame) {
		if (in->half_azimuth > 180 || abs(in->elevation) > 90)
			continue;
		sat = sat_in_view(decoder, in->id);
		if (!sat)
			continue;
		gnss_sat_set_azimuth(sat, in->half_azimuth % 180 * 2 * GNSS_MICRO);
		gnss_sat_set_elevation(sat, in->elevation * GNSS_MICRO);
	}
	return 0;
}

/*
 * Successive messages name a GLONASS satellite by slot and by frequency in
 * turn, at the same place in the list. Together they give both.
 */
static struct signal_id by_slot(struct gnss_decoder *decoder, unsigned int place,
				struct signal_id id)
{
	u8 *slot = &sbp_state(decoder)->slot[place], *channel = &sbp_state(decoder)->channel[place];
	u8 *told = is_channel(id.sat) ? channel : slot;

	/* Another satellite has taken the place. */
	if (!is_glonass(id) || (*told && *told != id.sat)) {
		*slot = 0;
		*channel = 0;
	}
	if (!is_glonass(id))
		return id;

	*told = id.sat;
	if (*slot && *channel)
		id.sat = gnss_glonass_sv(decoder, *slot,
					 *channel - GLONASS_CHANNEL_BASE).number;
	return id;
}

static int decode_measurement_states(struct gnss_decoder *decoder,
				     const struct gnss_frame *frame,
				     const struct sbp_message *message)
{
	const struct measurement_state *in;
	unsigned int place = 0;

	for_each_entry(in, frame)
		add_level(decoder, by_slot(decoder, place++, in->id),
			  in->cn0 * CN0_UNIT);
	return 0;
}

static int decode_tracking_states(struct gnss_decoder *decoder,
				  const struct gnss_frame *frame,
				  const struct sbp_message *message)
{
	const struct tracking_state *in;

	for_each_entry(in, frame)
		add_level(decoder, in->id, in->cn0 * CN0_UNIT);
	return 0;
}

static int decode_old_tracking_states(struct gnss_decoder *decoder,
				      const struct gnss_frame *frame,
				      const struct sbp_message *message)
{
	const struct old_tracking_state *in;

	for_each_entry(in, frame) {
		s64 cn0 = gnss_float(get_unaligned_le32(in->cn0), GNSS_MICRO);
		unsigned int prn = get_unaligned_le16(in->prn_less_one) + 1;

		if (in->running && cn0 > 0 && cn0 < GNSS_MAX_CN0 && prn <= U8_MAX)
			add_level(decoder, (struct signal_id){ prn, in->code }, cn0);
	}
	return 0;
}

/* The orbit is userspace's; the observations need the frequency channel. */
static int decode_glonass_channel(struct gnss_decoder *decoder,
				  const struct gnss_frame *frame,
				  const struct sbp_message *message)
{
	const struct glonass_ephemeris *in = (const void *)frame->payload;

	gnss_glonass_sv(decoder, in->id.sat, in->fcn - GLONASS_FCN_BASE);
	return 0;
}

const struct sbp_message gnss_sbp_signals[] = {
	{ 0x004a, sizeof(struct observations), .rank = GNSS_RANK_NORMAL,
	  .decode = decode_observations },
	{ 0x0013, .decode = decode_old_tracking_states },
	{ 0x0041, .decode = decode_tracking_states },
	{ 0x0061, .decode = decode_measurement_states },
	{ 0x008b, sizeof(struct glonass_ephemeris), .decode = decode_glonass_channel },
	{ 0x0097, .decode = decode_directions },
	{}
};
