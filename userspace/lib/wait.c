// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Signals and waits. */
#include <poll.h>
#include <signal.h>
#include <time.h>

#include "output.h"
#include "wait.h"

static const int stop_signals[] = { SIGINT, SIGTERM, SIGHUP };
static volatile sig_atomic_t caught;

static void note_signal(int number)
{
	caught = number;
}

void stop_catch_signals(void)
{
	struct sigaction action = { .sa_handler = note_signal }, old;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(stop_signals); i++) {
		sigaction(stop_signals[i], &action, &old);
		/* As under nohup. */
		if (stop_signals[i] == SIGHUP && old.sa_handler == SIG_IGN)
			signal(SIGHUP, SIG_IGN);
	}
	signal(SIGPIPE, SIG_IGN);
	signal(SIGXFSZ, SIG_IGN);
}

int stop_signal(void)
{
	return caught;
}

bool stop_requested(void)
{
	return caught || standard_output.error;
}

s64 monotonic_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (s64)now.tv_sec * MSEC_PER_SEC + now.tv_nsec / NSEC_PER_MSEC;
}

/* poll(), without a gap in which a stop signal could go unnoticed. */
static int poll_unless_stopped(struct pollfd *fds, nfds_t count, int timeout_ms)
{
	struct timespec timeout = {
		.tv_sec = timeout_ms / MSEC_PER_SEC,
		.tv_nsec = timeout_ms % MSEC_PER_SEC * NSEC_PER_MSEC,
	};
	sigset_t blocked, old;
	int ready = -EINTR;
	size_t i;

	sigemptyset(&blocked);
	for (i = 0; i < ARRAY_SIZE(stop_signals); i++)
		sigaddset(&blocked, stop_signals[i]);

	sigprocmask(SIG_BLOCK, &blocked, &old);
	while (ready == -EINTR && !stop_requested()) {
		ready = ppoll(fds, count, timeout_ms < 0 ? NULL : &timeout, &old);
		if (ready < 0)
			ready = -errno;
	}
	sigprocmask(SIG_SETMASK, &old, NULL);
	return ready;
}

int wait_readable(int fd, int timeout_ms)
{
	struct pollfd fds[] = { { .fd = fd, .events = POLLIN }, { .fd = -1 } };
	int ready;

	if (stop_requested())
		return -EINTR;
	if (poll(fds, 1, 0) > 0)
		return 0;

	/* Whoever has read our output so far may leave while we wait. */
	output_flush(&standard_output);
	if (standard_output.written)
		fds[1].fd = standard_output.fd;

	ready = poll_unless_stopped(fds, ARRAY_SIZE(fds), timeout_ms);
	if (ready <= 0)
		return ready ?: -ETIMEDOUT;
	if (fds[1].revents) {
		standard_output.error = EPIPE;
		return -EINTR;
	}
	return 0;
}

int wait_ms(int ms)
{
	int error = wait_readable(-1, ms);

	return error == -ETIMEDOUT ? 0 : error;
}
