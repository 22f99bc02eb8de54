// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Buffered output, and files that appear whole or not at all. */
#include <fcntl.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "output.h"
#include "wait.h"

/* How long a stalled reader may hold up the end, once a signal has come. */
#define PARTING_MS	1000

static char standard_buffer[OUTPUT_BUFFER];

struct output standard_output = { .fd = STDOUT_FILENO, .buffer = standard_buffer };

static ssize_t write_some(int fd, const char *data, size_t size)
{
	struct pollfd room = { .fd = fd, .events = POLLOUT };
	ssize_t done;

	if (stop_signal()) {
		if (!poll(&room, 1, PARTING_MS))
			return -EPIPE;
		size = min_t(size_t, size, PIPE_BUF);
	}

	done = write(fd, data, size);
	if (done >= 0)
		return done;
	if (errno == EAGAIN)
		poll(&room, 1, PARTING_MS);
	else if (errno != EINTR)
		return -errno;
	return 0;
}

void output_flush(struct output *output)
{
	size_t done = 0;

	while (done < output->used && !output->error) {
		ssize_t size = write_some(output->fd, output->buffer + done,
					  output->used - done);

		if (size < 0)
			output->error = -size;
		else
			done += size;
	}
	output->written += done;
	output->used = 0;
}

void output_bytes(struct output *output, const void *data, size_t size)
{
	while (size) {
		size_t part = min_t(size_t, size, OUTPUT_BUFFER);

		output_done(output, mempcpy(output_reserve(output, part), data, part));
		data += part;
		size -= part;
	}
}

void output_string(struct output *output, const char *string)
{
	output_bytes(output, string, strlen(string));
}

void output_printable(struct output *output, const void *text, size_t length)
{
	const u8 *c;

	for (c = text; length--; c++) {
		if (*c >= ' ' && *c <= '~') {
			output_char(output, *c);
		} else {
			output_string(output, "\\x");
			output_hex(output, c, 1);
		}
	}
}

void output_hex(struct output *output, const void *data, size_t size)
{
	static const char digits[] = "0123456789abcdef";
	const u8 *byte;

	for (byte = data; size--; byte++) {
		output_char(output, digits[*byte >> 4]);
		output_char(output, digits[*byte & 0xf]);
	}
}

void output_printf(struct output *output, const char *format, ...)
{
	va_list arguments;
	char *text;
	int length;

	va_start(arguments, format);
	length = vasprintf(&text, format, arguments);
	va_end(arguments);
	if (length < 0) {
		output->error = ENOMEM;
		return;
	}
	output_bytes(output, text, length);
	free(text);
}

static mode_t new_file_mode(void)
{
	mode_t mask = umask(0);

	umask(mask);
	return DEFFILEMODE & ~mask;
}

static int open_temporary(struct output *output, mode_t mode)
{
	size_t size = strlen(output->path) + sizeof(".XXXXXX");
	int fd;

	output->temporary = xzalloc(size);
	snprintf(output->temporary, size, "%s.XXXXXX", output->path);
	fd = mkostemp(output->temporary, O_CLOEXEC);
	/* Some file systems have no modes; that is no reason to fail. */
	if (fd >= 0)
		fchmod(fd, mode);
	return fd;
}

static void output_free(struct output *output)
{
	free(output->temporary);
	free(output->path);
	free(output);
}

struct output *output_open(const char *path)
{
	struct output *output;
	struct stat old;

	if (!path || !strcmp(path, "-") || !strcmp(path, "/dev/stdout"))
		return &standard_output;

	output = xzalloc(sizeof(*output) + OUTPUT_BUFFER);
	output->buffer = (char *)(output + 1);
	/* Replace a link's target, not the link. */
	output->path = realpath(path, NULL) ?: strdup(path);
	if (!output->path)
		output->fd = -1;
	else if (stat(path, &old))
		output->fd = open_temporary(output, new_file_mode());
	else if (S_ISREG(old.st_mode))
		output->fd = open_temporary(output, old.st_mode & ACCESSPERMS);
	else
		output->fd = open(path, O_WRONLY | O_NOCTTY | O_CLOEXEC);

	if (output->fd < 0) {
		report_errno(path);
		output_free(output);
		return NULL;
	}
	return output;
}

/* Close the file and give it its name. Return an errno, or 0. */
static int finish_file(struct output *output)
{
	int error = output->error;

	if (!error && output->temporary && fsync(output->fd))
		error = errno;
	if (close(output->fd) && !error)
		error = errno;
	if (!output->temporary)
		return error;

	if (!error && rename(output->temporary, output->path))
		error = errno;
	if (error)
		unlink(output->temporary);
	return error;
}

int output_commit(struct output *output)
{
	int error;

	output_flush(output);
	error = output->path ? finish_file(output) : output->error;
	if (error && error != EPIPE)
		report("cannot write %s: %s", output->path ?: "standard output",
		       strerror(error));

	if (output->path)
		output_free(output);
	else if (error)
		output->error = EPIPE;	/* so that it is reported once */
	return -error;
}

void output_discard(struct output *output)
{
	if (!output->path)
		return;

	output->error = ECANCELED;
	finish_file(output);
	output_free(output);
}
