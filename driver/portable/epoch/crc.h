/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * CRCs of up to 32 bits that start from zero and take the most significant bit
 * first. Polynomial and result sit at the top of 32 bits.
 */
#ifndef GNSS_CRC_H
#define GNSS_CRC_H

#include "port.h"

#define GNSS_CRC_SLICES	12

/* slice[n][b] is the CRC of byte b followed by n zero bytes. */
struct gnss_crc_table {
	u32 slice[GNSS_CRC_SLICES][256];
};

void gnss_crc_fill(struct gnss_crc_table *table, u32 polynomial);
u32 gnss_crc(const struct gnss_crc_table *table, const u8 *data, size_t size);

#endif /* GNSS_CRC_H */
