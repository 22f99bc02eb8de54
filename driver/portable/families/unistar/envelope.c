// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The envelope of a UniStar message: id, length and checksum. */
#include "envelope.h"

#define UNISTAR_ID_LENGTH	2

/* Four steps rotate a byte fully, so the bytes of a word can be folded first. */
#define STRIDE			4

static u32 extend(u32 sum, const u8 *data, size_t size)
{
	u32 lanes = sum;

	for (; size >= STRIDE; size -= STRIDE, data += STRIDE)
		lanes ^= get_unaligned_le32(data);
	sum = rol8(lanes >> 24, 2) ^ rol8(lanes >> 16, 4) ^ rol8(lanes >> 8, 6) ^ (u8)lanes;
	while (size--)
		sum = rol8(sum ^ *data++, 2);
	return sum;
}

static u32 join(u32 sum, u32 before, u32 after, unsigned int strides)
{
	return sum ^ before ^ after;
}

static const struct gnss_checksum checksum = { STRIDE, extend, join };

u8 gnss_unistar_checksum(const u8 *data, size_t size)
{
	return extend(0, data, size);
}

/* Replies and errors are text without a checksum. */
static bool unistar_is_text(unsigned int type)
{
	return type == GNSS_UNISTAR_TYPE('R', 'E') ||
	       type == GNSS_UNISTAR_TYPE('E', 'R');
}

enum gnss_match gnss_unistar_match(const u8 *data, size_t size, struct gnss_frame *frame,
				   struct gnss_running_sum *running)
{
	size_t body = 0, length, i;
	u8 sum;

	for (i = 0; i < GNSS_UNISTAR_HEADER; i++) {
		if (i == size)
			return gnss_frame_partial(frame, size + 1);
		if (data[i] < '0' || data[i] > '~')
			return GNSS_MATCH_NONE;
		if (i < UNISTAR_ID_LENGTH)
			continue;
		if (data[i] > 'F' || hex_to_bin(data[i]) < 0)
			return GNSS_MATCH_NONE;
		body = body * 16 + hex_to_bin(data[i]);
	}

	length = GNSS_UNISTAR_HEADER + body;
	if (!body || length > GNSS_EPOCH_MAX_FRAME)
		return GNSS_MATCH_NONE;
	if (size < length)
		return gnss_frame_partial(frame, length);

	frame->type = get_unaligned_be16(data);
	if (unistar_is_text(frame->type)) {
		for (; i < length; i++)
			if (!gnss_is_printable(data[i]) && data[i] != '\r' && data[i] != '\n')
				return GNSS_MATCH_NONE;
		return gnss_frame_whole(frame, data, GNSS_UNISTAR_HEADER, body, 0);
	}

	/* The sum serves for either ending: one more byte is one more step. */
	sum = gnss_checksum_of(&checksum, running, data, 0, length - 2);
	if (rol8(sum ^ data[length - 2], 2) == data[length - 1])
		return gnss_frame_whole(frame, data, GNSS_UNISTAR_HEADER,
					body - GNSS_UNISTAR_TRAILER, GNSS_UNISTAR_TRAILER);

	/* Other text messages spell their checksum out. */
	if (body >= 2 && gnss_hex_byte(data + length - 2) == sum)
		return gnss_frame_whole(frame, data, GNSS_UNISTAR_HEADER, body - 2, 2);
	return GNSS_MATCH_CORRUPT;
}

size_t gnss_unistar_seal(u8 *frame, u16 type, size_t payload_length)
{
	size_t trailer = unistar_is_text(type) ? 0 : GNSS_UNISTAR_TRAILER;
	size_t length = GNSS_UNISTAR_HEADER + payload_length;
	size_t body = payload_length + trailer;

	put_unaligned_be16(type, frame);
	frame[2] = hex_asc_upper_lo(body >> 8);
	frame[3] = hex_asc_upper_hi(body);
	frame[4] = hex_asc_upper_lo(body);
	if (trailer)
		frame[length] = gnss_unistar_checksum(frame, length);
	return length + trailer;
}
