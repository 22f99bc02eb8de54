/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The protocols' checksums. */
#ifndef GNSS_DECODE_CRC_H
#define GNSS_DECODE_CRC_H

#include "port.h"

/* The module calls this once, first. In a program it runs before main(). */
void gnss_crc_init(void);

u32 gnss_crc24q(const u8 *data, size_t size);
u16 gnss_crc16(const u8 *data, size_t size);
u8 gnss_nmea_checksum(const u8 *data, size_t size);
u8 gnss_unistar_checksum(const u8 *data, size_t size);

#endif /* GNSS_DECODE_CRC_H */
