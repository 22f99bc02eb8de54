// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The u-blox receivers that can be simulated. */
#include "sim/models.h"

const struct sim_model sim_model_ublox = {
	.protocols = { &sim_nmea },
	.systems = SIM_WITHOUT_NAVIC,
	.bands = 2,
	.period_ms = 1000,
};
