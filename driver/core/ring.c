// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A circular buffer in which new bytes overwrite the oldest. */
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/uaccess.h>
#include <linux/vmalloc.h>

#include "ring.h"

int gnss_ring_init(struct gnss_ring *ring, size_t size)
{
	ring->data = vzalloc(size);
	ring->size = size;
	ring->head = 0;

	return ring->data ? 0 : -ENOMEM;
}

void gnss_ring_free(struct gnss_ring *ring)
{
	vfree(ring->data);
}

/* How many of @size bytes from @position on lie before the ring's end. */
static size_t before_end(const struct gnss_ring *ring, u64 position, size_t size)
{
	return min_t(size_t, size, ring->size - (position & (ring->size - 1)));
}

void gnss_ring_put(struct gnss_ring *ring, const void *data, size_t size)
{
	size_t first = before_end(ring, ring->head, size);

	memcpy(gnss_ring_at(ring, ring->head), data, first);
	memcpy(ring->data, data + first, size - first);
	ring->head += size;
}

int gnss_ring_to_user(const struct gnss_ring *ring, u64 position,
		      void __user *buffer, size_t size)
{
	size_t first = before_end(ring, position, size);

	if (copy_to_user(buffer, gnss_ring_at(ring, position), first) ||
	    copy_to_user(buffer + first, ring->data, size - first))
		return -EFAULT;

	return 0;
}
