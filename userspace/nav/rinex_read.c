// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Reads RINEX 2, 3 and 4 navigation files. */
#include <ctype.h>
#include <stdio.h>

#include "nav/rinex.h"
#include "nav/timescale.h"
#include "nav/wire.h"

#define VERSION_LABEL	"RINEX VERSION / TYPE"
#define VERSION_WIDTH	9
#define TYPE_COLUMN	20
#define SYSTEM_COLUMN	40
#define SCALES_COLUMN	24
#define SHORTEST_RECORD	4	/* lines of an ephemeris */

/* Version 2 has two digits for QZSS's PRNs, 193 and up. */
#define SHORT_QZSS_OFFSET	(NAV_QZSS_PRN_OFFSET - 100)

struct rinex {
	enum { HEADER, BETWEEN, RECORD, SKIPPING, HOPELESS } stage;
	int version;
	bool long_records;		/* from version 3.05 on */
	enum gnss_epoch_system system;	/* of a version 2 file */
	bool lettered;			/* the record starts with its system */
	struct nav_record rec;
	double epoch;
	unsigned int lines;
	unsigned long first_line, first_excess_line;
	unsigned long unsupported;
};

/* The version 4 records that have the layouts of version 3. */
static const struct {
	const char *name;
	enum nav_kind kind;
	const char *messages;
} record_types[] = {
	{ "EPH", NAV_EPHEMERIS, " LNAV FDMA INAV FNAV D1 D2 SBAS " },
	{ "ION", NAV_IONOSPHERE, " LNAV IFNV D1D2 " },
	{ "STO", NAV_TIME_OFFSET, " LNAV FDMA IFNV D1D2 SBAS CNVX " },
};

bool nav_rinex_number(const char *line, size_t column, size_t width, double *value)
{
	size_t length = strnlen(line, column + width);

	*value = NAN;
	if (length <= column || strspn(line + column, " ") >= length - column)
		return true;
	/* Numbers stand flush right: a line that ends within one was cut. */
	return length == column + width && nav_parse_number(line + column, width, value);
}

static bool rinex_detect(const char *line)
{
	return strstr(line, VERSION_LABEL);
}

/* Version 2 tells it by the file's type or, from 2.12 on, as version 3 does. */
static enum gnss_epoch_system system_of_file(const char *line)
{
	enum gnss_epoch_system system = GNSS_EPOCH_SYSTEM_GPS;

	switch (line[TYPE_COLUMN]) {
	case 'G':
		return GNSS_EPOCH_SYSTEM_GLONASS;
	case 'H':
		return GNSS_EPOCH_SYSTEM_SBAS;
	case 'L':
		return GNSS_EPOCH_SYSTEM_GALILEO;
	case 'N':
		if (!isalpha((u8)line[SYSTEM_COLUMN + 1]))
			nav_system_from_letter(line[SYSTEM_COLUMN], &system);
		return system;
	default:
		nav_system_from_letter(line[TYPE_COLUMN], &system);
		return system;
	}
}

static void start_file(struct nav_reader *reader, struct rinex *rinex, const char *line)
{
	const char *trouble = NULL;
	double version;

	if (!nav_rinex_has_label(line, VERSION_LABEL))
		trouble = "the columns of this RINEX file have been shifted";
	else if (!nav_parse_number(line, VERSION_WIDTH, &version) || version < 2 || version >= 5)
		trouble = "only versions 2, 3 and 4 of RINEX are read";
	else if (!strchr("NGHLEJC", line[TYPE_COLUMN]))
		trouble = "this RINEX file is not a navigation file";
	if (trouble) {
		nav_damaged(reader, nav_place(reader), "%s", trouble);
		rinex->stage = HOPELESS;
		return;
	}

	rinex->stage = HEADER;
	rinex->version = version;
	rinex->long_records = version > 3.045;
	rinex->first_line = nav_place(reader);
	rinex->system = system_of_file(line);
}

static size_t indent(const struct rinex *rinex)
{
	return rinex->lettered ? 4 : 3;
}

static void give_up(struct nav_reader *reader, struct rinex *rinex, struct nav_text why)
{
	nav_damaged(reader, nav_place(reader), "%s", why.s);
	rinex->stage = SKIPPING;
}

static void unpack_glonass_flags(struct nav_record *rec)
{
	static const struct nav_field status[] = {
		ICD(P), ICD(P1), ICD(P2), ICD(P3), ICD(P4), ICD(M), {}
	};
	static const struct nav_field health[] = { SPARE(2), ICD(LN), {} };
	u8 bytes[2];

	put_unaligned_le16(nav_uint(rec, NAV_WIRE_CODE), bytes);
	if (nav_has(rec, NAV_WIRE_CODE))
		nav_unpack(status, NAV_LSB_FIRST, bytes, sizeof(bytes), rec);
	put_unaligned_le16(nav_uint(rec, NAV_WIRE_ISSUE), bytes);
	if (nav_has(rec, NAV_WIRE_ISSUE))
		nav_unpack(health, NAV_LSB_FIRST, bytes, sizeof(bytes), rec);
}

/* The epoch is a full date, so the week, which writers get wrong, is not used. */
static void settle_ephemeris(struct nav_record *rec, double epoch)
{
	double *v = rec->v;

	if (nav_rinex_layout(rec)->lines == SHORTEST_RECORD) {
		v[NAV_TOE] = nav_from_system_time(rec->system, epoch);
	} else {
		v[NAV_TOC] = nav_from_system_time(rec->system, epoch);
		nav_set_toe(rec, nav_nearest(v[NAV_WIRE_TOE], epoch, NAV_WEEK));
		v[NAV_WIRE_TOE] = NAN;
	}
	/* 0 is unknown, and 1 is the flag where hours belong. */
	if (v[NAV_FIT] <= NAV_HOUR)
		v[NAV_FIT] = NAN;
	if (rec->system != GNSS_EPOCH_SYSTEM_GLONASS)
		return;

	/* Version 2 counts from the start of the day, and channels as bytes. */
	v[NAV_WIRE_TOW] = nav_nearest(v[NAV_WIRE_TOW], epoch, NAV_DAY);
	if (v[NAV_CHANNEL] > INT8_MAX)
		v[NAV_CHANNEL] -= UINT8_MAX + 1;
	unpack_glonass_flags(rec);
}

static unsigned int most_lines(const struct rinex *rinex)
{
	const struct rinex_layout *layout = nav_rinex_layout(&rinex->rec);

	return layout->lines + (rinex->long_records ? layout->extra_lines : 0);
}

static void end_record(struct nav_reader *reader, struct rinex *rinex)
{
	struct nav_record *rec = &rinex->rec;
	unsigned int least;

	if (rinex->stage != RECORD)
		return;
	rinex->stage = BETWEEN;
	least = nav_rinex_layout(rec)->lines;

	if (rinex->lines >= most_lines(rinex) + SHORTEST_RECORD - 1) {
		nav_damaged(reader, rinex->first_excess_line, "this record has lost its first line");
	} else if (rinex->lines < least || rinex->lines > most_lines(rinex)) {
		nav_damaged(reader, rinex->first_line, "%s %s: it has %u lines in place of %u",
			    nav_sv_name(rec).s, nav_kind_names[rec->kind], rinex->lines, least);
		return;
	}
	if (rec->kind == NAV_EPHEMERIS)
		settle_ephemeris(rec, rinex->epoch);
	else
		rec->v[NAV_TOE] = nav_from_system_time(rec->system, rinex->epoch);
	nav_submit_at(reader, rec, rinex->first_line);
}

static void begin_record(struct nav_reader *reader, struct rinex *rinex,
			 enum nav_kind kind)
{
	end_record(reader, rinex);
	nav_record_init(&rinex->rec, kind, rinex->system, 0);
	rinex->stage = RECORD;
	rinex->lines = 0;
	rinex->first_line = nav_place(reader);
}

/* "> EPH G05 LNAV" */
static void begin_version4(struct nav_reader *reader, struct rinex *rinex,
			   const char *line)
{
	char name[4], letter, message[5];

	begin_record(reader, rinex, NAV_EPHEMERIS);
	if (sscanf(line, "> %3s %c%*2c %4s", name, &letter, message) != 3 ||
	    !nav_system_from_letter(letter, &rinex->rec.system)) {
		give_up(reader, rinex,
			nav_text("\"%.40s\" does not begin a record", line));
		return;
	}
	for (size_t i = 0; i < ARRAY_SIZE(record_types); i++) {
		if (!strcmp(name, record_types[i].name) &&
		    strstr(record_types[i].messages, nav_text(" %s ", message).s)) {
			rinex->rec.kind = record_types[i].kind;
			return;
		}
	}
	rinex->unsupported++;
	rinex->stage = SKIPPING;
}

static bool read_satellite(struct rinex *rinex, const char *line)
{
	struct nav_record *rec = &rinex->rec;

	if (rinex->lettered)
		return nav_parse_sv(line, rec);
	if (!nav_parse_sv(nav_text("%c%.2s", nav_system_letter(rinex->system), line).s, rec))
		return false;
	if (rec->prn > SHORT_QZSS_OFFSET &&
	    (rec->system == GNSS_EPOCH_SYSTEM_GPS || rec->system == GNSS_EPOCH_SYSTEM_QZSS)) {
		rec->system = GNSS_EPOCH_SYSTEM_QZSS;
		rec->prn -= SHORT_QZSS_OFFSET;
	}
	return true;
}

static bool read_epoch(struct rinex *rinex, const char *line)
{
	char text[RINEX_FIELD_WIDTH + 1] = "";
	struct nav_date date;
	int end = 0;

	if (strlen(line) < indent(rinex) + RINEX_FIELD_WIDTH ||
	    (rinex->rec.kind == NAV_EPHEMERIS && !read_satellite(rinex, line)))
		return false;

	memcpy(text, line + indent(rinex), RINEX_FIELD_WIDTH);
	if (sscanf(text, "%4d %2d %2d %2d %2d %lf %n", &date.year, &date.month, &date.day,
		   &date.hour, &date.minute, &date.second, &end) != 6 || text[end])
		return false;
	if (rinex->version == 2 && date.year < 100)
		date.year += date.year < 80 ? 2000 : 1900;
	rinex->epoch = nav_from_date(&date);

	if (rinex->rec.kind == NAV_TIME_OFFSET && strlen(line) > SCALES_COLUMN)
		nav_rinex_scales(&rinex->rec, line + SCALES_COLUMN);
	return !isnan(rinex->epoch);
}

static void read_numbers(struct nav_reader *reader, struct rinex *rinex, const char *line)
{
	const struct rinex_layout *layout = nav_rinex_layout(&rinex->rec);

	for (unsigned int i = !rinex->lines; i < RINEX_LINE_FIELDS; i++) {
		const struct nav_field *field =
			nav_rinex_field(layout, rinex->lines * RINEX_LINE_FIELDS + i);
		size_t column = indent(rinex) + i * RINEX_FIELD_WIDTH;
		double value;

		if (!field || field->coding == NAV_SPARE)
			continue;
		if (!nav_rinex_number(line, column, RINEX_FIELD_WIDTH, &value)) {
			give_up(reader, rinex,
				nav_text("%s %s: \"%.*s\" is not a number",
					 nav_sv_name(&rinex->rec).s,
					 nav_kind_names[rinex->rec.kind], RINEX_FIELD_WIDTH,
					 line + column));
			return;
		}
		if (!(value >= RINEX_UNKNOWN && value <= 1e9))
			rinex->rec.v[field->param] = value * field->scale + field->bias;
	}
}

static void record_line(struct nav_reader *reader, struct rinex *rinex, const char *line)
{
	if (!rinex->lines)
		rinex->lettered = rinex->version > 2 || isupper((u8)line[0]);
	if (!rinex->lines && !read_epoch(rinex, line))
		give_up(reader, rinex,
			nav_text("\"%.23s\" is not a satellite and a date", line));
	else if (rinex->lines < most_lines(rinex))
		read_numbers(reader, rinex, line);
	else if (rinex->lines == most_lines(rinex))
		rinex->first_excess_line = nav_place(reader);
	rinex->lines++;
}

static void body_line(struct nav_reader *reader, struct rinex *rinex, const char *line)
{
	bool opens = strspn(line, " ") < (rinex->version == 2 ? 2 : 3);

	if (rinex->version == 4 && line[0] == '>') {
		begin_version4(reader, rinex, line);
		return;
	}
	if (opens && rinex->version < 4) {
		begin_record(reader, rinex, NAV_EPHEMERIS);
	} else if (opens && rinex->stage == RECORD && rinex->lines) {
		/* A version 4 record that has lost its first line. */
		end_record(reader, rinex);
	}

	if (rinex->stage == RECORD)
		record_line(reader, rinex, line);
	else if (rinex->stage == BETWEEN)
		give_up(reader, rinex,
			nav_text("this line belongs to no record"));
}

static void rinex_line(struct nav_reader *reader, void *state, const char *line)
{
	struct rinex *rinex = state;

	/* Files are often joined end to end. */
	if (rinex_detect(line)) {
		end_record(reader, rinex);
		start_file(reader, rinex, line);
	} else if (rinex->stage == HEADER && nav_rinex_has_label(line, "END OF HEADER")) {
		rinex->stage = BETWEEN;
	} else if (rinex->stage == HEADER) {
		nav_rinex_header_line(reader, line, &rinex->rec);
	} else if (rinex->stage != HOPELESS && !nav_rinex_has_label(line, "COMMENT")) {
		body_line(reader, rinex, line);
	}
}

static void rinex_finish(struct nav_reader *reader, void *state)
{
	struct rinex *rinex = state;

	end_record(reader, rinex);
	if (rinex->stage == HEADER)
		nav_damaged(reader, rinex->first_line, "this header has no END OF HEADER");
	if (rinex->unsupported)
		nav_note(reader, nav_text("passed over %lu records of other types, such as CNAV",
					  rinex->unsupported).s);
}

const struct nav_text_format nav_rinex_format = {
	.state_size = sizeof(struct rinex),
	.distinctive = true,
	.detect = rinex_detect,
	.line = rinex_line,
	.finish = rinex_finish,
};
