/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* How UBX numbers satellites and signals. Inline, as every observation needs it. */
#ifndef GNSS_UBLOX_SIGNALS_H
#define GNSS_UBLOX_SIGNALS_H

#include "portable/epoch/signals.h"

#define UNKNOWN_SLOT		255
#define SIGNAL_IDS		16

/* freqId counts GLONASS channels from this one. */
#define UBX_FIRST_CHANNEL	(-7)

/* The svIds from @first to @last are the satellites from @number on. */
struct id_range {
	u8 first, last, system, number;
};

/* By gnssId. 4 is IMES, which has no satellites. */
static const struct id_range systems[] = {
	[0] = { 1, 32, GNSS_EPOCH_SYSTEM_GPS, 1 },
	[1] = { 120, 158, GNSS_EPOCH_SYSTEM_SBAS, 20 },
	[2] = { 1, 36, GNSS_EPOCH_SYSTEM_GALILEO, 1 },
	[3] = { 1, 63, GNSS_EPOCH_SYSTEM_BEIDOU, 1 },
	[4] = { 1, 0 },
	[5] = { 1, 10, GNSS_EPOCH_SYSTEM_QZSS, 1 },
	[6] = { 1, 32, GNSS_EPOCH_SYSTEM_GLONASS, 1 },
	[7] = { 1, 14, GNSS_EPOCH_SYSTEM_NAVIC, 1 },
};

static const struct id_range old_ids[] = {
	{ 1, 32, GNSS_EPOCH_SYSTEM_GPS, 1 },
	{ 33, 64, GNSS_EPOCH_SYSTEM_BEIDOU, 6 },
	{ 65, 96, GNSS_EPOCH_SYSTEM_GLONASS, 1 },
	{ 120, 158, GNSS_EPOCH_SYSTEM_SBAS, 20 },
	{ 159, 163, GNSS_EPOCH_SYSTEM_BEIDOU, 1 },
	{ 193, 202, GNSS_EPOCH_SYSTEM_QZSS, 1 },
	{ 211, 246, GNSS_EPOCH_SYSTEM_GALILEO, 1 },
	{ UNKNOWN_SLOT, UNKNOWN_SLOT, GNSS_EPOCH_SYSTEM_GLONASS, 0 },
};

/* By sigId. BeiDou has one for D1 and one for D2 on each of its older signals. */
static const char signal_codes[GNSS_SYSTEM_COUNT][SIGNAL_IDS][3] = {
	[GNSS_EPOCH_SYSTEM_GPS] = { "1C", [3] = "2L", "2S", [6] = "5I", "5Q" },
	[GNSS_EPOCH_SYSTEM_SBAS] = { "1C" },
	[GNSS_EPOCH_SYSTEM_GALILEO] = {
		"1C", "1B", [3] = "5I", "5Q", "7I", "7Q", [8] = "6B", "6C", "6A",
	},
	[GNSS_EPOCH_SYSTEM_BEIDOU] = {
		"2I", "2I", "7I", "7I", "6I", "1P", "1D", "5P", "5D", [10] = "6I",
	},
	[GNSS_EPOCH_SYSTEM_QZSS] = { "1C", "1Z", [4] = "2S", "2L", [8] = "5I", "5Q" },
	[GNSS_EPOCH_SYSTEM_GLONASS] = { "1C", [2] = "2C" },
	[GNSS_EPOCH_SYSTEM_NAVIC] = { "5A" },
};

static inline bool name_in(const struct id_range *range, unsigned int id, struct gnss_epoch_sv *sv)
{
	*sv = gnss_sv(range->system, id - range->first + range->number);
	return id >= range->first && id <= range->last;
}

/* Name a satellite by gnssId and svId. False if there is none such. */
static inline bool gnss_ubx_sv(unsigned int gnss_id, unsigned int sv_id, struct gnss_epoch_sv *sv)
{
	if (gnss_id >= ARRAY_SIZE(systems))
		return false;
	if (name_in(&systems[gnss_id], sv_id, sv))
		return true;

	sv->number = 0;
	return sv->system == GNSS_EPOCH_SYSTEM_GLONASS && sv_id == UNKNOWN_SLOT;
}

/* The same by the single numbering of the older messages. */
static inline bool gnss_ubx_old_sv(unsigned int id, struct gnss_epoch_sv *sv)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(old_ids); i++)
		if (name_in(&old_ids[i], id, sv))
			return true;
	return false;
}

static inline struct gnss_epoch_signal gnss_ubx_signal(enum gnss_epoch_system system,
						       unsigned int sig_id)
{
	return gnss_signal(sig_id < SIGNAL_IDS ? signal_codes[system][sig_id] : NULL, sig_id);
}

#endif /* GNSS_UBLOX_SIGNALS_H */
