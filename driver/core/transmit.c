// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Writers take turns on the wire, a frame at a time. A relay's writes end
 * wherever its reads did, so a file that stops in mid-frame keeps the wire for
 * a while. Its bytes are never held back, and need not be of a known protocol.
 */
#include <linux/jiffies.h>
#include <linux/ktime.h>
#include <linux/sched/signal.h>
#include <linux/uaccess.h>

#include "receive.h"
#include "receiver.h"
#include "trace.h"

/* How long others wait for the next piece of a frame, and for all of it. */
#define FRAME_PAUSE	HZ
#define FRAME_LIMIT	(5 * HZ)

/* How long to wait for a port that takes nothing. */
#define STALL_TIMEOUT	(10 * HZ)

/* More than a port's transmit buffer holds. */
#define DRAIN_BYTES	8192

void gnss_transmit_init(struct gnss_receiver *rx)
{
	struct gnss_transmitter *tx = &rx->transmitter;

	mutex_init(&tx->turn_lock);
	mutex_init(&tx->wire_lock);
	mutex_init(&tx->port_lock);
	init_waitqueue_head(&tx->wait);
}

void gnss_transmit_stop(struct gnss_receiver *rx)
{
	struct gnss_transmitter *tx = &rx->transmitter;

	wake_up(&tx->wait);

	/* Whoever takes the lock after this sees that the port is gone. */
	mutex_lock(&tx->port_lock);
	mutex_unlock(&tx->port_lock);
}

void gnss_transmit_wakeup(struct gnss_receiver *rx)
{
	WRITE_ONCE(rx->transmitter.has_room, true);
	wake_up(&rx->transmitter.wait);
}

/* Hand the port what it has room for. */
static ssize_t port_write(struct gnss_receiver *rx, const u8 *data, size_t size)
{
	struct gnss_transmitter *tx = &rx->transmitter;
	ssize_t ret = -ENODEV;

	mutex_lock(&tx->port_lock);
	WRITE_ONCE(tx->has_room, false);
	if (!gnss_receiver_is_gone(rx))
		ret = rx->transport->write(rx, data, size);
	if (ret > 0)
		gnss_trace(rx, GNSS_EPOCH_TRACE_SENT, ktime_get_raw_ns(), data, ret);
	mutex_unlock(&tx->port_lock);

	return ret;
}

static bool port_ready(struct gnss_receiver *rx)
{
	return READ_ONCE(rx->transmitter.has_room) || gnss_receiver_is_gone(rx);
}

/*
 * Returns how many bytes the port took, at least one, or an error. Unless
 * @interruptible, only a fatal signal ends the wait for room.
 */
static ssize_t write_some(struct gnss_receiver *rx, const u8 *data, size_t size,
			  bool interruptible)
{
	wait_queue_head_t *wait = &rx->transmitter.wait;
	long left = STALL_TIMEOUT;
	ssize_t ret;

	while (!(ret = port_write(rx, data, size))) {
		if (!left)
			return -ETIMEDOUT;
		if (interruptible)
			left = wait_event_interruptible_timeout(*wait, port_ready(rx), left);
		else
			left = wait_event_killable_timeout(*wait, port_ready(rx), left);
		if (left < 0)
			return -ERESTARTSYS;
	}
	return ret;
}

static void end_frame(struct gnss_transmitter *tx)
{
	tx->sent = 0;
	WRITE_ONCE(tx->writer, NULL);
	wake_up(&tx->wait);
}

/* Take @wire_lock once the open frame, if any, has ended or been given up. */
static int lock_between_frames(struct gnss_receiver *rx)
{
	struct gnss_transmitter *tx = &rx->transmitter;
	unsigned long give_up = jiffies + FRAME_LIMIT;
	unsigned long paused;

	for (;;) {
		if (mutex_lock_interruptible(&tx->wire_lock))
			return -ERESTARTSYS;

		paused = jiffies - tx->last_write;
		if (!READ_ONCE(tx->writer) || paused >= FRAME_PAUSE ||
		    time_after(jiffies, give_up) || gnss_receiver_is_gone(rx))
			break;

		mutex_unlock(&tx->wire_lock);
		if (wait_event_interruptible_timeout(tx->wait, !READ_ONCE(tx->writer) ||
						     gnss_receiver_is_gone(rx),
						     FRAME_PAUSE - paused) < 0)
			return -ERESTARTSYS;
	}

	end_frame(tx);
	return 0;
}

/* Take @wire_lock, between frames or within @file's own. @file may be NULL. */
static int claim_wire(struct gnss_receiver *rx, const struct file *file)
{
	struct gnss_transmitter *tx = &rx->transmitter;
	int ret;

	if (file && READ_ONCE(tx->writer) == file) {
		if (mutex_lock_interruptible(&tx->wire_lock))
			return -ERESTARTSYS;
		if (READ_ONCE(tx->writer) == file)
			return 0;
		mutex_unlock(&tx->wire_lock);
	}

	if (mutex_lock_interruptible(&tx->turn_lock))
		return -ERESTARTSYS;
	ret = lock_between_frames(rx);
	mutex_unlock(&tx->turn_lock);

	return ret;
}

/* Where a frame ends, with a sentence's line ending; 0 if that is to come. */
static size_t frame_end(const struct gnss_frame *frame, size_t size)
{
	size_t end = frame->length;

	if (frame->protocol != GNSS_EPOCH_PROTOCOL_NMEA)
		return end;

	if (end < size && frame->data[end] == '\r')
		end++;
	if (end == size)
		return 0;
	return end + (frame->data[end] == '\n');
}

/*
 * Look at the first @size bytes of the buffer. Return where the first @frame
 * that is not yet sent ends, or else 0, with @unfinished set to where the
 * frame that needs more bytes starts, or to @size.
 */
static size_t find_frame_end(const struct gnss_transmitter *tx, size_t size,
			     struct gnss_frame *frame, size_t *unfinished)
{
	enum gnss_match match;
	size_t at, length;

	for (at = 0; at < size; at += length) {
		match = gnss_frame_match(GNSS_PROTOCOLS_DEFAULT, tx->buffer + at,
					 size - at, frame);
		length = match == GNSS_MATCH_FRAME ? frame_end(frame, size - at) : 1;
		if (match == GNSS_MATCH_PARTIAL || !length)
			break;
		if (match == GNSS_MATCH_FRAME && at + length > tx->sent)
			return at + length;
	}
	*unfinished = at;
	return 0;
}

/* Send the start of @data. Tell whether it @ended a frame. */
static ssize_t write_piece(struct gnss_receiver *rx, const struct file *file,
			   const char __user *data, size_t size, bool *ended)
{
	struct gnss_transmitter *tx = &rx->transmitter;
	struct gnss_frame frame;
	size_t end, unfinished;
	ssize_t ret;

	size = min(size, sizeof(tx->buffer) - tx->sent);
	if (copy_from_user(tx->buffer + tx->sent, data, size))
		return -EFAULT;

	end = find_frame_end(tx, tx->sent + size, &frame, &unfinished);
	if (end) {
		size = end - tx->sent;
		rx->ops->written(rx, &frame);
	}
	ret = write_some(rx, tx->buffer + tx->sent, size, true);
	if (ret < 0)
		return ret;

	end = tx->sent + ret;
	*ended = find_frame_end(tx, end, &frame, &unfinished);
	if (*ended || unfinished == end) {
		end_frame(tx);
	} else {
		tx->sent = end - unfinished;
		memmove(tx->buffer, tx->buffer + unfinished, tx->sent);
		tx->last_write = jiffies;
		WRITE_ONCE(tx->writer, file);
	}
	return ret;
}

ssize_t gnss_transmit_write(struct gnss_receiver *rx, const struct file *file,
			    const char __user *data, size_t size)
{
	size_t written = 0;
	ssize_t ret = 0;
	bool ended;

	while (written < size && ret >= 0) {
		ret = claim_wire(rx, file);
		if (ret)
			break;

		do {
			ret = write_piece(rx, file, data + written,
					  size - written, &ended);
			if (ret > 0)
				written += ret;
		} while (ret > 0 && !ended && written < size);
		mutex_unlock(&rx->transmitter.wire_lock);
	}

	if (written)
		return written;
	return ret == -ENODEV ? -EIO : ret;
}

void gnss_transmit_release(struct gnss_receiver *rx, const struct file *file)
{
	struct gnss_transmitter *tx = &rx->transmitter;

	/* Unlocked, lest close() wait for a stalled writer. */
	if (cmpxchg(&tx->writer, file, NULL) == file)
		wake_up(&tx->wait);
}

int gnss_transmit_frame(struct gnss_receiver *rx, const u8 *data, size_t size)
{
	ssize_t ret = 0;

	if (claim_wire(rx, NULL))
		return -EINTR;

	for (; size; data += ret, size -= ret) {
		ret = write_some(rx, data, size, false);
		if (ret < 0)
			break;
	}
	mutex_unlock(&rx->transmitter.wire_lock);

	if (ret == -ERESTARTSYS)
		return -EINTR;
	return ret < 0 ? ret : 0;
}

static int switch_port(struct gnss_receiver *rx, unsigned int baud)
{
	if (gnss_receiver_is_gone(rx))
		return -ENODEV;

	rx->transport->drain(rx, HZ + DRAIN_BYTES * GNSS_BITS_PER_BYTE * HZ / rx->baud);
	baud = rx->transport->set_baud(rx, baud);
	if (!baud)
		return -EINVAL;

	gnss_receive_set_baud(rx, baud);
	return 0;
}

int gnss_transmit_set_baud(struct gnss_receiver *rx, unsigned int baud)
{
	struct gnss_transmitter *tx = &rx->transmitter;
	int ret;

	if (baud > rx->max_baud)
		return -EINVAL;
	if (claim_wire(rx, NULL))
		return -EINTR;

	mutex_lock(&tx->port_lock);
	ret = switch_port(rx, baud);
	mutex_unlock(&tx->port_lock);
	mutex_unlock(&tx->wire_lock);

	return ret;
}
