/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Recordings: what passed between a receiver and its host, with the times.
 * Documentation/recordings.rst has the format.
 */
#ifndef GNSS_LIB_RECORDING_H
#define GNSS_LIB_RECORDING_H

#include "input.h"
#include "output.h"

#define RECORDING_SIGNATURE	"gnss-epoch recording "
#define RECORDING_VERSION	"1"
#define RECORDING_MAX_DATA	GNSS_EPOCH_MAX_LONG_FRAME

enum recording_type {
	RECORDING_SETTING,	/* @data is an attribute's name, a blank and its value */
	RECORDING_CLOCK,	/* @value is CLOCK_REALTIME */
	RECORDING_BYTE_TIME,	/* @value is a byte's time on the wire, or 0 */
	RECORDING_RECEIVED,	/* @data was handed to the host */
	RECORDING_BEGUN,	/* @data began to arrive */
	RECORDING_SENT,
	RECORDING_EDGE,		/* @value is the pulse line's level after it */
	RECORDING_RESTART,
	RECORDING_LABEL,	/* @value is the second that the driver gave this pulse */
	RECORDING_LOST,		/* @value events are missing */
	RECORDING_TYPES
};

/* @at is positive, in ns on a steady clock. @data has a terminator beyond @size. */
struct recording_event {
	enum recording_type type;
	s64 at;
	s64 value;
	size_t size;
	const u8 *data;
};

/* 1 if @input is a recording or a packet log, 0 if not, or an error. */
int input_is_recording(struct input *input);

/*
 * Read its next event, in place of its bytes; that lasts until the next call.
 * Returns 1, 0 at the end, or an error. A damaged line is reported and skipped.
 */
int input_event(struct input *input, struct recording_event *event);

void recording_start(struct output *output);
void recording_write(struct output *output, const struct recording_event *event);

#endif /* GNSS_LIB_RECORDING_H */
