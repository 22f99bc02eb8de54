// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What each family can do, and one row for each compatible string. */
#include "family.h"
#include "model.h"

#define TESEO_BOOT_MS	5000
#define TESEO_ENGINE \
	(BIT(GNSS_SUSPEND) | BIT(GNSS_RESTART) | BIT(GNSS_FIRMWARE_VERSION))
#define TESEO_SETTINGS \
	(BIT(GNSS_CONSTELLATIONS) | BIT(GNSS_SAVE) | BIT(GNSS_PULSE_ENABLE) | \
	 BIT(GNSS_PULSE_WIDTH) | BIT(GNSS_PULSE_LEAST_FIX) | \
	 BIT(GNSS_SATELLITE_INTERVAL) | BIT(GNSS_OBSERVATION_INTERVAL))

static const struct gnss_family teseo6 = {
	.settings = TESEO_ENGINE | TESEO_SETTINGS | GNSS_HEALTH |
		    BIT(GNSS_POSITION_INTERVAL) | BIT(GNSS_EPHEMERIS_INTERVAL),
	.dialect = &gnss_teseo_rtcm3,
	.second_dialect = &gnss_teseo6_nmea,
	.boot_ms = TESEO_BOOT_MS,
};

/* Its production firmware takes no settings. */
static const struct gnss_family teseo_app2 = {
	.settings = TESEO_ENGINE | GNSS_HEALTH,
	.dialect = &gnss_teseo_rtcm3,
	.second_dialect = &gnss_teseo6_nmea,
	.boot_ms = TESEO_BOOT_MS,
};

static const struct gnss_family quectel = {
	.settings = TESEO_ENGINE | TESEO_SETTINGS | BIT(GNSS_FIX_PERIOD) |
		    BIT(GNSS_ASSISTED) | BIT(GNSS_RECEIVER_BAUD) |
		    BIT(GNSS_ANTENNA),
	.dialect = &gnss_teseo3_nmea,
	.boot_ms = TESEO_BOOT_MS,
	.baud_needs_reboot = true,
};

static const struct gnss_family piksi = {
	.settings = BIT(GNSS_FIX_PERIOD) | BIT(GNSS_CONSTELLATIONS) |
		    BIT(GNSS_PULSE_WIDTH) | BIT(GNSS_OBSERVATION_INTERVAL) |
		    BIT(GNSS_RECEIVER_BAUD) | BIT(GNSS_RECEIVER_PORT) |
		    BIT(GNSS_RESTART) | BIT(GNSS_SAVE) |
		    BIT(GNSS_FIRMWARE_VERSION) | BIT(GNSS_ANTENNA),
	.dialect = &gnss_piksi_sbp,
	.boot_ms = 60000,
	.cold_is_reboot = true,
};

/* Its document has neither commands nor health reports. */
static const struct gnss_family unistar;

/* It is sent nothing, but may turn out to report anything. */
static const struct gnss_family generic = {
	.settings = GNSS_HEALTH,
};

static const struct gnss_model models[] = {
	{ "st,teseo-vi", GNSS_PROTOCOLS_DEFAULT, 115200, true, &teseo6 },
	{ "st,teseo-app2", GNSS_PROTOCOLS_DEFAULT, 115200, true, &teseo_app2 },
	{ "quectel,l89", GNSS_PROTOCOLS_DEFAULT, 9600, true, &quectel },
	{ "quectel,l26-dr", GNSS_PROTOCOLS_DEFAULT, 115200, true, &quectel },
	{ "quectel,l26-p", GNSS_PROTOCOLS_DEFAULT, 115200, true, &quectel },
	{ "quectel,l26-t", GNSS_PROTOCOLS_DEFAULT, 9600, true, &quectel },
	{ "swift-nav,piksi-multi", GNSS_PROTOCOLS_DEFAULT, 115200, false, &piksi },
	{ "unistar,gnss", GNSS_PROTOCOLS_ALL, 115200, false, &unistar },
	{ "gnss-epoch,generic", GNSS_PROTOCOLS_DEFAULT, 9600, false, &generic },
};

static const struct gnss_dialect *const dialects[GNSS_PROTOCOL_COUNT] = {
	[GNSS_EPOCH_PROTOCOL_NMEA] = &gnss_teseo3_nmea,
	[GNSS_EPOCH_PROTOCOL_RTCM3] = &gnss_teseo_rtcm3,
	[GNSS_EPOCH_PROTOCOL_SBP] = &gnss_piksi_sbp,
};

const struct gnss_model *gnss_model_by_name(const char *compatible)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(models); i++)
		if (!strcmp(models[i].compatible, compatible))
			return &models[i];

	return NULL;
}

const struct gnss_dialect *gnss_dialect_of(enum gnss_epoch_protocol protocol)
{
	return dialects[protocol];
}
