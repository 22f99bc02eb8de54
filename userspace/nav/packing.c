// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <string.h>

#include "nav/packing.h"

/* A walk over a layout, which reads if @into is set and writes if @out is. */
struct walk {
	const struct nav_record *rec;
	enum nav_order order;
	size_t position;
	const u8 *in;
	struct nav_record *into;
	u8 *out;
	struct nav_message *message;
};

bool nav_refuse(struct nav_message *message, const char *why)
{
	message->refusal = nav_text("%s", why);
	return false;
}

static unsigned int bits_in_byte(size_t position, unsigned int wanted)
{
	unsigned int left = 8 - position % 8;

	return wanted < left ? wanted : left;
}

u64 nav_get_bits(const u8 *data, size_t position, unsigned int bits,
		 enum nav_order order)
{
	u64 value = 0;

	for (unsigned int done = 0, n; done < bits; done += n, position += n) {
		u64 byte = data[position / 8];
		unsigned int mask;

		n = bits_in_byte(position, bits - done);
		mask = (1U << n) - 1;
		if (order == NAV_LSB_FIRST)
			value |= (byte >> position % 8 & mask) << done;
		else
			value = value << n | (byte >> (8 - position % 8 - n) & mask);
	}
	return value;
}

void nav_put_bits(u8 *data, size_t position, unsigned int bits,
		  enum nav_order order, u64 value)
{
	for (unsigned int done = 0, n; done < bits; done += n, position += n) {
		bool lsb_first = order == NAV_LSB_FIRST;
		unsigned int mask, shift, part;

		n = bits_in_byte(position, bits - done);
		mask = (1U << n) - 1;
		shift = lsb_first ? position % 8 : 8 - position % 8 - n;
		part = value >> (lsb_first ? done : bits - done - n) & mask;
		data[position / 8] &= ~(mask << shift);
		data[position / 8] |= part << shift;
	}
}

void nav_copy_bits(u8 *to, size_t to_position, const u8 *from,
		   size_t from_position, size_t bits)
{
	for (size_t done = 0, n; done < bits; done += n) {
		n = bits - done < 64 ? bits - done : 64;
		nav_put_bits(to, to_position + done, n, NAV_MSB_FIRST,
			     nav_get_bits(from, from_position + done, n, NAV_MSB_FIRST));
	}
}

union ieee754 {
	u32 bits32;
	u64 bits64;
	float f32;
	double f64;
};

static double decode(const struct nav_field *field, u64 raw)
{
	u64 sign = 1ULL << (field->bits - 1);

	switch (field->coding) {
	case NAV_SIGNED:
		return (double)(raw & ~sign) - (double)(raw & sign);
	case NAV_MAGNITUDE:
		return raw & sign ? -(double)(raw & ~sign) : (double)raw;
	case NAV_FLOAT:
		if (field->bits == 32)
			return ((union ieee754){ .bits32 = raw }).f32;
		return ((union ieee754){ .bits64 = raw }).f64;
	default:
		return raw;
	}
}

static bool encode(const struct nav_field *field, double value, u64 *raw)
{
	double range = ldexp(1, field->bits), count = round(value);

	switch (field->coding) {
	case NAV_FLOAT:
		if (field->bits == 32)
			*raw = ((union ieee754){ .f32 = value }).bits32;
		else
			*raw = ((union ieee754){ .f64 = value }).bits64;
		return true;
	case NAV_SLICE:
		*raw = (s64)floor(value);
		return true;
	case NAV_MAGNITUDE:
		if (fabs(count) >= range / 2)
			return false;
		*raw = fabs(count) + (count < 0 ? range / 2 : 0);
		return true;
	case NAV_SIGNED:
		/* An angle that spans the circle may wrap. */
		if ((count < -range / 2 || count >= range / 2) &&
		    field->scale * range != 2 * SC)
			return false;
		*raw = (s64)count;
		return true;
	default:
		if (count < 0 || count >= range)
			return false;
		*raw = count;
		return true;
	}
}

static void read_field(struct walk *walk, const struct nav_field *field)
{
	double *value = &walk->into->v[field->param];
	double base = field->bias;
	u64 raw;

	if (field->coding == NAV_CONSTANT)
		return;
	if (field->coding == NAV_SLICE && !isnan(*value))
		base = *value;
	raw = nav_get_bits(walk->in, walk->position, field->bits, walk->order);
	*value = decode(field, raw) * field->scale + base;
}

static bool write_field(struct walk *walk, const struct nav_field *field)
{
	double value = nav_get(walk->rec, field->param, field->bias);
	u64 raw;

	if (field->coding == NAV_CONSTANT) {
		raw = field->scale;
	} else if (encode(field, (value - field->bias) / field->scale, &raw)) {
		walk->message->carried[field->param] = true;
	} else {
		walk->message->refusal =
			nav_text("%s is out of the format's range",
				 field->param < NAV_MODEL_PARAMS ?
				 nav_params[field->param].name : "a time or a number");
		return false;
	}
	nav_put_bits(walk->out, walk->position, field->bits, walk->order, raw);
	return true;
}

/* Over what a field of @bits has beyond @narrow, which was just walked. */
static void widen(struct walk *walk, const struct nav_field *narrow, unsigned int bits)
{
	bool negative = walk->out && narrow->coding == NAV_SIGNED &&
			nav_get_bits(walk->out, walk->position - 1, 1, walk->order);

	if (walk->out)
		nav_put_bits(walk->out, walk->position, bits - narrow->bits, walk->order,
			     negative ? U64_MAX : 0);
	walk->position += bits - narrow->bits;
}

static bool walk_fields(struct walk *walk, const struct nav_field *layout)
{
	for (; layout->coding != NAV_END; layout++) {
		const struct nav_field *field = layout;
		struct nav_field complement;

		if (field->coding == NAV_AS_BROADCAST) {
			field = nav_icd_field(walk->rec, field->param);
		} else if (field->coding == NAV_AS_COMPLEMENT || field->coding == NAV_WIDENED) {
			complement = *nav_icd_field(walk->rec, field->param);
			if (complement.coding == NAV_MAGNITUDE)
				complement.coding = NAV_SIGNED;
			field = &complement;
		}

		if (field->coding == NAV_GROUP) {
			if (!walk_fields(walk, field->group))
				return false;
		} else if (field->coding != NAV_SPARE) {
			if (walk->into)
				read_field(walk, field);
			if (walk->out && !write_field(walk, field))
				return false;
		}
		walk->position += field->bits;
		if (layout->coding == NAV_WIDENED)
			widen(walk, field, layout->bits);
	}
	return true;
}

size_t nav_layout_bits(const struct nav_field *layout,
		       const struct nav_record *rec)
{
	struct walk walk = { .rec = rec };

	walk_fields(&walk, layout);
	return walk.position;
}

bool nav_unpack(const struct nav_field *layout, enum nav_order order,
		const u8 *data, size_t size, struct nav_record *rec)
{
	struct walk walk = { .rec = rec, .order = order, .in = data, .into = rec };

	return nav_layout_bits(layout, rec) <= size * 8 &&
	       walk_fields(&walk, layout);
}

size_t nav_pack(const struct nav_field *layout, enum nav_order order,
		const struct nav_record *rec, u8 *data,
		struct nav_message *message)
{
	struct walk walk = {
		.rec = rec, .order = order, .out = data, .message = message,
	};

	return walk_fields(&walk, layout) ? (walk.position + 7) / 8 : 0;
}
