// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The syntax of NMEA fields. */
#include "fields.h"
#include "portable/epoch/calendar.h"

/* Digits are gathered while one more still fits in an s64. */
#define MANTISSA_LIMIT		100000000000000000LL
#define MAX_EXPONENT_DIGITS	3
#define MAX_HEX_DIGITS		15
#define MAX_DEGREE_DIGITS	3

struct gnss_fields gnss_fields_of(const struct gnss_frame *frame)
{
	return (struct gnss_fields){
		.next = frame->payload + gnss_nmea_address_length(frame),
		.end = frame->payload + frame->payload_length,
	};
}

unsigned int gnss_fields_left(const struct gnss_fields *fields)
{
	unsigned int count = 0;
	const u8 *at;

	for (at = fields->next; at < fields->end; at++)
		count += *at == ',';
	return count;
}

struct gnss_text gnss_field_text(struct gnss_fields *fields)
{
	const u8 *start = fields->next + (fields->next < fields->end);
	const u8 *at = start;

	while (at < fields->end && *at != ',')
		at++;
	fields->latest = start;
	fields->next = at;
	return (struct gnss_text){ start, at - start };
}

void gnss_fields_skip(struct gnss_fields *fields, unsigned int count)
{
	while (count--)
		gnss_field_text(fields);
}

s64 gnss_field_refuse(struct gnss_fields *fields)
{
	if (!fields->bad) {
		fields->bad = fields->fault || !fields->optional;
		fields->fault = fields->latest;
	}
	return GNSS_ABSENT;
}

char gnss_field_char(struct gnss_fields *fields, const char *allowed)
{
	struct gnss_text text = gnss_field_text(fields);

	if (!text.length)
		return 0;
	if (text.length == 1 && strchr(allowed, text.data[0]))
		return text.data[0];
	gnss_field_refuse(fields);
	return 0;
}

static bool is_digit(u8 c)
{
	return (u8)(c - '0') <= 9;
}

static bool take_sign(const u8 **at, const u8 *end)
{
	if (*at == end || (**at != '-' && **at != '+'))
		return false;
	return *(*at)++ == '-';
}

/* @mantissa times 10^@power, rounded, or GNSS_ABSENT if that is too large. */
static s64 scaled(s64 mantissa, int power)
{
	for (; power > 0 && mantissa; power--) {
		if (mantissa > S64_MAX / 10)
			return GNSS_ABSENT;
		mantissa *= 10;
	}
	for (; power < 0 && mantissa; power++)
		mantissa = div_u64(mantissa + (power == -1 ? 5 : 0), 10);
	return mantissa;
}

static bool parse_exponent(const u8 *at, const u8 *end, int *power)
{
	int exponent = 0;
	bool negative;

	if (*at != 'e' && *at != 'E')
		return false;
	at++;
	negative = take_sign(&at, end);
	if (at == end || end - at > MAX_EXPONENT_DIGITS)
		return false;

	for (; at < end; at++) {
		if (!is_digit(*at))
			return false;
		exponent = exponent * 10 + *at - '0';
	}
	*power += negative ? -exponent : exponent;
	return true;
}

/* @text times 10^@power, or GNSS_ABSENT if it is no number or too large. */
static s64 parse_fixed(struct gnss_text text, int power)
{
	const u8 *at = text.data, *end = at + text.length;
	bool negative = take_sign(&at, end);
	bool point = false, digits = false;
	s64 value = 0;

	for (; at < end; at++) {
		if (is_digit(*at)) {
			digits = true;
			if (value < MANTISSA_LIMIT)
				value = value * 10 + *at - '0';
			else
				power++;
			power -= point;
		} else if (*at == '.' && !point) {
			point = true;
		} else {
			break;
		}
	}
	if (at < end && !parse_exponent(at, end, &power))
		return GNSS_ABSENT;

	value = digits ? scaled(value, power) : GNSS_ABSENT;
	return negative && value != GNSS_ABSENT ? -value : value;
}

static s64 checked(struct gnss_fields *fields, s64 value, s64 low, s64 high)
{
	if (value == GNSS_ABSENT || value < low || value > high)
		return gnss_field_refuse(fields);
	return value;
}

s64 gnss_field_fixed(struct gnss_fields *fields, unsigned int decimals,
		     s64 low, s64 high)
{
	struct gnss_text text = gnss_field_text(fields);

	if (!text.length)
		return GNSS_ABSENT;
	return checked(fields, parse_fixed(text, decimals), low, high);
}

/* The value of @count digits, or GNSS_ABSENT. */
static s64 parse_digits(const u8 *at, unsigned int count)
{
	s64 value = count ? 0 : GNSS_ABSENT;

	for (; count; count--, at++) {
		if (!is_digit(*at) || value >= MANTISSA_LIMIT)
			return GNSS_ABSENT;
		value = value * 10 + *at - '0';
	}
	return value;
}

s64 gnss_field_int(struct gnss_fields *fields, s64 low, s64 high)
{
	struct gnss_text text = gnss_field_text(fields);
	const u8 *at = text.data, *end = at + text.length;
	bool negative = take_sign(&at, end);
	s64 value = parse_digits(at, end - at);

	if (!text.length)
		return GNSS_ABSENT;
	return checked(fields, negative && value > 0 ? -value : value, low, high);
}

s64 gnss_field_hex(struct gnss_fields *fields, s64 high)
{
	struct gnss_text text = gnss_field_text(fields);
	unsigned int i;
	s64 value = 0;

	if (!text.length)
		return GNSS_ABSENT;
	if (text.length > MAX_HEX_DIGITS)
		return gnss_field_refuse(fields);

	for (i = 0; i < text.length; i++) {
		int digit = hex_to_bin(text.data[i]);

		if (digit < 0)
			return gnss_field_refuse(fields);
		value = value * 16 + digit;
	}
	return checked(fields, value, 0, high);
}

unsigned int gnss_text_whole_length(struct gnss_text text)
{
	unsigned int length = 0;

	while (length < text.length && text.data[length] != '.')
		length++;
	return length;
}

/*
 * Times and angles are @lead digits, two more, and perhaps a fraction. Return
 * the part after the lead times 10^@power, or GNSS_ABSENT.
 */
static s64 parse_sixtieths(struct gnss_text text, unsigned int lead, int power)
{
	unsigned int point = gnss_text_whole_length(text), i;

	if (!point || (lead && point != lead + 2))
		return GNSS_ABSENT;
	for (i = lead; i < text.length; i++)
		if (i == point ? text.data[i] != '.' : !is_digit(text.data[i]))
			return GNSS_ABSENT;
	return parse_fixed((struct gnss_text){ text.data + lead, text.length - lead }, power);
}

s64 gnss_field_time(struct gnss_fields *fields)
{
	struct gnss_text text = gnss_field_text(fields);
	s64 ns, hour, minute;
	int seconds;

	if (!text.length)
		return GNSS_ABSENT;

	ns = parse_sixtieths(text, 4, 9);
	if (ns == GNSS_ABSENT)
		return gnss_field_refuse(fields);

	hour = parse_digits(text.data, 2);
	minute = parse_digits(text.data + 2, 2);
	seconds = hour == 23 && minute == 59 ? 61 : 60;
	if (hour < 0 || hour > 23 || minute < 0 || minute > 59 ||
	    parse_digits(text.data + 4, 2) >= seconds)
		return gnss_field_refuse(fields);

	/* Rounding must not make a leap second of 59.9999999999. */
	ns = min(ns, (parse_digits(text.data + 4, 2) + 1) * GNSS_NANO - 1);
	return (hour * 60 + minute) * 60 * GNSS_NANO + ns;
}

int gnss_field_date(struct gnss_fields *fields)
{
	struct gnss_text text = gnss_field_text(fields);
	s64 all = parse_digits(text.data, text.length);
	int year, day = GNSS_UNKNOWN;

	if (!text.length || !all)
		return GNSS_UNKNOWN;

	if (all > 0 && (text.length == 6 || text.length == 8)) {
		year = parse_digits(text.data + 4, text.length - 4);
		day = gnss_day_of_date(gnss_nmea_year(year), parse_digits(text.data + 2, 2),
				       parse_digits(text.data, 2));
	}
	if (day == GNSS_UNKNOWN)
		gnss_field_refuse(fields);
	return day;
}

/* Degrees, then minutes, as 1e-12 degree; or GNSS_ABSENT. */
static s64 parse_angle(struct gnss_text text)
{
	unsigned int digits = max(gnss_text_whole_length(text), 2U) - 2;
	s64 degrees = digits ? parse_digits(text.data, digits) : 0;
	s64 minutes = parse_sixtieths(text, digits, 12);

	/* Receivers round 59.99999 minutes up to 60 without carrying. */
	if (digits > MAX_DEGREE_DIGITS || degrees == GNSS_ABSENT || minutes == GNSS_ABSENT ||
	    minutes > 60 * GNSS_PICO)
		return GNSS_ABSENT;
	return degrees * GNSS_PICO + div_u64(minutes + 30, 60);
}

/* @hemispheres is the positive and the negative. */
static s64 field_angle(struct gnss_fields *fields, int limit, const char *hemispheres)
{
	struct gnss_text text = gnss_field_text(fields);
	bool minus = text.length && text.data[0] == '-';
	s64 angle = GNSS_ABSENT;
	char hemisphere;

	text.data += minus;
	text.length -= minus;
	if (text.length || minus)
		angle = checked(fields, parse_angle(text), 0, limit * GNSS_PICO);
	hemisphere = gnss_field_char(fields, hemispheres);
	if (angle == GNSS_ABSENT)
		return angle;

	/* A Unicore UM981 says south and west twice: by a sign and by the letter. */
	if (hemisphere == hemispheres[1])
		return -angle;
	return hemisphere && !minus ? angle : gnss_field_refuse(fields);
}

s64 gnss_field_latitude(struct gnss_fields *fields)
{
	return field_angle(fields, 90, "NS");
}

s64 gnss_field_longitude(struct gnss_fields *fields)
{
	return field_angle(fields, 180, "EW");
}
