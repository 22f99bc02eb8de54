/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The commands of real-time assistance. */
#ifndef GNSS_SIM_TESEO_ASSIST_H
#define GNSS_SIM_TESEO_ASSIST_H

#include "sim/receiver.h"

/*
 * Offered each frame that a Teseo or a Quectel is about to obey. Returns true
 * if it took the frame, having put any replies in @rx->out; the caller adds the
 * echo of a sentence. The frame's arrival_ns is on the scale of @rx->now.
 */
bool sim_assist_obey(struct sim_receiver *rx, const struct gnss_frame *frame,
		     bool refuse);

#endif /* GNSS_SIM_TESEO_ASSIST_H */
