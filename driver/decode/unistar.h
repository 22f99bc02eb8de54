/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* UniStar binary. */
#ifndef GNSS_DECODE_UNISTAR_H
#define GNSS_DECODE_UNISTAR_H

#include "frame.h"

struct gnss_decoder;

struct gnss_unistar {
	int week;
};

int gnss_unistar_decode(struct gnss_decoder *decoder,
		const struct gnss_frame *frame);

#endif /* GNSS_DECODE_UNISTAR_H */
