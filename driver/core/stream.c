// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The receiver's raw bytes, for any number of readers. */
#include <linux/minmax.h>
#include <linux/poll.h>
#include <linux/sizes.h>

#include "stream.h"

#define STREAM_SIZE	SZ_32K

int gnss_stream_init(struct gnss_stream *stream)
{
	spin_lock_init(&stream->lock);
	init_waitqueue_head(&stream->wait);

	return gnss_ring_init(&stream->ring, STREAM_SIZE);
}

void gnss_stream_free(struct gnss_stream *stream)
{
	gnss_ring_free(&stream->ring);
}

void gnss_stream_put(struct gnss_stream *stream, const u8 *data, size_t size)
{
	size_t part;

	spin_lock(&stream->lock);
	for (; size; data += part, size -= part) {
		part = min_t(size_t, size, STREAM_SIZE);
		gnss_ring_put(&stream->ring, data, part);
	}
	spin_unlock(&stream->lock);

	if (wq_has_sleeper(&stream->wait))
		wake_up_interruptible_poll(&stream->wait, EPOLLIN | EPOLLRDNORM);
}

u64 gnss_stream_overruns(struct gnss_stream *stream)
{
	u64 overruns;

	spin_lock(&stream->lock);
	overruns = stream->overruns;
	spin_unlock(&stream->lock);

	return overruns;
}

void gnss_stream_join(struct gnss_stream *stream,
		      struct gnss_stream_cursor *cursor)
{
	spin_lock(&stream->lock);
	cursor->position = stream->ring.head;
	cursor->lost = 0;
	spin_unlock(&stream->lock);
}

bool gnss_stream_has_data(struct gnss_stream *stream,
			  const struct gnss_stream_cursor *cursor)
{
	bool has_data;

	spin_lock(&stream->lock);
	has_data = cursor->position != stream->ring.head;
	spin_unlock(&stream->lock);

	return has_data;
}

/* Move @cursor past the bytes that have been overwritten. */
static void catch_up(struct gnss_stream *stream,
		     struct gnss_stream_cursor *cursor)
{
	u64 backlog = stream->ring.head - cursor->position;

	if (backlog <= STREAM_SIZE)
		return;

	cursor->position += backlog - STREAM_SIZE;
	cursor->lost += backlog - STREAM_SIZE;
	stream->overruns++;
}

u64 gnss_stream_lost(struct gnss_stream *stream,
		     struct gnss_stream_cursor *cursor)
{
	u64 lost;

	spin_lock(&stream->lock);
	catch_up(stream, cursor);
	lost = cursor->lost;
	spin_unlock(&stream->lock);

	return lost;
}

ssize_t gnss_stream_read(struct gnss_stream *stream,
			 struct gnss_stream_cursor *cursor,
			 void __user *buffer, size_t size)
{
	size_t count;
	u64 start;

	spin_lock(&stream->lock);
	catch_up(stream, cursor);
	do {
		start = cursor->position;
		count = min_t(u64, size, stream->ring.head - start);
		spin_unlock(&stream->lock);

		if (gnss_ring_to_user(&stream->ring, start, buffer, count))
			return -EFAULT;

		/* The cursor moves if new bytes or another thread overtook us. */
		spin_lock(&stream->lock);
		catch_up(stream, cursor);
	} while (cursor->position != start);
	cursor->position += count;
	spin_unlock(&stream->lock);

	return count;
}
