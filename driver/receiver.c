// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A receiver's life: allocate, register, deregister, put. */
#include <linux/slab.h>
#include <linux/vmalloc.h>

#include "class.h"
#include "control/control.h"
#include "receive.h"
#include "receiver.h"
#include "receivers/model.h"
#include "time/timing.h"

/* Held throughout registration, so that an early open() waits for its end. */
static DEFINE_MUTEX(receivers_lock);
static LIST_HEAD(receivers);

static void release(struct kref *kref)
{
	struct gnss_receiver *rx = container_of(kref, struct gnss_receiver, kref);

	gnss_timing_free(rx);
	gnss_control_free(rx);
	gnss_queue_free(&rx->queue);
	gnss_stream_free(&rx->stream);
	vfree(rx);
}

void gnss_receiver_put(struct gnss_receiver *rx)
{
	kref_put(&rx->kref, release);
}

struct gnss_receiver *gnss_receiver_allocate(const struct gnss_model *model,
					     const struct gnss_transport *transport,
					     const char *port_name)
{
	struct gnss_receiver *rx;

	rx = vzalloc(sizeof(*rx));
	if (!rx)
		return NULL;

	kref_init(&rx->kref);
	rx->model = model;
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

/* Release whoever waits for the receiver, and leave the port alone. */
static void stop(struct gnss_receiver *rx)
{
	/* First, so that readers get the last epoch before the end of file. */
	gnss_receive_stop(rx);

	WRITE_ONCE(rx->gone, true);
	gnss_transmit_stop(rx);
	wake_up_interruptible(&rx->stream.wait);
	gnss_queue_hang_up(&rx->queue);

	if (rx->timing)
		gnss_timing_stop(rx);
	if (rx->control)
		gnss_control_stop(rx);
}

static int start(struct gnss_receiver *rx, unsigned int baud, bool dcd)
{
	int ret;

	ret = gnss_control_create(rx, rx->transport->owns_parent);
	if (ret)
		return ret;

	ret = gnss_timing_create(rx, dcd);
	if (ret)
		return ret;

	baud = rx->transport->set_baud(rx, baud ?: rx->model->baud);
	if (!baud)
		return -EINVAL;

	gnss_receive_set_baud(rx, baud);
	gnss_receive_start(rx);

	return gnss_control_start(rx);
}

int gnss_receiver_register(struct gnss_receiver *rx, unsigned int baud, bool dcd)
{
	bool added;
	int ret;

	if (baud > GNSS_PORT_MAX_BAUD)
		return -EINVAL;

	ret = gnss_class_allocate(rx);
	if (ret)
		return ret;

	ret = start(rx, baud, dcd);

	mutex_lock(&receivers_lock);
	ret = ret ?: gnss_class_add(rx);
	added = !ret;
	ret = ret ?: gnss_timing_start(rx);
	if (!ret) {
		list_add(&rx->node, &receivers);
		gnss_events_start(rx);
	}
	mutex_unlock(&receivers_lock);

	if (ret) {
		stop(rx);
		if (added)
			gnss_class_delete(rx);
		put_device(rx->dev);
	}
	return ret;
}

void gnss_receiver_deregister(struct gnss_receiver *rx)
{
	mutex_lock(&receivers_lock);
	list_del(&rx->node);
	mutex_unlock(&receivers_lock);

	stop(rx);
	gnss_class_delete(rx);
	gnss_events_stop(rx);
	put_device(rx->dev);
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

int gnss_receiver_use(struct gnss_receiver *rx)
{
	int ret = gnss_control_get(rx);

	if (!ret)
		kref_get(&rx->kref);
	return ret;
}

void gnss_receiver_unuse(struct gnss_receiver *rx)
{
	gnss_control_put(rx);
	gnss_receiver_put(rx);
}

void gnss_receiver_get_info(struct gnss_receiver *rx,
			    struct gnss_epoch_info *info)
{
	memset(info, 0, sizeof(*info));
	strscpy_pad(info->compatible, rx->model->compatible,
		    sizeof(info->compatible));
	strscpy_pad(info->port, rx->port_name, sizeof(info->port));
	info->protocols = READ_ONCE(rx->decoder.framer.protocols);
	info->baud = READ_ONCE(rx->baud);
	info->pps_index = gnss_timing_pps_index(rx);
	info->ptp_index = gnss_timing_ptp_index(rx);
}

void gnss_receiver_get_counters(struct gnss_receiver *rx,
				struct gnss_epoch_counters *counters)
{
	const struct gnss_decoder *decoder = &rx->decoder;

	mutex_lock(&rx->receive_lock);
	*counters = (struct gnss_epoch_counters){
		.bytes = decoder->framer.bytes,
		.frames = decoder->framer.frames,
		.checksum_failures = decoder->framer.checksum_failures,
		.malformed = decoder->malformed,
		.discarded = decoder->framer.discarded,
		.epochs = decoder->assembler.epochs,
	};
	mutex_unlock(&rx->receive_lock);

	counters->overruns = gnss_stream_overruns(&rx->stream) +
			     gnss_queue_overruns(&rx->queue);
	counters->pulses = gnss_timing_pulses(rx);
}
