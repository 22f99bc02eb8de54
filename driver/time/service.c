// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Feeds the labeller with edges and epochs, and serves what it finds. */
#include <linux/slab.h>

#include "core/receiver.h"
#include "core/trace.h"
#include "pps.h"
#include "service.h"
#include "state.h"

#define TICK_JIFFIES	HZ

/* Is there anything to take the time from? A hint only, without the lock. */
static bool has_source(const struct gnss_time_service *service)
{
	return service->wired ||
	       READ_ONCE(service->labeller.settings.source) == GNSS_TIME_SOURCE_MESSAGES;
}

static void take_edge(struct gnss_time_service *service, struct gnss_edge *edge)
{
	gnss_trace(service->rx, edge->active ? GNSS_EPOCH_TRACE_ASSERT : GNSS_EPOCH_TRACE_CLEAR,
		   edge->raw, NULL, 0);
	edge->raw -= service->cable_delay_ns;
	edge->real -= service->cable_delay_ns;

	if (edge->active == (service->pulse_edge == GNSS_PULSE_EDGE_ASSERT)) {
		service->pulses++;
		service->pulse_raw = edge->raw;
		gnss_labeller_edge(&service->labeller, edge->raw, edge->real);
	} else if (service->pulse_raw) {
		service->pulse_width_ns = edge->raw - service->pulse_raw;
		service->pulse_raw = 0;
	}

	if (!service->withhold || gnss_labeller_vouched(&service->labeller, edge->raw))
		gnss_pps_report(service->pps, edge);
}

s64 gnss_time_lock(struct gnss_time_service *service)
{
	struct gnss_edge edge;
	ktime_t slept;

	mutex_lock(&service->lock);
	while (gnss_line_next(&service->line, &edge))
		take_edge(service, &edge);

	slept = gnss_time_asleep();
	if (slept != service->slept)
		gnss_labeller_reset(&service->labeller);
	service->slept = slept;
	return ktime_get_raw_ns();
}

static struct gnss_time_status present_status(struct gnss_time_service *service)
{
	s64 now = ktime_get_raw_ns();
	struct gnss_time_status status = gnss_labeller_status(&service->labeller, now);

	if (gnss_follows_messages(&service->labeller))
		return status;
	if (!service->wired)
		return (struct gnss_time_status){ GNSS_EPOCH_STATE_NO_PULSE,
						  GNSS_REASON_NOT_WIRED };

	if (status.state != GNSS_EPOCH_STATE_LOCKED &&
	    status.state != GNSS_EPOCH_STATE_ALARM &&
	    gnss_line_is_stormy(&service->line, now))
		status.reason = GNSS_REASON_PULSE_STORM;
	return status;
}

/* Can the mere passing of time change @status? */
static bool can_lapse(const struct gnss_time_service *service, struct gnss_time_status status)
{
	if (gnss_follows_messages(&service->labeller))
		return status.state != GNSS_EPOCH_STATE_ACQUIRING;

	return service->wired && (status.state != GNSS_EPOCH_STATE_NO_PULSE ||
				  status.reason != GNSS_REASON_NO_EDGES);
}

struct gnss_time_status gnss_time_unlock(struct gnss_time_service *service)
{
	struct gnss_time_status status = present_status(service);
	struct gnss_receiver *rx = service->rx;

	if (service->running) {
		gnss_phc_update(&service->phc, &service->labeller, service->slept);
		if (status.state != service->status.state) {
			gnss_events_time_state(rx, status.state,
					       gnss_reason_name(status.reason));
			sysfs_notify(&rx->dev->kobj, GNSS_TIME_GROUP, "state");
		}
		if (can_lapse(service, status))
			queue_delayed_work(system_power_efficient_wq,
					   &service->tick_work, TICK_JIFFIES);
		service->status = status;
	}
	mutex_unlock(&service->lock);
	return status;
}

static void tend_line(struct gnss_time_service *service)
{
	gnss_time_lock(service);
	gnss_line_settle(&service->line);
	gnss_time_unlock(service);
}

static void edge_work(struct work_struct *work)
{
	tend_line(container_of(work, struct gnss_time_service, edge_work));
}

static void tick_work(struct work_struct *work)
{
	tend_line(container_of(work, struct gnss_time_service, tick_work.work));
}

int gnss_time_create(struct gnss_receiver *rx, bool dcd)
{
	struct gnss_time_service *service = kzalloc(sizeof(*service), GFP_KERNEL);
	int ret = 0;

	if (!service)
		return -ENOMEM;

	service->rx = rx;
	service->pps_index = -1;
	service->ptp_index = -1;
	mutex_init(&service->clock_lock);
	mutex_init(&service->lock);
	INIT_WORK(&service->edge_work, edge_work);
	INIT_DELAYED_WORK(&service->tick_work, tick_work);
	gnss_line_init(&service->line, &service->edge_work);
	gnss_phc_init(&service->phc, rx);
	gnss_labeller_init(&service->labeller);
	rx->time = service;

	if (!dcd && rx->parent)
		ret = gnss_line_get_gpio(&service->line, rx->parent);
	service->wired = dcd || service->line.gpio;
	return ret;
}

int gnss_time_update_clock(struct gnss_time_service *service)
{
	bool wanted;
	int ret = 0;

	mutex_lock(&service->clock_lock);
	mutex_lock(&service->lock);
	wanted = service->running && has_source(service);
	mutex_unlock(&service->lock);

	if (!wanted)
		gnss_phc_unregister(&service->phc);
	else if (gnss_phc_index(&service->phc) < 0)
		ret = gnss_phc_register(&service->phc);
	WRITE_ONCE(service->ptp_index, gnss_phc_index(&service->phc));
	mutex_unlock(&service->clock_lock);
	return ret;
}

int gnss_time_start(struct gnss_receiver *rx)
{
	struct gnss_time_service *service = rx->time;
	struct pps_device *pps;
	int ret;

	gnss_time_lock(service);
	service->running = true;
	gnss_time_unlock(service);

	ret = gnss_time_update_clock(service);
	if (ret)
		return dev_err_probe(rx->dev, ret, "cannot add the PTP clock\n");
	if (!service->wired)
		return 0;

	pps = gnss_pps_register(rx->dev);
	if (IS_ERR(pps))
		return dev_err_probe(rx->dev, PTR_ERR(pps), "cannot add the PPS source\n");
	WRITE_ONCE(service->pps_index, gnss_pps_index(pps));

	mutex_lock(&service->lock);
	service->pps = pps;
	ret = gnss_line_start(&service->line, dev_name(rx->dev));
	mutex_unlock(&service->lock);
	if (ret)
		return dev_err_probe(rx->dev, ret,
				     "no interrupt on both edges of the timepulse GPIO\n");
	return 0;
}

void gnss_time_stop(struct gnss_receiver *rx)
{
	struct gnss_time_service *service = rx->time;
	struct pps_device *pps;

	if (!service)
		return;

	mutex_lock(&service->lock);
	service->running = false;
	gnss_line_stop(&service->line);
	pps = service->pps;
	service->pps = NULL;
	mutex_unlock(&service->lock);

	cancel_work_sync(&service->edge_work);
	cancel_delayed_work_sync(&service->tick_work);
	WRITE_ONCE(service->pps_index, -1);
	gnss_pps_unregister(pps);
	gnss_time_update_clock(service);
}

void gnss_time_free(struct gnss_receiver *rx)
{
	kfree(rx->time);
}

void gnss_time_bytes(struct gnss_receiver *rx, size_t size, s64 now_ns)
{
	struct gnss_time_service *service = rx->time;

	if (!has_source(service))
		return;

	/* Bytes change no state, and there are many of them. */
	mutex_lock(&service->lock);
	gnss_labeller_bytes(&service->labeller, size, rx->decoder.framer.byte_ns, now_ns);
	mutex_unlock(&service->lock);
}

void gnss_time_epoch(struct gnss_receiver *rx, struct gnss_epoch *epoch)
{
	struct gnss_time_service *service = rx->time;
	s64 now;

	if (!has_source(service))
		return;

	now = gnss_time_lock(service);
	if (service->running &&
	    gnss_labeller_epoch(&service->labeller, epoch, now, &service->record))
		gnss_receiver_publish_pulse(rx, &service->record);
	gnss_time_unlock(service);
}

void gnss_time_dcd(struct gnss_receiver *rx, bool active)
{
	gnss_line_dcd(&rx->time->line, active);
}

void gnss_time_restart(struct gnss_receiver *rx)
{
	struct gnss_time_service *service = rx->time;

	gnss_labeller_restart(&service->labeller, gnss_time_lock(service));
	gnss_time_unlock(service);
}

int gnss_time_pps_index(struct gnss_receiver *rx)
{
	return READ_ONCE(rx->time->pps_index);
}

int gnss_time_ptp_index(struct gnss_receiver *rx)
{
	return READ_ONCE(rx->time->ptp_index);
}

u64 gnss_time_pulses(struct gnss_receiver *rx)
{
	u64 pulses;

	gnss_time_lock(rx->time);
	pulses = rx->time->pulses;
	gnss_time_unlock(rx->time);
	return pulses;
}

enum gnss_epoch_time_state gnss_time_state(struct gnss_receiver *rx,
					   const char **reason)
{
	struct gnss_time_status status;

	gnss_time_lock(rx->time);
	status = gnss_time_unlock(rx->time);
	*reason = gnss_reason_name(status.reason);
	return status.state;
}
