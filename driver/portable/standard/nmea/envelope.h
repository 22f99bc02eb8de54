/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The envelope of a sentence: '$', address, checksum. */
#ifndef GNSS_NMEA_ENVELOPE_H
#define GNSS_NMEA_ENVELOPE_H

#include "portable/epoch/frame.h"

#define GNSS_NMEA_SYNC		'$'

/* Bytes before and after the payload, and the longest sentence. */
#define GNSS_NMEA_HEADER	1
#define GNSS_NMEA_TRAILER	3
#define GNSS_NMEA_MAX_FRAME	512

u8 gnss_nmea_checksum(const u8 *data, size_t size);
enum gnss_match gnss_nmea_match(const u8 *data, size_t size, struct gnss_frame *frame,
				struct gnss_running_sum *running);

/* Adds CR and LF too, which need two bytes beyond the trailer. */
size_t gnss_nmea_seal(u8 *frame, size_t payload_length);

/* Bytes of an NMEA payload before its first comma. */
unsigned int gnss_nmea_address_length(const struct gnss_frame *frame);

/* Is the address a talker and a formatter, as in "GPGGA"? */
#define GNSS_NMEA_TALKER_LENGTH		2
#define GNSS_NMEA_FORMATTER_LENGTH	3
bool gnss_nmea_has_talker(const struct gnss_frame *frame);

#endif /* GNSS_NMEA_ENVELOPE_H */
