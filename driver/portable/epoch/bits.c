// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Bounds-checked bit fields. */
#include "bits.h"

u64 gnss_bits_u(struct gnss_bits *bits, unsigned int width)
{
	unsigned int position = bits->position;
	u64 value = 0;

	bits->position += width;
	if (likely(position + 64 <= bits->size && position % 8 + width <= 64))
		return get_unaligned_be64(bits->data + position / 8) <<
		       position % 8 >> (64 - width);

	if (gnss_bits_overrun(bits))
		return 0;

	while (width) {
		unsigned int in_byte = 8 - position % 8;
		unsigned int take = min(in_byte, width);
		u8 byte = bits->data[position / 8] >> (in_byte - take);

		value = value << take | (byte & (BIT(take) - 1));
		position += take;
		width -= take;
	}
	return value;
}

s64 gnss_bits_s(struct gnss_bits *bits, unsigned int width)
{
	return sign_extend64(gnss_bits_u(bits, width), width - 1);
}

s64 gnss_bits_sign_magnitude(struct gnss_bits *bits, unsigned int width)
{
	u64 value = gnss_bits_u(bits, width);
	u64 sign = BIT_ULL(width - 1);

	return value & sign ? -(s64)(value ^ sign) : (s64)value;
}

void gnss_bits_put(u8 *data, unsigned int position, unsigned int width,
		   u64 value)
{
	for (; width; width--, position++) {
		u8 mask = 0x80 >> position % 8;

		if (value >> (width - 1) & 1)
			data[position / 8] |= mask;
		else
			data[position / 8] &= ~mask;
	}
}
