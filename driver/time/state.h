/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The time service's state, which its hooks and its attributes share. */
#ifndef GNSS_TIME_STATE_H
#define GNSS_TIME_STATE_H

#include <linux/mutex.h>

#include "line.h"
#include "phc.h"
#include "portable/label/label.h"

enum gnss_pulse_edge {
	GNSS_PULSE_EDGE_ASSERT,
	GNSS_PULSE_EDGE_CLEAR,
};

/**
 * struct gnss_time_service - one receiver's time service
 * @rx: the receiver
 * @wired: it has a pulse line; never changes
 * @edge_work: runs after each edge
 * @tick_work: runs while the mere passing of time can change the state
 * @phc: the PTP clock
 * @pps_index: N of /dev/ppsN, or -1
 * @ptp_index: N of /dev/ptpN, or -1
 * @clock_lock: guards @phc's coming and going; nests outside the receiver's locks
 * @lock: guards the rest; nests inside the receiver's receive_lock
 * @running: between gnss_time_start() and gnss_time_stop()
 * @line: the pulse line
 * @pps: the PPS source, or NULL
 * @pulse_edge: the &enum gnss_pulse_edge that marks the second
 * @cable_delay_ns: taken off every timestamp
 * @withhold: edges that the receiver disowns are kept from @pps
 * @pulses: counts the edges that mark a second
 * @pulse_raw: the last of them, or 0 once the other edge has followed
 * @pulse_width_ns: how long that last took, or 0
 * @slept: gnss_time_asleep() when the lock was last taken
 * @status: as last announced
 * @record: a labelled pulse on its way out, kept off the stack
 * @labeller: pairs pulses with seconds
 */
struct gnss_time_service {
	struct gnss_receiver *rx;
	bool wired;
	struct work_struct edge_work;
	struct delayed_work tick_work;
	struct gnss_phc phc;
	int pps_index;
	int ptp_index;
	struct mutex clock_lock;

	struct mutex lock;
	bool running;
	struct gnss_line line;
	struct pps_device *pps;
	int pulse_edge;
	int cable_delay_ns;
	int withhold;
	u64 pulses;
	s64 pulse_raw;
	s64 pulse_width_ns;
	ktime_t slept;
	struct gnss_time_status status;
	struct gnss_epoch_pulse record;
	struct gnss_labeller labeller;
};

/* Take the lock, and catch up with the edges. Returns the host's time. */
s64 gnss_time_lock(struct gnss_time_service *service);

/* Serve and announce what has changed, and drop the lock. Returns the status. */
struct gnss_time_status gnss_time_unlock(struct gnss_time_service *service);

/* Add or remove the PTP clock as the source now requires. Without the lock. */
int gnss_time_update_clock(struct gnss_time_service *service);

#endif /* GNSS_TIME_STATE_H */
