/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Turns the frames or the lines of any source into dated, checked records. */
#ifndef NAV_READER_H
#define NAV_READER_H

#include "nav/record.h"
#include "portable/epoch/frame.h"

/**
 * struct nav_sink - where a reader's results go
 * @record: takes each sound record, repeats included
 * @damaged: hears of each record that is lost, and why
 * @note: hears of what was assumed or passed over
 *
 * @place is the line of a text file, the frame of a stream, or 0 for neither.
 */
struct nav_sink {
	void (*record)(struct nav_sink *sink, const struct nav_record *rec);
	void (*damaged)(struct nav_sink *sink, unsigned long place, const char *why);
	void (*note)(struct nav_sink *sink, const char *text);
};

struct nav_reader;

/*
 * @hint is an instant near the data's, or NaN. A record that cannot be dated
 * yet waits for the source to tell the date.
 */
struct nav_reader *nav_reader_create(struct nav_sink *sink, double hint);
void nav_reader_destroy(struct nav_reader *reader);

void nav_reader_frame(struct nav_reader *reader, const struct gnss_frame *frame);

/*
 * Whether a source that starts with these bytes is read by lines. A frame among
 * them overrules a doubtful first line; one of @protocols overrules any.
 */
bool nav_is_text(const u8 *start, size_t size, unsigned int protocols);

/* Every line in turn, without its ending. */
void nav_reader_line(struct nav_reader *reader, const char *line, unsigned long number);

/* The source has told the present time. */
void nav_learn_time(struct nav_reader *reader, double instant);

/* The source has ended; another may follow. */
void nav_reader_finish(struct nav_reader *reader);

#endif /* NAV_READER_H */
