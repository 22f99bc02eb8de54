/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The UBX messages that start assistance. Numbers are little-endian. */
#ifndef NAV_UBX_H
#define NAV_UBX_H

#include "portable/families/ublox/envelope.h"
#include "portable/families/ublox/messages.h"

enum { UBX_INITIAL_PLACE = 0x01, UBX_INITIAL_UTC = 0x10 };

/* MGA-INI. The time is that of its arrival. */
struct ubx_initial_time {
	u8 type, version, reference;
	s8 leap_seconds;
	u8 year[2], month, day, hour, minute, second, spare;
	u8 ns[4];
	u8 accuracy_s[2], spare2[2], accuracy_ns[4];
};

/* MGA-INI, in 1e-7 degree and cm. */
struct ubx_initial_place {
	u8 type, version, spare[2];
	u8 latitude[4], longitude[4], height[4], accuracy[4];
};

#endif /* NAV_UBX_H */
