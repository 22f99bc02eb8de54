/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Dates as the attributes spell them: YYYY-MM-DD. */
#ifndef GNSS_SYSFS_H
#define GNSS_SYSFS_H

#include <linux/types.h>

/* The day of a date in GPS time's range, or GNSS_UNKNOWN. */
int gnss_sysfs_parse_date(const char *text);

ssize_t gnss_sysfs_emit_date(char *buf, int day);

#endif /* GNSS_SYSFS_H */
