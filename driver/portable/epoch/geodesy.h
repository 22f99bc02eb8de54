/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* One fix in each of its forms, whichever the receiver chose. */
#ifndef GNSS_GEODESY_H
#define GNSS_GEODESY_H

#include "port.h"

/*
 * Add what is absent and follows from the rest: latitude, longitude and height
 * from x, y and z; north, east and up from an Earth-centred velocity; speed and
 * track from north and east. Lengths must be under 2^60 nm.
 */
void gnss_fix_derive(struct gnss_epoch_fix *fix);

/* The length of a vector whose parts are under 2^60. */
s64 gnss_hypot(s64 x, s64 y);

#endif /* GNSS_GEODESY_H */
