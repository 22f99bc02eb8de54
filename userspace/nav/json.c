// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Records as JSON: SI units, degrees, and seconds from the start of "gps_week".
 * They are written one a line, and read in any layout, also from an array.
 */
#include "lib/json.h"
#include "nav/formats.h"
#include "nav/timescale.h"
#include "nav/writer.h"

#define DEGREES	(180 / M_PI)

#define MAX_OBJECT	4096

/* The object being gathered, with one blank for each run of white space. */
struct object {
	unsigned long line;	/* where it starts; 0 between objects */
	bool lost;		/* damage was reported, and no object has begun since */
	size_t length;
	char text[MAX_OBJECT + 1];
};

struct text {
	const char *start;
	size_t length;
};

static bool is_instant(enum nav_param param)
{
	return param == NAV_TOE || param == NAV_TOC || param == NAV_SENT;
}

static bool is_flag(enum nav_param param)
{
	return param == NAV_DISOWNED || param == NAV_PREDICTED;
}

void nav_json_write(struct output *output, const struct nav_record *rec)
{
	double week = nav_week_of(nav_get(rec, NAV_TOE, 0));
	struct json json = json_line(output);

	json_string(&json, "kind", nav_kind_names[rec->kind]);
	json_string(&json, nav_is_orbit(rec) ? "sv" : "system", nav_sv_name(rec).s);
	if (rec->scales[0])
		json_string(&json, "scales", rec->scales);
	if (nav_is_orbit(rec))
		json_bool(&json, "healthy", nav_is_healthy(rec));
	if (nav_has(rec, NAV_TOE))
		json_int(&json, "gps_week", week);

	for (int i = 0; i < NAV_MODEL_PARAMS; i++) {
		double value = rec->v[i] * (nav_params[i].angular ? DEGREES : 1) -
			       (is_instant(i) ? week * NAV_WEEK : 0);

		if (!nav_has(rec, i))
			continue;
		if (is_flag(i))
			json_bool(&json, nav_params[i].name, value);
		else if (value == rint(value))
			json_int(&json, nav_params[i].name, value);
		else
			json_double(&json, nav_params[i].name, value);
	}
	json_line_end(&json);
}

static bool text_is(struct text text, const char *word)
{
	return text.length == strlen(word) && !memcmp(text.start, word, text.length);
}

/* Step over blanks and then @c, if that is next. */
static bool take(const char **at, char c)
{
	*at += strspn(*at, " \t");
	if (**at != c)
		return false;
	++*at;
	return true;
}

/* A string, a number or a word. Our objects are flat and need no escapes. */
static bool take_text(const char **at, struct text *text)
{
	bool quoted = take(at, '"');

	text->start = *at;
	text->length = strcspn(*at, quoted ? "\"\\" : " \t,:{}[]\"");
	*at += text->length;
	return quoted ? take(at, '"') : text->length > 0;
}

static bool read_kind(struct nav_record *rec, struct text value)
{
	for (rec->kind = 0; rec->kind < NAV_KINDS; rec->kind++)
		if (text_is(value, nav_kind_names[rec->kind]))
			return true;
	return false;
}

static bool read_param(struct nav_record *rec, enum nav_param param, struct text value)
{
	if (text_is(value, "true") || text_is(value, "false"))
		rec->v[param] = text_is(value, "true");
	else if (!text_is(value, "null"))
		return nav_parse_number(value.start, value.length, &rec->v[param]);
	return true;
}

/* Keys that are not known are passed over: a later release may add some. */
static bool read_member(struct nav_record *rec, struct text key, struct text value)
{
	if (text_is(key, "kind"))
		return read_kind(rec, value);
	if (text_is(key, "sv"))
		return value.length == 3 && nav_parse_sv(value.start, rec);
	if (text_is(key, "system"))
		return value.length == 1 && nav_system_from_letter(value.start[0], &rec->system);
	if (text_is(key, "scales"))
		memcpy(rec->scales, value.start, min(value.length, sizeof(rec->scales) - 1));
	if (text_is(key, "gps_week"))
		return read_param(rec, NAV_WIRE_WEEK, value);
	for (int i = 0; i < NAV_MODEL_PARAMS; i++)
		if (text_is(key, nav_params[i].name))
			return read_param(rec, i, value);
	return true;
}

/* If a value is at fault, @fault is its key. */
static bool read_object(const char *at, struct nav_record *rec, struct text *fault)
{
	struct text key, value;

	if (!take(&at, '{'))
		return false;
	do {
		if (!take_text(&at, &key) || !take(&at, ':') || !take_text(&at, &value))
			return false;
		if (!read_member(rec, key, value)) {
			*fault = key;
			return false;
		}
	} while (take(&at, ','));
	return take(&at, '}') && !*at && rec->kind < NAV_KINDS;
}

static void refuse(struct nav_reader *reader, struct object *object)
{
	if (!object->lost)
		nav_damaged(reader, object->line ?: nav_place(reader),
			    "this is not a record as 'gnssctl ephem --json' writes it");
	object->lost = true;
	object->line = 0;
}

static void submit(struct nav_reader *reader, struct object *object)
{
	struct text fault = {};
	struct nav_record rec;

	nav_record_init(&rec, NAV_KINDS, GNSS_EPOCH_SYSTEM_GPS, 0);
	object->text[object->length] = '\0';
	if (!read_object(object->text, &rec, &fault)) {
		if (fault.length)
			nav_damaged(reader, object->line, "this record's \"%.*s\" is unsound",
				    (int)fault.length, fault.start);
		object->lost = fault.length;
		refuse(reader, object);
		return;
	}
	for (int i = 0; i < NAV_MODEL_PARAMS; i++) {
		if (is_instant(i))
			rec.v[i] += rec.v[NAV_WIRE_WEEK] * NAV_WEEK;
		else if (nav_params[i].angular)
			rec.v[i] /= DEGREES;
	}
	if (!nav_is_orbit(&rec))
		rec.prn = 0;
	nav_submit_at(reader, &rec, object->line);
	object->line = 0;
}

static void finish(struct nav_reader *reader, void *state)
{
	struct object *object = state;

	if (object->line)
		refuse(reader, object);
}

/* No record has a brace inside, so damage ends at the next one that opens. */
static void take_character(struct nav_reader *reader, struct object *object, char c)
{
	if (c == '{') {
		finish(reader, object);
		object->line = nav_place(reader);
		object->lost = false;
		object->length = 0;
	}
	if (!object->line) {
		if (!strchr("[], ", c))
			refuse(reader, object);
	} else if (object->length == MAX_OBJECT) {
		refuse(reader, object);
	} else if (c != ' ' || object->text[object->length - 1] != ' ') {
		object->text[object->length++] = c;
		if (c == '}')
			submit(reader, object);
	}
}

static void read_line(struct nav_reader *reader, void *state, const char *line)
{
	for (; *line; line++)
		take_character(reader, state, *line == '\t' ? ' ' : *line);
	take_character(reader, state, ' ');
}

/* An object that is whole on this line shows whether it is ours. */
static bool detect(const char *line)
{
	line += strspn(line, "[ \t");
	return !*line || (*line == '{' && (!strchr(line, '}') || strstr(line, "\"kind\"")));
}

const struct nav_text_format nav_json_format = {
	.state_size = sizeof(struct object),
	.detect = detect,
	.line = read_line,
	.finish = finish,
};
