/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Values as text, without printf. Each writes at @at, which must have room for
 * FORMAT_ROOM bytes, adds no terminator and returns the end.
 */
#ifndef GNSS_LIB_FORMAT_H
#define GNSS_LIB_FORMAT_H

#include "portable/epoch/port.h"

#define FORMAT_ROOM	48

char *format_uint(char *at, u64 value);
char *format_int(char *at, s64 value);

/* How many format_uint() writes. */
unsigned int count_digits(u64 value);

/* The last @digits digits of @value, with leading zeros. */
char *format_digits(char *at, u64 value, unsigned int digits);

/* @thousandths as "12.500", in the room before @end. This returns the start. */
char *format_thousandths_before(char *end, u64 thousandths);

/* @value / 10^@decimals exactly, less trailing zeros: "12.5", "3.0"; or "3". */
char *format_fixed(char *at, s64 value, unsigned int decimals);

/* The same, rounded to exactly @shown decimals, at most @decimals. */
char *format_rounded(char *at, s64 value, unsigned int decimals,
		     unsigned int shown);

/* Text that reads back as exactly @value, which is finite. Slow. */
char *format_double(char *at, double value);

/* "2022-12-13" and "23:59:60.000"; further decimals if they are not zero. */
char *format_date(char *at, int day);
char *format_time_of_day(char *at, s64 tod_ns);

/* "G05"; for an unknown slot "R00". */
char *format_sv(char *at, struct gnss_epoch_sv sv);

/* "1C", "5?", or for an unknown band "?" and the protocol's number: "?17". */
char *format_signal(char *at, struct gnss_epoch_signal signal);

#endif /* GNSS_LIB_FORMAT_H */
