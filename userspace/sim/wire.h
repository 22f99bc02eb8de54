/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The serial line, and what a test board reveals of its other end. */
#ifndef GNSS_SIM_WIRE_H
#define GNSS_SIM_WIRE_H

#include "options.h"

/**
 * struct sim_wire - an open line
 * @fd: its descriptor
 * @name: its path, for messages
 * @link: the symbolic link to a pty, or NULL
 * @readable: whether bytes can come the other way
 * @unit: N of the gnssN at the other end, or SIM_UNSET
 * @expected: what that device's byte counter will read when all has arrived
 */
struct sim_wire {
	int fd;
	const char *name;
	const char *link;
	bool readable;
	int unit;
	s64 expected;
};

/* These exit with a message when the line fails. */
void sim_wire_open(struct sim_wire *wire, const struct sim_options *options);
void sim_wire_write_all(struct sim_wire *wire, const u8 *data, size_t size);

/* Each moves what it can without waiting, and returns the count. */
size_t sim_wire_write(struct sim_wire *wire, const u8 *data, size_t size);
size_t sim_wire_read(struct sim_wire *wire, u8 *data, size_t size);

/* Wait for the other end to take what was written, unless it has stopped. */
void sim_wire_drain(struct sim_wire *wire);
void sim_wire_close(struct sim_wire *wire);

/* The speed in the registers of the board's UART; 0 if closed, or SIM_UNSET. */
s64 sim_wire_port_baud(const struct sim_wire *wire);

/* Whether the board's supply, enable and reset lines let the receiver run. */
bool sim_wire_powered(const struct sim_wire *wire);

/* How long @size bytes take, with their start and stop bits. */
static inline s64 sim_wire_time(size_t size, s64 baud)
{
	return baud ? SIM_S(size * 10) / baud : 0;
}

/* A chunk that takes about 10 ms, which emulated processors keep up with. */
static inline size_t sim_wire_chunk(s64 baud)
{
	return baud ? baud / 1000 + 1 : 4096;
}

#endif /* GNSS_SIM_WIRE_H */
