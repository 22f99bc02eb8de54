// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The Teseo family: what its models can do, and which frames are its own. */
#include "commands.h"
#include "models.h"
#include "portable/standard/nmea/nmea.h"
#include "teseo.h"

#define TESEO_BOOT_MS	5000
#define TESEO_ENGINE \
	(BIT(GNSS_SUSPEND) | BIT(GNSS_RESTART) | BIT(GNSS_FIRMWARE_VERSION))
#define TESEO_SETTINGS \
	(BIT(GNSS_CONSTELLATIONS) | BIT(GNSS_SAVE) | BIT(GNSS_PULSE_ENABLE) | \
	 BIT(GNSS_PULSE_WIDTH) | BIT(GNSS_PULSE_LEAST_FIX) | \
	 BIT(GNSS_SATELLITE_INTERVAL) | BIT(GNSS_OBSERVATION_INTERVAL) | BIT(GNSS_ROLE))

static const struct gnss_id_range satellite_ids[] = {
	{ 141, 177, GNSS_EPOCH_SYSTEM_BEIDOU, 1, true },
	{ 801, 814, GNSS_EPOCH_SYSTEM_NAVIC, 1, true },
	{ 978, 1003, GNSS_EPOCH_SYSTEM_BEIDOU, 38, true },
	{ }
};

const struct gnss_profile gnss_teseo6_profile = {
	.settings = TESEO_ENGINE | TESEO_SETTINGS | GNSS_HEALTH |
		    BIT(GNSS_POSITION_INTERVAL) | BIT(GNSS_EPHEMERIS_INTERVAL),
	.dialect = &gnss_teseo_rtcm3,
	.second_dialect = &gnss_teseo6_nmea,
	.maker_ids = satellite_ids,
	.boot_ms = TESEO_BOOT_MS,
};

/* Its production firmware takes no settings. */
const struct gnss_profile gnss_teseo_app2_profile = {
	.settings = TESEO_ENGINE | GNSS_HEALTH,
	.dialect = &gnss_teseo_rtcm3,
	.second_dialect = &gnss_teseo6_nmea,
	.maker_ids = satellite_ids,
	.boot_ms = TESEO_BOOT_MS,
};

/* A Teseo III's constellation mask has no bit for SBAS. */
#define QUECTEL_PROFILE(lacking) {						\
	.settings = TESEO_ENGINE | TESEO_SETTINGS | BIT(GNSS_FIX_PERIOD) |	\
		    BIT(GNSS_ASSISTED) | BIT(GNSS_RECEIVER_BAUD) |		\
		    BIT(GNSS_ANTENNA),						\
	.fixed_systems = BIT(GNSS_EPOCH_SYSTEM_SBAS) | (lacking),		\
	.dialect = &gnss_teseo3_nmea,						\
	.maker_ids = satellite_ids,						\
	.boot_ms = TESEO_BOOT_MS,						\
	.baud_needs_reboot = true,						\
}

const struct gnss_profile gnss_l89_profile = QUECTEL_PROFILE(0);
const struct gnss_profile gnss_l26_profile = QUECTEL_PROFILE(BIT(GNSS_EPOCH_SYSTEM_NAVIC));

static int decode(struct gnss_decoder *decoder, const struct gnss_frame *frame)
{
	if (frame->protocol == GNSS_EPOCH_PROTOCOL_RTCM3) {
		if (frame->type != TESEO_MESSAGE && frame->type != TESEO_OLD_MESSAGE)
			return -ENOMSG;
		return gnss_teseo_rtcm3_decode(decoder, frame);
	}

	/* The '*' and the checksum follow even the shortest address. */
	if (memcmp(frame->payload, TESEO_PREFIX, strlen(TESEO_PREFIX)))
		return -ENOMSG;

	decoder->maker_ids = satellite_ids;
	return gnss_teseo_nmea_decode(decoder, frame);
}

const struct gnss_family gnss_teseo_family = {
	.decodes = BIT(GNSS_EPOCH_PROTOCOL_NMEA) | BIT(GNSS_EPOCH_PROTOCOL_RTCM3),
	.decode = decode,
	.dialects = { &gnss_teseo3_nmea, &gnss_teseo_rtcm3 },
};
