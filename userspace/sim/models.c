// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The receivers that can be simulated. */
#include <err.h>

#include "protocols/protocols.h"

#define WITHOUT_NAVIC	(SIM_ALL_SYSTEMS & ~BIT(SIM_NAVIC))
#define TESEO_III	(SIM_TESEO_TALKERS | SIM_LEGACY_FRONT_END)

#define QUECTEL_L26(name, more_traits) {				\
	.compatible = "quectel," name,					\
	.protocols = { &sim_teseo_nmea },				\
	.firmware = "BINIMG_STA8090_4_6_15_SIM_ARM",			\
	.systems = WITHOUT_NAVIC,					\
	.bands = 1,							\
	.traits = TESEO_III | SIM_NMEA_3_1 | (more_traits),		\
	.period_ms = 1000,						\
}

static const struct sim_model models[] = {
	{
		.compatible = "gnss-epoch,generic",
		.protocols = { &sim_nmea },
		.systems = SIM_ALL_SYSTEMS,
		.bands = 2,
		.period_ms = 1000,
	}, {
		.compatible = "st,teseo-vi",
		.protocols = { &sim_teseo_rtcm3, &sim_teseo_nmea },
		.firmware = "BINIMG_STA8600_6_1_2_SIM_ARM",
		.systems = SIM_ALL_SYSTEMS,
		.bands = 2,
		.traits = SIM_TESEO_TALKERS | SIM_RAW_SENTENCES,
		.period_ms = 1000,
	}, {
		.compatible = "st,teseo-app2",
		.protocols = { &sim_teseo_rtcm3, &sim_teseo_nmea },
		.firmware = "BINIMG_STA9200_6_1_2_SIM_ARM",
		.systems = SIM_ALL_SYSTEMS,
		.bands = 2,
		.traits = SIM_TESEO_TALKERS | SIM_RAW_SENTENCES | SIM_SAFETY_FIRMWARE,
		.period_ms = 1000,
		.fix_lag = 2,
	}, {
		.compatible = "quectel,l89",
		.protocols = { &sim_teseo_nmea },
		.firmware = "BINIMG_STA8090_4_6_15_SIM_ARM",
		.systems = SIM_ALL_SYSTEMS,
		.bands = 1,
		.traits = TESEO_III,
		.period_ms = 1000,
	},
	QUECTEL_L26("l26-dr", 0),
	QUECTEL_L26("l26-p", SIM_RAW_SENTENCES),
	QUECTEL_L26("l26-t", SIM_RAW_SENTENCES),
	{
		.compatible = "swift-nav,piksi-multi",
		.protocols = { &sim_sbp },
		.firmware = "v3.0.17-sim",
		.systems = WITHOUT_NAVIC,
		.bands = 2,
		.period_ms = 100,
	}, {
		.compatible = "unistar,gnss",
		.protocols = { &sim_unistar, &sim_nmea },
		.systems = BIT(SIM_GPS) | BIT(SIM_GLONASS),
		.bands = 1,
		.traits = SIM_NMEA_3_1,
		.period_ms = 1000,
	},
};

static const struct sim_protocol *find_protocol(const struct sim_model *model,
						const char *name)
{
	if (!name)
		return model->protocols[0];
	if (!strcmp(name, sim_truth.name))
		return &sim_truth;
	for (size_t i = 0; i < ARRAY_SIZE(model->protocols); i++)
		if (model->protocols[i] && !strcmp(name, model->protocols[i]->name))
			return model->protocols[i];
	errx(SIM_EXIT_USAGE, "%s does not speak '%s'; see --help", model->compatible, name);
}

void sim_choose_model(struct sim_receiver *rx, const char *compatible,
		      const char *protocol)
{
	for (size_t i = 0; i < ARRAY_SIZE(models); i++) {
		if (strcmp(compatible, models[i].compatible))
			continue;
		rx->model = &models[i];
		rx->protocol = find_protocol(rx->model, protocol);
		return;
	}
	errx(SIM_EXIT_USAGE, "no receiver is called '%s'; see --help", compatible);
}

void sim_list_models(FILE *file)
{
	for (size_t i = 0; i < ARRAY_SIZE(models); i++) {
		const struct sim_protocol *second = models[i].protocols[1];

		fprintf(file, "  %-22s %s%s%s\n", models[i].compatible,
			models[i].protocols[0]->name, second ? ", " : "",
			second ? second->name : "");
	}
}
