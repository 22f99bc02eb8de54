/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* --play of a recording: its bytes and pulses, each at its time. */
#ifndef GNSS_SIM_REPLAY_H
#define GNSS_SIM_REPLAY_H

#include "options.h"

bool sim_is_recording(const char *path);
int sim_replay(const struct sim_options *options);

#endif /* GNSS_SIM_REPLAY_H */
