// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Messages and the progress line, which share standard error. */
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

#include "output.h"
#include "report.h"
#include "wait.h"

#define PROGRESS_DELAY_MS	500
#define PROGRESS_PERIOD_MS	100
#define PROGRESS_LABEL		48
#define ERASE_LINE		"\r\033[K"

static bool progress_visible;

static void make_printable(char *text)
{
	for (; *text; text++)
		if (iscntrl((unsigned char)*text))
			*text = '?';
}

static PRINTF_LIKE(1, 0) void report_list(const char *format, va_list arguments)
{
	char text[PATH_MAX];

	vsnprintf(text, sizeof(text), format, arguments);
	make_printable(text);
	output_flush(&standard_output);
	progress_clear();
	fprintf(stderr, "%s: %s\n", program_invocation_short_name, text);
}

void report(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	report_list(format, arguments);
	va_end(arguments);
}

int report_error(int error, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	report_list(format, arguments);
	va_end(arguments);
	return -error;
}

int report_errno(const char *what)
{
	int error = errno;

	return report_error(error, "%s: %s", what, strerror(error));
}

void progress_show(const char *what, u64 done, u64 total)
{
	char label[PROGRESS_LABEL];
	s64 now = monotonic_ms();
	static s64 due;

	if (!due)
		due = isatty(STDERR_FILENO) ? now + PROGRESS_DELAY_MS : S64_MAX;
	if (now < due)
		return;

	due = now + PROGRESS_PERIOD_MS;
	progress_visible = true;
	snprintf(label, sizeof(label), "%s", what);
	make_printable(label);
	if (total)
		fprintf(stderr, ERASE_LINE "%s: %.0f%%", label, 100.0 * done / total);
	else
		fprintf(stderr, ERASE_LINE "%s: %.1f MB", label, done / 1e6);
}

void progress_clear(void)
{
	if (progress_visible)
		fputs(ERASE_LINE, stderr);
	progress_visible = false;
}

static void *or_exit(void *memory)
{
	if (!memory) {
		report("out of memory");
		exit(EXIT_FAILURE);
	}
	return memory;
}

void *xzalloc(size_t size)
{
	return or_exit(calloc(1, size ?: 1));
}

void *xreallocarray(void *memory, size_t count, size_t size)
{
	return or_exit(reallocarray(memory, count ?: 1, size));
}
