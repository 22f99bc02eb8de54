// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The observation messages from before MSM: 1001 to 1004, and 1009 to 1012. */
#include "rtcm3.h"

#define FIRST_GPS_TYPE		1001
#define FIRST_GLONASS_TYPE	1009
#define FIRST_SBAS_ID		40
#define SBAS_ID_BIAS		20

#define RANGE_UNIT_NM		20000000LL
#define PHASE_UNIT_NM		500000LL
#define CN0_UNIT		(GNSS_MICRO / 4)
#define PHASE_BITS		20
#define PHASE_INVALID		(-(1 << (PHASE_BITS - 1)))
#define L2_RANGE_BITS		14
#define L2_RANGE_INVALID	(-(1 << (L2_RANGE_BITS - 1)))
#define GPS_RANGE_INVALID	0x80000
#define ROLLOVER_CYCLES		1500
#define MAX_DRIFT_CYCLES	100000000
#define MAX_REPLAY_MS		600000
#define DAY_MS			(GNSS_DAY_SECONDS * 1000)

struct layout {
	bool glonass;
	bool extended;		/* has whole milliseconds and strengths */
	bool dual;		/* has L2 */
};

/* One band of one satellite, as sent. */
struct band {
	const char *code;
	s64 range_nm;
	s32 phase;
	u8 lock;
	u8 cn0;
	u32 tod_ms;
	struct gnss_legacy_phase *before;
};

/* The indicator rises by 24 each time that its step doubles. */
static void set_lock(struct gnss_epoch_obs *obs, unsigned int indicator)
{
	unsigned int doublings = indicator / 24;
	unsigned int seconds = ((indicator % 24 + 24) << doublings) - 24;

	obs->flags |= GNSS_EPOCH_OBS_HAS_LOCK;
	if (indicator == 127) {
		obs->lock_ms = 937 * MSEC_PER_SEC;
	} else {
		obs->lock_ms = seconds * MSEC_PER_SEC;
		obs->lock_step_ms = MSEC_PER_SEC << doublings;
	}
}

/*
 * Code and carrier drift apart, so the sender moves the phase by 1500 cycles
 * to keep it within its field. Undo that for as long as lock is kept.
 */
static void undo_rollover(struct gnss_epoch_obs *obs, const struct band *band)
{
	u32 hz = gnss_frequency(obs->sv, band->code[0]);
	s32 cycles = div_s64(gnss_in_wavelengths(band->phase * PHASE_UNIT_NM, hz), GNSS_NANO);
	struct gnss_legacy_phase *before = band->before;
	u32 gap_ms = (band->tod_ms + DAY_MS - before->tod_ms) % DAY_MS;
	bool replay = before->known && gap_ms > DAY_MS - MAX_REPLAY_MS;
	s32 jump = 0;

	if (replay || (before->known && obs->lock_ms >= max(before->lock_ms, gap_ms)))
		jump = before->cycles - cycles;
	jump += (jump < 0 ? -ROLLOVER_CYCLES : ROLLOVER_CYCLES) / 2;
	jump -= jump % ROLLOVER_CYCLES;
	if (abs(jump) > MAX_DRIFT_CYCLES) {
		obs->flags |= GNSS_EPOCH_OBS_SLIP;
		jump = 0;
	}
	obs->phase += jump * GNSS_NANO;
	if (!replay)
		*before = (struct gnss_legacy_phase){ cycles + jump, band->tod_ms, true,
						      obs->lock_ms };
}

/* Phases count from @l1_range_nm. */
static void add_band(struct gnss_draft *draft, struct gnss_epoch_sv sv, u32 flags,
		     const struct band *band, s64 l1_range_nm)
{
	struct gnss_epoch_obs *obs = gnss_draft_new_obs(draft, sv, gnss_signal(band->code, 0));

	if (band->range_nm != GNSS_ABSENT) {
		obs->range = band->range_nm;
		obs->flags |= GNSS_EPOCH_OBS_HAS_RANGE;
	}
	if (band->phase != PHASE_INVALID && l1_range_nm != GNSS_ABSENT) {
		gnss_obs_set_phase_range(obs, l1_range_nm + band->phase * PHASE_UNIT_NM);
		set_lock(obs, band->lock);
		if (obs->flags & GNSS_EPOCH_OBS_HAS_PHASE)
			undo_rollover(obs, band);
	}
	if (!obs->flags)
		return;

	if (band->cn0) {
		obs->cn0 = band->cn0 * CN0_UNIT;
		obs->flags |= GNSS_EPOCH_OBS_HAS_CN0;
	}
	obs->flags |= flags;
	gnss_draft_add_obs(draft);
}

static void decode_satellite(struct gnss_decoder *decoder, struct gnss_draft *draft,
			     struct gnss_bits *bits, struct layout layout, u32 tod_ms)
{
	static const char gps_l2_codes[][3] = { "2X", "2P", "2D", "2W" };
	unsigned int id = gnss_bits_u(bits, 6), code;
	struct band l1 = { .code = gnss_bits_u(bits, 1) ? "1P" : "1C" }, l2 = {};
	struct gnss_epoch_sv sv = gnss_sv(GNSS_EPOCH_SYSTEM_GPS, id);
	struct gnss_stations *stations = &decoder->stations;
	u32 flags = 0;
	s64 range;

	l1.before = stations->legacy[stations->latest_legacy].phases[layout.glonass][id];
	l1.tod_ms = tod_ms;
	l2.before = l1.before + 1;
	l2.tod_ms = tod_ms;
	if (layout.glonass)
		sv = gnss_glonass_sv(decoder, id,
				     (int)gnss_bits_u(bits, 5) - GNSS_RTCM3_CHANNEL_BIAS);
	if (id >= FIRST_SBAS_ID)
		sv = gnss_sv(GNSS_EPOCH_SYSTEM_SBAS, id - SBAS_ID_BIAS);

	range = gnss_bits_u(bits, layout.glonass ? 25 : 24);
	l1.range_nm = range * RANGE_UNIT_NM;
	l1.phase = gnss_bits_s(bits, PHASE_BITS);
	l1.lock = gnss_bits_u(bits, 7);
	if (layout.extended) {
		l1.range_nm += GNSS_LIGHT_MS_NM * (layout.glonass ? 2 * gnss_bits_u(bits, 7) :
								    gnss_bits_u(bits, 8));
		l1.cn0 = gnss_bits_u(bits, 8);
	} else {
		flags = layout.glonass ? GNSS_EPOCH_OBS_MODULO_2MS : GNSS_EPOCH_OBS_MODULO_1MS;
	}

	/* That pattern is also a range like any other, so a phase vouches for it. */
	if (!layout.glonass && range == GPS_RANGE_INVALID && l1.phase == PHASE_INVALID)
		l1.range_nm = GNSS_ABSENT;
	add_band(draft, sv, flags, &l1, l1.range_nm);
	if (!layout.dual)
		return;

	code = gnss_bits_u(bits, 2);
	l2.code = layout.glonass ? (code ? "2P" : "2C") : gps_l2_codes[code];
	range = gnss_bits_s(bits, L2_RANGE_BITS);
	l2.range_nm = range == L2_RANGE_INVALID || l1.range_nm == GNSS_ABSENT ?
		      GNSS_ABSENT : l1.range_nm + range * RANGE_UNIT_NM;
	l2.phase = gnss_bits_s(bits, PHASE_BITS);
	l2.lock = gnss_bits_u(bits, 7);
	if (layout.extended)
		l2.cn0 = gnss_bits_u(bits, 8);

	/* SBAS has no L2, but receivers fill those fields with zeros. */
	if (sv.system != GNSS_EPOCH_SYSTEM_SBAS)
		add_band(draft, sv, flags, &l2, l1.range_nm);
}

/* Make @station the latest, if need be in place of the one before the latest. */
static void recall_station(struct gnss_stations *state, u16 station)
{
	struct gnss_legacy_station *other = &state->legacy[!state->latest_legacy];

	if (state->legacy[state->latest_legacy].station == station)
		return;
	state->latest_legacy = !state->latest_legacy;
	if (other->station != station) {
		memset(other, 0, sizeof(*other));
		other->station = station;
	}
}

int gnss_rtcm3_legacy(struct gnss_decoder *decoder, const struct gnss_frame *frame)
{
	/* Bits for a satellite in 1001 to 1004, and in 1009 to 1012. */
	static const u8 satellite_bits[2][4] = { { 58, 74, 101, 125 }, { 64, 79, 107, 130 } };
	bool glonass = frame->type >= FIRST_GLONASS_TYPE, more;
	unsigned int variant = frame->type - (glonass ? FIRST_GLONASS_TYPE : FIRST_GPS_TYPE);
	struct layout layout = { glonass, variant & 1, variant & 2 };
	struct gnss_bits bits = gnss_rtcm3_body(frame);
	struct gnss_instant time;
	struct gnss_draft *draft;
	unsigned int count;

	gnss_bits_skip(&bits, GNSS_RTCM3_STATION_BITS);
	time = glonass ? gnss_rtcm3_glonass_tod(&bits, 7) : gnss_rtcm3_tow(&bits, 0);
	more = gnss_bits_u(&bits, 1);
	count = gnss_bits_u(&bits, 5);
	gnss_bits_skip(&bits, 4);	/* smoothing */
	if (!gnss_bits_remain(&bits, count * satellite_bits[glonass][variant]))
		return gnss_malformed(decoder, "length or satellite count");
	if (!time.scale)
		return gnss_malformed(decoder, "epoch time");

	draft = gnss_rtcm3_begin_obs(decoder, frame, time, more,
				     layout.extended ? GNSS_RANK_COARSE : GNSS_RANK_IMPLIED);
	recall_station(&decoder->stations, draft->station);
	while (gnss_draft_takes_steered_obs(draft) && count--)
		decode_satellite(decoder, draft, &bits, layout,
				 div_u64(time.tod_ns, NSEC_PER_MSEC));
	return 0;
}
