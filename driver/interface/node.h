/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* An open /dev/gnssN. */
#ifndef GNSS_INTERFACE_NODE_H
#define GNSS_INTERFACE_NODE_H

#include <linux/fs.h>

#include "core/receiver.h"

struct gnss_node_file {
	struct gnss_receiver *rx;
	struct gnss_stream_cursor cursor;
	bool writable;
};

long gnss_node_ioctl(struct file *file, unsigned int cmd, unsigned long arg);

/* GNSS_EPOCH_SUBSCRIBE. */
int gnss_subscribe(struct gnss_node_file *node, void __user *argument);

#endif /* GNSS_INTERFACE_NODE_H */
