/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Bit fields, most significant bit first, as RTCM3 packs them. */
#ifndef GNSS_BITS_H
#define GNSS_BITS_H

#include "port.h"

/* The widest field that one unaligned 64-bit load always covers. */
#define GNSS_BITS_WORD	57

/*
 * A cursor; @size and @position count bits. Reads past the end give zeros and
 * still advance, so one gnss_bits_overrun() after a run of them suffices.
 */
struct gnss_bits {
	const u8 *data;
	unsigned int size;
	unsigned int position;
};

static inline struct gnss_bits gnss_bits_of(const u8 *data, unsigned int bytes)
{
	return (struct gnss_bits){ .data = data, .size = bytes * 8 };
}

static inline bool gnss_bits_overrun(const struct gnss_bits *bits)
{
	return bits->position > bits->size;
}

static inline bool gnss_bits_remain(const struct gnss_bits *bits,
				    unsigned int count)
{
	return bits->position + count <= bits->size;
}

static inline void gnss_bits_skip(struct gnss_bits *bits, unsigned int count)
{
	bits->position += count;
}

/* Read 1 to 64 bits: unsigned, two's complement, or sign and magnitude. */
u64 gnss_bits_u(struct gnss_bits *bits, unsigned int width);
s64 gnss_bits_s(struct gnss_bits *bits, unsigned int width);
s64 gnss_bits_sign_magnitude(struct gnss_bits *bits, unsigned int width);

/* Store the low @width bits of @value at bit @position. No bounds check. */
void gnss_bits_put(u8 *data, unsigned int position, unsigned int width,
		   u64 value);

/*
 * The field that ends just before bit @end, in the low bits of the result; the
 * bits above it are those that precede it. No bounds check: @end must lie in
 * the data and be more than GNSS_BITS_WORD.
 */
static inline u64 gnss_bits_before(const u8 *data, unsigned int end)
{
	return get_unaligned_be64(data + (end - GNSS_BITS_WORD) / 8) >> (-end & 7);
}

#endif /* GNSS_BITS_H */
