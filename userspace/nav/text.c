// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What the text formats share. */
#include <ctype.h>
#include <stdlib.h>

#include "nav/formats.h"
#include "nav/wire.h"

bool nav_parse_number(const char *text, size_t length, double *value)
{
	char copy[48], *end;

	for (; length && isblank((u8)*text); length--)
		text++;
	while (length && isblank((u8)text[length - 1]))
		length--;
	if (!length || length >= sizeof(copy))
		return false;

	for (size_t i = 0; i < length; i++)
		copy[i] = text[i] == 'D' || text[i] == 'd' ? 'e' : text[i];
	copy[length] = '\0';
	if (strspn(copy, "0123456789+-.eE") != length)
		return false;

	*value = strtod(copy, &end);
	return !*end && isfinite(*value);
}

bool nav_parse_sv(const char *text, struct nav_record *rec)
{
	if (!nav_system_from_letter(text[0], &rec->system) ||
	    (text[1] != ' ' && !isdigit((u8)text[1])) || !isdigit((u8)text[2]))
		return false;
	rec->prn = (text[1] == ' ' ? 0 : text[1] - '0') * 10 + text[2] - '0';
	return true;
}

void nav_submit_almanac(struct nav_reader *reader, struct nav_record *rec,
			unsigned long line)
{
	double *v = rec->v;

	if (v[NAV_WIRE_WEEK10] >= 1024)
		v[NAV_WIRE_WEEK] = v[NAV_WIRE_WEEK10];
	if (v[NAV_WIRE_PRN] > NAV_QZSS_PRN_OFFSET) {
		v[NAV_WIRE_PRN] -= NAV_QZSS_PRN_OFFSET;
		rec->system = GNSS_EPOCH_SYSTEM_QZSS;
	}
	nav_submit_at(reader, rec, line);
}
