// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Properties of every row of the tables of messages. */
#include <stdio.h>

#include "kselftest_harness.h"
#include "lib/feed.h"
#include "lib/round_trip.h"
#include "messages/envelope.h"

#define ATTEMPTS	20000
#define WANTED		8

/* Zeros with a few other bytes, so that counts and masks stay small. */
static size_t make_binary(const struct message_key *key, u64 *seed, u8 *payload)
{
	size_t size = random_below(seed, random_below(seed, 2) ? 80 : 256), i;

	for (i = 0; i < size; i++)
		payload[i] = random_below(seed, 8) ? 0 : random_below(seed, 256);
	if (key->protocol == GNSS_EPOCH_PROTOCOL_RTCM3)
		gnss_bits_put(payload, 0, GNSS_RTCM3_TYPE_BITS, key->type);
	if (key->subtype >= 0)
		gnss_bits_put(payload, GNSS_RTCM3_TYPE_BITS, TESEO_SUBTYPE_BITS, key->subtype);
	return size;
}

static size_t make_sentence(const struct message_key *key, u64 *seed, char *payload)
{
	static const char *const words[] = { "", "0", "17", "-3", "", "42", "8", "1.5" };
	unsigned int count = random_below(seed, 48), choice = 7 + random_below(seed, 2);
	char *at = stpcpy(stpcpy(payload, key->address[0] == 'P' ? "" : "GP"), key->address);

	while (count--)
		at = stpcpy(stpcpy(at, ","), words[random_below(seed, choice)]);
	return at - payload;
}

TEST(every_row_decodes_and_builds_again)
{
	u8 payload[GNSS_EPOCH_MAX_FRAME] = {}, buffer[GNSS_EPOCH_MAX_FRAME];
	const struct message_table *table;
	struct message *message, *used;
	struct gnss_frame frame;
	u64 seed = 1;

	for_each_message(table, message) {
		struct message_key key = message_key_of_row(table, message);
		unsigned int hits = 0, i;

		for (i = 0; i < ATTEMPTS && hits < WANTED; i++) {
			size_t size = key.protocol == GNSS_EPOCH_PROTOCOL_NMEA ?
				      make_sentence(&key, &seed, (char *)payload) :
				      make_binary(&key, &seed, payload);

			if (!round_trip_frame(&key, payload, size, buffer, &frame))
				continue;
			ASSERT_NE(ROUND_TRIP_CHANGED, round_trip(&frame, &used))
				TH_LOG("%s", message->name);
			hits += used == message;
		}
		EXPECT_NE(0U, hits)
			TH_LOG("no frame was taken for %s", message->name);
	}
}

static unsigned int count_name(const struct node *node, const char *name)
{
	unsigned int count = 0;

	for (; node; node = node->next) {
		if (node->name)
			count += !strcmp(node->name, name);
		else if (node->kind != NODE_IF)
			count += count_name(node->body, name);
	}
	return count;
}

/* The first name that occurs twice in a struct whatever the conditions, or NULL. */
static const char *repeated_name(const struct node *scope, const struct node *node,
				 unsigned int allowed)
{
	const char *name = NULL;

	for (; node && !name; node = node->next) {
		if (node->name && count_name(scope, node->name) > allowed)
			name = node->name;
		else if (node->kind == NODE_STRUCT)
			name = repeated_name(node->body, node->body, 1);
		else if (node->kind == NODE_IF)
			name = repeated_name(scope, node->body, 0) ?:
			       repeated_name(scope, node->otherwise, 0) ?:
			       repeated_name(node->body, node->body, 1);
		else
			name = repeated_name(scope, node->body, allowed);
	}
	return name;
}

TEST(no_struct_repeats_a_name)
{
	const struct message_table *table;
	struct message *message;

	for_each_message(table, message) {
		const struct node *layout = message_layout(message);
		const char *name = repeated_name(layout, layout, 1);

		EXPECT_EQ(NULL, name)
			TH_LOG("%s repeats %s", message->name, name);
	}
}

TEST(every_name_finds_its_message)
{
	const struct message_table *table;
	struct message *message, *found;
	struct message_key key;

	for_each_message(table, message) {
		ASSERT_TRUE(message_key_parse(message->name, table->protocol, &key));
		found = message_find(&key, NULL);
		while (found && found != message)
			found = message_find(&key, found);
		EXPECT_EQ(message, found)
			TH_LOG("%s", message->name);
	}
}

TEST_HARNESS_MAIN
