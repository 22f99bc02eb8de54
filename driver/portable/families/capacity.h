/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What a role may put on a line, and how many satellites to reckon with. */
#ifndef GNSS_CAPACITY_H
#define GNSS_CAPACITY_H

#include "dialect.h"

/* Bytes a second. A quarter stays free, for replies and to tell the epochs apart. */
static inline s32 gnss_link_room(const struct gnss_link *link)
{
	return link->baud ? link->baud / 10 * 3 / 4 : S32_MAX;
}

/* Bytes a second, for @bytes with each fix. Each second has to hold a whole one. */
static inline s32 gnss_each_fix(u32 bytes, u32 period_ms)
{
	if (!period_ms || period_ms > MSEC_PER_SEC)
		return bytes;
	return DIV_ROUND_UP(bytes * (u32)MSEC_PER_SEC, period_ms);
}

/* The satellites of the mask @systems that an open sky may have. */
static inline unsigned int gnss_full_sky(u32 systems)
{
	static const u8 in_view[] = {
		[GNSS_EPOCH_SYSTEM_GPS] = 12, [GNSS_EPOCH_SYSTEM_GLONASS] = 10,
		[GNSS_EPOCH_SYSTEM_GALILEO] = 12, [GNSS_EPOCH_SYSTEM_SBAS] = 3,
		[GNSS_EPOCH_SYSTEM_QZSS] = 3, [GNSS_EPOCH_SYSTEM_BEIDOU] = 20,
		[GNSS_EPOCH_SYSTEM_NAVIC] = 4,
	};
	unsigned int system, count = 0;

	for (system = 0; system < ARRAY_SIZE(in_view); system++)
		count += systems & BIT(system) ? in_view[system] : 0;
	return count;
}

#endif /* GNSS_CAPACITY_H */
