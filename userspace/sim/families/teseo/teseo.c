// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Codes and masks that a Teseo uses in both of its protocols. */
#include "teseo.h"

/* Every signal after a system's first, in a constellation mask. */
#define FURTHER_SIGNALS		0xe57b00
#define MULTI_FREQUENCY		135

enum time_validity {
	NO_TIME			= 0,
	RTC_TIME_ACCURATE	= 6,
	POSITION_TIME		= 9,
};

enum dsp_flag {
	AVAILABLE		= BIT(0),
	PREAMBLE_LOCKED		= BIT(1),
	MAIN_FREQUENCY		= BIT(14),
	SPOOFED			= BIT(25),
};

unsigned int sim_teseo_system_id(enum gnss_epoch_system system)
{
	static const u8 ids[GNSS_SYSTEM_COUNT] = {
		[SIM_GPS] = 0, [SIM_GLONASS] = 1, [SIM_QZSS] = 2, [SIM_GALILEO] = 3,
		[SIM_SBAS] = 4, [SIM_BEIDOU] = 7, [SIM_NAVIC] = 10,
	};

	return ids[system];
}

void sim_teseo_set_constellations(const struct sim_model *model,
				  struct sim_settings *settings, u32 mask)
{
	settings->pages[SIM_TESEO_SIGNAL_PAGE][SIM_TESEO_CONSTELLATION_LINE] = mask;
	settings->signals = mask;
	settings->systems = 0;
	for (int system = 0; system < GNSS_SYSTEM_COUNT; system++)
		if (mask & BIT(sim_teseo_system_id(system)))
			settings->systems |= BIT(system) & model->systems;
}

void sim_teseo_prepare(struct sim_receiver *rx)
{
	bool multi_band = rx->model->bands > 1;
	u32 mask = multi_band ? FURTHER_SIGNALS : 0;

	for (int system = 0; system < GNSS_SYSTEM_COUNT; system++)
		if (rx->model->systems & BIT(system))
			mask |= BIT(sim_teseo_system_id(system));
	sim_teseo_set_constellations(rx->model, &rx->factory, mask);
	rx->factory.pages[SIM_TESEO_SIGNAL_PAGE][SIM_TESEO_MULTI_FREQUENCY_LINE] =
		multi_band ? MULTI_FREQUENCY : 0;
}

unsigned int sim_teseo_time_validity(const struct sim_receiver *rx,
				     const struct sim_view *view)
{
	if (sim_has_fix(view))
		return POSITION_TIME;
	return sim_receiver_knows_time(rx) && view->time.week ? RTC_TIME_ACCURATE : NO_TIME;
}

bool sim_teseo_pulse_is_valid(const struct sim_receiver *rx, const struct sim_view *view)
{
	return sim_has_fix(view) && sim_receiver_pulses(rx);
}

u32 sim_teseo_dsp_flags(const struct sim_receiver *rx, const struct sim_sighting *sat,
			const struct sim_observation *obs)
{
	u32 flags = AVAILABLE | PREAMBLE_LOCKED;

	if (obs == sat->observations)
		flags |= MAIN_FREQUENCY;
	if (rx->conditions.spoofing && sat->system == SIM_GPS)
		flags |= SPOOFED;
	return flags;
}

void sim_teseo_begin(struct sim_message *message, enum sim_teseo_subtype subtype)
{
	sim_put_bits(message, 12, SIM_TESEO_NUMBER);
	sim_put_bits(message, 8, subtype);
}
