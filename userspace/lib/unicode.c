// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The input stage for text that an editor or a shell saved as Unicode. All our
 * text formats are ASCII, so any other character becomes '?'.
 */
#include "report.h"
#include "stage.h"

#define BYTE_ORDER_MARK	0xfeff
#define ASCII_LIMIT	0x80

/*
 * A binary capture can begin with any bytes, a mark's too. So text must prove
 * itself by a run of ASCII: at once, or soon after a mark.
 */
#define PROOF_RUN	8
#define PROOF_WITHIN	512

struct encoding {
	size_t width;
	bool big_endian;
};

struct unicode {
	struct stage stage;
	const struct encoding *encoding;
};

static const u8 utf8_mark[] = { 0xef, 0xbb, 0xbf };

static const struct encoding encodings[] = {
	{ 4, false }, { 4, true }, { 2, false }, { 2, true },
};

static u32 unit_at(const struct encoding *encoding, const u8 *data)
{
	if (encoding->width == sizeof(u16))
		return encoding->big_endian ? get_unaligned_be16(data) :
					      get_unaligned_le16(data);
	return encoding->big_endian ? get_unaligned_be32(data) :
				      get_unaligned_le32(data);
}

static ssize_t unicode_fill(struct stage *stage, u8 *to, size_t room, int timeout_ms)
{
	const struct encoding *encoding = container_of(stage, struct unicode, stage)->encoding;
	struct stage *below = stage->below;
	size_t count = 0;

	while (!count) {
		ssize_t size = stage_need(below, encoding->width, timeout_ms);

		if (size < (ssize_t)encoding->width)
			return min_t(ssize_t, size, 0);

		while (count < room && stage_size(below) >= encoding->width) {
			u32 unit = unit_at(encoding, stage_bytes(below));

			below->start += encoding->width;
			if (unit != BYTE_ORDER_MARK)
				to[count++] = unit < ASCII_LIMIT ? unit : '?';
		}
	}
	return count;
}

/* 1 if @stage starts as text in @encoding, 0 if not, or an error. */
static int is_text(struct stage *stage, const struct encoding *encoding,
		   int timeout_ms)
{
	unsigned int run = 0, i;
	bool marked = false;

	for (i = 0; i < PROOF_WITHIN && run < PROOF_RUN; i++) {
		ssize_t end = (i + 1) * encoding->width;
		ssize_t size = stage_need(stage, end, timeout_ms);
		u32 unit;

		if (size < end)
			return size < 0 ? size : i == 1 && marked;

		unit = unit_at(encoding, stage_bytes(stage) + i * encoding->width);
		marked |= !i && unit == BYTE_ORDER_MARK;
		if (unit < ASCII_LIMIT && (isprint(unit) || isspace(unit)))
			run++;
		else if (marked)
			run = 0;
		else
			return 0;
	}
	return run == PROOF_RUN;
}

int unicode_detect(struct stage **top, int timeout_ms)
{
	const struct encoding *encoding;
	struct unicode *unicode;
	int found = 0;

	for (encoding = encodings; encoding < encodings + ARRAY_SIZE(encodings); encoding++) {
		found = is_text(*top, encoding, timeout_ms);
		if (found)
			break;
	}
	if (found <= 0) {
		if (!found && stage_size(*top) >= sizeof(utf8_mark) &&
		    !memcmp(stage_bytes(*top), utf8_mark, sizeof(utf8_mark)))
			(*top)->start += sizeof(utf8_mark);
		return found;
	}

	unicode = xzalloc(sizeof(*unicode));
	unicode->encoding = encoding;
	unicode->stage.fill = unicode_fill;
	unicode->stage.below = *top;
	unicode->stage.name = (*top)->name;
	*top = &unicode->stage;
	return 0;
}
