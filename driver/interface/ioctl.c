// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The ioctls of /dev/gnssN. */
#include <linux/jiffies.h>
#include <linux/mm.h>
#include <linux/sched.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "control/control.h"
#include "describe.h"
#include "node.h"

static int get_info(struct gnss_node_file *node, void __user *argument)
{
	struct gnss_epoch_info info;

	gnss_describe(node->rx, &info);

	return copy_to_user(argument, &info, sizeof(info)) ? -EFAULT : 0;
}

static int get_counters(struct gnss_node_file *node, void __user *argument)
{
	u64 raw_lost = gnss_stream_lost(&node->rx->stream, &node->cursor);
	struct gnss_epoch_counters counters;

	gnss_count(node->rx, &counters);
	counters.raw_lost = raw_lost;

	return copy_to_user(argument, &counters, sizeof(counters)) ? -EFAULT : 0;
}

/* A 32-bit kernel must not drop the upper half of an address in silence. */
static bool is_address(u64 address)
{
	return address == (uintptr_t)address;
}

static int fetch_request(struct gnss_epoch_request *request,
			 const void __user *argument)
{
	if (copy_from_user(request, argument, sizeof(*request)))
		return -EFAULT;
	if (memchr_inv(request->reserved, 0, sizeof(request->reserved)))
		return -EINVAL;

	return is_address(request->buffer) ? 0 : -EFAULT;
}

static int get_latest(struct gnss_node_file *node, void __user *argument)
{
	struct gnss_epoch_request request;
	ssize_t ret;

	ret = fetch_request(&request, argument);
	if (ret)
		return ret;

	ret = gnss_queue_read_latest(&node->rx->queue,
				     u64_to_user_ptr(request.buffer), request.size);

	return ret > 0 ? 0 : ret ?: -ENODATA;
}

static long wait_for_next(struct gnss_receiver *rx, u64 after, long timeout)
{
	return wait_event_interruptible_timeout(rx->queue.epoch_wait,
						gnss_queue_has_next(&rx->queue, after) ||
						gnss_receiver_is_gone(rx), timeout);
}

static int get_next(struct gnss_node_file *node, void __user *argument)
{
	struct gnss_queue *queue = &node->rx->queue;
	struct gnss_epoch_request request;
	long timeout;
	ssize_t ret;

	ret = fetch_request(&request, argument);
	if (ret)
		return ret;

	timeout = request.timeout_ms < 0 ? MAX_SCHEDULE_TIMEOUT :
					   msecs_to_jiffies(request.timeout_ms);
	for (;;) {
		ret = gnss_queue_read_next(queue, request.after,
					   u64_to_user_ptr(request.buffer),
					   request.size);
		if (ret)
			return ret > 0 ? 0 : ret;
		if (gnss_receiver_is_gone(node->rx))
			return -ENODEV;
		if (!timeout)
			return -ETIMEDOUT;

		timeout = wait_for_next(node->rx, request.after, timeout);
		/* A restart would begin a limited wait anew. */
		if (timeout < 0)
			return request.timeout_ms < 0 ? -ERESTARTSYS : -EINTR;
	}
}

struct exchange {
	u8 request[GNSS_EPOCH_MAX_FRAME];
	u8 reply[GNSS_EPOCH_MAX_LONG_FRAME];
};

static int run_command(struct gnss_receiver *rx,
		       const struct gnss_epoch_command *command,
		       struct exchange *exchange, u32 __user *reply_size)
{
	int length;

	if (copy_from_user(exchange->request, u64_to_user_ptr(command->request),
			   command->request_size))
		return -EFAULT;

	length = gnss_control_command(rx, exchange->request, command->request_size,
				      exchange->reply, command->timeout_ms);
	if (length < 0)
		return length;

	if (put_user(length, reply_size))
		return -EFAULT;
	if (length > command->reply_size)
		return -EMSGSIZE;
	if (copy_to_user(u64_to_user_ptr(command->reply), exchange->reply, length))
		return -EFAULT;

	return 0;
}

static int send_command(struct gnss_node_file *node, void __user *argument)
{
	struct gnss_epoch_command __user *user_command = argument;
	struct gnss_epoch_command command;
	struct exchange *exchange;
	int ret;

	if (copy_from_user(&command, argument, sizeof(command)))
		return -EFAULT;
	if (command.flags ||
	    memchr_inv(command.reserved, 0, sizeof(command.reserved)) ||
	    !command.request_size || command.request_size > GNSS_EPOCH_MAX_FRAME)
		return -EINVAL;
	if (!is_address(command.request) || !is_address(command.reply))
		return -EFAULT;

	exchange = kvmalloc(sizeof(*exchange), GFP_KERNEL_ACCOUNT);
	if (!exchange)
		return -ENOMEM;

	ret = run_command(node->rx, &command, exchange, &user_command->reply_size);
	kvfree(exchange);

	return ret;
}

static const struct {
	unsigned int cmd;
	fmode_t mode;	/* how the file must have been opened */
	int (*run)(struct gnss_node_file *node, void __user *argument);
} ioctls[] = {
	{ GNSS_EPOCH_GET_INFO, 0, get_info },
	{ GNSS_EPOCH_GET_COUNTERS, 0, get_counters },
	{ GNSS_EPOCH_GET_LATEST, FMODE_READ, get_latest },
	{ GNSS_EPOCH_GET_NEXT, FMODE_READ, get_next },
	{ GNSS_EPOCH_SUBSCRIBE, FMODE_READ, gnss_subscribe },
	{ GNSS_EPOCH_COMMAND, FMODE_READ | FMODE_WRITE, send_command },
};

long gnss_node_ioctl(struct file *file, unsigned int cmd, unsigned long arg)
{
	struct gnss_node_file *node = file->private_data;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(ioctls); i++) {
		if (ioctls[i].cmd != cmd)
			continue;
		if (ioctls[i].mode & ~file->f_mode)
			return -EBADF;
		if (gnss_receiver_is_gone(node->rx))
			return -ENODEV;
		return ioctls[i].run(node, (void __user *)arg);
	}
	return -ENOTTY;
}
