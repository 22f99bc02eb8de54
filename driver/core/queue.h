/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The records of one receiver, in order of publication, and their readers. */
#ifndef GNSS_CORE_QUEUE_H
#define GNSS_CORE_QUEUE_H

#include <linux/list.h>
#include <linux/spinlock.h>
#include <linux/wait.h>

#include "portable/epoch/assembler.h"
#include "ring.h"

#define GNSS_KIND_COUNT		(GNSS_EPOCH_KIND_MARK + 1)

/**
 * struct gnss_queue - the latest records
 * @readers_lock: taken before @lock to change @readers; either serves to walk it
 * @lock: protects all below, and the readers; never held across a user copy
 * @ring: the entries: each a mask of the readers that want it, then a record
 * @tail: position of the oldest entry
 * @readers: list of &struct gnss_reader
 * @reader_bits: the bits that they have taken
 * @wanted: mask of the kinds that any of them wants; may be read unlocked
 * @epoch_position: position of the latest epoch's entry
 * @epoch_seq: that epoch's number, or 0
 * @seq: the latest number of each kind that is numbered here
 * @overruns: times that a reader fell behind
 * @epoch_wait: woken at each epoch
 */
struct gnss_queue {
	spinlock_t readers_lock;
	spinlock_t lock;
	struct gnss_ring ring;
	u64 tail;
	struct list_head readers;
	u64 reader_bits;
	unsigned int wanted;
	u64 epoch_position;
	u64 epoch_seq;
	u64 seq[GNSS_KIND_COUNT];
	u64 overruns;
	wait_queue_head_t epoch_wait;
};

/**
 * struct gnss_reader - a subscriber; its owner sets the first four members
 * @kinds: mask of the kinds of record that it wants
 * @max_frame: the longest frame that it wants
 * @filter_count: entries in @filters
 * @filters: the frames that it wants; with none, all
 * @wait: woken for each record that it wants, and for no other
 * @node: in the queue's list
 * @bit: marks its entries
 * @pending: how many of them it has yet to read
 * @position: of the first of those
 * @lost: for each kind, records evicted since it last read one
 */
struct gnss_reader {
	unsigned int kinds;
	unsigned int max_frame;
	unsigned int filter_count;
	struct gnss_epoch_filter *filters;
	wait_queue_head_t wait;
	struct list_head node;
	u64 bit;
	unsigned int pending;
	u64 position;
	u64 lost[GNSS_KIND_COUNT];
};

int gnss_queue_init(struct gnss_queue *queue);
void gnss_queue_free(struct gnss_queue *queue);
void gnss_queue_hang_up(struct gnss_queue *queue);
u64 gnss_queue_overruns(struct gnss_queue *queue);

/* Epochs are always queued; other records only while a reader wants them. */
void gnss_queue_put_epoch(struct gnss_queue *queue,
			  const struct gnss_epoch_view *view);
void gnss_queue_put_frame(struct gnss_queue *queue,
			  const struct gnss_frame *frame, u64 seq);

/* A record of @size bytes in one piece, whose header this fills in. */
void gnss_queue_put_record(struct gnss_queue *queue, struct gnss_epoch_record *record,
			   enum gnss_epoch_kind kind, size_t size);

/* Fills in @trace's header; its bytes are at @data. */
void gnss_queue_put_trace(struct gnss_queue *queue, struct gnss_epoch_trace *trace,
			  const u8 *data);

static inline bool gnss_queue_is_wanted(const struct gnss_queue *queue,
					enum gnss_epoch_kind kind)
{
	return READ_ONCE(queue->wanted) & BIT(kind);
}

/* @reader gets the records from now on. Fails with -EUSERS at the limit. */
int gnss_queue_join(struct gnss_queue *queue, struct gnss_reader *reader);
void gnss_queue_leave(struct gnss_queue *queue, struct gnss_reader *reader);

static inline bool gnss_reader_has_record(const struct gnss_reader *reader)
{
	return READ_ONCE(reader->pending);
}

/*
 * These copy one record and return its size, or 0 if there is none, -EMSGSIZE
 * or -EFAULT: @reader's next, the first epoch after number @after, the latest.
 */
ssize_t gnss_queue_read(struct gnss_queue *queue, struct gnss_reader *reader,
			void __user *buffer, size_t size);
ssize_t gnss_queue_read_next(struct gnss_queue *queue, u64 after,
			     void __user *buffer, size_t size);
ssize_t gnss_queue_read_latest(struct gnss_queue *queue, void __user *buffer,
			       size_t size);

bool gnss_queue_has_next(struct gnss_queue *queue, u64 after);

#endif /* GNSS_CORE_QUEUE_H */
