/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* /dev/ptpN: UTC, read-only. On a kernel without PTP there is none. */
#ifndef GNSS_TIME_PHC_H
#define GNSS_TIME_PHC_H

#include <linux/ptp_clock_kernel.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

#include "portable/label/utc_clock.h"

struct gnss_receiver;

/**
 * struct gnss_phc - a PTP hardware clock
 * @info: its operations
 * @ptp: the device, or NULL
 * @rx: its receiver
 * @lease: keeps the receiver powered while the clock is being read
 * @powered: @lease holds the receiver
 * @lock: guards the rest; a virtual clock on top reads in atomic context
 * @clock: a copy of the labeller's clock
 * @slept: gnss_time_asleep() when that was taken
 * @in_use: a reader has started @lease
 * @read_at: jiffies of the last read
 */
struct gnss_phc {
	struct ptp_clock_info info;
	struct ptp_clock *ptp;
	struct gnss_receiver *rx;
	struct delayed_work lease;
	bool powered;

	spinlock_t lock;
	struct gnss_utc_clock clock;
	ktime_t slept;
	bool in_use;
	unsigned long read_at;
};

/* CLOCK_MONOTONIC_RAW stands still in suspend, which voids all that it timed. */
static inline ktime_t gnss_time_asleep(void)
{
	return ktime_mono_to_any(0, TK_OFFS_BOOT);
}

void gnss_phc_init(struct gnss_phc *phc, struct gnss_receiver *rx);
int gnss_phc_register(struct gnss_phc *phc);

/* Safe without gnss_phc_register(). */
void gnss_phc_unregister(struct gnss_phc *phc);

/* Serve @clock, which was set when gnss_time_asleep() gave @slept. */
void gnss_phc_update(struct gnss_phc *phc, const struct gnss_utc_clock *clock,
		     ktime_t slept);

/* UTC and the host's clocks at one instant, or -ENODATA. Needs no PTP. */
int gnss_phc_sample(struct gnss_phc *phc, struct system_device_crosststamp *sample);

/* N, or -1. */
int gnss_phc_index(struct gnss_phc *phc);

#endif /* GNSS_TIME_PHC_H */
