// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The readers of RINEX, YUMA, SEM and JSON. */
#include <stdlib.h>

#include "nav_sink.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct nav_reader *reader = fuzz_nav_reader(size);

	nav_is_text(data, size, 0);
	for (size_t at = 0, length; at < size; at += length + 1) {
		const u8 *end = memchr(data + at, '\n', size - at);
		char *line;

		length = end ? (size_t)(end - data) - at : size - at;
		line = strndup((const char *)data + at, length);
		nav_reader_line(reader, line, at + 1);
		free(line);
	}
	nav_reader_finish(reader);
	nav_reader_destroy(reader);
	return 0;
}
