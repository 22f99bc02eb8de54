/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the two kinds of source share. */
#ifndef GNSS_LIB_SOURCE_STATE_H
#define GNSS_LIB_SOURCE_STATE_H

#include "portable/decoder.h"
#include "leaders.h"
#include "losses.h"
#include "source.h"

#define SOURCE_SAMPLE	16384

struct source_state {
	/* Returns as source_step() does, or -ETIMEDOUT or -EINTR. */
	int (*step)(struct source *source, int wait_ms);
	struct source *source;
	int result;		/* of the callback that wanted no more */
	bool delivered;		/* in the present step */
	s64 deadline_ms;	/* of the timeout */

	struct gnss_sink sink;
	struct gnss_decoder decoder;
	s64 quiet_ms;		/* when the decoder is to stop waiting, or 0 */

	/* A capture. */
	enum { HEADER_LINE_START, HEADER_COMMENT, HEADER_OVER } header;
	struct losses *losses;
	struct leaders leaders;
	bool surveyed;		/* for its leaders */
	u64 proof_bytes;	/* counters when it last proved to hold frames */
	u64 proof_frames;
	size_t sample_size;
	u8 sample[SOURCE_SAMPLE];

	/* A device. */
	int fd;
	bool redecode;		/* its frames go through our own decoder */
	u8 records[2 * GNSS_EPOCH_MAX_RECORD] __attribute__((aligned(8)));
};

void source_deliver_frame(struct source *source, const struct gnss_frame *frame);
void source_deliver_epoch(struct source *source, const struct gnss_epoch_view *view);
void source_deliver_mark(struct source *source, const struct gnss_epoch_mark *mark);
void source_decode(struct source *source, const u8 *data, size_t size);

/* Before the decoder starts, and after it has ended. */
void capture_open(struct source *source);
void capture_close(struct source *source);

/* Sees each frame before it is decoded. */
void capture_frame(struct source *source, const struct gnss_frame *frame);
int capture_step(struct source *source, int wait_ms);

/* Subscribe through the open node @fd. */
int live_open(struct source *source, int fd);
int live_step(struct source *source, int wait_ms);

#endif /* GNSS_LIB_SOURCE_STATE_H */
