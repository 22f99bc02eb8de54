// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The envelope of each protocol: sync, length, type and checksum. */
#include "crc.h"
#include "frame.h"

#define NMEA_MIN_ADDRESS	3
#define UNISTAR_ID_LENGTH	2

static enum gnss_match partial(struct gnss_frame *frame, size_t needed)
{
	frame->length = needed;
	return GNSS_MATCH_PARTIAL;
}

static enum gnss_match whole(struct gnss_frame *frame, const u8 *data,
			     size_t header, size_t payload, size_t trailer)
{
	frame->data = data;
	frame->payload = data + header;
	frame->payload_length = payload;
	frame->length = header + payload + trailer;
	return GNSS_MATCH_FRAME;
}

static bool is_printable(u8 c)
{
	return c >= ' ' && c <= '~';
}

static bool is_capital(u8 c)
{
	return c >= 'A' && c <= 'Z';
}

static bool is_digit(u8 c)
{
	return c >= '0' && c <= '9';
}

/* The value of two hexadecimal digits, or -1. */
static int hex_byte(const u8 *digits)
{
	int high = hex_to_bin(digits[0]), low = hex_to_bin(digits[1]);

	return high < 0 || low < 0 ? -1 : high * 16 + low;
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
	while (at < size && is_printable(data[at]) && data[at] != '*' &&
	       data[at] != GNSS_NMEA_SYNC)
		at++;
	return at;
}

enum gnss_match gnss_nmea_match(const u8 *data, size_t size,
				struct gnss_frame *frame)
{
	const size_t last_star = GNSS_NMEA_MAX_FRAME - GNSS_NMEA_TRAILER;
	size_t star, i;

	for (i = GNSS_NMEA_HEADER; i <= NMEA_MIN_ADDRESS; i++) {
		if (i == size)
			return partial(frame, size + 1);
		if (!is_capital(data[i]) && !is_digit(data[i]))
			return GNSS_MATCH_NONE;
	}

	star = nmea_payload_end(data, i, min(size, last_star));
	if (star == size)
		return partial(frame, size + 1);
	if (data[star] != '*')
		return GNSS_MATCH_NONE;
	if (star + GNSS_NMEA_TRAILER > size)
		return partial(frame, star + GNSS_NMEA_TRAILER);

	if (hex_byte(data + star + 1) != gnss_nmea_checksum(data + 1, star - 1))
		return GNSS_MATCH_CORRUPT;

	frame->type = 0;
	return whole(frame, data, GNSS_NMEA_HEADER, star - GNSS_NMEA_HEADER,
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

enum gnss_match gnss_rtcm3_match(const u8 *data, size_t size,
				 struct gnss_frame *frame)
{
	size_t payload, length;

	if (size < GNSS_RTCM3_HEADER)
		return partial(frame, GNSS_RTCM3_HEADER);

	/* The six bits above the length are reserved, and zero. */
	payload = get_unaligned_be16(data + 1);
	if (payload > GNSS_RTCM3_MAX_PAYLOAD)
		return GNSS_MATCH_NONE;

	length = GNSS_RTCM3_HEADER + payload;
	if (size < length + GNSS_RTCM3_TRAILER)
		return partial(frame, length + GNSS_RTCM3_TRAILER);
	if (gnss_crc24q(data, length) != get_unaligned_be24(data + length))
		return GNSS_MATCH_CORRUPT;

	frame->type = payload < 2 ? 0 :
		      get_unaligned_be16(data + GNSS_RTCM3_HEADER) >> 4;
	return whole(frame, data, GNSS_RTCM3_HEADER, payload,
		     GNSS_RTCM3_TRAILER);
}

size_t gnss_rtcm3_seal(u8 *frame, size_t payload_length)
{
	size_t length = GNSS_RTCM3_HEADER + payload_length;

	frame[0] = GNSS_RTCM3_SYNC;
	put_unaligned_be16(payload_length, frame + 1);
	put_unaligned_be24(gnss_crc24q(frame, length), frame + length);
	return length + GNSS_RTCM3_TRAILER;
}

enum gnss_match gnss_sbp_match(const u8 *data, size_t size,
			       struct gnss_frame *frame)
{
	size_t payload, length;

	if (size < GNSS_SBP_HEADER)
		return partial(frame, GNSS_SBP_HEADER);

	/* No message has type 0, and zeros after any 0x55 would pass the CRC. */
	frame->type = get_unaligned_le16(data + 1);
	if (!frame->type)
		return GNSS_MATCH_NONE;

	payload = data[GNSS_SBP_HEADER - 1];
	length = GNSS_SBP_HEADER + payload;
	if (size < length + GNSS_SBP_TRAILER)
		return partial(frame, length + GNSS_SBP_TRAILER);
	if (gnss_crc16(data + 1, length - 1) != get_unaligned_le16(data + length))
		return GNSS_MATCH_CORRUPT;

	return whole(frame, data, GNSS_SBP_HEADER, payload, GNSS_SBP_TRAILER);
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

/* Replies and errors are text without a checksum. */
static bool unistar_is_text(unsigned int type)
{
	return type == GNSS_UNISTAR_TYPE('R', 'E') ||
	       type == GNSS_UNISTAR_TYPE('E', 'R');
}

enum gnss_match gnss_unistar_match(const u8 *data, size_t size,
				   struct gnss_frame *frame)
{
	size_t body = 0, length, i;
	u8 sum;

	for (i = 0; i < GNSS_UNISTAR_HEADER; i++) {
		if (i == size)
			return partial(frame, size + 1);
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
		return partial(frame, length);

	frame->type = get_unaligned_be16(data);
	if (unistar_is_text(frame->type)) {
		for (; i < length; i++)
			if (!is_printable(data[i]) && data[i] != '\r' && data[i] != '\n')
				return GNSS_MATCH_NONE;
		return whole(frame, data, GNSS_UNISTAR_HEADER, body, 0);
	}

	/* The sum serves for either ending: one more byte is one more step. */
	sum = gnss_unistar_checksum(data, length - 2);
	if (rol8(sum ^ data[length - 2], 2) == data[length - 1])
		return whole(frame, data, GNSS_UNISTAR_HEADER,
			     body - GNSS_UNISTAR_TRAILER, GNSS_UNISTAR_TRAILER);

	/* Other text messages spell their checksum out. */
	if (body >= 2 && hex_byte(data + length - 2) == sum)
		return whole(frame, data, GNSS_UNISTAR_HEADER, body - 2, 2);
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

static bool nmea_address_is(const struct gnss_frame *frame, const char *wanted,
			    size_t wanted_length)
{
	unsigned int length = gnss_nmea_address_length(frame);
	const u8 *address = frame->payload;

	if (wanted_length == GNSS_NMEA_FORMATTER_LENGTH && gnss_nmea_has_talker(frame)) {
		address += GNSS_NMEA_TALKER_LENGTH;
		length -= GNSS_NMEA_TALKER_LENGTH;
	}
	return length == wanted_length && !memcmp(address, wanted, length);
}

bool gnss_frame_passes(const struct gnss_frame *frame,
		       const struct gnss_epoch_filter *filter)
{
	size_t length;

	if (filter->protocol != frame->protocol)
		return false;
	if (frame->protocol != GNSS_EPOCH_PROTOCOL_NMEA)
		return filter->type == GNSS_EPOCH_ANY_TYPE ||
		       filter->type == frame->type;

	length = strnlen(filter->address, sizeof(filter->address));
	return !length || nmea_address_is(frame, filter->address, length);
}
