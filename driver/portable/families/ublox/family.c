// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The u-blox family: what it can do, and its protocol. */
#include "commands.h"
#include "models.h"
#include "ubx.h"

const struct gnss_profile gnss_ublox_profile = {
	/* All there are but the port, which it tells. A product refuses those that it lacks. */
	.settings = GENMASK(GNSS_SETTING_COUNT - 1, 0) & ~BIT(GNSS_RECEIVER_PORT),
	.dialect = &gnss_ublox_ubx,
	.boot_ms = 5000,
};

static const struct gnss_protocol protocol = {
	.id = GNSS_EPOCH_PROTOCOL_UBX,
	.name = "ubx",
	.sync = GNSS_UBX_SYNC,
	.match = gnss_ubx_match,
};

const struct gnss_family gnss_ublox_family = {
	.protocol = &protocol,
	.decodes = BIT(GNSS_EPOCH_PROTOCOL_UBX),
	.decode = gnss_ubx_decode,
	.dialects = { &gnss_ublox_ubx },
};
