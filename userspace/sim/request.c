// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* --tell, --get and --wait: the client's side of the socket. */
#include <err.h>
#include <sys/socket.h>

#include "remote.h"

#define RETRY_NS	SIM_MS(20)

/* The receiver may have been started only just now. */
static int connect_by(const char *path, s64 deadline)
{
	int fd;

	while ((fd = sim_remote_connect(path)) < 0) {
		if ((errno != ENOENT && errno != ECONNREFUSED) || sim_now() >= deadline)
			err(EXIT_FAILURE, "no simulated receiver at %s", path);
		sim_sleep_until(sim_now() + RETRY_NS);
	}
	return fd;
}

static size_t make_request(const struct sim_options *options, char *packet)
{
	size_t size = 0;

	packet[size++] = '0' + options->action;
	for (int i = 0; i < options->word_count; i++) {
		size_t length = strlen(options->words[i]) + 1;

		if (length > SIM_MAX_PACKET - size)
			errx(SIM_EXIT_USAGE, "the request is too long");
		memcpy(packet + size, options->words[i], length);
		size += length;
	}
	return size;
}

static void time_out(const struct sim_options *options)
{
	fprintf(stderr, "%s: timed out on", program_invocation_short_name);
	for (int i = 0; i < options->word_count; i++)
		fprintf(stderr, " %s", options->words[i]);
	fprintf(stderr, " at %s\n", options->socket);
	exit(EXIT_FAILURE);
}

int sim_request(const struct sim_options *options)
{
	s64 deadline = sim_now() + options->timeout_ns;
	struct pollfd reply = { .events = POLLIN };
	char packet[SIM_MAX_PACKET];
	ssize_t size = make_request(options, packet);
	int status;

	if (!options->socket)
		errx(SIM_EXIT_USAGE, "give --socket or --unit");
	reply.fd = connect_by(options->socket, deadline);
	if (send(reply.fd, packet, size, MSG_NOSIGNAL) < 0)
		err(EXIT_FAILURE, "%s", options->socket);

	do
		sim_poll(&reply, 1, deadline);
	while (!reply.revents && sim_now() < deadline);
	if (!reply.revents)
		time_out(options);

	size = recv(reply.fd, packet, sizeof(packet), 0);
	if (size <= 0)
		errx(EXIT_FAILURE, "the receiver ended without an answer");
	status = packet[0] - '0';
	if (status)
		errx(status, "%.*s", (int)size - 2, packet + 1);
	fwrite(packet + 1, 1, size - 1, stdout);
	return fflush(stdout) ? EXIT_FAILURE : EXIT_SUCCESS;
}
