// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Tables of carrier frequencies and signal ids. */
#include "signals.h"

#define L1	1575420000
#define L2	1227600000
#define L5	1176450000
#define E6	1278750000
#define E5B	1207140000
#define E5AB	1191795000

#define GLONASS_G1_SPACING	562500
#define GLONASS_G2_SPACING	437500

static const u32 frequencies[GNSS_SYSTEM_COUNT][10] = {
	[GNSS_EPOCH_SYSTEM_GPS] = { [1] = L1, [2] = L2, [5] = L5 },
	[GNSS_EPOCH_SYSTEM_GLONASS] = {
		[1] = 1602000000, [2] = 1246000000, [3] = 1202025000,
		[4] = 1600995000, [6] = 1248060000,
	},
	[GNSS_EPOCH_SYSTEM_GALILEO] = {
		[1] = L1, [5] = L5, [6] = E6, [7] = E5B, [8] = E5AB,
	},
	[GNSS_EPOCH_SYSTEM_SBAS] = { [1] = L1, [5] = L5 },
	[GNSS_EPOCH_SYSTEM_QZSS] = { [1] = L1, [2] = L2, [5] = L5, [6] = E6 },
	[GNSS_EPOCH_SYSTEM_BEIDOU] = {
		[1] = L1, [2] = 1561098000, [5] = L5, [6] = 1268520000,
		[7] = E5B, [8] = E5AB,
	},
	[GNSS_EPOCH_SYSTEM_NAVIC] = { [1] = L1, [5] = L5, [9] = 2492028000U },
};

struct gnss_carrier gnss_carrier(enum gnss_epoch_system system, char band)
{
	struct gnss_carrier carrier = {};

	if (system < GNSS_SYSTEM_COUNT && band >= '0' && band <= '9')
		carrier.hz = frequencies[system][band - '0'];
	if (system == GNSS_EPOCH_SYSTEM_GLONASS && (band == '1' || band == '2'))
		carrier.channel_spacing = band == '1' ? GLONASS_G1_SPACING : GLONASS_G2_SPACING;
	return carrier;
}

u32 gnss_frequency(struct gnss_epoch_sv sv, char band)
{
	return gnss_carrier_hz(gnss_carrier(sv.system, band), sv.channel);
}

void gnss_obs_set_phase_range(struct gnss_epoch_obs *obs, s64 nm)
{
	u32 hz = gnss_frequency(obs->sv, obs->signal.code[0]);

	obs->flags |= hz ? GNSS_EPOCH_OBS_HAS_PHASE : GNSS_EPOCH_OBS_HAS_PHASE_RANGE;
	obs->phase = hz ? gnss_in_wavelengths(nm, hz) : nm;
}

static const char msm_codes[GNSS_SYSTEM_COUNT][GNSS_MSM_SIGNALS + 1][3] = {
	[GNSS_EPOCH_SYSTEM_GPS] = {
		[2] = "1C", "1P", "1W", [8] = "2C", "2P", "2W",
		[15] = "2S", "2L", "2X", [22] = "5I", "5Q", "5X",
		[30] = "1S", "1L", "1X",
	},
	[GNSS_EPOCH_SYSTEM_GLONASS] = {
		[2] = "1C", "1P", [8] = "2C", "2P",
	},
	[GNSS_EPOCH_SYSTEM_GALILEO] = {
		[2] = "1C", "1A", "1B", "1X", "1Z",
		[8] = "6C", "6A", "6B", "6X", "6Z", [14] = "7I", "7Q", "7X",
		[18] = "8I", "8Q", "8X", [22] = "5I", "5Q", "5X",
	},
	[GNSS_EPOCH_SYSTEM_SBAS] = {
		[2] = "1C", [22] = "5I", "5Q", "5X",
	},
	[GNSS_EPOCH_SYSTEM_QZSS] = {
		[2] = "1C", [9] = "6S", "6L", "6X", [15] = "2S", "2L", "2X",
		[22] = "5I", "5Q", "5X", [30] = "1S", "1L", "1X",
	},
	[GNSS_EPOCH_SYSTEM_BEIDOU] = {
		[2] = "2I", "2Q", "2X", [8] = "6I", "6Q", "6X",
		[14] = "7I", "7Q", "7X", [22] = "5D", "5P", "5X", "7D",
		[30] = "1D", "1P", "1X",
	},
	[GNSS_EPOCH_SYSTEM_NAVIC] = {
		[8] = "9A", [22] = "5A",
	},
};

struct gnss_epoch_signal gnss_msm_signal(enum gnss_epoch_system system,
					 unsigned int id)
{
	return gnss_signal(id < ARRAY_SIZE(msm_codes[0]) ?
			   msm_codes[system][id] : NULL, id);
}
