/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A circular buffer in which new bytes overwrite the oldest. */
#ifndef GNSS_CORE_RING_H
#define GNSS_CORE_RING_H

#include <linux/types.h>

/**
 * struct gnss_ring - the latest bytes of an endless sequence; the user locks it
 * @data: the bytes
 * @size: room at @data, a power of two
 * @head: position of the next byte, counted from the first ever put
 */
struct gnss_ring {
	u8 *data;
	size_t size;
	u64 head;
};

int gnss_ring_init(struct gnss_ring *ring, size_t size);
void gnss_ring_free(struct gnss_ring *ring);

static inline void *gnss_ring_at(const struct gnss_ring *ring, u64 position)
{
	return ring->data + (position & (ring->size - 1));
}

/* Here and below, @size must not exceed the ring's. */
void gnss_ring_put(struct gnss_ring *ring, const void *data, size_t size);

/*
 * This may sleep, so it is called unlocked, and the bytes may be overwritten
 * meanwhile. The caller checks afterwards, under the lock, that they were not.
 */
int gnss_ring_to_user(const struct gnss_ring *ring, u64 position,
		      void __user *buffer, size_t size);

#endif /* GNSS_CORE_RING_H */
