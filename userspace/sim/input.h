/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the receiver hears: framing, and commands that wait their turn. */
#ifndef GNSS_SIM_INPUT_H
#define GNSS_SIM_INPUT_H

#include "receiver.h"

#define SIM_MAX_PENDING	256

struct sim_command {
	s64 due;
	bool refuse;
	bool mute;
	struct gnss_frame frame;
	u8 data[GNSS_EPOCH_MAX_FRAME];
};

/**
 * struct sim_input - start with all of it zero
 * @held: bytes in @buffer
 * @heard_at: when the last of them came
 * @buffer: the start of a frame
 * @taken: commands taken from @pending
 * @queued: commands put there
 * @pending: a ring
 */
struct sim_input {
	size_t held;
	s64 heard_at;
	u8 buffer[GNSS_EPOCH_MAX_FRAME];
	unsigned int taken;
	unsigned int queued;
	struct sim_command pending[SIM_MAX_PENDING];
};

void sim_input_feed(struct sim_input *input, struct sim_receiver *rx,
		    const u8 *data, size_t size);

/* Carry out the commands that are due. Returns when the next will be. */
s64 sim_input_serve(struct sim_input *input, struct sim_receiver *rx);

#endif /* GNSS_SIM_INPUT_H */
