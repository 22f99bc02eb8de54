/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Bytes in, frames and epochs out. Nothing under decode/ allocates, locks,
 * reads a clock or uses floating point. The caller serialises all calls.
 */
#ifndef GNSS_DECODE_DECODER_H
#define GNSS_DECODE_DECODER_H

#include "assembler.h"
#include "framer.h"
#include "sbp.h"
#include "teseo.h"
#include "unistar.h"

struct gnss_decoder;

/**
 * struct gnss_sink - takes a decoder's output; either member may be NULL
 * @frame: each valid frame, before it is decoded
 * @epoch: each epoch and each observation set, told apart by their record's
 *	kind. It may add to @epoch->host; @view->epoch is the same struct.
 *
 * What they are given lasts for the call. They must not call the decoder.
 */
struct gnss_sink {
	void (*frame)(struct gnss_decoder *decoder,
		      const struct gnss_frame *frame);
	void (*epoch)(struct gnss_decoder *decoder, struct gnss_epoch *epoch,
		      const struct gnss_epoch_view *view);
};

/**
 * struct gnss_decoder - one stream's state, about 150 KiB; embed it, and do not move it
 * @sink: where the output goes. Without its @epoch, frames are not decoded.
 * @malformed: counts frames with a good checksum and impossible contents
 * @teseo_numbering: GSV and GSA number satellites as a Teseo does. The owner
 *	may set it; so does any $PSTM sentence.
 * @glonass_channel: each slot's frequency channel, as far as it has been told
 * @msm_signals: those of the MSM being decoded; too large for the stack
 * @teseo: state of the Teseo decoders
 * @sbp: state of the SBP decoder
 * @unistar: state of the UniStar decoder
 * @framer: has the protocol mask, the byte time and the other counters
 * @assembler: has the stream's clock and the count of epochs
 */
struct gnss_decoder {
	const struct gnss_sink *sink;
	u64 malformed;
	bool teseo_numbering;
	s8 glonass_channel[GNSS_GLONASS_SLOTS + 1];
	struct gnss_msm_signal msm_signals[GNSS_MSM_SIGNALS];
	struct gnss_teseo teseo;
	struct gnss_sbp sbp;
	struct gnss_unistar unistar;
	struct gnss_framer framer;
	struct gnss_assembler assembler;
};

/* @hint_day is the date hint, or GNSS_UNKNOWN. */
void gnss_decoder_init(struct gnss_decoder *decoder,
		       const struct gnss_sink *sink, unsigned int protocols,
		       int hint_day);

/* @now_ns is when the last byte arrived, or 0 for a recording. */
void gnss_decoder_feed(struct gnss_decoder *decoder, const u8 *data,
		       size_t size, s64 now_ns);

/* The line has been quiet for GNSS_QUIET_MS: stop waiting for more. */
#define GNSS_QUIET_MS	500
void gnss_decoder_idle(struct gnss_decoder *decoder);

/* The stream ends, or breaks as at a change of speed. More may be fed later. */
void gnss_decoder_finish(struct gnss_decoder *decoder);

/* For the protocols' decoders. */

/* Hand @frame to its protocol's decoder, one of those below. */
int gnss_protocol_decode(struct gnss_decoder *decoder,
			 const struct gnss_frame *frame);

/* Each returns 0, for an unknown message too, or -EBADMSG. */
int gnss_nmea_decode(struct gnss_decoder *decoder, const struct gnss_frame *frame);
int gnss_rtcm3_decode(struct gnss_decoder *decoder, const struct gnss_frame *frame);

/* Remember @channel for @slot, if both are valid, and name that satellite. */
struct gnss_epoch_sv gnss_glonass_sv(struct gnss_decoder *decoder,
				     unsigned int slot, int channel);

#endif /* GNSS_DECODE_DECODER_H */
