// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Finding a message in the catalogue. */
#include <stdio.h>

#include "lib/options.h"
#include "message.h"
#include "portable/standard/nmea/envelope.h"

static const struct message_table message_tables[] = {
	{ GNSS_EPOCH_PROTOCOL_NMEA, false, nmea_messages },
	{ GNSS_EPOCH_PROTOCOL_NMEA, false, pstm_messages },
	{ GNSS_EPOCH_PROTOCOL_RTCM3, false, rtcm3_messages },
	{ GNSS_EPOCH_PROTOCOL_RTCM3, true, teseo_reports },
	{ GNSS_EPOCH_PROTOCOL_RTCM3, true, teseo_commands },
	{ GNSS_EPOCH_PROTOCOL_SBP, false, sbp_navigation },
	{ GNSS_EPOCH_PROTOCOL_SBP, false, sbp_observation },
	{ GNSS_EPOCH_PROTOCOL_SBP, false, sbp_corrections },
	{ GNSS_EPOCH_PROTOCOL_SBP, false, sbp_device },
	{ GNSS_EPOCH_PROTOCOL_UNISTAR, false, unistar_messages },
	{ GNSS_EPOCH_PROTOCOL_UBX, false, ubx_messages },
	{}
};

struct message *message_next(const struct message_table **table, struct message *row)
{
	if (row && row[1].name)
		return row + 1;
	*table = row ? *table + 1 : message_tables;
	return (*table)->rows;
}

static bool is_teseo_number(enum gnss_epoch_protocol protocol, unsigned int type)
{
	return protocol == GNSS_EPOCH_PROTOCOL_RTCM3 &&
	       (type == TESEO_MESSAGE || type == TESEO_OLD_MESSAGE);
}

struct message_key message_key_of(const struct gnss_frame *frame)
{
	struct message_key key = { frame->protocol, frame->type, -1, "" };
	struct gnss_bits bits = gnss_frame_bits(frame);

	if (frame->protocol == GNSS_EPOCH_PROTOCOL_NMEA)
		memcpy(key.address, frame->payload,
		       min_t(size_t, gnss_nmea_address_length(frame), sizeof(key.address) - 1));

	gnss_bits_skip(&bits, GNSS_RTCM3_TYPE_BITS);
	if (is_teseo_number(frame->protocol, frame->type) &&
	    gnss_bits_remain(&bits, TESEO_SUBTYPE_BITS))
		key.subtype = gnss_bits_u(&bits, TESEO_SUBTYPE_BITS);
	return key;
}

struct message_key message_key_of_row(const struct message_table *table,
				      const struct message *message)
{
	struct message_key key = { table->protocol, message->id, -1, "" };

	if (table->protocol == GNSS_EPOCH_PROTOCOL_NMEA)
		snprintf(key.address, sizeof(key.address), "%s", message->name);
	if (table->teseo) {
		key.type = TESEO_MESSAGE;
		key.subtype = message->id;
	}
	return key;
}

static bool parse_number(const char *text, struct message_key *key)
{
	bool rtcm3 = key->protocol == GNSS_EPOCH_PROTOCOL_RTCM3;
	const char *dot = strchrnul(text, '.');
	s64 type, subtype = -1;
	char number[16];

	if (snprintf(number, sizeof(number), "%.*s", (int)(dot - text), text) >=
	    (int)sizeof(number) ||
	    !parse_integer(number, 0, rtcm3 ? BIT(GNSS_RTCM3_TYPE_BITS) - 1 : U16_MAX, &type))
		return false;
	if (*dot && (!is_teseo_number(key->protocol, type) ||
		     !parse_integer(dot + 1, 0, U8_MAX, &subtype)))
		return false;

	key->type = type;
	key->subtype = subtype;
	return true;
}

static bool parse_address(const char *text, struct message_key *key)
{
	size_t i;

	text += *text == GNSS_NMEA_SYNC;
	for (i = 0; isalnum((u8)text[i]) && i < sizeof(key->address) - 1; i++)
		key->address[i] = toupper(text[i]);
	return !text[i] && i >= GNSS_NMEA_FORMATTER_LENGTH && isalpha(text[0]);
}

bool message_key_parse(const char *text, enum gnss_epoch_protocol protocol,
		       struct message_key *key)
{
	const struct message_table *table;
	struct message *message;

	*key = (struct message_key){ protocol, 0, -1, "" };
	for_each_message(table, message) {
		if (table->protocol != protocol || strcasecmp(message->name, text))
			continue;
		/* UniStar's ids differ by case alone. */
		if (protocol == GNSS_EPOCH_PROTOCOL_UNISTAR && strcmp(message->name, text))
			continue;
		*key = message_key_of_row(table, message);
		return true;
	}

	if (protocol == GNSS_EPOCH_PROTOCOL_NMEA)
		return parse_address(text, key);
	if (protocol != GNSS_EPOCH_PROTOCOL_UNISTAR)
		return parse_number(text, key);
	if (strlen(text) != sizeof(u16))
		return false;
	key->type = get_unaligned_be16(text);
	return true;
}

static bool row_is(const struct message *message, const struct message_key *key)
{
	const char *address = key->address;

	if (key->protocol != GNSS_EPOCH_PROTOCOL_NMEA)
		return message->id == (key->subtype < 0 ? key->type : (unsigned int)key->subtype);
	if (address[0] != 'P' &&
	    strlen(address) == GNSS_NMEA_TALKER_LENGTH + GNSS_NMEA_FORMATTER_LENGTH)
		address += GNSS_NMEA_TALKER_LENGTH;
	return !strcmp(message->name, address);
}

static struct message *find_in(struct message *row, const struct message_key *key)
{
	while (row->name && !row_is(row, key))
		row++;
	return row->name ? row : NULL;
}

struct message *message_find(const struct message_key *key, struct message *previous)
{
	const struct message_table *table;
	struct message *found = NULL;

	if (previous)
		return find_in(previous + 1, key);
	for (table = message_tables; table->rows && !found; table++)
		if (table->protocol == key->protocol && table->teseo == (key->subtype >= 0))
			found = find_in(table->rows, key);
	return found;
}

const struct node *message_layout(struct message *message)
{
	if (!message->parsed)
		message->parsed = layout_parse(message->layout);
	return message->parsed;
}
