/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* One frame of any protocol: recognising it, and building it. */
#ifndef GNSS_DECODE_FRAME_H
#define GNSS_DECODE_FRAME_H

#include "bits.h"

#define GNSS_PROTOCOL_COUNT	(GNSS_EPOCH_PROTOCOL_UNISTAR + 1)
#define GNSS_PROTOCOLS_ALL	((1U << GNSS_PROTOCOL_COUNT) - 1)

/* UniStar has no sync byte and a weak checksum, so it must be asked for. */
#define GNSS_PROTOCOLS_DEFAULT \
	(GNSS_PROTOCOLS_ALL & ~(1U << GNSS_EPOCH_PROTOCOL_UNISTAR))

/* Bytes before and after the payload, and the longest payload. */
#define GNSS_NMEA_HEADER	1
#define GNSS_NMEA_TRAILER	3
#define GNSS_NMEA_MAX_FRAME	512
#define GNSS_RTCM3_HEADER	3
#define GNSS_RTCM3_TRAILER	3
#define GNSS_RTCM3_MAX_PAYLOAD	1023
#define GNSS_SBP_HEADER		6
#define GNSS_SBP_TRAILER	2
#define GNSS_SBP_MAX_PAYLOAD	255
#define GNSS_UNISTAR_HEADER	5
#define GNSS_UNISTAR_TRAILER	1

#define GNSS_NMEA_SYNC		'$'
#define GNSS_RTCM3_SYNC		0xd3
#define GNSS_SBP_SYNC		0x55

#define GNSS_UNISTAR_TYPE(first, second)	((first) << 8 | (second))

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

/* Each looks at the start of @data, which holds at least one byte. */
enum gnss_match gnss_nmea_match(const u8 *data, size_t size,
				struct gnss_frame *frame);
enum gnss_match gnss_rtcm3_match(const u8 *data, size_t size,
				 struct gnss_frame *frame);
enum gnss_match gnss_sbp_match(const u8 *data, size_t size,
			       struct gnss_frame *frame);
enum gnss_match gnss_unistar_match(const u8 *data, size_t size,
				   struct gnss_frame *frame);

/* The same for whichever of the mask @protocols fits. */
enum gnss_match gnss_frame_match(unsigned int protocols, const u8 *data,
				 size_t size, struct gnss_frame *frame);

const char *gnss_protocol_name(enum gnss_epoch_protocol protocol);

/* The protocol called @name, which need not be terminated, or -EINVAL. */
int gnss_protocol_by_name(const char *name, size_t length);

bool gnss_frame_passes(const struct gnss_frame *frame,
		       const struct gnss_epoch_filter *filter);

/* Bytes of an NMEA payload before its first comma. */
unsigned int gnss_nmea_address_length(const struct gnss_frame *frame);

/* Is the address a talker and a formatter, as in "GPGGA"? */
#define GNSS_NMEA_TALKER_LENGTH		2
#define GNSS_NMEA_FORMATTER_LENGTH	3
bool gnss_nmea_has_talker(const struct gnss_frame *frame);

static inline struct gnss_bits gnss_frame_bits(const struct gnss_frame *frame)
{
	return gnss_bits_of(frame->payload, frame->payload_length);
}

/* The sender of what a rover passes on from its base station. */
#define GNSS_SBP_RELAYED	0

static inline u16 gnss_sbp_sender(const struct gnss_frame *frame)
{
	return get_unaligned_le16(frame->data + 3);
}

/*
 * Each writes header and checksum around a payload that stands at @frame plus
 * the header's size, and returns the bytes to send. NMEA also gets CR and LF,
 * which need two bytes beyond its trailer.
 */
size_t gnss_nmea_seal(u8 *frame, size_t payload_length);
size_t gnss_rtcm3_seal(u8 *frame, size_t payload_length);
size_t gnss_sbp_seal(u8 *frame, u16 type, u16 sender, size_t payload_length);
size_t gnss_unistar_seal(u8 *frame, u16 type, size_t payload_length);

#endif /* GNSS_DECODE_FRAME_H */
