// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The modelled receiver's reports as bytes: each protocol's time and fix. */
#include <stdarg.h>
#include <stdio.h>
#include <time.h>

#include "lib/body.h"
#include "portable/families/piksi/envelope.h"
#include "portable/families/unistar/envelope.h"
#include "portable/standard/nmea/envelope.h"
#include "time_world.h"

#define SBP_SENDER		0x1234
#define SBP_GPS_TIME		0x0102
#define SBP_UTC_TIME		0x0103
#define SBP_POS_LLH		0x020a
#define SBP_UTC_LEAP_SECOND	0x023a
#define SBP_LEAP_FROM_SKY	(2 << 3)
#define SBP_CLOCK_ERROR_NS	(-37)	/* its epochs are never quite on the second */

#define RSS_NO_LEAP_COUNT	255
#define RSS_TIME_FROM_RTC	4
#define RSS_TIME_ACCURATE	10
#define RSS_SPOOFING		BIT(19)

static struct tm date_of(s64 day)
{
	time_t midnight = day * GNSS_DAY_SECONDS;

	return *gmtime(&midnight);
}

/* The date and time in UTC, with a 60th second where there is one. */
static struct tm utc_of(const struct report *report)
{
	struct tm utc = date_of(report->day);
	int second = report->tod_ns / NSEC_PER_SEC;
	int minute = min(second, GNSS_DAY_SECONDS - 1) / 60;

	utc.tm_hour = minute / 60;
	utc.tm_min = minute % 60;
	utc.tm_sec = second - minute * 60;
	return utc;
}

static u32 tow_ms(const struct report *report)
{
	return report->has_time ? report->gps_ns % GNSS_WEEK_NS / NSEC_PER_MSEC : 0;
}

static int week(const struct report *report)
{
	return report->has_time ? report->gps_ns / GNSS_WEEK_NS : 0;
}

static __attribute__((format(printf, 2, 3))) size_t sentence(u8 *out, const char *format, ...)
{
	va_list arguments;
	int length;

	va_start(arguments, format);
	length = vsprintf((char *)out + GNSS_NMEA_HEADER, format, arguments);
	va_end(arguments);
	return gnss_nmea_seal(out, length);
}

static size_t speak_sentences(const struct report *report, u8 *out, bool teseo)
{
	char clock[48] = "", date[16] = "";
	struct tm utc = utc_of(report);
	size_t size;

	if (report->has_time) {
		sprintf(clock, "%02d%02d%02d.%03lld", utc.tm_hour, utc.tm_min, utc.tm_sec,
			report->tod_ns % NSEC_PER_SEC / NSEC_PER_MSEC);
		sprintf(date, "%02d%02d%02d", (u8)utc.tm_mday, (u8)(utc.tm_mon + 1),
			(u8)(utc.tm_year % 100));
	}
	size = sentence(out, "GPGGA,%s,4807.038,N,01131.000,E,%d,08,0.9,545.4,M,46.9,M,,",
			clock, report->fix);
	size += sentence(out + size, "GPRMC,%s,%c,4807.038,N,01131.000,E,0.0,0.0,%s,,",
			 clock, report->fix ? 'A' : 'V', date);
	if (teseo && report->has_health && report->has_time)
		size += sentence(out + size, "PSTMUTC,%s,%02d%02d%d,%lld,%d,%d", clock,
				 utc.tm_mday, utc.tm_mon + 1, utc.tm_year + 1900,
				 report->gps_ns / NSEC_PER_SEC - report->leap_count,
				 report->leap_count, report->leap_confirmed ? 2 : 1);
	return size;
}

size_t speak_nmea(const struct report *report, u8 *out)
{
	return speak_sentences(report, out, false);
}

size_t speak_teseo_nmea(const struct report *report, u8 *out)
{
	return speak_sentences(report, out, true);
}

/* An RSS of protocol version 1. */
size_t speak_teseo_rtcm3(const struct report *report, u8 *out)
{
	struct packet rss = {};

	packet_put(&rss, 12, 4050);
	packet_put(&rss, 8, 1);
	packet_put(&rss, 30, tow_ms(report));
	packet_put(&rss, 16, week(report));
	packet_put(&rss, 8, report->leap_confirmed ? report->leap_count : RSS_NO_LEAP_COUNT);
	packet_put(&rss, 1 + 7, 1);
	packet_skip(&rss, 24 + 8 + 8 + 8);	/* firmware, state, error codes */
	packet_put(&rss, 8, !report->fix);
	packet_put(&rss, 4, report->fix ? RSS_TIME_ACCURATE :
			    report->has_time * RSS_TIME_FROM_RTC);
	packet_skip(&rss, 32);
	packet_put(&rss, 32, report->spoofing ? RSS_SPOOFING : 0);
	packet_skip(&rss, 32 + 32);
	return packet_frame(&rss, out);
}

static size_t sbp_frame(u8 *out, u16 type, struct body body)
{
	memcpy(out + GNSS_SBP_HEADER, body.data, body.size);
	return gnss_sbp_seal(out, type, SBP_SENDER, body.size);
}

/* The day that ends in the leap second, as GPS broadcasts it. */
static int leap_week(const struct report *report)
{
	return max(report->leap_day - GNSS_GPS_FIRST_DAY, 0) / 7;
}

static int leap_weekday(const struct report *report)
{
	return date_of(report->leap_day).tm_wday + 1;
}

size_t speak_sbp(const struct report *report, u8 *out)
{
	int source = report->fix ? 1 : 2 * report->has_time;
	int flags = source | (report->leap_confirmed ? SBP_LEAP_FROM_SKY : 0);
	int residual_ns = report->has_time ? SBP_CLOCK_ERROR_NS : 0;
	struct tm utc = utc_of(report);
	u32 tow = tow_ms(report);
	size_t size;

	size = sbp_frame(out, SBP_GPS_TIME, BODY("2441", week(report), tow, residual_ns, source));
	if (report->has_health)
		size += sbp_frame(out + size, SBP_UTC_TIME,
				  BODY("142111114", flags, tow, utc.tm_year + 1900, utc.tm_mon + 1,
				       utc.tm_mday, utc.tm_hour, utc.tm_min, utc.tm_sec,
				       report->tod_ns % NSEC_PER_SEC));
	if (report->has_health && report->leap_after)
		size += sbp_frame(out + size, SBP_UTC_LEAP_SECOND,
				  BODY("4114211", 0, 0, WORLD_LEAP_COUNT, 0, leap_week(report),
				       leap_weekday(report), report->leap_after));
	return size + sbp_frame(out + size, SBP_POS_LLH,
				BODY("4ddd2211", tow, 48, 11, 500, 900, 1500, 8, report->fix));
}

static size_t unistar_frame(u8 *out, const char *id, struct body body)
{
	memcpy(out + GNSS_UNISTAR_HEADER, body.data, body.size);
	return gnss_unistar_seal(out, GNSS_UNISTAR_TYPE(id[0], id[1]), body.size);
}

/* Its UTC parameters are a month old until it has them from the sky. */
size_t speak_unistar(const struct report *report, u8 *out)
{
	struct tm date = date_of(GNSS_GPS_FIRST_DAY + report->gps_ns / GNSS_DAY_NS);
	u32 tod_ms = report->gps_ns % GNSS_DAY_NS / NSEC_PER_MSEC;
	int issue_week = max(week(report) - (report->leap_confirmed ? 0 : 4), 0);
	int before = report->leap_after ? WORLD_LEAP_COUNT : report->leap_count;
	size_t size;

	size = unistar_frame(out, "~~", BODY("4", tod_ms));
	size += unistar_frame(out + size, "RD", BODY("2111", date.tm_year + 1900,
						     date.tm_mon + 1, date.tm_mday, 0));
	if (report->has_health)
		size += unistar_frame(out + size, "UO",
				      BODY("df421121", 0, 0, 0, issue_week, before,
					   leap_weekday(report), leap_week(report),
					   report->leap_after ?: before));
	size += unistar_frame(out + size, "PG", BODY("dddf1", 0.8, 0.2, 500, 1, report->fix));
	return size + unistar_frame(out + size, "::", BODY("4", tod_ms));
}
