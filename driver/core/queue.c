// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A record is stored once, however many read it, and a new one evicts the
 * oldest whether they have been read or not. A reader copies its record without
 * the lock and then checks that it was not evicted meanwhile, so that no page
 * fault of a reader can hold up the receive path.
 */
#include <linux/poll.h>
#include <linux/sizes.h>
#include <linux/uaccess.h>

#include "portable/standard/filter.h"
#include "queue.h"

#define QUEUE_SIZE	SZ_256K
#define RECORD_ALIGN	8
#define READABLE	(EPOLLIN | EPOLLRDNORM)

/* The start of an entry. */
struct entry {
	u64 readers;
	struct gnss_epoch_record record;
};

static_assert(BITS_PER_TYPE(u64) == GNSS_EPOCH_MAX_SUBSCRIPTIONS);
static_assert(GNSS_EPOCH_MAX_RECORD < QUEUE_SIZE);

static const u8 padding[RECORD_ALIGN];

int gnss_queue_init(struct gnss_queue *queue)
{
	spin_lock_init(&queue->readers_lock);
	spin_lock_init(&queue->lock);
	INIT_LIST_HEAD(&queue->readers);
	init_waitqueue_head(&queue->epoch_wait);

	return gnss_ring_init(&queue->ring, QUEUE_SIZE);
}

void gnss_queue_free(struct gnss_queue *queue)
{
	gnss_ring_free(&queue->ring);
}

/* Without @lock, on which the woken would at once have to wait. */
static void wake_readers(struct gnss_queue *queue, u64 readers, __poll_t events)
{
	struct gnss_reader *reader;

	if (!readers)
		return;

	spin_lock(&queue->readers_lock);
	list_for_each_entry(reader, &queue->readers, node)
		if (readers & reader->bit)
			wake_up_interruptible_poll(&reader->wait, events);
	spin_unlock(&queue->readers_lock);
}

void gnss_queue_hang_up(struct gnss_queue *queue)
{
	wake_readers(queue, U64_MAX, EPOLLHUP);
	wake_up_interruptible(&queue->epoch_wait);
}

u64 gnss_queue_overruns(struct gnss_queue *queue)
{
	u64 overruns;

	spin_lock(&queue->lock);
	overruns = queue->overruns;
	spin_unlock(&queue->lock);

	return overruns;
}

/* Entries are aligned, so none of their fields straddles the ring's end. */
#define entry_field(queue, position, field) \
	(*(typeof(((struct entry *)0)->field) *) \
	 gnss_ring_at(&(queue)->ring, (position) + offsetof(struct entry, field)))

static u64 next_entry(const struct gnss_queue *queue, u64 position)
{
	return position + offsetof(struct entry, record) +
	       entry_field(queue, position, record.size);
}

/* @reader is done with its first pending entry. */
static void advance(const struct gnss_queue *queue, struct gnss_reader *reader)
{
	WRITE_ONCE(reader->pending, reader->pending - 1);
	do
		reader->position = next_entry(queue, reader->position);
	while (reader->pending &&
	       !(entry_field(queue, reader->position, readers) & reader->bit));
}

static void evict_oldest(struct gnss_queue *queue)
{
	u32 kind = entry_field(queue, queue->tail, record.kind);
	struct gnss_reader *reader;

	list_for_each_entry(reader, &queue->readers, node) {
		if (!reader->pending || reader->position != queue->tail)
			continue;
		if (!memchr_inv(reader->lost, 0, sizeof(reader->lost)))
			queue->overruns++;
		reader->lost[kind]++;
		advance(queue, reader);
	}
	queue->tail = next_entry(queue, queue->tail);
}

static bool wants(const struct gnss_reader *reader, enum gnss_epoch_kind kind,
		  const struct gnss_frame *frame)
{
	unsigned int i;

	if (!(reader->kinds & BIT(kind)))
		return false;
	if (frame && frame->length > reader->max_frame)
		return false;
	if (!frame || !reader->filter_count)
		return true;

	for (i = 0; i < reader->filter_count; i++)
		if (gnss_frame_passes(frame, &reader->filters[i]))
			return true;
	return false;
}

static u64 find_readers(const struct gnss_queue *queue, enum gnss_epoch_kind kind,
			const struct gnss_frame *frame)
{
	struct gnss_reader *reader;
	u64 readers = 0;

	list_for_each_entry(reader, &queue->readers, node)
		if (wants(reader, kind, frame))
			readers |= reader->bit;
	return readers;
}

/* Make room for an entry and start it. Returns its position. */
static u64 begin_entry(struct gnss_queue *queue, u64 readers, size_t record_size)
{
	u64 position = queue->ring.head;
	struct gnss_reader *reader;

	while (position - queue->tail + sizeof(readers) + record_size > QUEUE_SIZE)
		evict_oldest(queue);

	list_for_each_entry(reader, &queue->readers, node) {
		if (!(readers & reader->bit))
			continue;
		if (!reader->pending)
			reader->position = position;
		WRITE_ONCE(reader->pending, reader->pending + 1);
	}

	gnss_ring_put(&queue->ring, &readers, sizeof(readers));
	return position;
}

void gnss_queue_put_epoch(struct gnss_queue *queue,
			  const struct gnss_epoch_view *view)
{
	const struct gnss_epoch *epoch = view->epoch;
	size_t sats_size = epoch->sat_count * sizeof(*view->sats);
	size_t obs_size = epoch->obs_count * sizeof(*view->obs);
	bool is_epoch = epoch->record.kind == GNSS_EPOCH_KIND_EPOCH;
	u64 readers, position;

	if (WARN_ON_ONCE(epoch->record.size != sizeof(*epoch) + sats_size + obs_size))
		return;

	spin_lock(&queue->lock);
	readers = find_readers(queue, epoch->record.kind, NULL);
	if (readers || is_epoch) {
		position = begin_entry(queue, readers, epoch->record.size);
		gnss_ring_put(&queue->ring, epoch, sizeof(*epoch));
		gnss_ring_put(&queue->ring, view->sats, sats_size);
		gnss_ring_put(&queue->ring, view->obs, obs_size);
	}
	if (is_epoch) {
		queue->epoch_position = position;
		queue->epoch_seq = epoch->record.seq;
	}
	spin_unlock(&queue->lock);

	wake_readers(queue, readers, READABLE);
	if (is_epoch)
		wake_up_interruptible(&queue->epoch_wait);
}

void gnss_queue_put_frame(struct gnss_queue *queue,
			  const struct gnss_frame *frame, u64 seq)
{
	unsigned int padded = ALIGN(frame->length, RECORD_ALIGN);
	const struct gnss_epoch_frame header = {
		.record.size = sizeof(header) + padded,
		.record.kind = GNSS_EPOCH_KIND_FRAME,
		.record.seq = seq,
		.first_byte_raw = frame->arrival_ns,
		.protocol = frame->protocol,
		.type = frame->type,
		.length = frame->length,
	};
	u64 readers;

	if (!gnss_queue_is_wanted(queue, GNSS_EPOCH_KIND_FRAME))
		return;

	spin_lock(&queue->lock);
	readers = find_readers(queue, GNSS_EPOCH_KIND_FRAME, frame);
	if (readers) {
		begin_entry(queue, readers, header.record.size);
		gnss_ring_put(&queue->ring, &header, sizeof(header));
		gnss_ring_put(&queue->ring, frame->data, frame->length);
		gnss_ring_put(&queue->ring, padding, padded - frame->length);
	}
	spin_unlock(&queue->lock);

	wake_readers(queue, readers, READABLE);
}

void gnss_queue_put_record(struct gnss_queue *queue, struct gnss_epoch_record *record,
			   enum gnss_epoch_kind kind, size_t size)
{
	u64 readers;

	spin_lock(&queue->lock);
	*record = (struct gnss_epoch_record){
		.size = size,
		.kind = kind,
		.seq = ++queue->seq[kind],
	};
	readers = find_readers(queue, kind, NULL);
	if (readers) {
		begin_entry(queue, readers, size);
		gnss_ring_put(&queue->ring, record, size);
	}
	spin_unlock(&queue->lock);

	wake_readers(queue, readers, READABLE);
}

void gnss_queue_put_trace(struct gnss_queue *queue, struct gnss_epoch_trace *trace,
			  const u8 *data)
{
	unsigned int padded = ALIGN(trace->length, RECORD_ALIGN);
	u64 readers;

	spin_lock(&queue->lock);
	readers = find_readers(queue, GNSS_EPOCH_KIND_TRACE, NULL);
	if (readers) {
		trace->record.size = sizeof(*trace) + padded;
		trace->record.kind = GNSS_EPOCH_KIND_TRACE;
		trace->record.seq = ++queue->seq[GNSS_EPOCH_KIND_TRACE];
		begin_entry(queue, readers, trace->record.size);
		gnss_ring_put(&queue->ring, trace, sizeof(*trace));
		gnss_ring_put(&queue->ring, data ?: padding, trace->length);
		gnss_ring_put(&queue->ring, padding, padded - trace->length);
	}
	spin_unlock(&queue->lock);

	wake_readers(queue, readers, READABLE);
}

static void note_wanted(struct gnss_queue *queue)
{
	struct gnss_reader *reader;
	unsigned int kinds = 0;

	list_for_each_entry(reader, &queue->readers, node)
		kinds |= reader->kinds;
	WRITE_ONCE(queue->wanted, kinds);
}

int gnss_queue_join(struct gnss_queue *queue, struct gnss_reader *reader)
{
	int ret = -EUSERS;

	init_waitqueue_head(&reader->wait);

	spin_lock(&queue->readers_lock);
	spin_lock(&queue->lock);
	if (~queue->reader_bits) {
		reader->bit = BIT_ULL(__ffs64(~queue->reader_bits));
		queue->reader_bits |= reader->bit;
		list_add_tail(&reader->node, &queue->readers);
		note_wanted(queue);
		ret = 0;
	}
	spin_unlock(&queue->lock);
	spin_unlock(&queue->readers_lock);

	return ret;
}

void gnss_queue_leave(struct gnss_queue *queue, struct gnss_reader *reader)
{
	spin_lock(&queue->readers_lock);
	spin_lock(&queue->lock);
	queue->reader_bits &= ~reader->bit;
	list_del(&reader->node);
	note_wanted(queue);
	spin_unlock(&queue->lock);
	spin_unlock(&queue->readers_lock);
}

/* Copy the record of the entry at @position. Drops the lock meanwhile. */
static ssize_t copy_record(struct gnss_queue *queue, u64 position, u64 lost,
			   void __user *buffer, size_t room)
	__must_hold(&queue->lock)
{
	struct gnss_epoch_record __user *record = buffer;
	ssize_t ret = entry_field(queue, position, record.size);

	if (ret > room)
		return -EMSGSIZE;

	spin_unlock(&queue->lock);
	if (gnss_ring_to_user(&queue->ring,
			      position + offsetof(struct entry, record),
			      buffer, ret) ||
	    (lost && copy_to_user(&record->lost, &lost, sizeof(lost))))
		ret = -EFAULT;
	spin_lock(&queue->lock);

	return ret;
}

ssize_t gnss_queue_read(struct gnss_queue *queue, struct gnss_reader *reader,
			void __user *buffer, size_t size)
{
	ssize_t ret = 0;

	spin_lock(&queue->lock);
	while (reader->pending) {
		u64 position = reader->position;
		u32 kind = entry_field(queue, position, record.kind);

		ret = copy_record(queue, position, reader->lost[kind], buffer,
				  size);
		if (ret < 0)
			break;

		/* Eviction moves the reader on, and so does another thread. */
		if (reader->position == position) {
			reader->lost[kind] = 0;
			advance(queue, reader);
			break;
		}
		ret = 0;
	}
	spin_unlock(&queue->lock);

	return ret;
}

static bool has_next(const struct gnss_queue *queue, u64 after)
{
	return queue->epoch_seq > after && queue->epoch_position >= queue->tail;
}

bool gnss_queue_has_next(struct gnss_queue *queue, u64 after)
{
	bool ret;

	spin_lock(&queue->lock);
	ret = has_next(queue, after);
	spin_unlock(&queue->lock);

	return ret;
}

/* The position of the first epoch after number @after, which must exist. */
static u64 find_next(const struct gnss_queue *queue, u64 after)
{
	u64 position = queue->tail;

	if (after + 1 == queue->epoch_seq)
		return queue->epoch_position;

	while (entry_field(queue, position, record.kind) != GNSS_EPOCH_KIND_EPOCH ||
	       entry_field(queue, position, record.seq) <= after)
		position = next_entry(queue, position);
	return position;
}

ssize_t gnss_queue_read_next(struct gnss_queue *queue, u64 after,
			     void __user *buffer, size_t size)
{
	ssize_t ret = 0;

	spin_lock(&queue->lock);
	while (!ret && has_next(queue, after)) {
		u64 position = find_next(queue, after);
		u64 lost = entry_field(queue, position, record.seq) - after - 1;

		ret = copy_record(queue, position, lost, buffer, size);
		if (ret > 0 && position < queue->tail)
			ret = 0;
		if (ret > 0 && lost && after)
			queue->overruns++;
	}
	spin_unlock(&queue->lock);

	return ret;
}

ssize_t gnss_queue_read_latest(struct gnss_queue *queue, void __user *buffer,
			       size_t size)
{
	ssize_t ret = 0;

	spin_lock(&queue->lock);
	while (!ret && has_next(queue, 0)) {
		u64 position = queue->epoch_position;

		ret = copy_record(queue, position, 0, buffer, size);
		if (ret > 0 && position < queue->tail)
			ret = 0;
	}
	spin_unlock(&queue->lock);

	return ret;
}
