/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The socket on which a running receiver is told and asked. A request is one
 * packet: a digit for its enum sim_action, then terminated words. The reply is
 * one packet: a digit for the exit status, then text.
 */
#ifndef GNSS_SIM_REMOTE_H
#define GNSS_SIM_REMOTE_H

#include <sys/un.h>

#include "variables.h"

#define SIM_MAX_CLIENTS		16
#define SIM_MAX_CONDITIONS	8
#define SIM_MAX_PACKET		4096

/* The listening socket, then the clients. */
#define SIM_REMOTE_FDS		(1 + SIM_MAX_CLIENTS)

struct sim_client {
	int fd;
	unsigned int condition_count;	/* 0 until it waits */
	struct sim_condition conditions[SIM_MAX_CONDITIONS];
};

struct sim_remote {
	int fd;
	const char *path;
	struct sim_client clients[SIM_MAX_CLIENTS];
};

/* With no @path, nothing listens. */
void sim_remote_open(struct sim_remote *remote, const char *path);
void sim_remote_close(struct sim_remote *remote);

/* Fill in SIM_REMOTE_FDS of @fds, and serve them once they have been polled. */
void sim_remote_watch(const struct sim_remote *remote, struct pollfd *fds);
void sim_remote_serve(struct sim_remote *remote, const struct pollfd *fds,
		      struct sim_receiver *rx);

/* Release the clients whose conditions now hold. */
void sim_remote_notify(struct sim_remote *remote, const struct sim_receiver *rx);

struct sockaddr_un sim_remote_address(const char *path);

/* A descriptor connected to @path, or -1. */
int sim_remote_connect(const char *path);

#endif /* GNSS_SIM_REMOTE_H */
