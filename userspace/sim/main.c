// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* gnss-sim: the far end of a receiver's serial line. */
#include "options.h"
#include "replay.h"

int main(int argc, char **argv)
{
	struct sim_options options;

	sim_parse_options(&options, argc, argv);
	switch (options.action) {
	case SIM_PLAY:
		return sim_is_recording(options.subject) ? sim_replay(&options) :
							   sim_play(&options);
	case SIM_RECEIVER:
		return sim_run_receiver(&options);
	default:
		return sim_request(&options);
	}
}
