// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Each protocol's header, limit and checksum. */
#include "envelope.h"
#include "portable/families/catalog.h"
#include "portable/families/piksi/envelope.h"
#include "portable/families/ublox/envelope.h"
#include "portable/families/unistar/envelope.h"
#include "portable/standard/nmea/envelope.h"
#include "portable/standard/rtcm3/envelope.h"

static const struct {
	size_t header, max_payload;
} envelopes[GNSS_PROTOCOL_COUNT] = {
	[GNSS_EPOCH_PROTOCOL_NMEA] = {
		GNSS_NMEA_HEADER, GNSS_NMEA_MAX_FRAME - GNSS_NMEA_HEADER - GNSS_NMEA_TRAILER
	},
	[GNSS_EPOCH_PROTOCOL_RTCM3] = { GNSS_RTCM3_HEADER, GNSS_RTCM3_MAX_PAYLOAD },
	[GNSS_EPOCH_PROTOCOL_SBP] = { GNSS_SBP_HEADER, GNSS_SBP_MAX_PAYLOAD },
	[GNSS_EPOCH_PROTOCOL_UNISTAR] = {
		GNSS_UNISTAR_HEADER,
		GNSS_EPOCH_MAX_FRAME - GNSS_UNISTAR_HEADER - GNSS_UNISTAR_TRAILER
	},
	[GNSS_EPOCH_PROTOCOL_UBX] = {
		GNSS_UBX_HEADER, GNSS_EPOCH_MAX_FRAME - GNSS_UBX_HEADER - GNSS_UBX_TRAILER
	},
};

u8 *message_payload(enum gnss_epoch_protocol protocol, u8 frame[GNSS_EPOCH_MAX_FRAME])
{
	return frame + envelopes[protocol].header;
}

size_t message_max_payload(enum gnss_epoch_protocol protocol)
{
	return envelopes[protocol].max_payload;
}

size_t message_seal(const struct message_key *key, u16 sender,
		    u8 frame[GNSS_EPOCH_MAX_FRAME], size_t length)
{
	switch (key->protocol) {
	case GNSS_EPOCH_PROTOCOL_NMEA:
		return gnss_nmea_seal(frame, length);
	case GNSS_EPOCH_PROTOCOL_RTCM3:
		return gnss_rtcm3_seal(frame, length);
	case GNSS_EPOCH_PROTOCOL_SBP:
		return gnss_sbp_seal(frame, key->type, sender, length);
	case GNSS_EPOCH_PROTOCOL_UBX:
		return gnss_ubx_seal(frame, key->type, length);
	default:
		return gnss_unistar_seal(frame, key->type, length);
	}
}
