/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Reads the fields of a sentence in order, checking syntax and range. */
#ifndef GNSS_NMEA_FIELDS_H
#define GNSS_NMEA_FIELDS_H

#include "envelope.h"
#include "portable/epoch/signals.h"

/*
 * A cursor. An unsound field sets @bad, so a decoder reads all its fields and
 * checks once. Fields past the end are empty: later versions add trailing ones.
 * The readers give GNSS_ABSENT for a field that is empty or unsound.
 *
 * One unsound field among the @optional is a maker's oddity, and is only left
 * out. A second is taken for damage: a lost comma puts several out of place.
 */
struct gnss_fields {
	const u8 *next;		/* the comma before the next field */
	const u8 *end;
	bool bad;
	bool optional;		/* the fields being read are; the caller sets it */
	const u8 *latest;	/* where the latest field starts */
	const u8 *fault;	/* the same for the one that set @bad, else the odd one */
};

struct gnss_text {
	const u8 *data;
	unsigned int length;
};

/* The characters before the decimal point; all, if there is none. */
unsigned int gnss_text_whole_length(struct gnss_text text);

/* Start after the address. */
struct gnss_fields gnss_fields_of(const struct gnss_frame *frame);

unsigned int gnss_fields_left(const struct gnss_fields *fields);
void gnss_fields_skip(struct gnss_fields *fields, unsigned int count);
struct gnss_text gnss_field_text(struct gnss_fields *fields);

/* The latest field is unsound. Returns GNSS_ABSENT. */
s64 gnss_field_refuse(struct gnss_fields *fields);

/* One of the characters in @allowed, or 0 for an empty field. */
char gnss_field_char(struct gnss_fields *fields, const char *allowed);

/*
 * A decimal number, with or without an exponent, times 10^@decimals and
 * rounded. The result must lie between @low and @high.
 */
s64 gnss_field_fixed(struct gnss_fields *fields, unsigned int decimals,
		     s64 low, s64 high);
s64 gnss_field_int(struct gnss_fields *fields, s64 low, s64 high);
s64 gnss_field_hex(struct gnss_fields *fields, s64 high);

/* hhmmss.sss as ns of the day, 23:59:60 included. */
s64 gnss_field_time(struct gnss_fields *fields);

/* Of two-digit years, 80 to 99 are 19xx. */
static inline int gnss_nmea_year(int year)
{
	return year >= 100 ? year : year + (year < 80 ? 2000 : 1900);
}

/* ddmmyy or ddmmyyyy as a day, or GNSS_UNKNOWN if it is empty or all zeros. */
int gnss_field_date(struct gnss_fields *fields);

/* Two fields each, value and hemisphere, as 1e-12 degree. Zeros may be left off. */
s64 gnss_field_latitude(struct gnss_fields *fields);
s64 gnss_field_longitude(struct gnss_fields *fields);

#endif /* GNSS_NMEA_FIELDS_H */
