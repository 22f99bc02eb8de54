// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* UBX: time, leap seconds and the pulse. */
#include "portable/epoch/health.h"
#include "reports.h"

#define DAY_MS			(GNSS_DAY_SECONDS * 1000)

/* A fix lies up to half of this beside its iTOW. */
#define MAX_FRACTION_NS		NSEC_PER_MSEC

/* With a fix the accuracy is tens of nanoseconds; before the first, milliseconds. */
#define SKY_ACCURACY_NS		5000

/* The flags of NAV-TIMEGPS and NAV-TIMEUTC. */
#define TOW_VALID		BIT(0)
#define WEEK_VALID		BIT(1)
#define LEAP_VALID		BIT(2)

#define COUNT_VALID		BIT(0)
#define COUNTDOWN_VALID		BIT(1)
#define SOURCE_DEFAULT		0
#define SOURCE_CONFIGURED	7

#define PULSE_ON_UTC		BIT(0)
#define PULSE_ERROR_INVALID	BIT(4)
#define PULSE_UNLOCKED		BIT(5)
#define PULSE_SCALE		GENMASK(3, 0)

#define TOP_UTC_VALID		BIT(7)
#define TOP_LOCKED		BIT(13)

enum pulse_scale { SCALE_GPS, SCALE_GLONASS, SCALE_BEIDOU, SCALE_GALILEO };

struct time_gps {
	u8 tow_ms[4], fraction_ns[4], week[2];
	s8 leap;
	u8 valid;
	u8 accuracy_ns[4];
};

struct time_utc {
	u8 tow_ms[4], accuracy_ns[4], nano[4];
	struct ubx_calendar utc;
	u8 valid;
};

struct time_leap {
	u8 tow_ms[4], version, reserved[3];
	u8 source;
	s8 count;
	u8 change_source;
	s8 change;
	u8 countdown_s[4], week[2], weekday[2], more_reserved[3];
	u8 valid;
};

struct next_pulse {
	u8 tow_ms[4], tow_fraction[4], error_ps[4], week[2];
	u8 flags, reference;
};

struct top_of_second {
	u8 version, gnss_id, reserved[2], flags[4];
	struct ubx_calendar utc;
};

void gnss_ubx_put_leap(struct gnss_decoder *decoder, struct gnss_draft *draft, int count,
		       bool known)
{
	/* Even a guess is taken up: the receiver's NMEA rests on it. */
	gnss_timeline_set_leap(&decoder->assembler.timeline, count);
	gnss_put(draft, &draft->epoch.health, leap_confirmed, known);
}

/* With GLONASS alone UTC is certain and the count is not, so UTC has the last word. */
static bool has_stated_utc(const struct gnss_decoder *decoder, u32 tow_ms)
{
	return ubx_state(decoder)->utc_stated && ubx_state(decoder)->utc_tow_ms == tow_ms;
}

static void refine(struct gnss_draft *draft, u32 tow_ms, s32 fraction_ns)
{
	gnss_draft_time_fix(draft, (s64)tow_ms * NSEC_PER_MSEC + fraction_ns);
}

struct gnss_draft *gnss_ubx_begin_gps(struct gnss_decoder *decoder, const struct gnss_frame *frame,
				      const struct ubx_report *report, int week, s32 fraction_ns,
				      unsigned int valid)
{
	struct gnss_draft *draft;

	if (fraction_ns < -MAX_FRACTION_NS || fraction_ns > MAX_FRACTION_NS)
		return NULL;

	ubx_state(decoder)->timeless = !(valid & UBX_VALID_TIME);
	draft = gnss_ubx_begin(decoder, frame, report,
			       valid & UBX_VALID_DATE ? week : GNSS_UNKNOWN);
	if (fraction_ns)
		refine(draft, ubx_tow_ms(frame, report), fraction_ns);
	return draft;
}

/* The second of the day, or -1. */
static int second_of(const struct ubx_calendar *utc)
{
	int second = (utc->hour * 60 + utc->minute) * 60 + utc->second;

	if (utc->hour > 23 || utc->minute > 59 || (utc->second > 59 && second != GNSS_DAY_SECONDS))
		return -1;
	return second;
}

static int day_of(const struct ubx_calendar *utc)
{
	return gnss_day_of_date(get_unaligned_le16(utc->year), utc->month, utc->day);
}

/*
 * The calendar is rounded, and @nano may reach back from it into the second
 * before. The epoch's UTC takes its milliseconds from the iTOW instead, so that
 * a fix just before a whole second still names that second.
 */
struct gnss_draft *gnss_ubx_begin_utc(struct gnss_decoder *decoder, const struct gnss_frame *frame,
				      const struct ubx_report *report,
				      const struct ubx_calendar *utc, s32 nano, unsigned int valid)
{
	int day = valid & UBX_VALID_DATE ? day_of(utc) : GNSS_UNKNOWN, week = GNSS_UNKNOWN;
	u32 tow_ms = ubx_tow_ms(frame, report);
	int second = second_of(utc), ms = tow_ms % 1000, leap;
	struct gnss_ubx *ubx = ubx_state(decoder);
	struct gnss_draft *draft;
	s32 fraction_ns;

	if (!(valid & UBX_VALID_TIME))
		return gnss_ubx_begin_gps(decoder, frame, report, GNSS_UNKNOWN, 0, valid);
	if (second < 0 || nano <= -NSEC_PER_SEC || nano >= NSEC_PER_SEC ||
	    (valid & UBX_VALID_DATE && day <= GNSS_GPS_FIRST_DAY))
		return NULL;

	if (ms * NSEC_PER_MSEC - nano > NSEC_PER_SEC / 2)
		ms -= 1000;
	fraction_ns = nano - ms * NSEC_PER_MSEC;
	ms += second * 1000;
	leap = (tow_ms + 2 * DAY_MS - ms) % DAY_MS / 1000;
	if (leap > GNSS_MAX_LEAP_SECONDS)
		return NULL;

	if (day != GNSS_UNKNOWN)
		week = (day - GNSS_GPS_FIRST_DAY - (int)(tow_ms / DAY_MS) + 3) / 7;
	draft = gnss_ubx_begin_gps(decoder, frame, report, week,
				   abs(fraction_ns) > MAX_FRACTION_NS ? 0 : fraction_ns, valid);

	if (day != GNSS_UNKNOWN && ms >= 0)
		draft->utc = gnss_instant_utc(day, (s64)ms * NSEC_PER_MSEC);
	gnss_ubx_put_leap(decoder, draft, leap, valid & UBX_VALID_LEAP && day != GNSS_UNKNOWN);
	ubx->utc_stated = true;
	ubx->utc_tow_ms = tow_ms;
	return draft;
}

static unsigned int validity(u8 flags)
{
	return (flags & TOW_VALID ? UBX_VALID_TIME : 0) |
	       (flags & WEEK_VALID ? UBX_VALID_DATE : 0) |
	       (flags & LEAP_VALID ? UBX_VALID_LEAP : 0);
}

/* This is a guess, which a message with the type of the fix overrules. */
static void put_time_source(struct gnss_draft *draft, unsigned int valid, const u8 *accuracy_ns)
{
	enum gnss_epoch_time_source source = GNSS_EPOCH_TIME_COARSE;

	if (!(valid & UBX_VALID_TIME))
		source = GNSS_EPOCH_TIME_NONE;
	else if (valid & UBX_VALID_DATE && get_unaligned_le32(accuracy_ns) <= SKY_ACCURACY_NS)
		source = GNSS_EPOCH_TIME_SATELLITES;

	draft->rank = GNSS_RANK_IMPLIED;
	gnss_put(draft, &draft->epoch.health, time_source, source);
}

static int decode_gps(struct gnss_decoder *decoder, const struct gnss_frame *frame,
		      const struct ubx_report *report)
{
	const struct time_gps *in = (const void *)frame->payload;
	unsigned int valid = validity(in->valid);
	struct gnss_draft *draft;

	draft = gnss_ubx_begin_gps(decoder, frame, report, get_unaligned_le16(in->week),
				   ubx_s32(in->fraction_ns), valid);
	if (!draft)
		return -EBADMSG;

	if (!has_stated_utc(decoder, ubx_tow_ms(frame, report)))
		gnss_ubx_put_leap(decoder, draft, in->leap, valid & UBX_VALID_LEAP);
	put_time_source(draft, valid, in->accuracy_ns);
	return 0;
}

static int decode_utc(struct gnss_decoder *decoder, const struct gnss_frame *frame,
		      const struct ubx_report *report)
{
	const struct time_utc *in = (const void *)frame->payload;
	unsigned int valid = validity(in->valid);
	struct gnss_draft *draft;

	draft = gnss_ubx_begin_utc(decoder, frame, report, &in->utc, ubx_s32(in->nano), valid);
	if (!draft)
		return -EBADMSG;

	put_time_source(draft, valid, in->accuracy_ns);
	return 0;
}

/*
 * The UTC day at whose end the countdown runs out. The message's own date is
 * not used: its weekday counts from 0 or from 1, by the system that gave it.
 */
static int leap_day(int today, u32 tow_ms, s32 countdown_s)
{
	u32 weekday = tow_ms / DAY_MS, second = tow_ms % DAY_MS / 1000;

	today += (weekday + 10 - gnss_weekday(today)) % 7 - 3;
	return today + (second + countdown_s + GNSS_DAY_SECONDS / 2) / GNSS_DAY_SECONDS - 1;
}

static int decode_leap(struct gnss_decoder *decoder, const struct gnss_frame *frame,
		       const struct ubx_report *report)
{
	struct gnss_draft *draft = gnss_ubx_begin(decoder, frame, report, GNSS_UNKNOWN);
	struct gnss_timeline *timeline = &decoder->assembler.timeline;
	const struct time_leap *in = (const void *)frame->payload;
	s32 countdown_s = ubx_s32(in->countdown_s);
	u32 tow_ms = ubx_tow_ms(frame, report);
	int today = gnss_timeline_day(timeline);

	if (!has_stated_utc(decoder, tow_ms))
		gnss_ubx_put_leap(decoder, draft, in->count,
				  in->valid & COUNT_VALID && in->source != SOURCE_DEFAULT &&
				  in->source != SOURCE_CONFIGURED);

	if (in->valid & COUNT_VALID && in->valid & COUNTDOWN_VALID && in->change &&
	    countdown_s > 0 && today != GNSS_UNKNOWN)
		gnss_health_leap_change(timeline, draft, leap_day(today, tow_ms, countdown_s),
					in->count, in->count + in->change);
	return 0;
}

/* Only the time of day is needed, to find the pulse's epoch. */
static struct gnss_instant pulse_instant(const struct next_pulse *in)
{
	s64 tod_ns = (s64)(get_unaligned_le32(in->tow_ms) % DAY_MS) * NSEC_PER_MSEC;

	if (in->flags & PULSE_ON_UTC)
		return gnss_instant_utc(GNSS_UNKNOWN, tod_ns);

	switch (in->reference & PULSE_SCALE) {
	case SCALE_GPS:
	case SCALE_GALILEO:
		return gnss_instant_gps_tod(GNSS_UNKNOWN, tod_ns);
	case SCALE_BEIDOU:
		return gnss_instant_gps_tod(GNSS_UNKNOWN,
					    tod_ns + (s64)GNSS_BEIDOU_LAG_SECONDS * NSEC_PER_SEC);
	case SCALE_GLONASS:
		return gnss_instant_glonass(7, tod_ns);
	default:
		return (struct gnss_instant){};
	}
}

/* TIM-TP is about the next pulse, so it is no part of the epoch that it comes with. */
static int decode_next_pulse(struct gnss_decoder *decoder, const struct gnss_frame *frame,
			     const struct ubx_report *report)
{
	const struct next_pulse *in = (const void *)frame->payload;
	struct gnss_forecast forecast = {
		.time = pulse_instant(in),
		.error_ps = in->flags & PULSE_ERROR_INVALID ? GNSS_ABSENT : ubx_s32(in->error_ps),
		.valid = !(in->flags & PULSE_UNLOCKED),
	};

	gnss_assembler_foretell(&decoder->assembler, &forecast);
	return 0;
}

/* The M8F tells of the pulse just gone instead. */
static int decode_top_of_second(struct gnss_decoder *decoder, const struct gnss_frame *frame,
				const struct ubx_report *report)
{
	const struct top_of_second *in = (const void *)frame->payload;
	struct gnss_message message = { .tag = frame->type, .flags = GNSS_MESSAGE_ONCE };
	u32 flags = get_unaligned_le32(in->flags);
	struct gnss_draft *draft;

	if (flags & TOP_UTC_VALID) {
		message.time = gnss_instant_utc(day_of(&in->utc),
						(s64)second_of(&in->utc) * NSEC_PER_SEC);
		if (!message.time.scale)
			return -EBADMSG;
		draft = gnss_assembler_begin(&decoder->assembler, frame, &message);
	} else {
		draft = gnss_assembler_aside(&decoder->assembler);
	}
	gnss_set(&draft->epoch.health, pulse_valid, !!(flags & TOP_LOCKED));
	return 0;
}

static int decode_end(struct gnss_decoder *decoder, const struct gnss_frame *frame,
		      const struct ubx_report *report)
{
	gnss_ubx_begin(decoder, frame, report, GNSS_UNKNOWN);
	return 0;
}

const struct ubx_report gnss_ubx_time_reports[] = {
	{ UBX_NAV_TIMEGPS, sizeof(struct time_gps), 0, GNSS_RANK_NORMAL, decode_gps },
	{ UBX_NAV_TIMEUTC, sizeof(struct time_utc), 0, GNSS_RANK_FINE, decode_utc },
	{ UBX_NAV_TIMELS, sizeof(struct time_leap), 0, GNSS_RANK_COARSE, decode_leap },
	{ UBX_NAV_EOE, 4, 0, GNSS_RANK_NORMAL, decode_end },
	{ UBX_TIM_TP, sizeof(struct next_pulse), UBX_NO_TOW, .decode = decode_next_pulse },
	{ UBX_TIM_TOS, sizeof(struct top_of_second), UBX_NO_TOW, .decode = decode_top_of_second },
	{ }
};
