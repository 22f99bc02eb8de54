/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* One fix in each of its forms, whichever the receiver chose. */
#ifndef GNSS_DECODE_GEODESY_H
#define GNSS_DECODE_GEODESY_H

#include "port.h"

/*
 * Add what is absent and follows from the rest: latitude, longitude and height
 * from x, y and z; north, east and up from an Earth-centred velocity; speed and
 * track from north and east.
 */
void gnss_fix_derive(struct gnss_epoch_fix *fix);

#endif /* GNSS_DECODE_GEODESY_H */
