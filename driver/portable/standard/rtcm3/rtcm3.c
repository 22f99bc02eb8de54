// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Hands each RTCM3 message to its decoder, and reads those that only support
 * the observations: the station, the date, leap seconds and GLONASS channels.
 */
#include "rtcm3.h"

#define STATION_UNIT_NM		100000
#define TOW_RANGE_NS		((1LL << 30) * NSEC_PER_MSEC)

/*
 * GPS and QZSS send an ephemeris up to two hours ahead. One for the first hours
 * of a week may carry the number of the week before.
 */
#define LEAD_SECONDS		7200

struct gnss_instant gnss_rtcm3_tow(struct gnss_bits *bits, int lag_seconds)
{
	s64 tow_ns = gnss_bits_u(bits, 30) * NSEC_PER_MSEC;

	/* While its week lags behind GPS's, a PolaRx5 gives BeiDou a negative time. */
	if (tow_ns >= TOW_RANGE_NS - lag_seconds * GNSS_NANO)
		tow_ns -= TOW_RANGE_NS;
	if (tow_ns >= GNSS_WEEK_NS)
		return gnss_instant_utc(GNSS_UNKNOWN, GNSS_ABSENT);
	return gnss_instant_gps(GNSS_UNKNOWN, tow_ns + lag_seconds * GNSS_NANO);
}

struct gnss_instant gnss_rtcm3_glonass_tod(struct gnss_bits *bits, unsigned int weekday)
{
	return gnss_instant_glonass(weekday, gnss_bits_u(bits, 27) * NSEC_PER_MSEC);
}

/*
 * A position belongs in an epoch of its own station, and waits for one. If it
 * comes again without that, the stream numbers one station in two ways.
 */
static noinline_for_stack void place_position(struct gnss_decoder *decoder,
					      struct gnss_draft *draft)
{
	struct gnss_epoch_station *waiting = &decoder->stations.waiting;
	struct gnss_epoch_station *placed = &draft->epoch.station;
	bool stray = GNSS_EPOCH_HAS(placed, id) && GNSS_OBSERVER(placed->id) != draft->station &&
		     !(waiting->present && waiting->id == placed->id);
	bool due = waiting->present && GNSS_OBSERVER(waiting->id) == draft->station;

	if (!stray && !due)
		return;
	if (!due)
		*waiting = (struct gnss_epoch_station){};
	if (stray || !placed->present)
		swap(*waiting, *placed);
	else
		*waiting = (struct gnss_epoch_station){};
}

struct gnss_draft *gnss_rtcm3_begin_obs(struct gnss_decoder *decoder,
					const struct gnss_frame *frame,
					struct gnss_instant time, bool more,
					enum gnss_rank rank)
{
	unsigned int station = gnss_rtcm3_station_number(frame);
	struct gnss_message message = {
		.time = time,
		.tag = station << GNSS_RTCM3_TYPE_BITS | frame->type,
		.flags = GNSS_MESSAGE_OBS | (more ? GNSS_MESSAGE_OBS_MORE :
					     GNSS_MESSAGE_OBS_LAST | GNSS_MESSAGE_LAST),
		.rank = rank,
		.station = GNSS_OBSERVER(station),
	};
	struct gnss_draft *draft = gnss_assembler_begin(&decoder->assembler, frame, &message);

	place_position(decoder, draft);
	return draft;
}

bool gnss_rtcm3_station(const struct gnss_frame *frame, struct gnss_epoch_station *station)
{
	struct gnss_bits bits = gnss_rtcm3_body(frame);

	*station = (struct gnss_epoch_station){};
	gnss_set(station, id, gnss_bits_u(&bits, GNSS_RTCM3_STATION_BITS));
	gnss_bits_skip(&bits, 6 + 4);	/* ITRF year, systems and kind of station */
	gnss_set(station, x, gnss_bits_s(&bits, 38) * STATION_UNIT_NM);
	gnss_bits_skip(&bits, 2);	/* single oscillator */
	gnss_set(station, y, gnss_bits_s(&bits, 38) * STATION_UNIT_NM);
	gnss_bits_skip(&bits, 2);	/* quarter cycle */
	gnss_set(station, z, gnss_bits_s(&bits, 38) * STATION_UNIT_NM);
	if (frame->type == 1006)
		gnss_set(station, antenna_height, gnss_bits_u(&bits, 16) * STATION_UNIT_NM);
	return !gnss_bits_overrun(&bits);
}

static noinline_for_stack int decode_station(struct gnss_decoder *decoder,
					     const struct gnss_frame *frame)
{
	struct gnss_epoch_station *waiting = &decoder->stations.waiting, *placed, station;
	struct gnss_draft *draft;
	bool taken;

	if (!gnss_rtcm3_station(frame, &station))
		return gnss_malformed(decoder, "length");

	draft = gnss_assembler_aside(&decoder->assembler);
	placed = &draft->epoch.station;
	taken = draft->station ? draft->station != GNSS_OBSERVER(station.id) :
				 GNSS_EPOCH_HAS(placed, id) && placed->id != station.id;
	if (!taken || (waiting->present && waiting->id == station.id))
		*placed = station;
	if (taken)
		*waiting = station;
	return 0;
}

static noinline_for_stack int decode_system_parameters(struct gnss_decoder *decoder,
						       const struct gnss_frame *frame)
{
	struct gnss_timeline *timeline = &decoder->assembler.timeline;
	struct gnss_bits bits = gnss_rtcm3_body(frame);
	int day, second, leap;

	gnss_bits_skip(&bits, GNSS_RTCM3_STATION_BITS);
	day = (int)gnss_bits_u(&bits, 16) - GNSS_MJD_OF_1970;
	second = gnss_bits_u(&bits, 17);
	gnss_bits_skip(&bits, 5);	/* count of message announcements */
	leap = gnss_bits_u(&bits, 8);
	if (gnss_bits_overrun(&bits) || second > GNSS_DAY_SECONDS)
		return gnss_malformed(decoder, "length or time");

	/* The field runs out in 2038; a value from before GPS has wrapped. */
	if (day < GNSS_GPS_FIRST_DAY && day != -GNSS_MJD_OF_1970)
		day += U16_MAX + 1;
	gnss_timeline_offer_date(timeline, gnss_instant_utc(day, second * GNSS_NANO),
				 GNSS_DATE_STATED);
	if (!leap || leap == GNSS_RTCM3_NO_LEAP)
		return 0;

	gnss_timeline_set_leap(timeline, leap);
	gnss_set(&gnss_assembler_aside(&decoder->assembler)->epoch.health, leap_confirmed, 1);
	return 0;
}

static noinline_for_stack int decode_glonass_ephemeris(struct gnss_decoder *decoder,
						       const struct gnss_frame *frame)
{
	struct gnss_bits bits = gnss_rtcm3_body(frame);
	int slot, channel, tb, day_in_cycle, cycle, day;
	bool has_extra_data;
	s64 tod_ns;

	slot = gnss_bits_u(&bits, 6);
	channel = (int)gnss_bits_u(&bits, 5) - GNSS_RTCM3_CHANNEL_BIAS;
	gnss_bits_skip(&bits, 4 + 12 + 2);	/* health, P1, tk, Bn, P2 */
	tb = gnss_bits_u(&bits, 7);
	gnss_bits_skip(&bits, 3 * 56 + 52);	/* state vector, clock, accuracy */
	day_in_cycle = gnss_bits_u(&bits, 11);
	gnss_bits_skip(&bits, 2);		/* kind of satellite */
	has_extra_data = gnss_bits_u(&bits, 1);
	gnss_bits_skip(&bits, 11 + 32);		/* almanac day, tau c */
	cycle = gnss_bits_u(&bits, 5);
	if (gnss_bits_overrun(&bits))
		return gnss_malformed(decoder, "length");

	gnss_glonass_sv(decoder, slot, channel);

	/* Around Moscow's midnight, tb and the day number may not go together. */
	tod_ns = tb * GNSS_GLONASS_TB_SECONDS * GNSS_NANO;
	if (!has_extra_data || !cycle || !day_in_cycle || day_in_cycle > GNSS_GLONASS_CYCLE_DAYS ||
	    tb < 4 || tb > GNSS_DAY_SECONDS / GNSS_GLONASS_TB_SECONDS - 4)
		return 0;

	/* Four-year cycles count from 1996. Moscow's day will do for a rough date. */
	day = gnss_day_of_date(1996 + 4 * (cycle - 1), 1, 1) + day_in_cycle - 1;
	tod_ns -= GNSS_GLONASS_LEAD_SECONDS * GNSS_NANO;
	gnss_timeline_offer_date(&decoder->assembler.timeline, gnss_instant_gps_tod(day, tod_ns),
				 GNSS_DATE_EPHEMERIS);
	return 0;
}

/* Where the other ephemerides keep their week and reference time, in bits. */
static const struct ephemeris_layout {
	u16 type;
	u16 week_at;
	u8 week_width;
	u16 toe_at;
	u8 toe_width;
	u8 toe_seconds;
	u16 first_week;		/* 0 for a week number of 10 bits */
} ephemeris_layouts[] = {
	{ 1019, 18, 10, 288, 16, 16, 0 },
	{ 1044, 446, 10, 246, 16, 16, 0 },
	{ 1042, 18, 13, 299, 17, 8, GNSS_BEIDOU_FIRST_WEEK },
	{ 1045, 18, 12, 294, 14, 60, GNSS_GALILEO_FIRST_WEEK },
	{ 1046, 18, 12, 294, 14, 60, GNSS_GALILEO_FIRST_WEEK },
};

static noinline_for_stack int decode_ephemeris_date(struct gnss_decoder *decoder,
						    const struct gnss_frame *frame,
						    const struct ephemeris_layout *layout)
{
	struct gnss_timeline *timeline = &decoder->assembler.timeline;
	struct gnss_bits bits = gnss_frame_bits(frame);
	enum gnss_date_source source = GNSS_DATE_EPHEMERIS;
	int week, toe;

	bits.position = layout->week_at;
	week = gnss_bits_u(&bits, layout->week_width);
	if (gnss_bits_overrun(&bits))
		return gnss_malformed(decoder, "length");

	bits.position = layout->toe_at;
	toe = gnss_bits_u(&bits, layout->toe_width) * layout->toe_seconds;
	if (gnss_bits_overrun(&bits) || toe >= GNSS_WEEK_SECONDS)
		return gnss_malformed(decoder, "length or toe");

	if (layout->first_week) {
		week += layout->first_week;
	} else if (toe >= LEAD_SECONDS) {
		week = gnss_resolve_week(week, timeline->hint_day);
		source = GNSS_DATE_SHORT_WEEK;
	} else {
		return 0;
	}
	gnss_timeline_offer_date(timeline, gnss_instant_gps(week, toe * GNSS_NANO), source);
	return 0;
}

int gnss_rtcm3_decode(struct gnss_decoder *decoder, const struct gnss_frame *frame)
{
	unsigned int i;

	switch (frame->type) {
	case 1071 ... 1137:
		return gnss_rtcm3_msm(decoder, frame);
	case 1001 ... 1004:
	case 1009 ... 1012:
		return gnss_rtcm3_legacy(decoder, frame);
	case 1005:
	case 1006:
		return decode_station(decoder, frame);
	case 1013:
		return decode_system_parameters(decoder, frame);
	case 1020:
		return decode_glonass_ephemeris(decoder, frame);
	}

	for (i = 0; i < ARRAY_SIZE(ephemeris_layouts); i++)
		if (ephemeris_layouts[i].type == frame->type)
			return decode_ephemeris_date(decoder, frame, &ephemeris_layouts[i]);
	return -ENOMSG;
}
