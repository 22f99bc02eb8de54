// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Assembles a receiver from its parts, and passes news between them. */
#include "bind.h"
#include "control/control.h"
#include "core/trace.h"
#include "interface/class.h"
#include "interface/iio.h"
#include "interface/netlink.h"
#include "interface/sysfs.h"
#include "time/service.h"

static void take_epoch(struct gnss_receiver *rx, struct gnss_epoch *epoch)
{
	gnss_control_epoch(rx, epoch);
	gnss_time_epoch(rx, epoch);
}

static void interrupted(struct gnss_receiver *rx)
{
	gnss_trace(rx, GNSS_EPOCH_TRACE_RESTART, ktime_get_raw_ns(), NULL, 0);
	gnss_time_restart(rx);
}

static void release(struct gnss_receiver *rx)
{
	gnss_time_free(rx);
	gnss_control_free(rx);
}

static const struct gnss_receiver_ops ops = {
	.bytes = gnss_time_bytes,
	.frame = gnss_control_frame,
	.epoch = take_epoch,
	.sample = gnss_iio_sample,
	.written = gnss_control_written,
	.event = gnss_netlink_send,
	.interrupted = interrupted,
	.setting_lost = gnss_sysfs_setting_lost,
	.release = release,
};

struct gnss_receiver *gnss_bind_allocate(const char *compatible,
					 const struct gnss_transport *transport,
					 const char *port_name)
{
	const struct gnss_model *model = gnss_model_by_name(compatible);
	struct gnss_receiver *rx;

	if (!model)
		return ERR_PTR(-ENOENT);

	if (!model->profile) {
		pr_err(KBUILD_MODNAME " %s: %s needs the %s family, which was left out of this build\n",
		       port_name, compatible, model->family);
		return ERR_PTR(-ENODEV);
	}

	rx = gnss_receiver_allocate(model, &ops, transport, port_name);
	if (!rx)
		return ERR_PTR(-ENOMEM);

	rx->max_baud = GNSS_PORT_MAX_BAUD;
	return rx;
}

static void stop(struct gnss_receiver *rx)
{
	gnss_receiver_stop(rx);
	gnss_iio_destroy(rx);
	if (rx->time)
		gnss_time_stop(rx);
	if (rx->control)
		gnss_control_stop(rx);
}

static int add_devices(struct gnss_receiver *rx)
{
	return gnss_class_add(rx) ?: gnss_time_start(rx);
}

int gnss_bind(struct gnss_receiver *rx, unsigned int baud, bool dcd)
{
	int ret;

	baud = baud ?: rx->model->baud;
	if (baud > rx->max_baud) {
		pr_err(KBUILD_MODNAME " %s: %u baud is more than the port's limit of %u\n",
		       rx->port_name, baud, rx->max_baud);
		return -EINVAL;
	}

	ret = gnss_class_allocate(rx);
	if (ret)
		return ret;

	ret = gnss_control_create(rx, rx->transport->owns_parent) ?:
	      gnss_time_create(rx, dcd) ?:
	      gnss_iio_create(rx) ?:
	      gnss_receiver_start(rx, baud) ?:
	      gnss_control_start(rx) ?:
	      gnss_receiver_register(rx, add_devices);
	if (ret) {
		stop(rx);
		if (device_is_registered(rx->dev))
			gnss_class_delete(rx);
		put_device(rx->dev);
		return ret;
	}

	gnss_iio_start(rx);
	return 0;
}

void gnss_unbind(struct gnss_receiver *rx)
{
	gnss_receiver_deregister(rx);
	stop(rx);
	gnss_class_delete(rx);
	gnss_events_stop(rx);
	put_device(rx->dev);
}
