// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Writes RINEX 3.04 navigation files. */
#include <stdarg.h>
#include <stdio.h>

#include "nav/rinex.h"
#include "nav/timescale.h"

static void __attribute__((format(printf, 2, 3)))
append(struct nav_message *message, const char *format, ...)
{
	char *end = (char *)message->data + message->length;
	va_list args;

	va_start(args, format);
	vsnprintf(end, sizeof(message->data) - message->length, format, args);
	va_end(args);
	message->length += strlen(end);
}

/* An exponent of three digits would shift the columns. */
static double printable(double value)
{
	return fabs(value) >= 1e-99 ? value : 0;
}

static void header_line(struct nav_message *message, struct nav_text text,
			const char *label)
{
	append(message, "%-*.*s%s\n", RINEX_LABEL_COLUMN, RINEX_LABEL_COLUMN, text.s, label);
}

/* The file is dated by its data, so that the same input gives the same bytes. */
void nav_rinex_header_start(struct nav_message *message, double instant)
{
	struct nav_date date = nav_to_date(instant - nav_leap_seconds(instant));

	header_line(message, nav_text("%9s%11s%-20s%s", "3.04", "", "N: GNSS NAV DATA",
				      "M: MIXED"), "RINEX VERSION / TYPE");
	header_line(message, nav_text("%-40s%04d%02d%02d %02d%02d%02d UTC", "gnssctl",
				      date.year, date.month, date.day, date.hour,
				      date.minute, (int)date.second), "PGM / RUN BY / DATE");
}

void nav_rinex_header_end(struct nav_message *message, double instant)
{
	header_line(message, nav_text("%6d", nav_leap_seconds(instant)), "LEAP SECONDS");
	header_line(message, nav_text("%s", ""), "END OF HEADER");
}

static void write_coefficients(const struct nav_record *rec, char suffix,
			       enum nav_param first, int count,
			       struct nav_message *message)
{
	double c[4] = {};

	for (int i = 0; i < count; i++) {
		c[i] = printable(rec->v[first + i]);
		message->carried[first + i] = true;
	}
	header_line(message, nav_text("%s%c %12.4E%12.4E%12.4E%12.4E",
				      nav_rinex_names[rec->system].ionosphere, suffix,
				      c[0], c[1], c[2], c[3]), "IONOSPHERIC CORR");
}

static bool write_ionosphere(const struct nav_record *rec, struct nav_message *message)
{
	if (!nav_rinex_names[rec->system].ionosphere[0])
		return nav_refuse(message, NAV_NO_SUCH_RECORD);
	if (rec->system == GNSS_EPOCH_SYSTEM_GALILEO) {
		write_coefficients(rec, ' ', NAV_AI0, 3, message);
	} else {
		write_coefficients(rec, 'A', NAV_ALPHA0, 4, message);
		write_coefficients(rec, 'B', NAV_BETA0, 4, message);
	}
	return true;
}

static bool write_time_offset(const struct nav_record *rec, struct nav_message *message)
{
	unsigned int week = nav_uint(rec, NAV_WIRE_WEEK);

	if (rec->system != GNSS_EPOCH_SYSTEM_BEIDOU && nav_has(rec, NAV_TOE))
		week += nav_first_week(rec->system);
	header_line(message, nav_text("%s %17.10E%16.9E %6u %4u", rec->scales,
				      printable(rec->v[NAV_AF0]), printable(rec->v[NAV_AF1]),
				      nav_uint(rec, NAV_WIRE_TOE), week), "TIME SYSTEM CORR");
	message->carried[NAV_AF0] = true;
	message->carried[NAV_AF1] = true;
	message->carried[NAV_TOE] = true;
	return true;
}

/* Counted from the week of the reference time, so it may be negative. */
static double transmission_time(const struct nav_record *rec)
{
	double toe = nav_to_system_time(rec->system, rec->v[NAV_TOE]);

	if (rec->system == GNSS_EPOCH_SYSTEM_GLONASS)
		return rec->v[NAV_WIRE_TOW];
	if (!nav_has(rec, NAV_SENT))
		return rec->system == GNSS_EPOCH_SYSTEM_SBAS ? rec->v[NAV_WIRE_TOE] : RINEX_UNKNOWN;
	return nav_to_system_time(rec->system, rec->v[NAV_SENT]) - nav_week_of(toe) * NAV_WEEK;
}

static bool write_ephemeris(struct nav_record *rec, struct nav_message *message)
{
	const struct rinex_layout *layout = nav_rinex_layout(rec);
	enum nav_param epoch = layout->lines == 4 ? NAV_TOE : NAV_TOC;
	struct nav_date date = nav_to_date(round(nav_to_system_time(rec->system, rec->v[epoch])));

	if (rec->system == GNSS_EPOCH_SYSTEM_GLONASS && !nav_has(rec, NAV_CHANNEL))
		return nav_refuse(message, NAV_NO_CHANNEL);
	rec->v[NAV_WIRE_TOW] = transmission_time(rec);
	if (rec->system == GNSS_EPOCH_SYSTEM_QZSS)
		rec->v[NAV_L2P_OFF] = 1;

	append(message, "%s %04d %02d %02d %02d %02d %02d", nav_sv_name(rec).s, date.year,
	       date.month, date.day, date.hour, date.minute, (int)date.second);
	message->carried[epoch] = true;

	for (unsigned int slot = 1; slot < layout->lines * RINEX_LINE_FIELDS; slot++) {
		const struct nav_field *field = nav_rinex_field(layout, slot);
		double value = 0;

		if (!field)
			break;
		if (field->coding != NAV_SPARE) {
			value = (rec->v[field->param] - field->bias) / field->scale;
			message->carried[field->param] = true;
		}
		append(message, "%s%19.12E", slot % RINEX_LINE_FIELDS ? "" : "\n    ",
		       printable(value));
	}
	append(message, "\n");
	return true;
}

bool nav_rinex_write(struct nav_record *rec, struct nav_message *message)
{
	switch (rec->kind) {
	case NAV_EPHEMERIS:
		return write_ephemeris(rec, message);
	case NAV_IONOSPHERE:
		return write_ionosphere(rec, message);
	case NAV_TIME_OFFSET:
		return write_time_offset(rec, message);
	default:
		return nav_refuse(message, NAV_NO_SUCH_RECORD);
	}
}
