// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* gnssctl monitor: a live view of a device, or of a capture at its own pace. */
#include <stdio.h>

#include "command.h"
#include "lib/device.h"
#include "lib/source.h"
#include "lib/wait.h"
#include "monitor.h"

/* How often keys are looked at, and the screen drawn at most and at least. */
#define TICK_MS		100
#define REDRAW_MS	1000

#define SILENCE_MS	3000

/* A longer gap in a capture is cut short. */
#define LONGEST_GAP_MS	5000

static struct source source = { SOURCE_DEFAULTS };
static struct monitor monitor;
static s64 speed = 1;

static char directory[PATH_MAX];	/* a device's, in sysfs */
static bool quit, changed = true, ended;
static s64 drawn_ms, heard_ms, due_ms, gap_ms;

static void read_attribute(const char *name, char text[MONITOR_TEXT])
{
	if (!*directory || attribute_read(directory, name, text, MONITOR_TEXT) < 0)
		*text = '\0';
}

static void draw(s64 now)
{
	s64 silence_ms = now - heard_ms;

	read_attribute("compatible", monitor.compatible);
	read_attribute("time/state", monitor.time_state);
	read_attribute("time/reason", monitor.time_reason);
	read_attribute("time/offset_ns", monitor.offset_ns);

	monitor.stale = !ended && silence_ms > SILENCE_MS + gap_ms;
	if (monitor.stale)
		snprintf(monitor.remark, sizeof(monitor.remark), "no epoch for %lld s%s",
			 silence_ms / MSEC_PER_SEC, source.live ? ": try gnssctl status" : "");
	else
		strcpy(monitor.remark, ended ? "end of capture" : "");

	monitor_screen_draw(&monitor);
	drawn_ms = now;
	changed = false;
}

/* Draw if that is due, and wait up to @ms for a key. */
static void serve_terminal(int ms)
{
	s64 now = monotonic_ms();
	enum monitor_event event;

	if (now - drawn_ms >= (changed ? TICK_MS : REDRAW_MS))
		draw(now);
	event = monitor_screen_wait(ms);
	if (event == MONITOR_REDRAW)
		draw(monotonic_ms());
	quit = quit || event == MONITOR_QUIT || stop_requested();
}

static void wait_for_turn(s64 interval_ms)
{
	s64 left;

	due_ms = max(due_ms + interval_ms / speed, monotonic_ms());
	do {
		left = due_ms - monotonic_ms();
		serve_terminal(max_t(s64, min_t(s64, left, TICK_MS), 0));
	} while (left > TICK_MS && !quit);
}

static int take_epoch(struct source *from, const struct gnss_epoch_view *view)
{
	s64 interval_ms = monitor_interval(&monitor, view->epoch);

	if (interval_ms)
		gap_ms = min_t(s64, interval_ms, LONGEST_GAP_MS);
	if (!from->live)
		wait_for_turn(interval_ms ? gap_ms : 0);
	monitor_update(&monitor, view);
	heard_ms = monotonic_ms();
	changed = true;
	return quit ? SOURCE_END : 0;
}

static int watch(void)
{
	int result = 0;

	heard_ms = monotonic_ms();
	while (!result && !quit) {
		serve_terminal(0);
		result = source_step(&source, TICK_MS);
	}
	if (result < 0 || quit || stop_requested())
		return min(result, 0);
	if (!monitor.epochs)
		return report_error(ENODATA, "%s: no epoch to show", source.name);

	/* The last screen stays until it has been read. */
	ended = true;
	changed = true;
	while (!quit)
		serve_terminal(TICK_MS);
	return 0;
}

static int run(int argc, char **argv)
{
	int error;

	source.path = argc ? argv[0] : NULL;
	source.epoch = take_epoch;
	error = source_open(&source);
	if (!error && source.live)
		error = device_directory(source.path, directory);
	if (!error)
		error = monitor_screen_open();
	if (!error) {
		monitor.name = source.name;
		error = watch();
		monitor_screen_close();
	}
	source_close(&source);
	return error;
}

static const struct option_spec options[] = {
	OPTION_NUMBER("speed", "N", &speed, 1, 1000, "replay a capture N times as fast"),
	OPTION_PROTOCOL(&source.protocols),
	OPTION_DATE(&source.hint_day),
	{}
};

COMMAND(monitor,
	.name = "monitor",
	.arguments = "[SOURCE]",
	.summary = "watch fix, time state, alarms, sky and signals",
	.description =
	"SOURCE is a device (default /dev/gnss0), a capture, or - for standard input.\n"
	"A capture is replayed at its own pace. In the sky plot north is up and the\n"
	"rings are the horizon and 45 degrees. The bars are C/N0 in dB-Hz. A satellite\n"
	"that the fix does not use has a small letter. q quits.\n",
	.examples =
	"gnssctl monitor\n"
	"gnssctl monitor drive.nmea --speed 10\n",
	.options = options,
	.max_arguments = 1,
	.run = run);
