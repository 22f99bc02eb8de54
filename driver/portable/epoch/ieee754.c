// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* IEEE 754 numbers to scaled integers. */
#include "ieee754.h"

#define FLOAT_EXPONENT_BITS	8
#define FLOAT_FRACTION_BITS	23
#define DOUBLE_EXPONENT_BITS	11
#define DOUBLE_FRACTION_BITS	52

/* @mantissa times two to the @exponent. */
struct number {
	u64 mantissa;
	int exponent;
	bool negative;
};

/* False unless the number is finite. */
static bool unpack(u64 bits, int exponent_bits, int fraction_bits,
		   struct number *number)
{
	int all_ones = (1 << exponent_bits) - 1;
	int biased = bits >> fraction_bits & all_ones;

	number->negative = bits >> (exponent_bits + fraction_bits);
	number->exponent = max(biased, 1) - all_ones / 2 - fraction_bits;
	number->mantissa = bits & (BIT_ULL(fraction_bits) - 1);
	if (biased)
		number->mantissa |= BIT_ULL(fraction_bits);
	return biased != all_ones;
}

static s64 scaled(const struct number *number, s64 scale)
{
	u64 factor = abs(scale), product;
	int left, right, shift;

	if (!number->mantissa || !factor)
		return 0;

	/* With both at the top of their words, the upper half has 63 bits. */
	left = 64 - fls64(number->mantissa);
	right = 64 - fls64(factor);
	product = mul_u64_u64_shr(number->mantissa << left, factor << right, 64);
	shift = left + right - 64 - number->exponent;
	if (shift > 64)
		return 0;
	if (shift < 2)
		return GNSS_ABSENT;

	product = ((product >> (shift - 1)) + 1) >> 1;
	if (product >= GNSS_IEEE754_LIMIT)
		return GNSS_ABSENT;
	return number->negative != (scale < 0) ? -(s64)product : (s64)product;
}

s64 gnss_float(u32 bits, s64 scale)
{
	struct number number;

	if (!unpack(bits, FLOAT_EXPONENT_BITS, FLOAT_FRACTION_BITS, &number))
		return GNSS_ABSENT;
	return scaled(&number, scale);
}

s64 gnss_double(u64 bits, s64 scale)
{
	struct number number;

	if (!unpack(bits, DOUBLE_EXPONENT_BITS, DOUBLE_FRACTION_BITS, &number))
		return GNSS_ABSENT;
	return scaled(&number, scale);
}

s64 gnss_float_root(u32 bits, s64 scale)
{
	struct number number;
	int shift = 62 - FLOAT_FRACTION_BITS;

	if (!unpack(bits, FLOAT_EXPONENT_BITS, FLOAT_FRACTION_BITS, &number) ||
	    (number.negative && number.mantissa))
		return GNSS_ABSENT;

	/* Fill the word, and leave an exponent that can be halved. */
	shift += (number.exponent - shift) & 1;
	number.mantissa = int_sqrt64(number.mantissa << shift);
	number.exponent = (number.exponent - shift) / 2;
	return scaled(&number, scale);
}
