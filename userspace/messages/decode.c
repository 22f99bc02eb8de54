// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Walks a layout over a frame, and lists the values that it finds. */
#include "decode.h"
#include "portable/standard/nmea/fields.h"

enum fit { FIT_NOT, FIT_LONGER, FIT_EXACTLY };

struct reader {
	struct decoded *decoded;
	bool sentence;
	bool little_endian;
	struct gnss_bits bits;
	struct gnss_fields fields;
	size_t pool_used;
	bool failed;
	struct value overflow;
	u64 slots[LAYOUT_SLOTS + 1];
};

/* Bits or fields that are left. */
static unsigned int room(const struct reader *reader)
{
	return reader->sentence ? gnss_fields_left(&reader->fields) :
				  reader->bits.size - reader->bits.position;
}

static struct value *add(struct reader *reader, enum value_kind kind, const char *name)
{
	struct decoded *decoded = reader->decoded;
	struct value *value = &reader->overflow;

	if (decoded->count < DECODED_MAX_VALUES)
		value = &decoded->values[decoded->count++];
	else
		reader->failed = true;
	value->kind = kind;
	value->name = name;
	return value;
}

static u64 take_bits(struct reader *reader, unsigned int width)
{
	u64 raw;

	if (room(reader) < width) {
		reader->failed = true;
		return 0;
	}
	raw = gnss_bits_u(&reader->bits, width);
	return reader->little_endian ? __builtin_bswap64(raw) >> (64 - width) : raw;
}

static double real_of(u64 raw, unsigned int width)
{
	union { u32 raw; float real; } narrow = { raw };
	union { u64 raw; double real; } wide = { raw };

	return width == 32 ? narrow.real : wide.real;
}

static void read_number(struct reader *reader, const struct node *node, const char *name)
{
	u64 raw = take_bits(reader, node->width), sign = BIT_ULL(node->width - 1);

	reader->slots[node->slot] = raw;
	if (node->kind == NODE_UNSIGNED)
		add(reader, VALUE_UNSIGNED, name)->natural = raw;
	else if (node->kind == NODE_SIGNED)
		add(reader, VALUE_SIGNED, name)->integer = sign_extend64(raw, node->width - 1);
	else if (node->kind == NODE_MAGNITUDE)
		add(reader, VALUE_SIGNED, name)->integer = raw & sign ? sign - raw : raw;
	else
		add(reader, VALUE_REAL, name)->real = real_of(raw, node->width);
}

static void read_word(struct reader *reader, const struct node *node, const char *name)
{
	enum value_kind kind = node->kind == NODE_TEXT ? VALUE_TEXT : VALUE_NUMERAL;
	struct gnss_text text;
	struct value *value;

	reader->failed |= reader->fields.next >= reader->fields.end;
	text = gnss_field_text(&reader->fields);
	reader->failed |= !node_accepts(node, (const char *)text.data, text.length);
	value = add(reader, text.length ? kind : VALUE_EMPTY, name);
	value->data = text.data;
	value->length = text.length;
}

/* Copy @bits, or fewer if @terminated, to the pool. */
static void read_bytes(struct reader *reader, struct value *value, unsigned int bits,
		       bool terminated)
{
	u8 *data = reader->decoded->pool + reader->pool_used;

	value->data = data;
	value->length = 0;
	while (bits) {
		unsigned int width = min(bits, 8U);
		u8 byte = take_bits(reader, width) << (8 - width);

		if (terminated && !byte) {
			reader->failed |= width < 8;
			terminated = false;
			break;
		}
		data[value->length++] = byte;
		bits -= width;
	}
	reader->failed |= terminated;
	reader->pool_used += value->length;
}

static void read_set(struct reader *reader, const struct node *node, unsigned int size)
{
	unsigned int place, ones = 0;

	add(reader, VALUE_ARRAY, node->name);
	for (place = 1; place <= size; place++) {
		if (take_bits(reader, 1)) {
			add(reader, VALUE_UNSIGNED, NULL)->natural = place;
			ones++;
		}
	}
	add(reader, VALUE_ARRAY_END, NULL);
	reader->slots[node->slot] = ones;
}

static void read_run(struct reader *reader, const struct node *node)
{
	enum value_kind kind = node->kind == NODE_CHARS ? VALUE_TEXT : VALUE_BYTES;
	u64 most = room(reader) / node->width;
	u64 count = node->expression ? expression_value(node->expression, reader->slots) : most;

	if (count > most)
		reader->failed = true;
	else if (node->kind == NODE_SET)
		read_set(reader, node, count);
	else
		read_bytes(reader, add(reader, kind, node->name), count * node->width, false);
}

static void read_nodes(struct reader *reader, const struct node *node);

static void read_element(struct reader *reader, const struct node *node, const char *name)
{
	if (node->kind == NODE_STRUCT) {
		add(reader, VALUE_STRUCT, name);
		read_nodes(reader, node->body);
		add(reader, VALUE_STRUCT_END, NULL);
	} else if (node->kind == NODE_STRING) {
		read_bytes(reader, add(reader, VALUE_TEXT, name), room(reader), true);
	} else if (reader->sentence) {
		read_word(reader, node, name);
	} else {
		read_number(reader, node, name);
	}
}

static void read_array(struct reader *reader, const struct node *node)
{
	u64 count = node->expression ? expression_value(node->expression, reader->slots) : 0;

	add(reader, VALUE_ARRAY, node->name);
	while (!reader->failed && (node->expression ? !!count-- : room(reader) >= node->least))
		read_element(reader, node, NULL);
	add(reader, VALUE_ARRAY_END, NULL);
}

static void read_nodes(struct reader *reader, const struct node *node)
{
	for (; node && !reader->failed; node = node->next) {
		if (node->kind == NODE_IF)
			read_nodes(reader, expression_value(node->expression, reader->slots) ?
					   node->body : node->otherwise);
		else if (node->kind == NODE_OPTIONAL)
			read_nodes(reader, room(reader) >= node->least ? node->body : NULL);
		else if (node->kind == NODE_BLOCK)
			read_nodes(reader, node->body);
		else if (node_is_run(node))
			read_run(reader, node);
		else if (node->repeated)
			read_array(reader, node);
		else
			read_element(reader, node, node->name);
	}
}

static bool rest_is_zero(struct reader *reader)
{
	while (room(reader))
		if (take_bits(reader, min(room(reader), 64U)))
			return false;
	return true;
}

static enum fit try_message(const struct gnss_frame *frame, struct message *message,
			    struct decoded *decoded)
{
	bool teseo = decoded->key.subtype >= 0;
	struct reader reader = {
		.decoded = decoded,
		.sentence = frame->protocol == GNSS_EPOCH_PROTOCOL_NMEA,
		.little_endian = frame->protocol != GNSS_EPOCH_PROTOCOL_RTCM3,
		.bits = gnss_frame_bits(frame),
	};

	if (reader.sentence)
		reader.fields = gnss_fields_of(frame);
	if (frame->protocol == GNSS_EPOCH_PROTOCOL_RTCM3)
		take_bits(&reader, GNSS_RTCM3_TYPE_BITS + (teseo ? TESEO_SUBTYPE_BITS : 0));

	decoded->count = 0;
	if (!message_is_poll(frame->protocol, frame->payload_length))
		read_nodes(&reader, message_layout(message));
	if (reader.failed)
		return FIT_NOT;

	decoded->message = message;
	decoded->extra = reader.sentence ? reader.fields.next :
			 frame->payload + DIV_ROUND_UP(reader.bits.position, 8);
	decoded->extra_length = frame->payload + frame->payload_length - decoded->extra;

	/* Other makers use the Teseo's number: only an exact fit tells them apart. */
	if (teseo && !rest_is_zero(&reader))
		return FIT_NOT;
	return decoded->extra_length ? FIT_LONGER : FIT_EXACTLY;
}

void message_decode(const struct gnss_frame *frame, struct decoded *decoded)
{
	struct message *message = NULL, *fallback = NULL;

	decoded->key = message_key_of(frame);
	while ((message = message_find(&decoded->key, message))) {
		enum fit fit = try_message(frame, message, decoded);

		if (fit == FIT_EXACTLY)
			return;
		if (fit == FIT_LONGER && !fallback)
			fallback = message;
	}

	if (fallback) {
		try_message(frame, fallback, decoded);
		return;
	}
	decoded->message = NULL;
	decoded->count = 0;
	decoded->extra = frame->payload;
	decoded->extra_length = frame->payload_length;
}
