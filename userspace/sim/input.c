// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Finds frames in what the host sends, and has the receiver obey them. */
#include "input.h"
#include "portable/families/catalog.h"
#include "portable/standard/nmea/envelope.h"

/* A frame that pauses for this long will never be finished. */
#define PATIENCE_NS	SIM_S(2)

static enum sim_obedience next_obedience(struct sim_conditions *conditions)
{
	if (!conditions->spare_commands)
		return conditions->commands;
	conditions->spare_commands--;
	return SIM_OBEY;
}

static void hear(struct sim_input *input, struct sim_receiver *rx,
		 const struct gnss_frame *frame)
{
	struct sim_command *command = &input->pending[input->queued % SIM_MAX_PENDING];
	enum sim_obedience obedience;

	rx->tally.frames++;
	if (!rx->protocol->obey || frame->protocol != rx->protocol->framing)
		return;
	rx->tally.commands_received++;
	obedience = next_obedience(&rx->conditions);
	if (obedience == SIM_IGNORE || input->queued - input->taken == SIM_MAX_PENDING)
		return;

	command->due = rx->now + SIM_MS(rx->conditions.reply_delay_ms);
	command->refuse = obedience == SIM_REFUSE;
	command->mute = obedience == SIM_MUTE;
	memcpy(command->data, frame->data, frame->length);
	command->frame = *frame;
	command->frame.data = command->data;
	command->frame.payload = command->data + (frame->payload - frame->data);
	command->frame.arrival_ns = rx->now;
	input->queued++;
}

/* A Teseo also takes its own sentences without a checksum. */
static bool match_bare_sentence(const u8 *data, size_t size, struct gnss_frame *frame)
{
	static const char prefix[] = "$PSTM";
	size_t end = strlen(prefix);

	if (size <= end || memcmp(data, prefix, end))
		return false;
	while (end < size && isprint(data[end]) && !strchr("$*", data[end]))
		end++;
	if (end == size || (data[end] != '\r' && data[end] != '\n'))
		return false;

	*frame = (struct gnss_frame){
		.data = data,
		.payload = data + GNSS_NMEA_HEADER,
		.length = end,
		.payload_length = end - GNSS_NMEA_HEADER,
		.protocol = GNSS_EPOCH_PROTOCOL_NMEA,
	};
	return true;
}

/* Returns the bytes used up at the start of the buffer; 0 to wait for more. */
static size_t scan(struct sim_input *input, struct sim_receiver *rx, bool patient)
{
	const u8 *data = input->buffer;
	struct gnss_frame frame;
	enum gnss_match match;

	match = gnss_frame_match(GNSS_PROTOCOLS_DEFAULT, data, input->held, &frame);
	if (match == GNSS_MATCH_FRAME || match_bare_sentence(data, input->held, &frame)) {
		hear(input, rx, &frame);
		return frame.length;
	}
	if (match == GNSS_MATCH_PARTIAL && patient)
		return 0;
	if (match != GNSS_MATCH_NONE)
		rx->tally.damaged_frames++;
	if (*data != '\r' && *data != '\n')
		rx->tally.stray_bytes++;
	return 1;
}

static void scan_all(struct sim_input *input, struct sim_receiver *rx, bool patient)
{
	size_t used;

	while (input->held && (used = scan(input, rx, patient))) {
		input->held -= used;
		memmove(input->buffer, input->buffer + used, input->held);
	}
}

void sim_input_feed(struct sim_input *input, struct sim_receiver *rx,
		    const u8 *data, size_t size)
{
	input->heard_at = rx->now;
	while (size) {
		size_t part = min(size, sizeof(input->buffer) - input->held);

		memcpy(input->buffer + input->held, data, part);
		input->held += part;
		data += part;
		size -= part;
		scan_all(input, rx, true);
	}
}

s64 sim_input_serve(struct sim_input *input, struct sim_receiver *rx)
{
	if (rx->now - input->heard_at > PATIENCE_NS)
		scan_all(input, rx, false);

	for (; input->taken != input->queued; input->taken++) {
		struct sim_command *command = &input->pending[input->taken % SIM_MAX_PENDING];
		size_t before = rx->out.size;

		if (!sim_receiver_is_up(rx))
			continue;
		if (command->due > rx->now)
			return command->due;
		rx->protocol->obey(rx, &command->frame, command->refuse);
		if (command->mute)
			rx->out.size = before;
	}
	return SIM_NEVER;
}
