// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* gnssctl monitor: time, fix and alarms, in words and figures. */
#include <math.h>
#include <stdio.h>

#include "lib/epoch_json.h"
#include "monitor.h"

#define VALUE_COLUMN	12

/* Each writes a row's value, if there is one, and returns its style. */
#define ROW(name) \
	static enum monitor_style name(const struct monitor *monitor, char text[MONITOR_TEXT])

#define say(...)	snprintf(text, MONITOR_TEXT, __VA_ARGS__)
#define has(field)	GNSS_EPOCH_HAS(&monitor->fix, field)
#define whole(field)	(monitor->fix.field / 1e9)

ROW(instant)
{
	const struct gnss_epoch_time *time = &monitor->time;
	char *at = text;

	if (GNSS_EPOCH_HAS(time, utc_tod)) {
		if (GNSS_EPOCH_HAS(time, utc_day))
			at = stpcpy(format_date(at, time->utc_day), " ");
		strcpy(format_time_of_day(at, time->utc_tod - time->utc_tod % NSEC_PER_MSEC),
		       " UTC");
	} else if (GNSS_EPOCH_HAS(time, gps_tow) && GNSS_EPOCH_HAS(time, gps_week)) {
		say("GPS week %lld, %.3f s", time->gps_week, time->gps_tow / 1e9);
	} else if (GNSS_EPOCH_HAS(time, gps_tow)) {
		say("%.3f s of the GPS week", time->gps_tow / 1e9);
	}
	return MONITOR_PLAIN;
}

ROW(fix)
{
	if (has(mode) && monitor->fix.mode == GNSS_EPOCH_MODE_NONE) {
		say("none");
		return MONITOR_BAD;
	}
	if (has(lat))
		say("%s%s%s", has(mode) ? epoch_mode_name(monitor->fix.mode) : "",
		    has(mode) && has(quality) ? ", " : "",
		    has(quality) ? epoch_quality_name(monitor->fix.quality) : "");
	return has(mode) && monitor->fix.mode == GNSS_EPOCH_MODE_2D ? MONITOR_DOUBTFUL :
								      MONITOR_GOOD;
}

ROW(latitude)
{
	if (has(lat))
		say("%.8f %c", fabs(monitor->fix.lat / 1e12), "NS"[monitor->fix.lat < 0]);
	return MONITOR_PLAIN;
}

ROW(longitude)
{
	if (has(lon))
		say("%.8f %c", fabs(monitor->fix.lon / 1e12), "EW"[monitor->fix.lon < 0]);
	return MONITOR_PLAIN;
}

ROW(height)
{
	if (has(alt_msl))
		say("%.2f m above sea level", whole(alt_msl));
	else if (has(alt_hae))
		say("%.2f m above ellipsoid", whole(alt_hae));
	return MONITOR_PLAIN;
}

ROW(speed)
{
	if (has(speed) && has(track))
		say("%.2f m/s, track %.1f", whole(speed), whole(track));
	else if (has(speed))
		say("%.2f m/s", whole(speed));
	return MONITOR_PLAIN;
}

ROW(accuracy)
{
	if (has(sigma_horizontal))
		say("%.2f m horizontally", whole(sigma_horizontal));
	else if (has(sigma_north) && has(sigma_east))
		say("%.2f m horizontally", hypot(whole(sigma_north), whole(sigma_east)));
	else if (has(sigma_position))
		say("%.2f m", whole(sigma_position));
	return MONITOR_PLAIN;
}

ROW(satellites)
{
	if (has(sats_used) && has(hdop))
		say("%lld used, HDOP %.1f", monitor->fix.sats_used, whole(hdop));
	else if (has(sats_used))
		say("%lld used", monitor->fix.sats_used);
	return MONITOR_PLAIN;
}

ROW(time_state)
{
	const char *state = monitor->time_state, *reason = monitor->time_reason;
	bool explained = *reason && strcmp(reason, "none") && strcmp(reason, state);

	say("%.20s%s%.40s", state, explained ? ": " : "", explained ? reason : "");
	if (!strcmp(state, "locked") || !strcmp(state, "coarse"))
		return MONITOR_GOOD;
	return strcmp(state, "alarm") ? MONITOR_DOUBTFUL : MONITOR_BAD;
}

ROW(host_clock)
{
	double seconds = strtod(monitor->offset_ns, NULL) / 1e9;
	bool small = fabs(seconds) < 1;

	if (*monitor->offset_ns)
		say("%.3f %s %s", fabs(seconds) * (small ? 1e3 : 1), small ? "ms" : "s",
		    seconds < 0 ? "slow" : "fast");
	return MONITOR_PLAIN;
}

ROW(antenna)
{
	if (GNSS_EPOCH_HAS(&monitor->health, antenna))
		say("%s", epoch_antenna_name(monitor->health.antenna));
	return monitor->health.antenna ? MONITOR_BAD : MONITOR_GOOD;
}

static enum monitor_style alarm_row(char text[MONITOR_TEXT], bool known, bool raised)
{
	if (known)
		say(raised ? "detected" : "none");
	return raised ? MONITOR_BAD : MONITOR_GOOD;
}

ROW(jamming)
{
	return alarm_row(text, GNSS_EPOCH_HAS(&monitor->health, jamming), monitor->health.jamming);
}

ROW(spoofing)
{
	return alarm_row(text, GNSS_EPOCH_HAS(&monitor->health, spoofing),
			 monitor->health.spoofing);
}

ROW(fault)
{
	return alarm_row(text, GNSS_EPOCH_HAS(&monitor->health, fault), monitor->health.fault);
}

/* What comes from the data is faint once that has stopped. */
static const struct {
	const char *label;
	enum monitor_style (*value)(const struct monitor *monitor, char text[MONITOR_TEXT]);
	bool from_data;
} rows[MONITOR_FACT_ROWS] = {
	{ "Time", instant, true },
	{ "Fix", fix, true },
	{ "Latitude", latitude, true },
	{ "Longitude", longitude, true },
	{ "Height", height, true },
	{ "Speed", speed, true },
	{ "Accuracy", accuracy, true },
	{ "Satellites", satellites, true },
	{ "Time state", time_state, false },
	{ "Host clock", host_clock, false },
	{ "Antenna", antenna, true },
	{ "Jamming", jamming, true },
	{ "Spoofing", spoofing, true },
	{ "Fault", fault, true },
};

void monitor_draw_facts(const struct monitor *monitor, const struct monitor_area *area)
{
	int top = area->height > MONITOR_FACT_ROWS;

	for (int i = 0; i < MONITOR_FACT_ROWS; i++) {
		char text[MONITOR_TEXT + FORMAT_ROOM] = "";
		enum monitor_style style = rows[i].value(monitor, text);

		if (!*text || (monitor->stale && rows[i].from_data))
			style = MONITOR_FAINT;
		monitor_print(area, top + i, 1, MONITOR_FAINT, "%s", rows[i].label);
		monitor_print(area, top + i, VALUE_COLUMN, style, "%s", *text ? text : "-");
	}
}
