/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* UniStar binary, whose messages are those of Javad's GREIS. */
#ifndef GNSS_UNISTAR_H
#define GNSS_UNISTAR_H

#include "envelope.h"
#include "portable/epoch/decoding.h"

/* The universal satellite ids that stand for a GLONASS channel. */
#define GNSS_UNISTAR_GLONASS_IDS	33

/**
 * struct gnss_unistar_leap - the leap second that UO describes
 * @pending: it waits for the stream to have a date
 * @issue_week: when the parameters were broadcast, modulo 256
 * @week: its GPS week, modulo 256
 * @weekday: the day that it ends, 1 for Sunday
 * @before: the leap count until then
 * @after: and from then on
 */
struct gnss_unistar_leap {
	bool pending;
	u8 issue_week;
	u8 week;
	u8 weekday;
	s8 before;
	s8 after;
};

/**
 * struct gnss_unistar - what one UniStar message leaves for the next
 * @time: the latest receiver time, without a date
 * @on_utc: receiver time follows UTC, not GPS time
 * @has_week: the stream states its GPS week
 * @measuring: this epoch's observations have begun
 * @indexed: SI has been seen
 * @count: satellites in the latest SI
 * @ids: their universal ids
 * @slots: their GLONASS slots, or 0
 * @slot_of_id: the slots again, to outlast an SI that no NN follows
 * @leap: the latest UO
 * @fix: the solution being read
 */
struct gnss_unistar {
	struct gnss_instant time;
	bool on_utc;
	bool has_week;
	bool measuring;
	bool indexed;
	u8 count;
	u8 ids[GNSS_EPOCH_MAX_SATS];
	u8 slots[GNSS_EPOCH_MAX_SATS];
	u8 slot_of_id[GNSS_UNISTAR_GLONASS_IDS];
	struct gnss_unistar_leap leap;
	struct gnss_epoch_fix fix;
};

static_assert(sizeof(struct gnss_unistar) <= GNSS_FAMILY_STATE_SIZE, "no room in the decoder");

static inline struct gnss_unistar *unistar_state(const struct gnss_decoder *decoder)
{
	return decoder->family_state;
}

/* Returns 0, for an unknown message too, or -EBADMSG. */
int gnss_unistar_decode(struct gnss_decoder *decoder, const struct gnss_frame *frame);

/* The same for the messages that have a value for each satellite. */
int gnss_unistar_satellites(struct gnss_decoder *decoder, const struct gnss_frame *frame);

/* The draft for a message without a time. Its repeat means that ~~ was lost. */
struct gnss_draft *gnss_unistar_join(struct gnss_decoder *decoder,
				     const struct gnss_frame *frame,
				     unsigned int flags, enum gnss_rank rank);

#endif /* GNSS_UNISTAR_H */
