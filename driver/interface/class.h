/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The class device gnssN and its node. They come from the kernel's GNSS core if
 * it has one (class_shared.c), and else from a class of our own (class_own.c).
 */
#ifndef GNSS_INTERFACE_CLASS_H
#define GNSS_INTERFACE_CLASS_H

#include <linux/fs.h>
#include <linux/sysfs.h>

struct gnss_receiver;

int gnss_class_register(void);
void gnss_class_unregister(void);

/* Sets @rx->dev and @rx->index. Undone by put_device(). */
int gnss_class_allocate(struct gnss_receiver *rx);

int gnss_class_add(struct gnss_receiver *rx);
void gnss_class_delete(struct gnss_receiver *rx);

/* What either gives the device. */
extern const struct file_operations gnss_node_fops;
extern const struct attribute_group *gnss_receiver_groups[];

#endif /* GNSS_INTERFACE_CLASS_H */
