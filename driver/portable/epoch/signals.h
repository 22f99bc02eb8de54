/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Satellites, their signals and their frequencies, as RINEX names them. */
#ifndef GNSS_SIGNALS_H
#define GNSS_SIGNALS_H

#include "port.h"

#define GNSS_SYSTEM_COUNT	(GNSS_EPOCH_SYSTEM_NAVIC + 1)
#define GNSS_SYSTEM_LETTERS	"GRESJCI"
#define GNSS_MAX_SV_NUMBER	99
#define GNSS_MIN_CHANNEL	(-7)
#define GNSS_MAX_CHANNEL	13
#define GNSS_GLONASS_SLOTS	32

#define GNSS_SPEED_OF_LIGHT	299792458	/* m/s */

/* Multiples of the uapi's units in one whole unit. */
#define GNSS_MICRO		1000000
#define GNSS_NANO		1000000000LL
#define GNSS_PICO		1000000000000LL

/* The distance that light covers in a second and in a millisecond, nm. */
#define GNSS_LIGHT_S_NM		(GNSS_SPEED_OF_LIGHT * GNSS_NANO)
#define GNSS_LIGHT_MS_NM	(GNSS_SPEED_OF_LIGHT * 1000000LL)

#define GNSS_MAX_CN0		(100 * GNSS_MICRO)

/* Stands in for a value that was not given. */
#define GNSS_ABSENT		S64_MIN

static inline struct gnss_epoch_sv gnss_sv(enum gnss_epoch_system system,
					   unsigned int number)
{
	return (struct gnss_epoch_sv){
		.system = system,
		.number = number,
		.channel = GNSS_EPOCH_NO_CHANNEL,
	};
}

/* The signal with RINEX @code; if that is NULL or empty, unknown signal @id. */
static inline struct gnss_epoch_signal gnss_signal(const char *code,
						   unsigned int id)
{
	if (!code || !code[0])
		return (struct gnss_epoch_signal){ { '?', '?' }, id };
	return (struct gnss_epoch_signal){ { code[0], code[1] }, 0 };
}

static inline bool gnss_signal_equal(struct gnss_epoch_signal a,
				     struct gnss_epoch_signal b)
{
	return !memcmp(&a, &b, sizeof(a));
}

/* A band's frequency, or 0 if it is unknown; for GLONASS, that of channel 0. */
struct gnss_carrier {
	u32 hz;
	u32 channel_spacing;
};

/* @band is as in RINEX, such as '1'. */
struct gnss_carrier gnss_carrier(enum gnss_epoch_system system, char band);

static inline u32 gnss_carrier_hz(struct gnss_carrier carrier, int channel)
{
	if (!carrier.channel_spacing)
		return carrier.hz;
	if (channel == GNSS_EPOCH_NO_CHANNEL)
		return 0;

	return carrier.hz + channel * carrier.channel_spacing;
}

/* The frequency of a satellite's band in Hz, or 0 if it is unknown. */
u32 gnss_frequency(struct gnss_epoch_sv sv, char band);

/* Nanometres as 1e-9 cycle of a carrier of @hz, and so nm/s as nHz. */
static inline s64 gnss_in_wavelengths(s64 nm, u32 hz)
{
	/* 2^60 / c, as its whole part and 32 bits of fraction. */
	const u64 whole = (1ULL << 60) / GNSS_SPEED_OF_LIGHT;
	const u64 fraction = ((1ULL << 60) % GNSS_SPEED_OF_LIGHT << 32) / GNSS_SPEED_OF_LIGHT;
	s64 cycles = mul_u64_u64_shr(abs(nm), hz * whole + (hz * fraction >> 32), 60);

	return nm < 0 ? -cycles : cycles;
}

/* Give @obs a phase from a distance, in cycles if its frequency is known. */
void gnss_obs_set_phase_range(struct gnss_epoch_obs *obs, s64 nm);

#define GNSS_MSM_SIGNALS	32

struct gnss_msm_signal {
	struct gnss_epoch_signal name;
	struct gnss_carrier carrier;
};

/* The signal that an RTCM3 MSM signal id, counted from 1, stands for. */
struct gnss_epoch_signal gnss_msm_signal(enum gnss_epoch_system system,
					 unsigned int id);

#endif /* GNSS_SIGNALS_H */
