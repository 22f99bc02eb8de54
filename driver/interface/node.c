// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* /dev/gnssN as a byte pipe, of which each open file sees the whole. */
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/slab.h>

#include "class.h"
#include "control/control.h"
#include "node.h"

static int open_receiver(struct gnss_receiver *rx, struct file *file)
{
	struct gnss_node_file *node;
	int ret;

	node = kzalloc(sizeof(*node), GFP_KERNEL_ACCOUNT);
	if (!node)
		return -ENOMEM;

	node->rx = rx;
	node->writable = file->f_mode & FMODE_WRITE;
	gnss_stream_join(&rx->stream, &node->cursor);

	ret = gnss_control_use(rx);
	if (ret) {
		kfree(node);
		return ret;
	}

	file->private_data = node;
	return 0;
}

static int node_open(struct inode *inode, struct file *file)
{
	struct gnss_receiver *rx;
	int ret = -ENODEV;

	/* The inode holds the class device, so its number cannot be reused. */
	rx = gnss_receiver_get_from(iminor(inode));
	if (!rx)
		return -ENODEV;

	if (rx->index == iminor(inode))
		ret = open_receiver(rx, file);
	gnss_receiver_put(rx);

	return ret ?: stream_open(inode, file);
}

static int node_release(struct inode *inode, struct file *file)
{
	struct gnss_node_file *node = file->private_data;

	gnss_transmit_release(node->rx, file);
	gnss_control_unuse(node->rx);
	kfree(node);

	return 0;
}

static bool has_data(struct gnss_node_file *node)
{
	return gnss_stream_has_data(&node->rx->stream, &node->cursor);
}

static ssize_t node_read(struct file *file, char __user *buffer, size_t size,
			 loff_t *position)
{
	struct gnss_node_file *node = file->private_data;
	struct gnss_receiver *rx = node->rx;
	ssize_t ret;
	bool gone;

	for (;;) {
		gone = gnss_receiver_is_gone(rx);
		ret = gnss_stream_read(&rx->stream, &node->cursor, buffer, size);
		if (ret || gone || !size)
			return ret;
		if (file->f_flags & O_NONBLOCK)
			return -EAGAIN;
		if (wait_event_interruptible(rx->stream.wait, has_data(node) ||
					     gnss_receiver_is_gone(rx)))
			return -ERESTARTSYS;
	}
}

/* Like the GNSS core's, this ignores O_NONBLOCK. */
static ssize_t node_write(struct file *file, const char __user *data,
			  size_t size, loff_t *position)
{
	struct gnss_node_file *node = file->private_data;

	if (gnss_receiver_is_gone(node->rx))
		return -EIO;

	return gnss_transmit_write(node->rx, file, data, size);
}

static __poll_t node_poll(struct file *file, poll_table *wait)
{
	struct gnss_node_file *node = file->private_data;
	__poll_t mask = 0;

	poll_wait(file, &node->rx->stream.wait, wait);

	if (has_data(node))
		mask |= EPOLLIN | EPOLLRDNORM;
	if (gnss_receiver_is_gone(node->rx))
		mask |= EPOLLHUP;
	else if (file->f_mode & FMODE_WRITE)
		mask |= EPOLLOUT | EPOLLWRNORM;

	return mask;
}

const struct file_operations gnss_node_fops = {
	.owner = THIS_MODULE,
	.open = node_open,
	.release = node_release,
	.read = node_read,
	.write = node_write,
	.poll = node_poll,
	.unlocked_ioctl = gnss_node_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
};
