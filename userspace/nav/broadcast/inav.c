// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Galileo I/NAV pages (OS SIS ICD, 4.3). */
#include "nav/broadcast.h"
#include "nav/timescale.h"
#include "nav/wire.h"

#define WORD_BITS		128
#define PAGE_BITS		114	/* without its tail */
#define TAIL_BITS		6
#define PAGE_HEADER_BITS	2	/* even or odd; nominal or alert */
#define CRC_COVERS		196
#define ALERT			1

#define IOD_NAV_BITS		10
#define IOD_A_BITS		4
#define STATUS_WORD		5
#define FIRST_ALMANAC_WORD	7
#define LAST_ALMANAC_WORD	10

/* Only the status word has a time, so these windows count subframes. */
static const struct nav_recipe ephemeris_recipe = { 90, { 122, 122, 122, 122, 122 } };
static const struct nav_recipe almanac_recipe = { 30, { 122, 122, 122, 122 } };

static const struct nav_field ephemeris[] = {
	ICD(IODE), ICD(WIRE_TOE), ICD(M0), ICD(E), ICD(SQRT_A), SPARE(2),
	ICD(IODE), ICD(OMEGA0), ICD(I0), ICD(OMEGA), ICD(I_DOT), SPARE(2),
	ICD(IODE), ICD(OMEGA_DOT), ICD(DELTA_N), ICD(CUC), ICD(CUS), ICD(CRC), ICD(CRS),
		ICD(WIRE_ACCURACY),
	ICD(IODE), UINT(WIRE_PRN, 6, 1), ICD(CIC), ICD(CIS), ICD(WIRE_TOC), ICD(AF0),
		ICD(AF1), ICD(AF2), SPARE(2),
	SPARE(41), ICD(TGD), ICD(TGD2), GALILEO_E5B_HS, GALILEO_E1B_HS, GALILEO_E5B_DVS,
		GALILEO_E1B_DVS, ICD(WIRE_WEEK), ICD(WIRE_TOW), {}
};

static const struct nav_field reference[] = {
	ICD(IODE), UINT(WIRE_CODE, 2, 1), ICD(WIRE_TOE), {}
};

static const struct nav_field shape[] = {
	UINT(WIRE_PRN, 6, 1), ICD(SQRT_A), ICD(E), ICD(OMEGA), ICD(WIRE_DELTA_I), {}
};

static const struct nav_field node[] = { ICD(OMEGA0), ICD(OMEGA_DOT), {} };

static const struct nav_field clock_terms[] = {
	ICD(AF0), ICD(AF1), GALILEO_E5B_HS, GALILEO_E1B_HS, {}
};

/* Four words hold three almanacs. */
static const struct nav_field almanacs[][9] = {
	{ GROUP(reference), GROUP(shape), GROUP(node), ICD(M0), SPARE(6),
	  ICD(IODE), GROUP(clock_terms) },
	{ SPARE(122 + 37), GROUP(shape), GROUP(node), SPARE(1),
	  GROUP(reference), ICD(M0), GROUP(clock_terms) },
	{ SPARE(2 * 122), GROUP(reference), SPARE(49), GROUP(shape),
	  ICD(IODE), GROUP(node), ICD(M0), GROUP(clock_terms) },
};

static bool issues_agree(const struct nav_parts *parts, unsigned int width)
{
	unsigned int words = 4, stride = ephemeris_recipe.bits[0];

	while (--words)
		if (nav_get_bits(parts->data, words * stride, width, NAV_MSB_FIRST) !=
		    nav_get_bits(parts->data, 0, width, NAV_MSB_FIRST))
			return false;
	return true;
}

static void read_ephemeris(struct nav_reader *reader, const struct nav_parts *parts)
{
	struct nav_record rec;

	if (!issues_agree(parts, IOD_NAV_BITS))
		return;
	nav_record_init(&rec, NAV_EPHEMERIS, GNSS_EPOCH_SYSTEM_GALILEO, 0);
	nav_unpack(ephemeris, NAV_MSB_FIRST, parts->data, NAV_PARTS_SIZE, &rec);
	rec.v[NAV_SOURCES] = NAV_GALILEO_INAV;
	rec.v[NAV_WIRE_WEEK_RULE] = NAV_WEEK_OF_TOW;
	nav_submit(reader, &rec);
}

static void read_almanacs(struct nav_reader *reader, const struct nav_satellite *sat)
{
	if (!sat->knows_week || !issues_agree(&sat->almanac, IOD_A_BITS))
		return;
	for (size_t i = 0; i < ARRAY_SIZE(almanacs); i++) {
		struct nav_record rec;

		nav_record_init(&rec, NAV_ALMANAC, GNSS_EPOCH_SYSTEM_GALILEO, 0);
		nav_unpack(almanacs[i], NAV_MSB_FIRST, sat->almanac.data, NAV_PARTS_SIZE, &rec);
		/* Its week is modulo 4. */
		rec.v[NAV_WIRE_WEEK] = nav_nearest(rec.v[NAV_WIRE_CODE], sat->week - 0.5, 4);
		if (rec.v[NAV_WIRE_PRN])
			nav_submit(reader, &rec);
	}
}

static void read_status(struct nav_reader *reader, struct nav_satellite *sat,
			struct gnss_bits bits)
{
	struct nav_record rec;

	nav_record_init(&rec, NAV_IONOSPHERE, GNSS_EPOCH_SYSTEM_GALILEO, 0);
	nav_unpack_bits(nav_nequick, &bits, &rec);
	nav_submit(reader, &rec);

	gnss_bits_skip(&bits, 41 + 20 + 6);	/* ionosphere, group delays, health */
	sat->week = gnss_bits_u(&bits, 12);
	sat->tow = gnss_bits_u(&bits, 20);
	sat->knows_week = true;
}

static void read_word(struct nav_reader *reader, struct nav_satellite *sat, const u8 *word)
{
	struct gnss_bits bits = gnss_bits_of(word, WORD_BITS / 8);
	unsigned int type = gnss_bits_u(&bits, 6);

	if (type == STATUS_WORD) {
		/* The words so far came without a time: they are of this subframe. */
		bool first = !sat->knows_week;

		read_status(reader, sat, bits);
		if (first)
			sat->ephemeris.started = sat->almanac.started = sat->tow;
	}
	if (type >= 1 && type <= STATUS_WORD) {
		if (nav_parts_add(&sat->ephemeris, &ephemeris_recipe, type - 1, &bits, sat->tow))
			read_ephemeris(reader, &sat->ephemeris);
	} else if (type >= FIRST_ALMANAC_WORD && type <= LAST_ALMANAC_WORD) {
		unsigned int index = type - FIRST_ALMANAC_WORD;

		/* Every satellite's almanac has the same issue: only order tells them apart. */
		if (sat->almanac.have != BIT(index) - 1)
			sat->almanac.have = 0;
		if (nav_parts_add(&sat->almanac, &almanac_recipe, index, &bits, sat->tow))
			read_almanacs(reader, sat);
	}
}

/* Join the even page and the odd one, which starts at @odd, and check them. */
static bool join_pages(const struct nav_raw_frame *raw, unsigned int odd, u8 *pages)
{
	if (raw->bits < odd + PAGE_BITS)
		return false;
	nav_copy_bits(pages, 0, raw->data, 0, PAGE_BITS);
	nav_copy_bits(pages, PAGE_BITS, raw->data, odd, PAGE_BITS);
	return nav_crc_follows(pages, CRC_COVERS);
}

bool nav_inav_frame(struct nav_reader *reader, struct nav_satellite *sat,
		    const struct nav_raw_frame *raw)
{
	const unsigned int in_even = PAGE_BITS - PAGE_HEADER_BITS;
	u8 pages[DIV_ROUND_UP(2 * PAGE_BITS, 8)] = {}, word[WORD_BITS / 8] = {};

	/* A bare word has lost its CRC to the receiver, which checked it. */
	if (raw->bits == WORD_BITS) {
		read_word(reader, sat, raw->data);
		return true;
	}
	if (!join_pages(raw, PAGE_BITS, pages) && !join_pages(raw, PAGE_BITS + TAIL_BITS, pages))
		return false;
	if (nav_get_bits(pages, 0, PAGE_HEADER_BITS, NAV_MSB_FIRST) & ALERT)
		return true;

	nav_copy_bits(word, 0, pages, PAGE_HEADER_BITS, in_even);
	nav_copy_bits(word, in_even, pages, PAGE_BITS + PAGE_HEADER_BITS, WORD_BITS - in_even);
	read_word(reader, sat, word);
	return true;
}
