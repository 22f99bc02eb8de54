// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* GLONASS FDMA strings (interface document 5.1, 4.4 to 4.7). */
#include "nav/broadcast.h"

#define STRING_BITS		85
#define PADDED_STRING_BITS	88
#define CHECK_BITS		8
#define LAST_EPHEMERIS_STRING	5
#define ALMANACS_A_FRAME	5

/* Strings carry no time: only an unbroken run of them makes a record. */
static const struct nav_recipe ephemeris_recipe = { 0, { 72, 72, 72, 72, 72 } };
static const struct nav_recipe almanac_recipe = { 0, { 72, 72 } };

static const struct nav_field ephemeris[] = {
	SPARE(2), ICD(P1), ICD(WIRE_TK), ICD(VX), ICD(AX), ICD(X),
	ICD(HEALTH), SPARE(2), ICD(P2), ICD(WIRE_TB), SPARE(5), ICD(VY), ICD(AY), ICD(Y),
	ICD(P3), ICD(AF1), SPARE(1), ICD(P), ICD(LN), ICD(VZ), ICD(AZ), ICD(Z),
	ICD(AF0), ICD(TGD), ICD(AGE), SPARE(14), ICD(P4), ICD(WIRE_ACCURACY), SPARE(3),
		ICD(WIRE_NT), ICD(WIRE_PRN), ICD(M),
	SPARE(11), ICD(TAU_C), SPARE(1), ICD(WIRE_N4), ICD(TAU_GPS), {}
};

static const struct nav_field almanac[] = {
	FIELD(NAV_UNSIGNED, HEALTH, 1, -1, 1), ICD(M), ICD(WIRE_PRN), ICD(AF0),
		ICD(LAMBDA), ICD(WIRE_DELTA_I), ICD(E),
	ICD(OMEGA), ICD(WIRE_TB), ICD(PERIOD), ICD(PERIOD_DOT), ICD(CHANNEL), {}
};

/*
 * A Hamming code with an overall parity bit. From the string's end, the data
 * bits take in turn the code's positions that are not powers of two.
 */
static bool hamming_holds(const struct gnss_bits *string)
{
	unsigned int last = string->position + STRING_BITS - 1, position = 2;
	unsigned int check = nav_get_bits(string->data, last + 1 - CHECK_BITS, CHECK_BITS,
					  NAV_MSB_FIRST);
	unsigned int syndrome = check & GENMASK(CHECK_BITS - 2, 0), ones = hweight32(check);

	for (unsigned int i = CHECK_BITS; i < STRING_BITS; i++) {
		do
			position++;
		while (hweight32(position) == 1);
		if (nav_get_bits(string->data, last - i, 1, NAV_MSB_FIRST)) {
			syndrome ^= position;
			ones++;
		}
	}
	return !syndrome && ones % 2 == 0;
}

static void read_ephemeris(struct nav_reader *reader, struct nav_satellite *sat,
			   double channel)
{
	const struct nav_assembly *assembly = nav_reader_assembly(reader);
	struct nav_record rec;
	unsigned int slot;

	nav_record_init(&rec, NAV_EPHEMERIS, GNSS_EPOCH_SYSTEM_GLONASS, 0);
	nav_unpack(ephemeris, NAV_MSB_FIRST, sat->ephemeris.data, NAV_PARTS_SIZE, &rec);
	slot = nav_uint(&rec, NAV_WIRE_PRN);
	rec.v[NAV_CHANNEL] = assembly->knows_channel[slot] ? assembly->channel[slot] : channel;
	nav_submit(reader, &rec);
}

static void read_almanac(struct nav_reader *reader, struct nav_satellite *sat,
			 unsigned int place_in_frame)
{
	struct nav_assembly *assembly = nav_reader_assembly(reader);
	unsigned int previous = sat->last_slot, slot;
	struct nav_record rec;

	nav_record_init(&rec, NAV_ALMANAC, GNSS_EPOCH_SYSTEM_GLONASS, 0);
	nav_unpack(almanac, NAV_MSB_FIRST, sat->almanac.data, NAV_PARTS_SIZE, &rec);
	slot = nav_uint(&rec, NAV_WIRE_PRN);
	sat->last_slot = slot;

	/* The fifth frame ends in other data, where slot 25 would be. */
	if (!slot || (slot - 1) % ALMANACS_A_FRAME != place_in_frame ||
	    (place_in_frame == ALMANACS_A_FRAME - 1 && (slot != previous + 1 || slot > 20)))
		return;
	if (!sat->day || !rec.v[NAV_WIRE_TB])
		return;

	assembly->knows_channel[slot] = true;
	assembly->channel[slot] = rec.v[NAV_CHANNEL];
	rec.v[NAV_WIRE_NT] = sat->day;
	rec.v[NAV_WIRE_N4] = sat->interval;
	nav_submit(reader, &rec);
}

static void note_almanac_day(struct nav_satellite *sat, struct gnss_bits bits)
{
	sat->day = gnss_bits_u(&bits, 11);
	gnss_bits_skip(&bits, 32 + 1);
	sat->interval = gnss_bits_u(&bits, 5);
}

static bool read_string(struct nav_reader *reader, struct nav_satellite *sat,
			const struct nav_raw_frame *raw, unsigned int position)
{
	struct gnss_bits bits = { raw->data, raw->bits, position };
	unsigned int number, index;

	if (!hamming_holds(&bits))
		return false;
	gnss_bits_skip(&bits, 1);
	number = gnss_bits_u(&bits, 4);
	if (number != sat->last_string + 1) {
		sat->ephemeris.have = 0;
		sat->almanac.have = 0;
	}
	sat->last_string = number;

	if (number == LAST_EPHEMERIS_STRING)
		note_almanac_day(sat, bits);
	if (number > LAST_EPHEMERIS_STRING) {
		index = number - LAST_EPHEMERIS_STRING - 1;
		if (index % 2 == 0)
			sat->almanac.have = 0;
		if (nav_parts_add(&sat->almanac, &almanac_recipe, index % 2, &bits, 0))
			read_almanac(reader, sat, index / 2);
	} else if (number &&
		   nav_parts_add(&sat->ephemeris, &ephemeris_recipe, number - 1, &bits, 0)) {
		read_ephemeris(reader, sat, raw->channel);
	}
	return true;
}

bool nav_glonass_frame(struct nav_reader *reader, struct nav_satellite *sat,
		       const struct nav_raw_frame *raw)
{
	unsigned int stride = raw->bits % STRING_BITS ? PADDED_STRING_BITS : STRING_BITS;
	bool sound = true;

	/* Of two strings the earlier stands second. */
	for (unsigned int i = raw->bits / stride; i; i--)
		sound &= read_string(reader, sat, raw, i * stride - STRING_BITS);
	return sound;
}
