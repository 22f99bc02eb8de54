/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* One bound receiver, and what the core offers the rest of the driver. */
#ifndef GNSS_RECEIVER_H
#define GNSS_RECEIVER_H

#include <linux/device.h>
#include <linux/mutex.h>

#include "decode/decoder.h"

struct gnss_control;
struct gnss_model;
struct gnss_receiver;
struct gnss_timing;

/**
 * struct gnss_transport - the way to the wire: serdev or a line discipline
 * @write: queue bytes, waiting for room; returns their count or an errno
 * @drain: wait until all that was written has left the port
 * @set_baud: set the port's speed; returns the speed obtained, or 0
 */
struct gnss_transport {
	ssize_t (*write)(struct gnss_receiver *rx, const u8 *data, size_t size);
	void (*drain)(struct gnss_receiver *rx);
	unsigned int (*set_baud)(struct gnss_receiver *rx, unsigned int baud);
};

/**
 * struct gnss_receiver - one bound receiver
 * @parent: the serdev or tty device; NULL for a pty
 * @dev: the class device, gnssN
 * @model: which receiver it is
 * @transport: its wire
 * @control: state of control/
 * @timing: state of time/
 * @baud: the port's present speed
 * @receive_lock: serialises @decoder, and so every hook that it leads to
 * @decoder: its stream
 */
struct gnss_receiver {
	struct device *parent;
	struct device *dev;
	const struct gnss_model *model;
	const struct gnss_transport *transport;
	struct gnss_control *control;
	struct gnss_timing *timing;
	unsigned int baud;
	struct mutex receive_lock;
	struct gnss_decoder decoder;
};

/* For attributes of the class device. */
struct gnss_receiver *gnss_receiver_of(struct device *dev);

/* Send one whole frame, never in the middle of another writer's. */
int gnss_receiver_send(struct gnss_receiver *rx, const u8 *data, size_t size);

/* Drain, switch the port's speed, and restart framing. */
int gnss_receiver_set_baud(struct gnss_receiver *rx, unsigned int baud);

/* Fills in the record's header. Process context; @receive_lock may be held. */
void gnss_receiver_publish_pulse(struct gnss_receiver *rx,
				 struct gnss_epoch_pulse *pulse);

/* Netlink events. Process context; @receive_lock may be held. */
void gnss_event_time_state(struct gnss_receiver *rx,
			   enum gnss_epoch_time_state state, const char *reason);
void gnss_event_restart(struct gnss_receiver *rx);

#endif /* GNSS_RECEIVER_H */
