/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* One bound receiver, and what the core offers the rest of the driver. */
#ifndef GNSS_RECEIVER_H
#define GNSS_RECEIVER_H

#include <linux/device.h>
#include <linux/kref.h>
#include <linux/mutex.h>
#include <linux/workqueue.h>

#include "decode/decoder.h"
#include "events.h"
#include "queue.h"
#include "stream.h"
#include "transmit.h"

#define GNSS_BITS_PER_BYTE	10	/* with start and stop bit */
#define GNSS_PORT_MAX_BAUD	16000000

struct gnss_control;
struct gnss_model;
struct gnss_receiver;
struct gnss_timing;

/**
 * struct gnss_transport - the way to the wire: serdev or a line discipline
 * @write: queue as many bytes as there is room for, and return their count.
 *	Once there is more room, call gnss_transmit_wakeup().
 * @drain: wait, at most @timeout jiffies, until all has left the port
 * @set_baud: set the port's speed; returns the speed obtained, or 0
 * @owns_parent: the driver is bound to the parent, and manages its power
 *
 * The core serialises the calls, and makes none after gnss_receiver_deregister().
 */
struct gnss_transport {
	ssize_t (*write)(struct gnss_receiver *rx, const u8 *data, size_t size);
	void (*drain)(struct gnss_receiver *rx, long timeout);
	unsigned int (*set_baud)(struct gnss_receiver *rx, unsigned int baud);
	bool owns_parent;
};

/**
 * struct gnss_receiver - one bound receiver
 * @kref: held by the transport, each open file and each subscription
 * @node: in the list of registered receivers
 * @gone: it is being unbound, or has been
 * @parent: the serdev or tty device; NULL for a pty. Invalid once unbound.
 * @dev: the class device. Once unbound, only an open node keeps it valid.
 * @index: N of gnssN
 * @model: which receiver it is
 * @transport: its wire
 * @transport_data: the transport's own
 * @port_name: name of the serial device or tty
 * @control: state of control/
 * @timing: state of time/
 * @stream: the raw bytes, for readers
 * @queue: the records, for readers
 * @transmitter: the sending side
 * @events: what netlink has been told, or is about to be
 * @receive_lock: serialises all below, and so every hook that input leads to
 * @receiving: input is accepted
 * @baud: the port's present speed; may be read unlocked
 * @quiet_ms: after this long without input, an open epoch is published
 * @silence_ms: after this long it is reported; 0 for never
 * @standby: the receiver is meant to be silent
 * @last_input: when bytes last came, or were first due, jiffies
 * @unflushed: bytes have come since the line was last quiet
 * @quiet_work: looks for a quiet line and for silence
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
	const struct gnss_transport *transport;
	void *transport_data;
	char port_name[sizeof_field(struct gnss_epoch_info, port)];
	struct gnss_control *control;
	struct gnss_timing *timing;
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
	struct gnss_decoder decoder;
};

/*
 * For the transports: allocate, set @parent and @transport_data, open the port,
 * register; later deregister, close the port, put. A @baud of 0 stands for the
 * speed that the model is shipped with. With @dcd, the pulse is on that line.
 */
struct gnss_receiver *gnss_receiver_allocate(const struct gnss_model *model,
					     const struct gnss_transport *transport,
					     const char *port_name);
int gnss_receiver_register(struct gnss_receiver *rx, unsigned int baud, bool dcd);
void gnss_receiver_deregister(struct gnss_receiver *rx);
void gnss_receiver_put(struct gnss_receiver *rx);

/* A reference to the first registered receiver from @index on, or NULL. */
struct gnss_receiver *gnss_receiver_get_from(unsigned int index);

/* For an open file or a subscription: keep @rx allocated and powered. */
int gnss_receiver_use(struct gnss_receiver *rx);
void gnss_receiver_unuse(struct gnss_receiver *rx);

static inline bool gnss_receiver_is_gone(const struct gnss_receiver *rx)
{
	return READ_ONCE(rx->gone);
}

/* For attributes of the class device. */
static inline struct gnss_receiver *gnss_receiver_of(struct device *dev)
{
	return dev_get_drvdata(dev);
}

void gnss_receiver_get_info(struct gnss_receiver *rx,
			    struct gnss_epoch_info *info);
void gnss_receiver_get_counters(struct gnss_receiver *rx,
				struct gnss_epoch_counters *counters);

/*
 * Send one whole frame, never in the middle of another writer's. Fails with
 * -EINTR, -ENODEV, or -ETIMEDOUT if the port has stalled.
 */
int gnss_receiver_send(struct gnss_receiver *rx, const u8 *data, size_t size);

/* Drain, switch the port's speed, and restart framing. */
int gnss_receiver_set_baud(struct gnss_receiver *rx, unsigned int baud);

/* Silence is not reported during standby. Takes @rx->receive_lock. */
void gnss_receiver_set_standby(struct gnss_receiver *rx, bool standby);

/* Fills in the record's header. Process context; @receive_lock may be held. */
static inline void gnss_receiver_publish_pulse(struct gnss_receiver *rx,
					       struct gnss_epoch_pulse *pulse)
{
	gnss_queue_put_pulse(&rx->queue, pulse);
}

#endif /* GNSS_RECEIVER_H */
