/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* One bound receiver, and what the core offers the rest of the driver. */
#ifndef GNSS_CORE_RECEIVER_H
#define GNSS_CORE_RECEIVER_H

#include <linux/device.h>
#include <linux/kref.h>
#include <linux/mutex.h>
#include <linux/workqueue.h>

#include "events.h"
#include "portable/decoder.h"
#include "queue.h"
#include "stream.h"
#include "transmit.h"

#define GNSS_BITS_PER_BYTE	10	/* with start and stop bit */
#define GNSS_PORT_MAX_BAUD	16000000

struct gnss_control;
struct gnss_iio;
struct gnss_receiver;
struct gnss_time_service;

/**
 * struct gnss_transport - the way to the wire: serdev or a line discipline
 * @write: queue as many bytes as there is room for, and return their count.
 *	Once there is more room, call gnss_transmit_wakeup().
 * @drain: wait, at most @timeout jiffies, until all has left the port
 * @set_baud: set the port's speed; returns the speed obtained, or 0
 * @baud_is_unchecked: @set_baud returns what it was asked for, even if the port
 *	cannot do that and stays at its speed
 * @owns_parent: the driver is bound to the parent, and manages its power
 *
 * The core serialises the calls, and makes none after gnss_receiver_stop().
 */
struct gnss_transport {
	ssize_t (*write)(struct gnss_receiver *rx, const u8 *data, size_t size);
	void (*drain)(struct gnss_receiver *rx, long timeout);
	unsigned int (*set_baud)(struct gnss_receiver *rx, unsigned int baud);
	bool baud_is_unchecked;
	bool owns_parent;
};

/**
 * struct gnss_receiver_ops - how the folders above are told what happens below
 * @bytes: each chunk of input, before it is decoded, with the time of arrival
 * @frame: each valid frame
 * @epoch: each record of kind epoch, before it is queued; may add to its host
 *	times
 * @sample: each reading of its sensors. These four run under the receive lock.
 * @written: each frame that a user writes, before its end is sent
 * @event: each event, from a work item
 * @interrupted: the receiver restarts, or its power is switched. Process
 *	context; the receive lock may be held.
 * @setting_lost: a setting could not be applied again after a restart
 * @release: the last reference is gone
 */
struct gnss_receiver_ops {
	void (*bytes)(struct gnss_receiver *rx, size_t size, s64 now_ns);
	void (*frame)(struct gnss_receiver *rx, const struct gnss_frame *frame);
	void (*epoch)(struct gnss_receiver *rx, struct gnss_epoch *epoch);
	void (*sample)(struct gnss_receiver *rx, const struct gnss_sample *sample);
	void (*written)(struct gnss_receiver *rx, const struct gnss_frame *frame);
	void (*event)(struct gnss_receiver *rx, const struct gnss_event *event);
	void (*interrupted)(struct gnss_receiver *rx);
	void (*setting_lost)(struct gnss_receiver *rx, enum gnss_setting setting, int error);
	void (*release)(struct gnss_receiver *rx);
};

/**
 * struct gnss_receiver - one bound receiver
 * @kref: held by the transport, each open file and each subscription
 * @node: in the list of registered receivers
 * @gone: it is being unbound, or has been
 * @parent: the serdev device, or the tty's or its UART's; NULL for a pty. Invalid
 *	once unbound.
 * @dev: the class device. Once unbound, only an open node keeps it valid.
 * @index: N of gnssN
 * @model: which receiver it is
 * @ops: the way upwards
 * @transport: its wire
 * @transport_data: the transport's own
 * @port_name: name of the serial device or tty
 * @max_baud: the fastest that the port may be set to
 * @unpaced: bytes need not come at the port's speed, as over USB or a pty
 * @control: state of control/
 * @time: state of time/
 * @iio: state of the IIO devices
 * @stream: the raw bytes, for readers
 * @queue: the records, for readers
 * @transmitter: the sending side
 * @events: what has been told of it, or is about to be
 * @receive_lock: serialises all below, and so every hook that input leads to
 * @receiving: input is accepted
 * @baud: the port's present speed; may be read unlocked
 * @quiet_ms: after this long without input, an open epoch is published
 * @silence_ms: after this long it is reported; 0 for never
 * @standby: the receiver is meant to be silent
 * @last_input: when bytes last came, or were first due, jiffies
 * @unflushed: bytes have come since the line was last quiet
 * @quiet_work: looks for a quiet line and for silence
 * @tie: the latest epoch that the time service has placed
 * @decoder: its stream
 */
struct gnss_receiver {
	struct kref kref;
	struct list_head node;
	bool gone;
	struct device *parent;
	struct device *dev;
	unsigned int index;
	const struct gnss_model *model;
	const struct gnss_receiver_ops *ops;
	const struct gnss_transport *transport;
	void *transport_data;
	char port_name[sizeof_field(struct gnss_epoch_info, port)];
	unsigned int max_baud;
	bool unpaced;
	struct gnss_control *control;
	struct gnss_time_service *time;
	struct gnss_iio *iio;
	struct gnss_stream stream;
	struct gnss_queue queue;
	struct gnss_transmitter transmitter;
	struct gnss_events events;

	struct mutex receive_lock;
	bool receiving;
	unsigned int baud;
	unsigned int quiet_ms;
	unsigned int silence_ms;
	bool standby;
	unsigned long last_input;
	bool unflushed;
	struct delayed_work quiet_work;
	struct gnss_tie tie;
	struct gnss_decoder decoder;
};

struct gnss_receiver *gnss_receiver_allocate(const struct gnss_model *model,
					     const struct gnss_receiver_ops *ops,
					     const struct gnss_transport *transport,
					     const char *port_name);
void gnss_receiver_put(struct gnss_receiver *rx);

/* Set the port's speed, and accept input. */
int gnss_receiver_start(struct gnss_receiver *rx, unsigned int baud);

/* Release whoever waits for the receiver, and leave the port alone. */
void gnss_receiver_stop(struct gnss_receiver *rx);

/* List it, unless @add, which makes its devices, fails. An early open() waits. */
int gnss_receiver_register(struct gnss_receiver *rx, int (*add)(struct gnss_receiver *rx));
void gnss_receiver_deregister(struct gnss_receiver *rx);

/* A reference to the first registered receiver from @index on, or NULL. */
struct gnss_receiver *gnss_receiver_get_from(unsigned int index);

static inline bool gnss_receiver_is_gone(const struct gnss_receiver *rx)
{
	return READ_ONCE(rx->gone);
}

/* For attributes of the class device. */
static inline struct gnss_receiver *gnss_receiver_of(struct device *dev)
{
	return dev_get_drvdata(dev);
}

/* Fills in the record's header. Process context; @receive_lock may be held. */
static inline void gnss_receiver_publish_pulse(struct gnss_receiver *rx,
					       struct gnss_epoch_pulse *pulse)
{
	gnss_queue_put_record(&rx->queue, &pulse->record, GNSS_EPOCH_KIND_PULSE, sizeof(*pulse));
}

#endif /* GNSS_CORE_RECEIVER_H */
