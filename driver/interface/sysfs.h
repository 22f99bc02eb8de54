/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The attributes of gnssN. */
#ifndef GNSS_INTERFACE_SYSFS_H
#define GNSS_INTERFACE_SYSFS_H

#include <linux/sysfs.h>

#include "core/receiver.h"

extern const struct attribute_group gnss_control_group;
extern const struct attribute_group gnss_time_group;

/* Warn of it, by its attribute's name. */
void gnss_sysfs_setting_lost(struct gnss_receiver *rx, enum gnss_setting setting, int error);

/* The day of a YYYY-MM-DD in GPS time's range, or GNSS_UNKNOWN. */
int gnss_sysfs_parse_date(const char *text);

ssize_t gnss_sysfs_emit_date(char *buf, int day);

#endif /* GNSS_INTERFACE_SYSFS_H */
