/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Swift Binary Protocol. */
#ifndef GNSS_DECODE_SBP_H
#define GNSS_DECODE_SBP_H

#include "frame.h"

struct gnss_decoder;

struct gnss_sbp {
	int week;
};

int gnss_sbp_decode(struct gnss_decoder *decoder,
		const struct gnss_frame *frame);

#endif /* GNSS_DECODE_SBP_H */
