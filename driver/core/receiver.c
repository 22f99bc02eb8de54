// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A receiver's life: allocate, start, register, deregister, stop, put. */
#include <linux/slab.h>
#include <linux/vmalloc.h>

#include "receive.h"
#include "receiver.h"

/* Held throughout registration, so that an early open() waits for its end. */
static DEFINE_MUTEX(receivers_lock);
static LIST_HEAD(receivers);

static void release(struct kref *kref)
{
	struct gnss_receiver *rx = container_of(kref, struct gnss_receiver, kref);

	rx->ops->release(rx);
	gnss_queue_free(&rx->queue);
	gnss_stream_free(&rx->stream);
	vfree(rx);
}

void gnss_receiver_put(struct gnss_receiver *rx)
{
	kref_put(&rx->kref, release);
}

struct gnss_receiver *gnss_receiver_allocate(const struct gnss_model *model,
					     const struct gnss_receiver_ops *ops,
					     const struct gnss_transport *transport,
					     const char *port_name)
{
	struct gnss_receiver *rx;

	rx = vzalloc(sizeof(*rx));
	if (!rx)
		return NULL;

	kref_init(&rx->kref);
	rx->model = model;
	rx->ops = ops;
	rx->transport = transport;
	strscpy(rx->port_name, port_name, sizeof(rx->port_name));
	gnss_events_init(rx);
	gnss_transmit_init(rx);
	gnss_receive_init(rx);

	if (gnss_stream_init(&rx->stream) || gnss_queue_init(&rx->queue)) {
		gnss_receiver_put(rx);
		return NULL;
	}

	return rx;
}

int gnss_receiver_start(struct gnss_receiver *rx, unsigned int baud)
{
	baud = rx->transport->set_baud(rx, baud);
	if (!baud)
		return -EINVAL;

	gnss_receive_set_baud(rx, baud);
	gnss_receive_start(rx);
	return 0;
}

void gnss_receiver_stop(struct gnss_receiver *rx)
{
	/* First, so that readers get the last epoch before the end of file. */
	gnss_receive_stop(rx);

	WRITE_ONCE(rx->gone, true);
	gnss_transmit_stop(rx);
	wake_up_interruptible(&rx->stream.wait);
	gnss_queue_hang_up(&rx->queue);
}

int gnss_receiver_register(struct gnss_receiver *rx, int (*add)(struct gnss_receiver *rx))
{
	int ret;

	mutex_lock(&receivers_lock);
	ret = add(rx);
	if (!ret) {
		list_add(&rx->node, &receivers);
		gnss_events_start(rx);
	}
	mutex_unlock(&receivers_lock);

	return ret;
}

void gnss_receiver_deregister(struct gnss_receiver *rx)
{
	mutex_lock(&receivers_lock);
	list_del(&rx->node);
	mutex_unlock(&receivers_lock);
}

struct gnss_receiver *gnss_receiver_get_from(unsigned int index)
{
	struct gnss_receiver *rx, *first = NULL;

	mutex_lock(&receivers_lock);
	list_for_each_entry(rx, &receivers, node)
		if (rx->index >= index && (!first || rx->index < first->index))
			first = rx;
	if (first)
		kref_get(&first->kref);
	mutex_unlock(&receivers_lock);

	return first;
}
