// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The receivers that can be simulated. */
#include <err.h>

#include "models.h"

const struct sim_model sim_model_generic = {
	.protocols = { &sim_nmea },
	.systems = SIM_ALL_SYSTEMS,
	.bands = 2,
	.period_ms = 1000,
};

#define MODEL(folder, identifier, compatible, baud, profile) \
	{ compatible, &sim_model_##identifier },

static const struct {
	const char *compatible;
	const struct sim_model *model;
} models[] = {
	GNSS_MODELS(MODEL)
	{ "u-blox,m8t", &sim_model_m8t },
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
	return NULL;
}

void sim_choose_model(struct sim_receiver *rx, const char *compatible,
		      const char *protocol)
{
	for (size_t i = 0; i < ARRAY_SIZE(models); i++) {
		if (strcmp(compatible, models[i].compatible))
			continue;
		rx->model = models[i].model;
		rx->protocol = find_protocol(rx->model, protocol);
		if (!rx->protocol)
			errx(SIM_EXIT_USAGE, "%s does not speak '%s'; see --help",
			     compatible, protocol);
		return;
	}
	errx(SIM_EXIT_USAGE, "no receiver is called '%s'; see --help", compatible);
}

void sim_list_models(FILE *file)
{
	for (size_t i = 0; i < ARRAY_SIZE(models); i++) {
		const struct sim_protocol *second = models[i].model->protocols[1];

		fprintf(file, "  %-22s %s%s%s\n", models[i].compatible,
			models[i].model->protocols[0]->name, second ? ", " : "",
			second ? second->name : "");
	}
}
