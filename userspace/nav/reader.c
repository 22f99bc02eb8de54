// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "lib/input.h"
#include "lib/report.h"
#include "nav/broadcast.h"
#include "nav/formats.h"
#include "nav/timescale.h"
#include "nav/wire.h"
#include "portable/families/catalog.h"

/* How long records wait for a date: neither memory nor delay may grow. */
#define MAX_WAITING	512
#define PATIENCE_FRAMES	2000

/* Data further than this from the rest is of another time, or misdated. */
#define NEARBY		(60 * NAV_DAY)
#define HINT_REACH	(512 * NAV_WEEK)

struct waiting {
	struct nav_record rec;
	unsigned long place;
};

struct nav_reader {
	struct nav_sink *sink;
	unsigned long place;
	double hint;
	double now;		/* by the source, else @hint */
	double outlier;		/* the latest time, if it was far from @now */
	double earlier_source;	/* its time, for want of a better */

	const struct nav_text_format *format;
	void *format_state;
	struct nav_assembly assembly;

	unsigned int waiting_count;
	struct waiting *waiting;	/* room for MAX_WAITING, once one has come */
};

static const struct nav_text_format *const text_formats[] = {
	&nav_rinex_format, &nav_yuma_format, &nav_json_format, &nav_sem_format,
};

struct nav_reader *nav_reader_create(struct nav_sink *sink, double hint)
{
	struct nav_reader *reader = xzalloc(sizeof(*reader));
	size_t state_size = 0;

	for (size_t i = 0; i < ARRAY_SIZE(text_formats); i++)
		state_size = max(state_size, text_formats[i]->state_size);
	reader->format_state = xzalloc(state_size);
	reader->sink = sink;
	reader->hint = hint;
	reader->now = hint;
	reader->outlier = NAN;
	reader->earlier_source = NAN;
	return reader;
}

void nav_reader_destroy(struct nav_reader *reader)
{
	free(reader->waiting);
	free(reader->format_state);
	free(reader);
}

unsigned long nav_place(const struct nav_reader *reader)
{
	return reader->place;
}

struct nav_assembly *nav_reader_assembly(struct nav_reader *reader)
{
	return &reader->assembly;
}

void nav_damaged(struct nav_reader *reader, unsigned long place,
		 const char *format, ...)
{
	char why[200];
	va_list args;

	va_start(args, format);
	vsnprintf(why, sizeof(why), format, args);
	va_end(args);

	/* It may quote the input. */
	for (char *c = why; *c; c++)
		if (*c < ' ' || *c > '~')
			*c = '?';
	reader->sink->damaged(reader->sink, place, why);
}

void nav_note(struct nav_reader *reader, const char *text)
{
	reader->sink->note(reader->sink, text);
}

/*
 * Streams repeat old ephemerides among the new, so the latest tells the time.
 * It takes two to move that far, and none moves it out of the hint's era.
 */
static void advance_time(struct nav_reader *reader, double instant)
{
	double behind = reader->now - instant;
	bool seconded = fabs(instant - reader->outlier) < NEARBY;

	if (fabs(instant - reader->hint) > HINT_REACH)
		return;
	reader->outlier = fabs(behind) > NEARBY && !seconded ? instant : NAN;
	if (!isnan(reader->outlier))
		return;
	if (!(behind > 0) || seconded || (reader->now == reader->hint && behind < NAV_DAY))
		reader->now = instant;
}

static void deliver(struct nav_reader *reader, const struct nav_record *rec,
		    unsigned long place)
{
	struct nav_text why;

	if (nav_record_check(rec, &why)) {
		if (rec->kind == NAV_EPHEMERIS)
			advance_time(reader, rec->v[NAV_TOE]);
		reader->sink->record(reader->sink, rec);
	} else if (!nav_uint(rec, NAV_DISOWNED)) {
		nav_damaged(reader, place, "%s %s: %s", nav_sv_name(rec).s,
			    nav_kind_names[rec->kind], why.s);
	}
}

static void release_waiting(struct nav_reader *reader)
{
	for (unsigned int i = 0; i < reader->waiting_count; i++) {
		struct nav_record *rec = &reader->waiting[i].rec;
		unsigned long place = reader->waiting[i].place;

		if (nav_from_wire(rec, reader->now))
			deliver(reader, rec, place);
		else
			nav_damaged(reader, place, "%c %s: nothing tells its date; give --date",
				    nav_system_letter(rec->system), nav_kind_names[rec->kind]);
	}
	reader->waiting_count = 0;
}

static void stop_waiting(struct nav_reader *reader)
{
	if (isnan(reader->now))
		reader->now = reader->earlier_source;
	for (unsigned int i = 0; i < reader->waiting_count && isnan(reader->now); i++) {
		double guess = nav_default_era(&reader->waiting[i].rec);

		if (isnan(guess))
			continue;
		reader->now = guess;
		nav_note(reader, nav_text("weeks are modulo 1024: assuming the year %d; %s",
					  nav_to_date(guess).year,
					  "give --date if that is wrong").s);
	}
	release_waiting(reader);
}

void nav_learn_time(struct nav_reader *reader, double instant)
{
	if (isnan(instant) || fabs(instant - reader->hint) > HINT_REACH)
		return;
	reader->now = instant;
	release_waiting(reader);
}

void nav_submit_at(struct nav_reader *reader, struct nav_record *rec,
		   unsigned long line)
{
	if (nav_from_wire(rec, reader->now)) {
		deliver(reader, rec, line);
		if (!isnan(reader->now))
			release_waiting(reader);
		return;
	}
	if (!reader->waiting)
		reader->waiting = xreallocarray(NULL, MAX_WAITING, sizeof(*reader->waiting));
	reader->waiting[reader->waiting_count] = (struct waiting){ *rec, line };
	if (++reader->waiting_count == MAX_WAITING)
		stop_waiting(reader);
}

void nav_submit(struct nav_reader *reader, struct nav_record *rec)
{
	nav_submit_at(reader, rec, reader->place);
}

bool nav_unpack_frame(struct nav_reader *reader, const struct gnss_frame *frame,
		      const struct nav_field *layout, struct nav_record *rec)
{
	bool rtcm3 = frame->protocol == GNSS_EPOCH_PROTOCOL_RTCM3;

	if (nav_unpack(layout, rtcm3 ? NAV_MSB_FIRST : NAV_LSB_FIRST, frame->payload,
		       frame->payload_length, rec))
		return true;
	nav_damaged(reader, reader->place, "%s %s: %u bytes are too few",
		    nav_system_name(rec->system), nav_kind_names[rec->kind],
		    frame->payload_length);
	return false;
}

void nav_reader_frame(struct nav_reader *reader, const struct gnss_frame *frame)
{
	static void (*const readers[GNSS_PROTOCOL_COUNT])(struct nav_reader *,
							  const struct gnss_frame *) = {
		[GNSS_EPOCH_PROTOCOL_NMEA]	= nav_pstm_read,
		[GNSS_EPOCH_PROTOCOL_RTCM3]	= nav_rtcm3_read,
		[GNSS_EPOCH_PROTOCOL_SBP]	= nav_sbp_read,
		[GNSS_EPOCH_PROTOCOL_UNISTAR]	= nav_unistar_read,
		[GNSS_EPOCH_PROTOCOL_UBX]	= nav_ubx_read,
	};

	reader->place++;
	readers[frame->protocol](reader, frame);
	if (reader->waiting_count &&
	    reader->place - reader->waiting[0].place > PATIENCE_FRAMES)
		stop_waiting(reader);
}

/* False for a line that no format gives a meaning. */
static bool trim(char *to, const char *line, size_t length)
{
	length = min_t(size_t, length, INPUT_MAX_LINE);
	while (length && isspace((u8)line[length - 1]))
		length--;
	for (size_t i = 0; i < length; i++)
		to[i] = line[i] ?: '?';
	to[length] = '\0';
	return to[0] && to[0] != '#';
}

static const struct nav_text_format *detect(const char *line)
{
	for (size_t i = 0; i < ARRAY_SIZE(text_formats); i++)
		if (text_formats[i]->detect(line))
			return text_formats[i];
	return NULL;
}

static const struct nav_text_format *format_of(const u8 *start, size_t size)
{
	char line[INPUT_MAX_LINE + 1];

	for (size_t at = 0, length; at < size; at += length + 1) {
		for (length = 0; at + length < size; length++)
			if (start[at + length] == '\n' || start[at + length] == '\r')
				break;
		if (trim(line, (const char *)start + at, length))
			return detect(line);
	}
	return NULL;
}

/* Text may pass a weak checksum by chance, but has no control characters. */
static bool holds_frame(const u8 *data, size_t size, unsigned int protocols)
{
	struct gnss_frame frame;

	for (size_t at = 0; at < size; at++) {
		if (gnss_frame_match(protocols, data + at, size - at, &frame) != GNSS_MATCH_FRAME)
			continue;
		if (frame.protocol == GNSS_EPOCH_PROTOCOL_NMEA)
			return true;
		for (unsigned int i = 0; i < frame.length; i++)
			if (iscntrl(frame.data[i]) && !isspace(frame.data[i]))
				return true;
	}
	return false;
}

bool nav_is_text(const u8 *start, size_t size, unsigned int protocols)
{
	const struct nav_text_format *format = format_of(start, size);

	if (!format || (format->distinctive && !protocols))
		return format;
	return !holds_frame(start, size, protocols ?: GNSS_PROTOCOLS_DEFAULT);
}

void nav_reader_line(struct nav_reader *reader, const char *line, unsigned long number)
{
	char trimmed[INPUT_MAX_LINE + 1];

	reader->place = number;
	if (!trim(trimmed, line, strlen(line)))
		return;
	if (!reader->format) {
		reader->format = detect(trimmed);
		if (!reader->format)
			return;
		memset(reader->format_state, 0, reader->format->state_size);
	}
	reader->format->line(reader, reader->format_state, trimmed);
}

void nav_reader_finish(struct nav_reader *reader)
{
	if (reader->format && reader->format->finish)
		reader->format->finish(reader, reader->format_state);
	stop_waiting(reader);

	reader->format = NULL;
	reader->place = 0;
	reader->earlier_source = reader->now;
	reader->now = reader->hint;
	reader->outlier = NAN;
	memset(&reader->assembly, 0, sizeof(reader->assembly));
}
