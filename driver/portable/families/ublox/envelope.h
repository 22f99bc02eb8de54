/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The envelope of a UBX message: sync, class, id, length and checksum. */
#ifndef GNSS_UBLOX_ENVELOPE_H
#define GNSS_UBLOX_ENVELOPE_H

#include "portable/epoch/frame.h"

#define GNSS_UBX_SYNC		0xb5
#define GNSS_UBX_SYNC_2		0x62

/* Bytes before and after the payload, and the longest payload. */
#define GNSS_UBX_HEADER		6
#define GNSS_UBX_TRAILER	2
#define GNSS_UBX_MAX_PAYLOAD	(GNSS_EPOCH_MAX_LONG_FRAME - GNSS_UBX_HEADER - GNSS_UBX_TRAILER)

enum gnss_match gnss_ubx_match(const u8 *data, size_t size, struct gnss_frame *frame,
			       struct gnss_running_sum *running);

/* @type has the class in its upper byte and the id in its lower. */
size_t gnss_ubx_seal(u8 *frame, u16 type, size_t payload_length);

#endif /* GNSS_UBLOX_ENVELOPE_H */
