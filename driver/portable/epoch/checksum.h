/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Keeps false headers cheap. A checksum is linear, so that of a stretch follows
 * from a running sum's values at its two ends. Where apparent frames overlap,
 * each byte is therefore summed once, and not once for every header before it.
 */
#ifndef GNSS_CHECKSUM_H
#define GNSS_CHECKSUM_H

#include "port.h"

#define GNSS_CHECKPOINTS	512

/**
 * struct gnss_checksum - a protocol's checksum
 * @stride: bytes between checkpoints: a power of two, such that the longest
 *	frame has fewer than GNSS_CHECKPOINTS strides
 * @extend: what @sum becomes with @size more bytes; a sum starts as 0
 * @join: what @sum becomes with the @strides that took a sum from @before to @after
 */
struct gnss_checksum {
	unsigned int stride;
	u32 (*extend)(u32 sum, const u8 *data, size_t size);
	u32 (*join)(u32 sum, u32 before, u32 after, unsigned int strides);
};

/**
 * struct gnss_running_sum - one checksum of one stream; starts as zeros
 * @offset: in the stream, of the apparent frame; its owner's to set
 * @summed_to: where the stretches so far have ended
 * @first: the earliest checkpoint, in strides from the stream's start
 * @last: the latest
 * @sums: their values, by their number modulo GNSS_CHECKPOINTS
 */
struct gnss_running_sum {
	u64 offset;
	u64 summed_to;
	u64 first;
	u64 last;
	u32 sums[GNSS_CHECKPOINTS];
};

static inline u32 *gnss_checkpoint(struct gnss_running_sum *running, u64 number)
{
	return &running->sums[(size_t)number % GNSS_CHECKPOINTS];
}

/*
 * The checksum of @size bytes from @skip bytes into @frame. @running may be
 * NULL. This is inline so that the calls through @checksum become direct.
 */
static __always_inline u32 gnss_checksum_of(const struct gnss_checksum *checksum,
					    struct gnss_running_sum *running,
					    const u8 *frame, size_t skip, size_t size)
{
	const unsigned int stride = checksum->stride;
	const u8 *data = frame + skip;
	size_t head, strides, known;
	bool overlaps;
	u64 start;
	u32 sum;

	if (!running)
		return checksum->extend(0, data, size);

	start = running->offset + skip;
	overlaps = start < running->summed_to;
	running->summed_to = max(running->summed_to, start + size);
	if (!overlaps || size < stride)
		return checksum->extend(0, data, size);

	head = (size_t)-start % stride;
	strides = (size - head) / stride;
	start = (start + head) / stride;
	if (start < running->first || running->last - start >= GNSS_CHECKPOINTS) {
		running->first = start;
		running->last = start;
	}
	for (known = running->last - start; known < strides; known++, running->last++)
		*gnss_checkpoint(running, running->last + 1) =
			checksum->extend(*gnss_checkpoint(running, running->last),
					 data + head + known * stride, stride);

	sum = head ? checksum->extend(0, data, head) : 0;
	sum = checksum->join(sum, *gnss_checkpoint(running, start),
			       *gnss_checkpoint(running, start + strides), strides);
	head += strides * stride;
	return head < size ? checksum->extend(sum, data + head, size - head) : sum;
}

#endif /* GNSS_CHECKSUM_H */
