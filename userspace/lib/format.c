// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Numbers, times and names as text. */
#include <float.h>
#include <stdio.h>

#include "format.h"
#include "portable/epoch/calendar.h"
#include "portable/epoch/signals.h"

#define NANO_DIGITS	9
#define MILLI_DIGITS	3

#define TENS(d)	d "0" d "1" d "2" d "3" d "4" d "5" d "6" d "7" d "8" d "9"
#define HUNDRED(d)	"" TENS(d "0") TENS(d "1") TENS(d "2") TENS(d "3") TENS(d "4") \
			TENS(d "5") TENS(d "6") TENS(d "7") TENS(d "8") TENS(d "9")

static const char digit_triples[] =
	HUNDRED("0") HUNDRED("1") HUNDRED("2") HUNDRED("3") HUNDRED("4")
	HUNDRED("5") HUNDRED("6") HUNDRED("7") HUNDRED("8") HUNDRED("9");

static const u64 powers_of_ten[] = {
	1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9,
	1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
};

/* Write the last three digits of @value, and return the others. */
static u64 put_triple(char *at, u64 value)
{
	memcpy(at, digit_triples + 3 * (value % 1000), 3);
	return value / 1000;
}

char *format_digits(char *at, u64 value, unsigned int digits)
{
	char *end = at + digits;

	for (; digits >= 3; digits -= 3)
		value = put_triple(at + digits - 3, value);
	if (digits == 2)
		memcpy(at, digit_triples + 3 * (value % 100) + 1, 2);
	else if (digits)
		*at = '0' + value % 10;
	return end;
}

char *format_thousandths_before(char *end, u64 thousandths)
{
	u64 whole = put_triple(end - 3, thousandths);
	char *at = end - 4;

	*at = '.';
	while (whole >= 100) {
		at -= 3;
		whole = put_triple(at, whole);
		if (!whole)
			return at;
	}
	*--at = digit_triples[3 * whole + 2];
	if (whole >= 10)
		*--at = digit_triples[3 * whole + 1];
	return at;
}

unsigned int count_digits(u64 value)
{
	/* 1233 / 4096 is close to log10(2). */
	unsigned int digits = fls64(value | 1) * 1233 / 4096;

	return digits + ((value | 1) >= powers_of_ten[digits]);
}

char *format_uint(char *at, u64 value)
{
	return format_digits(at, value, count_digits(value));
}

static u64 magnitude(s64 value)
{
	return value < 0 ? -(u64)value : (u64)value;
}

char *format_int(char *at, s64 value)
{
	*at = '-';
	return format_uint(at + (value < 0), magnitude(value));
}

char *format_fixed(char *at, s64 value, unsigned int decimals)
{
	u64 fraction = magnitude(value) % powers_of_ten[decimals];
	u64 whole = magnitude(value) / powers_of_ten[decimals];

	*at = '-';
	at = format_uint(at + (value < 0), whole);
	if (!decimals)
		return at;

	*at++ = '.';
	at = format_digits(at, fraction, fraction ? decimals : 1);
	while (fraction && at[-1] == '0')
		at--;
	return at;
}

char *format_rounded(char *at, s64 value, unsigned int decimals,
		     unsigned int shown)
{
	u64 step = powers_of_ten[decimals - shown];
	u64 steps = (magnitude(value) + step / 2) / step;

	*at = '-';
	at = format_uint(at + (value < 0 && steps), steps / powers_of_ten[shown]);
	if (!shown)
		return at;

	*at++ = '.';
	return format_digits(at, steps, shown);
}

char *format_double(char *at, double value)
{
	int digits = DBL_DIG, length;

	do {
		length = snprintf(at, FORMAT_ROOM, "%.*g", digits, value);
	} while (digits++ < DBL_DECIMAL_DIG && strtod(at, NULL) != value);
	return strpbrk(at, ".e") ? at + length : mempcpy(at + length, ".0", 2);
}

char *format_date(char *at, int day)
{
	struct gnss_date date = gnss_date_of_day(day);

	at = format_digits(at, date.year, 4);
	*at++ = '-';
	at = format_digits(at, date.month, 2);
	*at++ = '-';
	return format_digits(at, date.day, 2);
}

char *format_time_of_day(char *at, s64 tod_ns)
{
	unsigned int second = tod_ns / NSEC_PER_SEC;
	unsigned int minute = min_t(unsigned int, second, GNSS_DAY_SECONDS - 1) / 60;
	unsigned int fraction = tod_ns % NSEC_PER_SEC;
	unsigned int digits = NANO_DIGITS;

	for (; digits > MILLI_DIGITS && !(fraction % 1000); fraction /= 1000)
		digits -= MILLI_DIGITS;

	at = format_digits(at, minute / 60, 2);
	*at++ = ':';
	at = format_digits(at, minute % 60, 2);
	*at++ = ':';
	at = format_digits(at, second - minute * 60, 2);
	*at++ = '.';
	return format_digits(at, fraction, digits);
}

char *format_sv(char *at, struct gnss_epoch_sv sv)
{
	*at++ = sv.system < GNSS_SYSTEM_COUNT ? GNSS_SYSTEM_LETTERS[sv.system] : '?';
	return format_digits(at, sv.number, sv.number > GNSS_MAX_SV_NUMBER ? 3 : 2);
}

char *format_signal(char *at, struct gnss_epoch_signal signal)
{
	char band = signal.code[0], attribute = signal.code[1];

	if (band < '0' || band > '9') {
		*at++ = '?';
		return format_uint(at, signal.id);
	}
	*at++ = band;
	*at++ = attribute >= 'A' && attribute <= 'Z' ? attribute : '?';
	return at;
}
