/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Assistance: what a receiver stores, and how soon that gives it a fix. */
#ifndef GNSS_SIM_ASSIST_H
#define GNSS_SIM_ASSIST_H

#include "receiver.h"

/*
 * Offered each frame that a Teseo or a Quectel is about to obey. Returns true
 * if it took the frame, having put any replies in @rx->out; the caller adds the
 * echo of a sentence. The frame's arrival_ns is on the scale of @rx->now.
 */
bool sim_assist_obey(struct sim_receiver *rx, const struct gnss_frame *frame,
		     bool refuse);

/* Drop from the store the mask @forget of &enum sim_knowledge. */
void sim_assist_forget(struct sim_receiver *rx, unsigned int forget);

/* From the engine's start to its first fix, given what it knows now. */
s64 sim_assist_time_to_fix(const struct sim_receiver *rx);

#endif /* GNSS_SIM_ASSIST_H */
