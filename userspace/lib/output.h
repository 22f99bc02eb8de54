/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Buffered output. A failure is remembered and later output dropped, so it is
 * enough to check the result of output_commit().
 */
#ifndef GNSS_LIB_OUTPUT_H
#define GNSS_LIB_OUTPUT_H

#include "report.h"

#define OUTPUT_BUFFER	65536

/**
 * struct output - a stream of bytes going out
 * @fd: where they go
 * @error: errno of the first failure, or 0
 * @written: bytes that have left the buffer
 * @used: bytes in the buffer
 * @buffer: OUTPUT_BUFFER bytes
 * @path: name of the file, or NULL for standard_output
 * @temporary: its name until it is committed, or NULL if written in place
 */
struct output {
	int fd;
	int error;
	u64 written;
	size_t used;
	char *buffer;
	char *path;
	char *temporary;
};

/* Use this in place of stdout. gnssctl commits it when a command returns. */
extern struct output standard_output;

/*
 * Start a file that replaces @path whole, when committed, or not at all.
 * NULL and "-" give standard_output; a pipe or a device is written in place.
 */
struct output *output_open(const char *path);

/* Each ends @output. A closed pipe gives -EPIPE, which is not reported. */
int output_commit(struct output *output);
void output_discard(struct output *output);

void output_flush(struct output *output);

/* Room for @size bytes, at most OUTPUT_BUFFER. Pass their end to output_done(). */
static inline char *output_reserve(struct output *output, size_t size)
{
	if (unlikely(output->used + size > OUTPUT_BUFFER))
		output_flush(output);
	return output->buffer + output->used;
}

static inline void output_done(struct output *output, const char *end)
{
	output->used = end - output->buffer;
}

static inline void output_char(struct output *output, char c)
{
	*output_reserve(output, 1) = c;
	output->used++;
}

void output_bytes(struct output *output, const void *data, size_t size);
void output_string(struct output *output, const char *string);

/* Untrusted text for a terminal: all but printable ASCII is shown as \xNN. */
void output_printable(struct output *output, const void *text, size_t length);

/* Two lower-case digits a byte. */
void output_hex(struct output *output, const void *data, size_t size);

/* Not for hot paths. */
void output_printf(struct output *output, const char *format, ...) PRINTF_LIKE(2, 3);

#endif /* GNSS_LIB_OUTPUT_H */
