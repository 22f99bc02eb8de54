/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Sends to the receiver, and keeps each writer's frames whole. */
#ifndef GNSS_CORE_TRANSMIT_H
#define GNSS_CORE_TRANSMIT_H

#include <linux/gnss_epoch.h>
#include <linux/mutex.h>
#include <linux/wait.h>

struct file;
struct gnss_receiver;

/**
 * struct gnss_transmitter - the sending side; locks nest in the order given
 * @turn_lock: held by the next writer while it waits for the wire
 * @wire_lock: held while sending; protects the last four members
 * @port_lock: held around calls of the transport, so that unbinding can wait
 * @wait: woken when the port has room, when a frame ends, and at unbinding
 * @has_room: the port has signalled room since it was last written to
 * @writer: the file whose last write ended in mid-frame, if any
 * @last_write: when that was, jiffies
 * @sent: bytes of that frame, which have been sent
 * @buffer: those bytes, then the ones to be sent
 */
struct gnss_transmitter {
	struct mutex turn_lock;
	struct mutex wire_lock;
	struct mutex port_lock;
	wait_queue_head_t wait;
	bool has_room;
	const struct file *writer;
	unsigned long last_write;
	size_t sent;
	u8 buffer[GNSS_EPOCH_MAX_FRAME];
};

void gnss_transmit_init(struct gnss_receiver *rx);

/* @rx->gone is set: release the writers. The transport is not used again. */
void gnss_transmit_stop(struct gnss_receiver *rx);

/* write() and close() of the node. */
ssize_t gnss_transmit_write(struct gnss_receiver *rx, const struct file *file,
			    const char __user *data, size_t size);
void gnss_transmit_release(struct gnss_receiver *rx, const struct file *file);

/*
 * Send one whole frame, never in the middle of another writer's. Fails with
 * -EINTR, -ENODEV, or -ETIMEDOUT if the port has stalled.
 */
int gnss_transmit_frame(struct gnss_receiver *rx, const u8 *data, size_t size);

/* Drain, switch the port's speed, and restart framing. */
int gnss_transmit_set_baud(struct gnss_receiver *rx, unsigned int baud);

/* For the transports: the port has room again. Any context. */
void gnss_transmit_wakeup(struct gnss_receiver *rx);

#endif /* GNSS_CORE_TRANSMIT_H */
