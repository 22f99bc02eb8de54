/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the protocols' decoders work on. */
#ifndef GNSS_DECODING_H
#define GNSS_DECODING_H

#include "assembler.h"
#include "framer.h"
#include "sample.h"
#include "stations.h"

#define GNSS_MAX_FAMILIES	6
#define GNSS_FAMILY_STATE_SIZE	1536

struct gnss_decoder;
struct gnss_id_range;

/**
 * struct gnss_fault - what is wrong with a frame whose checksum holds
 * @field: where the field at fault starts, in a sentence; or NULL
 * @what: otherwise the part at fault in a word or two, or NULL
 * @spared: only that field was left out
 */
struct gnss_fault {
	const u8 *field;
	const char *what;
	bool spared;
};

/**
 * struct gnss_sink - takes a decoder's output; any member may be NULL
 * @frame: each valid frame, before it is decoded
 * @epoch: each epoch and each observation set, told apart by their record's
 *	kind. It may add to @epoch->host; @view->epoch is the same struct.
 * @discard: as in &struct gnss_framer_ops
 * @fault: each frame that was malformed, or lost a field
 * @sample: each reading of the inertial sensors, and of the magnetometer
 * @mark: each event mark, whose header and host times it may fill in
 *
 * What they are given lasts for the call. They must not call the decoder,
 * except that @frame may flush the assembler.
 */
struct gnss_sink {
	void (*frame)(struct gnss_decoder *decoder,
		      const struct gnss_frame *frame);
	void (*epoch)(struct gnss_decoder *decoder, struct gnss_epoch *epoch,
		      const struct gnss_epoch_view *view);
	void (*discard)(struct gnss_decoder *decoder, const u8 *data, size_t size);
	void (*fault)(struct gnss_decoder *decoder, const struct gnss_frame *frame,
		      const struct gnss_fault *fault);
	void (*sample)(struct gnss_decoder *decoder, const struct gnss_sample *sample);
	void (*mark)(struct gnss_decoder *decoder, struct gnss_epoch_mark *mark);
};

/**
 * struct gnss_decoder - one stream's state, about 150 KiB; embed it, and do not move it
 * @sink: where the output goes. Without its @epoch, frames are not decoded.
 * @malformed: counts frames with a good checksum and impossible contents
 * @fault: that of the frame being decoded
 * @gsv_parts: the length of the present series of GSV sentences
 * @stations: what RTCM3 has said of them
 * @inertial: the reading being gathered, with the last value of the others
 * @fresh: mask of the values that have come for it
 * @mark: the one being read; too large for the stack
 * @maker_ids: the maker's own satellite numbers in GSV and GSA, or NULL
 * @glonass_channel: each slot's frequency channel, as far as it has been told
 * @msm_signals: those of the MSM being decoded; too large for the stack
 * @family_state: that of the family whose decoder is running
 * @family_states: one for each family; they start as zeros
 * @framer: has the protocol mask, the byte time and the other counters
 * @assembler: has the stream's timeline and the count of epochs
 */
struct gnss_decoder {
	const struct gnss_sink *sink;
	u64 malformed;
	struct gnss_fault fault;
	u8 gsv_parts;
	struct gnss_stations stations;
	struct gnss_sample inertial;
	unsigned int fresh;
	struct gnss_epoch_mark mark;
	const struct gnss_id_range *maker_ids;
	s8 glonass_channel[GNSS_GLONASS_SLOTS + 1];
	struct gnss_msm_signal msm_signals[GNSS_MSM_SIGNALS];
	void *family_state;
	u64 family_states[GNSS_MAX_FAMILIES][GNSS_FAMILY_STATE_SIZE / sizeof(u64)];
	struct gnss_framer framer;
	struct gnss_assembler assembler;
};

/* Name the part of a frame that makes it malformed. */
static inline int gnss_malformed(struct gnss_decoder *decoder, const char *what)
{
	decoder->fault.what = what;
	return -EBADMSG;
}

/* Remember @channel for @slot, if both are valid, and name that satellite. */
struct gnss_epoch_sv gnss_glonass_sv(struct gnss_decoder *decoder,
				     unsigned int slot, int channel);

#endif /* GNSS_DECODING_H */
