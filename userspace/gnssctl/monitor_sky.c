// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* gnssctl monitor: the sky plot and the signal bars. */
#include <math.h>

#include "monitor.h"

#define NAME_LENGTH	3
#define LEAST_RADIUS	3

/* A character is about this many times as high as it is wide. */
#define ASPECT		2.3

#define WEAKEST_CN0	10
#define STRONGEST_CN0	55
#define SCALE_COLUMNS	4
#define EIGHTHS		8

#define for_each_sat(sat, monitor) \
	for (const struct monitor_sat *sat = (monitor)->sats; \
	     sat < (monitor)->sats + ARRAY_SIZE((monitor)->sats); sat++)

/* "G05", or "g05" if the fix does not use it. */
static void name_sat(const struct monitor_sat *sat, char name[FORMAT_ROOM])
{
	*format_sv(name, sat->sv) = '\0';
	if (sat->unused)
		name[0] = tolower(name[0]);
}

static bool is_heard(const struct monitor *monitor, const struct monitor_sat *sat)
{
	return sat->heard_until > monitor->now && sat->cn0 > 0;
}

static enum monitor_style style_of(const struct monitor *monitor, const struct monitor_sat *sat)
{
	return monitor->stale || !is_heard(monitor, sat) ? MONITOR_FAINT :
							   MONITOR_SYSTEM + sat->sv.system;
}

/* The zenith is at its centre and north at its top. @radius counts rows. */
struct plot {
	const struct monitor_area *area;
	int radius;
};

struct cell {
	int row, column;
};

static struct cell project(const struct plot *plot, double azimuth, double elevation)
{
	double distance = plot->radius * (1 - fmax(elevation, 0) / 90);
	double angle = azimuth * M_PI / 180;

	return (struct cell){
		plot->area->height / 2 - lround(distance * cos(angle)),
		plot->area->width / 2 + lround(distance * sin(angle) * ASPECT),
	};
}

static void draw_grid(const struct plot *plot)
{
	const char *dot = monitor_screen_has_unicode() ? "\u00b7" : ".";
	struct cell cell;

	for (int elevation = 0; elevation < 90; elevation += 45) {
		int dots = plot->radius * (90 - elevation) / 45 * 4;

		for (int i = 0; i < dots; i++) {
			cell = project(plot, 360.0 * i / dots, elevation);
			monitor_print(plot->area, cell.row, cell.column, MONITOR_FAINT, "%s", dot);
		}
	}
	cell = project(plot, 0, 90);
	monitor_print(plot->area, cell.row, cell.column, MONITOR_FAINT, "+");
	for (int i = 0; i < 4; i++) {
		cell = project(plot, i * 90, 0);
		monitor_print(plot->area, cell.row, cell.column, MONITOR_PLAIN, "%c", "NESW"[i]);
	}
}

static bool has_room(const struct monitor_area *area, struct cell cell)
{
	if (cell.row < 0 || cell.row >= area->height || cell.column < 1 ||
	    cell.column + NAME_LENGTH > area->width)
		return false;
	for (int i = -1; i <= NAME_LENGTH && cell.column + i < area->width; i++)
		if (monitor_is_taken(area, cell.row, cell.column + i))
			return false;
	return true;
}

/* A name gives way a little to those already there, and is left out in a crowd. */
static void draw_sat(const struct monitor *monitor, const struct plot *plot,
		     const struct monitor_sat *sat)
{
	static const struct cell nudges[] = {
		{ 0, 0 }, { 0, -1 }, { 0, 1 }, { 0, -2 }, { 0, 2 }, { -1, 0 }, { 1, 0 },
		{ 0, -3 }, { 0, 3 }, { -1, -2 }, { -1, 2 }, { 1, -2 }, { 1, 2 },
	};
	struct cell place = project(plot, sat->azimuth, sat->elevation);
	char name[FORMAT_ROOM];

	name_sat(sat, name);
	for (size_t i = 0; i < ARRAY_SIZE(nudges); i++) {
		struct cell cell = {
			place.row + nudges[i].row,
			place.column + nudges[i].column - NAME_LENGTH / 2,
		};

		if (!has_room(plot->area, cell))
			continue;
		monitor_print(plot->area, cell.row, cell.column, style_of(monitor, sat), "%s",
			      name);
		return;
	}
}

void monitor_draw_sky(const struct monitor *monitor, const struct monitor_area *area)
{
	const struct plot plot = {
		.area = area,
		.radius = fmin((area->height - 1) / 2, (area->width - NAME_LENGTH) / 2 / ASPECT),
	};

	if (plot.radius < LEAST_RADIUS)
		return;
	draw_grid(&plot);
	for_each_sat(sat, monitor)
		if (sat->placed_until > monitor->now)
			draw_sat(monitor, &plot, sat);
}

/* Each bar takes @pitch columns, a gap included, and @rows above its name. */
struct chart {
	const struct monitor_area *area;
	int pitch;
	int rows;
};

static int bar_width(const struct chart *chart)
{
	return max(chart->pitch - 1, 1);
}

static void draw_bar(const struct chart *chart, int column, enum monitor_style style,
		     const struct monitor_sat *sat)
{
	static const char *const blocks[EIGHTHS] = {
		"\u2581", "\u2582", "\u2583", "\u2584", "\u2585", "\u2586", "\u2587", "\u2588",
	};
	double share = (sat->cn0 - WEAKEST_CN0) / (STRONGEST_CN0 - WEAKEST_CN0);
	int left = fmax(round(fmin(share, 1) * chart->rows * EIGHTHS), 1);
	int width = bar_width(chart);
	char name[FORMAT_ROOM];

	for (int row = chart->rows - 1; left > 0; row--, left -= EIGHTHS) {
		const char *block = left > EIGHTHS / 2 ? "#" : "_";

		if (monitor_screen_has_unicode())
			block = blocks[min(left, EIGHTHS) - 1];
		for (int i = 0; i < width; i++)
			monitor_print(chart->area, row, column + i, style, "%s", block);
	}

	/* The name is folded to the bar's width, with its digits kept together. */
	name_sat(sat, name);
	for (int row = chart->area->height - 1, end = NAME_LENGTH; end > 0; row--, end -= width)
		monitor_print(chart->area, row, column, style, "%.*s", min(end, width),
			      name + max(end - width, 0));
}

static void draw_scale(const struct chart *chart)
{
	for (int row = 0; row < chart->rows; row++)
		monitor_print(chart->area, row, 1, MONITOR_FAINT, "%d", STRONGEST_CN0 -
			      (STRONGEST_CN0 - WEAKEST_CN0) * (2 * row + 1) / (2 * chart->rows));
	monitor_print(chart->area, chart->rows, 1, MONITOR_FAINT, "dB");
}

void monitor_draw_bars(const struct monitor *monitor, const struct monitor_area *area)
{
	struct chart chart = { .area = area };
	int count = 0, column = SCALE_COLUMNS;

	for_each_sat(sat, monitor)
		count += is_heard(monitor, sat);
	if (!count || !area->height)
		return;

	chart.pitch = max(min((area->width - SCALE_COLUMNS) / count, NAME_LENGTH + 1), 1);
	chart.rows = area->height - DIV_ROUND_UP(NAME_LENGTH, bar_width(&chart));
	draw_scale(&chart);
	for_each_sat(sat, monitor) {
		if (!is_heard(monitor, sat))
			continue;
		draw_bar(&chart, column, style_of(monitor, sat), sat);
		column += chart.pitch;
	}
}
