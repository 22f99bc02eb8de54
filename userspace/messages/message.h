/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The catalogue of messages: their names, numbers and layouts. */
#ifndef GNSS_MESSAGES_MESSAGE_H
#define GNSS_MESSAGES_MESSAGE_H

#include "portable/families/teseo/rtcm3_requests.h"
#include "portable/standard/rtcm3/rtcm3.h"
#include "schema.h"

#define MESSAGE_MAX_ADDRESS	32

/**
 * struct message - a row of a table, which ends with an empty one
 * @id: its type as in &struct gnss_frame; for a Teseo's, its subtype
 * @name: for NMEA the address; three letters stand for every talker's
 * @layout: its fields after the type and subtype; see layout.h
 * @parsed: @layout, once it has been needed
 *
 * Rows with one id, or for NMEA one name, are versions of one message. A frame
 * is taken for the first that it fits exactly, else the first that it holds.
 */
struct message {
	unsigned int id;
	const char *name;
	const char *layout;
	const struct node *parsed;
};

#define MESSAGE(id_, name_, layout_)	{ .id = id_, .name = name_, .layout = layout_ }
#define SENTENCE(name, layout)		MESSAGE(0, name, layout)

struct message_table {
	enum gnss_epoch_protocol protocol;
	bool teseo;
	struct message *rows;
};

extern struct message nmea_messages[], pstm_messages[], rtcm3_messages[],
	teseo_reports[], teseo_commands[], sbp_navigation[], sbp_observation[],
	sbp_corrections[], sbp_device[], unistar_messages[], ubx_messages[];

/* The row after @row, or the first for NULL; @table follows it. NULL at the end. */
struct message *message_next(const struct message_table **table, struct message *row);

#define for_each_message(table, row) \
	for (row = NULL; (row = message_next(&(table), row));)

/**
 * struct message_key - what tells frames apart
 * @protocol: their protocol
 * @type: as in &struct gnss_frame
 * @subtype: of a Teseo's message, else -1
 * @address: of a sentence, or its last three letters
 */
struct message_key {
	enum gnss_epoch_protocol protocol;
	unsigned int type;
	int subtype;
	char address[MESSAGE_MAX_ADDRESS];
};

struct message_key message_key_of(const struct gnss_frame *frame);

/* The key that a row is usually sent with. */
struct message_key message_key_of_row(const struct message_table *table,
				      const struct message *message);

/*
 * Read what a user calls a message of @protocol: its name in any case, its
 * number, "4050.21", an address or two UniStar characters. A number or an
 * address need not be in the catalogue.
 */
bool message_key_parse(const char *text, enum gnss_epoch_protocol protocol,
		       struct message_key *key);

/* The next row for @key after @previous, which is NULL at first; or NULL. */
struct message *message_find(const struct message_key *key, struct message *previous);

/* A UBX message without contents asks the receiver for that message. */
static inline bool message_is_poll(enum gnss_epoch_protocol protocol, size_t contents)
{
	return protocol == GNSS_EPOCH_PROTOCOL_UBX && !contents;
}

const struct node *message_layout(struct message *message);

#endif /* GNSS_MESSAGES_MESSAGE_H */
