// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The buffering that all stages of an input share. */
#include "stage.h"

ssize_t stage_need(struct stage *stage, size_t wanted, int timeout_ms)
{
	while (stage_size(stage) < wanted && !stage->ended) {
		ssize_t size;

		if (stage->error)
			return stage->error;

		memmove(stage->data, stage_bytes(stage), stage_size(stage));
		stage->end -= stage->start;
		stage->start = 0;

		size = stage->fill(stage, stage->data + stage->end,
				   STAGE_BUFFER - stage->end, timeout_ms);
		if (size == -ETIMEDOUT || size == -EINTR)
			return size;
		if (size < 0)
			stage->error = size;
		else
			stage->end += size;
		stage->ended = !size;
	}
	return stage_size(stage);
}

int stage_has(struct stage *stage, size_t at, const char *text, int timeout_ms)
{
	for (; *text; text++, at++) {
		ssize_t size = stage_need(stage, at + 1, timeout_ms);

		if (size <= (ssize_t)at || stage_bytes(stage)[at] != (u8)*text)
			return min_t(ssize_t, size, 0);
	}
	return 1;
}
