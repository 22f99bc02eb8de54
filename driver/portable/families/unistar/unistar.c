// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* UniStar binary: dispatch, time and solutions. Bodies may be longer than listed. */
#include "portable/epoch/field_map.h"
#include "portable/epoch/health.h"
#include "unistar.h"

#define DAY_MS			(GNSS_DAY_SECONDS * 1000U)
#define BASE_GPS		0
#define HIGHEST_BASE		3

#define PICO_PER_RADIAN		57295779513082

struct receiver_date {
	u8 year[2];
	u8 month, day, base;
};

/* In NT the count is of days, in GT of weeks. Newer firmware adds GT's cycle. */
struct counted_time {
	u8 ms[4];
	u8 count[2];
	u8 cycle[];
};

struct utc_parameters {
	u8 polynomial[16];
	u8 issue_week[2];
	s8 before;
	u8 weekday;
	u8 week[2];
	s8 after;
};

/**
 * struct message - a row of the table of messages
 * @id: its two characters
 * @length: its least body without the checksum, which @decode may rely on
 * @type_at: where a solution has its type
 * @decode: returns 0 or -EBADMSG
 * @layout: a solution's fields
 */
struct message {
	char id[3];
	u8 length;
	u8 type_at;
	int (*decode)(struct gnss_decoder *decoder, const struct gnss_frame *frame);
	const struct gnss_field_map *layout;
};

#define F8(name, scale)	{ GNSS_WIRE_LE_FLOAT, 64, GNSS_FIX(name), scale }
#define F4(name, scale)	{ GNSS_WIRE_LE_FLOAT, 32, GNSS_FIX(name), scale }
#define SIZE(name)	{ GNSS_WIRE_LE_MAGNITUDE, 32, GNSS_FIX(name), GNSS_NANO }

static const struct gnss_field_map geodetic_position[] = {
	F8(lat, PICO_PER_RADIAN), F8(lon, PICO_PER_RADIAN), F8(alt_hae, GNSS_NANO),
	SIZE(sigma_position),
	{}
};

static const struct gnss_field_map geodetic_velocity[] = {
	F4(vel_north, GNSS_NANO), F4(vel_east, GNSS_NANO), F4(vel_up, GNSS_NANO),
	SIZE(sigma_velocity),
	{}
};

static const struct gnss_field_map position_velocity[] = {
	F8(x, GNSS_NANO), F8(y, GNSS_NANO), F8(z, GNSS_NANO), SIZE(sigma_position),
	F4(vel_x, GNSS_NANO), F4(vel_y, GNSS_NANO), F4(vel_z, GNSS_NANO),
	SIZE(sigma_velocity),
	{}
};

static const struct gnss_field_map errors[] = {
	SIZE(sigma_horizontal), SIZE(sigma_up), SIZE(sigma_speed), SIZE(sigma_vel_up),
	{}
};

static const struct gnss_field_map dops[] = { SIZE(hdop), SIZE(vdop), SIZE(tdop), {} };

/* Both are reference time minus receiver time: the clock's error, negated. */
static const struct gnss_field_map offset[] = { F8(clock_bias, -GNSS_LIGHT_S_NM), {} };
static const struct gnss_field_map offset_rate[] = { F4(clock_drift, -GNSS_LIGHT_S_NM), {} };

static struct gnss_draft *begin(struct gnss_decoder *decoder,
				const struct gnss_frame *frame, struct gnss_instant time,
				unsigned int flags, enum gnss_rank rank)
{
	struct gnss_message message = {
		.time = time,
		.tag = frame->type,
		.flags = flags,
		.rank = rank,
	};

	return gnss_assembler_begin(&decoder->assembler, frame, &message);
}

struct gnss_draft *gnss_unistar_join(struct gnss_decoder *decoder,
				     const struct gnss_frame *frame,
				     unsigned int flags, enum gnss_rank rank)
{
	return begin(decoder, frame, (struct gnss_instant){}, flags | GNSS_MESSAGE_ONCE, rank);
}

static struct gnss_instant receiver_time(const struct gnss_unistar *unistar, int day,
					 s64 tod_ns)
{
	return unistar->on_utc ? gnss_instant_utc(day, tod_ns) :
				 gnss_instant_gps_tod(day, tod_ns);
}

/*
 * A receiver may send UO from its store. Leap seconds are announced months
 * ahead, so parameters of about this week are as good as ones just received.
 */
static void apply_leap(struct gnss_decoder *decoder, struct gnss_draft *draft)
{
	struct gnss_unistar_leap *leap = &unistar_state(decoder)->leap;
	struct gnss_timeline *timeline = &decoder->assembler.timeline;
	int today = gnss_timeline_day(timeline), day = GNSS_UNKNOWN;
	int week = (today - GNSS_GPS_FIRST_DAY) / 7;

	if (!leap->pending)
		return;

	leap->pending = today == GNSS_UNKNOWN;
	if (leap->weekday >= 1 && leap->weekday <= 7)
		day = GNSS_GPS_FIRST_DAY + 7 * (week + (s8)(leap->week - week)) +
		      leap->weekday - 1;
	if (gnss_health_leap_change(timeline, draft, day, leap->before, leap->after) &&
	    !leap->pending)
		gnss_set(&draft->epoch.health, leap_confirmed,
			 abs((s8)(leap->issue_week - week)) <= 1);
}

/* ~~ opens an epoch and :: closes it. */
static int decode_epoch_mark(struct gnss_decoder *decoder, const struct gnss_frame *frame)
{
	struct gnss_unistar *unistar = unistar_state(decoder);
	u32 ms = get_unaligned_le32(frame->payload);
	bool last = frame->type == GNSS_UNISTAR_TYPE(':', ':');

	if (ms >= DAY_MS + (unistar->on_utc ? MSEC_PER_SEC : 0))
		return -EBADMSG;

	unistar->time = receiver_time(unistar, GNSS_UNKNOWN, (s64)ms * NSEC_PER_MSEC);
	unistar->measuring = false;
	apply_leap(decoder, begin(decoder, frame, unistar->time,
				  last ? GNSS_MESSAGE_LAST : GNSS_MESSAGE_MORE,
				  GNSS_RANK_NORMAL));
	return 0;
}

/* The open epoch's time was taken to be on the other scale. */
static void change_base(struct gnss_decoder *decoder)
{
	struct gnss_draft *draft = gnss_assembler_aside(&decoder->assembler);
	struct gnss_unistar *unistar = unistar_state(decoder);
	struct gnss_instant *from = unistar->on_utc ? &draft->utc : &draft->gps;
	struct gnss_instant *to = unistar->on_utc ? &draft->gps : &draft->utc;

	unistar->on_utc = !unistar->on_utc;
	if (from->scale) {
		*to = receiver_time(unistar, GNSS_UNKNOWN, from->tod_ns);
		from->scale = GNSS_SCALE_NONE;
	}
}

static int decode_date(struct gnss_decoder *decoder, const struct gnss_frame *frame)
{
	const struct receiver_date *in = (const void *)frame->payload;
	int day = gnss_day_of_date(get_unaligned_le16(in->year), in->month, in->day);
	struct gnss_unistar *unistar = unistar_state(decoder);

	if (day == GNSS_UNKNOWN || in->base > HIGHEST_BASE)
		return -EBADMSG;

	if (unistar->on_utc != (in->base != BASE_GPS))
		change_base(decoder);
	if (unistar->time.scale)
		gnss_timeline_offer_date(&decoder->assembler.timeline,
					 receiver_time(unistar, day, unistar->time.tod_ns),
					 GNSS_DATE_STATED);
	return 0;
}

static int decode_gps_time(struct gnss_decoder *decoder, const struct gnss_frame *frame)
{
	const struct counted_time *in = (const void *)frame->payload;
	s64 tow_ns = (s64)get_unaligned_le32(in->ms) * NSEC_PER_MSEC;
	struct gnss_timeline *timeline = &decoder->assembler.timeline;
	enum gnss_date_source source = GNSS_DATE_STATED;
	int week = get_unaligned_le16(in->count);

	if (tow_ns >= GNSS_WEEK_NS)
		return -EBADMSG;

	if (week < GNSS_ERA_WEEKS && frame->payload_length > sizeof(*in) && in->cycle[0]) {
		week += in->cycle[0] * GNSS_ERA_WEEKS;
	} else if (week < GNSS_ERA_WEEKS) {
		week = gnss_resolve_week(week, timeline->hint_day);
		source = GNSS_DATE_SHORT_WEEK;
	}
	begin(decoder, frame, gnss_instant_gps(GNSS_UNKNOWN, tow_ns), 0, GNSS_RANK_NORMAL);
	gnss_timeline_offer_date(timeline, gnss_instant_gps(week, tow_ns), source);
	unistar_state(decoder)->has_week = true;
	return 0;
}

/*
 * GLONASS time is UTC plus three hours, so beside GPS time it gives the leap
 * count. Its day repeats every four years, and needs the user's hint.
 */
static int decode_glonass_time(struct gnss_decoder *decoder, const struct gnss_frame *frame)
{
	const struct counted_time *in = (const void *)frame->payload;
	struct gnss_timeline *timeline = &decoder->assembler.timeline;
	int day = get_unaligned_le16(in->count), leap;
	s32 ms = get_unaligned_le32(in->ms);
	struct gnss_draft *draft;

	if (ms < 0 || ms >= (s32)DAY_MS || day > GNSS_GLONASS_CYCLE_DAYS)
		return -EBADMSG;

	draft = gnss_unistar_join(decoder, frame, 0, GNSS_RANK_NORMAL);
	ms -= GNSS_GLONASS_LEAD_SECONDS * MSEC_PER_SEC;
	if (draft->gps.scale) {
		leap = (s32)div_s64(draft->gps.tod_ns, NSEC_PER_MSEC) - ms;
		leap = (leap + DAY_MS + 500) % DAY_MS / 1000;
		if (leap && leap <= GNSS_MAX_LEAP_SECONDS) {
			gnss_timeline_set_leap(timeline, leap);
			gnss_set(&draft->epoch.health, leap_confirmed, 1);
		}
	}

	if (!day || unistar_state(decoder)->has_week || timeline->hint_day < GNSS_GLONASS_FIRST_DAY)
		return 0;
	day += GNSS_GLONASS_FIRST_DAY - 1;
	day += (timeline->hint_day - day + GNSS_GLONASS_CYCLE_DAYS / 2) / GNSS_GLONASS_CYCLE_DAYS *
	       GNSS_GLONASS_CYCLE_DAYS;
	gnss_timeline_offer_date(timeline, gnss_instant_gps_tod(day, (s64)ms * NSEC_PER_MSEC),
				 GNSS_DATE_SHORT_WEEK);
	return 0;
}

static int decode_utc_parameters(struct gnss_decoder *decoder, const struct gnss_frame *frame)
{
	const struct utc_parameters *in = (const void *)frame->payload;

	unistar_state(decoder)->leap = (struct gnss_unistar_leap){
		.pending = in->before > 0,
		.issue_week = get_unaligned_le16(in->issue_week),
		.week = get_unaligned_le16(in->week),
		.weekday = in->weekday,
		.before = in->before,
		.after = in->after,
	};
	apply_leap(decoder, gnss_assembler_aside(&decoder->assembler));
	return 0;
}

/* False if the position is impossible. Later types have a fix of no quality. */
static bool set_type(struct gnss_epoch_fix *fix, unsigned int type)
{
	static const u8 qualities[] = {
		[1] = GNSS_EPOCH_QUALITY_SINGLE,
		[2] = GNSS_EPOCH_QUALITY_DGNSS,
		[3] = GNSS_EPOCH_QUALITY_RTK_FLOAT,
		[4] = GNSS_EPOCH_QUALITY_RTK_FIXED,
		[5] = GNSS_EPOCH_QUALITY_MANUAL,
	};
	bool known = type < ARRAY_SIZE(qualities);

	if (!type) {
		gnss_fix_set_none(fix);
		return true;
	}

	/* Longitude may run east all the way round. */
	if (GNSS_EPOCH_HAS(fix, lon) && fix->lon > 180 * GNSS_PICO)
		fix->lon -= 360 * GNSS_PICO;
	if (!gnss_fix_set_position(fix, known ? qualities[type] : 0))
		return false;
	if (!known)
		fix->present &= ~GNSS_FIX_BIT(quality);
	return true;
}

static int decode_solution(struct gnss_decoder *decoder, const struct gnss_frame *frame,
			   const struct message *message)
{
	unsigned int first = message->layout->value;
	struct gnss_epoch_fix *fix = &unistar_state(decoder)->fix;
	struct gnss_bits bits = gnss_frame_bits(frame);
	struct gnss_draft *draft;

	fix->present = 0;
	gnss_map_fields(message->layout, &bits, &fix->present);
	if (first == GNSS_FIX(lat) || first == GNSS_FIX(x)) {
		if (!set_type(fix, frame->payload[message->type_at]))
			return -EBADMSG;
	} else if (message->type_at && !frame->payload[message->type_at]) {
		fix->present = 0;
	}

	draft = gnss_unistar_join(decoder, frame, 0, GNSS_RANK_NORMAL);
	gnss_merge_group(draft, &draft->epoch.fix.present, &fix->present);
	return 0;
}

static const struct message messages[] = {
	{ "~~", sizeof(u32), .decode = decode_epoch_mark },
	{ "::", sizeof(u32), .decode = decode_epoch_mark },
	{ "RD", sizeof(struct receiver_date), .decode = decode_date },
	{ "GT", sizeof(struct counted_time), .decode = decode_gps_time },
	{ "NT", sizeof(struct counted_time), .decode = decode_glonass_time },
	{ "UO", sizeof(struct utc_parameters), .decode = decode_utc_parameters },
	{ "TO", 8, .layout = offset },
	{ "DO", 4, .layout = offset_rate },
	{ "PG", 29, 28, .layout = geodetic_position },
	{ "VG", 17, 16, .layout = geodetic_velocity },
	{ "PV", 45, 44, .layout = position_velocity },
	{ "SG", 17, 16, .layout = errors },
	{ "DP", 13, 12, .layout = dops },
};

int gnss_unistar_decode(struct gnss_decoder *decoder, const struct gnss_frame *frame)
{
	const struct message *message;

	for (message = messages; message < messages + ARRAY_SIZE(messages); message++) {
		if (get_unaligned_be16(message->id) != frame->type)
			continue;
		if (frame->payload_length < message->length)
			return -EBADMSG;
		return message->layout ? decode_solution(decoder, frame, message) :
					 message->decode(decoder, frame);
	}
	return gnss_unistar_satellites(decoder, frame);
}
