// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Fields of a sentence. */
#include "lib/format.h"
#include "nmea_sentence.h"

void sentence_begin(struct sentence *sentence, const struct nmea_writer *writer,
		    const char *talker, const char *formatter)
{
	sentence->writer = writer;
	sentence->at = stpcpy(stpcpy(sentence->frame + GNSS_NMEA_HEADER, talker), formatter);
}

void sentence_send(struct sentence *sentence)
{
	const struct frame_sink *sink = &sentence->writer->sink;
	size_t length = sentence->at - sentence->frame - GNSS_NMEA_HEADER;

	sink->send(sink->context, sentence->frame, gnss_nmea_seal((u8 *)sentence->frame, length));
}

void sentence_text(struct sentence *sentence, const char *text)
{
	*sentence->at++ = ',';
	sentence->at = stpcpy(sentence->at, text);
}

void sentence_char(struct sentence *sentence, char c)
{
	sentence_text(sentence, (char []){ c, 0 });
}

void sentence_int(struct sentence *sentence, s64 value, unsigned int least_digits)
{
	*sentence->at++ = ',';
	if (value >= 0)
		sentence->at = format_digits(sentence->at, value,
					     max(count_digits(value), least_digits));
	else if (value != GNSS_ABSENT)
		sentence->at = format_int(sentence->at, value);
}

void sentence_real(struct sentence *sentence, s64 nano, unsigned int usual, unsigned int most)
{
	unsigned int shown = sentence->writer->precise ? most : usual;

	*sentence->at++ = ',';
	if (nano == GNSS_ABSENT)
		return;
	sentence->at = format_rounded(sentence->at, nano, 9, shown);
	for (; shown > usual && sentence->at[-1] == '0'; shown--)
		sentence->at--;
}
