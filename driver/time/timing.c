// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Feeds the labeller with edges and epochs, and serves what it finds. */
#include <linux/slab.h>

#include "../receiver.h"
#include "pps.h"
#include "service.h"
#include "timing.h"

#define TICK_JIFFIES	HZ

static void take_edge(struct gnss_timing *timing, struct gnss_edge *edge)
{
	edge->raw -= timing->cable_delay_ns;
	edge->real -= timing->cable_delay_ns;

	if (edge->active == (timing->pulse_edge == GNSS_PULSE_EDGE_ASSERT)) {
		timing->pulses++;
		timing->pulse_raw = edge->raw;
		gnss_labeller_edge(&timing->labeller, edge->raw, edge->real);
	} else if (timing->pulse_raw) {
		timing->pulse_width_ns = edge->raw - timing->pulse_raw;
		timing->pulse_raw = 0;
	}

	if (!timing->withhold || gnss_labeller_vouched(&timing->labeller, edge->raw))
		gnss_pps_report(timing->pps, edge);
}

s64 gnss_timing_lock(struct gnss_timing *timing)
{
	struct gnss_edge edge;
	ktime_t slept;

	mutex_lock(&timing->lock);
	while (gnss_line_next(&timing->line, &edge))
		take_edge(timing, &edge);

	slept = gnss_time_asleep();
	if (slept != timing->slept)
		gnss_labeller_reset(&timing->labeller);
	timing->slept = slept;
	return ktime_get_raw_ns();
}

static struct gnss_time_status present_status(struct gnss_timing *timing)
{
	s64 now = ktime_get_raw_ns();
	struct gnss_time_status status = gnss_labeller_status(&timing->labeller, now);

	if (!timing->wired)
		return (struct gnss_time_status){ GNSS_EPOCH_STATE_NO_PULSE,
						  GNSS_REASON_NOT_WIRED };

	if (status.state != GNSS_EPOCH_STATE_LOCKED &&
	    status.state != GNSS_EPOCH_STATE_ALARM &&
	    gnss_line_is_stormy(&timing->line, now))
		status.reason = GNSS_REASON_PULSE_STORM;
	return status;
}

struct gnss_time_status gnss_timing_unlock(struct gnss_timing *timing)
{
	struct gnss_time_status status = present_status(timing);
	struct gnss_receiver *rx = timing->rx;

	if (timing->running) {
		gnss_phc_update(&timing->phc, &timing->labeller.clock, timing->slept);
		if (status.state != timing->status.state) {
			gnss_events_time_state(rx, status.state,
					       gnss_reason_name(status.reason));
			sysfs_notify(&rx->dev->kobj, gnss_timing_group.name, "state");
		}
		if (status.reason != GNSS_REASON_NO_EDGES ||
		    status.state != GNSS_EPOCH_STATE_NO_PULSE)
			queue_delayed_work(system_power_efficient_wq,
					   &timing->tick_work, TICK_JIFFIES);
		timing->status = status;
	}
	mutex_unlock(&timing->lock);
	return status;
}

static void tend_line(struct gnss_timing *timing)
{
	gnss_timing_lock(timing);
	gnss_line_settle(&timing->line);
	gnss_timing_unlock(timing);
}

static void edge_work(struct work_struct *work)
{
	tend_line(container_of(work, struct gnss_timing, edge_work));
}

static void tick_work(struct work_struct *work)
{
	tend_line(container_of(work, struct gnss_timing, tick_work.work));
}

int gnss_timing_create(struct gnss_receiver *rx, bool dcd)
{
	struct gnss_timing *timing = kzalloc(sizeof(*timing), GFP_KERNEL);
	int ret = 0;

	if (!timing)
		return -ENOMEM;

	timing->rx = rx;
	timing->pps_index = -1;
	timing->ptp_index = -1;
	mutex_init(&timing->lock);
	INIT_WORK(&timing->edge_work, edge_work);
	INIT_DELAYED_WORK(&timing->tick_work, tick_work);
	gnss_line_init(&timing->line, &timing->edge_work);
	gnss_phc_init(&timing->phc, rx);
	gnss_labeller_init(&timing->labeller);
	rx->timing = timing;

	if (!dcd && rx->parent)
		ret = gnss_line_get_gpio(&timing->line, rx->parent);
	timing->wired = dcd || timing->line.gpio;
	return ret;
}

int gnss_timing_start(struct gnss_receiver *rx)
{
	struct gnss_timing *timing = rx->timing;
	struct pps_device *pps;
	int ret;

	if (!timing->wired)
		return 0;

	ret = gnss_phc_register(&timing->phc);
	if (ret)
		return dev_err_probe(rx->dev, ret, "cannot add the PTP clock\n");
	WRITE_ONCE(timing->ptp_index, gnss_phc_index(&timing->phc));

	pps = gnss_pps_register(rx->dev);
	if (IS_ERR(pps))
		return dev_err_probe(rx->dev, PTR_ERR(pps), "cannot add the PPS source\n");
	WRITE_ONCE(timing->pps_index, gnss_pps_index(pps));

	mutex_lock(&timing->lock);
	timing->pps = pps;
	timing->running = true;
	ret = gnss_line_start(&timing->line, dev_name(rx->dev));
	mutex_unlock(&timing->lock);
	if (ret)
		return dev_err_probe(rx->dev, ret,
				     "no interrupt on both edges of the timepulse GPIO\n");
	return 0;
}

void gnss_timing_stop(struct gnss_receiver *rx)
{
	struct gnss_timing *timing = rx->timing;
	struct pps_device *pps;

	if (!timing)
		return;

	mutex_lock(&timing->lock);
	timing->running = false;
	gnss_line_stop(&timing->line);
	pps = timing->pps;
	timing->pps = NULL;
	mutex_unlock(&timing->lock);

	cancel_work_sync(&timing->edge_work);
	cancel_delayed_work_sync(&timing->tick_work);
	WRITE_ONCE(timing->pps_index, -1);
	WRITE_ONCE(timing->ptp_index, -1);
	gnss_pps_unregister(pps);
	gnss_phc_unregister(&timing->phc);
}

void gnss_timing_free(struct gnss_receiver *rx)
{
	kfree(rx->timing);
}

void gnss_timing_bytes(struct gnss_receiver *rx, size_t size, s64 now_ns)
{
	struct gnss_timing *timing = rx->timing;

	if (!timing->wired)
		return;

	/* Bytes change no state, and there are many of them. */
	mutex_lock(&timing->lock);
	gnss_labeller_bytes(&timing->labeller, size, rx->decoder.framer.byte_ns, now_ns);
	mutex_unlock(&timing->lock);
}

void gnss_timing_epoch(struct gnss_receiver *rx, struct gnss_epoch *epoch)
{
	struct gnss_timing *timing = rx->timing;
	s64 now;

	if (!timing->wired)
		return;

	now = gnss_timing_lock(timing);
	if (timing->running &&
	    gnss_labeller_epoch(&timing->labeller, epoch, now, &timing->record))
		gnss_receiver_publish_pulse(rx, &timing->record);
	gnss_timing_unlock(timing);
}

void gnss_timing_dcd(struct gnss_receiver *rx, bool active)
{
	gnss_line_dcd(&rx->timing->line, active);
}

void gnss_timing_restart(struct gnss_receiver *rx)
{
	struct gnss_timing *timing = rx->timing;

	gnss_labeller_restart(&timing->labeller, gnss_timing_lock(timing));
	gnss_timing_unlock(timing);
}

int gnss_timing_pps_index(struct gnss_receiver *rx)
{
	return READ_ONCE(rx->timing->pps_index);
}

int gnss_timing_ptp_index(struct gnss_receiver *rx)
{
	return READ_ONCE(rx->timing->ptp_index);
}

u64 gnss_timing_pulses(struct gnss_receiver *rx)
{
	u64 pulses;

	gnss_timing_lock(rx->timing);
	pulses = rx->timing->pulses;
	gnss_timing_unlock(rx->timing);
	return pulses;
}

enum gnss_epoch_time_state gnss_timing_state(struct gnss_receiver *rx,
					     const char **reason)
{
	struct gnss_time_status status;

	gnss_timing_lock(rx->timing);
	status = gnss_timing_unlock(rx->timing);
	*reason = gnss_reason_name(status.reason);
	return status.state;
}
