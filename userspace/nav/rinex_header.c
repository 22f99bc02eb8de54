// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Reads the corrections in the header of a RINEX 2 or 3 navigation file. */
#include "nav/rinex.h"
#include "nav/timescale.h"

#define COEFFICIENTS		4
#define COEFFICIENT_WIDTH	12
#define NAME_WIDTH		4

struct column {
	enum nav_param param;
	u8 start, width;
};

static const struct column time_system_corr[] = {
	{ NAV_AF0, 5, 17 }, { NAV_AF1, 22, 16 },
	{ NAV_WIRE_TOE, 38, 7 }, { NAV_WIRE_WEEK, 45, 5 }, {}
};

static const struct column delta_utc[] = {
	{ NAV_AF0, 3, 19 }, { NAV_AF1, 22, 19 },
	{ NAV_WIRE_TOE, 41, 9 }, { NAV_WIRE_WEEK, 50, 9 }, {}
};

static const struct column corr_to_system_time[] = {
	{ NAV_AF0, 21, 19 }, {}
};

bool nav_rinex_has_label(const char *line, const char *label)
{
	return strlen(line) > RINEX_LABEL_COLUMN &&
	       !strncmp(line + RINEX_LABEL_COLUMN, label, strlen(label));
}

void nav_rinex_scales(struct nav_record *rec, const char *text)
{
	memcpy(rec->scales, text, strnlen(text, NAME_WIDTH));
	for (int i = 0; i < GNSS_SYSTEM_COUNT; i++)
		if (!strncmp(text, nav_rinex_names[i].time, 2))
			rec->system = i;
}

static bool read_column(struct nav_reader *reader, const char *line,
			struct column column, struct nav_record *rec)
{
	if (nav_rinex_number(line, column.start, column.width, &rec->v[column.param]))
		return true;
	nav_damaged(reader, nav_place(reader), "\"%.*s\" is not a number", column.width,
		    line + column.start);
	return false;
}

static void read_time_offset(struct nav_reader *reader, const char *line,
			     const char *scales, const struct column *columns)
{
	struct nav_record rec;
	double *v = rec.v;

	nav_record_init(&rec, NAV_TIME_OFFSET, GNSS_EPOCH_SYSTEM_GPS, 0);
	nav_rinex_scales(&rec, scales);
	for (; columns->width; columns++)
		if (!read_column(reader, line, *columns, &rec))
			return;
	v[NAV_AF1] = nav_get(&rec, NAV_AF1, 0);

	/* But for BeiDou's the week is GPS's, and old files cut it to 10 bits. */
	if (!nav_uint(&rec, NAV_WIRE_WEEK)) {
		v[NAV_WIRE_TOE] = NAN;
	} else if (rec.system != GNSS_EPOCH_SYSTEM_BEIDOU) {
		v[NAV_WIRE_WEEK10] = v[NAV_WIRE_WEEK];
		v[NAV_WIRE_WEEK] = v[NAV_WIRE_WEEK] < 1024 ? NAN :
				   v[NAV_WIRE_WEEK] - nav_first_week(rec.system);
	}
	nav_submit(reader, &rec);
}

static void read_ionosphere(struct nav_reader *reader, const char *line,
			    size_t start, enum gnss_epoch_system system,
			    enum nav_param first, struct nav_record *rec)
{
	if (first != NAV_BETA0 || rec->kind != NAV_IONOSPHERE || rec->system != system)
		nav_record_init(rec, NAV_IONOSPHERE, system, 0);

	/* Galileo's fourth number is a spare. */
	for (int i = 0; i < COEFFICIENTS - (first == NAV_AI0); i++) {
		struct column column = {
			first + i, start + i * COEFFICIENT_WIDTH, COEFFICIENT_WIDTH
		};

		if (!read_column(reader, line, column, rec))
			return;
	}
	if (first != NAV_ALPHA0)
		nav_submit(reader, rec);
}

static void read_ionospheric_corr(struct nav_reader *reader, const char *line,
				  struct nav_record *rec)
{
	for (int system = 0; system < GNSS_SYSTEM_COUNT; system++) {
		const char *name = nav_rinex_names[system].ionosphere;

		if (!name[0] || strncmp(line, name, strlen(name)))
			continue;
		read_ionosphere(reader, line, NAME_WIDTH + 1, system,
				system == GNSS_EPOCH_SYSTEM_GALILEO ? NAV_AI0 :
				line[strlen(name)] == 'A' ? NAV_ALPHA0 : NAV_BETA0, rec);
	}
}

void nav_rinex_header_line(struct nav_reader *reader, const char *line,
			   struct nav_record *ionosphere)
{
	const size_t indent = 2;

	if (nav_rinex_has_label(line, "IONOSPHERIC CORR"))
		read_ionospheric_corr(reader, line, ionosphere);
	else if (nav_rinex_has_label(line, "ION ALPHA"))
		read_ionosphere(reader, line, indent, GNSS_EPOCH_SYSTEM_GPS, NAV_ALPHA0,
				ionosphere);
	else if (nav_rinex_has_label(line, "ION BETA"))
		read_ionosphere(reader, line, indent, GNSS_EPOCH_SYSTEM_GPS, NAV_BETA0,
				ionosphere);
	else if (nav_rinex_has_label(line, "TIME SYSTEM CORR"))
		read_time_offset(reader, line, line, time_system_corr);
	else if (nav_rinex_has_label(line, "DELTA-UTC"))
		read_time_offset(reader, line, "GPUT", delta_utc);
	else if (nav_rinex_has_label(line, "CORR TO SYSTEM TIME"))
		read_time_offset(reader, line, "GLUT", corr_to_system_time);
}
