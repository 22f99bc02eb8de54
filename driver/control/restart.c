// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What follows from a restart of the receiver. */
#include <linux/jiffies.h>

#include "core/receive.h"
#include "state.h"

void gnss_restart_seen(struct gnss_control *control, bool settings_lost)
{
	struct gnss_observed *observed = &control->observed;

	WRITE_ONCE(observed->starts, observed->starts + 1);
	observed->started_at = get_jiffies_64();
	observed->suspect_until = 0;
	observed->has_fix = false;
	gnss_settings_note(control, GNSS_SUSPEND, false);
	control->rx->standby = false;
	if (settings_lost) {
		gnss_settings_lost(control);
		gnss_pending_booted(control);
	}

	control->rx->ops->interrupted(control->rx);
	gnss_events_restart(control->rx);
	wake_up_all(&control->queue.wait);
}

void gnss_restart_report(struct gnss_control *control, unsigned int starts,
			 bool settings_lost)
{
	mutex_lock(&control->rx->receive_lock);
	if (control->observed.starts == starts)
		gnss_restart_seen(control, settings_lost);
	mutex_unlock(&control->rx->receive_lock);
}

void gnss_restart_resumed(struct gnss_control *control, bool booting)
{
	struct gnss_observed *observed = &control->observed;

	mutex_lock(&control->rx->receive_lock);
	gnss_settings_lost(control);
	if (booting) {
		gnss_pending_booted(control);
		gnss_settings_note(control, GNSS_SUSPEND, false);
		observed->booting = true;
		observed->booted_by = get_jiffies_64() +
				    msecs_to_jiffies(control->profile->boot_ms);
	}
	mutex_unlock(&control->rx->receive_lock);

	gnss_receive_set_standby(control->rx, control->settings.value[GNSS_SUSPEND]);
}
