/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The receiver's raw bytes, for any number of readers. */
#ifndef GNSS_CORE_STREAM_H
#define GNSS_CORE_STREAM_H

#include <linux/spinlock.h>
#include <linux/wait.h>

#include "ring.h"

/**
 * struct gnss_stream - the latest raw bytes
 * @lock: protects @ring's head, @overruns and every cursor
 * @ring: the bytes
 * @overruns: times that a reader fell behind
 * @wait: woken when bytes arrive
 */
struct gnss_stream {
	spinlock_t lock;
	struct gnss_ring ring;
	u64 overruns;
	wait_queue_head_t wait;
};

/**
 * struct gnss_stream_cursor - one reader's place
 * @position: of its next byte
 * @lost: bytes that were overwritten before it read them
 */
struct gnss_stream_cursor {
	u64 position;
	u64 lost;
};

int gnss_stream_init(struct gnss_stream *stream);
void gnss_stream_free(struct gnss_stream *stream);
void gnss_stream_put(struct gnss_stream *stream, const u8 *data, size_t size);
u64 gnss_stream_overruns(struct gnss_stream *stream);

/* Start @cursor at the next byte to arrive. */
void gnss_stream_join(struct gnss_stream *stream,
		      struct gnss_stream_cursor *cursor);
bool gnss_stream_has_data(struct gnss_stream *stream,
			  const struct gnss_stream_cursor *cursor);
u64 gnss_stream_lost(struct gnss_stream *stream,
		     struct gnss_stream_cursor *cursor);

/* Returns the bytes copied, which are 0 if none wait, or -EFAULT. */
ssize_t gnss_stream_read(struct gnss_stream *stream,
			 struct gnss_stream_cursor *cursor,
			 void __user *buffer, size_t size);

#endif /* GNSS_CORE_STREAM_H */
