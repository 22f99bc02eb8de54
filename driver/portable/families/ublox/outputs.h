/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The periodic messages that the driver turns on and off. */
#ifndef GNSS_UBLOX_OUTPUTS_H
#define GNSS_UBLOX_OUTPUTS_H

#include "commands.h"

/*
 * Those under one interval stand together, the one to turn on first. The long
 * ones lead, so that a role frees a full line with its first commands.
 */
enum ubx_output {
	UBX_OUT_SAT, UBX_OUT_SVINFO, UBX_OUT_GSV, UBX_OUT_GSA, UBX_OUT_SIG,

	UBX_OUT_RAWX, UBX_OUT_RAW,
	UBX_OUT_1074, UBX_OUT_1084, UBX_OUT_1094, UBX_OUT_1124,
	UBX_OUT_1077, UBX_OUT_1087, UBX_OUT_1097, UBX_OUT_1127,

	UBX_OUT_SFRBX, UBX_OUT_SFRB,

	UBX_OUT_PVT, UBX_OUT_SOL, UBX_OUT_POSLLH, UBX_OUT_VELNED, UBX_OUT_HPPOSLLH,
	UBX_OUT_RELPOSNED, UBX_OUT_RMC, UBX_OUT_GGA, UBX_OUT_GLL, UBX_OUT_VTG,

	UBX_OUT_ZDA, UBX_OUT_TIMEGPS, UBX_OUT_TIMEUTC, UBX_OUT_TIMELS, UBX_OUT_TP,
	UBX_OUT_DOP, UBX_OUT_STATUS, UBX_OUT_EOE, UBX_OUT_HW, UBX_OUT_RF, UBX_OUT_SEC_SIG,
	UBX_OUT_1005, UBX_OUT_1230,

	/* These follow the survey, not the role. */
	UBX_OUT_NAV_SVIN, UBX_OUT_TIM_SVIN,
	UBX_OUTPUT_COUNT
};

/* Whether its generation has it. The product may lack it all the same. */
bool gnss_ubx_may_send(struct gnss_link *link, enum ubx_output output);

/* Fixes for each message, or 0 for none. What the receiver lacks is refused. */
int gnss_ubx_get_rate(struct gnss_link *link, enum ubx_output output, u32 *rate);
int gnss_ubx_set_rate(struct gnss_link *link, enum ubx_output output, u8 rate);

int gnss_ubx_get_interval(struct gnss_link *link, enum gnss_setting setting, u32 *ms);
int gnss_ubx_set_interval(struct gnss_link *link, enum gnss_setting setting, u32 ms);

/* The rate that comes closest to once a second without being faster. */
static inline u8 ubx_each_second(u32 period_ms)
{
	return min_t(u32, DIV_ROUND_UP(MSEC_PER_SEC, period_ms), U8_MAX);
}

#endif /* GNSS_UBLOX_OUTPUTS_H */
