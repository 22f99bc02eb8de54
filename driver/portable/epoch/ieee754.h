/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* IEEE 754 numbers, converted from their bits without floating point. */
#ifndef GNSS_IEEE754_H
#define GNSS_IEEE754_H

#include "signals.h"

/* Results stay below this, so that a few of them can be added. */
#define GNSS_IEEE754_LIMIT	(1LL << 59)

/*
 * The number times @scale, rounded. GNSS_ABSENT for a NaN, an infinity or a
 * result beyond the limit.
 */
s64 gnss_float(u32 bits, s64 scale);
s64 gnss_double(u64 bits, s64 scale);

/* The same for the number's square root, which a negative one lacks. */
s64 gnss_float_root(u32 bits, s64 scale);

#endif /* GNSS_IEEE754_H */
