// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The envelope of an SBP message: sync, type, sender, length and CRC. */
#include "envelope.h"
#include "portable/epoch/crc.h"

#define CRC16_POLYNOMIAL	0x10210000
#define STRIDE			1

static_assert((GNSS_SBP_HEADER + GNSS_SBP_MAX_PAYLOAD) / STRIDE < GNSS_CRC_POWERS,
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

__gnss_startup void gnss_crc16_init(void)
{
	gnss_crc_fill(&table, CRC16_POLYNOMIAL, STRIDE);
}

u16 gnss_crc16(const u8 *data, size_t size)
{
	return extend(0, data, size) >> 16;
}

enum gnss_match gnss_sbp_match(const u8 *data, size_t size, struct gnss_frame *frame,
			       struct gnss_running_sum *running)
{
	size_t payload, length;

	if (size < GNSS_SBP_HEADER)
		return gnss_frame_partial(frame, GNSS_SBP_HEADER);

	/* No message has type 0, and zeros after any 0x55 would pass the CRC. */
	frame->type = get_unaligned_le16(data + 1);
	if (!frame->type)
		return GNSS_MATCH_NONE;

	payload = data[GNSS_SBP_HEADER - 1];
	length = GNSS_SBP_HEADER + payload;
	if (size < length + GNSS_SBP_TRAILER)
		return gnss_frame_partial(frame, length + GNSS_SBP_TRAILER);
	if (gnss_checksum_of(&crc, running, data, 1, length - 1) >> 16 !=
	    get_unaligned_le16(data + length))
		return GNSS_MATCH_CORRUPT;

	return gnss_frame_whole(frame, data, GNSS_SBP_HEADER, payload, GNSS_SBP_TRAILER);
}

size_t gnss_sbp_seal(u8 *frame, u16 type, u16 sender, size_t payload_length)
{
	size_t length = GNSS_SBP_HEADER + payload_length;

	frame[0] = GNSS_SBP_SYNC;
	put_unaligned_le16(type, frame + 1);
	put_unaligned_le16(sender, frame + 3);
	frame[GNSS_SBP_HEADER - 1] = payload_length;
	put_unaligned_le16(gnss_crc16(frame + 1, length - 1), frame + length);
	return length + GNSS_SBP_TRAILER;
}
