// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* YUMA almanacs: one "label: value" a line. */
#include <strings.h>

#include "nav/formats.h"

/* By their beginnings: the spelling of the rest varies. */
static const struct {
	const char *label;
	enum nav_param param;
} fields[] = {
	{ "ID", NAV_WIRE_PRN },
	{ "Health", NAV_HEALTH },
	{ "Eccentricity", NAV_E },
	{ "Time of Applicability", NAV_WIRE_TOE },
	{ "Orbital Inclination", NAV_I0 },
	{ "Rate of Right Ascen", NAV_OMEGA_DOT },
	{ "SQRT(A)", NAV_SQRT_A },
	{ "Right Ascen at", NAV_OMEGA0 },
	{ "Argument of Perigee", NAV_OMEGA },
	{ "Mean Anom", NAV_M0 },
	{ "Af0", NAV_AF0 },
	{ "Af1", NAV_AF1 },
	{ "week", NAV_WIRE_WEEK10 },
};

struct yuma {
	struct nav_record rec;
	unsigned long first_line;	/* 0 between records */
	bool damaged;
};

static const char *skip_blanks(const char *line)
{
	return line + strspn(line, " \t");
}

static int field_of(const char *line)
{
	for (size_t i = 0; i < ARRAY_SIZE(fields); i++)
		if (!strncasecmp(skip_blanks(line), fields[i].label, strlen(fields[i].label)))
			return i;
	return -1;
}

static bool is_title(const char *line)
{
	return skip_blanks(line)[0] == '*';
}

static bool yuma_detect(const char *line)
{
	return is_title(line) ? !!strcasestr(line, "almanac") :
				!strncmp(skip_blanks(line), "ID:", 3);
}

static void yuma_finish(struct nav_reader *reader, void *state)
{
	struct yuma *yuma = state;
	unsigned long line = yuma->first_line;

	yuma->first_line = 0;
	if (!line || yuma->damaged)
		return;
	for (size_t i = 0; i < ARRAY_SIZE(fields); i++) {
		if (!nav_has(&yuma->rec, fields[i].param)) {
			nav_damaged(reader, line, "the almanac has no \"%s\"", fields[i].label);
			return;
		}
	}
	nav_submit_almanac(reader, &yuma->rec, line);
}

static void yuma_line(struct nav_reader *reader, void *state, const char *line)
{
	const char *colon = strchr(line, ':');
	struct yuma *yuma = state;
	int field = field_of(line);

	if (is_title(line) || (field >= 0 && nav_has(&yuma->rec, fields[field].param)))
		yuma_finish(reader, yuma);
	if (is_title(line))
		return;
	if (!yuma->first_line) {
		nav_record_init(&yuma->rec, NAV_ALMANAC, GNSS_EPOCH_SYSTEM_GPS, 0);
		yuma->first_line = nav_place(reader);
		yuma->damaged = false;
	}

	if (field >= 0 && colon &&
	    nav_parse_number(colon + 1, strlen(colon + 1), &yuma->rec.v[fields[field].param]))
		return;
	if (!yuma->damaged)
		nav_damaged(reader, nav_place(reader), "\"%.60s\" is not a YUMA label and number",
			    line);
	yuma->damaged = true;
}

const struct nav_text_format nav_yuma_format = {
	.state_size = sizeof(struct yuma),
	.detect = yuma_detect,
	.line = yuma_line,
	.finish = yuma_finish,
};
