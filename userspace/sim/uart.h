/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The receiver's serial port: its pace, and what a wrong speed does. */
#ifndef GNSS_SIM_UART_H
#define GNSS_SIM_UART_H

#include "input.h"
#include "wire.h"

/**
 * struct sim_uart - the port, with times on the scale of the receiver's
 * @wire: its line
 * @chunk: the most to write at once, or SIM_UNSET
 * @free_at: when the last byte that was written left it
 * @port_baud: the speed at the other end, or SIM_UNSET
 * @matched_at: when the two speeds were last seen to agree
 * @record: takes every byte that arrives, or is NULL
 * @input: what has arrived
 */
struct sim_uart {
	struct sim_wire wire;
	int chunk;
	s64 free_at;
	s64 port_baud;
	s64 matched_at;
	FILE *record;
	struct sim_input input;
};

void sim_uart_open(struct sim_uart *uart, const struct sim_options *options);

/* Call every so often, to learn the speed at the other end. */
void sim_uart_check_speed(struct sim_uart *uart, const struct sim_receiver *rx);

/* Write the bytes that the line has carried by now. */
void sim_uart_transmit(struct sim_uart *uart, struct sim_receiver *rx);

/* When there will be enough of them again. */
s64 sim_uart_due(const struct sim_uart *uart, const struct sim_receiver *rx);

void sim_uart_receive(struct sim_uart *uart, struct sim_receiver *rx);

#endif /* GNSS_SIM_UART_H */
