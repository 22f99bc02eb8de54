// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* /dev/ppsN. On a kernel without PPS there is none, and no error. */
#include <linux/module.h>
#include <linux/pps_kernel.h>

#include "pps.h"

#define DEFAULT_MODE	(PPS_CAPTUREASSERT | PPS_OFFSETASSERT | PPS_CANWAIT | \
			 PPS_TSFMT_TSPEC)

struct pps_device *gnss_pps_register(struct device *parent)
{
	struct pps_source_info info = {
		.mode = DEFAULT_MODE | PPS_CAPTURECLEAR | PPS_OFFSETCLEAR,
		.owner = THIS_MODULE,
		.dev = parent,
	};

	if (!IS_REACHABLE(CONFIG_PPS))
		return NULL;

	strscpy(info.name, dev_name(parent), sizeof(info.name));
	snprintf(info.path, sizeof(info.path), "/dev/%s", dev_name(parent));
	return pps_register_source(&info, DEFAULT_MODE);
}

void gnss_pps_unregister(struct pps_device *pps)
{
	if (IS_REACHABLE(CONFIG_PPS) && pps)
		pps_unregister_source(pps);
}

void gnss_pps_report(struct pps_device *pps, const struct gnss_edge *edge)
{
	struct pps_event_time time = {
		.ts_real = ns_to_timespec64(edge->real),
#ifdef CONFIG_NTP_PPS
		.ts_raw = ns_to_timespec64(edge->raw),
#endif
	};

	if (IS_REACHABLE(CONFIG_PPS) && pps)
		pps_event(pps, &time,
			  edge->active ? PPS_CAPTUREASSERT : PPS_CAPTURECLEAR, NULL);
}

int gnss_pps_index(const struct pps_device *pps)
{
	return pps ? pps->id : -1;
}
