// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Moves bytes between the receiver and the line. */
#include <err.h>

#include "uart.h"

/*
 * Bytes that were sent just before the other end changed speed may be read
 * just after it, so they are understood for this much longer.
 */
#define GRACE_NS	SIM_MS(300)

/* How long to leave a line alone that takes nothing. */
#define BLOCKED_NS	SIM_MS(10)

void sim_uart_open(struct sim_uart *uart, const struct sim_options *options)
{
	sim_wire_open(&uart->wire, options);
	uart->chunk = options->chunk;
	uart->port_baud = sim_wire_port_baud(&uart->wire);
	if (!options->record)
		return;
	uart->record = fopen(options->record, "w");
	if (!uart->record)
		err(EXIT_FAILURE, "%s", options->record);
}

static bool speeds_match(const struct sim_uart *uart, const struct sim_receiver *rx)
{
	return uart->port_baud <= 0 || !rx->baud || uart->port_baud == rx->baud;
}

void sim_uart_check_speed(struct sim_uart *uart, const struct sim_receiver *rx)
{
	if (speeds_match(uart, rx))
		uart->matched_at = rx->now;
	uart->port_baud = sim_wire_port_baud(&uart->wire);
}

static size_t bytes_carried(const struct sim_uart *uart, const struct sim_receiver *rx)
{
	size_t size = rx->out.size;

	if (uart->chunk != SIM_UNSET)
		size = min_t(size_t, size, uart->chunk);
	if (sim_wire_time(size, rx->baud) <= rx->now - uart->free_at)
		return size;
	return (rx->now - uart->free_at) * rx->baud / SIM_S(10);
}

s64 sim_uart_due(const struct sim_uart *uart, const struct sim_receiver *rx)
{
	size_t chunk = uart->chunk == SIM_UNSET ? sim_wire_chunk(rx->baud) : (size_t)uart->chunk;

	if (!rx->out.size)
		return SIM_NEVER;
	return uart->free_at + sim_wire_time(min(chunk, rx->out.size), rx->baud);
}

void sim_uart_transmit(struct sim_uart *uart, struct sim_receiver *rx)
{
	struct sim_output *out = &rx->out;
	size_t size;

	if (!out->size)
		uart->free_at = rx->now;
	if (sim_uart_due(uart, rx) > rx->now)
		return;

	size = bytes_carried(uart, rx);
	if (!speeds_match(uart, rx))
		sim_uart_check_speed(uart, rx);
	if (rx->conditions.line == SIM_LINE_NOISE || !speeds_match(uart, rx))
		for (size_t i = 0; i < size; i++)
			out->data[i] = random();
	if (rx->conditions.line != SIM_LINE_SILENT)
		size = sim_wire_write(&uart->wire, out->data, size);

	uart->free_at = size ? uart->free_at + sim_wire_time(size, rx->baud) :
			       rx->now + BLOCKED_NS;
	out->size -= size;
	memmove(out->data, out->data + size, out->size);
	if (!out->size)
		uart->free_at = rx->now;
}

void sim_uart_receive(struct sim_uart *uart, struct sim_receiver *rx)
{
	u8 data[4096];
	size_t size = sim_wire_read(&uart->wire, data, sizeof(data));

	if (uart->record &&
	    (fwrite(data, 1, size, uart->record) != size || fflush(uart->record)))
		err(EXIT_FAILURE, "cannot record");
	rx->tally.bytes_received += size;

	sim_uart_check_speed(uart, rx);
	if (sim_receiver_is_up(rx) &&
	    (speeds_match(uart, rx) || rx->now - uart->matched_at < GRACE_NS))
		sim_input_feed(&uart->input, rx, data, size);
}
