/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* gnssctl monitor: what it knows, and how that is drawn. */
#ifndef GNSSCTL_MONITOR_H
#define GNSSCTL_MONITOR_H

#include "lib/format.h"
#include "lib/report.h"
#include "portable/epoch/assembler.h"
#include "portable/epoch/signals.h"

#define MONITOR_TEXT	64

/* Degrees and dB-Hz. Each value counts only while its time is recent. */
struct monitor_sat {
	struct gnss_epoch_sv sv;
	double azimuth, elevation, cn0;
	bool unused;
	s64 placed_until;
	s64 heard_until;
};

/**
 * struct monitor - the latest of everything, since no one epoch need have it all
 * @name: the source's
 * @compatible: a device's receiver, or empty
 * @time_state: a device's time service, or empty
 * @time_reason: why it is not locked, or empty
 * @offset_ns: the system clock's error, or empty
 * @remark: what is the matter with the source, or empty
 * @stale: nothing that is shown is current
 * @now: the data's own clock, ms
 * @fix_until: when @fix will be too old to show
 * @epochs: count of those taken in
 * @time: the latest instant
 * @fix: the latest solution
 * @health: the latest of each value
 * @sats: by system and number
 */
struct monitor {
	const char *name;
	char compatible[MONITOR_TEXT];
	char time_state[MONITOR_TEXT];
	char time_reason[MONITOR_TEXT];
	char offset_ns[MONITOR_TEXT];
	char remark[MONITOR_TEXT];
	bool stale;
	s64 now;
	s64 fix_until;
	u64 epochs;
	struct gnss_epoch_time time;
	struct gnss_epoch_fix fix;
	struct gnss_epoch_health health;
	struct monitor_sat sats[GNSS_SYSTEM_COUNT * (GNSS_MAX_SV_NUMBER + 1)];
};

/* Milliseconds from the latest instant to @epoch's; 0 if not later or unknown. */
s64 monitor_interval(const struct monitor *monitor, const struct gnss_epoch *epoch);
void monitor_update(struct monitor *monitor, const struct gnss_epoch_view *view);

/* Part of the screen. */
struct monitor_area {
	int top, left, height, width;
};

/* Colours of text. Each system has one too, numbered from MONITOR_SYSTEM on. */
enum monitor_style {
	MONITOR_PLAIN,
	MONITOR_FAINT,
	MONITOR_TITLE,
	MONITOR_GOOD,
	MONITOR_DOUBTFUL,
	MONITOR_BAD,
	MONITOR_SYSTEM,
};

/* Take over the terminal, and give it back with the messages held meanwhile. */
int monitor_screen_open(void);
void monitor_screen_close(void);

enum monitor_event { MONITOR_NOTHING, MONITOR_REDRAW, MONITOR_QUIT };

enum monitor_event monitor_screen_wait(int ms);
void monitor_screen_draw(const struct monitor *monitor);
bool monitor_screen_has_unicode(void);

/* Print at a place within @area, cut at its edges. */
void monitor_print(const struct monitor_area *area, int row, int column,
		   enum monitor_style style, const char *format, ...) PRINTF_LIKE(5, 6);

/* Whether a letter or a digit stands there. */
bool monitor_is_taken(const struct monitor_area *area, int row, int column);

#define MONITOR_FACT_ROWS	14
#define MONITOR_FACT_COLUMNS	41

void monitor_draw_facts(const struct monitor *monitor, const struct monitor_area *area);
void monitor_draw_sky(const struct monitor *monitor, const struct monitor_area *area);
void monitor_draw_bars(const struct monitor *monitor, const struct monitor_area *area);

#endif /* GNSSCTL_MONITOR_H */
