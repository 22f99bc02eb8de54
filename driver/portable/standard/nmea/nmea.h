/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The standard NMEA sentences. */
#ifndef GNSS_NMEA_H
#define GNSS_NMEA_H

#include "fields.h"
#include "portable/epoch/decoding.h"

#define GNSS_NMEA_TALKER(first, second)	((first) << 8 | (second))

/**
 * struct gnss_id_range - satellite ids in GSV and GSA; an empty one ends a table
 * @first: the first id
 * @last: the last
 * @system: an &enum gnss_epoch_system
 * @number: the RINEX number of @first
 * @mixed: it applies under GP, GN and unknown talkers, not just its system's own
 */
struct gnss_id_range {
	u16 first;
	u16 last;
	u8 system;
	u8 number;
	bool mixed;
};

/* A sentence being decoded. @tag tells it from the others of its cycle. */
struct gnss_sentence {
	struct gnss_decoder *decoder;
	const struct gnss_frame *frame;
	struct gnss_fields fields;
	unsigned int field_count;
	u16 talker;
	u32 tag;
};

/* Tags have this bit and those above it free, for a system or signal id. */
#define GNSS_NMEA_TAG_ID_SHIFT	20

/*
 * The draft for a sentence whose fields have all been read, or NULL if they are
 * bad. @tod_ns may be GNSS_ABSENT, and @day GNSS_UNKNOWN.
 */
struct gnss_draft *gnss_sentence_begin(struct gnss_sentence *sentence, int day,
				       s64 tod_ns, unsigned int flags,
				       enum gnss_rank rank);

/* The &enum gnss_epoch_quality for GGA's digit, or GNSS_NO_FIX. */
#define GNSS_NO_FIX	(-1)
int gnss_gga_quality(u64 digit);

/* A dilution of precision; 0 and 99 or more stand for none. */
s64 gnss_field_dop(struct gnss_fields *fields);

/* Returns 0, -EBADMSG, or -ENOMSG for a message that it does not know. */
int gnss_nmea_decode(struct gnss_decoder *decoder, const struct gnss_frame *frame);

int gnss_nmea_gga(struct gnss_sentence *sentence);
int gnss_nmea_gll(struct gnss_sentence *sentence);
int gnss_nmea_gns(struct gnss_sentence *sentence);
int gnss_nmea_gsa(struct gnss_sentence *sentence);
int gnss_nmea_gst(struct gnss_sentence *sentence);
int gnss_nmea_gsv(struct gnss_sentence *sentence);
int gnss_nmea_rmc(struct gnss_sentence *sentence);
int gnss_nmea_vtg(struct gnss_sentence *sentence);
int gnss_nmea_zda(struct gnss_sentence *sentence);

#endif /* GNSS_NMEA_H */
