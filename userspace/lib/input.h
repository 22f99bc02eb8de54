/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The one reader of files and pipes, in constant memory. It unpacks gzip, joins
 * the chunks of an NTRIP dump, drops a byte order mark, and narrows UTF-16 and
 * UTF-32 to ASCII. Of a recording it gives the bytes that were received.
 */
#ifndef GNSS_LIB_INPUT_H
#define GNSS_LIB_INPUT_H

#include <sys/types.h>

#include "portable/epoch/port.h"

#define INPUT_MAX_LINE	4096
#define INPUT_MAX_PEEK	65536

struct input;

/* "-" is standard input. */
struct input *input_open(const char *path);

/* Take over @fd. @name, for messages, must outlast the input. */
struct input *input_of_fd(int fd, const char *name);
void input_close(struct input *input);

const char *input_name(const struct input *input);
int input_fd(const struct input *input);

/*
 * Point @data at the next bytes, as soon as there are any, and return how many;
 * 0 at the end. They last until the next call. -ETIMEDOUT and, when a stop is
 * requested, -EINTR are not reported. Other errors are, once, and they repeat.
 */
ssize_t input_read(struct input *input, const u8 **data, int timeout_ms);

/* The same without consuming: at least @wanted bytes, unless the input ends. */
ssize_t input_peek(struct input *input, const u8 **data, size_t wanted, int timeout_ms);

/*
 * Point @line at the next line, terminated, without its LF, CR LF or CR; a NUL
 * in it becomes '?'. Return 1, 0 at the end, or an error as above, which for a
 * line of more than INPUT_MAX_LINE bytes is -EMSGSIZE. JSON may be one long
 * line, so that comes in pieces, which end in '}' and share a line number.
 */
int input_line(struct input *input, char **line);

/* The number of the latest line, from 1. */
unsigned long input_line_number(const struct input *input);

#endif /* GNSS_LIB_INPUT_H */
