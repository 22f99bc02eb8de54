// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Class "gnss" for kernels without the GNSS core, as that would present it. */
#include <linux/cdev.h>
#include <linux/idr.h>
#include <linux/module.h>
#include <linux/slab.h>

#include "class.h"
#include "compat.h"
#include "core/receiver.h"

#define MINORS	16
#define TYPE	"NMEA"

struct class_device {
	struct device dev;
	struct cdev cdev;
};

static DEFINE_IDA(minors);
static dev_t first_devt;

static ssize_t type_show(struct device *dev, struct device_attribute *attr,
			 char *buf)
{
	return sysfs_emit(buf, TYPE "\n");
}
static DEVICE_ATTR_RO(type);

static struct attribute *class_attrs[] = {
	&dev_attr_type.attr,
	NULL
};
ATTRIBUTE_GROUPS(class);

static int class_uevent(gnss_uevent_device_t dev, struct kobj_uevent_env *env)
{
	return add_uevent_var(env, "GNSS_TYPE=" TYPE);
}

static struct class gnss_class = {
	.name = "gnss",
	.dev_groups = class_groups,
	.dev_uevent = class_uevent,
};

int gnss_class_register(void)
{
	int ret;

	ret = alloc_chrdev_region(&first_devt, 0, MINORS, gnss_class.name);
	if (ret)
		return ret;

	ret = class_register(&gnss_class);
	if (ret)
		unregister_chrdev_region(first_devt, MINORS);

	return ret;
}

void gnss_class_unregister(void)
{
	class_unregister(&gnss_class);
	unregister_chrdev_region(first_devt, MINORS);
	ida_destroy(&minors);
}

static struct class_device *class_device_of(struct device *dev)
{
	return container_of(dev, struct class_device, dev);
}

static void release(struct device *dev)
{
	ida_free(&minors, MINOR(dev->devt));
	kfree(class_device_of(dev));
}

int gnss_class_allocate(struct gnss_receiver *rx)
{
	struct class_device *device;
	struct device *dev;
	int index, ret;

	device = kzalloc(sizeof(*device), GFP_KERNEL);
	if (!device)
		return -ENOMEM;

	index = ida_alloc_max(&minors, MINORS - 1, GFP_KERNEL);
	if (index < 0) {
		kfree(device);
		return index;
	}

	dev = &device->dev;
	device_initialize(dev);
	dev->devt = first_devt + index;
	dev->class = &gnss_class;
	dev->parent = rx->parent;
	dev->groups = gnss_receiver_groups;
	dev->release = release;
	dev_set_drvdata(dev, rx);
	cdev_init(&device->cdev, &gnss_node_fops);
	device->cdev.owner = THIS_MODULE;

	ret = dev_set_name(dev, "gnss%d", index);
	if (ret) {
		put_device(dev);
		return ret;
	}

	rx->dev = dev;
	rx->index = index;

	return 0;
}

int gnss_class_add(struct gnss_receiver *rx)
{
	return cdev_device_add(&class_device_of(rx->dev)->cdev, rx->dev);
}

void gnss_class_delete(struct gnss_receiver *rx)
{
	cdev_device_del(&class_device_of(rx->dev)->cdev, rx->dev);
}
