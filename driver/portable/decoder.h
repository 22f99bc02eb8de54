/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Bytes in, frames and epochs out. Nothing under portable/ allocates, locks,
 * reads a clock or uses floating point. The caller serialises all calls.
 */
#ifndef GNSS_DECODER_H
#define GNSS_DECODER_H

#include "portable/epoch/decoding.h"
#include "portable/families/catalog.h"

/* @hint_day is the date hint, or GNSS_UNKNOWN. */
void gnss_decoder_init(struct gnss_decoder *decoder,
		       const struct gnss_sink *sink, unsigned int protocols,
		       int hint_day);

/* Decode as for a receiver that is known to be of @model. */
void gnss_decoder_expect(struct gnss_decoder *decoder, const struct gnss_model *model);

/* What @family's decoders remember. */
void *gnss_decoder_state(struct gnss_decoder *decoder, const struct gnss_family *family);

/* @now_ns is when the last byte arrived, or 0 for a recording. */
void gnss_decoder_feed(struct gnss_decoder *decoder, const u8 *data,
		       size_t size, s64 now_ns);

/* The line has been quiet for GNSS_QUIET_MS: stop waiting for more. */
#define GNSS_QUIET_MS	500
void gnss_decoder_idle(struct gnss_decoder *decoder);

/* The stream ends, or breaks as at a change of speed. More may be fed later. */
void gnss_decoder_finish(struct gnss_decoder *decoder);

#endif /* GNSS_DECODER_H */
