// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Reads and writes recordings. As a stage, it yields the bytes that were received. */
#include "format.h"
#include "options.h"
#include "packet_log.h"
#include "stage.h"
#include "wait.h"

#define NANO_DECIMALS	9
#define MAX_LINE	(STAGE_BUFFER / 2)
#define MAX_COMPLAINTS	5

enum argument { NOTHING, NUMBER, SECONDS, BYTES, TEXT };

static const struct {
	const char *word;
	enum argument argument;
} types[RECORDING_TYPES] = {
	[RECORDING_SETTING] = { "set", TEXT },
	[RECORDING_CLOCK] = { "clock", SECONDS },
	[RECORDING_BYTE_TIME] = { "byte", SECONDS },
	[RECORDING_RECEIVED] = { "in", BYTES },
	[RECORDING_BEGUN] = { "begin", BYTES },
	[RECORDING_SENT] = { "out", BYTES },
	[RECORDING_EDGE] = { "edge", NUMBER },
	[RECORDING_RESTART] = { "restart", NOTHING },
	[RECORDING_LABEL] = { "label", NUMBER },
	[RECORDING_LOST] = { "lost", NUMBER },
};

struct reader {
	struct stage stage;
	bool is_log;
	struct packet_log log;
	unsigned long line_number;
	unsigned int complaints;
	bool holding;		/* @held waits behind a log's made-up edges */
	struct recording_event held;
	u8 data[RECORDING_MAX_DATA + 1];
	char line[MAX_LINE + 1];
};

void recording_start(struct output *output)
{
	output_string(output, RECORDING_SIGNATURE RECORDING_VERSION "\n");
}

static void put_seconds(struct output *output, s64 ns)
{
	output_done(output, format_rounded(output_reserve(output, FORMAT_ROOM), ns,
					   NANO_DECIMALS, NANO_DECIMALS));
}

void recording_write(struct output *output, const struct recording_event *event)
{
	enum argument argument = types[event->type].argument;

	put_seconds(output, event->at);
	output_printf(output, " %s%s", types[event->type].word, argument ? " " : "");
	if (argument == NUMBER)
		output_printf(output, "%lld", event->value);
	else if (argument == SECONDS)
		put_seconds(output, event->value);
	else if (argument == BYTES)
		output_hex(output, event->data, event->size);
	else if (argument == TEXT)
		output_printable(output, event->data, event->size);
	output_char(output, '\n');
}

static bool parse_argument(const char *text, struct recording_event *event, u8 *data)
{
	switch (types[event->type].argument) {
	case NUMBER:
		return parse_integer(text, 0, S64_MAX, &event->value);
	case SECONDS:
		text = parse_nanoseconds(text, &event->value);
		return text && !*text;
	case BYTES:
		return !*parse_hex(text, data, RECORDING_MAX_DATA, &event->size);
	case TEXT:
		event->size = strnlen(text, RECORDING_MAX_DATA);
		memcpy(data, text, event->size);
		return true;
	default:
		return true;
	}
}

/* Returns as packet_log_parse() does. A later release may know more words. */
static int parse_line(const char *line, struct recording_event *event, u8 *data)
{
	size_t length;

	if (*line == '#' || !strcmp(line, RECORDING_SIGNATURE RECORDING_VERSION))
		return 0;

	line = parse_nanoseconds(line, &event->at);
	if (!line || !event->at || !isblank((u8)*line))
		return -EBADMSG;

	line += strspn(line, " \t");
	length = strcspn(line, " \t");
	for (event->type = 0; event->type < RECORDING_TYPES; event->type++)
		if (length == strlen(types[event->type].word) &&
		    !memcmp(line, types[event->type].word, length))
			return parse_argument(line + length + strspn(line + length, " \t"),
					      event, data) ? 1 : -EBADMSG;
	return 0;
}

/* Take a line without the white space around it. Returns 1, 0 or an error. */
static int take_line(struct reader *reader, int timeout_ms)
{
	struct stage *below = reader->stage.below;
	ssize_t size, length = 0, first = 0;
	const u8 *bytes;

	do {
		size = stage_need(below, length + 1, timeout_ms);
		if (size <= 0)
			return size;

		bytes = stage_bytes(below);
		while (length < size && bytes[length] != '\n' && bytes[length] != '\r')
			length++;
		if (length > MAX_LINE)
			return report_error(EMSGSIZE, "%s:%lu: the line is too long: over %d bytes",
					    below->name, reader->line_number + 1, MAX_LINE);
	} while (length == size && !below->ended);

	reader->line_number += length == size || bytes[length] == '\n' || length;
	below->start += min(length + 1, size);
	if (length + 1 < size && bytes[length] == '\r' && bytes[length + 1] == '\n')
		below->start++;

	while (length && isblank(bytes[length - 1]))
		length--;
	while (first < length && isblank(bytes[first]))
		first++;
	*(char *)mempcpy(reader->line, bytes + first, length - first) = '\0';
	return 1;
}

static int read_event(struct reader *reader, struct recording_event *event, int timeout_ms)
{
	int result;

	while ((result = take_line(reader, timeout_ms)) > 0) {
		*event = (struct recording_event){ .data = reader->data };
		if (!reader->line[0])
			continue;

		result = reader->is_log ?
			 packet_log_parse(&reader->log, reader->line, event, reader->data) :
			 parse_line(reader->line, event, reader->data);
		reader->data[event->size] = '\0';
		if (result > 0)
			break;
		if (result && ++reader->complaints <= MAX_COMPLAINTS)
			report("%s:%lu: skipped a damaged line of the recording%s",
			       reader->stage.name, reader->line_number,
			       reader->complaints == MAX_COMPLAINTS ? "; no more are listed" : "");
	}
	return result;
}

static ssize_t fill(struct stage *stage, u8 *to, size_t room, int timeout_ms)
{
	struct reader *reader = container_of(stage, struct reader, stage);
	struct recording_event event;
	int result;

	while ((result = read_event(reader, &event, timeout_ms)) > 0) {
		if (!event.size ||
		    (event.type != RECORDING_RECEIVED && event.type != RECORDING_BEGUN))
			continue;

		/* What waits in a stage is at most a peek's worth. */
		memcpy(to, event.data, min(event.size, room));
		return min(event.size, room);
	}
	return result;
}

int recording_detect(struct stage **top, int timeout_ms)
{
	struct reader *reader;
	int own, log;

	own = stage_has(*top, 0, RECORDING_SIGNATURE, timeout_ms);
	log = own ? 0 : packet_log_detect(*top, timeout_ms);
	if (own <= 0 && log <= 0)
		return own ?: log;

	if (own) {
		size_t at = strlen(RECORDING_SIGNATURE RECORDING_VERSION);
		ssize_t size = stage_need(*top, at + 1, timeout_ms);

		if (size < 0)
			return size;
		if ((size_t)size <= at || !isspace(stage_bytes(*top)[at]) ||
		    stage_bytes(*top)[at - 1] != RECORDING_VERSION[0])
			return report_error(EPROTO, "%s: this release reads only version %s of recordings",
					    (*top)->name, RECORDING_VERSION);
	}

	reader = xzalloc(sizeof(*reader));
	reader->is_log = log;
	reader->stage.fill = fill;
	reader->stage.below = *top;
	reader->stage.name = (*top)->name;
	*top = &reader->stage;
	return 0;
}

int input_is_recording(struct input *input)
{
	struct stage *top;
	int error = input_top(input, &top);

	return error ?: top->fill == fill;
}

int input_event(struct input *input, struct recording_event *event)
{
	struct reader *reader;
	struct stage *top;
	int result = input_top(input, &top);

	if (result)
		return result;

	reader = container_of(top, struct reader, stage);
	if (!reader->holding) {
		result = read_event(reader, &reader->held, WAIT_FOREVER);
		if (result <= 0)
			return result;
	}

	reader->holding = reader->is_log && packet_log_edge(&reader->log, reader->held.at, event);
	if (!reader->holding)
		*event = reader->held;
	return 1;
}
