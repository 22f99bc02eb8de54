// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A source that is a file or a pipe, decoded here by the driver's own code. */
#include "diagnose.h"
#include "portable/standard/nmea/envelope.h"
#include "report.h"
#include "source_state.h"
#include "wait.h"

/*
 * Noise passes a 16-bit checksum about once in 16 MiB, so it takes several
 * frames to prove that a stream is worth reading on.
 */
#define PROOF_FRAMES	32
#define MAX_GAP_MIB	32

#define MAX_HEADER	65536

/* Frames that make up less than this part of a capture deserve a remark. */
#define SPARSE		20

/* How long a pipe's first epoch may be held up, to see what leads its cycles. */
#define SURVEY_MS	250

/* What lies beyond the last frame that was wanted is no loss. */
static struct losses *losses_of(struct gnss_decoder *decoder)
{
	struct source_state *state = container_of(decoder, struct source_state, decoder);

	return state->result ? NULL : state->losses;
}

static void take_discard(struct gnss_decoder *decoder, const u8 *data, size_t size)
{
	if (losses_of(decoder))
		losses_add_discard(losses_of(decoder), data, size);
}

static void take_fault(struct gnss_decoder *decoder, const struct gnss_frame *frame,
		       const struct gnss_fault *fault)
{
	if (losses_of(decoder))
		losses_add_fault(losses_of(decoder), frame, fault);
}

void capture_open(struct source *source)
{
	struct source_state *state = source->state;

	state->losses = losses_create(&state->decoder.framer);
	state->sink.discard = take_discard;
	state->sink.fault = take_fault;
}

/* A capture without a frame has had its diagnosis. */
void capture_close(struct source *source)
{
	if (source->counters.frames)
		losses_report(source->state->losses, source->name);
	free(source->state->losses);
}

void capture_frame(struct source *source, const struct gnss_frame *frame)
{
	struct source_state *state = source->state;

	losses_add_frame(state->losses, frame);

	/* Stand in for the pause that the line had here. */
	if (leaders_begin_cycle(&state->leaders, frame))
		gnss_assembler_flush(&state->decoder.assembler);
}

/* Returns as input_read() does, but 0 for success. */
static int survey(struct source *source, int wait_ms)
{
	const u8 *data;
	ssize_t size = input_peek(source->input, &data, 1, wait_ms), more = size;
	s64 due_ms = monotonic_ms() + SURVEY_MS;
	bool ended = false;

	if (size <= 0)
		return size;

	while (more > 0 && !ended && size < INPUT_MAX_PEEK) {
		more = input_peek(source->input, &data, size + 1,
				  max_t(s64, due_ms - monotonic_ms(), 0));
		ended = more == size;
		size = max(size, more);
	}
	leaders_learn(&source->state->leaders, data, min_t(size_t, size, INPUT_MAX_PEEK),
		      ended);
	source->state->surveyed = true;
	return 0;
}

static void keep_sample(struct source_state *state, const u8 *data, size_t size)
{
	size = min(size, SOURCE_SAMPLE - state->sample_size);
	memcpy(state->sample + state->sample_size, data, size);
	state->sample_size += size;
}

/*
 * A capture may start with comment lines, and those may quote a sentence. Feed
 * them without their dollar signs, and return how many bytes they took.
 */
static size_t decode_header(struct source *source, const u8 *data, size_t size)
{
	struct source_state *state = source->state;
	size_t at;

	for (at = 0; at < size && state->header != HEADER_OVER; at++) {
		u8 c = data[at];

		if (c == '\n' || c == '\r')
			state->header = HEADER_LINE_START;
		else if (state->header == HEADER_LINE_START)
			state->header = c == '#' ? HEADER_COMMENT : HEADER_OVER;
		else if (iscntrl(c) && c != '\t')
			state->header = HEADER_OVER;
		if (state->decoder.framer.bytes > MAX_HEADER)
			state->header = HEADER_OVER;

		if (c == GNSS_NMEA_SYNC && state->header == HEADER_COMMENT)
			c = ' ';
		source_decode(source, &c, 1);
	}
	return at;
}

static const char *likely_cause(const struct source_state *state)
{
	return diagnose_capture(state->sample, state->sample_size,
				state->decoder.framer.protocols);
}

static void count(struct source *source)
{
	const struct gnss_decoder *decoder = &source->state->decoder;

	source->counters.bytes = decoder->framer.bytes;
	source->counters.checksum_failures = decoder->framer.checksum_failures;
	source->counters.discarded = decoder->framer.discarded;
	source->counters.malformed = decoder->malformed;
}

static int refuse_endless_noise(struct source *source)
{
	const struct gnss_epoch_counters *counters = &source->counters;
	struct source_state *state = source->state;

	if (counters->frames >= state->proof_frames + PROOF_FRAMES) {
		state->proof_frames = counters->frames;
		state->proof_bytes = counters->bytes;
	}
	if (counters->bytes - state->proof_bytes < MAX_GAP_MIB << 20)
		return 0;

	gnss_decoder_finish(&state->decoder);
	return report_error(EPROTO, "%s: giving up after %d MiB with next to no frames: %s",
			    source->name, MAX_GAP_MIB,
			    state->proof_frames ?
			    "the capture turns into noise or an endless line" :
			    likely_cause(state));
}

static int judge(const struct source *source)
{
	const struct gnss_epoch_counters *counters = &source->counters;

	if (!counters->frames)
		return report_error(EPROTO, "%s: no frames found: %s", source->name,
				    likely_cause(source->state));
	if (counters->bytes > SOURCE_SAMPLE &&
	    counters->bytes - counters->discarded < counters->bytes / SPARSE)
		report("%s: few frames found: %s", source->name, likely_cause(source->state));
	return SOURCE_END;
}

int capture_step(struct source *source, int wait_ms)
{
	struct source_state *state = source->state;
	const u8 *data;
	ssize_t size = state->sink.epoch && !state->surveyed ? survey(source, wait_ms) : 0;

	size = size ?: input_read(source->input, &data, wait_ms);
	if (size == -ETIMEDOUT || size == -EINTR)
		return size;

	if (size > 0) {
		size_t header = decode_header(source, data, size);

		keep_sample(state, data, size);
		source_decode(source, data + header, size - header);
	} else {
		gnss_decoder_finish(&state->decoder);
	}
	count(source);

	if (size < 0 || state->result)
		return min_t(ssize_t, size, 0);
	return size ? refuse_endless_noise(source) : judge(source);
}
