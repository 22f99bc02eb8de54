/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* An epoch as standard NMEA sentences, for gnssctl and gnss-sim. */
#ifndef GNSS_ENCODERS_NMEA_H
#define GNSS_ENCODERS_NMEA_H

#include "portable/epoch/assembler.h"
#include "sink.h"

enum nmea_sentence {
	NMEA_RMC, NMEA_GGA, NMEA_VTG, NMEA_GLL, NMEA_GST, NMEA_ZDA, NMEA_HDT,
	NMEA_GSA, NMEA_GSV,
};

/**
 * struct nmea_writer - how to write; all false is version 4.11
 * @sink: takes the sentences
 * @version_3_1: one numbering for all systems, and no system or signal ids
 * @old_talkers: BD and QZ, not GB and GQ
 * @precise: decimals down to 0.1 mm, even if a sentence outgrows 82 bytes
 */
struct nmea_writer {
	struct frame_sink sink;
	bool version_3_1;
	bool old_talkers;
	bool precise;
};

/*
 * Send one sentence, or as many GSA or GSV as it takes. An absent value leaves
 * its field empty. The time is UTC, cut to whole milliseconds.
 */
void nmea_encode(const struct nmea_writer *writer, const struct gnss_epoch_view *view,
		 enum nmea_sentence sentence);

/* "hhmmss.sss", in the manner of lib/format.h. */
char *nmea_format_time(char *at, s64 tod_ns);

#endif /* GNSS_ENCODERS_NMEA_H */
