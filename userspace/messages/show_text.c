// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A frame as a line of assignments, which "gnssctl send" takes back. */
#include <math.h>

#include <stdio.h>

#include "lib/format.h"
#include "portable/families/catalog.h"
#include "show.h"

#define MAX_DEPTH	8

/* No array of numbers or text takes more than this for each bit of a frame. */
#define MAX_ASSIGNMENT	(GNSS_EPOCH_MAX_FRAME * 8 * sizeof("16384"))

/* Characters that need no quotes in a shell, given that no file matches. */
#define PLAIN	"=.,+-_:/[]"

struct level {
	char *path_end;
	unsigned int index;	/* of the next element, in an array */
};

static char *format_bytes(char *at, const u8 *data, size_t length)
{
	static const char digits[] = "0123456789abcdef";

	for (; length--; data++) {
		*at++ = digits[*data >> 4];
		*at++ = digits[*data & 0xf];
	}
	return at;
}

static char *format_text(char *at, const u8 *data, size_t length)
{
	for (; length--; data++) {
		if (!*data || *data == '\\')
			at = stpcpy(at, *data ? "\\\\" : "\\0");
		else if (*data < ' ' || *data > '~' || *data == '\'')
			at = format_bytes(stpcpy(at, "\\x"), data, 1);
		else
			*at++ = *data;
	}
	return at;
}

static char *format_value(char *at, const struct value *value)
{
	switch (value->kind) {
	case VALUE_UNSIGNED:
		return format_uint(at, value->natural);
	case VALUE_SIGNED:
		return format_int(at, value->integer);
	case VALUE_REAL:
		if (isfinite(value->real))
			return format_double(at, value->real);
		return stpcpy(at, isnan(value->real) ? "nan" : value->real < 0 ? "-inf" : "inf");
	case VALUE_BYTES:
		return format_bytes(at, value->data, value->length);
	default:
		return format_text(at, value->data, value->length);
	}
}

/* Write the last part of @value's path, and return its end. */
static char *extend_path(const char *start, struct level *level, const struct value *value)
{
	char *at = level->path_end;

	if (!value->name)
		return stpcpy(format_uint(stpcpy(at, "["), level->index++), "]");
	return stpcpy(at == start ? at : stpcpy(at, "."), value->name);
}

void message_assignments(const struct decoded *decoded,
			 void (*take)(void *context, const char *assignment),
			 void *context)
{
	const struct value *value = decoded->values, *end = value + decoded->count;
	static char text[MAX_ASSIGNMENT];
	struct level levels[MAX_DEPTH] = { { text, 0 } }, *level = levels;
	char *at;

	for (; value < end; value++) {
		if (value->kind == VALUE_STRUCT_END || value->kind == VALUE_ARRAY_END) {
			level--;
			continue;
		}

		at = extend_path(text, level, value);
		if (value->kind >= VALUE_STRUCT && (value->kind == VALUE_STRUCT ||
						    value[1].kind >= VALUE_STRUCT)) {
			*++level = (struct level){ at, 0 };
			continue;
		}

		if (value->kind != VALUE_ARRAY) {
			at = format_value(stpcpy(at, "="), value);
		} else {
			at = format_value(stpcpy(at, "="), ++value);
			while ((++value)->kind != VALUE_ARRAY_END)
				at = format_value(stpcpy(at, ","), value);
		}
		*at = '\0';
		take(context, text);
	}
}

static void write_assignment(void *output, const char *assignment)
{
	const char *c = assignment;

	while (*c && (isalnum(*c) || strchr(PLAIN, *c)))
		c++;

	output_char(output, ' ');
	if (!*c) {
		output_string(output, assignment);
		return;
	}
	c = strchr(assignment, '=') + 1;
	output_bytes(output, assignment, c - assignment);
	output_char(output, '\'');
	output_string(output, c);
	output_char(output, '\'');
}

void message_show_key(struct output *output, const struct message_key *key)
{
	char *at = output_reserve(output, 3 * FORMAT_ROOM);

	at = stpcpy(stpcpy(at, gnss_protocol_name(key->protocol)), " ");
	if (key->protocol == GNSS_EPOCH_PROTOCOL_NMEA) {
		at = stpcpy(at, key->address);
	} else if (key->protocol == GNSS_EPOCH_PROTOCOL_UNISTAR) {
		put_unaligned_be16(key->type, at);
		at += sizeof(u16);
	} else if (key->protocol == GNSS_EPOCH_PROTOCOL_UBX) {
		at += sprintf(at, "0x%04x", key->type);
	} else {
		at = format_uint(at, key->type);
	}
	if (key->subtype >= 0 && message_find(key, NULL))
		at = format_uint(stpcpy(at, "."), key->subtype);
	output_done(output, at);
}

void message_show_text(struct output *output, const struct gnss_frame *frame)
{
	bool sentence = frame->protocol == GNSS_EPOCH_PROTOCOL_NMEA;
	static struct decoded decoded;

	message_decode(frame, &decoded);
	message_show_key(output, &decoded.key);
	if (decoded.message && !sentence) {
		output_char(output, ' ');
		output_string(output, decoded.message->name);
	}
	message_assignments(&decoded, write_assignment, output);

	if (!decoded.message || decoded.extra_length) {
		output_string(output, decoded.message ? " # extra " : " # payload ");
		if (sentence)
			output_printable(output, decoded.extra, decoded.extra_length);
		else
			output_hex(output, decoded.extra, decoded.extra_length);
	}
	output_char(output, '\n');
}
