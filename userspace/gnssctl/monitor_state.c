// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* gnssctl monitor: gathers what successive epochs say. */
#include "monitor.h"
#include "portable/epoch/calendar.h"

/* How long values are shown unless renewed. Positions in the sky come rarely. */
#define KEEP_MS		5000
#define KEEP_PLACE_MS	60000

#define DAY_MS		(GNSS_DAY_SECONDS * MSEC_PER_SEC)

s64 monitor_interval(const struct monitor *monitor, const struct gnss_epoch *epoch)
{
	const struct gnss_epoch_time *old = &monitor->time, *new = &epoch->time;
	s64 ms;

	if (GNSS_EPOCH_HAS(old, gps_tow) && GNSS_EPOCH_HAS(new, gps_tow))
		ms = (new->gps_tow - old->gps_tow) / NSEC_PER_MSEC;
	else if (GNSS_EPOCH_HAS(old, utc_tod) && GNSS_EPOCH_HAS(new, utc_tod))
		ms = (new->utc_tod - old->utc_tod) / NSEC_PER_MSEC;
	else
		return 0;

	/* Across midnight or the week's end. */
	ms = (ms % DAY_MS + DAY_MS) % DAY_MS;
	return ms < DAY_MS / 2 ? ms : 0;
}

static struct monitor_sat *find_sat(struct monitor *monitor, struct gnss_epoch_sv sv)
{
	struct monitor_sat *sat;

	if (sv.system >= GNSS_SYSTEM_COUNT || sv.number > GNSS_MAX_SV_NUMBER)
		return NULL;
	sat = &monitor->sats[sv.system * (GNSS_MAX_SV_NUMBER + 1) + sv.number];
	sat->sv = sv;
	return sat;
}

/* Of a satellite's signals in one instant, the strongest counts. */
static void hear(const struct monitor *monitor, struct monitor_sat *sat, u32 cn0)
{
	s64 until = monitor->now + KEEP_MS;

	if (sat->heard_until != until || cn0 > sat->cn0 * GNSS_MICRO)
		sat->cn0 = (double)cn0 / GNSS_MICRO;
	sat->heard_until = until;
}

static void update_sat(struct monitor *monitor, const struct gnss_epoch_sat *seen)
{
	struct monitor_sat *sat = find_sat(monitor, seen->sv);

	if (!sat)
		return;
	if (seen->flags & GNSS_EPOCH_SAT_HAS_AZIMUTH &&
	    seen->flags & GNSS_EPOCH_SAT_HAS_ELEVATION) {
		sat->azimuth = (double)seen->azimuth / GNSS_MICRO;
		sat->elevation = (double)seen->elevation / GNSS_MICRO;
		sat->placed_until = monitor->now + KEEP_PLACE_MS;
	}
	if (seen->flags & GNSS_EPOCH_SAT_HAS_CN0)
		hear(monitor, sat, seen->cn0);
	if (seen->flags & GNSS_EPOCH_SAT_HAS_USED)
		sat->unused = !(seen->flags & GNSS_EPOCH_SAT_USED);
}

static void update_health(struct gnss_epoch_health *old, const struct gnss_epoch_health *new)
{
	if (GNSS_EPOCH_HAS(new, antenna))
		old->antenna = new->antenna;
	if (GNSS_EPOCH_HAS(new, jamming))
		old->jamming = new->jamming;
	if (GNSS_EPOCH_HAS(new, spoofing))
		old->spoofing = new->spoofing;
	if (GNSS_EPOCH_HAS(new, fault))
		old->fault = new->fault;
	old->present |= new->present;
}

void monitor_update(struct monitor *monitor, const struct gnss_epoch_view *view)
{
	const struct gnss_epoch *epoch = view->epoch;

	monitor->epochs++;
	if (!(epoch->flags & GNSS_EPOCH_LATE) && epoch->time.present) {
		monitor->now += monitor_interval(monitor, epoch);
		monitor->time = epoch->time;
	}
	if (GNSS_EPOCH_HAS(&epoch->fix, mode) || GNSS_EPOCH_HAS(&epoch->fix, lat)) {
		monitor->fix = epoch->fix;
		monitor->fix_until = monitor->now + KEEP_MS;
	} else if (monitor->now >= monitor->fix_until) {
		monitor->fix.present = 0;
	}
	update_health(&monitor->health, &epoch->health);

	for (u32 i = 0; i < epoch->sat_count; i++)
		update_sat(monitor, &view->sats[i]);
	for (u32 i = 0; i < epoch->obs_count; i++) {
		struct monitor_sat *sat = find_sat(monitor, view->obs[i].sv);

		if (sat && view->obs[i].flags & GNSS_EPOCH_OBS_HAS_CN0)
			hear(monitor, sat, view->obs[i].cn0);
	}
}
