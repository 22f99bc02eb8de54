// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Decodes a frame, builds it from its fields, and decodes that. */
#include "messages/encode.h"
#include "messages/envelope.h"
#include "messages/show.h"
#include "portable/families/catalog.h"
#include "round_trip.h"

struct assignments {
	char *at[DECODED_MAX_VALUES];
	size_t count;
};

static void keep(void *context, const char *assignment)
{
	struct assignments *list = context;

	list->at[list->count++] = strdup(assignment);
}

static void forget(struct assignments *list)
{
	while (list->count)
		free(list->at[--list->count]);
}

static bool equal(const struct assignments *a, const struct assignments *b)
{
	size_t i;

	for (i = 0; i < a->count && i < b->count; i++)
		if (strcmp(a->at[i], b->at[i]))
			return false;
	return a->count == b->count;
}

enum round_trip round_trip(const struct gnss_frame *frame, struct message **message)
{
	static struct assignments first, second;
	u8 buffer[GNSS_EPOCH_MAX_FRAME];
	static struct decoded decoded;
	struct message_draft draft;
	struct gnss_frame again;
	bool same;
	int size;

	message_decode(frame, &decoded);
	*message = decoded.message;
	if (!decoded.message)
		return ROUND_TRIP_UNKNOWN;

	message_assignments(&decoded, keep, &first);
	draft = (struct message_draft){ decoded.key, decoded.message, 1, first.at, first.count };
	size = message_encode(&draft, buffer);
	same = size > 0 &&
	       gnss_frame_match(BIT(frame->protocol), buffer, size, &again) == GNSS_MATCH_FRAME;

	/* A sentence's numbers may gain zeros, and versions may share a length. */
	if (same) {
		message_decode(&again, &decoded);
		message_assignments(&decoded, keep, &second);
		same = decoded.message && (decoded.message != *message ||
					   frame->protocol == GNSS_EPOCH_PROTOCOL_NMEA ||
					   equal(&first, &second));
	}
	forget(&first);
	forget(&second);
	return same ? ROUND_TRIP_SAME : ROUND_TRIP_CHANGED;
}

bool round_trip_frame(const struct message_key *key, const u8 *payload, size_t size,
		      u8 buffer[GNSS_EPOCH_MAX_FRAME], struct gnss_frame *frame)
{
	/* Leave room for the zeros that a sentence's numbers may gain. */
	size_t margin = key->protocol == GNSS_EPOCH_PROTOCOL_NMEA ? 32 : 0;

	size = min(size, message_max_payload(key->protocol) - margin);
	memcpy(message_payload(key->protocol, buffer), payload, size);
	size = message_seal(key, 1, buffer, size);
	return gnss_frame_match(BIT(key->protocol), buffer, size, frame) == GNSS_MATCH_FRAME;
}
