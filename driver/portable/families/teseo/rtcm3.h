/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the parts of the decoder of Teseo's RTCM3 subtypes share. */
#ifndef GNSS_TESEO_RTCM3_H
#define GNSS_TESEO_RTCM3_H

#include "portable/epoch/field_map.h"
#include "terms.h"

/*
 * A message being decoded; @bits starts after the subtype. @bad is set by a
 * field that no Teseo would send.
 */
struct teseo_message {
	struct gnss_decoder *decoder;
	const struct gnss_frame *frame;
	struct gnss_bits bits;
	unsigned int subtype;
	bool bad;
};

/* Read a time of week. With GNSS_ABSENT the receiver has none. */
s64 gnss_teseo_tow(struct teseo_message *message);

/* Read a GPS time of week. */
struct gnss_instant gnss_teseo_gps_time(struct teseo_message *message);

/*
 * The draft for a message that ends at its cursor, or NULL if it is unsound.
 * @part tells the messages of one subtype in an epoch apart.
 */
struct gnss_draft *gnss_teseo_begin(struct teseo_message *message,
				    struct gnss_instant time, unsigned int part,
				    unsigned int flags, enum gnss_rank rank);

/* Take a time's validity and the leap count that came with it. */
void gnss_teseo_vouch(struct teseo_message *message, struct gnss_draft *draft,
		      unsigned int validity, unsigned int leap);

/* Advise against the observations of the signals in this constellation mask. */
void gnss_teseo_exclude(struct gnss_draft *draft, u32 signals);

/* Each returns whether the message was sound. */
bool gnss_teseo_sens(struct teseo_message *message);
bool gnss_teseo_epvt(struct teseo_message *message);
bool gnss_teseo_stamc(struct teseo_message *message);
bool gnss_teseo_posqm(struct teseo_message *message);
bool gnss_teseo_stgst(struct teseo_message *message);
bool gnss_teseo_stgsa(struct teseo_message *message);
bool gnss_teseo_stasa(struct teseo_message *message);
bool gnss_teseo_stgsv(struct teseo_message *message);
bool gnss_teseo_sigqm2(struct teseo_message *message);

#endif /* GNSS_TESEO_RTCM3_H */
