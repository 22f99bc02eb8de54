/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Finds the frames in a byte stream that arrives in chunks of any size. */
#ifndef GNSS_FRAMER_H
#define GNSS_FRAMER_H

#include "frame.h"

struct gnss_framer;

/**
 * struct gnss_framer_ops - what a framer needs of its owner
 * @match: as in &struct gnss_protocol, for whichever of the mask @protocols fits
 * @deliver: takes each frame, whose bytes last only for the call
 * @discard: sees the bytes from each one that starts no frame; may be NULL
 */
struct gnss_framer_ops {
	enum gnss_match (*match)(unsigned int protocols, const u8 *data, size_t size,
				 struct gnss_frame *frame, struct gnss_stream_sums *sums);
	void (*deliver)(struct gnss_framer *framer,
			const struct gnss_frame *frame);
	void (*discard)(struct gnss_framer *framer, const u8 *data, size_t size);
};

/**
 * struct gnss_framer - a stream's framing state
 * @ops: its owner's part
 * @protocols: mask of the protocols to look for; may change between calls
 * @byte_ns: a byte's time on the wire, or 0; may change between calls
 * @bytes: counts input
 * @frames: counts frames delivered
 * @checksum_failures: counts frames, real or apparent, that were refused
 * @discarded: counts bytes outside frames, line endings apart
 */
struct gnss_framer {
	struct gnss_framer_ops ops;
	unsigned int protocols;
	u32 byte_ns;
	u64 bytes;
	u64 frames;
	u64 checksum_failures;
	u64 discarded;

	/* private: */
	s64 now_ns;		/* arrival of the latest byte */
	u64 chunk_start;	/* stream offset of the latest chunk */
	u64 offset;		/* stream offset of the first undecided byte */
	size_t held;		/* undecided bytes, kept in buffer */
	size_t needed;		/* they stay undecided until there are this many */
	u64 first_held;		/* stream offset of the first of them, */
	s64 first_held_ns;	/* and its arrival */
	struct gnss_frame frame;
	struct gnss_stream_sums sums;
	u8 buffer[2 * GNSS_EPOCH_MAX_LONG_FRAME];
	u32 arrival_ticks[GNSS_EPOCH_MAX_LONG_FRAME];	/* the others', by stream offset */
};

void gnss_framer_init(struct gnss_framer *framer, unsigned int protocols,
		      const struct gnss_framer_ops *ops);

/* @now_ns is when the chunk's last byte arrived. */
void gnss_framer_feed(struct gnss_framer *framer, const u8 *data, size_t size,
		      s64 now_ns);

/*
 * The line is quiet: deliver the frames that wait behind an unfinished one.
 * If there are none it is kept, so a pause within a frame costs nothing.
 */
void gnss_framer_idle(struct gnss_framer *framer);

/* The stream ends or breaks: deliver what can be, and drop the rest. */
void gnss_framer_finish(struct gnss_framer *framer);

#endif /* GNSS_FRAMER_H */
