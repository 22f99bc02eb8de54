/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* /dev/ptpN: UTC or TAI, read-only. On a kernel without PTP there is none. */
#ifndef GNSS_TIME_PHC_H
#define GNSS_TIME_PHC_H

#include <linux/ptp_clock_kernel.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

#include "portable/label/label.h"

struct gnss_receiver;

/**
 * struct gnss_phc - a PTP hardware clock
 * @info: its operations
 * @ptp: the device, or NULL
 * @rx: its receiver
 * @lease: keeps the receiver powered while the clock is being read
 * @powered: @lease holds the receiver
 * @lock: guards the rest; a virtual clock on top reads in atomic context
 * @timescale: the &enum gnss_timescale that it counts
 * @utc: a copy of the labeller's UTC clock
 * @tai: and of its TAI clock
 * @slept: gnss_time_asleep() when those were taken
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
	int timescale;
	struct gnss_utc_clock utc;
	struct gnss_tai_clock tai;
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

/* Safe without gnss_phc_register(), which may follow again. */
void gnss_phc_unregister(struct gnss_phc *phc);

/* Serve the clocks of @labeller, which were set when gnss_time_asleep() gave @slept. */
void gnss_phc_update(struct gnss_phc *phc, const struct gnss_labeller *labeller,
		     ktime_t slept);

/* The system clock minus UTC, or -ENODATA. Needs no PTP. */
int gnss_phc_utc_offset(struct gnss_phc *phc, s64 *offset_ns);

/* N, or -1. */
int gnss_phc_index(struct gnss_phc *phc);

#endif /* GNSS_TIME_PHC_H */
