// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The input stage that unpacks gzip. */
#include <zlib.h>

#include "report.h"
#include "stage.h"

/*
 * Captures pack 2 to 10 to one, and one short capture repeated for a gigabyte
 * about 200 to one. Runs of a few bytes, which bombs consist of, reach 1000.
 */
#define BOMB_RATIO	256
#define BOMB_SPAN	(4 << 20)

#define GZIP_ONLY	16	/* added to zlib's window bits */

static const char magic[] = { '\x1f', '\x8b', Z_DEFLATED, 0 };

struct gzip {
	struct stage stage;
	z_stream stream;
	bool between_members;
	bool drained;			/* zlib holds no output back */
	size_t packed, unpacked;	/* in the present span */
};

static int next_member(struct gzip *gzip, int timeout_ms)
{
	struct stage *below = gzip->stage.below;
	int found = stage_has(below, 0, magic, timeout_ms);

	if (found > 0) {
		inflateReset(&gzip->stream);
		gzip->between_members = false;
	} else if (!found && stage_size(below) && *stage_bytes(below)) {
		report("%s: ignoring what follows the gzip data", below->name);
	}
	return found;
}

static int check_ratio(struct gzip *gzip, size_t packed, size_t unpacked)
{
	gzip->packed += packed;
	gzip->unpacked += unpacked;
	if (gzip->unpacked < BOMB_SPAN)
		return 0;
	if (gzip->packed < gzip->unpacked / BOMB_RATIO)
		return report_error(EFBIG,
				    "%s: refusing a gzip bomb: it expands more than %d times (if it is genuine, pipe it through zcat)",
				    gzip->stage.name, BOMB_RATIO);
	gzip->packed = 0;
	gzip->unpacked = 0;
	return 0;
}

/* Unpack what is buffered. What precedes damage is returned ahead of the error. */
static ssize_t unpack(struct gzip *gzip, u8 *to, size_t room)
{
	struct stage *below = gzip->stage.below;
	z_stream *stream = &gzip->stream;
	size_t packed, unpacked;
	int result;

	stream->next_in = stage_bytes(below);
	stream->avail_in = stage_size(below);
	stream->next_out = to;
	stream->avail_out = room;
	result = inflate(stream, Z_SYNC_FLUSH);
	packed = stage_size(below) - stream->avail_in;
	unpacked = room - stream->avail_out;

	below->start += packed;
	gzip->between_members = result == Z_STREAM_END;
	gzip->drained = !unpacked;
	if (!unpacked && result != Z_OK && result != Z_STREAM_END && result != Z_BUF_ERROR)
		return report_error(EBADMSG, "%s: damaged gzip data: %s", below->name,
				    stream->msg ?: zError(result));
	return check_ratio(gzip, packed, unpacked) ?: (ssize_t)unpacked;
}

static ssize_t gzip_fill(struct stage *stage, u8 *to, size_t room, int timeout_ms)
{
	struct gzip *gzip = container_of(stage, struct gzip, stage);
	ssize_t size;

	do {
		if (gzip->between_members) {
			size = next_member(gzip, timeout_ms);
			if (size <= 0)
				return size;
		} else if (gzip->drained) {
			size = stage_need(stage->below, 1, timeout_ms);
			if (size <= 0)
				return size ?: report_error(EBADMSG,
							    "%s: the gzip data is cut short",
							    stage->name);
		}
		size = unpack(gzip, to, room);
	} while (!size);
	return size;
}

static void gzip_release(struct stage *stage)
{
	inflateEnd(&container_of(stage, struct gzip, stage)->stream);
}

int gzip_detect(struct stage **top, int timeout_ms)
{
	int found = stage_has(*top, 0, magic, timeout_ms);
	struct gzip *gzip;

	if (found <= 0)
		return found;

	gzip = xzalloc(sizeof(*gzip));
	if (inflateInit2(&gzip->stream, MAX_WBITS + GZIP_ONLY) != Z_OK) {
		free(gzip);
		return report_error(ENOMEM, "out of memory");
	}
	gzip->stage.fill = gzip_fill;
	gzip->stage.release = gzip_release;
	gzip->stage.below = *top;
	gzip->stage.name = (*top)->name;
	*top = &gzip->stage;
	return 0;
}
