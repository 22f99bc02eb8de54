// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The sentences that give time, position and velocity. They overlap, so each
 * has a rank: GGA and GNS over RMC over GLL and VTG.
 */
#include "nmea.h"

#define MAX_LENGTH	(100000000 * GNSS_NANO)
#define MAX_SPEED	(100000 * GNSS_NANO)
#define MAX_DOP		(99 * GNSS_NANO)

#define METRES_PER_KILOMETRE		1000
#define METRES_PER_NAUTICAL_MILE	1852

/* Makers use 9 for SBAS. */
static const s8 gga_qualities[] = {
	GNSS_NO_FIX,
	GNSS_EPOCH_QUALITY_SINGLE,
	GNSS_EPOCH_QUALITY_DGNSS,
	GNSS_EPOCH_QUALITY_SINGLE,
	GNSS_EPOCH_QUALITY_RTK_FIXED,
	GNSS_EPOCH_QUALITY_RTK_FLOAT,
	GNSS_EPOCH_QUALITY_DEAD_RECKONING,
	GNSS_EPOCH_QUALITY_MANUAL,
	GNSS_EPOCH_QUALITY_MANUAL,
	GNSS_EPOCH_QUALITY_DGNSS,
};

int gnss_gga_quality(u64 digit)
{
	return digit < ARRAY_SIZE(gga_qualities) ? gga_qualities[digit] : GNSS_NO_FIX;
}

/* Best first, for GNS gives a letter for each system. */
static const struct {
	char letter;
	s8 quality;
} mode_letters[] = {
	{ 'R', GNSS_EPOCH_QUALITY_RTK_FIXED },
	{ 'F', GNSS_EPOCH_QUALITY_RTK_FLOAT },
	{ 'D', GNSS_EPOCH_QUALITY_DGNSS },
	{ 'P', GNSS_EPOCH_QUALITY_SINGLE },
	{ 'A', GNSS_EPOCH_QUALITY_SINGLE },
	{ 'E', GNSS_EPOCH_QUALITY_DEAD_RECKONING },
	{ 'M', GNSS_EPOCH_QUALITY_MANUAL },
	{ 'S', GNSS_EPOCH_QUALITY_MANUAL },
	{ 'N', GNSS_NO_FIX },
	{ 'V', GNSS_NO_FIX },
};

/* The best quality among a field's mode letters, GNSS_NO_FIX, or GNSS_ABSENT. */
static s64 field_mode(struct gnss_fields *fields)
{
	struct gnss_text text = gnss_field_text(fields);
	unsigned int best = ARRAY_SIZE(mode_letters), i, j;

	for (i = 0; i < text.length; i++) {
		for (j = 0; j < ARRAY_SIZE(mode_letters); j++)
			if (mode_letters[j].letter == text.data[i])
				break;
		if (j == ARRAY_SIZE(mode_letters))
			return gnss_field_refuse(fields);
		best = min(best, j);
	}
	return best < ARRAY_SIZE(mode_letters) ? mode_letters[best].quality : GNSS_ABSENT;
}

/* RMC and GLL have a status and, since version 2.3, a mode. */
static s64 quality_of(char status, s64 mode)
{
	/* Dead reckoning is reported with the status "void". */
	if (status == 'V' && mode != GNSS_EPOCH_QUALITY_DEAD_RECKONING)
		return GNSS_NO_FIX;
	return status && mode == GNSS_ABSENT ? GNSS_EPOCH_QUALITY_SINGLE : mode;
}

s64 gnss_field_dop(struct gnss_fields *fields)
{
	s64 dop = gnss_field_fixed(fields, 9, 0, MAX_LENGTH);

	return dop > 0 && dop < MAX_DOP ? dop : GNSS_ABSENT;
}

static s64 field_length(struct gnss_fields *fields)
{
	return gnss_field_fixed(fields, 9, -MAX_LENGTH, MAX_LENGTH);
}

static s64 field_sigma(struct gnss_fields *fields)
{
	return gnss_field_fixed(fields, 9, 0, MAX_LENGTH);
}

static s64 field_direction(struct gnss_fields *fields)
{
	s64 angle = gnss_field_fixed(fields, 9, -360 * GNSS_NANO, 360 * GNSS_NANO);

	return angle < 0 && angle != GNSS_ABSENT ? angle + 360 * GNSS_NANO : angle;
}

/* A speed in units of @metres an hour. */
static s64 field_speed(struct gnss_fields *fields, unsigned int metres)
{
	s64 speed = gnss_field_fixed(fields, 9, 0, MAX_SPEED);

	return speed == GNSS_ABSENT ? speed : (s64)div_u64(speed * metres + 1800, 3600);
}

struct position {
	s64 lat;
	s64 lon;
};

static struct position field_position(struct gnss_fields *fields)
{
	const u8 *lat = fields->next + 1, *lon;
	struct position position;
	bool decimal;

	position.lat = gnss_field_latitude(fields);
	lon = fields->next + 1;
	position.lon = gnss_field_longitude(fields);
	if (position.lat == GNSS_ABSENT && position.lon == GNSS_ABSENT)
		return position;

	/* Where both are so short, they are likelier degrees than unpadded minutes. */
	decimal = position.lat != GNSS_ABSENT && position.lon != GNSS_ABSENT &&
		  memchr(lat, '.', 3) && memchr(lon, '.', min_t(size_t, 4, fields->end - lon));
	if (decimal || position.lat == GNSS_ABSENT || position.lon == GNSS_ABSENT) {
		fields->latest = min(position.lon == GNSS_ABSENT ? lon : lat, fields->end);
		gnss_field_refuse(fields);
	}
	return position;
}

/* GGA gives a length its unit. One in another unit is of no use. */
static s64 in_metres(struct gnss_fields *fields, s64 length)
{
	const u8 *fault = fields->fault;

	gnss_field_char(fields, "Mm");
	return fields->fault == fault ? length : GNSS_ABSENT;
}

/*
 * No sentence here states the fix's dimensions; GSA does, and outranks what is
 * implied. A sentence's verdict of no fix is not a mere implication.
 */
static void put_position(struct gnss_draft *draft, struct position position,
			 s64 quality, enum gnss_epoch_mode implied)
{
	struct gnss_epoch_fix *fix = &draft->epoch.fix;
	enum gnss_rank rank = draft->rank;

	if (quality == GNSS_NO_FIX || position.lat == GNSS_ABSENT) {
		if (!GNSS_EPOCH_HAS(fix, lat))
			gnss_set(fix, mode, GNSS_EPOCH_MODE_NONE);
		return;
	}

	gnss_put(draft, fix, lat, position.lat);
	gnss_put(draft, fix, lon, position.lon);
	gnss_put(draft, fix, quality, quality);

	draft->rank = GNSS_RANK_IMPLIED;
	if (fix->mode == GNSS_EPOCH_MODE_NONE)
		gnss_set(fix, mode, implied);
	else if (implied > fix->mode)
		gnss_put(draft, fix, mode, implied);
	draft->rank = rank;
}

/* GGA and GNS differ in their quality field, and in GGA's units. */
static int decode_full_fix(struct gnss_sentence *sentence, bool is_gga)
{
	struct gnss_fields *fields = &sentence->fields;
	s64 tod = gnss_field_time(fields);
	struct position position = field_position(fields);
	s64 quality, used, hdop, height, geoid, age, station;
	struct gnss_epoch_fix *fix;
	struct gnss_draft *draft;

	quality = is_gga ? gnss_gga_quality(gnss_field_int(fields, 0, 9)) : field_mode(fields);
	fields->optional = true;
	used = gnss_field_int(fields, 0, U8_MAX);
	hdop = gnss_field_dop(fields);
	fields->optional = false;
	height = field_length(fields);
	fields->optional = true;
	if (is_gga)
		height = in_metres(fields, height);
	geoid = field_length(fields);
	if (is_gga)
		geoid = in_metres(fields, geoid);
	age = field_sigma(fields);
	station = gnss_field_int(fields, 0, U16_MAX);

	draft = gnss_sentence_begin(sentence, GNSS_UNKNOWN, tod, GNSS_MESSAGE_ONCE,
				    GNSS_RANK_NORMAL);
	if (!draft)
		return -EBADMSG;

	fix = &draft->epoch.fix;
	put_position(draft, position, quality,
		     height == GNSS_ABSENT || (used > 0 && used < 4) ?
		     GNSS_EPOCH_MODE_2D : GNSS_EPOCH_MODE_3D);
	gnss_put(draft, fix, hdop, hdop);

	/* Many receivers stop counting at 12 in GGA, and go on in GNS. */
	if (used >= fix->sats_used)
		gnss_put(draft, fix, sats_used, used);
	if (quality == GNSS_NO_FIX)
		return 0;

	/* GNS often has fewer decimals. */
	if (!is_gga && GNSS_EPOCH_HAS(fix, alt_msl))
		height = GNSS_ABSENT;
	gnss_put(draft, fix, alt_msl, height);
	if (height != GNSS_ABSENT && geoid != GNSS_ABSENT)
		gnss_put(draft, fix, alt_hae, height + geoid);
	gnss_put(draft, fix, correction_age, age);
	if (quality != GNSS_EPOCH_QUALITY_SINGLE || station)
		gnss_put(draft, fix, correction_station, station);
	return 0;
}

int gnss_nmea_gga(struct gnss_sentence *sentence)
{
	return decode_full_fix(sentence, true);
}

int gnss_nmea_gns(struct gnss_sentence *sentence)
{
	return decode_full_fix(sentence, false);
}

int gnss_nmea_rmc(struct gnss_sentence *sentence)
{
	struct gnss_fields *fields = &sentence->fields;
	s64 tod = gnss_field_time(fields);
	char status = gnss_field_char(fields, "AVD");
	struct position position = field_position(fields);
	s64 speed, track, quality;
	struct gnss_draft *draft;
	int day;

	fields->optional = true;
	speed = field_speed(fields, METRES_PER_NAUTICAL_MILE);
	track = field_direction(fields);
	day = gnss_field_date(fields);
	gnss_fields_skip(fields, 2);	/* magnetic variation */
	fields->optional = status;
	quality = quality_of(status, field_mode(fields));

	draft = gnss_sentence_begin(sentence, day, tod, GNSS_MESSAGE_ONCE, GNSS_RANK_COARSE);
	if (!draft)
		return -EBADMSG;

	put_position(draft, position, quality, GNSS_EPOCH_MODE_2D);
	if (quality != GNSS_NO_FIX) {
		gnss_put(draft, &draft->epoch.fix, speed, speed);
		gnss_put(draft, &draft->epoch.fix, track, track);
	}
	return 0;
}

int gnss_nmea_gll(struct gnss_sentence *sentence)
{
	struct gnss_fields *fields = &sentence->fields;
	struct position position = field_position(fields);
	s64 tod = gnss_field_time(fields);
	char status = gnss_field_char(fields, "AVD");
	struct gnss_draft *draft;
	s64 quality;

	fields->optional = status;
	quality = quality_of(status, field_mode(fields));
	draft = gnss_sentence_begin(sentence, GNSS_UNKNOWN, tod, GNSS_MESSAGE_ONCE,
				    GNSS_RANK_IMPLIED);
	if (!draft)
		return -EBADMSG;

	put_position(draft, position, quality, GNSS_EPOCH_MODE_2D);
	return 0;
}

/* The letters of VTG hold its numbers in place, so they must be right. */
static void field_label(struct gnss_fields *fields, const char *label)
{
	fields->optional = false;
	gnss_field_char(fields, label);
	fields->optional = true;
}

int gnss_nmea_vtg(struct gnss_sentence *sentence)
{
	struct gnss_fields *fields = &sentence->fields;
	s64 track, knots, metric, mode;
	struct gnss_draft *draft;

	fields->optional = true;
	track = field_direction(fields);
	field_label(fields, "T");
	field_direction(fields);
	field_label(fields, "M");
	knots = field_speed(fields, METRES_PER_NAUTICAL_MILE);
	field_label(fields, "N");
	metric = field_speed(fields, METRES_PER_KILOMETRE);
	field_label(fields, "K");
	mode = field_mode(fields);

	/* Having no time, it yields to RMC, which cannot be of another instant. */
	draft = gnss_sentence_begin(sentence, GNSS_UNKNOWN, GNSS_ABSENT, GNSS_MESSAGE_ONCE,
				    GNSS_RANK_IMPLIED);
	if (!draft)
		return -EBADMSG;

	if (mode != GNSS_NO_FIX) {
		gnss_put(draft, &draft->epoch.fix, speed, knots == GNSS_ABSENT ? metric : knots);
		gnss_put(draft, &draft->epoch.fix, track, track);
	}
	return 0;
}

int gnss_nmea_gst(struct gnss_sentence *sentence)
{
	struct gnss_fields *fields = &sentence->fields;
	s64 tod = gnss_field_time(fields);
	s64 range, major, minor, angle, north, east, up;
	struct gnss_epoch_fix *fix;
	struct gnss_draft *draft;

	fields->optional = true;
	range = field_sigma(fields);
	major = field_sigma(fields);
	minor = field_sigma(fields);
	angle = field_direction(fields);
	north = field_sigma(fields);
	east = field_sigma(fields);
	up = field_sigma(fields);

	draft = gnss_sentence_begin(sentence, GNSS_UNKNOWN, tod, GNSS_MESSAGE_ONCE,
				    GNSS_RANK_NORMAL);
	if (!draft)
		return -EBADMSG;

	fix = &draft->epoch.fix;
	gnss_put(draft, fix, sigma_range, range);
	gnss_put(draft, fix, sigma_major, major);
	gnss_put(draft, fix, sigma_minor, minor);
	gnss_put(draft, fix, sigma_angle, angle);
	gnss_put(draft, fix, sigma_north, north);
	gnss_put(draft, fix, sigma_east, east);
	gnss_put(draft, fix, sigma_up, up);
	return 0;
}

int gnss_nmea_zda(struct gnss_sentence *sentence)
{
	struct gnss_fields *fields = &sentence->fields;
	s64 tod = gnss_field_time(fields);
	s64 mday = gnss_field_int(fields, 0, 31);
	s64 month = gnss_field_int(fields, 0, 12);
	s64 year = gnss_field_int(fields, 0, 9999);
	int day = GNSS_UNKNOWN;

	if (mday > 0 && month > 0 && year >= 0) {
		day = gnss_day_of_date(gnss_nmea_year(year), month, mday);
		if (day == GNSS_UNKNOWN)
			return gnss_malformed(sentence->decoder, "date");
	}

	/* Its rank lets its four-digit year overrule that of RMC. */
	return gnss_sentence_begin(sentence, day, tod, GNSS_MESSAGE_ONCE, GNSS_RANK_FINE) ?
	       0 : -EBADMSG;
}
