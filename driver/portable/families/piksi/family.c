// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The Piksi family: what it can do, and its protocol. */
#include "commands.h"
#include "models.h"
#include "sbp.h"

const struct gnss_profile gnss_piksi_profile = {
	.settings = BIT(GNSS_FIX_PERIOD) | BIT(GNSS_CONSTELLATIONS) |
		    BIT(GNSS_PULSE_WIDTH) | BIT(GNSS_OBSERVATION_INTERVAL) |
		    BIT(GNSS_RECEIVER_BAUD) | BIT(GNSS_RECEIVER_PORT) |
		    BIT(GNSS_ROLE) | BIT(GNSS_FIXED_POSITION) |
		    BIT(GNSS_RESTART) | BIT(GNSS_SAVE) |
		    BIT(GNSS_FIRMWARE_VERSION) | BIT(GNSS_ANTENNA),
	.fixed_systems = BIT(GNSS_EPOCH_SYSTEM_NAVIC),
	.dialect = &gnss_piksi_sbp,
	.port_property = "swift-nav,uart",
	.boot_ms = 60000,
	.cold_is_reboot = true,
};

static const struct gnss_protocol protocol = {
	.id = GNSS_EPOCH_PROTOCOL_SBP,
	.name = "sbp",
	.sync = GNSS_SBP_SYNC,
	.match = gnss_sbp_match,
};

const struct gnss_family gnss_piksi_family = {
	.protocol = &protocol,
	.init = gnss_crc16_init,
	.decodes = BIT(GNSS_EPOCH_PROTOCOL_SBP),
	.decode = gnss_sbp_decode,
	.dialects = { &gnss_piksi_sbp },
};
