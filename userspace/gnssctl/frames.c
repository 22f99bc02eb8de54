// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* gnssctl frames: each valid frame with its fields, or its bytes. */
#include "command.h"
#include "lib/source.h"
#include "messages/show.h"
#include "portable/families/catalog.h"
#include "portable/standard/filter.h"

#define MAX_TYPES	64

static struct source source = { SOURCE_DEFAULTS };
static struct gnss_epoch_filter filters[MAX_TYPES * GNSS_PROTOCOL_COUNT];
static struct message_key keys[ARRAY_SIZE(filters)];
static unsigned int filter_count;
static bool json, raw;
static s64 count, shown;

static bool add_filter(const struct message_key *key, unsigned int type)
{
	struct gnss_epoch_filter *filter = &filters[filter_count];

	if (filter_count == ARRAY_SIZE(filters))
		return false;

	filter->protocol = key->protocol;
	filter->type = type;
	if (strlen(key->address) < sizeof(filter->address))
		memcpy(filter->address, key->address, sizeof(filter->address));
	keys[filter_count++] = *key;
	return true;
}

/* A word selects whatever it can mean in any protocol. */
static bool add_type(const char *word)
{
	struct message_key key;
	bool added = false;
	int protocol;

	for (protocol = 0; protocol < GNSS_PROTOCOL_COUNT; protocol++) {
		if (!message_key_parse(word, protocol, &key))
			continue;
		added = add_filter(&key, key.type);
		if (key.subtype >= 0 && isalpha(word[0]))
			added = add_filter(&key, TESEO_OLD_MESSAGE);
	}
	return added;
}

static int parse_types(const struct option_spec *option, const char *text)
{
	char *list = strdupa(text), *word;

	while ((word = strsep(&list, ",")))
		if (!add_type(word))
			return option_refuse(option, word,
					     "a message's number or name; see 'gnssctl send --list'");
	return 0;
}

static bool is_selected(const struct gnss_frame *frame)
{
	struct message_key key = message_key_of(frame);
	unsigned int i;

	/* A filter knows no subtypes and no long addresses. */
	for (i = 0; i < filter_count; i++)
		if (gnss_frame_passes(frame, &filters[i]) &&
		    (keys[i].subtype < 0 || keys[i].subtype == key.subtype) &&
		    (filters[i].address[0] || !strcmp(keys[i].address, key.address)))
			return true;
	return false;
}

static int take_frame(struct source *from, const struct gnss_frame *frame)
{
	struct output *output = from->context;

	if (raw) {
		output_bytes(output, frame->data, frame->length);
		if (frame->protocol == GNSS_EPOCH_PROTOCOL_NMEA)
			output_string(output, "\r\n");
	} else if (json) {
		message_show_json(output, frame);
	} else {
		message_show_text(output, frame);
	}
	return ++shown == count ? SOURCE_END : 0;
}

static int run(int argc, char **argv)
{
	if (raw && json) {
		report("--raw and --json exclude each other");
		return STATUS_USAGE;
	}

	/* Where the driver can do the choosing, we are not woken for the rest. */
	if (filter_count <= GNSS_EPOCH_MAX_FILTERS) {
		source.filters = filters;
		source.filter_count = filter_count;
	}
	source.path = argc ? argv[0] : NULL;
	source.accept = filter_count ? is_selected : NULL;
	source.frame = take_frame;
	source.context = &standard_output;
	return source_run(&source);
}

static const struct option_spec options[] = {
	OPTION_JSON(&json),
	OPTION_FLAG("raw", &raw, "write the frames' bytes, with CR LF after a sentence"),
	OPTION_PROTOCOL(&source.protocols),
	{
		.name = "type", .letter = 't', .argument = "T", .parse = parse_types,
		.help = "only these: 1077, 4050.21, EPVT, MSG_OBS, GGA; a list",
	},
	OPTION_COUNT(&count, "end after N frames"),
	OPTION_SECONDS("timeout", &source.timeout_ms, "end after S seconds without a frame"),
	OPTION_DATE(&source.hint_day),
	{}
};

COMMAND(frames,
	.name = "frames",
	.arguments = "[SOURCE]",
	.summary = "show each valid frame with its fields",
	.description =
	"SOURCE is a device (default /dev/gnss0), a capture, or - for standard input.\n"
	"Values are raw, as on the wire. An unknown or short message is shown as bytes.\n",
	.examples =
	"gnssctl frames --type GGA,RMC --count 10\n"
	"gnssctl frames rover.sbp --type MSG_POS_LLH --json\n"
	"gnssctl frames mixed.log --protocol rtcm3 --raw >clean.rtcm3\n",
	.options = options,
	.max_arguments = 1,
	.run = run);
