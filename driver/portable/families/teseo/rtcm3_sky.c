// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Teseo's RTCM3 subtypes: satellites in view and in use, and signal integrity. */
#include "portable/epoch/health.h"
#include "rtcm3.h"

#define SAT_MASK_BITS		40
#define NO_CN0			U8_MAX

#define STGSV_ELEVATION		BIT(0)
#define STGSV_AZIMUTH		BIT(1)
#define STGSV_BANDS_SHIFT	2
#define STGSV_EXTENDED		BIT(7)

#define STGSA_EXTENDED		BIT(3)

/* SIGQM2's mask has three groups of ten bits, one for each band. */
#define METRICS_PER_BAND	10
#define BANDS_PER_MASK		3
#define METRICS_USER		BIT(30)
#define METRICS_EXTENDED	BIT(31)
#define METRICS_RESERVED	0x380e0300U
#define EXCLUDED_FOR_SPOOFING	BIT(12)

enum metric { METRIC_CN0, METRIC_DSP = 5, METRIC_EXCLUSIONS, METRIC_ELEVATION };

static const u8 metric_widths[METRICS_PER_BAND] = { 8, 16, 16, 16, 16, 32, 16, 8 };

/*
 * For each GNSS id: its system, its mask's first satellite, its main band, and
 * the bits of its second and third band among RSS's signals in use.
 */
static const struct constellation {
	u8 system, first, band, second_bit, third_bit;
} constellations[16] = {
	[TESEO_GPS] = { GNSS_EPOCH_SYSTEM_GPS, 1, 0, 9, 11 },
	[TESEO_GLONASS] = { GNSS_EPOCH_SYSTEM_GLONASS, 1, 0, 21, 21 },
	[TESEO_QZSS] = { GNSS_EPOCH_SYSTEM_QZSS, 1, 0, 15, 16 },
	[TESEO_GALILEO] = { GNSS_EPOCH_SYSTEM_GALILEO, 1, 0, 23, 12 },
	[TESEO_SBAS] = { GNSS_EPOCH_SYSTEM_SBAS, 20, 0, 0, 0 },
	[TESEO_QZSS_L1S] = { GNSS_EPOCH_SYSTEM_QZSS, 1, TESEO_BAND_L1S, 0, 0 },
	[TESEO_BEIDOU] = { GNSS_EPOCH_SYSTEM_BEIDOU, 1, 0, 22, 14 },
	[TESEO_NAVIC] = { GNSS_EPOCH_SYSTEM_NAVIC, 1, 0, 0, 0 },
	[TESEO_BEIDOU_FROM_41] = { GNSS_EPOCH_SYSTEM_BEIDOU, 41, 0, 22, 14 },
};

/* A walk through the satellites of a mask. @sat is NULL if the epoch is full. */
struct walk {
	struct gnss_decoder *decoder;
	struct gnss_draft *draft;
	const struct constellation *constellation;
	u64 mask;
	bool dual;	/* the message has no place for a third band */
	struct gnss_epoch_sv sv;
	struct gnss_epoch_sat *sat;
};

static bool next_satellite(struct walk *walk)
{
	unsigned int number, top = fls64(walk->mask);

	if (!top || !walk->constellation->first)
		return false;

	walk->mask &= ~BIT_ULL(top - 1);
	number = walk->constellation->first + SAT_MASK_BITS - top;
	if (walk->constellation->system == GNSS_EPOCH_SYSTEM_GLONASS)
		walk->sv = gnss_glonass_sv(walk->decoder, number, GNSS_EPOCH_NO_CHANNEL);
	else
		walk->sv = gnss_sv(walk->constellation->system, number);
	walk->sat = gnss_draft_sat(walk->draft, walk->sv);
	return true;
}

/* Dual-band firmware reports L5, E5a or B2a in the second band's place. */
static struct gnss_epoch_signal signal_in(const struct walk *walk, unsigned int band)
{
	u32 enabled = teseo_state(walk->decoder)->enabled;

	if (band == 1 && walk->dual && !(enabled & BIT(walk->constellation->second_bit)) &&
	    enabled & BIT(walk->constellation->third_bit))
		band++;
	return gnss_teseo_signal(walk->sv.system, band ?: walk->constellation->band);
}

/* Check that @size bits end the message, and open its draft; stay before them. */
static bool begin_walk(struct teseo_message *message, struct walk *walk,
		       struct gnss_instant time, bool more, unsigned int size)
{
	gnss_bits_skip(&message->bits, size);
	walk->decoder = message->decoder;
	walk->draft = gnss_teseo_begin(message, time, walk->constellation - constellations,
				       more ? GNSS_MESSAGE_MORE : 0, GNSS_RANK_COARSE);
	message->bits.position -= size;
	return walk->draft;
}

static void take_elevation(struct walk *walk, s8 elevation)
{
	if (walk->sat && abs(elevation) <= 90)
		gnss_sat_set_elevation(walk->sat, elevation * GNSS_MICRO);
}

static void take_level(struct walk *walk, unsigned int band, u8 cn0)
{
	struct gnss_epoch_signal signal = signal_in(walk, band);

	if (walk->sat && cn0 && cn0 != NO_CN0)
		gnss_sat_add_level(walk->sat, &signal, cn0 * GNSS_MICRO);
}

static void read_view(struct walk *walk, struct gnss_bits *bits, unsigned int fields)
{
	unsigned int band, azimuth;

	if (fields & STGSV_ELEVATION)
		take_elevation(walk, gnss_bits_s(bits, 8));
	if (fields & STGSV_AZIMUTH) {
		azimuth = gnss_bits_u(bits, 9);
		if (walk->sat && azimuth <= 360)
			gnss_sat_set_azimuth(walk->sat, azimuth % 360 * GNSS_MICRO);
	}
	for (band = 0; band < TESEO_BANDS; band++)
		if (fields >> STGSV_BANDS_SHIFT & BIT(band))
			take_level(walk, band, gnss_bits_u(bits, 8));
}

bool gnss_teseo_stgsv(struct teseo_message *message)
{
	struct gnss_instant time = gnss_teseo_gps_time(message);
	struct gnss_bits *bits = &message->bits;
	unsigned int fields, size;
	struct walk walk;
	bool more;

	walk.constellation = &constellations[gnss_bits_u(bits, 4)];
	walk.mask = gnss_bits_u(bits, SAT_MASK_BITS);
	fields = gnss_bits_u(bits, 8);
	more = gnss_bits_u(bits, 1);

	/* The extension's one field, the sixth band, takes the place of its flag. */
	if (fields & STGSV_EXTENDED)
		fields = (fields & ~STGSV_EXTENDED) | gnss_bits_u(bits, 8) << 7;
	message->bad |= fields > U8_MAX;
	walk.dual = !(fields >> (STGSV_BANDS_SHIFT + 2));

	size = 8 * hweight32(fields) + !!(fields & STGSV_AZIMUTH);
	if (!begin_walk(message, &walk, time, more, size * hweight64(walk.mask)))
		return false;
	while (next_satellite(&walk))
		read_view(&walk, bits, fields);
	return true;
}

/* STGSA and STASA list the satellites of a solution, band by band. */
static bool decode_active(struct teseo_message *message, bool authenticated)
{
	static const struct gnss_field_map dops[] = {
		{ GNSS_WIRE_UNSIGNED, 8, GNSS_FIX(hdop), GNSS_FROM_DECI },
		{ GNSS_WIRE_UNSIGNED, 8, GNSS_FIX(vdop), GNSS_FROM_DECI },
		{ GNSS_WIRE_UNSIGNED, 8, GNSS_FIX(pdop), GNSS_FROM_DECI },
		{}
	};
	struct gnss_epoch_fix *fix = &teseo_state(message->decoder)->fix;
	struct gnss_instant time = gnss_teseo_gps_time(message);
	struct gnss_bits *bits = &message->bits;
	unsigned int mode, bands, count;
	struct gnss_epoch *epoch;
	struct walk walk = {};
	bool more;

	walk.constellation = &constellations[gnss_bits_u(bits, 4)];
	gnss_bits_skip(bits, 1);	/* manual or automatic */
	mode = gnss_bits_u(bits, 2);
	bands = gnss_bits_u(bits, 4);
	fix->present = 0;
	gnss_map_fields(dops, bits, &fix->present);
	more = gnss_bits_u(bits, 1);
	count = hweight32(bands & ~STGSA_EXTENDED);
	if (bands & STGSA_EXTENDED && !authenticated) {
		bands = gnss_bits_u(bits, 8);
		count += hweight32(bands);
	}
	if (!begin_walk(message, &walk, time, more, count * SAT_MASK_BITS))
		return false;

	/* It counts the modes from 1. */
	if (mode)
		gnss_set(fix, mode, mode - 1);
	epoch = &walk.draft->epoch;
	gnss_merge_group(walk.draft, authenticated ? &epoch->auth_fix.present :
						      &epoch->fix.present, &fix->present);

	walk.draft->lists_used |= !authenticated;
	while (count--)
		walk.mask |= gnss_bits_u(bits, SAT_MASK_BITS);
	while (next_satellite(&walk))
		if (walk.sat)
			walk.sat->flags |= authenticated ? GNSS_EPOCH_SAT_AUTHENTICATED :
							   GNSS_EPOCH_SAT_USED;
	return true;
}

bool gnss_teseo_stgsa(struct teseo_message *message)
{
	return decode_active(message, false);
}

bool gnss_teseo_stasa(struct teseo_message *message)
{
	return decode_active(message, true);
}

/* MSM may name another component of the band. B2I and B2b share theirs. */
static bool in_same_band(struct gnss_epoch_sv sv, struct gnss_epoch_signal a,
			 struct gnss_epoch_signal b)
{
	if (a.code[0] != b.code[0])
		return false;
	if (sv.system == GNSS_EPOCH_SYSTEM_BEIDOU)
		return a.code[0] != '7' || (a.code[1] == 'I') == (b.code[1] == 'I');

	/* So do L1 C/A and L1C, but not Galileo's E1 components. */
	return a.code[0] != '1' || sv.system == GNSS_EPOCH_SYSTEM_GALILEO ||
	       ((a.code[1] == 'C') == (b.code[1] == 'C') &&
		(a.code[1] == 'Z') == (b.code[1] == 'Z'));
}

static void warn(struct walk *walk, unsigned int band, u32 flags)
{
	struct gnss_epoch_signal signal = signal_in(walk, band);
	struct gnss_draft *draft = walk->draft;
	struct gnss_epoch_obs *obs;

	if (!flags)
		return;
	if (flags & GNSS_EPOCH_OBS_SPOOFED)
		gnss_health_raise(draft, spoofing, 1);

	for (obs = draft->obs; obs < draft->obs + draft->epoch.obs_count; obs++)
		if (obs->sv.system == walk->sv.system && obs->sv.number == walk->sv.number &&
		    in_same_band(obs->sv, obs->signal, signal))
			obs->flags |= flags;
}

/* Each band's bit in a constellation mask, counted from 1. */
static const u8 mask_bits[GNSS_SYSTEM_COUNT][TESEO_BANDS] = {
	[GNSS_EPOCH_SYSTEM_GPS] = { 1, 10, 12, 18 },
	[GNSS_EPOCH_SYSTEM_GLONASS] = { 2, 22 },
	[GNSS_EPOCH_SYSTEM_GALILEO] = { 4, 24, 13, 14 },
	[GNSS_EPOCH_SYSTEM_SBAS] = { 5 },
	[GNSS_EPOCH_SYSTEM_QZSS] = { 3, 16, 17, 7, 6 },
	[GNSS_EPOCH_SYSTEM_BEIDOU] = { 8, 23, 15, 9, 20, 19 },
	[GNSS_EPOCH_SYSTEM_NAVIC] = { 11 },
};

static void flag_excluded(struct gnss_draft *draft)
{
	struct gnss_epoch_obs *obs;
	unsigned int band, bit;

	for (obs = draft->obs; obs < draft->obs + draft->epoch.obs_count; obs++) {
		for (band = 0; band < TESEO_BANDS; band++) {
			bit = mask_bits[obs->sv.system][band];
			if (bit && draft->verdict & BIT(bit - 1) &&
			    in_same_band(obs->sv, obs->signal,
					 gnss_teseo_signal(obs->sv.system, band)))
				obs->flags |= GNSS_EPOCH_OBS_RANGE_SUSPECT |
					      GNSS_EPOCH_OBS_PHASE_SUSPECT;
		}
	}
}

void gnss_teseo_exclude(struct gnss_draft *draft, u32 signals)
{
	if (!signals)
		return;

	draft->verdict |= signals;
	draft->apply_verdict = flag_excluded;
}

static unsigned int metrics_size(u32 mask)
{
	unsigned int size = mask & METRICS_USER ? 32 : 0, bit;

	for (bit = 0; bit < BANDS_PER_MASK * METRICS_PER_BAND; bit++)
		if (mask & BIT(bit))
			size += metric_widths[bit % METRICS_PER_BAND];
	return size;
}

static void read_metrics(struct walk *walk, struct gnss_bits *bits, u32 mask,
			 unsigned int first_band)
{
	u32 left, value;

	for (left = mask & (METRICS_USER - 1); left; left &= left - 1) {
		unsigned int metric = __ffs(left) % METRICS_PER_BAND;
		unsigned int band = first_band + __ffs(left) / METRICS_PER_BAND;

		value = gnss_bits_u(bits, metric_widths[metric]);
		if (metric == METRIC_CN0)
			take_level(walk, band, value);
		else if (metric == METRIC_ELEVATION)
			take_elevation(walk, value);
		else if (metric == METRIC_DSP && value != U32_MAX && value & TESEO_DSP_AVAILABLE)
			warn(walk, band, gnss_teseo_warnings(value));
		else if (metric == METRIC_EXCLUSIONS && value != U16_MAX &&
			 value & EXCLUDED_FOR_SPOOFING)
			warn(walk, band, GNSS_EPOCH_OBS_SPOOFED);
	}
	if (mask & METRICS_USER)
		gnss_bits_skip(bits, 32);
}

bool gnss_teseo_sigqm2(struct teseo_message *message)
{
	struct gnss_instant time = gnss_teseo_gps_time(message);
	struct gnss_bits *bits = &message->bits;
	u32 mask, further = 0;
	struct walk walk;
	bool more;

	walk.constellation = &constellations[gnss_bits_u(bits, 4)];
	walk.mask = gnss_bits_u(bits, SAT_MASK_BITS);
	mask = gnss_bits_u(bits, 32);
	if (mask & METRICS_EXTENDED)
		further = gnss_bits_u(bits, 32);
	more = gnss_bits_u(bits, 1);

	walk.dual = !((mask & ~METRICS_USER) >> 2 * METRICS_PER_BAND);

	/* A reserved metric has no known width, so nothing after it can be read. */
	message->bad |= (mask | further) & METRICS_RESERVED || further & BIT(METRIC_ELEVATION);
	if (!begin_walk(message, &walk, time, more,
			(metrics_size(mask) + metrics_size(further)) * hweight64(walk.mask)))
		return false;

	while (next_satellite(&walk)) {
		read_metrics(&walk, bits, mask, 0);
		read_metrics(&walk, bits, further, BANDS_PER_MASK);
	}
	return true;
}
