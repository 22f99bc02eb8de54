// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* --play of a recording: its bytes and pulses, each at its time. */
#include <sys/stat.h>

#include "lib/recording.h"
#include "pulse.h"
#include "replay.h"
#include "wire.h"

/* A longer gap is cut to this and its fraction, which keeps the pulses' phase. */
#define LONGEST_GAP_NS	SIM_S(60)

struct replay {
	struct sim_wire wire;
	struct sim_pulse pulse;
	bool active_low;
	s64 baud;
	s64 shift;		/* from the recording's clock to ours */
	s64 latest;		/* on the recording's clock, or 0 */
	s64 line_free_at;
	size_t waiting;		/* bytes that have begun to arrive */
	u8 data[RECORDING_MAX_DATA];
};

bool sim_is_recording(const char *path)
{
	struct stat status;
	struct input *input;
	int found;

	/* Looking into a pipe would take from it. */
	if (stat(path, &status) || !S_ISREG(status.st_mode))
		return false;

	input = input_open(path);
	found = input ? input_is_recording(input) : -ENOENT;
	input_close(input);
	return found > 0;
}

static void send_at(struct replay *replay, s64 due, const u8 *data, size_t size)
{
	u8 unheard[4096];

	sim_sleep_until(due);
	sim_wire_write_all(&replay->wire, data, size);
	if (replay->wire.readable)
		sim_wire_read(&replay->wire, unheard, sizeof(unheard));
}

/* The host is handed a message when its last byte is in. */
static void finish_message(struct replay *replay, s64 by)
{
	if (!replay->waiting || replay->line_free_at > by)
		return;

	send_at(replay, replay->line_free_at, replay->data, replay->waiting);
	replay->waiting = 0;
}

static s64 time_of(struct replay *replay, s64 at)
{
	s64 gap = at - replay->latest;

	if (!replay->latest)
		replay->shift = sim_now() - at;
	else if (llabs(gap) > LONGEST_GAP_NS)
		replay->shift -= gap - gap % NSEC_PER_SEC - LONGEST_GAP_NS;
	replay->latest = at;
	return at + replay->shift;
}

static void play_event(struct replay *replay, const struct recording_event *event)
{
	s64 due = time_of(replay, event->at);

	finish_message(replay, event->type == RECORDING_EDGE ? due : SIM_NEVER);
	if (event->type == RECORDING_RECEIVED) {
		send_at(replay, due, event->data, event->size);
	} else if (event->type == RECORDING_BEGUN) {
		replay->line_free_at = max(replay->line_free_at, due) +
				       sim_wire_time(event->size, replay->baud);
		replay->waiting = event->size;
		memcpy(replay->data, event->data, event->size);
	} else {
		sim_sleep_until(due);
		if (!event->value || sim_now() - due <= SIM_PULSE_TOO_LATE_NS)
			sim_pulse_drive(&replay->pulse, !!event->value != replay->active_low);
	}
}

static void play_once(struct replay *replay, const char *path)
{
	struct input *input = input_open(path);
	struct recording_event event;
	int result = input ? 1 : -ENOENT;

	replay->latest = 0;
	while (result > 0 && (result = input_event(input, &event)) > 0)
		if (event.type == RECORDING_RECEIVED || event.type == RECORDING_BEGUN ||
		    event.type == RECORDING_EDGE)
			play_event(replay, &event);
	finish_message(replay, SIM_NEVER);
	input_close(input);
	if (result)
		exit(EXIT_FAILURE);
}

static const char *pulse_path(const struct sim_options *options)
{
	for (int i = 0; i < options->preset_count; i++)
		if (!strcmp(options->presets[i], "pulse=off"))
			return NULL;
	return options->pulse;
}

int sim_replay(const struct sim_options *options)
{
	static struct replay replay;

	sim_wire_open(&replay.wire, options);
	sim_pulse_open_line(&replay.pulse, pulse_path(options), options->pulse_active_low);
	replay.active_low = options->pulse_active_low;
	replay.baud = max_t(s64, options->baud != SIM_UNSET ? options->baud :
				 sim_wire_port_baud(&replay.wire), 0);

	for (s64 loop = 0; loop < options->loops; loop++) {
		play_once(&replay, options->subject);
		if (!replay.latest)
			break;
	}
	sim_pulse_drive(&replay.pulse, options->pulse_active_low);
	sim_wire_drain(&replay.wire);
	sim_wire_close(&replay.wire);
	return EXIT_SUCCESS;
}
