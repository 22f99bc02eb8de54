// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The input stage for dumps that are cut into counted chunks, wherever a frame
 * may be: HTTP's chunked encoding, which NTRIP 2 uses, and BNC's raw files.
 *
 * Only the lines between chunks are removed. Where one is not found after a
 * chunk, bytes pass unchanged until the next. That takes care of HTTP headers,
 * of reconnections, and of dumps whose client has removed those lines already.
 */
#include <stdio.h>

#include "report.h"
#include "stage.h"

#define MAX_SIZE_LINE	128
#define MAX_SIZE_DIGITS	7

/**
 * struct dialect - a way to announce chunks
 * @newline: stands before and after the line that does so
 * @size_of: the size that a line announces, or -1
 */
struct dialect {
	const char *newline;
	long (*size_of)(const char *line);
};

struct chunks {
	struct stage stage;
	const struct dialect *dialect;
	long left;	/* of the present chunk */
};

static long number_at(const char *text, const char *digits, int base, const char *ends)
{
	size_t length = strspn(text, digits);

	if (!length || length > MAX_SIZE_DIGITS || !strchr(ends, text[length]))
		return -1;
	return strtol(text, NULL, base);
}

/* "C8", or "C8;extension" */
static long http_size(const char *line)
{
	return number_at(line, "0123456789abcdefABCDEF", 16, ";");
}

/* "2024-06-12T11:00:00 MOUNT00 RTCM_3 134" */
static long bnc_size(const char *line)
{
	int end = 0;

	if (sscanf(line, "%*4[0-9]-%*2[0-9]-%*2[0-9]T%*s %*s %*s %n", &end) < 0 || !end)
		return -1;
	return number_at(line + end, "0123456789", 10, "");
}

static const struct dialect http = { "\r\n", http_size }, bnc = { "\n", bnc_size };

/* Where the line that starts @at ends, if it announces a chunk; else 0 or an error. */
static ssize_t size_line_end(struct stage *stage, const struct dialect *dialect, size_t at,
			     long *chunk_size, int timeout_ms)
{
	char line[MAX_SIZE_LINE + 1] = "";
	int found;

	for (size_t length = 0; length < MAX_SIZE_LINE; length++, at++) {
		ssize_t size = stage_need(stage, at + 1, timeout_ms);

		if (size <= (ssize_t)at)
			return min_t(ssize_t, size, 0);
		if (!isprint(stage_bytes(stage)[at]))
			break;
		line[length] = stage_bytes(stage)[at];
		if (!isxdigit(line[0]))
			return 0;
	}
	found = stage_has(stage, at, dialect->newline, timeout_ms);
	if (found <= 0 || dialect->size_of(line) < 0)
		return min(found, 0);
	*chunk_size = dialect->size_of(line);
	return at + strlen(dialect->newline);
}

/* Step over the line before a chunk. Return its length, 0 if there is none, or an error. */
static ssize_t open_chunk(struct chunks *chunks, int timeout_ms)
{
	const char *newline = chunks->dialect->newline;
	struct stage *below = chunks->stage.below;
	ssize_t length = stage_has(below, 0, newline, timeout_ms);

	if (length > 0)
		length = size_line_end(below, chunks->dialect, strlen(newline), &chunks->left,
				       timeout_ms);
	if (length > 0)
		below->start += length;
	return length;
}

static ssize_t chunks_fill(struct stage *stage, u8 *to, size_t room, int timeout_ms)
{
	struct chunks *chunks = container_of(stage, struct chunks, stage);
	struct stage *below = stage->below;
	const u8 *newline;
	ssize_t size = 1;

	while (!chunks->left && size > 0)
		size = open_chunk(chunks, timeout_ms);
	if (size >= 0)
		size = stage_need(below, 1, timeout_ms);
	if (size <= 0)
		return size;

	size = min_t(size_t, size, room);
	if (chunks->left) {
		size = min_t(long, size, chunks->left);
		chunks->left -= size;
	} else {
		newline = memchr(stage_bytes(below) + 1, chunks->dialect->newline[0], size - 1);
		size = newline ? newline - stage_bytes(below) : size;
	}
	memcpy(to, stage_bytes(below), size);
	below->start += size;
	return size;
}

static void stack(struct stage **top, const struct dialect *dialect, long left)
{
	struct chunks *chunks = xzalloc(sizeof(*chunks));

	chunks->dialect = dialect;
	chunks->left = left;
	chunks->stage.fill = chunks_fill;
	chunks->stage.below = *top;
	chunks->stage.name = (*top)->name;
	*top = &chunks->stage;
}

int chunks_detect(struct stage **top, int timeout_ms)
{
	static const struct {
		const char *start;
		const struct dialect *dialect;
	} signatures[] = {
		{ "HTTP/1.", &http }, { "GET /", &http }, { "POST /", &http },
		{ "1 Version of BNC raw file", &bnc },
	};
	ssize_t found;
	long size;

	for (size_t i = 0; i < ARRAY_SIZE(signatures); i++) {
		found = stage_has(*top, 0, signatures[i].start, timeout_ms);
		if (found > 0)
			stack(top, signatures[i].dialect, 0);
		if (found)
			return min_t(ssize_t, found, 0);
	}

	/* 'curl --raw' leaves out the header. */
	found = size_line_end(*top, &http, 0, &size, timeout_ms);
	if (found <= 0)
		return found;
	(*top)->start += found;
	stack(top, &http, size);
	return 0;
}
