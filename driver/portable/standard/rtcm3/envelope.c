// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The envelope of an RTCM3 message: sync, length and CRC. */
#include "envelope.h"
#include "portable/epoch/crc.h"

#define CRC24Q_POLYNOMIAL	0x864cfb00
#define STRIDE			4

static_assert((GNSS_RTCM3_HEADER + GNSS_RTCM3_MAX_PAYLOAD) / STRIDE < GNSS_CRC_POWERS,
	      "a frame is too long");

static struct gnss_crc_table table;

static u32 extend(u32 sum, const u8 *data, size_t size)
{
	return gnss_crc(&table, sum, data, size);
}

static u32 join(u32 sum, u32 before, u32 after, unsigned int strides)
{
	return gnss_crc_advance(&table, sum ^ before, strides) ^ after;
}

static const struct gnss_checksum crc = { STRIDE, extend, join };

__gnss_startup void gnss_crc24q_init(void)
{
	gnss_crc_fill(&table, CRC24Q_POLYNOMIAL, STRIDE);
}

u32 gnss_crc24q(const u8 *data, size_t size)
{
	return extend(0, data, size) >> 8;
}

enum gnss_match gnss_rtcm3_match(const u8 *data, size_t size, struct gnss_frame *frame,
				 struct gnss_running_sum *running)
{
	size_t payload, length;

	if (size < GNSS_RTCM3_HEADER)
		return gnss_frame_partial(frame, GNSS_RTCM3_HEADER);

	/* The six bits above the length are reserved, and zero. */
	payload = get_unaligned_be16(data + 1);
	if (payload > GNSS_RTCM3_MAX_PAYLOAD)
		return GNSS_MATCH_NONE;

	length = GNSS_RTCM3_HEADER + payload;
	if (size < length + GNSS_RTCM3_TRAILER)
		return gnss_frame_partial(frame, length + GNSS_RTCM3_TRAILER);

	frame->type = payload < 2 ? 0 :
		      get_unaligned_be16(data + GNSS_RTCM3_HEADER) >> 4;
	if (gnss_checksum_of(&crc, running, data, 0, length) >> 8 !=
	    get_unaligned_be24(data + length))
		return GNSS_MATCH_CORRUPT;

	return gnss_frame_whole(frame, data, GNSS_RTCM3_HEADER, payload, GNSS_RTCM3_TRAILER);
}

size_t gnss_rtcm3_seal(u8 *frame, size_t payload_length)
{
	size_t length = GNSS_RTCM3_HEADER + payload_length;

	frame[0] = GNSS_RTCM3_SYNC;
	put_unaligned_be16(payload_length, frame + 1);
	put_unaligned_be24(gnss_crc24q(frame, length), frame + length);
	return length + GNSS_RTCM3_TRAILER;
}
