// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The time service of a receiver without a pulse. */
#include "../receiver.h"
#include "timing.h"

int gnss_timing_create(struct gnss_receiver *rx, bool dcd)
{
	return 0;
}

int gnss_timing_start(struct gnss_receiver *rx)
{
	return 0;
}

void gnss_timing_stop(struct gnss_receiver *rx)
{
}

void gnss_timing_free(struct gnss_receiver *rx)
{
}

void gnss_timing_bytes(struct gnss_receiver *rx, size_t size, s64 now_ns)
{
}

void gnss_timing_epoch(struct gnss_receiver *rx, struct gnss_epoch *epoch)
{
}

void gnss_timing_dcd(struct gnss_receiver *rx, bool active)
{
}

void gnss_timing_restart(struct gnss_receiver *rx)
{
}

int gnss_timing_pps_index(struct gnss_receiver *rx)
{
	return -1;
}

int gnss_timing_ptp_index(struct gnss_receiver *rx)
{
	return -1;
}

u64 gnss_timing_pulses(struct gnss_receiver *rx)
{
	return 0;
}

enum gnss_epoch_time_state gnss_timing_state(struct gnss_receiver *rx,
					     const char **reason)
{
	*reason = "not-wired";
	return GNSS_EPOCH_STATE_NO_PULSE;
}

static struct attribute *timing_attrs[] = { NULL };

const struct attribute_group gnss_timing_group = {
	.name = "time",
	.attrs = timing_attrs,
};
