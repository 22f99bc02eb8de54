// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The sky view: GSV and GSA, and the many ways in which they number satellites. */
#include "nmea.h"

#define ANY_SYSTEM	(-1)
#define MAX_ID		9999
#define GSV_GROUP	4	/* fields for one satellite */
#define GSV_MAX_SATS	4
#define GSA_STANDARD_IDS	12
#define GSA_MAX_IDS	32
#define GSA_DOPS	3
#define GSA_STANDARD_FIELDS	17

#define GPS		GNSS_EPOCH_SYSTEM_GPS
#define GLONASS		GNSS_EPOCH_SYSTEM_GLONASS
#define GALILEO		GNSS_EPOCH_SYSTEM_GALILEO
#define SBAS		GNSS_EPOCH_SYSTEM_SBAS
#define QZSS		GNSS_EPOCH_SYSTEM_QZSS
#define BEIDOU		GNSS_EPOCH_SYSTEM_BEIDOU
#define NAVIC		GNSS_EPOCH_SYSTEM_NAVIC

#define NAMED		false
#define MIXED		true

/* The first row to fit wins. */
static const struct gnss_id_range common_ids[] = {
	{ 1, 32, GPS, 1, MIXED },
	{ 33, 64, SBAS, 20, MIXED },
	{ 65, 96, GLONASS, 1, MIXED },
	{ 1, 32, GLONASS, 1, NAMED },
	{ 1, 36, GALILEO, 1, NAMED },
	{ 1, 63, BEIDOU, 1, NAMED },
	{ 1, 10, QZSS, 1, NAMED },
	{ 1, 14, NAVIC, 1, NAMED },
	{ 101, 136, GALILEO, 1, NAMED },
	{ 101, 163, BEIDOU, 1, NAMED },
	{ 120, 158, SBAS, 20, MIXED },
	{ 183, 191, QZSS, 1, MIXED },	/* the L1S signal's PRNs */
	{ 193, 200, QZSS, 1, MIXED },
	{ 201, 202, QZSS, 9, NAMED },
	{ 201, 263, BEIDOU, 1, MIXED },
	{ 301, 336, GALILEO, 1, MIXED },
	{ 401, 463, BEIDOU, 1, MIXED },
	{ }
};

/* Signal ids of NMEA 4.11. An id that covers several signals leaves that open. */
static const char signal_codes[GNSS_SYSTEM_COUNT][16][3] = {
	[GPS] = { [1] = "1C", "1P", "1M", "2P", "2S", "2L", "5I", "5Q" },
	[GLONASS] = { [1] = "1C", "1P", "2C", "2P" },
	[GALILEO] = { [1] = "5?", "7?", "8?", "6A", "6?", "1A", "1?" },
	[SBAS] = { [1] = "1C", [7] = "5I", "5Q" },
	[QZSS] = { [1] = "1C", "1S", "1L", "1Z", "2S", "2L", "5I", "5Q", "6S", "6E" },
	[BEIDOU] = { [1] = "2I", "2Q", "1?", "1A", "5?", "7?", "8?", "6I", "6Q", "6A", "7I", "7Q" },
	[NAVIC] = { [1] = "5A", "9A", "5?", "9?", "1?" },
};

static int system_of_talker(u16 talker)
{
	switch (talker) {
	case GNSS_NMEA_TALKER('G', 'L'):
		return GLONASS;
	case GNSS_NMEA_TALKER('G', 'A'):
		return GALILEO;
	case GNSS_NMEA_TALKER('G', 'B'):
	case GNSS_NMEA_TALKER('B', 'D'):
	case GNSS_NMEA_TALKER('P', 'Q'):
		return BEIDOU;
	case GNSS_NMEA_TALKER('G', 'Q'):
	case GNSS_NMEA_TALKER('Q', 'Z'):
		return QZSS;
	case GNSS_NMEA_TALKER('G', 'I'):
	case GNSS_NMEA_TALKER('I', 'R'):
		return NAVIC;
	default:
		return ANY_SYSTEM;
	}
}

/* Under id 1, as under GP, receivers also list SBAS and QZSS. */
static int system_of(const struct gnss_sentence *sentence, s64 system_id)
{
	static const s8 systems[] = { [1] = ANY_SYSTEM, GLONASS, GALILEO, BEIDOU, QZSS, NAVIC };

	if (system_id > 0 && system_id < (s64)ARRAY_SIZE(systems))
		return systems[system_id];
	return system_of_talker(sentence->talker);
}

static const struct gnss_id_range *search(const struct gnss_id_range *range,
					  unsigned int id, int system)
{
	for (; range && range->last; range++)
		if (id >= range->first && id <= range->last &&
		    (system == ANY_SYSTEM ? range->mixed : system == range->system))
			return range;
	return NULL;
}

static const struct gnss_id_range *find_range(const struct gnss_decoder *decoder,
					      unsigned int id, int system)
{
	return search(decoder->maker_ids, id, system) ?: search(common_ids, id, system);
}

/* The named system decides first, and the id's range second. */
static struct gnss_epoch_sat *find_sat(struct gnss_sentence *sentence,
				       struct gnss_draft *draft, int system, unsigned int id)
{
	const struct gnss_id_range *range = find_range(sentence->decoder, id, system);

	if (!range && id > GNSS_MAX_SV_NUMBER)
		range = find_range(sentence->decoder, id, ANY_SYSTEM);
	if (!range)
		return NULL;

	return gnss_draft_sat(draft, gnss_sv(range->system, id - range->first + range->number));
}

struct gsv_group {
	s32 id;
	s32 elevation;
	s32 azimuth;
	s32 cn0;
};

#define NOT_GIVEN	S32_MIN

static s32 narrow(s64 value)
{
	return value == GNSS_ABSENT ? NOT_GIVEN : value;
}

static void read_group(struct gnss_fields *fields, struct gsv_group *group)
{
	fields->optional = false;
	group->id = narrow(gnss_field_int(fields, 0, MAX_ID));
	fields->optional = true;
	group->elevation = narrow(gnss_field_fixed(fields, 6, -90 * GNSS_MICRO, 90 * GNSS_MICRO));
	group->azimuth = narrow(gnss_field_fixed(fields, 6, -180 * GNSS_MICRO, 360 * GNSS_MICRO));
	group->cn0 = narrow(gnss_field_fixed(fields, 6, 0, 99 * GNSS_MICRO));
}

static noinline_for_stack struct gnss_epoch_sat *
sat_of_group(struct gnss_sentence *sentence, struct gnss_draft *draft, int system,
	     const struct gsv_group *group)
{
	if (group->id > 0)
		return find_sat(sentence, draft, system, group->id);

	/* A GLONASS satellite has no id until its slot is known. */
	if (system == GLONASS && group->cn0 > 0)
		return gnss_draft_sat(draft, gnss_sv(GLONASS, 0));
	return NULL;
}

static noinline_for_stack void put_group(struct gnss_epoch_sat *sat, const struct gsv_group *group,
					 s64 signal_id)
{
	struct gnss_epoch_signal signal;

	if (!sat)
		return;
	if (group->elevation != NOT_GIVEN)
		gnss_sat_set_elevation(sat, group->elevation);
	if (group->azimuth != NOT_GIVEN)
		gnss_sat_set_azimuth(sat, group->azimuth + (group->azimuth < 0) * 360 * GNSS_MICRO);

	/* A strength of 00 means that the satellite is not being tracked. */
	if (group->cn0 <= 0)
		return;
	if (signal_id > 0)
		signal = gnss_signal(signal_codes[sat->sv.system][signal_id], signal_id);
	gnss_sat_add_level(sat, signal_id > 0 ? &signal : NULL, group->cn0);
}

int gnss_nmea_gsv(struct gnss_sentence *sentence)
{
	struct gnss_fields *fields = &sentence->fields;
	s64 parts = gnss_field_int(fields, 0, 99);
	s64 part = gnss_field_int(fields, 0, 99);
	struct gsv_group groups[GSV_MAX_SATS];
	unsigned int count, extra, i;
	struct gnss_draft *draft;
	s64 signal_id;
	int system;

	/* Only the first part must give the totals. */
	if (parts == GNSS_ABSENT && part > 1)
		parts = max_t(s64, sentence->decoder->gsv_parts, part);
	if (part < 0 || part > max(parts, 1LL))
		return gnss_malformed(sentence->decoder, "part number");
	sentence->decoder->gsv_parts = max(parts, 0LL);

	fields->optional = true;
	gnss_field_int(fields, 0, MAX_ID);	/* satellites in view */
	count = sentence->field_count - 3;
	extra = count % GSV_GROUP;
	count /= GSV_GROUP;
	if (count > GSV_MAX_SATS || extra > 2)
		return gnss_malformed(sentence->decoder, "count of fields");

	for (i = 0; i < count; i++)
		read_group(fields, &groups[i]);
	signal_id = gnss_field_hex(fields, ARRAY_SIZE(signal_codes[0]) - 1);
	system = system_of(sentence, gnss_field_hex(fields, 0xf));

	/* Only Qualcomm's PQ sentences end in a system id as well. */
	if (extra == 2 && sentence->talker != GNSS_NMEA_TALKER('P', 'Q'))
		return gnss_malformed(sentence->decoder, "count of fields");

	if (signal_id > 0)
		sentence->tag |= signal_id << GNSS_NMEA_TAG_ID_SHIFT;
	draft = gnss_sentence_begin(sentence, GNSS_UNKNOWN, GNSS_ABSENT,
				    part < parts ? GNSS_MESSAGE_MORE : 0, GNSS_RANK_NORMAL);
	if (!draft)
		return -EBADMSG;

	for (i = 0; i < count; i++)
		put_group(sat_of_group(sentence, draft, system, &groups[i]), &groups[i], signal_id);
	return 0;
}

/* Fields count from 1. */
static noinline_for_stack bool has_point(const struct gnss_sentence *sentence, unsigned int field)
{
	struct gnss_fields fields = gnss_fields_of(sentence->frame);
	struct gnss_text text;

	gnss_fields_skip(&fields, field - 1);
	text = gnss_field_text(&fields);
	return gnss_text_whole_length(text) < text.length;
}

/* A DOP has a decimal point or is empty; a system id is one bare digit. */
static bool gsa_has_system_id(const struct gnss_sentence *sentence)
{
	const u8 *end = sentence->fields.end;

	if (sentence->field_count == GSA_STANDARD_FIELDS + 1 && end[-2] != ',')
		return !has_point(sentence, sentence->field_count);
	if (sentence->field_count > GSA_STANDARD_FIELDS + 1 && end[-1] == ',')
		return has_point(sentence, sentence->field_count - GSA_DOPS);
	return sentence->field_count > GSA_STANDARD_FIELDS && end[-2] == ',';
}

int gnss_nmea_gsa(struct gnss_sentence *sentence)
{
	bool has_system_id = gsa_has_system_id(sentence);
	unsigned int count = sentence->field_count - 2 - GSA_DOPS - has_system_id;
	bool extra_dop = count > GSA_STANDARD_IDS && has_point(sentence, 2 + count);
	struct gnss_fields *fields = &sentence->fields;
	s64 mode, pdop, hdop, vdop, system_id;
	struct gnss_epoch_fix *fix;
	struct gnss_draft *draft;
	u16 ids[GSA_MAX_IDS];
	unsigned int i;

	if (count > GSA_MAX_IDS)
		return gnss_malformed(sentence->decoder, "count of fields");

	count -= extra_dop;
	fields->optional = true;
	gnss_field_char(fields, "AM");
	fields->optional = false;
	mode = gnss_field_int(fields, 0, 3);
	for (i = 0; i < count; i++)
		ids[i] = max(gnss_field_int(fields, 0, MAX_ID), 0LL);
	fields->optional = true;
	pdop = gnss_field_dop(fields);
	hdop = gnss_field_dop(fields);
	vdop = gnss_field_dop(fields);
	gnss_fields_skip(fields, extra_dop);
	system_id = gnss_field_hex(fields, 0xf);

	if (system_id > 0)
		sentence->tag |= system_id << GNSS_NMEA_TAG_ID_SHIFT;
	draft = gnss_sentence_begin(sentence, GNSS_UNKNOWN, GNSS_ABSENT, 0, GNSS_RANK_COARSE);
	if (!draft)
		return -EBADMSG;

	/*
	 * Whether there is a fix is for the timed sentences to say: a system
	 * that takes no part in it may report none.
	 */
	fix = &draft->epoch.fix;
	if (mode >= 2 && (GNSS_EPOCH_HAS(fix, lat) || !GNSS_EPOCH_HAS(fix, mode)))
		gnss_put(draft, fix, mode, mode == 2 ? GNSS_EPOCH_MODE_2D : GNSS_EPOCH_MODE_3D);
	else if (mode != GNSS_ABSENT && !GNSS_EPOCH_HAS(fix, mode))
		gnss_set(fix, mode, GNSS_EPOCH_MODE_NONE);
	gnss_put(draft, fix, pdop, pdop);
	gnss_put(draft, fix, hdop, hdop);
	gnss_put(draft, fix, vdop, vdop);

	draft->lists_used = true;
	for (i = 0; i < count; i++) {
		struct gnss_epoch_sat *sat = NULL;

		if (ids[i])
			sat = find_sat(sentence, draft, system_of(sentence, system_id), ids[i]);
		if (sat)
			sat->flags |= GNSS_EPOCH_SAT_USED;
	}
	return 0;
}
