/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The envelope of an RTCM3 message: sync, length and CRC. */
#ifndef GNSS_RTCM3_ENVELOPE_H
#define GNSS_RTCM3_ENVELOPE_H

#include "portable/epoch/frame.h"

#define GNSS_RTCM3_SYNC		0xd3

/* Bytes before and after the payload, and the longest payload. */
#define GNSS_RTCM3_HEADER	3
#define GNSS_RTCM3_TRAILER	3
#define GNSS_RTCM3_MAX_PAYLOAD	1023

void gnss_crc24q_init(void);
u32 gnss_crc24q(const u8 *data, size_t size);

enum gnss_match gnss_rtcm3_match(const u8 *data, size_t size, struct gnss_frame *frame,
				 struct gnss_running_sum *running);
size_t gnss_rtcm3_seal(u8 *frame, size_t payload_length);

#endif /* GNSS_RTCM3_ENVELOPE_H */
