/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The scene as an epoch, which is what the encoders take. */
#ifndef GNSS_SIM_RECORD_H
#define GNSS_SIM_RECORD_H

#include "encoders/sink.h"
#include "portable/epoch/assembler.h"
#include "sim/receiver.h"

struct sim_record {
	struct gnss_epoch_view view;
	struct gnss_epoch epoch;
	struct gnss_epoch_sat sats[SIM_MAX_IN_VIEW];
	struct gnss_epoch_obs obs[SIM_MAX_IN_VIEW * SIM_MAX_SIGNALS];
};

/* With the first @bands signals of each satellite. */
void sim_make_record(struct sim_record *record, const struct sim_view *view, unsigned int bands);

struct frame_sink sim_sink(struct sim_output *out);

#endif /* GNSS_SIM_RECORD_H */
