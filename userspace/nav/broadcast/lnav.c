// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* GPS and QZSS LNAV subframes (IS-GPS-200, 20.3). */
#include "nav/broadcast.h"
#include "nav/wire.h"

#define WORDS		10
#define DATA_BITS	24
#define PARITY_BITS	6
#define PREAMBLE	0x8b
#define SECONDS_A_COUNT	6

#define GPS_ALMANACS	32
#define QZSS_ALMANACS	10
#define QZSS_DATA_ID	3
#define IONOSPHERE_PAGE	56

static const struct nav_recipe recipe = { 120, { 192, 192, 192 } };

static const struct nav_field ephemeris[] = {
	ICD(WIRE_WEEK10), ICD(L2_CODES), ICD(WIRE_ACCURACY), ICD(HEALTH),
	SLICE(IODC, 2, 256), ICD(L2P_OFF), SPARE(87), ICD(TGD), SLICE(IODC, 8, 1),
	ICD(WIRE_TOC), ICD(AF2), ICD(AF1), ICD(AF0), SPARE(2),

	ICD(IODE), ICD(CRS), ICD(DELTA_N), ICD(M0), ICD(CUC), ICD(E), ICD(CUS),
	ICD(SQRT_A), ICD(WIRE_TOE), ICD(WIRE_FIT), SPARE(7),

	ICD(CIC), ICD(OMEGA0), ICD(CIS), ICD(I0), ICD(CRC), ICD(OMEGA),
	ICD(OMEGA_DOT), UINT(WIRE_ISSUE, 8, 1), ICD(I_DOT), {}
};

static const struct nav_field almanac[] = {
	ICD(E), ICD(WIRE_TOE), ICD(WIRE_DELTA_I), ICD(OMEGA_DOT), ICD(HEALTH),
	ICD(SQRT_A), ICD(OMEGA0), ICD(OMEGA), ICD(M0),
	SINT(AF0, 8, 0x1p-17), ICD(AF1), SLICE(AF0, 3, 0x1p-20), {}
};

/* @word has the last two bits of the word before it on top. */
static bool parity_holds(u32 word)
{
	static const u32 masks[PARITY_BITS] = {
		0xbb1f3480, 0x5d8f9a40, 0xaec7cd00, 0x5763e680, 0x6bb1f340, 0x8b7a89c0,
	};
	u32 parity = 0;

	for (int i = 0; i < PARITY_BITS; i++)
		parity = parity << 1 | (hweight32(word & masks[i]) & 1);
	return parity == (word & GENMASK(PARITY_BITS - 1, 0));
}

/* The receiver has undone the inversion of the data, and left the parity as sent. */
static bool strip_parity(const struct nav_raw_frame *raw, u8 *data)
{
	u32 previous = 0;

	for (int i = 0; i < WORDS; i++) {
		u32 word = nav_raw_word(raw, i);

		if (!raw->checked && !parity_holds(previous << (DATA_BITS + PARITY_BITS) | word))
			return false;
		put_unaligned_be24(word >> PARITY_BITS, data + i * DATA_BITS / 8);
		previous = word;
	}
	return data[0] == PREAMBLE;
}

static void read_ephemeris(struct nav_reader *reader, struct nav_satellite *sat,
			   const struct nav_raw_frame *raw)
{
	struct nav_record rec;

	nav_record_init(&rec, NAV_EPHEMERIS, raw->system, raw->satellite);
	nav_unpack(ephemeris, NAV_MSB_FIRST, sat->ephemeris.data, NAV_PARTS_SIZE, &rec);
	if (rec.v[NAV_IODE] != rec.v[NAV_WIRE_ISSUE] ||
	    rec.v[NAV_IODE] != (nav_uint(&rec, NAV_IODC) & U8_MAX))
		return;
	rec.v[NAV_WIRE_TOW] = sat->tow;
	rec.v[NAV_WIRE_WEEK_RULE] = NAV_WEEK_OF_TOW;
	nav_submit(reader, &rec);
}

static void read_page(struct nav_reader *reader, const struct nav_satellite *sat,
		      enum gnss_epoch_system system, struct gnss_bits *bits)
{
	bool qzss_data = gnss_bits_u(bits, 2) == QZSS_DATA_ID;
	unsigned int id = gnss_bits_u(bits, 6);
	struct nav_record rec;

	if (qzss_data != (system == GNSS_EPOCH_SYSTEM_QZSS))
		return;
	if (id == IONOSPHERE_PAGE) {
		nav_record_init(&rec, NAV_IONOSPHERE, system, 0);
		nav_unpack_bits(nav_klobuchar, bits, &rec);
		nav_submit(reader, &rec);
	} else if (sat->knows_week && id && id <= (qzss_data ? QZSS_ALMANACS : GPS_ALMANACS)) {
		nav_record_init(&rec, NAV_ALMANAC, system, id);
		nav_unpack_bits(almanac, bits, &rec);
		rec.v[NAV_WIRE_WEEK10] = sat->week;
		rec.v[NAV_WIRE_TOW] = sat->tow;
		rec.v[NAV_WIRE_WEEK_RULE] = NAV_WEEK_OF_TOW;
		if (rec.v[NAV_SQRT_A])
			nav_submit(reader, &rec);
	}
}

bool nav_lnav_frame(struct nav_reader *reader, struct nav_satellite *sat,
		    const struct nav_raw_frame *raw)
{
	u8 data[WORDS * DATA_BITS / 8];
	struct gnss_bits bits = gnss_bits_of(data, sizeof(data));
	unsigned int tow, subframe;

	if (!strip_parity(raw, data))
		return false;
	gnss_bits_skip(&bits, DATA_BITS);	/* telemetry */
	tow = gnss_bits_u(&bits, 17) * SECONDS_A_COUNT;
	gnss_bits_skip(&bits, 2);
	subframe = gnss_bits_u(&bits, 3);
	gnss_bits_skip(&bits, 2);

	if (subframe == 1) {
		sat->week = nav_get_bits(data, bits.position, 10, NAV_MSB_FIRST);
		sat->tow = tow;
		sat->knows_week = true;
	}
	if (subframe == 4 || subframe == 5)
		read_page(reader, sat, raw->system, &bits);
	else if (subframe >= 1 && subframe <= 3 &&
		 nav_parts_add(&sat->ephemeris, &recipe, subframe - 1, &bits, tow))
		read_ephemeris(reader, sat, raw);
	return true;
}
