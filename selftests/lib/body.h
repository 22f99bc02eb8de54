/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Little-endian message bodies for tests. */
#ifndef SELFTESTS_BODY_H
#define SELFTESTS_BODY_H

#include "feed.h"

struct body {
	size_t size;
	u8 data[GNSS_EPOCH_MAX_FRAME];
};

/*
 * Each letter of @format adds one of @values: 1, 2 or 4 for an integer of that
 * many bytes, f for a float, d for a double.
 */
struct body body_of(const char *format, const double *values, size_t count);

#define BODY(format, ...) \
	body_of(format, (const double[]){ __VA_ARGS__ }, ARRAY_SIZE(((double[]){ __VA_ARGS__ })))

/* A quantity in the uapi's billionths, and a check that allows for rounding. */
#define NANO(value)	((s64)__builtin_llround((value) * 1e9))
#define EXPECT_NEAR(expected, seen, margin) do {			\
	s64 near_expected = (expected), near_seen = (seen);		\
									\
	EXPECT_LE(near_expected - (margin), near_seen);			\
	EXPECT_GE(near_expected + (margin), near_seen);			\
} while (0)

#endif /* SELFTESTS_BODY_H */
