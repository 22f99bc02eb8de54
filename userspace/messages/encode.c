// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Walks a layout over a user's assignments, and writes the fields. */
#include <math.h>
#include <stdio.h>

#include "encode.h"
#include "envelope.h"
#include "lib/options.h"
#include "portable/standard/nmea/envelope.h"

#define MAX_PATH	128
#define MAX_ITEM	GNSS_NMEA_MAX_FRAME

struct writer {
	const struct message_draft *draft;
	bool *used;		/* for each assignment */
	u8 *payload;
	size_t position, limit;	/* in bits */
	char path[MAX_PATH];	/* of the present field */
	bool failed;
	u64 slots[LAYOUT_SLOTS + 1];
};

/* Report the first thing that is wrong. */
#define refuse(writer, format, ...) do {					\
	if (!(writer)->failed)							\
		report("%s: " format, (writer)->draft->message->name, ##__VA_ARGS__); \
	(writer)->failed = true;						\
} while (0)

static bool is_sentence(const struct writer *writer)
{
	return writer->draft->key.protocol == GNSS_EPOCH_PROTOCOL_NMEA;
}

static void put_bits(struct writer *writer, unsigned int width, u64 raw)
{
	if (writer->position + width > writer->limit) {
		refuse(writer, "does not fit in %zu bytes", writer->limit / 8);
		return;
	}
	if (writer->draft->key.protocol != GNSS_EPOCH_PROTOCOL_RTCM3)
		raw = __builtin_bswap64(raw) >> (64 - width);
	gnss_bits_put(writer->payload, writer->position, width, raw);
	writer->position += width;
}

/* Add @name to the path. Return the old length, to which leave() goes back. */
static size_t enter(struct writer *writer, const char *name)
{
	size_t length = strlen(writer->path);

	snprintf(writer->path + length, MAX_PATH - length, "%s%s",
		 length && name[0] != '[' ? "." : "", name);
	return length;
}

static void leave(struct writer *writer, size_t length)
{
	writer->path[length] = '\0';
}

/* The first assignment in which one of @followers follows the path, or -1. */
static int search(const struct writer *writer, const char *followers)
{
	size_t length = strlen(writer->path), i;

	for (i = 0; i < writer->draft->count; i++) {
		const char *assignment = writer->draft->assignments[i];

		if (!strncmp(assignment, writer->path, length) && assignment[length] &&
		    strchr(followers, assignment[length]))
			return i;
	}
	return -1;
}

/* The value given for the path, or NULL. */
static const char *given(struct writer *writer)
{
	int i = search(writer, "=");

	if (i < 0)
		return NULL;
	writer->used[i] = true;
	return writer->draft->assignments[i] + strlen(writer->path) + 1;
}

static bool any_given(struct writer *writer, const struct node *node)
{
	bool found = false;

	for (; node && !found; node = node->next) {
		size_t length = strlen(writer->path);

		if (node->name) {
			enter(writer, node->name);
			found = search(writer, "=.[") >= 0;
			leave(writer, length);
		} else {
			found = any_given(writer, node->body) ||
				any_given(writer, node->otherwise);
		}
	}
	return found;
}

static int hex_byte(const char *text)
{
	if (!isxdigit((u8)text[0]) || !isxdigit((u8)text[1]))
		return -1;
	return hex_to_bin(text[0]) << 4 | hex_to_bin(text[1]);
}

/* The next byte of a value that is hex, or text with \0, \\ and \xNN; or -1. */
static int next_byte(struct writer *writer, const struct node *node, const char **cursor)
{
	bool hex = node->kind == NODE_BYTES || node->kind == NODE_BITS;
	const char *text = *cursor;
	int byte;

	if (!*text)
		return -1;
	if (!hex && text[0] != '\\')
		return (u8)*(*cursor)++;
	if (!hex && (text[1] == '0' || text[1] == '\\')) {
		*cursor += 2;
		return text[1] == '0' ? 0 : '\\';
	}

	byte = hex ? hex_byte(text) : text[1] == 'x' ? hex_byte(text + 2) : -1;
	if (byte < 0)
		refuse(writer, "%s needs %s", writer->path,
		       hex ? "two hex digits a byte" : "\\0, \\\\ or \\xNN after a backslash");
	else
		*cursor += hex ? 2 : 4;
	return byte;
}

/* Copy the first item of the list at @cursor, which is NULL after the last. */
static void next_item(struct writer *writer, const char **cursor, char item[MAX_ITEM])
{
	size_t length = strcspn(*cursor, ",");

	if (length >= MAX_ITEM)
		refuse(writer, "a value of %s is too long", writer->path);
	snprintf(item, MAX_ITEM, "%.*s", (int)length, *cursor);
	*cursor = (*cursor)[length] ? *cursor + length + 1 : NULL;
}

/* The list given for the path, or NULL if it has no items. */
static const char *given_list(struct writer *writer)
{
	const char *list = given(writer);

	return list && (*list || is_sentence(writer)) ? list : NULL;
}

static size_t enter_element(struct writer *writer, size_t index)
{
	char subscript[sizeof("[18446744073709551615]")];

	snprintf(subscript, sizeof(subscript), "[%zu]", index);
	return enter(writer, subscript);
}

/* How many elements or units were given for @node, which the path names. */
static size_t given_count(struct writer *writer, const struct node *node)
{
	const char *text;
	size_t count = 0;

	while (node->kind == NODE_STRUCT) {
		size_t length = enter_element(writer, count);
		bool found = search(writer, ".") >= 0;

		leave(writer, length);
		if (!found)
			return count;
		count++;
	}

	text = given_list(writer);
	if (node_is_run(node))
		while (text && next_byte(writer, node, &text) >= 0)
			count += 8 / node->width;
	else
		for (; text; text = strchr(text, ','))
			text += !!count++;
	return count;
}

static bool parse_unsigned(const char *text, u64 high, u64 *value)
{
	char *end;

	errno = 0;
	*value = strtoull(text, &end, strpbrk(text, "xX") ? 16 : 10);
	return isdigit((u8)text[0]) && !errno && !*end && *value <= high;
}

static u64 raw_real(struct writer *writer, const struct node *node, const char *text)
{
	union { u32 raw; float real; } narrow = {};
	union { u64 raw; double real; } wide;
	char *end;

	errno = 0;
	wide.real = strtod(text, &end);
	if (node->width == 32 && isfinite(wide.real))
		narrow.real = strtof(text, NULL);
	else
		narrow.real = isnan(wide.real) ? NAN : copysign(INFINITY, wide.real);

	if (end == text || *end ||
	    (errno == ERANGE && (node->width == 32 ? isinf(narrow.real) : isinf(wide.real))))
		refuse(writer, "%s needs a number, not '%s'", writer->path, text);
	return node->width == 32 ? narrow.raw : wide.raw;
}

static u64 raw_integer(struct writer *writer, const struct node *node, const char *text)
{
	u64 high = GENMASK_ULL(node->width - 1, 0), raw = 0;
	s64 most = high >> 1, least = node->kind == NODE_SIGNED ? -most - 1 : -most;
	s64 value = 0;

	if (node->kind == NODE_UNSIGNED) {
		if (!parse_unsigned(text, high, &raw))
			refuse(writer, "%s needs a whole number from 0 to %llu, not '%s'",
			       writer->path, high, text);
		return raw;
	}

	if (!parse_integer(text, least, most, &value))
		refuse(writer, "%s needs a whole number from %lld to %lld, not '%s'",
		       writer->path, least, most, text);
	return node->kind == NODE_MAGNITUDE && value < 0 ? most + 1 - value : value;
}

static void write_word(struct writer *writer, const struct node *node, const char *text)
{
	size_t length = strlen(text);
	int byte;

	if (!node_accepts(node, text, length))
		refuse(writer, "%s needs a %snumber, not '%s'", writer->path,
		       node->kind == NODE_INT ? "whole " : "", text);

	put_bits(writer, 8, ',');
	for (; isdigit((u8)text[0]) && length < node->width; length++)
		put_bits(writer, 8, '0');
	while ((byte = next_byte(writer, node, &text)) >= 0) {
		if (byte < ' ' || byte > '~' || strchr("$*,", byte))
			refuse(writer, "%s has a character that a sentence cannot hold",
			       writer->path);
		put_bits(writer, 8, byte);
	}
}

static void write_string(struct writer *writer, const struct node *node, const char *text)
{
	int byte;

	while ((byte = next_byte(writer, node, &text)) > 0)
		put_bits(writer, 8, byte);
	if (!byte && *text)
		refuse(writer, "%s cannot hold a zero byte", writer->path);
	put_bits(writer, 8, 0);
}

static void write_scalar(struct writer *writer, const struct node *node, const char *text)
{
	u64 raw;

	if (is_sentence(writer)) {
		write_word(writer, node, text);
	} else if (node->kind == NODE_STRING) {
		write_string(writer, node, text);
	} else {
		raw = node->kind == NODE_FLOAT ? raw_real(writer, node, text) :
						 raw_integer(writer, node, text);
		writer->slots[node->slot] = raw;
		put_bits(writer, node->width, raw);
	}
}

static void write_set(struct writer *writer, const struct node *node, u64 size)
{
	const char *list = given_list(writer);
	u64 place = 0, ones = 0;
	char item[MAX_ITEM];
	s64 member;

	for (; list && !writer->failed; ones++) {
		next_item(writer, &list, item);
		if (!parse_integer(item, place + 1, size, &member)) {
			refuse(writer, "%s needs rising numbers from 1 to %llu, not '%s'",
			       writer->path, size, item);
			return;
		}
		while (place < (u64)member)
			put_bits(writer, 1, ++place == (u64)member);
	}
	for (; place < size && !writer->failed; place++)
		put_bits(writer, 1, 0);
	writer->slots[node->slot] = ones;
}

/* Text that is too short is padded with zeros. */
static void write_bytes(struct writer *writer, const struct node *node, u64 count)
{
	u64 bits = count * node->width, bytes = DIV_ROUND_UP(bits, 8);
	size_t supplied = given_count(writer, node) * node->width / 8;
	const char *text = given(writer) ?: "";

	if (supplied > bytes || (supplied < bytes && node->kind != NODE_CHARS))
		refuse(writer, "%s needs %llu bytes, not %zu", writer->path, bytes, supplied);

	while (bits && !writer->failed) {
		unsigned int width = min_t(u64, bits, 8);

		put_bits(writer, width, max(next_byte(writer, node, &text), 0) >> (8 - width));
		bits -= width;
	}
}

static bool is_filler(const struct node *node)
{
	return !strncmp(node->name, "reserved", strlen("reserved")) ||
	       !strncmp(node->name, "spare", strlen("spare"));
}

static void write_list(struct writer *writer, const struct node *node, u64 count)
{
	size_t supplied = given_count(writer, node);
	const char *list = given_list(writer);
	char item[MAX_ITEM] = "0";

	if (supplied != count && (supplied || !is_filler(node)))
		refuse(writer, "%s needs %llu values, not %zu", writer->path, count, supplied);

	while (!writer->failed && count--) {
		if (list)
			next_item(writer, &list, item);
		write_scalar(writer, node, item);
	}
}

static void write_nodes(struct writer *writer, const struct node *node);

static void write_repeated(struct writer *writer, const struct node *node)
{
	u64 count = node->expression ? expression_value(node->expression, writer->slots) :
				       given_count(writer, node);
	size_t i, length;

	if (count > writer->limit) {
		refuse(writer, "%s cannot have %llu elements", writer->path, count);
	} else if (node->kind == NODE_SET) {
		write_set(writer, node, count);
	} else if (node_is_run(node)) {
		write_bytes(writer, node, count);
	} else if (node->kind != NODE_STRUCT) {
		write_list(writer, node, count);
	} else {
		for (i = 0; i < count && !writer->failed; i++) {
			length = enter_element(writer, i);
			write_nodes(writer, node->body);
			leave(writer, length);
		}
	}
}

/* The size of the array that @node counts, as text; NULL if it counts none. */
static const char *implied_count(struct writer *writer, const struct node *node,
				 char text[MAX_ITEM])
{
	size_t length;

	if (!node->counted)
		return NULL;

	length = enter(writer, node->counted->name);
	snprintf(text, MAX_ITEM, "%zu", given_count(writer, node->counted));
	leave(writer, length);
	return text;
}

static void write_field(struct writer *writer, const struct node *node)
{
	char count[MAX_ITEM];
	const char *text = implied_count(writer, node, count) ?: node->preset;
	size_t length = enter(writer, node->name);

	if (node->repeated) {
		write_repeated(writer, node);
	} else if (node->kind == NODE_STRUCT) {
		write_nodes(writer, node->body);
	} else {
		text = given(writer) ?: text;
		if (text || is_filler(node))
			write_scalar(writer, node, text ?: "0");
		else
			refuse(writer, "%s needs a value", writer->path);
	}
	leave(writer, length);
}

static void write_nodes(struct writer *writer, const struct node *node)
{
	for (; node && !writer->failed; node = node->next) {
		if (node->name)
			write_field(writer, node);
		else if (node->kind == NODE_IF)
			write_nodes(writer, expression_value(node->expression, writer->slots) ?
					    node->body : node->otherwise);
		else if (node->kind == NODE_BLOCK || any_given(writer, node->body))
			write_nodes(writer, node->body);
	}
}

static void write_type(struct writer *writer, const struct message_key *key)
{
	const char *c;

	for (c = key->address; *c; c++)
		put_bits(writer, 8, *c);
	if (key->protocol == GNSS_EPOCH_PROTOCOL_RTCM3)
		put_bits(writer, GNSS_RTCM3_TYPE_BITS, key->type);
	if (key->subtype >= 0)
		put_bits(writer, TESEO_SUBTYPE_BITS, key->subtype);
}

int message_encode(const struct message_draft *draft, u8 frame[GNSS_EPOCH_MAX_FRAME])
{
	struct writer writer = {
		.draft = draft,
		.used = xzalloc(draft->count * sizeof(bool)),
		.payload = message_payload(draft->key.protocol, frame),
		.limit = message_max_payload(draft->key.protocol) * 8,
	};
	size_t i;

	memset(frame, 0, GNSS_EPOCH_MAX_FRAME);
	write_type(&writer, &draft->key);
	if (!message_is_poll(draft->key.protocol, draft->count))
		write_nodes(&writer, message_layout(draft->message));
	for (i = 0; i < draft->count; i++)
		if (!writer.used[i])
			refuse(&writer, "'%s' names no field that applies, or repeats one",
			       draft->assignments[i]);
	free(writer.used);

	if (writer.failed)
		return -EINVAL;
	return message_seal(&draft->key, draft->sender, frame, DIV_ROUND_UP(writer.position, 8));
}
