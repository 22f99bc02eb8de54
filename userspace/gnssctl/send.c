// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* gnssctl send: builds a message from its fields, sends it and shows the reply. */
#include <fcntl.h>
#include <unistd.h>

#include "command.h"
#include "lib/device.h"
#include "messages/encode.h"
#include "messages/show.h"
#include "portable/families/catalog.h"
#include "portable/families/piksi/commands.h"
#include "portable/standard/nmea/envelope.h"

static struct output *const output = &standard_output;
static const char *device = DEFAULT_DEVICE;
static bool dry_run, raw, list, json, no_wait;
static unsigned int protocols;
static s64 sender = PIKSI_HOST_SENDER;
static int timeout_ms;

static bool is_allowed(enum gnss_epoch_protocol protocol)
{
	return !protocols || protocols & BIT(protocol);
}

static int list_messages(void)
{
	const struct message_table *table;
	struct message *message;

	for_each_message(table, message) {
		struct message_key key = message_key_of_row(table, message);

		if (!is_allowed(table->protocol) ||
		    (message > table->rows && !strcmp(message[-1].name, message->name)))
			continue;
		message_show_key(output, &key);
		if (table->protocol != GNSS_EPOCH_PROTOCOL_NMEA)
			output_printf(output, " %s", message->name);
		output_char(output, '\n');
	}
	return STATUS_OK;
}

/* A layout with a statement on each line. */
static void show_layout(const char *text)
{
	int depth = 1, length;

	for (; *(text += strspn(text, " ;")); text += length) {
		length = strcspn(text + 1, ";{}") + 1;
		if (*text == '}' && text[1 + strspn(text + 1, " ")] != ';' &&
		    (text[length] != ';' || strstr(text, "else") == text + 2))
			length = 1;
		else
			length += text[length] == ';' || text[length] == '{';

		depth -= *text == '}';
		output_printf(output, "%*s%.*s\n", 2 * depth, "", length, text);
		depth += text[length - 1] == '{';
	}
}

static int list_fields(const struct message_draft *draft)
{
	struct message *message = draft->message;

	for (; message; message = message_find(&draft->key, message)) {
		output_printf(output, "%s\n", message->name);
		show_layout(message->layout);
	}
	return STATUS_OK;
}

static int find_message(const char *name, struct message_draft *draft)
{
	struct message_key key;
	struct message *first, *row;
	int protocol;

	for (protocol = 0; protocol < GNSS_PROTOCOL_COUNT; protocol++) {
		if (!is_allowed(protocol) || !message_key_parse(name, protocol, &key))
			continue;
		first = message_find(&key, NULL);

		/* A number that another protocol has too stays that one's. */
		if (!first || (draft->message && protocol == GNSS_EPOCH_PROTOCOL_UBX))
			continue;
		if (draft->message)
			return report_error(EINVAL, "%s is both %s and %s; give a name or --protocol",
					    name, draft->message->name, first->name);

		for (row = first; row && strcasecmp(row->name, name);)
			row = message_find(&key, row);
		draft->message = row ?: first;
		draft->key = key;
	}
	if (!draft->message)
		return report_error(EINVAL, "no message is called '%s'; see 'gnssctl send --list'",
				    name);
	return 0;
}

/* A whole sentence as the user typed it. The checksum is added if it has none. */
static int take_sentence(const char *text, u8 frame[GNSS_EPOCH_MAX_FRAME])
{
	size_t length = strcspn(text, "*"), size;
	struct gnss_frame parsed;

	if (length + GNSS_NMEA_TRAILER > GNSS_NMEA_MAX_FRAME)
		return report_error(EINVAL, "a sentence has at most %d bytes", GNSS_NMEA_MAX_FRAME);

	memcpy(frame, text, length);
	size = gnss_nmea_seal(frame, length - GNSS_NMEA_HEADER);
	if (gnss_nmea_match(frame, size, &parsed, NULL) != GNSS_MATCH_FRAME)
		return report_error(EINVAL, "'%s' is not a valid sentence", text);
	if (text[length] && (strlen(text) != parsed.length ||
			     strncasecmp(text, (char *)frame, parsed.length)))
		return report_error(EINVAL, "the sentence's checksum should be %.3s",
				    frame + length);
	return size;
}

static int build(int argc, char **argv, u8 frame[GNSS_EPOCH_MAX_FRAME])
{
	struct message_draft draft = {
		.sender = sender, .assignments = argv + 1, .count = argc - 1,
	};
	int size;

	if (argv[0][0] == GNSS_NMEA_SYNC && argc == 1)
		return take_sentence(argv[0], frame);
	if (find_message(argv[0], &draft))
		return -EINVAL;
	if (strlen(draft.key.address) == strlen("GGA"))
		return report_error(EINVAL, "%s needs a talker, as in GP%s", argv[0], argv[0]);

	size = message_encode(&draft, frame);
	if (size < 0)
		report("'gnssctl send --list %s' shows its fields", argv[0]);
	return size;
}

static void show_frame(const struct gnss_frame *frame)
{
	if (json)
		message_show_json(output, frame);
	else
		message_show_text(output, frame);
}

static int show_request(const u8 *data, size_t size)
{
	struct gnss_frame frame;

	gnss_frame_match(GNSS_PROTOCOLS_ALL, data, size, &frame);
	if (raw) {
		output_bytes(output, data, size);
	} else if (json) {
		show_frame(&frame);
	} else {
		if (frame.protocol == GNSS_EPOCH_PROTOCOL_NMEA)
			output_bytes(output, data, frame.length);
		else
			output_hex(output, data, size);
		output_char(output, '\n');
	}
	return STATUS_OK;
}

static int transmit(const u8 *data, size_t size)
{
	int fd = device_open(device, O_RDWR, NULL), result;
	u8 reply[GNSS_EPOCH_MAX_LONG_FRAME];
	struct gnss_frame frame;

	if (fd < 0)
		return fd;

	/* The driver knows which frames have replies. */
	result = no_wait ? -EOPNOTSUPP :
		 device_exchange(fd, data, size, reply, sizeof(reply), timeout_ms);
	if (result == -EOPNOTSUPP)
		result = device_write(fd, data, size);
	close(fd);

	if (result == -ETIMEDOUT)
		return report_error(ETIMEDOUT, "%s: the receiver did not reply", device);
	if (result < 0 && result != -EINTR)
		return report_error(-result, "%s: cannot send: %s", device, strerror(-result));
	if (result <= 0 ||
	    gnss_frame_match(GNSS_PROTOCOLS_ALL, reply, result, &frame) != GNSS_MATCH_FRAME)
		return min(result, 0);

	show_frame(&frame);
	if (device_is_refusal(data, size, reply, result))
		return report_error(EREMOTEIO, "%s: the receiver refused the message", device);
	return STATUS_OK;
}

static int run(int argc, char **argv)
{
	struct message_draft draft = {};
	u8 frame[GNSS_EPOCH_MAX_FRAME];
	int size;

	if (list && !argc)
		return list_messages();
	if (list)
		return find_message(argv[0], &draft) ? STATUS_USAGE : list_fields(&draft);
	if (!argc) {
		report("send needs a MESSAGE; see 'gnssctl send --help'");
		return STATUS_USAGE;
	}

	size = build(argc, argv, frame);
	if (size < 0)
		return STATUS_USAGE;
	return dry_run || raw ? show_request(frame, size) : transmit(frame, size);
}

static const struct option_spec options[] = {
	OPTION_DEVICE(&device),
	OPTION_FLAG("list", &list, "list the messages, or the fields of MESSAGE", .letter = 'l'),
	OPTION_FLAG("dry-run", &dry_run, "print the frame, in hex if binary, and send nothing"),
	OPTION_FLAG("raw", &raw, "likewise, but write its bytes"),
	OPTION_JSON(&json),
	OPTION_PROTOCOL(&protocols),
	OPTION_NUMBER("sender", "N", &sender, 0, U16_MAX, "SBP's sender (default 0x42)"),
	OPTION_SECONDS("timeout", &timeout_ms, "wait so long for the reply"),
	OPTION_FLAG("no-wait", &no_wait, "do not wait for a reply"),
	{}
};

COMMAND(send,
	.name = "send",
	.arguments = "MESSAGE [FIELD=VALUE]...",
	.summary = "build a message, send it and show the reply",
	.description =
	"MESSAGE is a name or a number from --list, or a whole sentence, which gets its\n"
	"checksum. Fields are written as 'gnssctl frames' shows them: raw numbers,\n"
	"lists with commas, sid.sat=5, obs[0].P=1, and \\0 or \\xNN in text.\n"
	"A UBX message without fields polls for that message.\n"
	"The status is 1 if the receiver refuses the message or does not reply.\n",
	.examples =
	"gnssctl send --list SETMTI\n"
	"gnssctl send SETMTI target_number=1019 interval=300 --dry-run\n"
	"gnssctl send MSG_SETTINGS_READ_REQ 'setting=solution\\0soln_freq\\0'\n"
	"gnssctl send MON-VER\n"
	"gnssctl send '$PSTMGETSWVER,6'\n",
	.options = options,
	.max_arguments = ANY_NUMBER,
	.run = run);
