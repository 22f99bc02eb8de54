// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Selects frames by protocol and type, or by a sentence's address. */
#include "filter.h"
#include "portable/standard/nmea/envelope.h"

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
