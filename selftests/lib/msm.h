/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Builds MSM messages whose cells all hold the same values. */
#ifndef SELFTESTS_MSM_H
#define SELFTESTS_MSM_H

#include "feed.h"

/* The bits of masks, for ids that count from 1. */
#define MSM_SATELLITE(id)	BIT_ULL(64 - (id))
#define MSM_SIGNAL(id)		(1U << (32 - (id)))

/* Raw field values. Zero gives satellite 1, signal 2 and 70 whole milliseconds. */
struct msm_fields {
	unsigned int type;
	u32 time;
	bool more;
	u64 satellites;
	u32 signals;
	u64 empty_cells;	/* bit n leaves out cell n */
	int whole_ms, info, rough_range, rough_rate;
	int fine_range, fine_phase, lock, half_cycle, cn0, fine_rate;
};

struct packet msm_packet(struct msm_fields fields);

void feed_msm_fields(struct feed *feed, struct msm_fields fields);

/* The fields from @type on, in order or by name. */
#define feed_msm(feed, ...)	feed_msm_fields(feed, (struct msm_fields){ .type = __VA_ARGS__ })

#endif /* SELFTESTS_MSM_H */
