// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Teseo's RTCM3 subtypes: solutions and their accuracy. */
#include "portable/standard/nmea/nmea.h"
#include "rtcm3.h"

/* EPVT's three layouts, in bytes. The last has a height of 21 bits. */
#define EPVT_WITH_VELOCITY	62
#define EPVT_WITH_WIDE_HEIGHT	63

#define NO_STATION		0x3ff
#define NO_NARROW_HEIGHT	(0x80000LL * GNSS_FROM_DECI)
#define GGA_DEAD_RECKONING	6

/* A milliarcsecond is 1e-12 degree times ARC_UNITS / ARC_DIVISOR. */
#define ARC_UNITS		2500000
#define ARC_DIVISOR		9

#define POSQM_PROTECTION	BIT(0)

#define U(width, name, scale)	{ GNSS_WIRE_UNSIGNED, width, GNSS_FIX(name), scale }
#define S(width, name, scale)	{ GNSS_WIRE_SIGNED, width, GNSS_FIX(name), scale }

/* The geoid's separation waits in alt_hae until the height is known. */
static const struct gnss_field_map epvt_status[] = {
	GNSS_SKIP(3),		/* frequencies, RAIM */
	U(8, sats_used, 1),
	GNSS_SKIP(8),		/* satellites in view */
	U(8, hdop, GNSS_FROM_DECI),
	U(8, vdop, GNSS_FROM_DECI),
	U(8, pdop, GNSS_FROM_DECI),
	S(15, alt_hae, GNSS_FROM_CENTI),
	U(24, correction_age, GNSS_FROM_MILLI),
	U(12, correction_station, 1),
	{}
};

static const struct gnss_field_map place[] = {
	S(32, lat, ARC_UNITS),
	S(32, lon, ARC_UNITS),
	{}
};

static const struct gnss_field_map narrow_height[] = { S(20, alt_msl, GNSS_FROM_DECI), {} };
static const struct gnss_field_map wide_height[] = { S(21, alt_msl, GNSS_FROM_DECI), {} };

static const struct gnss_field_map motion[] = {
	S(20, speed, GNSS_FROM_CENTI),
	S(20, vel_up, GNSS_FROM_CENTI),
	U(16, track, GNSS_FROM_DECI),
	{}
};

static const struct gnss_field_map epvt_integrity[] = {
	U(16, protection_horizontal, GNSS_FROM_CENTI),
	U(16, protection_vertical, GNSS_FROM_CENTI),
	GNSS_SKIP(16),		/* the protection level's angle */
	S(32, clock_bias, GNSS_FROM_MILLI),
	S(32, clock_drift, GNSS_FROM_CENTI),
	{}
};

static const struct gnss_field_map epvt_velocity[] = {
	S(20, vel_north, GNSS_FROM_CENTI),
	S(20, vel_east, GNSS_FROM_CENTI),
	{}
};

static const struct gnss_field_map posqm[] = {
	U(20, protection_horizontal, GNSS_FROM_DECI),
	{}
};

static const struct gnss_field_map stgst[] = {
	U(20, sigma_range, GNSS_FROM_CENTI),
	U(20, sigma_major, GNSS_FROM_CENTI),
	U(20, sigma_minor, GNSS_FROM_CENTI),
	S(16, sigma_angle, GNSS_FROM_DECI),
	U(20, sigma_north, GNSS_FROM_CENTI),
	U(20, sigma_east, GNSS_FROM_CENTI),
	U(20, sigma_up, GNSS_FROM_CENTI),
	U(20, sigma_speed, GNSS_FROM_MILLI),	/* north */
	U(20, sigma_speed, GNSS_FROM_MILLI),	/* east */
	U(20, sigma_vel_up, GNSS_FROM_MILLI),
	{}
};

/* The head of EPVT and of STAMC. */
struct status {
	struct gnss_instant time;
	int quality;
	u8 validity, leap;
};

static void read_fields(struct teseo_message *message, const struct gnss_field_map *layout)
{
	gnss_map_fields(layout, &message->bits, &teseo_state(message->decoder)->fix.present);
}

/* Start on a solution: read its quality, coded as in GGA, and its warning. */
static int read_quality(struct teseo_message *message)
{
	unsigned int gga;
	bool warning;

	teseo_state(message->decoder)->fix.present = 0;
	gnss_bits_skip(&message->bits, 12 + 6);	/* station, ITRF year */
	gga = gnss_bits_u(&message->bits, 4);
	warning = gnss_bits_u(&message->bits, 1);
	return warning && gga != GGA_DEAD_RECKONING ? GNSS_NO_FIX : gnss_gga_quality(gga);
}

static void read_time(struct teseo_message *message, struct status *status)
{
	unsigned int system = gnss_bits_u(&message->bits, 4), week;
	s64 tow;

	status->validity = gnss_bits_u(&message->bits, 4);
	tow = gnss_teseo_tow(message);
	week = gnss_bits_u(&message->bits, 16);
	status->leap = gnss_bits_u(&message->bits, 8);
	status->time = gnss_teseo_instant(system, week, tow, status->validity);
}

static s64 from_arc_units(s64 value)
{
	return div_s64(value + (value < 0 ? -ARC_DIVISOR : ARC_DIVISOR) / 2, ARC_DIVISOR);
}

/* Finish what the tables could not, and drop what the receiver marks invalid. */
static void settle(struct teseo_message *message, int quality)
{
	struct gnss_epoch_fix *fix = &teseo_state(message->decoder)->fix;

	if (gnss_fix_has(fix, GNSS_FIX_LAT_LON)) {
		fix->lat = from_arc_units(fix->lat);
		fix->lon = from_arc_units(fix->lon);
	}
	if (fix->alt_msl == NO_NARROW_HEIGHT || fix->alt_msl == -NO_NARROW_HEIGHT)
		fix->present &= ~GNSS_FIX_BIT(alt_msl);
	if (gnss_fix_has(fix, GNSS_FIX_BIT(alt_msl) | GNSS_FIX_BIT(alt_hae)))
		fix->alt_hae += fix->alt_msl;
	else
		fix->present &= ~GNSS_FIX_BIT(alt_hae);
	if (fix->speed < 0)
		fix->present &= ~GNSS_FIX_BIT(speed);
	if (fix->track >= GNSS_FULL_TURN)
		fix->present &= ~GNSS_FIX_BIT(track);
	if (fix->correction_station == NO_STATION)
		fix->present &= ~GNSS_FIX_BIT(correction_station);

	if (quality == GNSS_NO_FIX)
		gnss_fix_set_none(fix);
	else
		message->bad |= !gnss_fix_set_position(fix, quality);
}

bool gnss_teseo_epvt(struct teseo_message *message)
{
	unsigned int length = message->frame->payload_length;
	struct gnss_draft *draft;
	struct status status;

	status.quality = read_quality(message);
	read_fields(message, epvt_status);
	read_time(message, &status);
	read_fields(message, place);
	read_fields(message, length >= EPVT_WITH_WIDE_HEIGHT ? wide_height : narrow_height);
	read_fields(message, motion);
	read_fields(message, epvt_integrity);
	if (length >= EPVT_WITH_VELOCITY)
		read_fields(message, epvt_velocity);
	if (length >= EPVT_WITH_WIDE_HEIGHT)
		gnss_bits_skip(&message->bits, 5);
	settle(message, status.quality);

	draft = gnss_teseo_begin(message, status.time, 0, GNSS_MESSAGE_ONCE, GNSS_RANK_NORMAL);
	if (!draft)
		return false;
	gnss_teseo_vouch(message, draft, status.validity, status.leap);
	gnss_merge_group(draft, &draft->epoch.fix.present,
			 &teseo_state(message->decoder)->fix.present);
	return true;
}

bool gnss_teseo_stamc(struct teseo_message *message)
{
	struct gnss_draft *draft;
	struct status status;

	status.quality = read_quality(message);
	read_time(message, &status);
	read_fields(message, place);
	read_fields(message, narrow_height);
	read_fields(message, motion);
	settle(message, status.quality);

	draft = gnss_teseo_begin(message, status.time, 0, GNSS_MESSAGE_ONCE, GNSS_RANK_NORMAL);
	if (draft)
		gnss_merge_group(draft, &draft->epoch.auth_fix.present,
				 &teseo_state(message->decoder)->fix.present);
	return draft;
}

static bool commit_accuracy(struct teseo_message *message, struct gnss_instant time,
			    enum gnss_rank rank)
{
	struct gnss_draft *draft = gnss_teseo_begin(message, time, 0, GNSS_MESSAGE_ONCE, rank);

	if (draft)
		gnss_merge_group(draft, &draft->epoch.fix.present,
				 &teseo_state(message->decoder)->fix.present);
	return draft;
}

bool gnss_teseo_posqm(struct teseo_message *message)
{
	s64 tow = gnss_teseo_tow(message);
	unsigned int system = gnss_bits_u(&message->bits, 4);

	teseo_state(message->decoder)->fix.present = 0;
	if (gnss_bits_u(&message->bits, 16) & POSQM_PROTECTION)
		read_fields(message, posqm);
	return commit_accuracy(message, gnss_teseo_instant(system, GNSS_UNKNOWN, tow, 0),
			       GNSS_RANK_COARSE);
}

/* One table of the document marks an invalid field with 16 ones, the other with 20. */
static void drop_short_marks(struct gnss_epoch_fix *fix, struct gnss_bits bits)
{
	const struct gnss_field_map *field;

	for (field = stgst; field->type != GNSS_WIRE_END; field++)
		if (gnss_bits_u(&bits, field->bits) == U16_MAX && field->type == GNSS_WIRE_UNSIGNED)
			fix->present &= ~BIT_ULL(field->value);
}

bool gnss_teseo_stgst(struct teseo_message *message)
{
	struct gnss_epoch_fix *fix = &teseo_state(message->decoder)->fix;
	struct gnss_instant time = gnss_teseo_gps_time(message);
	struct gnss_bits start = message->bits;

	fix->present = 0;
	read_fields(message, stgst);
	drop_short_marks(fix, start);
	return commit_accuracy(message, time, GNSS_RANK_NORMAL);
}
