/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A sentence under construction; private to the NMEA encoder. */
#ifndef GNSS_ENCODERS_NMEA_SENTENCE_H
#define GNSS_ENCODERS_NMEA_SENTENCE_H

#include "nmea.h"
#include "portable/standard/nmea/envelope.h"

/* The frame holds any sentence here, even with every value at its longest. */
struct sentence {
	const struct nmea_writer *writer;
	char *at;
	char frame[GNSS_NMEA_MAX_FRAME];
};

/* The value of a group's field, or GNSS_ABSENT. */
#define VALUE(group, field)	(GNSS_EPOCH_HAS(group, field) ? (group)->field : GNSS_ABSENT)

void sentence_begin(struct sentence *sentence, const struct nmea_writer *writer,
		    const char *talker, const char *formatter);
void sentence_send(struct sentence *sentence);

/* Each adds a comma and a field, which is empty for GNSS_ABSENT. */
void sentence_text(struct sentence *sentence, const char *text);
void sentence_char(struct sentence *sentence, char c);
void sentence_int(struct sentence *sentence, s64 value, unsigned int least_digits);

/* @nano / 1e9 with @usual decimals; a precise writer adds up to @most. */
void sentence_real(struct sentence *sentence, s64 nano, unsigned int usual, unsigned int most);

static inline void sentence_dop(struct sentence *sentence, s64 dop)
{
	sentence_real(sentence, dop, 1, 2);
}

void nmea_encode_gsa(const struct nmea_writer *writer, const struct gnss_epoch_view *view);
void nmea_encode_gsv(const struct nmea_writer *writer, const struct gnss_epoch_view *view);

#endif /* GNSS_ENCODERS_NMEA_SENTENCE_H */
