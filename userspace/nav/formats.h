/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the reader and the writer ask of each format, and offer it. */
#ifndef NAV_FORMATS_H
#define NAV_FORMATS_H

#include "nav/packing.h"
#include "nav/reader.h"

/* Date @rec with nav_from_wire(), check it and deliver it. */
void nav_submit(struct nav_reader *reader, struct nav_record *rec);

/* The same for a record that began at an earlier line. */
void nav_submit_at(struct nav_reader *reader, struct nav_record *rec,
		   unsigned long line);

/* The present line or frame, counted from 1. */
unsigned long nav_place(const struct nav_reader *reader);

void nav_damaged(struct nav_reader *reader, unsigned long place,
		 const char *format, ...) __attribute__((format(printf, 3, 4)));
void nav_note(struct nav_reader *reader, const char *text);

/* nav_unpack() of the payload, in the protocol's bit order. Reports a short frame. */
bool nav_unpack_frame(struct nav_reader *reader, const struct gnss_frame *frame,
		      const struct nav_field *layout, struct nav_record *rec);

struct nav_assembly *nav_reader_assembly(struct nav_reader *reader);

void nav_rtcm3_read(struct nav_reader *reader, const struct gnss_frame *frame);
void nav_teseo_read(struct nav_reader *reader, const struct gnss_frame *frame);
void nav_pstm_read(struct nav_reader *reader, const struct gnss_frame *frame);
void nav_sbp_read(struct nav_reader *reader, const struct gnss_frame *frame);
void nav_ubx_read(struct nav_reader *reader, const struct gnss_frame *frame);
void nav_unistar_read(struct nav_reader *reader, const struct gnss_frame *frame);

/**
 * struct nav_text_format - a format that is read by lines
 * @state_size: bytes of state, zeroed before the first line
 * @distinctive: no capture starts with a line that passes @detect
 * @detect: whether this is its first line
 * @line: takes each line that is not blank, without trailing blanks
 * @finish: the last line has been given; optional
 */
struct nav_text_format {
	size_t state_size;
	bool distinctive;
	bool (*detect)(const char *line);
	void (*line)(struct nav_reader *reader, void *state, const char *line);
	void (*finish)(struct nav_reader *reader, void *state);
};

extern const struct nav_text_format nav_rinex_format, nav_yuma_format,
				    nav_sem_format, nav_json_format;

/* Exactly one finite number in @length bytes, with a D or an E exponent. */
bool nav_parse_number(const char *text, size_t length, double *value);

/* The system and number of "G05" or "G 5". */
bool nav_parse_sv(const char *text, struct nav_record *rec);

/* YUMA and SEM give a full week or a 10-bit one, and QZSS by its PRN. */
void nav_submit_almanac(struct nav_reader *reader, struct nav_record *rec,
			unsigned long line);

/*
 * Each takes a record after nav_to_wire(), which it may change, and a zeroed
 * message. Use them through nav_encode().
 */
bool nav_rinex_write(struct nav_record *rec, struct nav_message *message);
bool nav_rtcm3_write(struct nav_record *rec, struct nav_message *message);
bool nav_teseo_write(struct nav_record *rec, struct nav_message *message);
bool nav_pstm_write(struct nav_record *rec, struct nav_message *message);
bool nav_sbp_write(struct nav_record *rec, struct nav_message *message);
bool nav_ubx_write(struct nav_record *rec, struct nav_message *message);

#define NAV_NO_SUCH_RECORD	"the format has no such record"
#define NAV_NO_CHANNEL		"the frequency channel is unknown"

#endif /* NAV_FORMATS_H */
