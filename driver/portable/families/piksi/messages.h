/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the parts of the SBP decoder share. */
#ifndef GNSS_PIKSI_MESSAGES_H
#define GNSS_PIKSI_MESSAGES_H

#include "portable/epoch/field_map.h"
#include "sbp.h"

#define SBP_WEEK_MS	(GNSS_WEEK_SECONDS * 1000U)

/**
 * struct sbp_message - a row of the table of messages
 * @type: its number
 * @length: its least payload, which @decode may rely on
 * @gnss_only: it is the twin, from satellites alone, of a fused solution
 * @rank: an &enum gnss_rank
 * @decode: returns 0 or -EBADMSG
 * @layout: for a solution, its fields after the time of week
 */
struct sbp_message {
	u16 type;
	u8 length;
	bool gnss_only;
	u8 rank;
	int (*decode)(struct gnss_decoder *decoder, const struct gnss_frame *frame,
		      const struct sbp_message *message);
	const struct gnss_field_map *layout;
};

/* The rows of each part, up to one of type 0. */
extern const struct sbp_message gnss_sbp_solutions[];
extern const struct sbp_message gnss_sbp_signals[];
extern const struct sbp_message gnss_sbp_sensors[];

static inline bool gnss_sbp_time_is_sound(u32 tow_ms, s32 residual_ns)
{
	/* The week's last half millisecond rounds up to its end. */
	return tow_ms <= SBP_WEEK_MS && abs((s64)residual_ns) < NSEC_PER_MSEC;
}

/* The instant that a message means by @tow_ms, if it vouches for it or not. */
struct gnss_instant gnss_sbp_instant(const struct gnss_sbp *sbp, u32 tow_ms,
				     bool valid);

struct gnss_draft *gnss_sbp_begin(struct gnss_decoder *decoder,
				  const struct gnss_frame *frame,
				  const struct sbp_message *message,
				  struct gnss_instant time, unsigned int flags);

#endif /* GNSS_PIKSI_MESSAGES_H */
