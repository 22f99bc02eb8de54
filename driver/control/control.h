/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Commands, settings, speed and power of a receiver: what the folders above call. */
#ifndef GNSS_CONTROL_CONTROL_H
#define GNSS_CONTROL_CONTROL_H

#include <linux/pm.h>

#include "core/receiver.h"

/*
 * Sets @rx->control, and takes a serdev device's supplies and lines. Call it
 * with @rx->model set and, for serdev, with @rx->parent's drvdata set to @rx,
 * before input is accepted. @serdev is false for a line discipline, whose
 * parent belongs to another driver.
 */
int gnss_control_create(struct gnss_receiver *rx, bool serdev);

/* Powers the receiver. Call it once the port is open, before gnssN is added. */
int gnss_control_start(struct gnss_receiver *rx);

/*
 * The first step of unbinding: fails every command, present and future, with
 * -ENODEV, so that the attributes can be removed, and cuts the power. A write
 * that is blocked in gnss_transmit_frame() must have been released before.
 * Afterwards the transport and @rx->parent are not touched again.
 */
void gnss_control_stop(struct gnss_receiver *rx);

/* With the last reference to @rx. Safe if gnss_control_create() failed. */
void gnss_control_free(struct gnss_receiver *rx);

/*
 * Keep the receiver powered meanwhile. Both may sleep, and neither may be
 * called under @rx->receive_lock.
 * After gnss_control_stop(), get fails with -ENODEV and put is harmless.
 */
int gnss_control_get(struct gnss_receiver *rx);
void gnss_control_put(struct gnss_receiver *rx);

/* The same for an open file or a subscription, which also keeps @rx allocated. */
int gnss_control_use(struct gnss_receiver *rx);
void gnss_control_unuse(struct gnss_receiver *rx);

/* Every valid frame, and every record of kind epoch; under @rx->receive_lock. */
void gnss_control_frame(struct gnss_receiver *rx, const struct gnss_frame *frame);
void gnss_control_epoch(struct gnss_receiver *rx, const struct gnss_epoch *epoch);

/* Each frame that a user writes, before its end is sent; takes @rx->receive_lock. */
void gnss_control_written(struct gnss_receiver *rx, const struct gnss_frame *frame);

/*
 * Send the frame @request and copy its reply, a refusal included, to @reply,
 * which has room for GNSS_EPOCH_MAX_LONG_FRAME bytes. Both are kernel memory.
 * Returns the reply's length, which is 0 for a command that has none, or
 * -EINVAL (not one whole frame), -EOPNOTSUPP (no way to know its reply; nothing
 * was sent), -ETIMEDOUT, -EINTR or -ENODEV.
 */
int gnss_control_command(struct gnss_receiver *rx, const u8 *request,
			 size_t size, u8 *reply, unsigned int timeout_ms);

/* For the serdev driver. */
extern const struct dev_pm_ops gnss_control_pm_ops;

#endif /* GNSS_CONTROL_CONTROL_H */
