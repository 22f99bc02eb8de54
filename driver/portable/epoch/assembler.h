/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Sorts messages into epochs, and decides when an epoch is complete. */
#ifndef GNSS_ASSEMBLER_H
#define GNSS_ASSEMBLER_H

#include "cycle.h"
#include "draft.h"
#include "frame.h"

/**
 * enum gnss_message_flags - a message's place in its epoch
 * @GNSS_MESSAGE_ONCE: its tag occurs once an epoch, so a repeat starts the next
 * @GNSS_MESSAGE_MORE: it says that more follows, so it cannot be the last
 * @GNSS_MESSAGE_LAST: it is the protocol's end mark
 * @GNSS_MESSAGE_OBS: it carries observations, so its time is the epoch's
 * @GNSS_MESSAGE_OBS_MORE: it says that more observations follow; the epoch is
 *	flagged incomplete unless a later message ends them
 * @GNSS_MESSAGE_OBS_RUN: it is one of a run of messages with observations that
 *	has no end mark; the first other message ends them
 * @GNSS_MESSAGE_OBS_LAST: it ends the observations
 */
enum gnss_message_flags {
	GNSS_MESSAGE_ONCE	= 1 << 0,
	GNSS_MESSAGE_MORE	= 1 << 1,
	GNSS_MESSAGE_LAST	= 1 << 2,
	GNSS_MESSAGE_OBS	= 1 << 3,
	GNSS_MESSAGE_OBS_MORE	= 1 << 4,
	GNSS_MESSAGE_OBS_RUN	= 1 << 5,
	GNSS_MESSAGE_OBS_LAST	= 1 << 6,
};

/**
 * struct gnss_message - what the assembler must know about a message
 * @time: the instant that it describes; without one it joins the message before
 * @tag: tells it from the protocol's other messages in a cycle; 28 bits
 * @flags: from &enum gnss_message_flags
 * @rank: how fine its values are
 * @station: whose observations it carries, from GNSS_OBSERVER(); 0 if it does not say
 */
struct gnss_message {
	struct gnss_instant time;
	u32 tag;
	unsigned int flags;
	enum gnss_rank rank;
	u16 station;
};

#define GNSS_OBSERVER(number)	((number) + 1)

/*
 * An epoch and its arrays, wherever they lie. The offsets and the size in
 * @epoch describe the record that the three make when copied end to end.
 */
struct gnss_epoch_view {
	const struct gnss_epoch *epoch;
	const struct gnss_epoch_sat *sats;
	const struct gnss_epoch_obs *obs;
};

/**
 * struct gnss_forecast - what a receiver says of a pulse that is yet to come
 * @time: the instant that the pulse will mark
 * @error_ps: its quantisation error, or GNSS_ABSENT
 * @valid: the receiver vouches for it
 */
struct gnss_forecast {
	struct gnss_instant time;
	s64 error_ps;
	bool valid;
};

/* An epoch may still be open when the pulse after the next is announced. */
#define GNSS_FORECASTS	3

/* A draft, and the one before it until that is published. */
struct gnss_slot {
	struct gnss_draft *draft;
	struct gnss_draft *closed;
	struct gnss_draft pair[2];
};

struct gnss_assembler {
	void (*publish)(struct gnss_assembler *assembler,
			struct gnss_epoch *epoch,
			const struct gnss_epoch_view *view);
	struct gnss_timeline timeline;
	u64 epochs;

	/* private: */
	u64 obs_sets;
	struct gnss_cycle cycle;
	struct gnss_instant gps, utc;	/* of the present cycle */
	u16 station;			/* of the present cycle's observations */
	bool clean_start;		/* the cycle before it was seen to end */
	bool leap_agreed;		/* lately, by GLONASS and GPS time */
	struct gnss_draft *target;	/* of the latest message in this cycle */
	struct gnss_instant target_gps, target_utc;	/* outlast its draft */
	unsigned int flags;		/* of the latest message */
	bool in_message;		/* between begin and end */
	struct gnss_forecast forecasts[GNSS_FORECASTS];
	unsigned int next_forecast;
	struct gnss_slot present;
	struct gnss_slot late;
};

void gnss_assembler_init(struct gnss_assembler *assembler, int hint_day,
			 void (*publish)(struct gnss_assembler *assembler,
					 struct gnss_epoch *epoch,
					 const struct gnss_epoch_view *view));

/*
 * The draft that @message belongs in. Call it at most once a frame, when the
 * frame is known to be sound.
 */
struct gnss_draft *gnss_assembler_begin(struct gnss_assembler *assembler,
					const struct gnss_frame *frame,
					const struct gnss_message *message);

/*
 * The draft for a message that keeps its own schedule, such as a heartbeat:
 * the open epoch, or else the next.
 */
struct gnss_draft *gnss_assembler_aside(struct gnss_assembler *assembler);

/* The epoch at the pulse's instant, if there is one, will have this in its health. */
void gnss_assembler_foretell(struct gnss_assembler *assembler,
			     const struct gnss_forecast *forecast);

/* Is an epoch at @time waiting for more observations? */
bool gnss_assembler_awaits(const struct gnss_assembler *assembler,
			   const struct gnss_instant *time);

/* A frame is decoded; its last byte came at @now_ns. Publish what is due. */
void gnss_assembler_end(struct gnss_assembler *assembler, s64 now_ns);

/* The line is quiet, or the stream has ended: publish what is open. */
void gnss_assembler_flush(struct gnss_assembler *assembler);

#endif /* GNSS_ASSEMBLER_H */
