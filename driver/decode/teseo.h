/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* ST Teseo's own messages. */
#ifndef GNSS_DECODE_TESEO_H
#define GNSS_DECODE_TESEO_H

#include "frame.h"

struct gnss_decoder;

struct gnss_teseo {
	int week;
};

int gnss_teseo_nmea_decode(struct gnss_decoder *decoder,
		const struct gnss_frame *frame);
int gnss_teseo_rtcm3_decode(struct gnss_decoder *decoder,
		const struct gnss_frame *frame);

#endif /* GNSS_DECODE_TESEO_H */
