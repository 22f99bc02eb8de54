/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* /dev/ppsN. On a kernel without PPS there is none, and no error. */
#ifndef GNSS_TIME_PPS_H
#define GNSS_TIME_PPS_H

#include "line.h"

struct pps_device;

/* Returns NULL without PPS, which the other calls accept, or an ERR_PTR(). */
struct pps_device *gnss_pps_register(struct device *parent);
void gnss_pps_unregister(struct pps_device *pps);

void gnss_pps_report(struct pps_device *pps, const struct gnss_edge *edge);

/* N, or -1. */
int gnss_pps_index(const struct pps_device *pps);

#endif /* GNSS_TIME_PPS_H */
