// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * gnssctl status in Prometheus's text format. No satellite is named: which of
 * them are in view tells where the antenna is.
 */
#include "lib/device.h"
#include "lib/epoch_json.h"
#include "lib/format.h"
#include "lib/options.h"
#include "lib/source.h"
#include "lib/wait.h"
#include "portable/label/reason.h"
#include "status_prometheus.h"

#define MICRO	6
#define NANO	9
#define BANDS	11	/* RINEX's, and one for signals without a name */

static const char *const systems[GNSS_SYSTEM_COUNT] = {
	"gps", "glonass", "galileo", "sbas", "qzss", "beidou", "navic",
};

struct strengths {
	s64 count, sum, greatest;
};

/* The last that was said of each. */
static struct {
	struct gnss_epoch_fix fix;
	bool has_sky, has_used;
	unsigned int visible[GNSS_SYSTEM_COUNT], used[GNSS_SYSTEM_COUNT];
	struct strengths bands[GNSS_SYSTEM_COUNT][BANDS];
} seen;

static struct output *output;
static const char *device_name, *metric;

static void add_strength(struct gnss_epoch_sv sv, char band, u32 cn0)
{
	struct strengths *sums = &seen.bands[sv.system][isdigit(band) ? band - '0' : BANDS - 1];

	sums->count++;
	sums->sum += cn0;
	sums->greatest = max_t(s64, sums->greatest, cn0);
}

/* Observations have the finer strengths; the sky view speaks for the other satellites. */
static void take_sky(const struct gnss_epoch_view *view)
{
	bool observed[GNSS_SYSTEM_COUNT][U8_MAX + 1] = {};
	const struct gnss_epoch_obs *obs = view->obs;
	const struct gnss_epoch_sat *sat = view->sats;

	for (unsigned int i = 0; i < view->epoch->obs_count; i++, obs++) {
		if (obs->sv.system >= GNSS_SYSTEM_COUNT || !(obs->flags & GNSS_EPOCH_OBS_HAS_CN0))
			continue;
		add_strength(obs->sv, obs->signal.code[0], obs->cn0);
		seen.visible[obs->sv.system] += !observed[obs->sv.system][obs->sv.number];
		observed[obs->sv.system][obs->sv.number] = true;
	}
	for (unsigned int i = 0; i < view->epoch->sat_count; i++, sat++) {
		if (sat->sv.system >= GNSS_SYSTEM_COUNT)
			continue;
		seen.has_used |= sat->flags & GNSS_EPOCH_SAT_HAS_USED;
		seen.used[sat->sv.system] += !!(sat->flags & GNSS_EPOCH_SAT_USED);
		if (observed[sat->sv.system][sat->sv.number])
			continue;
		seen.visible[sat->sv.system]++;
		for (unsigned int j = 0; j < sat->level_count; j++)
			add_strength(sat->sv, sat->levels[j].signal.code[0], sat->levels[j].cn0);
		if (!sat->level_count && sat->flags & GNSS_EPOCH_SAT_HAS_CN0)
			add_strength(sat->sv, '?', sat->cn0);
	}
	seen.has_sky = true;
}

/* Fix and satellites may come in different records. */
static int take_epoch(struct source *source, const struct gnss_epoch_view *view)
{
	const struct gnss_epoch *epoch = view->epoch;

	if (GNSS_EPOCH_HAS(&epoch->fix, mode))
		seen.fix = epoch->fix;
	if (!seen.has_sky && (epoch->sat_count || epoch->obs_count))
		take_sky(view);
	return seen.has_sky && seen.fix.present ? SOURCE_END : 0;
}

static int watch_epochs(const char *path, int timeout_ms)
{
	struct source source = { SOURCE_DEFAULTS, .path = path, .epoch = take_epoch };
	s64 left = timeout_ms, deadline = monotonic_ms() + left;
	int result = source_open(&source);

	for (; !result && left > 0; left = deadline - monotonic_ms())
		result = source_step(&source, left);
	source_close(&source);
	return stop_requested() ? -EINTR : min(result, 0);
}

static void begin_metric(const char *name, const char *help)
{
	metric = name;
	output_printf(output, "# HELP gnss_%s %s\n# TYPE gnss_%s %s\n", name, help, name,
		      strstr(name, "_total") ? "counter" : "gauge");
}

/* @labels has names and values in turn, and ends with NULL. */
static void put_sample(s64 value, unsigned int decimals, const char *const *labels)
{
	output_printf(output, "gnss_%s{device=\"%s\"", metric, device_name);
	for (; *labels; labels += 2) {
		output_printf(output, ",%s=\"", labels[0]);
		for (const char *c = labels[1]; *c; c++) {
			if (*c == '"' || *c == '\\')
				output_char(output, '\\');
			output_char(output, isprint((u8)*c) ? *c : '?');
		}
		output_char(output, '"');
	}
	output_string(output, "} ");
	output_done(output, format_fixed(output_reserve(output, FORMAT_ROOM), value, decimals));
	output_char(output, '\n');
}

#define LABELS(...)	((const char *const []){ __VA_ARGS__, NULL })

static void put_single(const char *name, const char *help, s64 value, unsigned int decimals)
{
	if (value == GNSS_ABSENT)
		return;
	begin_metric(name, help);
	put_sample(value, decimals, LABELS(NULL));
}

#define put_of_fix(name, help, field, decimals) \
	put_single(name, help, GNSS_EPOCH_HAS(&seen.fix, field) ? seen.fix.field : GNSS_ABSENT, \
		   decimals)

static void put_fix(enum gnss_epoch_mode mode)
{
	put_single("fix_dimensions", "Dimensions of the fix: 2, 3, or 0 without one.",
		   mode ? mode + 1 : 0, 0);
	if (seen.fix.present) {
		begin_metric("fix_quality", "1 for the way in which the fix was obtained.");
		for (int quality = 0; quality <= GNSS_EPOCH_QUALITY_MANUAL; quality++)
			put_sample(GNSS_EPOCH_HAS(&seen.fix, quality) && seen.fix.quality == quality,
				   0, LABELS("quality", epoch_quality_name(quality)));
	}
	put_of_fix("fix_satellites", "Satellites in the fix.", sats_used, 0);
	put_of_fix("fix_hdop", "Horizontal dilution of precision.", hdop, NANO);
	put_of_fix("fix_pdop", "Dilution of precision of the position.", pdop, NANO);
	put_of_fix("correction_age_seconds", "Age of the corrections.", correction_age, NANO);
}

static void put_by_system(const char *name, const char *help, const unsigned int *counts)
{
	begin_metric(name, help);
	for (unsigned int system = 0; system < GNSS_SYSTEM_COUNT; system++)
		put_sample(counts[system], 0, LABELS("system", systems[system]));
}

enum statistic { COUNT, MEAN, GREATEST };

static void put_by_band(const char *name, const char *help, enum statistic statistic)
{
	begin_metric(name, help);
	for (unsigned int i = 0; i < GNSS_SYSTEM_COUNT * BANDS; i++) {
		const struct strengths *sums = &seen.bands[i / BANDS][i % BANDS];
		const char digit[] = { '0' + i % BANDS, 0 };
		const s64 values[] = {
			sums->count, sums->sum / (sums->count ?: 1), sums->greatest,
		};

		if (sums->count)
			put_sample(values[statistic], statistic == COUNT ? 0 : MICRO,
				   LABELS("system", systems[i / BANDS],
					  "band", isdigit(*digit) ? digit : "unknown"));
	}
}

static void put_sky(void)
{
	put_by_system("satellites_visible", "Satellites in view or tracked.", seen.visible);
	if (seen.has_used)
		put_by_system("satellites_used", "Satellites in the fix, by system.", seen.used);
	put_by_band("signals", "Signals tracked, by RINEX band.", COUNT);
	put_by_band("signal_cn0_mean_dbhz", "Their mean carrier to noise density.", MEAN);
	put_by_band("signal_cn0_max_dbhz", "That of the strongest.", GREATEST);
}

static void put_health(const struct survey *survey)
{
	const struct netlink_device *device = &survey->device;
	const struct finding *findings[MAX_FINDINGS];
	unsigned int count = status_diagnose(survey, findings), faults = 0;

	begin_metric("alarm", "1 while the receiver reports this trouble.");
	for (unsigned int alarm = 1; alarm <= GNSS_EPOCH_ALARM_FAULT; alarm <<= 1)
		put_sample(!!(device->alarms & alarm), 0,
			   LABELS("alarm", netlink_alarm_name(alarm)));

	begin_metric("finding", "1 for each finding of gnssctl status.");
	for (unsigned int i = 0; i < count; i++) {
		put_sample(1, 0, LABELS("finding", findings[i]->name));
		faults += !findings[i]->harmless;
	}
	put_single("healthy", "1 if no finding is a fault.", !faults, 0);

	begin_metric("time_state", "1 for the state that the time service is in.");
	for (unsigned int state = 0; state <= GNSS_EPOCH_STATE_COARSE; state++)
		put_sample(device->time_state == state, 0,
			   LABELS("state", gnss_time_state_name(state)));
	begin_metric("time_reason_info", "Why it is in that state.");
	put_sample(1, 0, LABELS("reason", device->time_reason));
}

static void put_attributes(const char *directory)
{
	static const struct {
		const char *attribute, *name, *help;
	} rows[] = {
		{ "time/offset_ns", "time_offset_seconds", "The system clock minus GNSS time." },
		{ "time/uncertainty_ns", "time_uncertainty_seconds", "Bound on the time's error." },
		{ "time/jitter_ns", "pulse_jitter_seconds", "Mean deviation of the pulses." },
		{ "statistics/bytes", "received_bytes_total", "Bytes received." },
		{ "statistics/discarded", "discarded_bytes_total", "Bytes outside valid frames." },
		{ "statistics/frames", "frames_total", "Frames that passed their checksum." },
		{ "statistics/checksum_failures", "checksum_failures_total", "Frames that did not." },
		{ "statistics/malformed", "malformed_frames_total", "Frames with bad contents." },
		{ "statistics/epochs", "epochs_total", "Epochs published." },
		{ "statistics/overruns", "overruns_total", "Times that a reader lost data." },
		{ "statistics/pulses", "pulses_total", "Pulses seen." },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
		put_single(rows[i].name, rows[i].help,
			   status_read_number(directory, rows[i].attribute),
			   strstr(rows[i].name, "_seconds") ? NANO : 0);
}

int status_write_metrics(const char *path, const char *directory, const struct survey *survey,
			 int timeout_ms, const char *file)
{
	const struct netlink_device *device = &survey->device;
	int error = survey->denied || !survey->traffic.epochs ? 0 : watch_epochs(path, timeout_ms);

	if (error)
		return error;
	output = output_open(file);
	if (!output)
		return -EIO;

	device_name = strrchr(directory, '/') + 1;
	begin_metric("receiver_info", "The receiver and its port.");
	put_sample(1, 0, LABELS("compatible", device->compatible, "port", device->port));
	put_fix(device->fix_mode);
	if (seen.has_sky)
		put_sky();
	put_health(survey);
	put_attributes(directory);
	return output_commit(output);
}
