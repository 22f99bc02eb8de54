// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Recognises the port of a Piksi that passes only what a base station sends. */
#include "lib/source.h"
#include "lib/wait.h"
#include "status.h"

enum shipped_message {
	BASE_POSITION = 72,
	OBSERVATIONS = 74,
	GLONASS_BIASES = 117,
	HEARTBEAT = 65535,
};

/* A whole second lies between two. */
#define ENOUGH_HEARTBEATS	2

struct hearing {
	s64 deadline;
	unsigned int heartbeats;
	bool other;
};

static int take_frame(struct source *source, const struct gnss_frame *frame)
{
	struct hearing *hearing = source->context;

	hearing->heartbeats += frame->type == HEARTBEAT;
	hearing->other = frame->protocol != GNSS_EPOCH_PROTOCOL_SBP ||
			 (frame->type != BASE_POSITION && frame->type != OBSERVATIONS &&
			  frame->type != GLONASS_BIASES && frame->type != HEARTBEAT);

	return hearing->other || hearing->heartbeats == ENOUGH_HEARTBEATS ||
	       monotonic_ms() >= hearing->deadline ? SOURCE_END : 0;
}

bool status_is_filtered(const char *path, const struct survey *survey, int timeout_ms)
{
	struct hearing hearing = { .deadline = monotonic_ms() + timeout_ms };
	struct source source = {
		SOURCE_DEFAULTS, .path = path, .timeout_ms = timeout_ms ?: 1,
		.frame = take_frame, .context = &hearing,
	};

	/* The driver remembers a fix from before a reboot brought the filter back. */
	if (survey->denied || !survey->traffic.frames ||
	    (survey->device.fix_mode != GNSS_EPOCH_MODE_NONE &&
	     !strstr(survey->device.compatible, "piksi")))
		return false;

	return !source_run(&source) && !hearing.other && hearing.heartbeats == ENOUGH_HEARTBEATS;
}
