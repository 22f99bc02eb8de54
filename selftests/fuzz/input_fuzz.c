// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A file of any bytes, read as lines and as a capture; plain, and gzipped. */
#include <fcntl.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>
#include <zlib.h>

#include "lib/epoch_json.h"
#include "lib/source.h"

static struct input *input_of(const u8 *data, size_t size, bool gzipped)
{
	int fd = memfd_create("input", 0);

	if (gzipped) {
		gzFile file = gzdopen(dup(fd), "w1");

		gzwrite(file, data, size);
		gzclose(file);
	} else if (write(fd, data, size) != (ssize_t)size) {
		abort();
	}
	lseek(fd, 0, SEEK_SET);
	return input_of_fd(fd, "input");
}

static uLong digest_lines(struct input *input)
{
	uLong digest = 0;
	char *line;

	while (input_line(input, &line) > 0) {
		if (strlen(line) > INPUT_MAX_LINE || strpbrk(line, "\r\n"))
			abort();
		digest = crc32(digest, (const u8 *)line, strlen(line) + 1);
	}
	input_close(input);
	return digest;
}

static int take_epoch(struct source *source, const struct gnss_epoch_view *view)
{
	epoch_write_json(source->context, view);
	return 0;
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct source source = { SOURCE_DEFAULTS, .epoch = take_epoch };
	static bool ready;
	uLong plain;

	if (!ready) {
		standard_output.fd = open("/dev/null", O_WRONLY);
		stderr = fdopen(standard_output.fd, "w");
		ready = true;
	}

	/* Only one layer of gzip is unpacked. */
	plain = digest_lines(input_of(data, size, false));
	if (size && data[0] != 0x1f && plain != digest_lines(input_of(data, size, true)))
		abort();

	source.input = input_of(data, size, false);
	source.context = &standard_output;
	source_run(&source);
	return 0;
}
