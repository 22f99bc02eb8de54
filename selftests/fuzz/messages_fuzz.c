// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The first two bytes choose a row of the tables. The rest is a payload of that
 * type, which must survive a round trip, and then a list of assignments.
 */
#include <fcntl.h>
#include <stdio.h>

#include "lib/round_trip.h"
#include "messages/encode.h"
#include "messages/show.h"

#define MAX_ROWS	1024
#define MAX_ASSIGNMENTS	32

static struct message_draft rows[MAX_ROWS];
static size_t row_count;

static void set_up(void)
{
	const struct message_table *table;
	struct message *message;

	standard_output.fd = open("/dev/null", O_WRONLY);
	stderr = fdopen(standard_output.fd, "w");
	for_each_message(table, message) {
		rows[row_count].key = message_key_of_row(table, message);
		rows[row_count++].message = message;
		message_layout(message);
	}
}

static void fuzz_decoding(const struct message_key *key, const u8 *data, size_t size)
{
	u8 payload[GNSS_EPOCH_MAX_FRAME] = {}, buffer[GNSS_EPOCH_MAX_FRAME];
	size_t start = strlen(key->address);
	struct gnss_frame frame;
	struct message *used;

	size = min(size, sizeof(payload) - start);
	memcpy(mempcpy(payload, key->address, start), data, size);
	if (key->protocol == GNSS_EPOCH_PROTOCOL_RTCM3)
		gnss_bits_put(payload, 0, GNSS_RTCM3_TYPE_BITS, key->type);
	if (key->subtype >= 0)
		gnss_bits_put(payload, GNSS_RTCM3_TYPE_BITS, TESEO_SUBTYPE_BITS, key->subtype);
	if (!round_trip_frame(key, payload, start + size, buffer, &frame))
		return;

	message_show_json(&standard_output, &frame);
	message_show_text(&standard_output, &frame);
	if (round_trip(&frame, &used) == ROUND_TRIP_CHANGED)
		abort();
}

static void fuzz_encoding(struct message_draft draft, const u8 *data, size_t size)
{
	char *text = strndup((const char *)data, size), *rest = text;
	char *assignments[MAX_ASSIGNMENTS];
	u8 frame[GNSS_EPOCH_MAX_FRAME];

	while (rest && draft.count < MAX_ASSIGNMENTS)
		assignments[draft.count++] = strsep(&rest, " ");
	draft.assignments = assignments;
	message_encode(&draft, frame);
	free(text);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	const struct message_draft *row;

	if (!row_count)
		set_up();
	if (size < sizeof(u16))
		return 0;

	row = &rows[get_unaligned_le16(data) % row_count];
	fuzz_decoding(&row->key, data + sizeof(u16), size - sizeof(u16));
	fuzz_encoding(*row, data + sizeof(u16), size - sizeof(u16));
	return 0;
}
