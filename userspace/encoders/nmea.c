// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The sentences that give time, position and velocity. */
#include <math.h>

#include "lib/format.h"
#include "nmea_sentence.h"

#define KNOT		(1852.0 / 3600)	/* m/s */
#define KM_PER_HOUR	(1000.0 / 3600)

/* Only RMC has letters for RTK. */
static const struct indicators {
	char gga, rmc, others;
} no_fix = { '0', 'N', 'N' }, indicators[] = {
	[GNSS_EPOCH_QUALITY_SINGLE]		= { '1', 'A', 'A' },
	[GNSS_EPOCH_QUALITY_DGNSS]		= { '2', 'D', 'D' },
	[GNSS_EPOCH_QUALITY_RTK_FLOAT]		= { '5', 'F', 'D' },
	[GNSS_EPOCH_QUALITY_RTK_FIXED]		= { '4', 'R', 'D' },
	[GNSS_EPOCH_QUALITY_DEAD_RECKONING]	= { '6', 'E', 'E' },
	[GNSS_EPOCH_QUALITY_MANUAL]		= { '7', 'M', 'M' },
};

static const struct indicators *indicators_of(const struct gnss_epoch_fix *fix)
{
	if (!GNSS_EPOCH_HAS(fix, lat))
		return &no_fix;
	if (GNSS_EPOCH_HAS(fix, quality) && (u64)fix->quality < ARRAY_SIZE(indicators))
		return &indicators[fix->quality];
	return &indicators[GNSS_EPOCH_QUALITY_SINGLE];
}

char *nmea_format_time(char *at, s64 tod_ns)
{
	unsigned int ms = tod_ns / NSEC_PER_MSEC;
	unsigned int minute = min(ms / 60000, 24U * 60 - 1);

	ms -= minute * 60000;
	at = format_digits(at, minute / 60 * 10000 + minute % 60 * 100 + ms / 1000, 6);
	*at++ = '.';
	return format_digits(at, ms, 3);
}

static void put_time(struct sentence *sentence, const struct gnss_epoch_time *time)
{
	sentence_text(sentence, "");
	if (GNSS_EPOCH_HAS(time, utc_tod))
		sentence->at = nmea_format_time(sentence->at, time->utc_tod);
}

static void put_angle(struct sentence *sentence, s64 pico, unsigned int digits,
		      const char *hemispheres)
{
	const bool precise = sentence->writer->precise;
	const u64 minute = precise ? 100000000 : 100000, step = GNSS_PICO / minute;
	u64 units = ((u64)abs(pico) * 60 + step / 2) / step;

	sentence_int(sentence, units / minute / 60 * 100 + units / minute % 60, digits + 2);
	*sentence->at++ = '.';
	sentence->at = format_digits(sentence->at, units, precise ? 8 : 5);
	sentence_char(sentence, hemispheres[pico < 0]);
}

static void put_position(struct sentence *sentence, const struct gnss_epoch_fix *fix)
{
	if (!GNSS_EPOCH_HAS(fix, lat)) {
		sentence_text(sentence, ",,,");
		return;
	}
	put_angle(sentence, fix->lat, 2, "NS");
	put_angle(sentence, fix->lon, 3, "EW");
}

static void put_status(struct sentence *sentence, const struct gnss_epoch_fix *fix)
{
	sentence_char(sentence, GNSS_EPOCH_HAS(fix, lat) ? 'A' : 'V');
}

static void put_length(struct sentence *sentence, s64 nm)
{
	sentence_real(sentence, nm, 2, 4);
}

static void put_speed(struct sentence *sentence, const struct gnss_epoch_fix *fix, double unit)
{
	put_length(sentence, GNSS_EPOCH_HAS(fix, speed) ? llround(fix->speed / unit) : GNSS_ABSENT);
}

/* What would round to 360 degrees is 0. */
static void put_direction(struct sentence *sentence, s64 nano)
{
	s64 half_step = sentence->writer->precise ? GNSS_NANO / 20000 : GNSS_NANO / 200;

	sentence_real(sentence, nano >= 360 * GNSS_NANO - half_step ? 0 : nano, 2, 4);
}

static void put_rmc(struct sentence *sentence, const struct gnss_epoch *epoch)
{
	const struct gnss_epoch_fix *fix = &epoch->fix;
	s64 ddmmyy = GNSS_ABSENT;

	if (GNSS_EPOCH_HAS(&epoch->time, utc_day)) {
		struct gnss_date date = gnss_date_of_day(epoch->time.utc_day);

		ddmmyy = date.day * 10000 + date.month * 100 + date.year % 100;
	}
	put_time(sentence, &epoch->time);
	put_status(sentence, fix);
	put_position(sentence, fix);
	put_speed(sentence, fix, KNOT);
	put_direction(sentence, VALUE(fix, track));
	sentence_int(sentence, ddmmyy, 6);
	sentence_text(sentence, ",");		/* magnetic variation */
	sentence_char(sentence, indicators_of(fix)->rmc);
	if (!sentence->writer->version_3_1)
		sentence_char(sentence, 'V');	/* no navigational status is given */
}

/* Without a geoid the separation is 0, so that the sum is still the true height. */
static void put_gga(struct sentence *sentence, const struct gnss_epoch *epoch)
{
	const struct gnss_epoch_fix *fix = &epoch->fix;
	s64 height = GNSS_EPOCH_HAS(fix, alt_msl) ? fix->alt_msl : VALUE(fix, alt_hae);

	put_time(sentence, &epoch->time);
	put_position(sentence, fix);
	sentence_char(sentence, indicators_of(fix)->gga);
	sentence_int(sentence, VALUE(fix, sats_used), 2);
	sentence_dop(sentence, VALUE(fix, hdop));
	put_length(sentence, height);
	sentence_char(sentence, 'M');
	sentence_real(sentence, GNSS_EPOCH_HAS(fix, alt_hae) ? fix->alt_hae - height : GNSS_ABSENT,
		      1, 4);
	sentence_char(sentence, 'M');
	sentence_real(sentence, VALUE(fix, correction_age), 1, 1);
	sentence_int(sentence, VALUE(fix, correction_station), 4);
}

static void put_vtg(struct sentence *sentence, const struct gnss_epoch *epoch)
{
	const struct gnss_epoch_fix *fix = &epoch->fix;

	put_direction(sentence, VALUE(fix, track));
	sentence_text(sentence, "T,,M");
	put_speed(sentence, fix, KNOT);
	sentence_char(sentence, 'N');
	put_speed(sentence, fix, KM_PER_HOUR);
	sentence_char(sentence, 'K');
	sentence_char(sentence, indicators_of(fix)->others);
}

static void put_gll(struct sentence *sentence, const struct gnss_epoch *epoch)
{
	put_position(sentence, &epoch->fix);
	put_time(sentence, &epoch->time);
	put_status(sentence, &epoch->fix);
	sentence_char(sentence, indicators_of(&epoch->fix)->others);
}

static void put_gst(struct sentence *sentence, const struct gnss_epoch *epoch)
{
	const struct gnss_epoch_fix *fix = &epoch->fix;

	put_time(sentence, &epoch->time);
	put_length(sentence, VALUE(fix, sigma_range));
	put_length(sentence, VALUE(fix, sigma_major));
	put_length(sentence, VALUE(fix, sigma_minor));
	sentence_real(sentence, VALUE(fix, sigma_angle), 1, 4);
	put_length(sentence, VALUE(fix, sigma_north));
	put_length(sentence, VALUE(fix, sigma_east));
	put_length(sentence, VALUE(fix, sigma_up));
}

static void put_zda(struct sentence *sentence, const struct gnss_epoch *epoch)
{
	put_time(sentence, &epoch->time);
	if (GNSS_EPOCH_HAS(&epoch->time, utc_day)) {
		struct gnss_date date = gnss_date_of_day(epoch->time.utc_day);

		sentence_int(sentence, date.day, 2);
		sentence_int(sentence, date.month, 2);
		sentence_int(sentence, date.year, 4);
	} else {
		sentence_text(sentence, ",,");
	}
	sentence_text(sentence, "00,00");
}

static void put_hdt(struct sentence *sentence, const struct gnss_epoch *epoch)
{
	put_direction(sentence, VALUE(&epoch->baseline, heading));
	sentence_char(sentence, 'T');
}

void nmea_encode(const struct nmea_writer *writer, const struct gnss_epoch_view *view,
		 enum nmea_sentence which)
{
	static const struct {
		const char *formatter;
		void (*put)(struct sentence *sentence, const struct gnss_epoch *epoch);
	} singles[] = {
		[NMEA_RMC] = { "RMC", put_rmc }, [NMEA_GGA] = { "GGA", put_gga },
		[NMEA_VTG] = { "VTG", put_vtg }, [NMEA_GLL] = { "GLL", put_gll },
		[NMEA_GST] = { "GST", put_gst }, [NMEA_ZDA] = { "ZDA", put_zda },
		[NMEA_HDT] = { "HDT", put_hdt },
	};
	struct sentence sentence;

	if (which == NMEA_GSA) {
		nmea_encode_gsa(writer, view);
	} else if (which == NMEA_GSV) {
		nmea_encode_gsv(writer, view);
	} else {
		sentence_begin(&sentence, writer, writer->version_3_1 ? "GP" : "GN",
			       singles[which].formatter);
		singles[which].put(&sentence, view->epoch);
		sentence_send(&sentence);
	}
}
