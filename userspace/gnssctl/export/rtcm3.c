// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Any receiver's observations as those of an RTCM3 base station. */
#include "export.h"
#include "phases.h"
#include "station.h"

#define DAY_MS			(GNSS_DAY_SECONDS * 1000LL)
#define DESCRIBE_EVERY_MS	10000

static struct rtcm3_writer writer = { .sink = EXPORT_SINK };
static struct phases *phases;		/* NULL before the first observations */
static s64 described_ms;
static unsigned int observer;
static bool alone = true;		/* no other observer has been heard */
static u64 written, unfit, of_others, without_channel;

int export_parse_msm(const struct option_spec *option, const char *text)
{
	s64 *level = option->value;

	if (!parse_integer(text, 4, 7, level) || (*level != 4 && *level != 7))
		return option_refuse(option, text, "4 or 7");
	return 0;
}

static void prepare(struct source *source)
{
	writer.level = export_base.msm ?: 7;
	station_listen(source);
}

/* One station at a time: another may take over, but not send alongside. */
static bool follow_observer(const struct gnss_epoch *epoch)
{
	unsigned int id = epoch->flags & GNSS_EPOCH_HAS_OBSERVER ?
			  epoch->station.observer & RTCM3_LAST_STATION : observer;

	if (phases && id == observer)
		return true;
	alone = !phases;
	if (phases && epoch->flags & GNSS_EPOCH_LATE)
		return false;

	free(phases);
	phases = xzalloc(sizeof(*phases));
	observer = id;
	described_ms = -DESCRIBE_EVERY_MS;
	writer.station = GNSS_EPOCH_HAS(&export_base.station, id) ? export_base.station.id : id;
	return true;
}

/*
 * MSM has whole milliseconds. Setting the receiver's clock to the nearest changes
 * every range and phase by the same time of flight, and no solution.
 */
static s64 steer_clock(struct gnss_epoch *epoch, struct gnss_epoch_obs *obs)
{
	bool gps = GNSS_EPOCH_HAS(&epoch->time, gps_tow);
	s64 *ns = gps ? &epoch->time.gps_tow : &epoch->time.utc_tod;
	s64 ms = (*ns + NSEC_PER_MSEC / 2) / NSEC_PER_MSEC, step = ms * NSEC_PER_MSEC - *ns;

	*ns += step;
	for (unsigned int i = 0; step && i < epoch->obs_count; i++, obs++) {
		u64 hz = gnss_frequency(obs->sv, obs->signal.code[0]);

		obs->range += (u64)step * GNSS_SPEED_OF_LIGHT;
		obs->phase += step * (obs->flags & GNSS_EPOCH_OBS_HAS_PHASE ?
				      hz : GNSS_SPEED_OF_LIGHT);
	}
	return (ms + !gps * epoch->time.leap_seconds * MSEC_PER_SEC) % DAY_MS;
}

/* MSM has distances, which cycles of an unknown frequency do not give. */
static void check_frequency(struct gnss_epoch_obs *obs)
{
	const u32 cycles = GNSS_EPOCH_OBS_HAS_PHASE | GNSS_EPOCH_OBS_HAS_DOPPLER;

	if (gnss_frequency(obs->sv, obs->signal.code[0]))
		return;
	without_channel += obs->flags & cycles && obs->sv.number &&
			   obs->sv.system == GNSS_EPOCH_SYSTEM_GLONASS;
	obs->flags &= ~cycles;
}

static void write_epoch(const struct gnss_epoch_view *original)
{
	static struct gnss_epoch_obs obs[GNSS_EPOCH_MAX_OBS];
	struct gnss_epoch epoch = *original->epoch;
	unsigned int systems = 0, count;
	bool due;

	station_take_epoch(&epoch);
	if (!epoch.obs_count)
		return;
	if (!follow_observer(&epoch)) {
		of_others += epoch.obs_count;
		return;
	}

	epoch.obs_count = min_t(u32, epoch.obs_count, ARRAY_SIZE(obs));
	for (unsigned int i = 0; i < epoch.obs_count; i++) {
		obs[i] = original->obs[i];
		check_frequency(&obs[i]);
		systems |= BIT(obs[i].sv.system);
	}
	writer.systems |= systems;
	if (systems & BIT(GNSS_EPOCH_SYSTEM_GLONASS) || !GNSS_EPOCH_HAS(&epoch.time, gps_tow))
		export_complete_time(&epoch.time);
	phases_adjust(phases, steer_clock(&epoch, obs), obs, epoch.obs_count);

	due = phases->now_ms - described_ms >= DESCRIBE_EVERY_MS;
	if (due)
		described_ms = phases->now_ms;
	station_describe(&writer, observer, alone, due);

	count = rtcm3_encode_msm(&writer, &(struct gnss_epoch_view){ &epoch, NULL, obs });
	written += count;
	unfit += epoch.obs_count - count;
}

static int end(const struct source *source)
{
	free(phases);
	phases = NULL;
	if (unfit)
		report("left out %llu observations that MSM cannot name, or without whole milliseconds",
		       unfit);
	if (without_channel)
		report("left out %llu GLONASS phases that came before their frequency channel",
		       without_channel);
	if (of_others)
		report("left out %llu observations of stations that sent alongside", of_others);
	if (!written)
		return report_error(ENODATA, "%s: no observations to write", source->name);
	if (!station_has_position())
		report("%s: nothing gave the station's position, which rovers need; see --position",
		       source->name);
	return 0;
}

const struct export_format export_rtcm3 = { .prepare = prepare, .write = write_epoch, .end = end };
