/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The envelope of an SBP message: sync, type, sender, length and CRC. */
#ifndef GNSS_PIKSI_ENVELOPE_H
#define GNSS_PIKSI_ENVELOPE_H

#include "portable/epoch/frame.h"

#define GNSS_SBP_SYNC		0x55

/* Bytes before and after the payload, and the longest payload. */
#define GNSS_SBP_HEADER		6
#define GNSS_SBP_TRAILER	2
#define GNSS_SBP_MAX_PAYLOAD	255

/* The sender of what a rover passes on from its base station. */
#define GNSS_SBP_RELAYED	0

static inline u16 gnss_sbp_sender(const struct gnss_frame *frame)
{
	return get_unaligned_le16(frame->data + 3);
}

void gnss_crc16_init(void);
u16 gnss_crc16(const u8 *data, size_t size);

enum gnss_match gnss_sbp_match(const u8 *data, size_t size, struct gnss_frame *frame,
			       struct gnss_running_sum *running);
size_t gnss_sbp_seal(u8 *frame, u16 type, u16 sender, size_t payload_length);

#endif /* GNSS_PIKSI_ENVELOPE_H */
