// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* gnssctl monitor: the terminal, and the layout of the screen. */
#include <curses.h>
#include <langinfo.h>
#include <locale.h>
#include <sys/mman.h>
#include <unistd.h>
#include <wchar.h>

#include "monitor.h"

#define CONTROL_L	('L' - '@')
#define LEAST_BAR_ROWS	6

static const struct {
	short colour;
	attr_t attributes;
} styles[] = {
	[MONITOR_PLAIN] = { -1, A_NORMAL },
	[MONITOR_FAINT] = { -1, A_DIM },
	[MONITOR_TITLE] = { -1, A_REVERSE },
	[MONITOR_GOOD] = { COLOR_GREEN, A_BOLD },
	[MONITOR_DOUBTFUL] = { COLOR_YELLOW, A_BOLD },
	[MONITOR_BAD] = { COLOR_RED, A_BOLD | A_REVERSE },
	[MONITOR_SYSTEM + GNSS_EPOCH_SYSTEM_GPS] = { COLOR_GREEN, A_NORMAL },
	[MONITOR_SYSTEM + GNSS_EPOCH_SYSTEM_GLONASS] = { COLOR_RED, A_NORMAL },
	[MONITOR_SYSTEM + GNSS_EPOCH_SYSTEM_GALILEO] = { COLOR_CYAN, A_NORMAL },
	[MONITOR_SYSTEM + GNSS_EPOCH_SYSTEM_SBAS] = { -1, A_NORMAL },
	[MONITOR_SYSTEM + GNSS_EPOCH_SYSTEM_QZSS] = { COLOR_MAGENTA, A_NORMAL },
	[MONITOR_SYSTEM + GNSS_EPOCH_SYSTEM_BEIDOU] = { COLOR_YELLOW, A_NORMAL },
	[MONITOR_SYSTEM + GNSS_EPOCH_SYSTEM_NAVIC] = { COLOR_BLUE, A_BOLD },
};

static SCREEN *screen;
static FILE *keyboard;
static int real_stderr, held_messages;

/* What is written to standard error would vanish with the screen. */
static void hold_messages(void)
{
	real_stderr = dup(STDERR_FILENO);
	held_messages = memfd_create("messages", 0);
	if (real_stderr >= 0 && held_messages >= 0)
		dup2(held_messages, STDERR_FILENO);
}

static void release_messages(void)
{
	char text[4096];
	ssize_t size = pread(held_messages, text, sizeof(text), 0);

	dup2(real_stderr, STDERR_FILENO);
	if (size > 0)
		fwrite(text, 1, size, stderr);
	close(real_stderr);
	close(held_messages);
}

int monitor_screen_open(void)
{
	if (!isatty(STDOUT_FILENO))
		return report_error(ENOTTY, "monitor needs a terminal; 'gnssctl epochs' does not");
	/* Standard input may be the source. */
	keyboard = isatty(STDIN_FILENO) ? stdin : fopen("/dev/tty", "re");
	if (!keyboard)
		return report_errno("/dev/tty");

	setlocale(LC_CTYPE, "");
	screen = newterm(NULL, stdout, keyboard);
	if (!screen)
		return report_error(ENOTTY, "unknown terminal '%s'; try TERM=vt100",
				    getenv("TERM") ?: "");
	hold_messages();
	cbreak();
	noecho();
	curs_set(0);
	keypad(stdscr, true);
	if (has_colors() && start_color() == OK && use_default_colors() == OK)
		for (size_t i = 1; i < ARRAY_SIZE(styles); i++)
			init_pair(i, styles[i].colour, -1);
	return 0;
}

void monitor_screen_close(void)
{
	endwin();
	delscreen(screen);
	if (keyboard != stdin)
		fclose(keyboard);
	release_messages();
}

bool monitor_screen_has_unicode(void)
{
	return !strcmp(nl_langinfo(CODESET), "UTF-8");
}

enum monitor_event monitor_screen_wait(int ms)
{
	timeout(ms);
	switch (getch()) {
	case 'q':
	case 'Q':
		return MONITOR_QUIT;
	case CONTROL_L:
		clear();
		return MONITOR_REDRAW;
	case KEY_RESIZE:
		return MONITOR_REDRAW;
	default:
		return isatty(fileno(keyboard)) ? MONITOR_NOTHING : MONITOR_QUIT;
	}
}

/* Shorten @text to @columns, and show what is not printable as '?'. */
static void fit(char *text, int columns)
{
	size_t left = strlen(text);
	wchar_t character;

	while (left) {
		int size = mbtowc(&character, text, left);
		int width = size > 0 ? wcwidth(character) : -1;

		if (width < 0) {
			*text = '?';
			size = 1;
			width = 1;
		}
		columns -= width;
		if (columns < 0)
			break;
		text += size;
		left -= size;
	}
	*text = '\0';
}

void monitor_print(const struct monitor_area *area, int row, int column,
		   enum monitor_style style, const char *format, ...)
{
	va_list arguments;
	char text[1024];

	if (row < 0 || row >= area->height || column < 0)
		return;
	va_start(arguments, format);
	vsnprintf(text, sizeof(text), format, arguments);
	va_end(arguments);

	fit(text, area->width - column);
	attrset(styles[style].attributes | COLOR_PAIR(style));
	mvaddstr(area->top + row, area->left + column, text);
}

bool monitor_is_taken(const struct monitor_area *area, int row, int column)
{
	return isalnum(mvinch(area->top + row, area->left + column) & A_CHARTEXT);
}

static void draw_title(const struct monitor *monitor)
{
	static const char help[] = " q quits ";
	const struct monitor_area area = { 0, 0, 1, COLS };
	int right = COLS - (int)strlen(help), remark = strlen(monitor->remark);

	monitor_print(&area, 0, 0, MONITOR_TITLE, " %s  %-*s", monitor->name, COLS,
		      monitor->compatible);
	monitor_print(&area, 0, right, MONITOR_TITLE, help);
	if (remark)
		monitor_print(&area, 0, max(right - remark - 2, 0),
			      monitor->stale ? MONITOR_BAD : MONITOR_TITLE, " %s ",
			      monitor->remark);
}

/* Facts and sky side by side, over the bars. A small screen loses the latter. */
void monitor_screen_draw(const struct monitor *monitor)
{
	int rows = LINES - 1;
	int bar_rows = min(rows / 3 + 1, rows - MONITOR_FACT_ROWS);
	int upper = bar_rows < LEAST_BAR_ROWS ? rows : rows - bar_rows;
	const struct monitor_area facts = { 1, 0, upper, min(COLS, MONITOR_FACT_COLUMNS) };
	const struct monitor_area sky = { 1, facts.width, upper, COLS - facts.width };
	const struct monitor_area bars = { 1 + upper, 0, rows - upper, COLS };

	erase();
	draw_title(monitor);
	monitor_draw_facts(monitor, &facts);
	monitor_draw_sky(monitor, &sky);
	monitor_draw_bars(monitor, &bars);
	refresh();
}
