// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Registers with the kernel's GNSS core, to share its class and numbering. The
 * core's file operations serve one reader and no ioctl, so ours replace them.
 */
#include <linux/gnss.h>
#include <linux/module.h>

#include "class.h"
#include "core/receiver.h"

/* Only the core's file operations would call these. */
static const struct gnss_operations no_operations;

int gnss_class_register(void)
{
	return 0;
}

void gnss_class_unregister(void)
{
}

static struct gnss_device *core_device(struct gnss_receiver *rx)
{
	return container_of(rx->dev, struct gnss_device, dev);
}

int gnss_class_allocate(struct gnss_receiver *rx)
{
	struct gnss_device *gdev;

	gdev = gnss_allocate_device(rx->parent);
	if (!gdev)
		return -ENOMEM;

	gdev->type = GNSS_TYPE_NMEA;
	gdev->ops = &no_operations;
	gdev->cdev.ops = &gnss_node_fops;
	gdev->cdev.owner = THIS_MODULE;
	gdev->dev.groups = gnss_receiver_groups;
	gnss_set_drvdata(gdev, rx);

	rx->dev = &gdev->dev;
	rx->index = gdev->id;

	return 0;
}

int gnss_class_add(struct gnss_receiver *rx)
{
	return gnss_register_device(core_device(rx));
}

void gnss_class_delete(struct gnss_receiver *rx)
{
	gnss_deregister_device(core_device(rx));
}
