// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The life of a receiver's control state. */
#include <linux/property.h>
#include <linux/slab.h>

#include "state.h"

int gnss_control_create(struct gnss_receiver *rx, bool serdev)
{
	struct gnss_control *control;
	u32 port;

	control = kzalloc(sizeof(*control), GFP_KERNEL);
	if (!control)
		return -ENOMEM;

	rx->control = control;
	control->rx = rx;
	control->profile = rx->model->profile;
	control->observed.dialect = control->profile->dialect;
	mutex_init(&control->power.lock);
	gnss_command_init(control);
	gnss_settings_init(control);
	gnss_baud_init(control);
	if (!serdev)
		return 0;

	if (control->profile->port_property &&
	    !device_property_read_u32(rx->parent, control->profile->port_property, &port))
		gnss_settings_note(control, GNSS_RECEIVER_PORT, port);

	return gnss_power_create(control);
}

int gnss_control_start(struct gnss_receiver *rx)
{
	gnss_hearing_retry(rx->control);
	return gnss_power_start(rx->control);
}

void gnss_control_stop(struct gnss_receiver *rx)
{
	struct gnss_control *control = rx->control;

	mutex_lock(&rx->receive_lock);
	WRITE_ONCE(control->stopped, true);
	mutex_unlock(&rx->receive_lock);
	wake_up_all(&control->queue.wait);

	/* See the queue's holder out; nobody gets in after it. */
	mutex_lock(&control->queue.turn);
	mutex_unlock(&control->queue.turn);

	gnss_power_stop(control);
	cancel_delayed_work_sync(&control->speed.watch);
	cancel_work_sync(&control->settings.restore);
}

void gnss_control_free(struct gnss_receiver *rx)
{
	kfree(rx->control);
}
