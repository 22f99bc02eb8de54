// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The envelope of a UBX message: sync, class, id, length and checksum. */
#include "envelope.h"

#define SYNC_LENGTH	2
#define STRIDE		16
#define LOW_BYTES	0x00ff00ff00ff00ffULL

/* Words that can be summed before a 16-bit lane of sums of sums overflows. */
#define WORDS_PER_ROUND	14

/* The sum of four 16-bit lanes, each below 256, with the weights given. */
static u8 weigh(u64 lanes, u64 first, u64 second, u64 third, u64 fourth)
{
	return lanes * (first << 48 | second << 32 | third << 16 | fourth) >> 48;
}

/*
 * Fletcher's: A sums the bytes, and B the values of A. Each of the eight places
 * in a word has its own two sums, which are combined at the end.
 */
static u32 extend(u32 sum, const u8 *data, size_t size)
{
	u64 even = 0, odd = 0, sums = 0, word;
	unsigned int words;
	u8 a = sum, b = (sum >> 8) + a * (size - size % sizeof(word));

	while (size >= sizeof(word)) {
		words = min_t(size_t, size / sizeof(word), WORDS_PER_ROUND);
		for (size -= words * sizeof(word); words--; data += sizeof(word)) {
			word = get_unaligned_le64(data);
			even += word & LOW_BYTES;
			odd += word >> 8 & LOW_BYTES;
			sums += even + odd;
		}
		even &= LOW_BYTES;
		odd &= LOW_BYTES;
		sums &= LOW_BYTES;
	}

	a += weigh(even + odd, 1, 1, 1, 1);
	b += weigh(sums, 8, 8, 8, 8) - weigh(even, 0, 2, 4, 6) - weigh(odd, 1, 3, 5, 7);
	while (size--) {
		a += *data++;
		b += a;
	}
	return b << 8 | a;
}

static u32 join(u32 sum, u32 before, u32 after, unsigned int strides)
{
	u8 a = sum - before;
	u8 b = (sum >> 8) - (before >> 8) + a * strides * STRIDE + (after >> 8);

	return b << 8 | (u8)(a + after);
}

static const struct gnss_checksum fletcher = { STRIDE, extend, join };

enum gnss_match gnss_ubx_match(const u8 *data, size_t size, struct gnss_frame *frame,
			       struct gnss_running_sum *running)
{
	size_t payload, length;

	if (size < SYNC_LENGTH)
		return gnss_frame_partial(frame, SYNC_LENGTH);
	if (data[1] != GNSS_UBX_SYNC_2)
		return GNSS_MATCH_NONE;
	if (size < GNSS_UBX_HEADER)
		return gnss_frame_partial(frame, GNSS_UBX_HEADER);

	/* No message has class 0, and zeros after the sync would pass the checksum. */
	payload = get_unaligned_le16(data + 4);
	if (!data[2] || payload > GNSS_UBX_MAX_PAYLOAD)
		return GNSS_MATCH_NONE;

	length = GNSS_UBX_HEADER + payload;
	if (size < length + GNSS_UBX_TRAILER)
		return gnss_frame_partial(frame, length + GNSS_UBX_TRAILER);

	frame->type = get_unaligned_be16(data + SYNC_LENGTH);
	if (gnss_checksum_of(&fletcher, running, data, SYNC_LENGTH, length - SYNC_LENGTH) !=
	    get_unaligned_le16(data + length))
		return GNSS_MATCH_CORRUPT;

	return gnss_frame_whole(frame, data, GNSS_UBX_HEADER, payload, GNSS_UBX_TRAILER);
}

size_t gnss_ubx_seal(u8 *frame, u16 type, size_t payload_length)
{
	size_t length = GNSS_UBX_HEADER + payload_length;

	frame[0] = GNSS_UBX_SYNC;
	frame[1] = GNSS_UBX_SYNC_2;
	put_unaligned_be16(type, frame + SYNC_LENGTH);
	put_unaligned_le16(payload_length, frame + 4);
	put_unaligned_le16(extend(0, frame + SYNC_LENGTH, length - SYNC_LENGTH), frame + length);
	return length + GNSS_UBX_TRAILER;
}
