// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Swift Binary Protocol: dispatch, time and status. */
#include "messages.h"
#include "portable/epoch/health.h"

#define MSG_BASE_POS_ECEF	0x0048

#define TIME_SOURCE		GENMASK(2, 0)
#define TIME_FROM_SOLUTION	1
#define TIME_PROPAGATED		2
#define LEAP_SOURCE		GENMASK(4, 3)
#define LEAP_DECODED		(2 << 3)

#define HEARTBEAT_ERRORS	GENMASK(2, 0)
#define HEARTBEAT_SHORT		BIT(30)
#define HEARTBEAT_ANTENNA	BIT(31)

#define SUBSYSTEM_ANTENNA	0
#define SUBSYSTEM_MEASUREMENTS	1
#define SUBSYSTEM_UNUSABLE	4

struct gps_time {
	u8 week[2];
	u8 tow_ms[4];
	u8 residual_ns[4];
	u8 flags;
};

struct utc_time {
	u8 flags;
	u8 tow_ms[4];
	u8 year[2];
	u8 month, day, hour, minute, second;
	u8 ns[4];
};

struct leap_second {
	u8 reserved[5];
	s8 before;
	u8 more_reserved[4];
	u8 week[2];
	u8 weekday;		/* 1 for Sunday */
	s8 after;
};

struct subsystem {
	u8 id[2];
	u8 state;
	u8 detail;
};

struct status_report {
	u8 system[2], version[2];
	u8 sequence[4], uptime[4];
	struct subsystem subsystems[];
};

struct gnss_instant gnss_sbp_instant(const struct gnss_sbp *sbp, u32 tow_ms,
				     bool valid)
{
	if (tow_ms == sbp->tow_ms && (sbp->time.scale || !valid))
		return sbp->time;
	if (tow_ms >= SBP_WEEK_MS || (!tow_ms && !valid))
		return (struct gnss_instant){};
	return gnss_instant_gps(GNSS_UNKNOWN, (s64)tow_ms * NSEC_PER_MSEC);
}

struct gnss_draft *gnss_sbp_begin(struct gnss_decoder *decoder,
				  const struct gnss_frame *frame,
				  const struct sbp_message *message,
				  struct gnss_instant time, unsigned int flags)
{
	/* Until the receiver has the time, only repetition parts its epochs. */
	struct gnss_message place = {
		.time = time,
		.tag = frame->type,
		.flags = time.scale || flags ? flags : GNSS_MESSAGE_ONCE,
		.rank = message->rank,
	};

	return gnss_assembler_begin(&decoder->assembler, frame, &place);
}

static enum gnss_epoch_time_source time_source(u8 flags)
{
	switch (flags & TIME_SOURCE) {
	case TIME_FROM_SOLUTION:
		return GNSS_EPOCH_TIME_SATELLITES;
	case TIME_PROPAGATED:
		return GNSS_EPOCH_TIME_PROPAGATED;
	default:
		return GNSS_EPOCH_TIME_NONE;
	}
}

static int decode_gps_time(struct gnss_decoder *decoder,
			   const struct gnss_frame *frame,
			   const struct sbp_message *message)
{
	const struct gps_time *in = (const void *)frame->payload;
	enum gnss_epoch_time_source source = time_source(in->flags);
	s32 residual = get_unaligned_le32(in->residual_ns);
	u32 tow_ms = get_unaligned_le32(in->tow_ms);
	struct gnss_sbp *sbp = sbp_state(decoder);
	struct gnss_draft *draft;

	if (source != GNSS_EPOCH_TIME_NONE) {
		if (!gnss_sbp_time_is_sound(tow_ms, residual))
			return -EBADMSG;
		sbp->time = gnss_instant_gps(get_unaligned_le16(in->week),
					     (s64)tow_ms * NSEC_PER_MSEC + residual);
	} else if (tow_ms != sbp->tow_ms || !tow_ms) {
		sbp->time = (struct gnss_instant){};
	}
	sbp->tow_ms = tow_ms;

	draft = gnss_sbp_begin(decoder, frame, message, sbp->time, GNSS_MESSAGE_ONCE);
	gnss_health_raise(draft, time_source, source);
	gnss_health_leap(&decoder->assembler.timeline, draft, &sbp->leap_doubted,
			 GNSS_UNKNOWN, false);
	return 0;
}

/* The seconds, to the nearest, by which @tow_ms leads that UTC in its week. */
static int leap_between(u32 tow_ms, int day, u32 second, u32 ns)
{
	u32 utc_ms = (gnss_weekday(day) * GNSS_DAY_SECONDS + second) * 1000U +
		     ns / NSEC_PER_MSEC;

	return (tow_ms + 2 * SBP_WEEK_MS - utc_ms + 500) % SBP_WEEK_MS / 1000;
}

/*
 * UTC is stated some nanoseconds off GPS time, and so in the wrong second if
 * taken as it stands. It gives the week and the leap count instead.
 */
static int decode_utc_time(struct gnss_decoder *decoder,
			   const struct gnss_frame *frame,
			   const struct sbp_message *message)
{
	const struct utc_time *in = (const void *)frame->payload;
	enum gnss_epoch_time_source source = time_source(in->flags);
	bool confirmed = (in->flags & LEAP_SOURCE) == LEAP_DECODED;
	u32 second = (in->hour * 60 + in->minute) * 60 + in->second;
	u32 tow_ms = get_unaligned_le32(in->tow_ms);
	u32 ns = get_unaligned_le32(in->ns);
	struct gnss_instant time;
	struct gnss_draft *draft;
	bool leaping = false;
	int day, leap;

	time = gnss_sbp_instant(sbp_state(decoder), tow_ms, source);
	if (source == GNSS_EPOCH_TIME_NONE) {
		draft = gnss_sbp_begin(decoder, frame, message, time, 0);
		gnss_health_raise(draft, time_source, source);
		return 0;
	}

	day = gnss_day_of_date(get_unaligned_le16(in->year), in->month, in->day);
	if (day < GNSS_GPS_FIRST_DAY || !time.scale || ns >= NSEC_PER_SEC ||
	    in->hour > 23 || in->minute > 59 ||
	    (in->second > 59 && second != GNSS_DAY_SECONDS))
		return -EBADMSG;
	leap = leap_between(tow_ms, day, second, ns);
	if (leap > GNSS_MAX_LEAP_SECONDS)
		return -EBADMSG;

	/* The last instant of a leap second stands for the next day's first. */
	if (in->second == 60 && ns >= NSEC_PER_SEC - NSEC_PER_MSEC / 2)
		leap++;
	else if (in->second == 60)
		leaping = true;

	if (time.day == GNSS_UNKNOWN)
		time = gnss_instant_gps_tod(day + (time.weekday != gnss_weekday(day)),
					    time.tod_ns);
	draft = gnss_sbp_begin(decoder, frame, message, time, 0);
	gnss_health_raise(draft, time_source, source);
	gnss_set(&draft->epoch.health, leap_confirmed, confirmed);
	gnss_health_leap(&decoder->assembler.timeline, draft,
			 &sbp_state(decoder)->leap_doubted, leap, confirmed);
	if (leaping)
		draft->utc = gnss_instant_utc(day, GNSS_DAY_NS + ns);
	return 0;
}

static int decode_leap_second(struct gnss_decoder *decoder,
			      const struct gnss_frame *frame,
			      const struct sbp_message *message)
{
	const struct leap_second *in = (const void *)frame->payload;
	int day = GNSS_GPS_FIRST_DAY + 7 * get_unaligned_le16(in->week) +
		  in->weekday - 1;
	struct gnss_draft *draft;

	if (in->before != in->after && (in->weekday < 1 || in->weekday > 7))
		return -EBADMSG;

	draft = gnss_assembler_aside(&decoder->assembler);
	if (gnss_health_leap_change(&decoder->assembler.timeline, draft, day,
				    in->before, in->after) && !sbp_state(decoder)->leap_doubted)
		gnss_set(&draft->epoch.health, leap_confirmed, 1);
	return 0;
}

static int decode_heartbeat(struct gnss_decoder *decoder,
			    const struct gnss_frame *frame,
			    const struct sbp_message *message)
{
	struct gnss_draft *draft = gnss_assembler_aside(&decoder->assembler);
	enum gnss_epoch_antenna antenna = GNSS_EPOCH_ANTENNA_OPEN;
	u32 flags = get_unaligned_le32(frame->payload);

	if (flags & HEARTBEAT_SHORT)
		antenna = GNSS_EPOCH_ANTENNA_SHORT;
	else if (flags & HEARTBEAT_ANTENNA)
		antenna = GNSS_EPOCH_ANTENNA_OK;

	gnss_set(&draft->epoch.health, antenna, antenna);
	gnss_set(&draft->epoch.health, alarms, flags & HEARTBEAT_ERRORS);
	gnss_health_raise(draft, fault, !!(flags & HEARTBEAT_ERRORS));
	return 0;
}

static int decode_status_report(struct gnss_decoder *decoder,
				const struct gnss_frame *frame,
				const struct sbp_message *message)
{
	const struct status_report *in = (const void *)frame->payload;
	size_t count = (frame->payload_length - sizeof(*in)) / sizeof(in->subsystems[0]);
	struct gnss_draft *draft = gnss_assembler_aside(&decoder->assembler);
	const struct subsystem *part;

	gnss_set(&draft->epoch.health, uptime,
		 get_unaligned_le32(in->uptime) * GNSS_NANO);

	/* The other subsystems depend on inputs that a board need not have. */
	for (part = in->subsystems; count--; part++) {
		u16 id = get_unaligned_le16(part->id);

		if (id == SUBSYSTEM_ANTENNA || id == SUBSYSTEM_MEASUREMENTS)
			gnss_health_raise(draft, fault,
					  part->state == SUBSYSTEM_UNUSABLE);
	}
	return 0;
}

static const struct sbp_message time_and_status[] = {
	{ 0x0102, sizeof(struct gps_time), .rank = GNSS_RANK_FINE, .decode = decode_gps_time },
	{ 0x0103, sizeof(struct utc_time), .decode = decode_utc_time },
	{ 0x0104, sizeof(struct gps_time), .rank = GNSS_RANK_FINE, .decode = decode_gps_time },
	{ 0x0105, sizeof(struct utc_time), .decode = decode_utc_time },
	{ 0x023a, sizeof(struct leap_second), .decode = decode_leap_second },
	{ 0xfffe, sizeof(struct status_report), .decode = decode_status_report },
	{ 0xffff, sizeof(u32), .decode = decode_heartbeat },
	{}
};

static const struct sbp_message *find(const struct sbp_message *row, u16 type)
{
	while (row->type && row->type != type)
		row++;
	return row->type ? row : NULL;
}

int gnss_sbp_decode(struct gnss_decoder *decoder, const struct gnss_frame *frame)
{
	const struct sbp_message *message;

	/* Of what a base station sends, only its position is about this rover. */
	if (gnss_sbp_sender(frame) == GNSS_SBP_RELAYED &&
	    frame->type != MSG_BASE_POS_ECEF)
		return 0;

	message = find(gnss_sbp_signals, frame->type) ?:
		  find(time_and_status, frame->type) ?:
		  find(gnss_sbp_solutions, frame->type) ?:
		  find(gnss_sbp_sensors, frame->type);
	if (!message)
		return 0;
	if (frame->payload_length < message->length)
		return -EBADMSG;
	return message->decode(decoder, frame, message);
}
