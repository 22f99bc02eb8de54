/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A receiver's description and counters, gathered from all its parts. */
#ifndef GNSS_INTERFACE_DESCRIBE_H
#define GNSS_INTERFACE_DESCRIBE_H

#include <linux/gnss_epoch.h>

struct gnss_receiver;

void gnss_describe(struct gnss_receiver *rx, struct gnss_epoch_info *info);
void gnss_count(struct gnss_receiver *rx, struct gnss_epoch_counters *counters);

#endif /* GNSS_INTERFACE_DESCRIBE_H */
