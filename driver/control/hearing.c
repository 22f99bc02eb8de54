// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Tells whether a question is worth waiting for. Programs such as udevadm read
 * every attribute in a row, and must not wait for each in vain.
 */
#include <linux/jiffies.h>

#include "state.h"

/* A receiver that sends once a second is heard this soon after binding. */
#define FIRST_FRAME_MS	1200

/* After that many questions went unanswered, none is asked for that long. */
#define MOST_UNANSWERED	2
#define REST		(5 * HZ)

static bool is_recent(struct gnss_control *control)
{
	unsigned int ms = max(gnss_command_cycle_ms(control), gnss_command_patience_ms(control));

	return control->hearing.heard_at &&
	       time_is_after_jiffies64(control->hearing.heard_at + msecs_to_jiffies(ms));
}

bool gnss_hearing_is_recent(struct gnss_control *control)
{
	bool recent;

	mutex_lock(&control->rx->receive_lock);
	recent = is_recent(control);
	mutex_unlock(&control->rx->receive_lock);

	return recent;
}

void gnss_hearing_unanswered(struct gnss_control *control)
{
	struct gnss_hearing *hearing = &control->hearing;

	mutex_lock(&control->rx->receive_lock);
	/* One that talks and has answered may merely not know this question. */
	if (!hearing->answers || !is_recent(control) || ++hearing->unanswered >= MOST_UNANSWERED) {
		hearing->answers = false;
		hearing->rests_until = get_jiffies_64() + REST;
	}
	mutex_unlock(&control->rx->receive_lock);
}

void gnss_hearing_retry(struct gnss_control *control)
{
	mutex_lock(&control->rx->receive_lock);
	control->hearing.rests_until = 0;
	control->hearing.expected_by = get_jiffies_64() + msecs_to_jiffies(FIRST_FRAME_MS);
	mutex_unlock(&control->rx->receive_lock);
}

int gnss_hearing_may_ask(struct gnss_control *control)
{
	struct gnss_hearing *hearing = &control->hearing;
	bool rests, alive;
	s64 left;
	int ret;

	mutex_lock(&control->rx->receive_lock);
	rests = time_is_after_jiffies64(hearing->rests_until);
	alive = hearing->answers || is_recent(control);
	left = hearing->expected_by - get_jiffies_64();
	mutex_unlock(&control->rx->receive_lock);

	if (rests || (!alive && left <= 0))
		return -ETIMEDOUT;
	if (alive)
		return 0;

	ret = gnss_command_enter(control);
	if (ret)
		return ret;

	ret = gnss_command_listen(control, jiffies_to_msecs(left));
	gnss_command_leave(control);
	return ret;
}
