/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* One frame of any protocol, and what it takes to recognise one. */
#ifndef GNSS_FRAME_H
#define GNSS_FRAME_H

#include "bits.h"
#include "checksum.h"

/**
 * struct gnss_frame - a frame that passed its checksum
 * @data: its first byte
 * @payload: what lies between header and checksum; for NMEA, '$' and '*'
 * @length: bytes at @data, up to the checksum's end: no line ending
 * @payload_length: bytes at @payload
 * @protocol: its protocol
 * @type: as in &struct gnss_epoch_frame
 * @arrival_ns: when its first byte arrived, on the caller's clock
 */
struct gnss_frame {
	const u8 *data;
	const u8 *payload;
	unsigned int length;
	unsigned int payload_length;
	enum gnss_epoch_protocol protocol;
	unsigned int type;
	s64 arrival_ns;
};

enum gnss_match {
	GNSS_MATCH_NONE,	/* no frame starts here */
	GNSS_MATCH_PARTIAL,	/* no verdict before frame->length bytes */
	GNSS_MATCH_CORRUPT,	/* a frame's shape with a wrong checksum */
	GNSS_MATCH_FRAME,
};

#define GNSS_MAX_PROTOCOLS	6

/* A stream's running sums, and the @offset in it at which a frame is sought. */
struct gnss_stream_sums {
	u64 offset;
	struct gnss_running_sum of[GNSS_MAX_PROTOCOLS];
};

#define GNSS_NO_SYNC	(-1)

/**
 * struct gnss_protocol - how to tell a protocol's frames
 * @id: its number
 * @name: for users
 * @sync: the first byte of each, or GNSS_NO_SYNC
 * @match: looks at the start of @data, which holds at least that byte. Its
 *	last argument is for gnss_checksum_of(), and may be NULL.
 *
 * Each protocol also has a seal function. That writes header and checksum
 * around a payload that stands at its place in a frame, and returns the bytes
 * to send.
 */
struct gnss_protocol {
	enum gnss_epoch_protocol id;
	const char *name;
	int sync;
	enum gnss_match (*match)(const u8 *data, size_t size, struct gnss_frame *frame,
				 struct gnss_running_sum *running);
};

static inline enum gnss_match gnss_frame_partial(struct gnss_frame *frame, size_t needed)
{
	frame->length = needed;
	return GNSS_MATCH_PARTIAL;
}

static inline enum gnss_match gnss_frame_whole(struct gnss_frame *frame, const u8 *data,
					       size_t header, size_t payload, size_t trailer)
{
	frame->data = data;
	frame->payload = data + header;
	frame->payload_length = payload;
	frame->length = header + payload + trailer;
	return GNSS_MATCH_FRAME;
}

static inline bool gnss_is_printable(u8 c)
{
	return c >= ' ' && c <= '~';
}

/* The value of two hexadecimal digits, or -1. */
static inline int gnss_hex_byte(const u8 *digits)
{
	int high = hex_to_bin(digits[0]), low = hex_to_bin(digits[1]);

	return high < 0 || low < 0 ? -1 : high * 16 + low;
}

static inline struct gnss_bits gnss_frame_bits(const struct gnss_frame *frame)
{
	return gnss_bits_of(frame->payload, frame->payload_length);
}

#endif /* GNSS_FRAME_H */
