/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The Piksi's commands, for its protocol's table. */
#ifndef GNSS_SIM_PIKSI_SBP_H
#define GNSS_SIM_PIKSI_SBP_H

#include "sim/models.h"

/* The simulated Piksi's own sender id. */
#define SIM_PIKSI_SENDER	0x59b3

/* As in &struct sim_protocol. */
void sim_piksi_prepare(struct sim_receiver *rx);
void sim_piksi_greet(struct sim_receiver *rx);
void sim_piksi_obey(struct sim_receiver *rx, const struct gnss_frame *frame, bool refuse);

#endif /* GNSS_SIM_PIKSI_SBP_H */
