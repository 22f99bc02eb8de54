/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The driver's generic netlink family. It needs no access to any node. */
#ifndef GNSS_LIB_NETLINK_H
#define GNSS_LIB_NETLINK_H

#include "portable/epoch/port.h"

/* The attributes of &enum gnss_epoch_genl_attribute. An absent index is -1. */
struct netlink_device {
	unsigned int index;
	char compatible[64];
	char port[32];
	unsigned int baud;
	unsigned int protocols;
	int pps_index;
	int ptp_index;
	enum gnss_epoch_mode fix_mode;
	unsigned int alarms;
	bool silent;
	enum gnss_epoch_time_state time_state;
	char time_reason[64];
};

/* Of @device, only the index is set, and what an event of that @type tells. */
struct netlink_event {
	enum gnss_epoch_event type;
	u32 seq;
	s64 time_ns;
	struct netlink_device device;
};

/* Call @take for each device, in order of index. */
int netlink_list_devices(void (*take)(const struct netlink_device *device,
				      void *context), void *context);

/* Describe gnss@index. */
int netlink_get_device(unsigned int index, struct netlink_device *device);

struct netlink_listener;

struct netlink_listener *netlink_listen(void);
void netlink_close(struct netlink_listener *listener);

/* -ETIMEDOUT and -EINTR, as from wait_readable(), are not reported. */
int netlink_next_event(struct netlink_listener *listener,
		       struct netlink_event *event, int timeout_ms);

/* "fix-gained"; "unknown" for a later release's. */
const char *netlink_event_name(enum gnss_epoch_event type);

/* The name of one bit of &enum gnss_epoch_alarms, such as "antenna-open". */
const char *netlink_alarm_name(unsigned int alarm);

#endif /* GNSS_LIB_NETLINK_H */
