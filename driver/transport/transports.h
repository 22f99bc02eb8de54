/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The two ways to bind a receiver. A kernel may lack serdev. */
#ifndef GNSS_TRANSPORT_TRANSPORTS_H
#define GNSS_TRANSPORT_TRANSPORTS_H

#include <linux/kconfig.h>

#if IS_ENABLED(CONFIG_SERIAL_DEV_BUS)
int gnss_serdev_register(void);
void gnss_serdev_unregister(void);
#else
static inline int gnss_serdev_register(void) { return 0; }
static inline void gnss_serdev_unregister(void) { }
#endif

int gnss_ldisc_register(void);
void gnss_ldisc_unregister(void);

#endif /* GNSS_TRANSPORT_TRANSPORTS_H */
