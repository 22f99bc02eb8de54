/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Writes JSON Lines. A @key is the program's own text and is not escaped; it is
 * NULL inside an array.
 */
#ifndef GNSS_LIB_JSON_H
#define GNSS_LIB_JSON_H

#include "format.h"
#include "output.h"

struct json {
	struct output *output;
	bool comma;	/* the next value needs one */
};

/*
 * Write @key and return where its value goes, with FORMAT_ROOM bytes of room.
 * Pass the value's end to output_done().
 */
static inline char *json_value(struct json *json, const char *key)
{
	size_t length = key ? strlen(key) : 0;
	char *at = output_reserve(json->output, sizeof(",\"\":") + length + FORMAT_ROOM);

	*at = ',';
	at += json->comma;
	json->comma = true;
	if (!key)
		return at;

	*at++ = '"';
	at = mempcpy(at, key, length);
	return mempcpy(at, "\":", 2);
}

static inline void json_open_with(struct json *json, const char *key, char bracket)
{
	char *at = json_value(json, key);

	*at++ = bracket;
	output_done(json->output, at);
	json->comma = false;
}

static inline void json_close_with(struct json *json, char bracket)
{
	output_char(json->output, bracket);
	json->comma = true;
}

#define json_object(json, key)	json_open_with(json, key, '{')
#define json_object_end(json)	json_close_with(json, '}')
#define json_array(json, key)	json_open_with(json, key, '[')
#define json_array_end(json)	json_close_with(json, ']')

/* Start and end a line that holds one object. */
static inline struct json json_line(struct output *output)
{
	output_char(output, '{');
	return (struct json){ .output = output };
}

static inline void json_line_end(struct json *json)
{
	json_object_end(json);
	output_char(json->output, '\n');
}

static inline void json_int(struct json *json, const char *key, s64 value)
{
	output_done(json->output, format_int(json_value(json, key), value));
}

static inline void json_uint(struct json *json, const char *key, u64 value)
{
	output_done(json->output, format_uint(json_value(json, key), value));
}

/* @value / 10^@decimals, exactly. */
static inline void json_fixed(struct json *json, const char *key, s64 value,
			      unsigned int decimals)
{
	output_done(json->output,
		    format_fixed(json_value(json, key), value, decimals));
}

static inline void json_bool(struct json *json, const char *key, bool value)
{
	char *at = json_value(json, key);

	output_done(json->output, value ? stpcpy(at, "true") : stpcpy(at, "false"));
}

static inline void json_sv(struct json *json, const char *key,
			   struct gnss_epoch_sv sv)
{
	char *at = json_value(json, key);

	*at++ = '"';
	at = format_sv(at, sv);
	*at++ = '"';
	output_done(json->output, at);
}

void json_null(struct json *json, const char *key);

/* Infinities and NaN, which JSON lacks, become null. */
void json_double(struct json *json, const char *key, double value);

/* Any bytes: each becomes the character of that number, and the output ASCII. */
void json_text(struct json *json, const char *key, const void *text, size_t length);
void json_string(struct json *json, const char *key, const char *string);
void json_hex(struct json *json, const char *key, const void *data, size_t size);

#endif /* GNSS_LIB_JSON_H */
