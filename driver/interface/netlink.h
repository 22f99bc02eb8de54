/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The generic netlink family. */
#ifndef GNSS_INTERFACE_NETLINK_H
#define GNSS_INTERFACE_NETLINK_H

struct gnss_event;
struct gnss_receiver;

#ifdef CONFIG_NET
int gnss_netlink_register(void);
void gnss_netlink_unregister(void);

/* Multicast an event. May sleep. */
void gnss_netlink_send(struct gnss_receiver *rx, const struct gnss_event *event);
#else
static inline int gnss_netlink_register(void) { return 0; }
static inline void gnss_netlink_unregister(void) { }
static inline void gnss_netlink_send(struct gnss_receiver *rx,
				     const struct gnss_event *event) { }
#endif

#endif /* GNSS_INTERFACE_NETLINK_H */
