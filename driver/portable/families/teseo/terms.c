// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Teseo's signals, signal flags and time scales. */
#include "terms.h"

#define VALIDITY_NONE		0
#define VALIDITY_NO_WEEK	2
#define VALIDITY_APPROXIMATE	7
#define VALIDITY_HIGHEST	10

/* No Teseo with Galileo or BeiDou time is older than this GPS week. */
#define EARLIEST_WEEK		2048

/* The documents name bands. The components are those of a Teseo's own MSM. */
static const char codes[GNSS_SYSTEM_COUNT][TESEO_BANDS][3] = {
	[GNSS_EPOCH_SYSTEM_GPS] = { "1C", "2L", "5Q", "1L" },
	[GNSS_EPOCH_SYSTEM_GLONASS] = { "1C", "2C" },
	[GNSS_EPOCH_SYSTEM_GALILEO] = { "1X", "7Q", "5Q", "6C" },
	[GNSS_EPOCH_SYSTEM_SBAS] = { "1C" },
	[GNSS_EPOCH_SYSTEM_QZSS] = { "1C", "2L", "5Q", "1L", "1Z", "1E" },
	[GNSS_EPOCH_SYSTEM_BEIDOU] = { "2I", "7I", "5P", "1P", "7D", "6I" },
	[GNSS_EPOCH_SYSTEM_NAVIC] = { "5A" },
};

struct gnss_epoch_signal gnss_teseo_signal(enum gnss_epoch_system system,
					   unsigned int band)
{
	return gnss_signal(codes[system][band], band + 1);
}

u32 gnss_teseo_warnings(u32 dsp_flags)
{
	static const struct {
		u32 dsp, obs;
	} meanings[] = {
		{ GENMASK(3, 2), GNSS_EPOCH_OBS_MULTIPATH },
		{ BIT(4) | BIT(15), GNSS_EPOCH_OBS_SLIP },
		{ BIT(8), GNSS_EPOCH_OBS_HALF_CYCLE },
		/* Bit 21: the preamble was propagated, not received. */
		{ BIT(17) | BIT(21), GNSS_EPOCH_OBS_RANGE_SUSPECT },
		{ BIT(18) | BIT(21), GNSS_EPOCH_OBS_PHASE_SUSPECT },
		{ BIT(25), GNSS_EPOCH_OBS_SPOOFED },
	};
	u32 flags = dsp_flags & TESEO_DSP_PREAMBLE ? 0 : GNSS_EPOCH_OBS_RANGE_SUSPECT;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(meanings); i++)
		if (dsp_flags & meanings[i].dsp)
			flags |= meanings[i].obs;
	return flags;
}

enum gnss_epoch_time_source gnss_teseo_time_source(unsigned int validity)
{
	if (validity == VALIDITY_NONE || validity > VALIDITY_HIGHEST)
		return GNSS_EPOCH_TIME_NONE;
	if (validity < VALIDITY_APPROXIMATE)
		return GNSS_EPOCH_TIME_COARSE;
	return validity == VALIDITY_APPROXIMATE ? GNSS_EPOCH_TIME_PROPAGATED :
						  GNSS_EPOCH_TIME_SATELLITES;
}

/* A week may be counted from GPS's first or from its own system's. */
static int gps_week(int week, int first_week)
{
	return week >= 0 && week < EARLIEST_WEEK ? week + first_week : week;
}

struct gnss_instant gnss_teseo_instant(enum teseo_system system, int week,
				       s64 tow_ns, unsigned int validity)
{
	struct gnss_instant instant;

	if (tow_ns == GNSS_ABSENT)
		return (struct gnss_instant){};
	if (validity == VALIDITY_NONE || validity == VALIDITY_NO_WEEK)
		week = GNSS_UNKNOWN;

	switch (system) {
	case TESEO_GPS:
	case TESEO_QZSS:
	case TESEO_QZSS_L1S:
	case TESEO_SBAS:
		return gnss_instant_gps(week, tow_ns);
	case TESEO_GALILEO:
	case TESEO_NAVIC:
		return gnss_instant_gps(gps_week(week, GNSS_GALILEO_FIRST_WEEK), tow_ns);
	case TESEO_BEIDOU:
	case TESEO_BEIDOU_FROM_41:
		return gnss_instant_gps(gps_week(week, GNSS_BEIDOU_FIRST_WEEK),
					tow_ns + GNSS_BEIDOU_LAG_SECONDS * GNSS_NANO);
	case TESEO_GLONASS:
		tow_ns -= GNSS_GLONASS_LEAD_SECONDS * GNSS_NANO;
		fallthrough;
	case TESEO_UTC:
		/* These too are given as GPS weeks and seconds. */
		instant = gnss_instant_gps(week, tow_ns);
		instant.scale = GNSS_SCALE_UTC;
		return instant;
	default:
		return (struct gnss_instant){};
	}
}
