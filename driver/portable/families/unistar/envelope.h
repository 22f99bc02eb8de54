/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The envelope of a UniStar message: id, length and checksum. */
#ifndef GNSS_UNISTAR_ENVELOPE_H
#define GNSS_UNISTAR_ENVELOPE_H

#include "portable/epoch/frame.h"

/* Bytes before and after the payload. */
#define GNSS_UNISTAR_HEADER	5
#define GNSS_UNISTAR_TRAILER	1

#define GNSS_UNISTAR_TYPE(first, second)	((first) << 8 | (second))

u8 gnss_unistar_checksum(const u8 *data, size_t size);
enum gnss_match gnss_unistar_match(const u8 *data, size_t size, struct gnss_frame *frame,
				   struct gnss_running_sum *running);
size_t gnss_unistar_seal(u8 *frame, u16 type, size_t payload_length);

#endif /* GNSS_UNISTAR_ENVELOPE_H */
