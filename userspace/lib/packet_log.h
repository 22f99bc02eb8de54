/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Other programs' timed logs, one JSON object a line: satpulse's and libsbp's. */
#ifndef GNSS_LIB_PACKET_LOG_H
#define GNSS_LIB_PACKET_LOG_H

#include "recording.h"
#include "stage.h"

/* All zeros is the start of a log. */
struct packet_log {
	s64 next_edge;		/* of the pulses that stand in for those it lacks */
	s64 last_edge;		/* of its own */
};

/* 1 if @stage starts as a log does, 0 if not, or an error. */
int packet_log_detect(struct stage *stage, int timeout_ms);

/*
 * Read @line into @event, with its bytes in @data. Returns 1, 0 for a line that
 * tells of no event, or -EBADMSG.
 */
int packet_log_parse(struct packet_log *log, const char *line,
		     struct recording_event *event, u8 data[RECORDING_MAX_DATA]);

/* Take the next edge before @at of a pulse at each whole second of the log's clock. */
bool packet_log_edge(struct packet_log *log, s64 at, struct recording_event *event);

/* Pairs of hexadecimal digits, up to any other character. Returns the end. */
const char *parse_hex(const char *text, u8 *data, size_t room, size_t *size);

/* Seconds with up to nine decimals as ns. Returns the end, or NULL. */
const char *parse_nanoseconds(const char *text, s64 *ns);

#endif /* GNSS_LIB_PACKET_LOG_H */
