// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A frame as a line of JSON. */
#include "lib/json.h"
#include "portable/families/catalog.h"
#include "portable/families/piksi/envelope.h"
#include "portable/standard/nmea/envelope.h"
#include "show.h"

/* JSON allows no plus sign, no leading zero and no bare decimal point. */
static void write_numeral(struct json *json, const struct value *value)
{
	const u8 *c = value->data, *end = c + value->length;
	struct output *output = json->output;

	output_done(output, json_value(json, value->name));
	if (*c == '-')
		output_char(output, '-');
	c += *c == '-' || *c == '+';
	while (c + 1 < end && c[0] == '0' && isdigit(c[1]))
		c++;
	if (*c == '.')
		output_char(output, '0');
	for (; c < end; c++)
		if (*c != '.' || (c + 1 < end && isdigit(c[1])))
			output_char(output, *c);
}

static void write_value(struct json *json, const struct value *value)
{
	switch (value->kind) {
	case VALUE_UNSIGNED:
		json_uint(json, value->name, value->natural);
		break;
	case VALUE_SIGNED:
		json_int(json, value->name, value->integer);
		break;
	case VALUE_REAL:
		json_double(json, value->name, value->real);
		break;
	case VALUE_NUMERAL:
		write_numeral(json, value);
		break;
	case VALUE_TEXT:
		json_text(json, value->name, value->data, value->length);
		break;
	case VALUE_BYTES:
		json_hex(json, value->name, value->data, value->length);
		break;
	case VALUE_EMPTY:
		/* An element must keep its place. */
		if (!value->name)
			json_null(json, NULL);
		break;
	case VALUE_STRUCT:
		json_object(json, value->name);
		break;
	case VALUE_STRUCT_END:
		json_object_end(json);
		break;
	case VALUE_ARRAY:
		json_array(json, value->name);
		break;
	case VALUE_ARRAY_END:
		json_array_end(json);
		break;
	}
}

static void write_type(struct json *json, const struct gnss_frame *frame,
		       const struct message_key *key)
{
	if (frame->protocol == GNSS_EPOCH_PROTOCOL_NMEA)
		json_text(json, "type", frame->payload, gnss_nmea_address_length(frame));
	else if (frame->protocol == GNSS_EPOCH_PROTOCOL_UNISTAR)
		json_text(json, "type", frame->data, sizeof(u16));
	else
		json_uint(json, "type", frame->type);

	if (key->subtype >= 0 && message_find(key, NULL))
		json_int(json, "subtype", key->subtype);
	if (frame->protocol == GNSS_EPOCH_PROTOCOL_SBP)
		json_uint(json, "sender", gnss_sbp_sender(frame));
}

void message_show_json(struct output *output, const struct gnss_frame *frame)
{
	struct json json = json_line(output);
	static struct decoded decoded;
	const char *rest;
	size_t i;

	message_decode(frame, &decoded);
	json_string(&json, "protocol", gnss_protocol_name(frame->protocol));
	write_type(&json, frame, &decoded.key);
	if (decoded.message)
		json_string(&json, "name", decoded.message->name);
	json_uint(&json, "length", frame->length);

	json_object(&json, "fields");
	for (i = 0; i < decoded.count; i++)
		write_value(&json, &decoded.values[i]);
	json_object_end(&json);

	rest = !decoded.message ? "payload" : decoded.extra_length ? "extra" : NULL;
	if (rest && frame->protocol == GNSS_EPOCH_PROTOCOL_NMEA)
		json_text(&json, rest, decoded.extra, decoded.extra_length);
	else if (rest)
		json_hex(&json, rest, decoded.extra, decoded.extra_length);
	json_line_end(&json);
}
