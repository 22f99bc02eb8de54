/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Waiting, in ways that Ctrl-C and a closed pipe can end. Nothing is reported. */
#ifndef GNSS_LIB_WAIT_H
#define GNSS_LIB_WAIT_H

#include "portable/epoch/port.h"

#define WAIT_FOREVER	(-1)

/*
 * From now on SIGINT, SIGTERM and SIGHUP only make system calls fail with EINTR
 * and stop_requested() true, and SIGPIPE is ignored.
 */
void stop_catch_signals(void);

/* The signal that was caught, or 0. */
int stop_signal(void);

/* A signal was caught, or standard_output takes no more. */
bool stop_requested(void);

s64 monotonic_ms(void);

/*
 * 0 once @fd can be read, else -ETIMEDOUT, or -EINTR if a stop is requested.
 * standard_output is flushed first if there is a wait.
 */
int wait_readable(int fd, int timeout_ms);

/* 0 after at least @ms, or -EINTR if a stop is requested. */
int wait_ms(int ms);

#endif /* GNSS_LIB_WAIT_H */
