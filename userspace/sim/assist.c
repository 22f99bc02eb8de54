// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The time to first fix. */
#include "assist.h"

bool sim_assist_obey(struct sim_receiver *rx, const struct gnss_frame *frame,
		     bool refuse)
{
	(void)rx, (void)frame, (void)refuse;
	return false;
}

void sim_assist_forget(struct sim_receiver *rx, unsigned int forget)
{
	rx->knows &= ~forget;
}

s64 sim_assist_time_to_fix(const struct sim_receiver *rx)
{
	if (!(rx->knows & SIM_KNOWS_TIME))
		return SIM_MS(rx->conditions.cold_ttff_ms);
	if (rx->knows & SIM_KNOWS_EPHEMERIS || rx->assisting)
		return SIM_MS(rx->conditions.hot_ttff_ms);
	return SIM_MS(rx->conditions.warm_ttff_ms);
}
