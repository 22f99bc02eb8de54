// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The pulse line: timestamps its edges, and queues them for process context. */
#include <linux/device.h>
#include <linux/interrupt.h>
#include <linux/irq.h>
#include <linux/timekeeping.h>

#include "compat.h"
#include "line.h"

#define STORM_EDGES	200	/* a second */

/*
 * After a storm the interrupt rests. Edges are ignored for longer, to see
 * whether the storm goes on, and because one may have been left pending.
 */
#define STORM_REST_NS	NSEC_PER_SEC
#define STORM_NS	(3LL * NSEC_PER_SEC)

/* An edge that precedes a reading of the level has interrupted by then. */
#define SAMPLE_AGE_NS	(10 * NSEC_PER_MSEC)

void gnss_line_init(struct gnss_line *line, struct work_struct *work)
{
	line->work = work;
	raw_spin_lock_init(&line->lock);
	INIT_KFIFO(line->queue);
}

static bool is_stormy(const struct gnss_line *line, s64 now)
{
	return line->storm_at && now - line->storm_at < STORM_NS;
}

/* Returns whether this edge makes a storm. */
static bool count_edge(struct gnss_line *line, s64 now)
{
	if (now - line->window_start >= NSEC_PER_SEC) {
		line->window_start = now;
		line->window_edges = 0;
	}
	if (++line->window_edges <= STORM_EDGES)
		return false;

	line->storm_at = now;
	line->paused = true;
	return true;
}

/* Returns whether the caller is to turn its interrupt off. */
static bool capture(struct gnss_line *line, bool active)
{
	struct system_time_snapshot now;
	struct gnss_edge edge;
	unsigned long flags;
	bool storm = false;

	ktime_get_snapshot_id(CLOCK_REALTIME, &now);
	edge = (struct gnss_edge){ now.monoraw, now.systime, active };

	raw_spin_lock_irqsave(&line->lock, flags);
	if (line->listening && !line->paused) {
		storm = count_edge(line, edge.raw);
		if (is_stormy(line, edge.raw) || !kfifo_put(&line->queue, edge))
			line->missed = true;
		queue_work(system_highpri_wq, line->work);
	}
	raw_spin_unlock_irqrestore(&line->lock, flags);
	return storm;
}

/*
 * The level is not read here: the chip may sleep, and a short pulse is over
 * already. gnss_line_next() works it out.
 */
static irqreturn_t line_interrupt(int irq, void *line)
{
	if (capture(line, false))
		disable_irq_nosync(irq);
	return IRQ_HANDLED;
}

void gnss_line_dcd(struct gnss_line *line, bool active)
{
	capture(line, active);
}

int gnss_line_get_gpio(struct gnss_line *line, struct device *dev)
{
	struct gpio_desc *gpio = gpiod_get_optional(dev, "timepulse", GPIOD_IN);

	if (IS_ERR(gpio))
		return dev_err_probe(dev, PTR_ERR(gpio), "cannot get the timepulse GPIO\n");

	line->gpio = gpio;
	return 0;
}

static void set_listening(struct gnss_line *line, bool listening)
{
	raw_spin_lock_irq(&line->lock);
	line->listening = listening;
	line->paused = false;
	kfifo_reset(&line->queue);
	raw_spin_unlock_irq(&line->lock);
}

static void sample_level(struct gnss_line *line)
{
	int level = gpiod_get_value_cansleep(line->gpio);

	line->sample = level > 0;
	line->sampled_at = level < 0 ? S64_MAX : ktime_get_raw_ns();
}

int gnss_line_start(struct gnss_line *line, const char *name)
{
	int irq, ret;

	set_listening(line, true);
	if (!line->gpio)
		return 0;

	irq = gpiod_to_irq(line->gpio);
	if (irq < 0)
		return irq;

	sample_level(line);
	line->active = line->sample;
	ret = request_any_context_irq(irq, line_interrupt,
				      IRQF_TRIGGER_RISING | IRQF_TRIGGER_FALLING |
				      IRQF_NO_THREAD, name, line);
	if (ret < 0)
		return ret;

	/* Or the edges of a storm would be kept, and replayed to the next user. */
	irq_set_status_flags(irq, IRQ_DISABLE_UNLAZY);
	line->irq = irq;
	WRITE_ONCE(line->threaded, ret == IRQC_IS_NESTED);
	if (line->threaded)
		pr_warn(KBUILD_MODNAME " %s: the timepulse GPIO is on a chip that sleeps; its timestamps will be late\n",
			name);

	/* What has come already may have been latched long ago. */
	raw_spin_lock_irq(&line->lock);
	line->missed |= !kfifo_is_empty(&line->queue);
	kfifo_reset(&line->queue);
	raw_spin_unlock_irq(&line->lock);
	return 0;
}

void gnss_line_stop(struct gnss_line *line)
{
	set_listening(line, false);
	if (line->irq) {
		irq_clear_status_flags(line->irq, IRQ_DISABLE_UNLAZY);
		free_irq(line->irq, line);
	}
	if (line->gpio)
		gpiod_put(line->gpio);
	line->irq = 0;
	line->gpio = NULL;
}

bool gnss_line_next(struct gnss_line *line, struct gnss_edge *edge)
{
	bool taken;

	raw_spin_lock_irq(&line->lock);
	taken = kfifo_get(&line->queue, edge);
	raw_spin_unlock_irq(&line->lock);
	if (!taken || !line->gpio)
		return taken;

	/* Edges alternate. The last reading makes up for one that was missed. */
	if (edge->raw - SAMPLE_AGE_NS > line->sampled_at)
		line->active = line->sample;
	line->sampled_at = S64_MAX;
	line->active = !line->active;
	edge->active = line->active;
	return true;
}

void gnss_line_settle(struct gnss_line *line)
{
	bool resume, missed;

	raw_spin_lock_irq(&line->lock);
	resume = line->paused && ktime_get_raw_ns() - line->storm_at >= STORM_REST_NS;
	if (resume)
		line->paused = false;
	missed = line->missed;
	line->missed = false;
	raw_spin_unlock_irq(&line->lock);

	if (!line->irq)
		return;

	if (resume) {
		/* The handler must have turned it off first. */
		synchronize_irq(line->irq);
		enable_irq(line->irq);
	}
	if (resume || missed || line->sampled_at == S64_MAX)
		sample_level(line);
}

bool gnss_line_is_stormy(struct gnss_line *line, s64 now)
{
	bool stormy;

	raw_spin_lock_irq(&line->lock);
	stormy = line->paused || is_stormy(line, now);
	raw_spin_unlock_irq(&line->lock);
	return stormy;
}
