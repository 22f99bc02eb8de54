// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A Teseo's constellation mask, which has a bit for each signal. */
#include "commands.h"

/* From DF21P. The lowest bit of each system is the signal that it starts on. */
static const u32 system_signals[] = {
	[GNSS_EPOCH_SYSTEM_GPS] = BIT(0) | BIT(9) | BIT(11) | BIT(17),
	[GNSS_EPOCH_SYSTEM_GLONASS] = BIT(1) | BIT(21),
	[GNSS_EPOCH_SYSTEM_GALILEO] = BIT(3) | BIT(12) | BIT(13) | BIT(23),
	[GNSS_EPOCH_SYSTEM_SBAS] = BIT(4),
	[GNSS_EPOCH_SYSTEM_QZSS] = BIT(2) | BIT(5) | BIT(6) | BIT(15) | BIT(16),
	[GNSS_EPOCH_SYSTEM_BEIDOU] = BIT(7) | BIT(8) | BIT(14) | BIT(18) |
				     BIT(19) | BIT(22),
	[GNSS_EPOCH_SYSTEM_NAVIC] = BIT(10),
};

u32 gnss_teseo_systems_in(u32 signals)
{
	u32 system, systems = 0;

	for (system = 0; system < ARRAY_SIZE(system_signals); system++)
		if (signals & system_signals[system])
			systems |= BIT(system);
	return systems;
}

u32 gnss_teseo_systems_of(struct gnss_link *link, u32 signals)
{
	u32 systems = gnss_teseo_systems_in(signals), left;

	for (left = systems; left; left &= left - 1)
		teseo_link(link)->signals &= ~system_signals[__ffs(left)];
	teseo_link(link)->signals |= signals;
	return systems;
}

u32 gnss_teseo_signals_for(struct gnss_link *link, u32 systems)
{
	u32 system, signals = 0;

	for (system = 0; system < ARRAY_SIZE(system_signals); system++) {
		u32 all = system_signals[system];

		if (systems & BIT(system))
			signals |= (teseo_link(link)->signals & all) ?: BIT(__ffs(all));
	}
	return signals;
}
