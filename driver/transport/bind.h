/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Assembles a receiver from its parts. A transport allocates it, fills in what it
 * knows of the port, opens that and binds; later it unbinds, closes the port,
 * and calls gnss_receiver_put().
 */
#ifndef GNSS_TRANSPORT_BIND_H
#define GNSS_TRANSPORT_BIND_H

#include "core/receiver.h"

/* Returns an ERR_PTR(): -ENOENT for an unknown @compatible, -ENODEV for one left out. */
struct gnss_receiver *gnss_bind_allocate(const char *compatible,
					 const struct gnss_transport *transport,
					 const char *port_name);

/*
 * A @baud of 0 stands for the speed that the model is shipped with. With @dcd,
 * the pulse is on that line.
 */
int gnss_bind(struct gnss_receiver *rx, unsigned int baud, bool dcd);
void gnss_unbind(struct gnss_receiver *rx);

#endif /* GNSS_TRANSPORT_BIND_H */
