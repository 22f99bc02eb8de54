// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* --play: sends a capture down the line. */
#include <err.h>
#include <fcntl.h>
#include <unistd.h>

#include "output.h"
#include "wire.h"

/*
 * An emulated UART has no speed of its own, and unpaced input leaves readers no
 * time to run. So by default each burst is seen in, and followed by a rest.
 */
#define BURST_SIZE	1024
#define REST_BAUD	921600

/* After a stall, the pace is made up for no longer than this. */
#define CATCH_UP_NS	SIM_MS(100)

struct player {
	struct sim_wire wire;
	bool in_bursts;
	s64 baud;
	size_t chunk;
	size_t burst;	/* bytes in the present burst */
	s64 due;	/* when the previous chunk was to arrive */
};

static void send_chunk(struct player *player, const u8 *data, size_t size)
{
	u8 unheard[4096];

	if (player->baud) {
		player->due = max(player->due, sim_now() - CATCH_UP_NS) +
			      sim_wire_time(size, player->baud);
		sim_sleep_until(player->due);
	}
	sim_wire_write_all(&player->wire, data, size);

	player->burst += size;
	if (player->burst < BURST_SIZE)
		return;
	if (player->wire.readable)
		sim_wire_read(&player->wire, unheard, sizeof(unheard));
	if (player->in_bursts) {
		sim_wire_drain(&player->wire);
		sim_sleep_until(sim_now() + sim_wire_time(player->burst, REST_BAUD));
	}
	player->burst = 0;
}

/* Returns whether there was anything to play. */
static bool play_once(struct player *player, int fd, const char *path)
{
	static u8 data[SIM_QUEUE_SIZE];
	size_t room = sizeof(data) - sizeof(data) % player->chunk;
	bool played = false;
	ssize_t size;

	while ((size = read(fd, data, room)) > 0) {
		for (size_t at = 0; at < (size_t)size; at += player->chunk)
			send_chunk(player, data + at, min(player->chunk, size - at));
		played = true;
	}
	if (size < 0)
		err(EXIT_FAILURE, "%s", path);
	return played;
}

int sim_play(const struct sim_options *options)
{
	const char *path = options->subject;
	int fd = strcmp(path, "-") ? open(path, O_RDONLY) : STDIN_FILENO;
	struct player player = {
		.in_bursts = options->baud == SIM_UNSET && options->unit != SIM_UNSET,
		.baud = max(options->baud, 0),
		.chunk = options->chunk,
	};

	if (fd < 0)
		err(EXIT_FAILURE, "%s", path);
	if (options->loops > 1 && lseek(fd, 0, SEEK_CUR) < 0)
		err(EXIT_FAILURE, "cannot loop over %s", path);
	if (options->chunk == SIM_UNSET)
		player.chunk = player.in_bursts ? BURST_SIZE : sim_wire_chunk(player.baud);

	sim_wire_open(&player.wire, options);
	player.due = sim_now();
	for (s64 loop = 0; loop < options->loops && play_once(&player, fd, path); loop++)
		lseek(fd, 0, SEEK_SET);
	sim_wire_drain(&player.wire);
	sim_wire_close(&player.wire);
	return EXIT_SUCCESS;
}
