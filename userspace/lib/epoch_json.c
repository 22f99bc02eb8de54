// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Every value of an epoch under its name, in SI units and degrees. */
#include "epoch_json.h"
#include "json.h"
#include "portable/epoch/calendar.h"
#include "portable/families/catalog.h"

/* Decimals of the uapi's units. */
#define WHOLE	0
#define MILLI	3
#define MICRO	6
#define NANO	9
#define PICO	12

static const char *const modes[] = { "none", "2d", "3d", NULL };
static const char *const antennas[] = { "ok", "open", "short", NULL };
static const char *const surveys[] = { "none", "running", "done", NULL };
static const char *const time_sources[] = {
	"none", "coarse", "propagated", "satellites", NULL
};

static const char *const qualities[] = {
	"single", "dgnss", "rtk-float", "rtk-fixed", "dead-reckoning", "manual", NULL
};

enum kind { KIND_NUMBER, KIND_NAME, KIND_BOOL, KIND_DATE };

/* A table of these is indexed as its group's present bits are. */
struct member {
	const char *key;
	enum kind kind;
	unsigned int decimals;
	const char *const *names;
};

#define INDEX(group, field)	(offsetof(struct gnss_epoch_##group, field) / sizeof(s64) - 1)
#define MEMBER(group, field, ...) \
	[INDEX(group, field)] = { .key = #field, __VA_ARGS__ }
#define NUMBER(group, field, unit)	MEMBER(group, field, .decimals = unit)
#define NAME(group, field, list)	MEMBER(group, field, .kind = KIND_NAME, .names = list)
#define BOOL(group, field)		MEMBER(group, field, .kind = KIND_BOOL)
#define DATE(group, field)		MEMBER(group, field, .kind = KIND_DATE)

static const struct member host_members[] = {
	NUMBER(host, first_byte_raw, NANO), NUMBER(host, first_byte_real, NANO),
	NUMBER(host, last_byte_raw, NANO),
	NUMBER(host, pulse_raw, NANO), NUMBER(host, pulse_real, NANO),
	NUMBER(host, instant_raw, NANO), NUMBER(host, instant_real, NANO),
};

static const struct member fix_members[] = {
	NAME(fix, mode, modes), NAME(fix, quality, qualities),
	NUMBER(fix, sats_used, WHOLE), BOOL(fix, inertial),
	NUMBER(fix, lat, PICO), NUMBER(fix, lon, PICO),
	NUMBER(fix, alt_hae, NANO), NUMBER(fix, alt_msl, NANO),
	NUMBER(fix, x, NANO), NUMBER(fix, y, NANO), NUMBER(fix, z, NANO),
	NUMBER(fix, speed, NANO), NUMBER(fix, track, NANO),
	NUMBER(fix, vel_north, NANO), NUMBER(fix, vel_east, NANO), NUMBER(fix, vel_up, NANO),
	NUMBER(fix, vel_x, NANO), NUMBER(fix, vel_y, NANO), NUMBER(fix, vel_z, NANO),
	NUMBER(fix, gdop, NANO), NUMBER(fix, pdop, NANO), NUMBER(fix, hdop, NANO),
	NUMBER(fix, vdop, NANO), NUMBER(fix, tdop, NANO),
	NUMBER(fix, sigma_position, NANO), NUMBER(fix, sigma_horizontal, NANO),
	NUMBER(fix, sigma_north, NANO), NUMBER(fix, sigma_east, NANO),
	NUMBER(fix, sigma_up, NANO), NUMBER(fix, sigma_major, NANO),
	NUMBER(fix, sigma_minor, NANO), NUMBER(fix, sigma_angle, NANO),
	NUMBER(fix, sigma_range, NANO), NUMBER(fix, sigma_velocity, NANO),
	NUMBER(fix, sigma_speed, NANO), NUMBER(fix, sigma_vel_up, NANO),
	NUMBER(fix, protection_horizontal, NANO), NUMBER(fix, protection_vertical, NANO),
	NUMBER(fix, correction_age, NANO), NUMBER(fix, correction_station, WHOLE),
	NUMBER(fix, clock_bias, NANO), NUMBER(fix, clock_drift, NANO),
};

static const struct member baseline_members[] = {
	NAME(baseline, quality, qualities), NUMBER(baseline, sats_used, WHOLE),
	NUMBER(baseline, north, NANO), NUMBER(baseline, east, NANO), NUMBER(baseline, up, NANO),
	NUMBER(baseline, x, NANO), NUMBER(baseline, y, NANO), NUMBER(baseline, z, NANO),
	NUMBER(baseline, sigma_horizontal, NANO), NUMBER(baseline, sigma_up, NANO),
	NUMBER(baseline, heading, NANO),
};

static const struct member station_members[] = {
	NUMBER(station, id, WHOLE),
	NUMBER(station, x, NANO), NUMBER(station, y, NANO), NUMBER(station, z, NANO),
	NUMBER(station, antenna_height, NANO),
};

static const struct member health_members[] = {
	NAME(health, antenna, antennas), BOOL(health, jamming), BOOL(health, spoofing),
	BOOL(health, fault), NUMBER(health, alarms, WHOLE),
	NAME(health, time_source, time_sources), BOOL(health, leap_confirmed),
	DATE(health, leap_day), NUMBER(health, leap_after, WHOLE),
	BOOL(health, pulse_valid), NUMBER(health, pulse_error, PICO),
	NUMBER(health, uptime, NANO), NAME(health, survey, surveys),
	NUMBER(health, survey_time, NANO), NUMBER(health, survey_sigma, NANO),
	BOOL(health, spoofing_affirmed),
};

/* A value added to the uapi needs its row. */
#define COMPLETE(group) \
	_Static_assert(ARRAY_SIZE(group##_members) == INDEX(group, reserved), #group)
COMPLETE(fix);
COMPLETE(baseline);
COMPLETE(health);
_Static_assert(ARRAY_SIZE(host_members) == INDEX(host, instant_real) + 1, "host");
_Static_assert(ARRAY_SIZE(station_members) == INDEX(station, observer), "station");

/* Flags are shown only when set. */
struct flag {
	const char *key;
	u32 bit;
};

static const struct flag epoch_flags[] = {
	{ "late", GNSS_EPOCH_LATE },
	{ "truncated", GNSS_EPOCH_TRUNCATED },
	{ "incomplete", GNSS_EPOCH_INCOMPLETE },
	{ "date_hinted", GNSS_EPOCH_DATE_HINTED },
	{}
};

static const struct flag obs_flags[] = {
	{ "half_cycle", GNSS_EPOCH_OBS_HALF_CYCLE },
	{ "slip", GNSS_EPOCH_OBS_SLIP },
	{ "multipath", GNSS_EPOCH_OBS_MULTIPATH },
	{ "spoofed", GNSS_EPOCH_OBS_SPOOFED },
	{ "range_suspect", GNSS_EPOCH_OBS_RANGE_SUSPECT },
	{ "phase_suspect", GNSS_EPOCH_OBS_PHASE_SUSPECT },
	{ "modulo_1ms", GNSS_EPOCH_OBS_MODULO_1MS },
	{ "modulo_2ms", GNSS_EPOCH_OBS_MODULO_2MS },
	{ "system_bias", GNSS_EPOCH_OBS_SYSTEM_BIAS },
	{}
};

static const char *name_of(const char *const *names, s64 value)
{
	for (; *names; names++)
		if (!value--)
			return *names;
	return "unknown";
}

const char *epoch_mode_name(s64 mode)
{
	return name_of(modes, mode);
}

const char *epoch_quality_name(s64 quality)
{
	return name_of(qualities, quality);
}

const char *epoch_antenna_name(s64 antenna)
{
	return name_of(antennas, antenna);
}

static void write_flags(struct json *json, const struct flag *flag, u32 flags)
{
	for (; flag->key; flag++)
		if (flags & flag->bit)
			json_bool(json, flag->key, true);
}

static void write_member(struct json *json, const struct member *member, s64 value)
{
	char date[FORMAT_ROOM];

	switch (member->kind) {
	case KIND_NUMBER:
		json_fixed(json, member->key, value, member->decimals);
		break;
	case KIND_NAME:
		json_string(json, member->key, name_of(member->names, value));
		break;
	case KIND_BOOL:
		json_bool(json, member->key, value);
		break;
	case KIND_DATE:
		json_text(json, member->key, date, format_date(date, value) - date);
		break;
	}
}

static void write_members(struct json *json, const char *key, const void *group,
			  const struct member *members, size_t count)
{
	u64 present = *(const u64 *)group & (BIT_ULL(count) - 1);
	const s64 *values = group + sizeof(present);

	if (!present)
		return;

	json_object(json, key);
	for (; present; present &= present - 1)
		write_member(json, &members[__ffs64(present)], values[__ffs64(present)]);
	json_object_end(json);
}

#define write_group(json, epoch, field, members) \
	write_members(json, #field, &(epoch)->field, members, ARRAY_SIZE(members))

static void write_time(struct json *json, const struct gnss_epoch_time *time)
{
	char *at;

	if (GNSS_EPOCH_HAS(time, gps_week))
		json_int(json, "gps_week", time->gps_week);
	if (GNSS_EPOCH_HAS(time, gps_tow))
		json_fixed(json, "gps_tow", time->gps_tow, NANO);
	if (GNSS_EPOCH_HAS(time, utc_day) && GNSS_EPOCH_HAS(time, utc_tod)) {
		at = json_value(json, "utc");
		*at++ = '"';
		at = format_date(at, time->utc_day);
		*at++ = 'T';
		at = format_time_of_day(at, time->utc_tod);
		output_done(json->output, stpcpy(at, "Z\""));
	}
	if (GNSS_EPOCH_HAS(time, utc_tod))
		json_fixed(json, "utc_tod", time->utc_tod, NANO);
	if (GNSS_EPOCH_HAS(time, leap_seconds))
		json_int(json, "leap_seconds", time->leap_seconds);
}

static void write_sv(struct json *json, struct gnss_epoch_sv sv)
{
	json_sv(json, "sv", sv);
	if (sv.channel != GNSS_EPOCH_NO_CHANNEL)
		json_int(json, "channel", sv.channel);
}

static void write_signal(struct json *json, struct gnss_epoch_signal signal)
{
	char *at = json_value(json, "sig");

	*at++ = '"';
	at = format_signal(at, signal);
	*at++ = '"';
	output_done(json->output, at);
}

static void write_levels(struct json *json, const struct gnss_epoch_sat *sat)
{
	unsigned int i;

	json_array(json, "signals");
	for (i = 0; i < sat->level_count; i++) {
		json_object(json, NULL);
		write_signal(json, sat->levels[i].signal);
		json_fixed(json, "cn0", sat->levels[i].cn0, MICRO);
		json_object_end(json);
	}
	json_array_end(json);
}

static void write_sat(struct json *json, const struct gnss_epoch_sat *sat)
{
	json_object(json, NULL);
	write_sv(json, sat->sv);
	if (sat->flags & GNSS_EPOCH_SAT_HAS_AZIMUTH)
		json_fixed(json, "az", sat->azimuth, MICRO);
	if (sat->flags & GNSS_EPOCH_SAT_HAS_ELEVATION)
		json_fixed(json, "el", sat->elevation, MICRO);
	if (sat->flags & GNSS_EPOCH_SAT_HAS_CN0)
		json_fixed(json, "cn0", sat->cn0, MICRO);
	if (sat->flags & GNSS_EPOCH_SAT_HAS_USED)
		json_bool(json, "used", sat->flags & GNSS_EPOCH_SAT_USED);
	if (sat->flags & GNSS_EPOCH_SAT_AUTHENTICATED)
		json_bool(json, "authenticated", true);
	if (sat->level_count)
		write_levels(json, sat);
	json_object_end(json);
}

static void write_obs(struct json *json, const struct gnss_epoch_obs *obs)
{
	json_object(json, NULL);
	write_sv(json, obs->sv);
	write_signal(json, obs->signal);
	if (obs->flags & GNSS_EPOCH_OBS_HAS_RANGE)
		json_fixed(json, "range", obs->range, NANO);
	if (obs->flags & GNSS_EPOCH_OBS_HAS_PHASE)
		json_fixed(json, "phase", obs->phase, NANO);
	if (obs->flags & GNSS_EPOCH_OBS_HAS_PHASE_RANGE)
		json_fixed(json, "phase_range", obs->phase_range, NANO);
	if (obs->flags & GNSS_EPOCH_OBS_HAS_DOPPLER)
		json_fixed(json, "doppler", obs->doppler, NANO);
	if (obs->flags & GNSS_EPOCH_OBS_HAS_RANGE_RATE)
		json_fixed(json, "range_rate", obs->range_rate, NANO);
	if (obs->flags & GNSS_EPOCH_OBS_HAS_CN0)
		json_fixed(json, "cn0", obs->cn0, MICRO);
	if (obs->flags & GNSS_EPOCH_OBS_HAS_LOCK) {
		json_fixed(json, "lock", obs->lock_ms, MILLI);
		if (obs->lock_step_ms)
			json_fixed(json, "lock_step", obs->lock_step_ms, MILLI);
	}
	if (obs->flags >= GNSS_EPOCH_OBS_HALF_CYCLE)
		write_flags(json, obs_flags, obs->flags);
	json_object_end(json);
}

static void write_protocols(struct json *json, u32 mask)
{
	json_array(json, "protocols");
	for (; mask; mask &= mask - 1)
		json_string(json, NULL, gnss_protocol_name(__ffs(mask)));
	json_array_end(json);
}

void epoch_write_json(struct output *output, const struct gnss_epoch_view *view)
{
	const struct gnss_epoch *epoch = view->epoch;
	struct json json = json_line(output);
	unsigned int i;

	json_uint(&json, "seq", epoch->record.seq);
	write_time(&json, &epoch->time);
	write_flags(&json, epoch_flags, epoch->flags);
	write_protocols(&json, epoch->protocols);
	if (epoch->flags & GNSS_EPOCH_HAS_OBSERVER)
		json_int(&json, "station_id", epoch->station.observer);
	write_group(&json, epoch, host, host_members);
	write_group(&json, epoch, fix, fix_members);
	write_group(&json, epoch, gnss_fix, fix_members);
	write_group(&json, epoch, auth_fix, fix_members);
	write_group(&json, epoch, baseline, baseline_members);
	write_group(&json, epoch, station, station_members);
	write_group(&json, epoch, health, health_members);

	if (epoch->sat_count) {
		json_array(&json, "sats");
		for (i = 0; i < epoch->sat_count; i++)
			write_sat(&json, &view->sats[i]);
		json_array_end(&json);
	}
	if (epoch->obs_count) {
		json_array(&json, "obs");
		for (i = 0; i < epoch->obs_count; i++)
			write_obs(&json, &view->obs[i]);
		json_array_end(&json);
	}
	json_line_end(&json);
}
