/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The inside of an input: a stack of stages, each converting the one below. */
#ifndef GNSS_LIB_STAGE_H
#define GNSS_LIB_STAGE_H

#include "input.h"

#define STAGE_BUFFER	(128 * 1024)

/**
 * struct stage - a buffer and the means to fill it
 * @fill: puts up to @room bytes at @to; returns as input_read() does
 * @release: frees what the stage holds besides itself; may be NULL
 * @below: where its bytes come from, or NULL
 * @name: the input's, for messages
 * @start: first byte of @data not yet consumed
 * @end: first free byte
 * @ended: @fill has no more
 * @error: what @fill failed with for good, or 0
 * @data: the buffer
 */
struct stage {
	ssize_t (*fill)(struct stage *stage, u8 *to, size_t room, int timeout_ms);
	void (*release)(struct stage *stage);
	struct stage *below;
	const char *name;
	size_t start, end;
	bool ended;
	int error;
	u8 data[STAGE_BUFFER];
};

static inline size_t stage_size(const struct stage *stage)
{
	return stage->end - stage->start;
}

static inline u8 *stage_bytes(struct stage *stage)
{
	return stage->data + stage->start;
}

/* Buffer @wanted bytes, unless the stage ends. Return its size or an error. */
ssize_t stage_need(struct stage *stage, size_t wanted, int timeout_ms);

/* 1 if @text stands @at bytes into @stage, 0 if not, or an error. */
int stage_has(struct stage *stage, size_t at, const char *text, int timeout_ms);

/*
 * Each looks at the start of @*top and, if it finds its format, stacks a stage
 * on it. They wait for more bytes only while the answer depends on them.
 */
int gzip_detect(struct stage **top, int timeout_ms);
int chunks_detect(struct stage **top, int timeout_ms);
int unicode_detect(struct stage **top, int timeout_ms);
int recording_detect(struct stage **top, int timeout_ms);

/* The last stage of @input, once all formats have been looked for. */
int input_top(struct input *input, struct stage **top);

#endif /* GNSS_LIB_STAGE_H */
