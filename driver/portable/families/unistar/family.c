// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The UniStar family. Its document has neither commands nor health reports. */
#include "models.h"
#include "unistar.h"

const struct gnss_profile gnss_unistar_profile = {
	.protocols = BIT(GNSS_EPOCH_PROTOCOL_UNISTAR),
};

static const struct gnss_protocol protocol = {
	.id = GNSS_EPOCH_PROTOCOL_UNISTAR,
	.name = "unistar",
	.sync = GNSS_NO_SYNC,
	.match = gnss_unistar_match,
};

const struct gnss_family gnss_unistar_family = {
	.protocol = &protocol,
	.decodes = BIT(GNSS_EPOCH_PROTOCOL_UNISTAR),
	.decode = gnss_unistar_decode,
};
