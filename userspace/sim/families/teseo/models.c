// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The simulated Teseo and Quectel receivers. */
#include "teseo.h"

#define TESEO_III	(SIM_TESEO_TALKERS | SIM_LEGACY_FRONT_END)

#define QUECTEL_L26(more_traits) {					\
	.protocols = { &sim_teseo_nmea },				\
	.firmware = "BINIMG_STA8090_4_6_15_SIM_ARM",			\
	.systems = SIM_WITHOUT_NAVIC,					\
	.bands = 1,							\
	.traits = TESEO_III | SIM_NMEA_3_1 | (more_traits),		\
	.period_ms = 1000,						\
}

const struct sim_model sim_model_teseo_vi = {
	.protocols = { &sim_teseo_rtcm3, &sim_teseo_nmea },
	.firmware = "BINIMG_STA8600_6_1_2_SIM_ARM",
	.systems = SIM_ALL_SYSTEMS,
	.bands = 2,
	.traits = SIM_TESEO_TALKERS | SIM_RAW_SENTENCES,
	.period_ms = 1000,
};

const struct sim_model sim_model_teseo_app2 = {
	.protocols = { &sim_teseo_rtcm3, &sim_teseo_nmea },
	.firmware = "BINIMG_STA9200_6_1_2_SIM_ARM",
	.systems = SIM_ALL_SYSTEMS,
	.bands = 2,
	.traits = SIM_TESEO_TALKERS | SIM_RAW_SENTENCES | SIM_SAFETY_FIRMWARE,
	.period_ms = 1000,
	.fix_lag = 2,
};

const struct sim_model sim_model_l89 = {
	.protocols = { &sim_teseo_nmea },
	.firmware = "BINIMG_STA8090_4_6_15_SIM_ARM",
	.systems = SIM_ALL_SYSTEMS,
	.bands = 1,
	.traits = TESEO_III,
	.period_ms = 1000,
};

const struct sim_model sim_model_l26_dr = QUECTEL_L26(0);
const struct sim_model sim_model_l26_p = QUECTEL_L26(SIM_RAW_SENTENCES);
const struct sim_model sim_model_l26_t = QUECTEL_L26(SIM_RAW_SENTENCES);
