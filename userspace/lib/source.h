/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Frames and epochs from a device or a capture, through the same callbacks. */
#ifndef GNSS_LIB_SOURCE_H
#define GNSS_LIB_SOURCE_H

#include "input.h"
#include "portable/epoch/assembler.h"

/* From a callback or source_step(): all is well, but there is to be no more. */
#define SOURCE_END	1

/**
 * struct source - start from SOURCE_DEFAULTS, and set what is needed
 * @path: a device, a file, "-", or NULL for DEFAULT_DEVICE
 * @input: if not NULL, is read in place of @path, and closed at the end
 * @protocols: mask of the protocols wanted, or 0 for all that can be detected
 * @hint_day: the date hint, or GNSS_UNKNOWN
 * @timeout_ms: end after this long without a callback; 0 for never
 * @filters: only the frames that pass one of these, if there are any
 * @filter_count: entries in @filters, at most GNSS_EPOCH_MAX_FILTERS
 * @accept: may narrow the filters further
 * @frame: takes each frame
 * @epoch: takes each epoch
 * @observations: takes each observation set, ahead of its epoch
 * @mark: takes each event mark, if epochs or observations are taken too
 * @context: for the callbacks
 * @name: result: what to call the source in messages
 * @live: result: it is a device
 * @counters: result: totals since it was opened. For a device, only frames and
 *	epochs are counted, as delivered.
 * @lost: result: records that a device dropped because we fell behind
 * @state: private
 *
 * A callback may be NULL. It returns 0 for more, SOURCE_END, or a negative
 * errno that it has reported. What it is given lasts for the call.
 */
struct source {
	const char *path;
	struct input *input;
	unsigned int protocols;
	int hint_day;
	int timeout_ms;
	const struct gnss_epoch_filter *filters;
	unsigned int filter_count;
	bool (*accept)(const struct gnss_frame *frame);
	int (*frame)(struct source *source, const struct gnss_frame *frame);
	int (*epoch)(struct source *source, const struct gnss_epoch_view *view);
	int (*observations)(struct source *source, const struct gnss_epoch_view *view);
	int (*mark)(struct source *source, const struct gnss_epoch_mark *mark);
	void *context;

	const char *name;
	bool live;
	struct gnss_epoch_counters counters;
	u64 lost;
	struct source_state *state;
};

#define SOURCE_DEFAULTS	.hint_day = GNSS_UNKNOWN

/*
 * Open, deliver everything and close. Return 0 at the end of the input, at the
 * timeout, at SOURCE_END and when a stop is requested. A capture without a
 * single frame is an error.
 */
int source_run(struct source *source);

/* The same in parts. A device's records are kept from source_open() on. */
int source_open(struct source *source);
void source_close(struct source *source);

/*
 * Wait up to @wait_ms, or WAIT_FOREVER, and deliver what has come. Return 0 if
 * more may follow, SOURCE_END or an error.
 */
int source_step(struct source *source, int wait_ms);

/* Whether @path, which may be NULL, is a receiver of this driver. */
bool source_is_device(const char *path);

#endif /* GNSS_LIB_SOURCE_H */
