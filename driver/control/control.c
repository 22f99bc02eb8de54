// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "control.h"

int gnss_control_create(struct gnss_receiver *rx, bool serdev)
{
	return 0;
}

int gnss_control_start(struct gnss_receiver *rx)
{
	return 0;
}

void gnss_control_stop(struct gnss_receiver *rx)
{
}

void gnss_control_free(struct gnss_receiver *rx)
{
}

int gnss_control_get(struct gnss_receiver *rx)
{
	return 0;
}

void gnss_control_put(struct gnss_receiver *rx)
{
}

void gnss_control_frame(struct gnss_receiver *rx, const struct gnss_frame *frame)
{
}

void gnss_control_epoch(struct gnss_receiver *rx, const struct gnss_epoch *epoch)
{
}

int gnss_control_command(struct gnss_receiver *rx, const u8 *request,
			 size_t size, u8 *reply, unsigned int timeout_ms)
{
	return -EOPNOTSUPP;
}

static ssize_t baud_show(struct device *dev, struct device_attribute *attr,
			 char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(gnss_receiver_of(dev)->baud));
}

static ssize_t baud_store(struct device *dev, struct device_attribute *attr,
			  const char *buf, size_t count)
{
	unsigned int baud;

	if (kstrtouint(buf, 10, &baud) || !baud)
		return -EINVAL;

	return gnss_receiver_set_baud(gnss_receiver_of(dev), baud) ?: count;
}
static DEVICE_ATTR_RW(baud);

static struct attribute *control_attrs[] = {
	&dev_attr_baud.attr,
	NULL
};

const struct attribute_group gnss_control_group = {
	.attrs = control_attrs,
};

const struct dev_pm_ops gnss_control_pm_ops = { };
