// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Descriptors that yield whole records of the chosen kinds. */
#include <linux/anon_inodes.h>
#include <linux/file.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "control/control.h"
#include "node.h"

struct subscription {
	struct gnss_receiver *rx;
	struct gnss_reader reader;
};

/* As many whole records as wait and fit. */
static ssize_t read_records(struct subscription *sub, char __user *buffer,
			    size_t size)
{
	size_t done = 0;
	ssize_t ret;

	while ((ret = gnss_queue_read(&sub->rx->queue, &sub->reader,
				      buffer + done, size - done)) > 0)
		done += ret;

	return done ?: ret;
}

static ssize_t subscription_read(struct file *file, char __user *buffer,
				 size_t size, loff_t *position)
{
	struct subscription *sub = file->private_data;
	ssize_t ret;
	bool gone;

	for (;;) {
		gone = gnss_receiver_is_gone(sub->rx);
		ret = read_records(sub, buffer, size);
		if (ret || gone)
			return ret;
		if (file->f_flags & O_NONBLOCK)
			return -EAGAIN;
		if (wait_event_interruptible(sub->reader.wait,
					     gnss_reader_has_record(&sub->reader) ||
					     gnss_receiver_is_gone(sub->rx)))
			return -ERESTARTSYS;
	}
}

static __poll_t subscription_poll(struct file *file, poll_table *wait)
{
	struct subscription *sub = file->private_data;
	__poll_t mask = 0;

	poll_wait(file, &sub->reader.wait, wait);

	if (gnss_reader_has_record(&sub->reader))
		mask |= EPOLLIN | EPOLLRDNORM;
	if (gnss_receiver_is_gone(sub->rx))
		mask |= EPOLLHUP;

	return mask;
}

static void destroy(struct subscription *sub)
{
	gnss_queue_leave(&sub->rx->queue, &sub->reader);
	gnss_control_unuse(sub->rx);
	kfree(sub->reader.filters);
	kfree(sub);
}

static int subscription_release(struct inode *inode, struct file *file)
{
	destroy(file->private_data);

	return 0;
}

static const struct file_operations subscription_fops = {
	.owner = THIS_MODULE,
	.release = subscription_release,
	.read = subscription_read,
	.poll = subscription_poll,
};

static bool is_valid_filter(const struct gnss_epoch_filter *filter)
{
	size_t length = strnlen(filter->address, sizeof(filter->address));

	if (filter->protocol >= GNSS_PROTOCOL_COUNT ||
	    length == sizeof(filter->address) ||
	    memchr_inv(filter->address + length, 0, sizeof(filter->address) - length))
		return false;

	return !length || filter->protocol == GNSS_EPOCH_PROTOCOL_NMEA;
}

static bool is_valid(const struct gnss_epoch_subscription *request)
{
	unsigned int i;

	if (!request->kinds || request->kinds >= BIT(GNSS_KIND_COUNT) ||
	    request->flags || request->filter_count > GNSS_EPOCH_MAX_FILTERS ||
	    (request->max_frame && request->max_frame < GNSS_EPOCH_MAX_FRAME) ||
	    memchr_inv(request->reserved, 0, sizeof(request->reserved)))
		return false;

	for (i = 0; i < request->filter_count; i++)
		if (!is_valid_filter(&request->filters[i]))
			return false;
	return true;
}

static struct subscription *create(struct gnss_node_file *node,
				   const struct gnss_epoch_subscription *request)
{
	unsigned int count = request->filter_count;
	struct gnss_receiver *rx = node->rx;
	struct subscription *sub;
	int ret;

	if (!is_valid(request))
		return ERR_PTR(-EINVAL);

	/* What others send may hold secrets, such as a caster's password. */
	if (request->kinds & BIT(GNSS_EPOCH_KIND_TRACE) && !node->writable)
		return ERR_PTR(-EBADF);

	sub = kzalloc(sizeof(*sub), GFP_KERNEL_ACCOUNT);
	if (!sub)
		return ERR_PTR(-ENOMEM);

	sub->rx = rx;
	sub->reader.kinds = request->kinds;
	sub->reader.max_frame = request->max_frame ?: GNSS_EPOCH_MAX_FRAME;
	sub->reader.filter_count = count;
	sub->reader.filters = kmemdup(request->filters, count * sizeof(*request->filters),
				      GFP_KERNEL_ACCOUNT);
	if (!sub->reader.filters) {
		ret = -ENOMEM;
		goto err_free;
	}

	ret = gnss_control_use(rx);
	if (ret)
		goto err_free;

	ret = gnss_queue_join(&rx->queue, &sub->reader);
	if (ret)
		goto err_unuse;

	return sub;

err_unuse:
	gnss_control_unuse(rx);
err_free:
	kfree(sub->reader.filters);
	kfree(sub);

	return ERR_PTR(ret);
}

/* The descriptor is installed last, because that cannot be undone. */
static int install(struct subscription *sub, __s32 __user *user_fd)
{
	struct file *file;
	int fd, ret;

	fd = get_unused_fd_flags(O_CLOEXEC);
	if (fd < 0)
		return fd;

	ret = put_user(fd, user_fd);
	if (ret)
		goto err_put_fd;

	file = anon_inode_getfile("gnss-epoch", &subscription_fops, sub, O_RDONLY);
	if (IS_ERR(file)) {
		ret = PTR_ERR(file);
		goto err_put_fd;
	}

	fd_install(fd, file);
	return 0;

err_put_fd:
	put_unused_fd(fd);

	return ret;
}

int gnss_subscribe(struct gnss_node_file *node, void __user *argument)
{
	struct gnss_epoch_subscription __user *user_request = argument;
	struct gnss_epoch_subscription *request;
	struct subscription *sub;
	int ret;

	request = memdup_user(argument, sizeof(*request));
	if (IS_ERR(request))
		return PTR_ERR(request);

	sub = create(node, request);
	kfree(request);
	if (IS_ERR(sub))
		return PTR_ERR(sub);

	ret = install(sub, &user_request->fd);
	if (ret)
		destroy(sub);

	return ret;
}
