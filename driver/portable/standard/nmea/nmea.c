// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Hands each sentence to its decoder. */
#include "nmea.h"

#define TAG_KIND_SHIFT	16

static const struct {
	char formatter[GNSS_NMEA_FORMATTER_LENGTH + 1];
	u8 min_fields;		/* in the oldest version of the standard */
	int (*decode)(struct gnss_sentence *sentence);
} sentences[] = {
	{ "GSV", 3, gnss_nmea_gsv },
	{ "GSA", 17, gnss_nmea_gsa },
	{ "GGA", 12, gnss_nmea_gga },
	{ "RMC", 9, gnss_nmea_rmc },
	{ "VTG", 8, gnss_nmea_vtg },
	{ "GLL", 4, gnss_nmea_gll },
	{ "GNS", 10, gnss_nmea_gns },
	{ "GST", 8, gnss_nmea_gst },
	{ "ZDA", 4, gnss_nmea_zda },
};

struct gnss_draft *gnss_sentence_begin(struct gnss_sentence *sentence, int day,
				       s64 tod_ns, unsigned int flags,
				       enum gnss_rank rank)
{
	struct gnss_message message = {
		.time = gnss_instant_utc(day, tod_ns),
		.tag = sentence->tag,
		.flags = flags,
		.rank = rank,
	};

	sentence->decoder->fault.field = sentence->fields.fault;
	sentence->decoder->fault.spared = sentence->fields.fault && !sentence->fields.bad;
	if (sentence->fields.bad)
		return NULL;
	return gnss_assembler_begin(&sentence->decoder->assembler, sentence->frame, &message);
}

static noinline_for_stack int decode_standard(struct gnss_decoder *decoder,
					      const struct gnss_frame *frame, unsigned int row)
{
	u16 talker = get_unaligned_be16(frame->payload);
	struct gnss_sentence sentence = {
		.decoder = decoder,
		.frame = frame,
		.fields = gnss_fields_of(frame),
		.talker = talker,
		.tag = (row + 1) << TAG_KIND_SHIFT | talker,
	};

	sentence.field_count = gnss_fields_left(&sentence.fields);
	if (sentence.field_count < sentences[row].min_fields)
		return gnss_malformed(decoder, "count of fields");
	return sentences[row].decode(&sentence);
}

int gnss_nmea_decode(struct gnss_decoder *decoder, const struct gnss_frame *frame)
{
	const u8 *formatter = frame->payload + GNSS_NMEA_TALKER_LENGTH;
	unsigned int row;

	if (!gnss_nmea_has_talker(frame))
		return -ENOMSG;

	for (row = 0; row < ARRAY_SIZE(sentences); row++)
		if (!memcmp(formatter, sentences[row].formatter, GNSS_NMEA_FORMATTER_LENGTH))
			return decode_standard(decoder, frame, row);
	return -ENOMSG;
}
