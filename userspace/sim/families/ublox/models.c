// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The u-blox receivers that can be simulated: a ZED-F9P and an LEA-M8T. */
#include "ublox.h"

static void prepare_as_shipped(struct sim_receiver *rx)
{
	sim_ubx_prepare(rx, false);
}

static void prepare_for_ubx(struct sim_receiver *rx)
{
	sim_ubx_prepare(rx, true);
}

#define SETUP(name_, prepare_) {		\
	.name = name_,				\
	.framing = GNSS_EPOCH_PROTOCOL_UBX,	\
	.send_epoch = sim_ubx_send_epoch,	\
	.prepare = prepare_,			\
	.greet = sim_ubx_greet,			\
	.obey = sim_ubx_obey,			\
}

static const struct sim_protocol as_shipped = SETUP("nmea", prepare_as_shipped);
static const struct sim_protocol for_ubx = SETUP("ubx", prepare_for_ubx);

const struct sim_model sim_model_ublox = {
	.protocols = { &as_shipped, &for_ubx },
	.firmware = "EXT CORE 1.00 (f17067)",
	.systems = SIM_WITHOUT_NAVIC,
	.bands = 2,
	.period_ms = 1000,
};

const struct sim_model sim_model_m8t = {
	.protocols = { &as_shipped, &for_ubx },
	.firmware = "EXT CORE 3.01 (111141)",
	.systems = BIT(SIM_GPS) | BIT(SIM_GLONASS) | BIT(SIM_QZSS),
	.bands = 1,
	.period_ms = 1000,
};
