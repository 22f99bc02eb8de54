// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Keeps the port at the receiver's speed. */
#include <linux/jiffies.h>

#include "state.h"

/* The likeliest first. */
static const unsigned int usual_bauds[] = {
	115200, 9600, 460800, 38400, 230400, 921600, 57600, 19200, 4800, 14400,
	1000000,
};

static bool boots_at_other_baud(struct gnss_control *control)
{
	return control->speed.at_boot && control->speed.at_boot != gnss_port_baud(control);
}

static void keep_watch(struct gnss_control *control)
{
	if (boots_at_other_baud(control))
		queue_delayed_work(system_freezable_wq, &control->speed.watch,
				   msecs_to_jiffies(gnss_command_patience_ms(control)));
}

/* A receiver that restarts at another speed announces it unheard. */
static void watch(struct work_struct *work)
{
	struct gnss_control *control = container_of(work, struct gnss_control,
						    speed.watch.work);
	unsigned int starts = READ_ONCE(control->observed.starts);
	bool silent;

	if (gnss_command_enter(control))
		return;

	silent = !READ_ONCE(control->speed.heard) && !READ_ONCE(control->power.off) &&
		 !READ_ONCE(control->settings.value[GNSS_SUSPEND]);
	if (silent && boots_at_other_baud(control) &&
	    !gnss_port_try(control, control->speed.at_boot, gnss_command_patience_ms(control)))
		gnss_restart_report(control, starts, true);

	WRITE_ONCE(control->speed.heard, false);
	keep_watch(control);
	gnss_command_leave(control);
}

/* The user knows better than we do what the receiver's speed is. */
static void forget_receiver_baud(struct gnss_control *control)
{
	gnss_hearing_retry(control);
	control->speed.at_boot = 0;
	clear_bit(GNSS_RECEIVER_BAUD, &control->settings.wished);
}

int gnss_baud_set_port(struct gnss_control *control, unsigned int baud)
{
	int ret = gnss_port_set(control, baud);

	if (!ret)
		forget_receiver_baud(control);
	return ret;
}

int gnss_baud_find(struct gnss_control *control)
{
	unsigned int ms = gnss_command_patience_ms(control);
	unsigned int i, first = gnss_port_baud(control);
	int ret;

	ret = gnss_command_pause(control, GNSS_SETTLE_MS) ?: gnss_command_listen(control, ms);
	if (ret != -ETIMEDOUT)
		return ret;

	for (i = 0; i < ARRAY_SIZE(usual_bauds); i++) {
		if (usual_bauds[i] == first)
			continue;

		ret = gnss_port_listen_at(control, usual_bauds[i], ms);
		if (!ret)
			forget_receiver_baud(control);
		/* The port need not be able to do every speed. */
		if (ret != -ETIMEDOUT && ret != -EINVAL)
			return ret;
	}
	return -ETIMEDOUT;
}

int gnss_baud_set_receiver(struct gnss_control *control, unsigned int baud)
{
	struct gnss_commands *queue = &control->queue;
	unsigned int old = gnss_port_baud(control);
	int ret;

	/* Before the receiver is told, for there is no way back from there. */
	ret = gnss_port_check(control, baud);
	if (ret)
		return ret;

	if (control->profile->baud_needs_reboot) {
		ret = queue->dialect->set(&queue->link, GNSS_RECEIVER_BAUD, baud);
		if (!ret)
			WRITE_ONCE(control->speed.staged, baud);
		return ret;
	}

	/* To stop half-way would lose the receiver, and its reply may be lost. */
	queue->steadfast = true;
	ret = queue->dialect->set(&queue->link, GNSS_RECEIVER_BAUD, baud);
	if (!ret || ret == -ETIMEDOUT)
		ret = gnss_port_try(control, baud, gnss_command_patience_ms(control));
	queue->steadfast = false;
	if (ret)
		return ret;

	control->speed.at_boot = control->speed.at_boot ?: old;
	keep_watch(control);
	return 0;
}

void gnss_baud_saved(struct gnss_control *control)
{
	control->speed.at_boot = READ_ONCE(control->speed.staged);
	keep_watch(control);
}

int gnss_baud_follow_reboot(struct gnss_control *control, unsigned int starts)
{
	int ret;

	if (!boots_at_other_baud(control))
		return gnss_command_await_start(control, starts);

	ret = gnss_command_pause(control, GNSS_SETTLE_MS) ?:
	      gnss_port_try(control, control->speed.at_boot, control->profile->boot_ms);
	/* It may have started at its old speed, unheard. */
	if (ret == -ETIMEDOUT)
		gnss_restart_resumed(control, false);
	return ret;
}

void gnss_baud_init(struct gnss_control *control)
{
	INIT_DELAYED_WORK(&control->speed.watch, watch);
}
