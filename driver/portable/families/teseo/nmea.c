// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Teseo's $PSTM sentences: observables, time, pulse and antenna. */
#include "portable/epoch/field_map.h"
#include "portable/epoch/health.h"
#include "portable/standard/nmea/nmea.h"
#include "terms.h"

#define PREFIX_LENGTH		4	/* "PSTM" */
#define FIRST_TAG		0x5400	/* apart from the standard sentences' */

/* $PSTMTG's config_status and TG_flags_aux. */
#define CONFIG_FRONT_END(config)	((config) >> 8 & 0xf)
#define CONFIG_VERSION(config)		((config) >> 12 & 0x7)
#define CONFIG_STEERED			BIT(15)
#define AUX_INVERSION_UNDONE		BIT(2)
#define AUX_BIAS_VALID			BIT(3)

#define L1_HZ			1575420000
#define RANGE_MODULUS		(200 * GNSS_LIGHT_MS_NM)
#define RANGE_LIMIT		(20 * RANGE_MODULUS)
#define FREQUENCY_LIMIT		(10000000 * GNSS_NANO)
#define PHASE_LIMIT		(9000000000 * GNSS_NANO)

#define GLONASS_CHANNELS	14
#define QZSS_PRNS		10

/* $PSTMTS fields after the track time, unless satellite data follows them. */
#define TRAILING_FIELDS		5

/* Version 0 has at least this many from its lock flag on. */
#define LEGACY_FIELDS		10

/* Version 1 has this many more after config_status, and then ends as version 0. */
#define TIME_BASE_FIELDS	4

#define LEAP_FROM_SKY		2

/* A run of signal ids. Id @first is the satellite with RINEX @number. */
static const struct id_range {
	u16 first, last;
	u8 system, number, band;
} id_ranges[] = {
	{ 1, 32, GNSS_EPOCH_SYSTEM_GPS, 1, 0 },
	{ 33, 64, GNSS_EPOCH_SYSTEM_SBAS, 20, 0 },
	{ 65, 92, GNSS_EPOCH_SYSTEM_GLONASS, 0, 0 },
	{ 120, 140, GNSS_EPOCH_SYSTEM_SBAS, 20, 0 },
	{ 141, 177, GNSS_EPOCH_SYSTEM_BEIDOU, 1, 0 },
	{ 183, 191, GNSS_EPOCH_SYSTEM_QZSS, 1, TESEO_BAND_L1S },
	{ 193, 202, GNSS_EPOCH_SYSTEM_QZSS, 1, 0 },
	{ 203, 206, GNSS_EPOCH_SYSTEM_QZSS, 11, TESEO_BAND_L1CB },
	{ 213, 226, GNSS_EPOCH_SYSTEM_QZSS, 1, 1 },
	{ 233, 246, GNSS_EPOCH_SYSTEM_QZSS, 1, 2 },
	{ 253, 266, GNSS_EPOCH_SYSTEM_QZSS, 1, 3 },
	{ 301, 336, GNSS_EPOCH_SYSTEM_GALILEO, 1, 0 },
	{ 401, 432, GNSS_EPOCH_SYSTEM_GPS, 1, 1 },
	{ 465, 492, GNSS_EPOCH_SYSTEM_GLONASS, 0, 1 },
	{ 501, 532, GNSS_EPOCH_SYSTEM_GPS, 1, 2 },
	{ 541, 599, GNSS_EPOCH_SYSTEM_BEIDOU, 1, 1 },
	{ 601, 636, GNSS_EPOCH_SYSTEM_GALILEO, 1, 2 },
	{ 651, 686, GNSS_EPOCH_SYSTEM_GALILEO, 1, 1 },
	{ 701, 736, GNSS_EPOCH_SYSTEM_GALILEO, 1, 3 },
	{ 801, 832, GNSS_EPOCH_SYSTEM_NAVIC, 1, 0 },
	{ 851, 913, GNSS_EPOCH_SYSTEM_BEIDOU, 1, 2 },
	{ 978, 1003, GNSS_EPOCH_SYSTEM_BEIDOU, 38, 0 },
	{ 1041, 1103, GNSS_EPOCH_SYSTEM_BEIDOU, 1, 5 },
	{ 1141, 1203, GNSS_EPOCH_SYSTEM_BEIDOU, 1, 4 },
	{ 1301, 1332, GNSS_EPOCH_SYSTEM_GPS, 1, 3 },
	{ 1541, 1603, GNSS_EPOCH_SYSTEM_BEIDOU, 1, 3 },
};

/* The fields of a $PSTMTS in either layout; any may be GNSS_ABSENT. */
struct measurement {
	s64 id, range, frequency, phase, flags, cn0, track_ms, slot, elevation;
};

static s64 or_else(s64 value, s64 fallback)
{
	return value == GNSS_ABSENT ? fallback : value;
}

/* ONCE applies only without a time: with one, a repeat joins its own epoch. */
static struct gnss_draft *begin(struct gnss_sentence *sentence,
				struct gnss_instant time, unsigned int flags)
{
	struct gnss_message message = {
		.time = time,
		.tag = sentence->tag,
		.flags = time.scale ? flags & ~GNSS_MESSAGE_ONCE : flags,
		.rank = GNSS_RANK_NORMAL,
	};

	return gnss_assembler_begin(&sentence->decoder->assembler, sentence->frame,
				    &message);
}

/*
 * The standard sentences' UTC is made with the receiver's count, right or wrong,
 * so only that count pairs them with $PSTMTG. It is taken, and marked if doubtful.
 */
static struct gnss_draft *begin_with_leap(struct gnss_sentence *sentence,
					  struct gnss_instant time, s64 leap, bool trusted)
{
	struct gnss_timeline *timeline = &sentence->decoder->assembler.timeline;
	bool *doubted = &teseo_state(sentence->decoder)->leap_doubted;
	struct gnss_draft *draft;

	if (leap > 0) {
		gnss_timeline_set_leap(timeline, leap);
		*doubted = true;
	}
	draft = begin(sentence, time, GNSS_MESSAGE_ONCE);
	gnss_health_leap(timeline, draft, doubted, leap > 0 ? leap : GNSS_UNKNOWN, trusted);
	return draft;
}

static s64 clock_offset(unsigned int config, s64 nco)
{
	static const s64 nominal[] = {
		-47122395833492,	/* 26 MHz front end */
		-40526315789700,	/* 48 MHz */
	};

	if (config & CONFIG_STEERED || CONFIG_FRONT_END(config) >= ARRAY_SIZE(nominal))
		return nco;
	return nominal[CONFIG_FRONT_END(config)];
}

static int decode_tg(struct gnss_sentence *sentence)
{
	s64 week, tow, validity, nco, config, system, aux = 0;
	s64 bias = GNSS_ABSENT, leap = GNSS_ABSENT;
	struct gnss_decoder *decoder = sentence->decoder;
	struct gnss_teseo_set *set = &teseo_state(decoder)->set;
	struct gnss_fields *fields = &sentence->fields;
	enum gnss_epoch_time_source source;
	struct gnss_draft *draft;

	memset(set, 0, sizeof(*set));
	week = gnss_field_int(fields, 0, U16_MAX);
	tow = gnss_field_fixed(fields, 9, 0, GNSS_WEEK_NS);
	gnss_fields_skip(fields, 2);	/* satellites, CPU time */
	validity = gnss_field_int(fields, 0, 15);
	nco = gnss_field_fixed(fields, 9, -FREQUENCY_LIMIT, FREQUENCY_LIMIT);
	config = or_else(gnss_field_hex(fields, U16_MAX), 0);
	if (CONFIG_VERSION(config) == 1)
		gnss_fields_skip(fields, TIME_BASE_FIELDS);
	gnss_fields_skip(fields, 1);	/* constellation mask */
	system = or_else(gnss_field_int(fields, 0, U8_MAX), TESEO_GPS);
	if (CONFIG_VERSION(config) > 1) {
		gnss_fields_skip(fields, 4);	/* master time */
		aux = or_else(gnss_field_int(fields, 0, U32_MAX), 0);
		bias = gnss_field_fixed(fields, 9, -RANGE_LIMIT, RANGE_LIMIT);
		gnss_fields_skip(fields, 1);	/* multi-frequency mask */
		leap = gnss_field_int(fields, -1, 127);
	}
	if (fields->bad || week == GNSS_ABSENT || tow == GNSS_ABSENT ||
	    validity == GNSS_ABSENT)
		return -EBADMSG;

	set->open = true;
	set->time = gnss_teseo_instant(system, week, tow, validity);
	set->clock_offset = clock_offset(config, nco);
	set->version = CONFIG_VERSION(config);
	set->inverted = !(aux & AUX_INVERSION_UNDONE);

	source = gnss_teseo_time_source(validity);
	draft = begin_with_leap(sentence, set->time, leap,
				source >= GNSS_EPOCH_TIME_PROPAGATED &&
				!teseo_state(decoder)->leap_stored);
	gnss_set(&draft->epoch.health, time_source, source);
	if (aux & AUX_BIAS_VALID)
		gnss_put(draft, &draft->epoch.fix, clock_bias, bias);
	return 0;
}

static bool has_fraction(struct gnss_fields fields)
{
	struct gnss_text text = gnss_field_text(&fields);

	return memchr(text.data, '.', text.length);
}

/* False if a field is unsound, or the layout is not the one announced. */
static bool read_measurement(struct gnss_fields *fields, unsigned int version,
			     struct measurement *in)
{
	gnss_fields_skip(fields, 1);	/* which bands follow */
	in->id = gnss_field_int(fields, 0, U16_MAX);
	in->range = gnss_field_fixed(fields, 9, -RANGE_LIMIT, RANGE_LIMIT);
	in->frequency = gnss_field_fixed(fields, 9, -FREQUENCY_LIMIT, FREQUENCY_LIMIT);
	in->phase = GNSS_ABSENT;
	in->slot = GNSS_ABSENT;
	in->elevation = GNSS_ABSENT;

	if (version) {
		/* Version 0 has a flag here, and then satellite data. */
		if (!has_fraction(*fields) && gnss_fields_left(fields) >= LEGACY_FIELDS)
			return false;
		in->phase = gnss_field_fixed(fields, 9, -PHASE_LIMIT, PHASE_LIMIT);
		in->flags = gnss_field_int(fields, 0, S64_MAX);
	} else {
		if (has_fraction(*fields))
			return false;
		in->flags = or_else(gnss_field_hex(fields, U8_MAX), 0) & 1 ?
			    TESEO_DSP_AVAILABLE | TESEO_DSP_PREAMBLE : TESEO_DSP_AVAILABLE;
	}
	in->cn0 = gnss_field_fixed(fields, 6, 0, GNSS_MAX_CN0);

	/* Documented as seconds, but it grows by 1000 a second. */
	in->track_ms = gnss_field_int(fields, S32_MIN, U32_MAX);

	/* What follows in version 1 differs between firmwares. */
	if (version > 1 && gnss_fields_left(fields) <= TRAILING_FIELDS) {
		gnss_fields_skip(fields, 3);	/* code and phase noise, slip count */
		in->slot = gnss_field_int(fields, 0, GNSS_GLONASS_SLOTS);
		in->elevation = gnss_field_int(fields, -128, 127);
	}
	return !fields->bad && in->id != GNSS_ABSENT && in->flags != GNSS_ABSENT;
}

static const struct id_range *find_range(s64 id)
{
	const struct id_range *range;

	for (range = id_ranges; range < id_ranges + ARRAY_SIZE(id_ranges); range++)
		if (id <= range->last)
			return id >= range->first ? range : NULL;
	return NULL;
}

static struct gnss_epoch_sv identify(struct gnss_decoder *decoder,
				     const struct id_range *range,
				     const struct measurement *in)
{
	/* RINEX numbers of the QZSS satellites with PRN 203 to 206 for L1C/B. */
	static const u8 l1cb_numbers[] = { 4, 5, 8, 9 };
	unsigned int index = in->id - range->first, number = range->number + index;

	/* GLONASS ids run through the channels twice, once for each antipode. */
	if (range->system == GNSS_EPOCH_SYSTEM_GLONASS) {
		if (!range->band || in->slot > 0)
			teseo_state(decoder)->slot[index] = or_else(in->slot, 0);
		return gnss_glonass_sv(decoder, teseo_state(decoder)->slot[index],
				       GNSS_MIN_CHANNEL + (int)(index % GLONASS_CHANNELS));
	}
	if (range->system == GNSS_EPOCH_SYSTEM_QZSS && number > QZSS_PRNS)
		number = l1cb_numbers[number - QZSS_PRNS - 1];
	return gnss_sv(range->system, number);
}

/*
 * Pseudoranges come modulo 200 ms, and true ones lie between 60 and 140 ms. The
 * first of a set is put between 50 and 250 ms and the others within 100 ms of
 * it, so that they agree even when the receiver's clock is far off.
 */
static s64 unwrap_range(s64 range, s64 *reference, bool reliable)
{
	s64 lowest = *reference ? *reference - RANGE_MODULUS / 2 : RANGE_MODULUS / 4;

	while (range < lowest)
		range += RANGE_MODULUS;
	while (range >= lowest + RANGE_MODULUS)
		range -= RANGE_MODULUS;
	if (!*reference && reliable)
		*reference = range;
	return range;
}

static void set_range(struct gnss_teseo_set *set, struct gnss_epoch_obs *obs,
		      const struct measurement *in)
{
	bool locked = in->flags & TESEO_DSP_PREAMBLE;

	/* Without the preamble, version 0 is off by whole milliseconds. */
	if (!or_else(in->range, 0) || (!set->version && !locked))
		return;

	obs->flags |= GNSS_EPOCH_OBS_HAS_RANGE;
	if (!set->version)
		obs->flags |= GNSS_EPOCH_OBS_SYSTEM_BIAS;
	obs->range = unwrap_range(in->range,
				  &set->reference[set->version ? 0 : obs->sv.system],
				  locked);
}

/*
 * The document's formula is for B1I. Whether another BeiDou band is inverted
 * too shows in its frequency, most of which is the clock offset.
 */
static bool is_inverted(const struct gnss_teseo_set *set, const struct id_range *range,
			s64 frequency)
{
	if (range->system != GNSS_EPOCH_SYSTEM_BEIDOU || !set->inverted)
		return false;
	return !range->band || (frequency < 0) != (set->clock_offset < 0);
}

static void set_carrier(const struct gnss_teseo_set *set, struct gnss_epoch_obs *obs,
			const struct id_range *range, const struct measurement *in)
{
	int sign = is_inverted(set, range, in->frequency) ? -1 : 1;
	u32 hz = gnss_frequency(obs->sv, obs->signal.code[0]);

	/* The receiver's phase grows with its Doppler shift; RINEX's falls. */
	if (or_else(in->phase, 0)) {
		obs->flags |= GNSS_EPOCH_OBS_HAS_PHASE;
		obs->phase = -sign * in->phase;
	}
	if (in->frequency != GNSS_ABSENT && set->clock_offset != GNSS_ABSENT) {
		obs->flags |= GNSS_EPOCH_OBS_HAS_DOPPLER;
		obs->doppler = sign * in->frequency -
			       gnss_shift_at(set->clock_offset, L1_HZ, hz);
	}
}

static noinline_for_stack void
add_measurement(struct gnss_decoder *decoder, struct gnss_draft *draft,
		const struct id_range *range, const struct measurement *in)
{
	struct gnss_teseo_set *set = &teseo_state(decoder)->set;
	struct gnss_epoch_obs *obs;
	struct gnss_epoch_sat *sat;

	obs = gnss_draft_new_obs(draft, identify(decoder, range, in),
				 gnss_teseo_signal(range->system, range->band));
	if (set->version) {
		obs->flags = gnss_teseo_warnings(in->flags);
		gnss_health_raise(draft, spoofing, !!(obs->flags & GNSS_EPOCH_OBS_SPOOFED));
	}
	set_range(set, obs, in);
	set_carrier(set, obs, range, in);
	if (in->cn0 > 0) {
		obs->flags |= GNSS_EPOCH_OBS_HAS_CN0;
		obs->cn0 = in->cn0;
	}
	if (in->track_ms >= 0) {
		obs->flags |= GNSS_EPOCH_OBS_HAS_LOCK;
		obs->lock_ms = in->track_ms;
		obs->lock_step_ms = 1;
	}

	/* Without its slot, a GLONASS satellite would double GSV's entry. */
	if (in->elevation >= -90 && in->elevation <= 90 && obs->sv.number) {
		sat = gnss_draft_sat(draft, obs->sv);
		if (sat)
			gnss_sat_set_elevation(sat, in->elevation * GNSS_MICRO);
	}
	gnss_draft_add_obs(draft);
}

static int decode_ts(struct gnss_sentence *sentence)
{
	struct gnss_teseo_set *set = &teseo_state(sentence->decoder)->set;
	const struct id_range *range;
	struct gnss_draft *draft;
	struct measurement in;

	if (!set->open)
		return 0;
	if (!read_measurement(&sentence->fields, set->version, &in))
		return -EBADMSG;

	range = find_range(in.id);
	if (range) {
		/* A repeat is of the next instant, whose $PSTMTG was lost. */
		if (set->seen[in.id >> 3] & BIT(in.id & 7)) {
			set->open = false;
			return 0;
		}
		set->seen[in.id >> 3] |= BIT(in.id & 7);
	}

	draft = begin(sentence, set->time, GNSS_MESSAGE_OBS | GNSS_MESSAGE_OBS_RUN);
	if (range && in.flags & TESEO_DSP_AVAILABLE)
		add_measurement(sentence->decoder, draft, range, &in);
	return 0;
}

static int decode_utc(struct gnss_sentence *sentence)
{
	struct gnss_fields *fields = &sentence->fields;
	struct gnss_decoder *decoder = sentence->decoder;
	s64 tod = gnss_field_time(fields), leap, validity;
	int day = gnss_field_date(fields);
	struct gnss_draft *draft;

	gnss_fields_skip(fields, 1);	/* the same time in seconds */
	leap = gnss_field_int(fields, -1, 127);
	validity = gnss_field_int(fields, 0, LEAP_FROM_SKY);
	if (fields->bad || validity == GNSS_ABSENT)
		return -EBADMSG;

	teseo_state(decoder)->leap_stored = validity != LEAP_FROM_SKY;
	draft = begin_with_leap(sentence, gnss_instant_utc(day, tod), validity ? leap : 0,
				validity == LEAP_FROM_SKY);
	gnss_set(&draft->epoch.health, leap_confirmed, validity == LEAP_FROM_SKY);
	return 0;
}

static int decode_pps_data(struct gnss_sentence *sentence)
{
	struct gnss_timeline *timeline = &sentence->decoder->assembler.timeline;
	struct gnss_fields *fields = &sentence->fields;
	s64 on, valid, synchronised, leap, error;
	struct gnss_draft *draft;
	bool good;

	on = gnss_field_int(fields, 0, 1);
	valid = gnss_field_int(fields, 0, 1);
	synchronised = gnss_field_int(fields, 0, 1);
	gnss_fields_skip(fields, 17);	/* the pulse's settings */
	leap = gnss_field_int(fields, -1, 127);
	gnss_fields_skip(fields, 3);	/* other time scales */
	error = gnss_field_fixed(fields, 12, -GNSS_PICO, GNSS_PICO);
	if (fields->bad || synchronised == GNSS_ABSENT)
		return -EBADMSG;

	good = on == 1 && valid == 1 && synchronised == 1;
	draft = begin(sentence, (struct gnss_instant){}, GNSS_MESSAGE_ONCE);
	gnss_set(&draft->epoch.health, pulse_valid, good);
	gnss_set(&draft->epoch.health, pulse_error, error);
	if (good && !teseo_state(sentence->decoder)->leap_stored && leap > 0)
		gnss_health_leap(timeline, draft, &teseo_state(sentence->decoder)->leap_doubted,
				 leap, true);
	return 0;
}

/* Its first three states are numbered as the uapi's. */
static int decode_antenna_status(struct gnss_sentence *sentence)
{
	s64 status = gnss_field_int(&sentence->fields, 0, U8_MAX);
	struct gnss_draft *draft;

	if (status == GNSS_ABSENT)
		return -EBADMSG;
	if (status > GNSS_EPOCH_ANTENNA_SHORT)
		return 0;

	draft = gnss_assembler_aside(&sentence->decoder->assembler);
	gnss_set(&draft->epoch.health, antenna, status);
	return 0;
}

static const struct {
	const char *name;
	int (*decode)(struct gnss_sentence *sentence);
} sentences[] = {
	{ "TS", decode_ts },
	{ "TG", decode_tg },
	{ "UTC", decode_utc },
	{ "PPSDATA", decode_pps_data },
	{ "ANTENNASTATUS", decode_antenna_status },
};

int gnss_teseo_nmea_decode(struct gnss_decoder *decoder,
			   const struct gnss_frame *frame)
{
	unsigned int length = gnss_nmea_address_length(frame) - PREFIX_LENGTH, i;
	struct gnss_sentence sentence = {
		.decoder = decoder,
		.frame = frame,
		.fields = gnss_fields_of(frame),
	};
	int error;

	/* Without fields it is the echo of a query. */
	if (!gnss_fields_left(&sentence.fields))
		return 0;

	for (i = 0; i < ARRAY_SIZE(sentences); i++) {
		if (strlen(sentences[i].name) != length ||
		    memcmp(frame->payload + PREFIX_LENGTH, sentences[i].name, length))
			continue;
		sentence.tag = FIRST_TAG + i;
		error = sentences[i].decode(&sentence);
		decoder->fault.field = sentence.fields.fault;
		return error;
	}
	return 0;
}
