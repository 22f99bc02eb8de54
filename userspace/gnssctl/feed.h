/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A receiver's time, sample by sample, for the commands that feed an NTP daemon. */
#ifndef GNSSCTL_FEED_H
#define GNSSCTL_FEED_H

#include "portable/epoch/port.h"

/**
 * struct feed_sample - one instant on two clocks
 * @system_ns: CLOCK_REALTIME
 * @utc_ns: the receiver's UTC
 * @leap: a leap second at the end of this day, as NTP's leap indicator has it
 * @coarse: it is from the arrival of messages, not from a pulse
 */
struct feed_sample {
	s64 system_ns;
	s64 utc_ns;
	int leap;
	bool coarse;
};

/*
 * Call @deliver while the time is locked or coarse. Returns a negative errno,
 * when a stop is requested or the receiver goes.
 */
int feed_run(const char *device, void (*deliver)(const struct feed_sample *sample, void *context),
	     void *context);

#endif /* GNSSCTL_FEED_H */
