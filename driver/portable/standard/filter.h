/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Selects frames by protocol and type, or by a sentence's address. */
#ifndef GNSS_FILTER_H
#define GNSS_FILTER_H

#include "portable/epoch/frame.h"

bool gnss_frame_passes(const struct gnss_frame *frame,
		       const struct gnss_epoch_filter *filter);

#endif /* GNSS_FILTER_H */
