/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The time pulse line. */
#ifndef GNSS_SIM_PULSE_H
#define GNSS_SIM_PULSE_H

#include "receiver.h"

/* A pulse that a busy host would delay by more than this is left out. */
#define SIM_PULSE_TOO_LATE_NS	SIM_MS(200)

/**
 * struct sim_pulse - the line, with times on the scale of the receiver's
 * @fd: takes "pull-up" and "pull-down"; negative if no line is wired
 * @path: its name
 * @high: its level
 * @second: the next second to mark
 * @rose_at: when the last pulse began
 * @fall_at: when it will end, or SIM_NEVER if it has
 * @wild_at: when a pulse that marks nothing will begin, or SIM_NEVER
 */
struct sim_pulse {
	int fd;
	const char *path;
	bool high;
	s64 second;
	s64 rose_at;
	s64 fall_at;
	s64 wild_at;
};

/* @path may be NULL. */
void sim_pulse_open(struct sim_pulse *pulse, const struct sim_receiver *rx,
		    const char *path);
void sim_pulse_close(struct sim_pulse *pulse, const struct sim_receiver *rx);

/* The bare line, starting at the level @high. */
void sim_pulse_open_line(struct sim_pulse *pulse, const char *path, bool high);
void sim_pulse_drive(struct sim_pulse *pulse, bool high);

/* When the next edge is due, and making it once it is. */
s64 sim_pulse_due(const struct sim_pulse *pulse, const struct sim_receiver *rx);
void sim_pulse_step(struct sim_pulse *pulse, struct sim_receiver *rx);

#endif /* GNSS_SIM_PULSE_H */
