/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The pulse line: timestamps its edges, and queues them for process context. */
#ifndef GNSS_TIME_LINE_H
#define GNSS_TIME_LINE_H

#include <linux/gpio/consumer.h>
#include <linux/kfifo.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

#define GNSS_LINE_QUEUE	16

/* An edge, on CLOCK_MONOTONIC_RAW and CLOCK_REALTIME, and the level after it. */
struct gnss_edge {
	s64 raw;
	s64 real;
	bool active;
};

/**
 * struct gnss_line - a GPIO or DCD line that carries the pulse
 * @work: queued after each edge
 * @gpio: the GPIO, or NULL for DCD
 * @irq: its interrupt, or 0 while that is not requested
 * @threaded: its chip sleeps, so that a thread takes the timestamps, late
 * @active: the GPIO's level after the last edge taken from the queue
 * @sample: its level when it was last read
 * @sampled_at: when that was, or S64_MAX once it has been used
 * @lock: guards the rest, in hard interrupt context on PREEMPT_RT too
 * @listening: edges are wanted
 * @window_start: start of the second in which edges are being counted
 * @window_edges: their count
 * @storm_at: when too many last came, or 0
 * @paused: the interrupt is off because of that
 * @missed: an edge was not queued, so the level has to be read anew
 * @queue: edges not yet taken
 */
struct gnss_line {
	struct work_struct *work;
	struct gpio_desc *gpio;
	int irq;
	bool threaded;
	bool active;
	bool sample;
	s64 sampled_at;

	raw_spinlock_t lock;
	bool listening;
	s64 window_start;
	unsigned int window_edges;
	s64 storm_at;
	bool paused;
	bool missed;
	DECLARE_KFIFO(queue, struct gnss_edge, GNSS_LINE_QUEUE);
};

void gnss_line_init(struct gnss_line *line, struct work_struct *work);

/* Take the timepulse GPIO of @dev. Having none is no error. */
int gnss_line_get_gpio(struct gnss_line *line, struct device *dev);

/* @name must last until gnss_line_stop(), after which @work is not queued. */
int gnss_line_start(struct gnss_line *line, const char *name);
void gnss_line_stop(struct gnss_line *line);

/* Any context. */
void gnss_line_dcd(struct gnss_line *line, bool active);

/* The caller serialises the rest with each other and with gnss_line_stop(). */

/* Take the oldest edge. */
bool gnss_line_next(struct gnss_line *line, struct gnss_edge *edge);

/* With the queue empty: check the level, and end a storm's pause. May sleep. */
void gnss_line_settle(struct gnss_line *line);

/* Has there been a storm within the last seconds? */
bool gnss_line_is_stormy(struct gnss_line *line, s64 now);

#endif /* GNSS_TIME_LINE_H */
