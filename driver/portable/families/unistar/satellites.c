// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * UniStar binary: the messages that have one value for each satellite of the
 * latest SI. An id pairs a letter for the quantity with one for the signal.
 */
#include "portable/epoch/field_map.h"
#include "portable/epoch/ieee754.h"
#include "unistar.h"

#define FIRST_GLONASS_ID	38
#define GLONASS_CHANNEL_BASE	45

#define SHORT_RANGE_OFFSET	20000		/* 2e-7 s, in its unit of 1e-11 s */
#define DOPPLER_UNIT		(-100000)	/* positive for a receding satellite */
#define SHORT_PHASE_BITS	40

/* The letters of the signals after C/A, whose letter depends on the quantity. */
static const char signal_letters[] = "1235l";

#define SIGNAL_COUNT		6

static const struct {
	u8 last_id, system, first_number;
} id_ranges[] = {
	{ 0, 0, 0 },
	{ 37, GNSS_EPOCH_SYSTEM_GPS, 1 },
	{ 70, GNSS_EPOCH_SYSTEM_GLONASS, 1 },
	{ 119, GNSS_EPOCH_SYSTEM_GALILEO, 1 },
	{ 142, GNSS_EPOCH_SYSTEM_SBAS, 20 },
	{ 192, 0, 0 },
	{ 202, GNSS_EPOCH_SYSTEM_QZSS, 1 },
	{ 210, 0, 0 },
	{ 240, GNSS_EPOCH_SYSTEM_BEIDOU, 1 },
	{ 247, GNSS_EPOCH_SYSTEM_NAVIC, 1 },
	{ 255, 0, 0 },
};

/* A short pseudorange is @short_unit times 1e-11 s, plus @short_base_ms. */
static const struct {
	char codes[SIGNAL_COUNT][3];
	u8 short_unit, short_base_ms;
} systems[GNSS_SYSTEM_COUNT] = {
	[GNSS_EPOCH_SYSTEM_GPS] = { { "1C", "1W", "2W", "2X", "5X", "1X" }, 1, 75 },
	[GNSS_EPOCH_SYSTEM_GLONASS] = { { "1C", "1P", "2P", "2C", "3X" }, 1, 75 },
	[GNSS_EPOCH_SYSTEM_GALILEO] = { { "1X", "8X", "7X", "6X", "5X" }, 2, 85 },
	[GNSS_EPOCH_SYSTEM_SBAS] = { { "1C", "", "", "", "5X" }, 1, 125 },
	[GNSS_EPOCH_SYSTEM_QZSS] = { { "1C", "1Z", "6X", "2X", "5X", "1X" }, 2, 125 },
	[GNSS_EPOCH_SYSTEM_BEIDOU] = { { "2I", "8X", "7I", "6I", "5X", "1X" }, 2, 105 },
	[GNSS_EPOCH_SYSTEM_NAVIC] = { { "", "", "", "", "5X" }, 2, 105 },
};

/* One satellite's value in a message. */
struct cell {
	struct gnss_draft *draft;
	struct gnss_epoch_sv sv;
	struct gnss_epoch_signal signal;
	const u8 *at;
};

static struct gnss_epoch_signal signal_of(struct gnss_epoch_sv sv, unsigned int index)
{
	return gnss_signal(systems[sv.system].codes[index], index + 1);
}

static bool is_glonass(u8 id)
{
	return id >= FIRST_GLONASS_ID && id < FIRST_GLONASS_ID + GNSS_UNISTAR_GLONASS_IDS;
}

/* False for a reserved id, and for GLONASS without either slot or channel. */
static bool identify(struct gnss_decoder *decoder, unsigned int index,
		     struct gnss_epoch_sv *sv)
{
	unsigned int id = unistar_state(decoder)->ids[index], i = 0;

	if (is_glonass(id)) {
		*sv = gnss_glonass_sv(decoder, unistar_state(decoder)->slots[index],
				      (int)id - GLONASS_CHANNEL_BASE);
		return sv->number || sv->channel != GNSS_EPOCH_NO_CHANNEL;
	}

	while (id > id_ranges[i].last_id)
		i++;
	if (!id_ranges[i].first_number)
		return false;
	*sv = gnss_sv(id_ranges[i].system,
		      id_ranges[i].first_number + id - id_ranges[i - 1].last_id - 1);
	return true;
}

static int decode_indices(struct gnss_unistar *unistar, const struct gnss_frame *frame)
{
	unsigned int i;

	unistar->indexed = frame->payload_length <= ARRAY_SIZE(unistar->ids);
	if (!unistar->indexed)
		return -EBADMSG;

	unistar->count = frame->payload_length;
	memcpy(unistar->ids, frame->payload, unistar->count);

	/* A channel that was given up may come back as the antipodal satellite. */
	for (i = 0; i < GNSS_UNISTAR_GLONASS_IDS; i++)
		if (!memchr(unistar->ids, FIRST_GLONASS_ID + i, unistar->count))
			unistar->slot_of_id[i] = 0;
	for (i = 0; i < unistar->count; i++)
		if (is_glonass(unistar->ids[i]))
			unistar->slots[i] = unistar->slot_of_id[unistar->ids[i] - FIRST_GLONASS_ID];
	return 0;
}

static int decode_slots(struct gnss_unistar *unistar, const struct gnss_frame *frame)
{
	const u8 *slot = frame->payload;
	unsigned int count = 0, i, place;

	for (i = 0; i < unistar->count; i++)
		count += is_glonass(unistar->ids[i]);
	if (count != frame->payload_length)
		return -EBADMSG;

	for (i = 0; i < unistar->count; i++) {
		if (!is_glonass(unistar->ids[i]))
			continue;
		unistar->slots[i] = *slot <= GNSS_GLONASS_SLOTS ? *slot : 0;
		slot++;

		/* The last id is shared by all whose channel is unknown. */
		place = unistar->ids[i] - FIRST_GLONASS_ID;
		if (place < GNSS_UNISTAR_GLONASS_IDS - 1)
			unistar->slot_of_id[place] = unistar->slots[i];
	}
	return 0;
}

/* Integers are absent at their highest value. */
static s64 integer_32(const struct cell *cell)
{
	s32 value = get_unaligned_le32(cell->at);

	return value == S32_MAX ? GNSS_ABSENT : value;
}

static s64 integer_16(const struct cell *cell)
{
	s16 value = get_unaligned_le16(cell->at);

	return value == S16_MAX ? GNSS_ABSENT : value;
}

/* The distance that light covers in @count times 1e-11 s. */
static s64 light_distance(s64 count)
{
	return div_s64(count * GNSS_SPEED_OF_LIGHT, 100);
}

/* The satellite's C/A observation, which relative values refer to. */
static const struct gnss_epoch_obs *reference(const struct cell *cell, u32 needed)
{
	const struct gnss_epoch_obs *obs;

	obs = gnss_draft_find_obs(cell->draft, cell->sv, signal_of(cell->sv, 0));
	return obs && obs->flags & needed ? obs : NULL;
}

static s64 beyond_reference(const struct cell *cell, s64 distance)
{
	const struct gnss_epoch_obs *base = reference(cell, GNSS_EPOCH_OBS_HAS_RANGE);

	return base && distance != GNSS_ABSENT ? base->range + distance : GNSS_ABSENT;
}

/* A strength that came before its observation waits in the sky view. */
static struct gnss_epoch_obs *new_obs(const struct cell *cell, u32 flags)
{
	struct gnss_epoch_obs *obs = gnss_draft_new_obs(cell->draft, cell->sv, cell->signal);
	const struct gnss_epoch_sat *sat = gnss_draft_sat(cell->draft, cell->sv);
	unsigned int i;

	obs->flags = flags;
	for (i = 0; sat && i < sat->level_count; i++) {
		if (gnss_signal_equal(sat->levels[i].signal, cell->signal)) {
			obs->flags |= GNSS_EPOCH_OBS_HAS_CN0;
			obs->cn0 = sat->levels[i].cn0;
		}
	}
	return obs;
}

static void add_range(const struct cell *cell, s64 range)
{
	if (range <= 0 || range > GNSS_LIGHT_S_NM)
		return;
	new_obs(cell, GNSS_EPOCH_OBS_HAS_RANGE)->range = range;
	gnss_draft_add_obs(cell->draft);
}

static void add_phase_range(const struct cell *cell, s64 distance)
{
	if (distance == GNSS_ABSENT)
		return;
	gnss_obs_set_phase_range(new_obs(cell, 0), distance);
	gnss_draft_add_obs(cell->draft);
}

static void add_doppler(const struct cell *cell, s64 doppler)
{
	new_obs(cell, GNSS_EPOCH_OBS_HAS_DOPPLER)->doppler = doppler;
	gnss_draft_add_obs(cell->draft);
}

static void add_strength(const struct cell *cell, u32 unit)
{
	struct gnss_epoch_obs *obs;
	struct gnss_epoch_sat *sat;
	u32 cn0 = *cell->at * unit;

	if (!cn0 || *cell->at == U8_MAX || cn0 > GNSS_MAX_CN0)
		return;

	sat = gnss_draft_sat(cell->draft, cell->sv);
	if (sat)
		gnss_sat_add_level(sat, &cell->signal, cn0);
	obs = gnss_draft_find_obs(cell->draft, cell->sv, cell->signal);
	if (obs) {
		obs->flags |= GNSS_EPOCH_OBS_HAS_CN0;
		obs->cn0 = cn0;
	}
}

static void take_range(const struct cell *cell)
{
	add_range(cell, gnss_double(get_unaligned_le64(cell->at), GNSS_LIGHT_S_NM));
}

static void take_short_range(const struct cell *cell)
{
	s64 count = integer_32(cell);

	if (count != GNSS_ABSENT)
		add_range(cell, light_distance(count * systems[cell->sv.system].short_unit +
					       systems[cell->sv.system].short_base_ms *
					       100000000LL));
}

static s64 relative_distance(const struct cell *cell)
{
	return beyond_reference(cell, gnss_float(get_unaligned_le32(cell->at), GNSS_LIGHT_S_NM));
}

static void take_relative_range(const struct cell *cell)
{
	add_range(cell, relative_distance(cell));
}

static void take_short_relative_range(const struct cell *cell)
{
	s64 count = integer_16(cell);

	if (count != GNSS_ABSENT)
		add_range(cell, beyond_reference(cell, light_distance(count + SHORT_RANGE_OFFSET)));
}

static void take_phase(const struct cell *cell)
{
	s64 phase = gnss_double(get_unaligned_le64(cell->at), GNSS_NANO);

	if (!phase || phase == GNSS_ABSENT)
		return;
	new_obs(cell, GNSS_EPOCH_OBS_HAS_PHASE)->phase = phase;
	gnss_draft_add_obs(cell->draft);
}

static void take_relative_phase(const struct cell *cell)
{
	add_phase_range(cell, relative_distance(cell));
}

static void take_short_relative_phase(const struct cell *cell)
{
	s64 count = integer_32(cell), distance;

	if (count == GNSS_ABSENT)
		return;
	distance = mul_u64_u64_shr(abs(count), GNSS_LIGHT_S_NM, SHORT_PHASE_BITS);
	add_phase_range(cell, beyond_reference(cell, count < 0 ? -distance : distance));
}

static void take_doppler(const struct cell *cell)
{
	s64 count = integer_32(cell);

	if (count != GNSS_ABSENT)
		add_doppler(cell, count * DOPPLER_UNIT);
}

/* The difference from the C/A Doppler shift is taken at the C/A frequency. */
static void take_relative_doppler(const struct cell *cell)
{
	const struct gnss_epoch_obs *base = reference(cell, GNSS_EPOCH_OBS_HAS_DOPPLER);
	u32 hz = gnss_frequency(cell->sv, cell->signal.code[0]);
	u32 base_hz = base ? gnss_frequency(cell->sv, base->signal.code[0]) : 0;
	s64 count = integer_16(cell);

	if (count != GNSS_ABSENT && hz && base_hz)
		add_doppler(cell, gnss_shift_at(base->doppler + count * DOPPLER_UNIT, base_hz, hz));
}

static void take_strength(const struct cell *cell)
{
	add_strength(cell, GNSS_MICRO);
}

static void take_fine_strength(const struct cell *cell)
{
	add_strength(cell, GNSS_MICRO / 4);
}

static void take_tracking_time(const struct cell *cell)
{
	struct gnss_epoch_obs *obs = gnss_draft_find_obs(cell->draft, cell->sv, cell->signal);
	u16 seconds = get_unaligned_le16(cell->at);

	if (!obs || seconds == U16_MAX)
		return;
	obs->flags |= GNSS_EPOCH_OBS_HAS_LOCK;
	obs->lock_ms = seconds * MSEC_PER_SEC;
	obs->lock_step_ms = MSEC_PER_SEC;
}

static void take_elevation(const struct cell *cell)
{
	struct gnss_epoch_sat *sat = gnss_draft_sat(cell->draft, cell->sv);
	s8 degrees = *cell->at;

	if (sat && abs(degrees) <= 90)
		gnss_sat_set_elevation(sat, degrees * GNSS_MICRO);
}

static void take_azimuth(const struct cell *cell)
{
	struct gnss_epoch_sat *sat = gnss_draft_sat(cell->draft, cell->sv);

	if (sat && *cell->at <= 180)
		gnss_sat_set_azimuth(sat, *cell->at % 180 * 2 * GNSS_MICRO);
}

/* The codes for a satellite in use say which measurements; the rest, why not. */
static void take_status(const struct cell *cell)
{
	struct gnss_epoch_sat *sat = gnss_draft_sat(cell->draft, cell->sv);
	u8 code = *cell->at;

	cell->draft->lists_used = true;
	if (sat && (code <= 3 || (code >= 40 && code != 63)))
		sat->flags |= GNSS_EPOCH_SAT_USED;
}

enum role {
	SKY,		/* not about observations */
	SUMMARY,	/* likewise, and a solution type follows the values */
	DETAIL,		/* adds to observations, but makes none */
	MEASUREMENT,
};

/*
 * In @id, a star stands for a signal's letter. @ca is that letter for C/A, if
 * the quantity exists for it.
 */
static const struct quantity {
	char id[3], ca;
	u8 size, role;
	void (*take)(const struct cell *cell);
} quantities[] = {
	{ "EL", 0, 1, SKY, take_elevation },
	{ "AZ", 0, 1, SKY, take_azimuth },
	{ "SS", 0, 1, SUMMARY, take_status },
	{ "TC", 0, 2, DETAIL, take_tracking_time },
	{ "E*", 'C', 1, DETAIL, take_strength },
	{ "*E", 'C', 1, DETAIL, take_fine_strength },
	{ "R*", 'C', 8, MEASUREMENT, take_range },
	{ "r*", 'c', 4, MEASUREMENT, take_short_range },
	{ "*R", 0, 4, MEASUREMENT, take_relative_range },
	{ "*r", 0, 2, MEASUREMENT, take_short_relative_range },
	{ "P*", 'C', 8, MEASUREMENT, take_phase },
	{ "*P", 'C', 4, MEASUREMENT, take_relative_phase },
	{ "*p", 'c', 4, MEASUREMENT, take_short_relative_phase },
	{ "D*", 'C', 4, MEASUREMENT, take_doppler },
	{ "*d", 0, 2, MEASUREMENT, take_relative_doppler },
};

/* The index of the signal for which @id is @quantity, or -1 if it is another. */
static int match(const struct quantity *quantity, const u8 *id)
{
	unsigned int star = quantity->id[1] == '*';
	const char *letter;

	if (quantity->id[star] != '*')
		return memcmp(id, quantity->id, 2) ? -1 : 0;
	if (id[!star] != quantity->id[!star])
		return -1;
	if (id[star] == quantity->ca)
		return 0;

	letter = memchr(signal_letters, id[star], SIGNAL_COUNT - 1);
	return letter ? letter - signal_letters + 1 : -1;
}

static void count_used(struct gnss_draft *draft)
{
	unsigned int used = 0, i;

	for (i = 0; i < draft->epoch.sat_count; i++)
		used += !!(draft->sats[i].flags & GNSS_EPOCH_SAT_USED);
	gnss_put(draft, &draft->epoch.fix, sats_used, used);
}

static int decode_values(struct gnss_decoder *decoder, const struct gnss_frame *frame,
			 const struct quantity *quantity, unsigned int signal)
{
	struct gnss_unistar *unistar = unistar_state(decoder);
	unsigned int flags = 0, length = unistar->count * quantity->size, i;
	struct cell cell = { .at = frame->payload };

	if (frame->payload_length != length + (quantity->role == SUMMARY))
		return -EBADMSG;

	unistar->measuring |= quantity->role == MEASUREMENT;
	if (unistar->measuring && quantity->role >= DETAIL)
		flags = GNSS_MESSAGE_OBS | GNSS_MESSAGE_OBS_RUN;
	cell.draft = gnss_unistar_join(decoder, frame, flags, GNSS_RANK_NORMAL);

	for (i = 0; i < unistar->count; i++, cell.at += quantity->size) {
		if (!identify(decoder, i, &cell.sv))
			continue;
		cell.signal = signal_of(cell.sv, signal);
		quantity->take(&cell);
	}
	if (quantity->role == SUMMARY)
		count_used(cell.draft);
	return 0;
}

int gnss_unistar_satellites(struct gnss_decoder *decoder, const struct gnss_frame *frame)
{
	unsigned int i;
	int signal;

	if (frame->type == GNSS_UNISTAR_TYPE('S', 'I'))
		return decode_indices(unistar_state(decoder), frame);
	if (!unistar_state(decoder)->indexed)
		return 0;
	if (frame->type == GNSS_UNISTAR_TYPE('N', 'N'))
		return decode_slots(unistar_state(decoder), frame);

	for (i = 0; i < ARRAY_SIZE(quantities); i++) {
		signal = match(&quantities[i], frame->data);
		if (signal >= 0)
			return decode_values(decoder, frame, &quantities[i], signal);
	}
	return 0;
}
