// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* /dev/ptpN: UTC or TAI, read-only. On a kernel without PTP there is none. */
#include <linux/module.h>

#include "compat.h"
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

static int take_sample(struct gnss_phc *phc, enum gnss_timescale timescale,
		       struct system_device_crosststamp *sample)
{
	bool tai = timescale == GNSS_TIMESCALE_TAI, valid;
	struct system_time_snapshot now;
	unsigned long flags;
	s64 ns = 0;

	spin_lock_irqsave(&phc->lock, flags);
	ktime_get_snapshot_id(CLOCK_REALTIME, &now);
	valid = phc->slept == gnss_time_asleep() &&
		(tai ? gnss_tai_clock_read(&phc->tai, now.monoraw, &ns) :
		       gnss_utc_clock_read(&phc->utc, now.monoraw, &ns));
	spin_unlock_irqrestore(&phc->lock, flags);

	sample->device = ns;
	sample->sys_systime = now.systime;
	sample->sys_monoraw = now.monoraw;
	if (valid)
		return 0;

	/* EBUSY is the one error that linuxptp takes to be passing. */
	return tai ? -EBUSY : -ENODATA;
}

int gnss_phc_utc_offset(struct gnss_phc *phc, s64 *offset_ns)
{
	struct system_device_crosststamp sample;
	int ret = take_sample(phc, GNSS_TIMESCALE_UTC, &sample);

	*offset_ns = sample.sys_systime - sample.device;
	return ret;
}

static int phc_getcrosststamp(struct ptp_clock_info *info,
			      struct system_device_crosststamp *sample)
{
	struct gnss_phc *phc = phc_of(info);

	if (gnss_crosststamp_clock(sample) != CLOCK_REALTIME)
		return -EOPNOTSUPP;

	renew_lease(phc);
	return take_sample(phc, READ_ONCE(phc->timescale), sample);
}

static int phc_gettimex64(struct ptp_clock_info *info, struct timespec64 *time,
			  struct ptp_system_timestamp *bracket)
{
	struct system_device_crosststamp sample;
	struct gnss_phc *phc = phc_of(info);
	int ret;

	renew_lease(phc);
	ptp_read_system_prets(bracket);
	ret = take_sample(phc, READ_ONCE(phc->timescale), &sample);
	ptp_read_system_postts(bracket);

	*time = ktime_to_timespec64(sample.device);
	return ret;
}

/*
 * The one periodic output is the receiver's pulse, which is always on. ts2phc
 * asks for it, and would put UTC where TAI belongs if it were always granted.
 */
static int phc_enable(struct ptp_clock_info *info, struct ptp_clock_request *request, int on)
{
	const struct ptp_perout_request *output = &request->perout;
	struct gnss_phc *phc = phc_of(info);

	if (request->type != PTP_CLK_REQ_PEROUT || output->flags)
		return -EOPNOTSUPP;
	if (!on)
		return 0;
	if (output->period.sec != 1 || output->period.nsec || output->start.nsec)
		return -ERANGE;

	if (READ_ONCE(phc->timescale) != GNSS_TIMESCALE_TAI) {
		dev_warn_ratelimited(phc->rx->dev, "the 1 Hz output needs time/timescale=tai\n");
		return -EOPNOTSUPP;
	}
	return 0;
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
	phc->info.n_per_out = 1;
	phc->info.enable = phc_enable;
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
	phc->in_use = false;
	hold_receiver(phc, false);
}

void gnss_phc_update(struct gnss_phc *phc, const struct gnss_labeller *labeller,
		     ktime_t slept)
{
	spin_lock_irq(&phc->lock);
	WRITE_ONCE(phc->timescale, labeller->settings.timescale);
	phc->utc = labeller->clock;
	phc->tai = labeller->tai.clock;
	phc->slept = slept;
	spin_unlock_irq(&phc->lock);
}

int gnss_phc_index(struct gnss_phc *phc)
{
	return phc->ptp ? ptp_clock_index(phc->ptp) : -1;
}
