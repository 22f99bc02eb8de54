/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Messages for the user, on standard error. Whatever fails under lib/ reports
 * why and returns a negative errno, or NULL, unless it says otherwise.
 */
#ifndef GNSS_LIB_REPORT_H
#define GNSS_LIB_REPORT_H

#include "portable/epoch/port.h"

#define PRINTF_LIKE(string, first) __attribute__((format(printf, string, first)))

/* One line after the program's name. Control characters are shown as '?'. */
void report(const char *format, ...) PRINTF_LIKE(1, 2);

/* The same, returning -@error. */
int report_error(int error, const char *format, ...) PRINTF_LIKE(2, 3);

/* "@what: " and the text of errno, returning -errno. */
int report_errno(const char *what);

/*
 * Show how far long work has come, if standard error is a terminal. Cheap
 * enough to call often. @total is 0 if unknown; @done then counts bytes.
 */
void progress_show(const char *what, u64 done, u64 total);
void progress_clear(void);

/* Zeroed or resized memory. The program ends with a message if there is none. */
void *xzalloc(size_t size);
void *xreallocarray(void *memory, size_t count, size_t size);

#endif /* GNSS_LIB_REPORT_H */
