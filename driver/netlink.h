/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The generic netlink family. */
#ifndef GNSS_NETLINK_H
#define GNSS_NETLINK_H

struct gnss_event;

#ifdef CONFIG_NET
int gnss_netlink_register(void);
void gnss_netlink_unregister(void);

/* Multicast an event of gnss@index. May sleep. */
void gnss_netlink_send(unsigned int index, const struct gnss_event *event);
#else
static inline int gnss_netlink_register(void) { return 0; }
static inline void gnss_netlink_unregister(void) { }
static inline void gnss_netlink_send(unsigned int index,
				     const struct gnss_event *event) { }
#endif

#endif /* GNSS_NETLINK_H */
