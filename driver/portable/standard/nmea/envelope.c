// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The envelope of a sentence: '$', address, checksum. */
#include "envelope.h"

#define NMEA_MIN_ADDRESS	3

static bool is_capital(u8 c)
{
	return c >= 'A' && c <= 'Z';
}

static bool is_digit(u8 c)
{
	return c >= '0' && c <= '9';
}

u8 gnss_nmea_checksum(const u8 *data, size_t size)
{
	u64 sum = 0;

	for (; size >= sizeof(sum); size -= sizeof(sum), data += sizeof(sum))
		sum ^= get_unaligned_le64(data);
	while (size--)
		sum ^= *data++;
	sum ^= sum >> 32;
	sum ^= sum >> 16;
	return sum ^ sum >> 8;
}

/* The first byte from @at on that cannot be inside a sentence, or @size. */
static size_t nmea_payload_end(const u8 *data, size_t at, size_t size)
{
	const u64 ones = 0x0101010101010101ULL;

	/* Eight bytes at a time while all lie between '+' and '~'. */
	for (; at + sizeof(u64) <= size; at += sizeof(u64)) {
		u64 word = get_unaligned_le64(data + at);

		if (((word - ones * '+') | (word + ones) | word) & ones * 0x80)
			break;
	}
	while (at < size && gnss_is_printable(data[at]) && data[at] != '*' &&
	       data[at] != GNSS_NMEA_SYNC)
		at++;
	return at;
}

enum gnss_match gnss_nmea_match(const u8 *data, size_t size, struct gnss_frame *frame,
				struct gnss_running_sum *running)
{
	const size_t last_star = GNSS_NMEA_MAX_FRAME - GNSS_NMEA_TRAILER;
	size_t star, i;

	for (i = GNSS_NMEA_HEADER; i <= NMEA_MIN_ADDRESS; i++) {
		if (i == size)
			return gnss_frame_partial(frame, size + 1);
		if (!is_capital(data[i]) && !is_digit(data[i]))
			return GNSS_MATCH_NONE;
	}

	star = nmea_payload_end(data, i, min(size, last_star));
	if (star == size)
		return gnss_frame_partial(frame, size + 1);
	if (data[star] != '*')
		return GNSS_MATCH_NONE;
	if (star + GNSS_NMEA_TRAILER > size)
		return gnss_frame_partial(frame, star + GNSS_NMEA_TRAILER);

	if (gnss_hex_byte(data + star + 1) != gnss_nmea_checksum(data + 1, star - 1))
		return GNSS_MATCH_CORRUPT;

	frame->type = 0;
	return gnss_frame_whole(frame, data, GNSS_NMEA_HEADER, star - GNSS_NMEA_HEADER,
				GNSS_NMEA_TRAILER);
}

size_t gnss_nmea_seal(u8 *frame, size_t payload_length)
{
	u8 sum = gnss_nmea_checksum(frame + GNSS_NMEA_HEADER, payload_length);
	u8 *end = frame + GNSS_NMEA_HEADER + payload_length;

	frame[0] = GNSS_NMEA_SYNC;
	*end++ = '*';
	*end++ = hex_asc_upper_hi(sum);
	*end++ = hex_asc_upper_lo(sum);
	*end++ = '\r';
	*end++ = '\n';
	return end - frame;
}

unsigned int gnss_nmea_address_length(const struct gnss_frame *frame)
{
	unsigned int length = NMEA_MIN_ADDRESS;

	while (length < frame->payload_length && frame->payload[length] != ',')
		length++;
	return length;
}

bool gnss_nmea_has_talker(const struct gnss_frame *frame)
{
	/* 'P' means proprietary, but Qualcomm uses "PQ" as a talker. */
	return (frame->payload[0] != 'P' || frame->payload[1] == 'Q') &&
	       gnss_nmea_address_length(frame) ==
	       GNSS_NMEA_TALKER_LENGTH + GNSS_NMEA_FORMATTER_LENGTH;
}
