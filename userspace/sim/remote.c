// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The receiver's side of the socket. */
#include <err.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include "remote.h"

struct sockaddr_un sim_remote_address(const char *path)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };

	if (strlen(path) >= sizeof(address.sun_path))
		errx(SIM_EXIT_USAGE, "%s: too long for a socket's path", path);
	strcpy(address.sun_path, path);
	return address;
}

int sim_remote_connect(const char *path)
{
	struct sockaddr_un address = sim_remote_address(path);
	int fd = socket(AF_UNIX, SOCK_SEQPACKET, 0);

	if (fd >= 0 && connect(fd, (struct sockaddr *)&address, sizeof(address))) {
		close(fd);
		return -1;
	}
	return fd;
}

static void remove_stale_socket(const char *path)
{
	struct stat old;

	if (lstat(path, &old) || !S_ISSOCK(old.st_mode))
		return;
	if (sim_remote_connect(path) >= 0 || errno != ECONNREFUSED)
		errx(EXIT_FAILURE, "%s: in use", path);
	unlink(path);
}

void sim_remote_open(struct sim_remote *remote, const char *path)
{
	struct sockaddr_un address;

	remote->fd = -1;
	remote->path = path;
	for (int i = 0; i < SIM_MAX_CLIENTS; i++)
		remote->clients[i].fd = -1;
	if (!path)
		return;

	address = sim_remote_address(path);
	remove_stale_socket(path);
	remote->fd = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK, 0);
	if (remote->fd < 0 ||
	    bind(remote->fd, (struct sockaddr *)&address, sizeof(address)) ||
	    listen(remote->fd, SIM_MAX_CLIENTS))
		err(EXIT_FAILURE, "%s", path);
}

void sim_remote_close(struct sim_remote *remote)
{
	if (!remote->path)
		return;
	unlink(remote->path);
	close(remote->fd);
}

static int free_slot(const struct sim_remote *remote)
{
	for (int i = 0; i < SIM_MAX_CLIENTS; i++)
		if (remote->clients[i].fd < 0)
			return i;
	return -1;
}

void sim_remote_watch(const struct sim_remote *remote, struct pollfd *fds)
{
	fds[0] = (struct pollfd){ free_slot(remote) < 0 ? -1 : remote->fd, POLLIN, 0 };
	for (int i = 0; i < SIM_MAX_CLIENTS; i++)
		fds[1 + i] = (struct pollfd){ remote->clients[i].fd, POLLIN, 0 };
}

static void dismiss(struct sim_client *client, int status, const char *text)
{
	char packet[SIM_MAX_PACKET];

	snprintf(packet, sizeof(packet), "%d%s", status, text);
	send(client->fd, packet, strlen(packet), MSG_NOSIGNAL | MSG_DONTWAIT);
	close(client->fd);
	*client = (struct sim_client){ .fd = -1 };
}

static bool take_word(struct sim_client *client, struct sim_receiver *rx,
		      enum sim_action action, const char *word, FILE *reply)
{
	if (action == SIM_TELL)
		return sim_assign(rx, word, reply);
	if (action == SIM_GET)
		return sim_print_variable(rx, word, reply);
	if (client->condition_count == SIM_MAX_CONDITIONS) {
		fprintf(reply, "more than %d conditions\n", SIM_MAX_CONDITIONS);
		return false;
	}
	return sim_parse_condition(rx, word, &client->conditions[client->condition_count++],
				   reply);
}

static void serve_client(struct sim_client *client, struct sim_receiver *rx)
{
	char request[SIM_MAX_PACKET + 1] = "", text[SIM_MAX_PACKET] = "";
	ssize_t size = recv(client->fd, request, SIM_MAX_PACKET, MSG_DONTWAIT);
	enum sim_action action = request[0] - '0';
	FILE *reply = size > 0 ? fmemopen(text, sizeof(text) - 1, "w") : NULL;
	bool fine = true;

	if (!reply) {
		dismiss(client, EXIT_FAILURE, "no request\n");
		return;
	}
	if (size == 1)
		sim_print_variables(rx, reply);
	for (char *word = request + 1; fine && word < request + size; word += strlen(word) + 1)
		fine = take_word(client, rx, action, word, reply);
	fclose(reply);

	if (!fine || !client->condition_count)
		dismiss(client, fine ? EXIT_SUCCESS : SIM_EXIT_USAGE, text);
}

void sim_remote_serve(struct sim_remote *remote, const struct pollfd *fds,
		      struct sim_receiver *rx)
{
	for (int i = 0; i < SIM_MAX_CLIENTS; i++)
		if (fds[1 + i].revents && remote->clients[i].fd >= 0)
			serve_client(&remote->clients[i], rx);
	if (fds[0].revents)
		remote->clients[free_slot(remote)].fd = accept(remote->fd, NULL, NULL);
}

void sim_remote_notify(struct sim_remote *remote, const struct sim_receiver *rx)
{
	for (int i = 0; i < SIM_MAX_CLIENTS; i++) {
		struct sim_client *client = &remote->clients[i];
		bool met = client->condition_count;

		for (unsigned int n = 0; met && n < client->condition_count; n++)
			met = sim_condition_holds(rx, &client->conditions[n]);
		if (met)
			dismiss(client, EXIT_SUCCESS, "");
	}
}
