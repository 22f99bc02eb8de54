/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Satellites, their signals and their frequencies, as RINEX names them. */
#ifndef GNSS_DECODE_SIGNALS_H
#define GNSS_DECODE_SIGNALS_H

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

/* The carrier of a RINEX band such as '1', in Hz, or 0 if it is unknown. */
u32 gnss_frequency(struct gnss_epoch_sv sv, char band);

/* The signal that an RTCM3 MSM signal id, 1 to 32, stands for. */
struct gnss_epoch_signal gnss_msm_signal(enum gnss_epoch_system system,
					 unsigned int id);

#endif /* GNSS_DECODE_SIGNALS_H */
