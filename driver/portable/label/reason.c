// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The names of the time service's states and reasons. */
#include "reason.h"

const char *gnss_reason_name(enum gnss_reason reason)
{
	static const char * const names[GNSS_REASON_COUNT] = {
		[GNSS_REASON_NONE] = "none",
		[GNSS_REASON_NOT_WIRED] = "not-wired",
		[GNSS_REASON_NO_EDGES] = "no-edges",
		[GNSS_REASON_PULSE_STORM] = "pulse-storm",
		[GNSS_REASON_IRREGULAR_PULSE] = "irregular-pulse",
		[GNSS_REASON_NO_EPOCHS] = "no-epochs",
		[GNSS_REASON_SPOOFING] = "spoofing",
		[GNSS_REASON_NO_FIX] = "no-fix",
		[GNSS_REASON_TIME_INVALID] = "time-invalid",
		[GNSS_REASON_PULSE_DISOWNED] = "pulse-disowned",
		[GNSS_REASON_NO_DATE] = "no-date",
		[GNSS_REASON_DATE_TOO_OLD] = "date-too-old",
		[GNSS_REASON_LEAP_UNKNOWN] = "leap-unknown",
		[GNSS_REASON_LEAP_UNCONFIRMED] = "leap-unconfirmed",
		[GNSS_REASON_LEAP_WAIT] = "leap-wait",
		[GNSS_REASON_MONTH_END] = "month-end",
		[GNSS_REASON_BACKLOG] = "backlog",
		[GNSS_REASON_LATE_MESSAGE] = "late-message",
		[GNSS_REASON_TIME_STEP] = "time-step",
		[GNSS_REASON_RESTART] = "restart",
		[GNSS_REASON_COUNTING] = "counting",
	};

	return names[reason];
}

const char *gnss_time_state_name(enum gnss_epoch_time_state state)
{
	static const char * const names[] = {
		[GNSS_EPOCH_STATE_NO_PULSE] = "no-pulse",
		[GNSS_EPOCH_STATE_ACQUIRING] = "acquiring",
		[GNSS_EPOCH_STATE_LOCKED] = "locked",
		[GNSS_EPOCH_STATE_HOLDOVER] = "holdover",
		[GNSS_EPOCH_STATE_ALARM] = "alarm",
		[GNSS_EPOCH_STATE_COARSE] = "coarse",
	};

	return state < ARRAY_SIZE(names) ? names[state] : "unknown";
}
