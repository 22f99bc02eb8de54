// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* /dev/ptpN: UTC, read-only. On a kernel without PTP there is none. */
#include <linux/module.h>

#include "control/control.h"
#include "phc.h"

/* The PTP core does not tell of opens, so a read stands for this much use. */
#define LEASE_JIFFIES	(120 * HZ)

static struct gnss_phc *phc_of(struct ptp_clock_info *info)
{
	return container_of(info, struct gnss_phc, info);
}

static void hold_receiver(struct gnss_phc *phc, bool hold)
{
	if (hold && !phc->powered) {
		phc->powered = !gnss_control_get(phc->rx);
	} else if (!hold && phc->powered) {
		gnss_control_put(phc->rx);
		phc->powered = false;
	}
}

static void lease_work(struct work_struct *work)
{
	struct gnss_phc *phc = container_of(work, struct gnss_phc, lease.work);
	long left;

	spin_lock_irq(&phc->lock);
	left = phc->read_at + LEASE_JIFFIES - jiffies;
	phc->in_use = left > 0;
	if (phc->in_use)
		queue_delayed_work(system_freezable_wq, &phc->lease, left);
	spin_unlock_irq(&phc->lock);

	hold_receiver(phc, left > 0);
}

static void renew_lease(struct gnss_phc *phc)
{
	unsigned long flags;

	spin_lock_irqsave(&phc->lock, flags);
	phc->read_at = jiffies;
	if (!phc->in_use)
		queue_delayed_work(system_freezable_wq, &phc->lease, 0);
	phc->in_use = true;
	spin_unlock_irqrestore(&phc->lock, flags);
}

int gnss_phc_sample(struct gnss_phc *phc, struct system_device_crosststamp *sample)
{
	struct system_time_snapshot now;
	unsigned long flags;
	s64 utc_ns = 0;
	bool valid;

	spin_lock_irqsave(&phc->lock, flags);
	ktime_get_snapshot(&now);
	valid = phc->slept == gnss_time_asleep() &&
		gnss_utc_clock_read(&phc->clock, now.raw, &utc_ns);
	spin_unlock_irqrestore(&phc->lock, flags);

	sample->device = utc_ns;
	sample->sys_realtime = now.real;
	sample->sys_monoraw = now.raw;
	return valid ? 0 : -ENODATA;
}

static int phc_getcrosststamp(struct ptp_clock_info *info,
			      struct system_device_crosststamp *sample)
{
	renew_lease(phc_of(info));
	return gnss_phc_sample(phc_of(info), sample);
}

static int phc_gettimex64(struct ptp_clock_info *info, struct timespec64 *time,
			  struct ptp_system_timestamp *bracket)
{
	struct system_device_crosststamp sample;
	int ret;

	renew_lease(phc_of(info));
	ptp_read_system_prets(bracket);
	ret = gnss_phc_sample(phc_of(info), &sample);
	ptp_read_system_postts(bracket);

	*time = ktime_to_timespec64(sample.device);
	return ret;
}

/* The PTP core calls these three without asking whether they exist. */
static int phc_settime64(struct ptp_clock_info *info, const struct timespec64 *time)
{
	return -EOPNOTSUPP;
}

static int phc_adjtime(struct ptp_clock_info *info, s64 delta)
{
	return -EOPNOTSUPP;
}

static int phc_adjfine(struct ptp_clock_info *info, long scaled_ppm)
{
	return -EOPNOTSUPP;
}

void gnss_phc_init(struct gnss_phc *phc, struct gnss_receiver *rx)
{
	phc->info.owner = THIS_MODULE;
	phc->info.gettimex64 = phc_gettimex64;
	phc->info.getcrosststamp = phc_getcrosststamp;
	phc->info.settime64 = phc_settime64;
	phc->info.adjtime = phc_adjtime;
	phc->info.adjfine = phc_adjfine;
	phc->rx = rx;
	INIT_DELAYED_WORK(&phc->lease, lease_work);
	spin_lock_init(&phc->lock);
}

int gnss_phc_register(struct gnss_phc *phc)
{
	struct ptp_clock *ptp;

	strscpy(phc->info.name, dev_name(phc->rx->dev), sizeof(phc->info.name));
	ptp = ptp_clock_register(&phc->info, phc->rx->dev);
	if (IS_ERR(ptp))
		return PTR_ERR(ptp);

	phc->ptp = ptp;
	return 0;
}

void gnss_phc_unregister(struct gnss_phc *phc)
{
	if (phc->ptp)
		ptp_clock_unregister(phc->ptp);
	phc->ptp = NULL;
	cancel_delayed_work_sync(&phc->lease);
	hold_receiver(phc, false);
}

void gnss_phc_update(struct gnss_phc *phc, const struct gnss_utc_clock *clock,
		     ktime_t slept)
{
	spin_lock_irq(&phc->lock);
	phc->clock = *clock;
	phc->slept = slept;
	spin_unlock_irq(&phc->lock);
}

int gnss_phc_index(struct gnss_phc *phc)
{
	return phc->ptp ? ptp_clock_index(phc->ptp) : -1;
}
