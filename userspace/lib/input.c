// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Reading a descriptor, as chunks or as lines. */
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "device.h"
#include "output.h"
#include "stage.h"
#include "wait.h"

/* A stream shorter than this may be live, and needs no progress line. */
#define LONG_STREAM	(16 << 20)
#define MAX_BLANK_LINES	1000000

struct file {
	struct stage stage;
	int fd;
	u64 done;
	u64 size;	/* 0 if unknown */
};

struct input {
	struct stage *top;
	int fd;
	unsigned int detected;	/* formats looked for so far */
	int line_error;
	bool after_cr;
	bool mid_line;		/* the latest line was only a piece */
	unsigned long line_number;
	unsigned long blank_lines;	/* in a row */
	char line[INPUT_MAX_LINE + 1];
};

static void show_progress(const struct file *file)
{
	bool printing = standard_output.written || standard_output.used;

	if ((file->size || file->done > LONG_STREAM) &&
	    !(printing && isatty(standard_output.fd)))
		progress_show(basename(file->stage.name), file->done, file->size);
}

static ssize_t file_fill(struct stage *stage, u8 *to, size_t room, int timeout_ms)
{
	struct file *file = container_of(stage, struct file, stage);
	ssize_t size;

	do {
		int error = wait_readable(file->fd, timeout_ms);

		if (error)
			return error;
		size = read(file->fd, to, room);
	} while (size < 0 && (errno == EINTR || errno == EAGAIN));
	if (size < 0)
		return report_errno(stage->name);

	file->done += size;
	show_progress(file);
	return size;
}

struct input *input_of_fd(int fd, const char *name)
{
	struct input *input = xzalloc(sizeof(*input));
	struct file *file = xzalloc(sizeof(*file));
	struct stat status;

	if (!fstat(fd, &status) && S_ISREG(status.st_mode))
		file->size = status.st_size;
	file->fd = fd;
	file->stage.fill = file_fill;
	file->stage.name = name;
	input->top = &file->stage;
	input->fd = fd;
	return input;
}

struct input *input_open(const char *path)
{
	int fd;

	if (!strcmp(path, "-")) {
		path = "standard input";
		fd = fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0);
	} else {
		/* Wait in poll(), which has a timeout, and not in open(). */
		fd = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
	}
	if (fd < 0) {
		device_report_open_error(path, errno);
		return NULL;
	}
	return input_of_fd(fd, path);
}

void input_close(struct input *input)
{
	if (!input)
		return;

	while (input->top) {
		struct stage *stage = input->top;

		input->top = stage->below;
		if (stage->release)
			stage->release(stage);
		free(stage);
	}
	close(input->fd);
	free(input);
	progress_clear();
}

const char *input_name(const struct input *input)
{
	return input->top->name;
}

int input_fd(const struct input *input)
{
	return input->fd;
}

static int detect(struct input *input, int timeout_ms)
{
	static int (*const detectors[])(struct stage **top, int timeout_ms) = {
		gzip_detect, chunks_detect, unicode_detect, recording_detect,
	};

	for (; input->detected < ARRAY_SIZE(detectors); input->detected++) {
		int error = detectors[input->detected](&input->top, timeout_ms);

		if (error)
			return error;
	}
	return 0;
}

int input_top(struct input *input, struct stage **top)
{
	int error = detect(input, WAIT_FOREVER);

	*top = input->top;
	return error;
}

static ssize_t look_ahead(struct input *input, const u8 **data, size_t wanted,
			  int timeout_ms)
{
	ssize_t size = detect(input, timeout_ms) ?: stage_need(input->top, wanted, timeout_ms);

	*data = stage_bytes(input->top);
	return size;
}

ssize_t input_peek(struct input *input, const u8 **data, size_t wanted, int timeout_ms)
{
	return look_ahead(input, data, min_t(size_t, wanted, INPUT_MAX_PEEK), timeout_ms);
}

ssize_t input_read(struct input *input, const u8 **data, int timeout_ms)
{
	ssize_t size = look_ahead(input, data, 1, timeout_ms);

	if (size > 0)
		input->top->start += size;
	return size;
}

/* Copy a line to input->line and consume it. Return as input_line() does. */
static int gather_line(struct input *input)
{
	ssize_t length = 0, size, i;
	const u8 *data;

	input->line_number += !input->mid_line;
	input->mid_line = false;
	while ((size = look_ahead(input, &data, 1, WAIT_FOREVER)) > 0) {
		i = input->after_cr && data[0] == '\n';
		input->after_cr = false;
		for (; i < size && data[i] != '\n' && data[i] != '\r'; i++) {
			input->mid_line = length > INPUT_MAX_LINE / 2 &&
					  input->line[length - 1] == '}';
			if (input->mid_line)
				break;
			if (length == INPUT_MAX_LINE)
				return report_error(EMSGSIZE,
						    "%s:%lu: the line is too long: over %d bytes",
						    input_name(input), input->line_number,
						    INPUT_MAX_LINE);
			input->line[length++] = data[i] ?: '?';
		}
		input->top->start += i;
		if (i < size) {
			input->after_cr = data[i] == '\r';
			input->top->start += !input->mid_line;
			break;
		}
	}
	input->line[length] = '\0';
	return size < 0 ? size : size || length;
}

int input_line(struct input *input, char **line)
{
	int result = input->line_error ?: gather_line(input);

	if (result > 0) {
		input->blank_lines = input->line[0] ? 0 : input->blank_lines + 1;
		if (input->blank_lines > MAX_BLANK_LINES)
			result = report_error(EMSGSIZE, "%s: giving up after %d blank lines",
					      input_name(input), MAX_BLANK_LINES);
	}
	input->line_error = min(result, 0);
	*line = input->line;
	return result;
}

unsigned long input_line_number(const struct input *input)
{
	return input->line_number;
}
