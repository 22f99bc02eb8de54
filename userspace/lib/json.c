// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The JSON values that are not worth inlining. */
#include <math.h>

#include "json.h"

void json_null(struct json *json, const char *key)
{
	output_done(json->output, stpcpy(json_value(json, key), "null"));
}

void json_double(struct json *json, const char *key, double value)
{
	if (isfinite(value))
		output_done(json->output, format_double(json_value(json, key), value));
	else
		json_null(json, key);
}

void json_text(struct json *json, const char *key, const void *text, size_t length)
{
	struct output *output = json->output;
	const u8 *c;

	json_open_with(json, key, '"');
	for (c = text; length--; c++) {
		if (*c < ' ' || *c > '~') {
			output_string(output, "\\u00");
			output_hex(output, c, 1);
			continue;
		}
		if (*c == '"' || *c == '\\')
			output_char(output, '\\');
		output_char(output, *c);
	}
	json_close_with(json, '"');
}

void json_string(struct json *json, const char *key, const char *string)
{
	json_text(json, key, string, strlen(string));
}

void json_hex(struct json *json, const char *key, const void *data, size_t size)
{
	json_open_with(json, key, '"');
	output_hex(json->output, data, size);
	json_close_with(json, '"');
}
