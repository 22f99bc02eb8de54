/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Keeps count of the frames that a capture loses, and tells the user why. */
#ifndef GNSS_LIB_LOSSES_H
#define GNSS_LIB_LOSSES_H

#include "portable/decoder.h"

struct losses;

/* Release it with free(). */
struct losses *losses_create(const struct gnss_framer *framer);

/* For the calls of &struct gnss_sink. */
void losses_add_frame(struct losses *losses, const struct gnss_frame *frame);
void losses_add_discard(struct losses *losses, const u8 *data, size_t size);
void losses_add_fault(struct losses *losses, const struct gnss_frame *frame,
		      const struct gnss_fault *fault);

/* A single stray frame is not worth a word. */
void losses_report(struct losses *losses, const char *source);

#endif /* GNSS_LIB_LOSSES_H */
