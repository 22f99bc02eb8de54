// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The table of protocols. A new one is a row here. */
#include "decoder.h"

#define NO_SYNC	(-1)

static const struct {
	const char *name;
	int sync;
	enum gnss_match (*match)(const u8 *data, size_t size,
				 struct gnss_frame *frame);
	int (*decode)(struct gnss_decoder *decoder,
		      const struct gnss_frame *frame);
} protocol_table[GNSS_PROTOCOL_COUNT] = {
	[GNSS_EPOCH_PROTOCOL_NMEA] = {
		"nmea", GNSS_NMEA_SYNC, gnss_nmea_match, gnss_nmea_decode
	},
	[GNSS_EPOCH_PROTOCOL_RTCM3] = {
		"rtcm3", GNSS_RTCM3_SYNC, gnss_rtcm3_match, gnss_rtcm3_decode
	},
	[GNSS_EPOCH_PROTOCOL_SBP] = {
		"sbp", GNSS_SBP_SYNC, gnss_sbp_match, gnss_sbp_decode
	},
	[GNSS_EPOCH_PROTOCOL_UNISTAR] = {
		"unistar", NO_SYNC, gnss_unistar_match, gnss_unistar_decode
	},
};

enum gnss_match gnss_frame_match(unsigned int protocols, const u8 *data,
				 size_t size, struct gnss_frame *frame)
{
	enum gnss_match verdict = GNSS_MATCH_NONE, match;
	unsigned int i;

	for (i = 0; i < GNSS_PROTOCOL_COUNT; i++) {
		int sync = protocol_table[i].sync;

		if (!(protocols & BIT(i)) || (sync != data[0] && sync != NO_SYNC))
			continue;

		frame->protocol = i;
		match = protocol_table[i].match(data, size, frame);
		if (match == GNSS_MATCH_FRAME || match == GNSS_MATCH_PARTIAL)
			return match;
		if (match == GNSS_MATCH_CORRUPT)
			verdict = match;
	}
	return verdict;
}

int gnss_protocol_decode(struct gnss_decoder *decoder,
			 const struct gnss_frame *frame)
{
	return protocol_table[frame->protocol].decode(decoder, frame);
}

const char *gnss_protocol_name(enum gnss_epoch_protocol protocol)
{
	return protocol < GNSS_PROTOCOL_COUNT ? protocol_table[protocol].name :
						"unknown";
}

int gnss_protocol_by_name(const char *name, size_t length)
{
	int i;

	for (i = 0; i < GNSS_PROTOCOL_COUNT; i++)
		if (strlen(protocol_table[i].name) == length &&
		    !memcmp(protocol_table[i].name, name, length))
			return i;
	return -EINVAL;
}
