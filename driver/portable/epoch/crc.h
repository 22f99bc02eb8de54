/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * CRCs of up to 32 bits that start from zero and take the most significant bit
 * first. Polynomial and result sit at the top of 32 bits.
 */
#ifndef GNSS_CRC_H
#define GNSS_CRC_H

#include "port.h"

#define GNSS_CRC_SLICES	12

/* Enough for the longest frames, in the strides that their protocols choose. */
#define GNSS_CRC_POWERS	264

/*
 * slice[n][b] is the CRC of byte b followed by n zero bytes. Multiplying by
 * power[n] appends n strides of zeros.
 */
struct gnss_crc_table {
	u32 slice[GNSS_CRC_SLICES][256];
	u32 power[GNSS_CRC_POWERS];
};

void gnss_crc_fill(struct gnss_crc_table *table, u32 polynomial, unsigned int stride);
u32 gnss_crc(const struct gnss_crc_table *table, u32 sum, const u8 *data, size_t size);

/* What @sum becomes with @strides of zero bytes. */
u32 gnss_crc_advance(const struct gnss_crc_table *table, u32 sum, unsigned int strides);

#endif /* GNSS_CRC_H */
