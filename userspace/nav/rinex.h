/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The layouts of RINEX navigation files, for reading and writing. */
#ifndef NAV_RINEX_H
#define NAV_RINEX_H

#include "nav/formats.h"

#define RINEX_LABEL_COLUMN	60
#define RINEX_FIELD_WIDTH	19
#define RINEX_LINE_FIELDS	4	/* on a record's first line, one is the epoch */
#define RINEX_UNKNOWN		0.9999e9

/**
 * struct rinex_layout - the numbers of a record, after its epoch
 * @fields: in order; @bits has no meaning here
 * @lines: how many lines version 3.04 has
 * @extra_lines: how many later versions add
 */
struct rinex_layout {
	const struct nav_field *fields;
	unsigned int lines;
	unsigned int extra_lines;
};

/* NULL for an almanac. Corrections have a record from version 4 on. */
const struct rinex_layout *nav_rinex_layout(const struct nav_record *rec);

/* The field in @slot, or NULL after the last. Slot 0, the epoch's, has none. */
const struct nav_field *nav_rinex_field(const struct rinex_layout *layout, unsigned int slot);

/* A system's names in the header's lines: "GPS" for GPSA, "GP" for GPUT. */
struct rinex_names {
	char ionosphere[4];
	char time[3];
};

extern const struct rinex_names nav_rinex_names[GNSS_SYSTEM_COUNT];

/* A number in @width columns from @column. Blank gives NaN, and true. */
bool nav_rinex_number(const char *line, size_t column, size_t width, double *value);

/* Take the names of the time scales from @text, and the system from them. */
void nav_rinex_scales(struct nav_record *rec, const char *text);

/* A line of the header. @ionosphere keeps alphas until their betas come. */
void nav_rinex_header_line(struct nav_reader *reader, const char *line,
			   struct nav_record *ionosphere);
bool nav_rinex_has_label(const char *line, const char *label);

/* The lines that open and close a header; corrections go between them. */
void nav_rinex_header_start(struct nav_message *message, double instant);
void nav_rinex_header_end(struct nav_message *message, double instant);

#endif /* NAV_RINEX_H */
