// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The framer tries for a frame at each byte, and moves on by one byte when
 * there is none. A false start thus delays the frames behind it but never
 * costs one. Frames are delivered from the caller's memory where possible:
 * only bytes that are undecided at the end of a chunk are copied.
 */
#include "framer.h"

void gnss_framer_init(struct gnss_framer *framer, unsigned int protocols,
		      const struct gnss_framer_ops *ops)
{
	memset(framer, 0, offsetof(struct gnss_framer, buffer));
	framer->protocols = protocols;
	framer->ops = *ops;
}

/* A frame behind a false start is dated to a microsecond, for up to 73 minutes. */
#define TICK_SHIFT	10

static u32 *arrival_slot(struct gnss_framer *framer, u64 offset)
{
	return &framer->arrival_ticks[(size_t)offset % GNSS_EPOCH_MAX_LONG_FRAME];
}

static s64 arrival(struct gnss_framer *framer, u64 offset)
{
	u32 age;

	if (offset >= framer->chunk_start)
		return framer->now_ns - (framer->bytes - 1 - offset) * framer->byte_ns;
	if (offset == framer->first_held)
		return framer->first_held_ns;

	age = (framer->now_ns >> TICK_SHIFT) - *arrival_slot(framer, offset);
	return framer->now_ns - ((s64)age << TICK_SHIFT);
}

/* @data begins with the first undecided byte. */
static enum gnss_match match_at(struct gnss_framer *framer, const u8 *data, size_t at, size_t size)
{
	framer->sums.offset = framer->offset + at;
	return framer->ops.match(framer->protocols, data + at, size - at, &framer->frame,
				 &framer->sums);
}

/*
 * Decide about the bytes before @stop, looking ahead as far as @size. Return
 * how many are done with, which a frame may carry beyond @stop. An unfinished
 * frame ends the scan, unless @impatient.
 */
static size_t scan(struct gnss_framer *framer, const u8 *data, size_t stop,
		   size_t size, bool impatient)
{
	struct gnss_frame *frame = &framer->frame;
	size_t at = 0;

	while (at < stop) {
		if (data[at] == '\r' || data[at] == '\n') {
			at++;
			continue;
		}

		switch (match_at(framer, data, at, size)) {
		case GNSS_MATCH_FRAME:
			frame->arrival_ns = arrival(framer, framer->offset + at);
			framer->frames++;
			framer->ops.deliver(framer, frame);
			at += frame->length;
			continue;
		case GNSS_MATCH_PARTIAL:
			if (impatient)
				break;
			framer->needed = frame->length;
			goto done;
		case GNSS_MATCH_CORRUPT:
			framer->checksum_failures++;
			break;
		case GNSS_MATCH_NONE:
			break;
		}
		if (framer->ops.discard)
			framer->ops.discard(framer, data + at, size - at);
		framer->discarded++;
		at++;
	}
done:
	framer->offset += at;
	return at;
}

static void hold(struct gnss_framer *framer, const u8 *data, size_t size)
{
	memmove(framer->buffer, data, size);
	framer->held = size;
	framer->first_held_ns = arrival(framer, framer->offset);
	framer->first_held = framer->offset;
}

/*
 * Decide about the held bytes with the help of a new chunk. Return how much of
 * the chunk that used up.
 */
static size_t resume(struct gnss_framer *framer, const u8 *data, size_t size)
{
	size_t extra = min_t(size_t, size, GNSS_EPOCH_MAX_LONG_FRAME);
	size_t held = framer->held;
	size_t done;

	memcpy(framer->buffer + held, data, extra);
	framer->held += extra;
	if (framer->held < framer->needed)
		return size;

	done = scan(framer, framer->buffer, held, held + extra, false);
	if (done >= held) {
		framer->held = 0;
		return done - held;
	}

	/* No frame outruns a full @extra, so this was the whole chunk. */
	hold(framer, framer->buffer + done, held + extra - done);
	return size;
}

void gnss_framer_feed(struct gnss_framer *framer, const u8 *data, size_t size,
		      s64 now_ns)
{
	size_t done = 0;
	u64 offset;

	framer->now_ns = now_ns;
	framer->chunk_start = framer->bytes;
	framer->bytes += size;

	if (framer->held)
		done = resume(framer, data, size);
	if (done < size) {
		done += scan(framer, data + done, size - done, size - done, false);
		hold(framer, data + done, size - done);
	}

	for (offset = max(framer->offset, framer->chunk_start);
	     offset < framer->bytes; offset++)
		*arrival_slot(framer, offset) = arrival(framer, offset) >> TICK_SHIFT;
}

/* Where the last whole frame among the held bytes ends, or 0. */
static noinline_for_stack size_t last_frame_end(struct gnss_framer *framer)
{
	size_t at = 0, end = 0;

	while (at < framer->held) {
		if (match_at(framer, framer->buffer, at, framer->held) == GNSS_MATCH_FRAME) {
			at += framer->frame.length;
			end = at;
		} else {
			at++;
		}
	}
	return end;
}

static void give_up_before(struct gnss_framer *framer, size_t stop)
{
	const u8 *data = framer->buffer;
	size_t size = framer->held;
	size_t done;

	done = scan(framer, data, stop, size, true);
	done += scan(framer, data + done, size - done, size - done, false);
	hold(framer, data + done, size - done);
}

void gnss_framer_idle(struct gnss_framer *framer)
{
	give_up_before(framer, last_frame_end(framer));
}

void gnss_framer_finish(struct gnss_framer *framer)
{
	give_up_before(framer, framer->held);
}
