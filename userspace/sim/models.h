/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The models and their protocols. They are written from the makers' documents and
 * share only the list of models and the frames' envelopes with the driver, so
 * that each side checks the other.
 */
#ifndef GNSS_SIM_MODELS_H
#define GNSS_SIM_MODELS_H

#include "portable/families/catalog.h"
#include "receiver.h"

#define SIM_WITHOUT_NAVIC	(SIM_ALL_SYSTEMS & ~BIT(SIM_NAVIC))

/* A family's folder defines one for each model that the driver has. */
#define SIM_DECLARE_MODEL(folder, identifier, compatible, baud, profile) \
	extern const struct sim_model sim_model_##identifier;
GNSS_MODELS(SIM_DECLARE_MODEL)

/* The one compatible of u-blox is an F9P; this is the generation before keys. */
extern const struct sim_model sim_model_m8t;

extern const struct sim_protocol sim_nmea;

/* The scene itself as JSON Lines, with the keys of "gnssctl epochs". */
extern const struct sim_protocol sim_truth;

#endif /* GNSS_SIM_MODELS_H */
