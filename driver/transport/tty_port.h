/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What kind of port is behind a tty. */
#ifndef GNSS_TRANSPORT_TTY_PORT_H
#define GNSS_TRANSPORT_TTY_PORT_H

#include <linux/tty.h>

/* A device that outlasts the tty's hang-up, or NULL. */
struct device *gnss_tty_parent(struct tty_struct *tty);

/* Do its bytes come off a wire, at the speed that it is set to? */
bool gnss_tty_is_paced(struct tty_struct *tty);

/* Have it report changes of DCD. Returns false if it never does. */
bool gnss_tty_watch_dcd(struct tty_struct *tty);

#endif /* GNSS_TRANSPORT_TTY_PORT_H */
