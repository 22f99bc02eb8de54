// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* BeiDou D1 and D2 subframes (B1I interface document 3.0, 5.2 and 5.3). */
#include "nav/broadcast.h"
#include "nav/timescale.h"
#include "nav/wire.h"

#define WORDS		10
#define D2_PAGE_WORDS	5	/* the rest of D2's first subframe is for other use */
#define BLOCK_BITS	11
#define CHECK_BITS	4
#define BCH_GENERATOR	0x13
#define PREAMBLE	0x712

#define FIRST_WORD_DATA	26
#define WORD_DATA	22
#define DATA_BITS	(FIRST_WORD_DATA + (WORDS - 1) * WORD_DATA)

#define BASIC_ALMANACS	30
#define EXPANDED_PAGES	13
#define EXPANSION_ON	3

/* An almanac is up to a week old, and its page has no week number. */
#define USUAL_ALMANAC_AGE	(2.5 * NAV_DAY)

/* Nothing but their time shows that subframes belong together. */
static const struct nav_recipe d1_recipe = { 12, { 186, 186, 186 } };
static const struct nav_recipe d2_recipe = { 27, { 60, 64, 66, 64, 64, 64, 64, 66, 64, 19 } };

static const struct nav_field status[] = {
	ICD(HEALTH), ICD(IODC), ICD(WIRE_ACCURACY), ICD(WIRE_WEEK), ICD(WIRE_TOC),
	ICD(TGD), ICD(TGD2), {}
};

static const struct nav_field ionosphere[] = { SPARE(60), GROUP(nav_klobuchar), {} };

static const struct nav_field d1[] = {
	GROUP(status), SPARE(64), ICD(AF2), ICD(AF0), ICD(AF1), ICD(IODE),
	ICD(DELTA_N), ICD(CUC), ICD(M0), ICD(E), ICD(CUS), ICD(CRC), ICD(CRS), ICD(SQRT_A),
	ICD(WIRE_TOE), ICD(I0), ICD(CIC), ICD(OMEGA_DOT), ICD(CIS), ICD(I_DOT),
	ICD(OMEGA0), ICD(OMEGA), {}
};

static const struct nav_field d2[] = {
	GROUP(status), SPARE(64), SPARE(38), ICD(AF0), ICD(AF1), ICD(AF2), ICD(IODE),
	ICD(DELTA_N), ICD(CUC), ICD(M0), ICD(CUS), ICD(E), ICD(SQRT_A), ICD(CIC), ICD(CIS),
	ICD(WIRE_TOE), ICD(I0), ICD(CRC), ICD(CRS), ICD(OMEGA_DOT), ICD(OMEGA0), ICD(OMEGA),
	ICD(I_DOT), {}
};

/* Its last field says whether, or which, almanacs above 30 are sent. */
static const struct nav_field almanac[] = {
	ICD(SQRT_A), ICD(AF1), ICD(AF0), ICD(OMEGA0), ICD(E), ICD(WIRE_DELTA_I),
	ICD(WIRE_TOE), ICD(OMEGA_DOT), ICD(OMEGA), ICD(M0), UINT(WIRE_CODE, 2, 1), {}
};

static const struct almanac_pages {
	bool geostationary;
	u8 subframe, first_page, count, first_prn;
} almanac_pages[] = {
	{ false, 4, 1, 24, 1 }, { false, 5, 1, 6, 25 }, { false, 5, 11, EXPANDED_PAGES, 31 },
	{ true, 5, 37, 24, 1 }, { true, 5, 95, 6, 25 }, { true, 5, 103, EXPANDED_PAGES, 31 },
};

/* BCH(15,11) */
static bool block_holds(u32 data, u32 check)
{
	u32 code = (data & GENMASK(BLOCK_BITS - 1, 0)) << CHECK_BITS |
		   (check & GENMASK(CHECK_BITS - 1, 0));

	for (int i = BLOCK_BITS - 1; i >= 0; i--)
		if (code & BIT(i + CHECK_BITS))
			code ^= BCH_GENERATOR << i;
	return !code;
}

/* Returns how many words, from the first, are sound. */
static unsigned int strip_parity(const struct nav_raw_frame *raw, u8 *data)
{
	u32 word = nav_raw_word(raw, 0);
	unsigned int i;

	if (!block_holds(word >> CHECK_BITS, word))
		return 0;
	gnss_bits_put(data, 0, FIRST_WORD_DATA, word >> CHECK_BITS);

	for (i = 1; i < WORDS; i++) {
		u32 both;

		word = nav_raw_word(raw, i);
		both = word >> 2 * CHECK_BITS;
		if (!block_holds(both >> BLOCK_BITS, word >> CHECK_BITS) ||
		    !block_holds(both, word))
			break;
		gnss_bits_put(data, FIRST_WORD_DATA + (i - 1) * WORD_DATA, WORD_DATA, both);
	}
	return i;
}

static void read_ephemeris(struct nav_reader *reader, struct nav_satellite *sat,
			   struct nav_record *rec)
{
	struct nav_record model;

	nav_unpack(nav_is_geostationary(rec) ? d2 : d1, NAV_MSB_FIRST, sat->ephemeris.data,
		   NAV_PARTS_SIZE, rec);
	sat->week = nav_uint(rec, NAV_WIRE_WEEK);
	sat->tow = sat->ephemeris.started;
	sat->knows_week = true;
	rec->v[NAV_WIRE_TOW] = sat->tow;
	rec->v[NAV_WIRE_WEEK_RULE] = NAV_WEEK_OF_TOW;
	nav_submit(reader, rec);

	nav_record_init(&model, NAV_IONOSPHERE, GNSS_EPOCH_SYSTEM_BEIDOU, 0);
	nav_unpack(ionosphere, NAV_MSB_FIRST, sat->ephemeris.data, NAV_PARTS_SIZE, &model);
	nav_submit(reader, &model);
}

static void read_almanac(struct nav_reader *reader, struct nav_satellite *sat,
			 unsigned int prn, const struct gnss_bits *bits)
{
	double now = sat->week * NAV_WEEK + sat->tow;
	struct nav_record rec;
	unsigned int code;

	nav_record_init(&rec, NAV_ALMANAC, GNSS_EPOCH_SYSTEM_BEIDOU, prn);
	nav_unpack_bits(almanac, bits, &rec);
	code = nav_uint(&rec, NAV_WIRE_CODE);
	if (prn <= BASIC_ALMANACS)
		sat->expanded = code == EXPANSION_ON;
	else if (sat->expanded && code)
		rec.prn += (code - 1) * EXPANDED_PAGES;
	else
		return;

	rec.v[NAV_WIRE_WEEK] = nav_week_of(nav_nearest(rec.v[NAV_WIRE_TOE],
						       now - USUAL_ALMANAC_AGE, NAV_WEEK));
	/* The page of a satellite that is out of use may hold anything. */
	if (sat->knows_week && rec.v[NAV_SQRT_A] && rec.v[NAV_WIRE_TOE] < NAV_WEEK &&
	    rec.prn <= NAV_PRN_MAX)
		nav_submit(reader, &rec);
}

static void read_page(struct nav_reader *reader, struct nav_satellite *sat,
		      bool geostationary, unsigned int subframe, struct gnss_bits *bits)
{
	unsigned int page;

	gnss_bits_skip(bits, 1);
	page = gnss_bits_u(bits, 7);
	for (size_t i = 0; i < ARRAY_SIZE(almanac_pages); i++) {
		const struct almanac_pages *pages = &almanac_pages[i];

		if (pages->geostationary == geostationary && pages->subframe == subframe &&
		    page - pages->first_page < pages->count)
			read_almanac(reader, sat, pages->first_prn + page - pages->first_page,
				     bits);
	}
}

bool nav_beidou_frame(struct nav_reader *reader, struct nav_satellite *sat,
		      const struct nav_raw_frame *raw)
{
	u8 data[DATA_BITS / 8] = {};
	struct gnss_bits bits = gnss_bits_of(data, sizeof(data));
	unsigned int sound = strip_parity(raw, data), subframe, sow, part, parts = 3;
	const struct nav_recipe *recipe = &d1_recipe;
	struct nav_record rec;
	bool geostationary;

	nav_record_init(&rec, NAV_EPHEMERIS, GNSS_EPOCH_SYSTEM_BEIDOU, raw->satellite);
	geostationary = nav_is_geostationary(&rec);
	if (gnss_bits_u(&bits, BLOCK_BITS) != PREAMBLE)
		return false;
	gnss_bits_skip(&bits, 4);
	subframe = gnss_bits_u(&bits, 3);
	sow = gnss_bits_u(&bits, 20);
	if (sound < (geostationary && subframe < 5 ? D2_PAGE_WORDS : WORDS))
		return false;

	part = subframe - 1;
	if (geostationary && subframe == 1) {
		recipe = &d2_recipe;
		parts = 10;
		part = gnss_bits_u(&bits, 4) - 1;
	} else if (geostationary || subframe > parts) {
		read_page(reader, sat, geostationary, subframe, &bits);
		return true;
	}
	/* A set opens with its first part, so that it cannot span two frames. */
	if (!part)
		sat->ephemeris.have = 0;
	if (part < parts && nav_parts_add(&sat->ephemeris, recipe, part, &bits, sow))
		read_ephemeris(reader, sat, &rec);
	return true;
}
