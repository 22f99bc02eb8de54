// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Dates, weeks and leap seconds, and the boundaries where they go wrong. */
#include <time.h>

#include "kselftest_harness.h"

#include "lib/msm.h"

#define SECONDS(n)	((n) * GNSS_NANO)
#define WEEK		GNSS_WEEK_SECONDS
#define DAY		GNSS_DAY_SECONDS

FIXTURE(dates) {
	struct feed *feed;
};

FIXTURE_SETUP(dates)
{
	self->feed = feed_new(GNSS_UNKNOWN);
}

FIXTURE_TEARDOWN(dates)
{
	feed_free(self->feed);
}

static void hint(struct feed *feed, int year, int month, int day)
{
	gnss_timeline_init(&feed->decoder.assembler.timeline, gnss_day_of_date(year, month, day));
}

static u32 glonass_time(int tow, int leap)
{
	unsigned int moscow = (tow - leap + GNSS_GLONASS_LEAD_SECONDS) % WEEK;

	return moscow / DAY << 27 | moscow % DAY * 1000;
}

/* GLONASS, GPS and BeiDou, each in its own time scale. */
static void three_systems(struct feed *feed, int tow, int leap)
{
	feed_msm(feed, 1087, glonass_time(tow, leap), true);
	feed_msm(feed, 1077, tow % WEEK * 1000, true);
	feed_msm(feed, 1127, (tow + WEEK - 14) % WEEK * 1000);
}

static struct gnss_epoch_view gps_epoch(struct feed *feed, int tow)
{
	feed_msm(feed, 1074, tow * 1000);
	return feed_finish(feed);
}

static struct gnss_epoch_view nmea_epoch(struct feed *feed, const char *time, const char *date)
{
	feed_nmea(feed, "GPRMC,%s,V,,,,,,,%s,,", time, date);
	return feed_finish(feed);
}

static void ephemeris(struct feed *feed, unsigned int type, int week, int toe)
{
	struct packet packet = {};

	packet_put(&packet, 12, type);
	packet_put(&packet, 6, 1);
	packet_put(&packet, type == 1019 ? 10 : 12, week);
	packet.bits = type == 1019 ? 288 : 294;
	packet_put(&packet, type == 1019 ? 16 : 14, toe / (type == 1019 ? 16 : 60));
	packet.bits = type == 1019 ? 488 : 504;
	feed_rtcm3(feed, &packet);
}

static void system_parameters(struct feed *feed, int day, int second, int leap)
{
	struct packet packet = {};

	packet_put(&packet, 24, 1013 << 12);
	packet_put(&packet, 16, day + GNSS_MJD_OF_1970);
	packet_put(&packet, 17, second);
	packet_put(&packet, 5 + 8, leap);
	feed_rtcm3(feed, &packet);
}

TEST(the_calendar_agrees_with_the_c_library)
{
	int day;

	for (day = 0; day <= GNSS_LAST_DAY && (sizeof(time_t) > 4 || day < 24855); day++) {
		struct gnss_date date = gnss_date_of_day(day);
		time_t seconds = (time_t)day * DAY;
		const struct tm *tm = gmtime(&seconds);

		ASSERT_TRUE(date.year == tm->tm_year + 1900 && date.month == tm->tm_mon + 1 &&
			    date.day == tm->tm_mday && gnss_weekday(day) == tm->tm_wday);
		ASSERT_EQ(day, gnss_day_of_date(date.year, date.month, date.day));
	}
	EXPECT_EQ(GNSS_UNKNOWN, gnss_day_of_date(2100, 2, 29));
}

TEST(leap_seconds_came_on_the_first_of_january_or_july)
{
	int day;

	for (day = 1; day < GNSS_LAST_DAY; day++) {
		struct gnss_date date = gnss_date_of_day(day);

		if (gnss_historic_leap_seconds(day) != gnss_historic_leap_seconds(day - 1))
			ASSERT_TRUE(date.day == 1 && date.month % 6 == 1);
	}
	EXPECT_EQ(13, gnss_historic_leap_seconds(gnss_day_of_date(2005, 12, 31)));
	EXPECT_EQ(17, gnss_historic_leap_seconds(gnss_day_of_date(2016, 12, 31)));
	EXPECT_EQ(18, gnss_historic_leap_seconds(gnss_day_of_date(2017, 1, 1)));
}

TEST(short_weeks_resolve_near_the_hint)
{
	EXPECT_EQ(2048, gnss_resolve_week(0, GNSS_UNKNOWN));
	EXPECT_EQ(3071, gnss_resolve_week(1023, GNSS_UNKNOWN));
	EXPECT_EQ(2047, gnss_resolve_week(1023, gnss_day_of_date(2019, 5, 1)));
	EXPECT_EQ(1000, gnss_resolve_week(1000, gnss_day_of_date(1980, 1, 6)));
}

TEST_F(dates, the_date_advances_once_at_new_year)
{
	int eve = gnss_day_of_date(1999, 12, 31);

	EXPECT_EQ(GNSS_ABSENT, VALUE(nmea_epoch(self->feed, "235957", ""), time, utc_day));
	EXPECT_EQ(eve, VALUE(nmea_epoch(self->feed, "235958", "311299"), time, utc_day));
	EXPECT_EQ(eve, VALUE(nmea_epoch(self->feed, "235959", ""), time, utc_day));
	EXPECT_EQ(eve + 1, VALUE(nmea_epoch(self->feed, "000000", ""), time, utc_day));
	EXPECT_EQ(eve + 1, VALUE(nmea_epoch(self->feed, "000001", "010100"), time, utc_day));
	EXPECT_EQ(eve + 1, VALUE(nmea_epoch(self->feed, "000002", "000000"), time, utc_day));
	EXPECT_EQ(GNSS_GPS_FIRST_DAY,
		  VALUE(nmea_epoch(self->feed, "000003", "060180"), time, utc_day));
}

TEST_F(dates, a_four_digit_year_wins)
{
	feed_nmea(self->feed, "GPRMC,120000,V,,,,,,,010185,,");
	feed_nmea(self->feed, "GPZDA,120000,01,01,2085,,");
	EXPECT_EQ(gnss_day_of_date(2085, 1, 1), VALUE(feed_finish(self->feed), time, utc_day));
	EXPECT_EQ(1, self->feed->epochs.count);
}

TEST_F(dates, the_leap_second_is_kept_distinct)
{
	static const char * const times[] = { "235959", "235960", "000000" };
	int eve = gnss_day_of_date(2016, 12, 31), i;

	system_parameters(self->feed, eve, DAY - 2, 17);
	for (i = 0; i < 3; i++)
		feed_nmea(self->feed, "GPGGA,%s,,,,,0,,,,,,,,", times[i]);
	feed_finish(self->feed);

	ASSERT_EQ(3, self->feed->epochs.count);
	for (i = 0; i < 3; i++) {
		struct gnss_epoch_view view = self->feed->epochs.at[i];

		EXPECT_EQ(eve + (i == 2), VALUE(view, time, utc_day));
		EXPECT_EQ(SECONDS(i == 2 ? 0 : DAY - 1 + i), VALUE(view, time, utc_tod));
		EXPECT_EQ(SECONDS(16 + i), VALUE(view, time, gps_tow));
	}
}

TEST_F(dates, an_announced_leap_second_applies_to_gps_time)
{
	static const int inserted[] = { DAY - 2, DAY - 1, DAY, 0 };
	static const int deleted[] = { DAY - 2, 0, 1, 2 };
	struct gnss_timeline *clock = &self->feed->decoder.assembler.timeline;
	int after, i;

	for (after = 16; after <= 18; after += 2) {
		hint(self->feed, 2016, 12, 31);
		gnss_timeline_set_leap(clock, 17);
		gnss_timeline_announce_leap(clock, gnss_day_of_date(2016, 12, 31), after);
		for (i = 0; i < 4; i++)
			EXPECT_EQ(SECONDS(after == 18 ? inserted[i] : deleted[i]),
				  VALUE(gps_epoch(self->feed, 15 + i), time, utc_tod));
		EXPECT_EQ(after, clock->leap_seconds);
	}
}

TEST_F(dates, no_boundary_splits_merges_or_misdates_an_epoch)
{
	/* Moscow's midnight and week end; then the GPS, BeiDou and UTC ones. */
	static const int starts[] = { WEEK - GNSS_GLONASS_LEAD_SECONDS, WEEK - 10 };
	int i, tow;

	hint(self->feed, 2016, 4, 9);
	for (i = 0; i < 2; i++)
		for (tow = starts[i]; tow < starts[i] + 40; tow++)
			three_systems(self->feed, tow, 17);

	ASSERT_EQ(80, self->feed->epochs.count);
	for (i = 0; i < 80; i++) {
		const struct gnss_epoch *epoch = self->feed->epochs.at[i].epoch;

		tow = starts[i / 40] + i % 40;
		EXPECT_EQ(3, epoch->obs_count);
		EXPECT_EQ(1891 + tow / WEEK, epoch->time.gps_week);
		EXPECT_EQ(SECONDS(tow % WEEK), epoch->time.gps_tow);
		EXPECT_EQ(gnss_day_of_date(2016, 4, 3) + (tow - 17) / DAY, epoch->time.utc_day);
		EXPECT_EQ(SECONDS((tow - 17) % DAY), epoch->time.utc_tod);
	}
}

TEST_F(dates, the_leap_count_is_learned_and_relearned)
{
	static const struct {
		int tow, leap;
	} epochs[] = {
		{ 300000, 15 }, { 300001, 15 }, { 100, 19 }, { 101, 19 },
		{ DAY + 18, 19 }, { DAY + 19, 19 }, { DAY + 20, 20 }, { DAY + 21, 20 },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(epochs); i++) {
		three_systems(self->feed, epochs[i].tow, epochs[i].leap);
		EXPECT_EQ(epochs[i].leap, VALUE(feed_finish(self->feed), time, leap_seconds));
		EXPECT_EQ(i + 1, self->feed->epochs.count);
	}
}

TEST_F(dates, lost_frames_do_not_change_the_leap_count)
{
	three_systems(self->feed, 1000, 18);
	feed_msm(self->feed, 1087, glonass_time(1001, 18), true);
	feed_msm(self->feed, 1077, 1002 * 1000);

	EXPECT_EQ(18, VALUE(feed_finish(self->feed), time, leap_seconds));
	ASSERT_EQ(3, self->feed->epochs.count);
	EXPECT_EQ(SECONDS(1001), VALUE(self->feed->epochs.at[1], time, gps_tow));
}

TEST_F(dates, beidou_stamped_in_gps_time_stays_in_its_set)
{
	feed_msm(self->feed, 1077, 50000, true);
	feed_msm(self->feed, 1127, 50000);
	EXPECT_EQ(2, feed_finish(self->feed).epoch->obs_count);
}

TEST_F(dates, the_week_comes_from_a_current_ephemeris)
{
	ephemeris(self->feed, 1019, 100, 7200);
	EXPECT_EQ(GNSS_ABSENT, VALUE(gps_epoch(self->feed, 300000), time, gps_week));

	ephemeris(self->feed, 1019, 538, 302400);
	ephemeris(self->feed, 1019, 100, 7200);
	EXPECT_EQ(2048 + 538, VALUE(gps_epoch(self->feed, 300001), time, gps_week));

	ephemeris(self->feed, 1046, 538, 299400);
	EXPECT_EQ(1024 + 538, VALUE(gps_epoch(self->feed, 300002), time, gps_week));

	ephemeris(self->feed, 1046, 537, 299400);
	ephemeris(self->feed, 1046, 537, WEEK);
	EXPECT_EQ(1024 + 538, VALUE(gps_epoch(self->feed, 300003), time, gps_week));
	EXPECT_EQ(1, self->feed->decoder.malformed);
}

TEST_F(dates, an_ephemeris_from_across_the_week_end_is_no_evidence)
{
	ephemeris(self->feed, 1019, 100, 0);
	EXPECT_EQ(GNSS_ABSENT, VALUE(gps_epoch(self->feed, WEEK - 1), time, gps_week));
	ephemeris(self->feed, 1046, 1125, WEEK - 600);
	EXPECT_EQ(GNSS_ABSENT, VALUE(gps_epoch(self->feed, 0), time, gps_week));
}

TEST_F(dates, another_receiver_does_not_inherit_the_date)
{
	struct gnss_epoch_view view;

	system_parameters(self->feed, gnss_day_of_date(2040, 1, 4), 100, 18);
	view = gps_epoch(self->feed, 3 * DAY + 118);
	EXPECT_EQ(gnss_day_of_date(2040, 1, 4), VALUE(view, time, utc_day));
	EXPECT_EQ(SECONDS(100), VALUE(view, time, utc_tod));

	view = gps_epoch(self->feed, DAY);
	EXPECT_EQ(GNSS_ABSENT, VALUE(view, time, gps_week));
	EXPECT_EQ(GNSS_ABSENT, VALUE(view, time, utc_tod));
}

TEST_F(dates, a_hinted_date_is_flagged_and_can_be_corrected)
{
	struct gnss_timeline *clock = &self->feed->decoder.assembler.timeline;

	hint(self->feed, 2020, 1, 5);
	EXPECT_EQ(GNSS_EPOCH_DATE_HINTED, FLAGS(gps_epoch(self->feed, 9000)));
	gnss_timeline_set_hint(clock, gnss_day_of_date(2020, 1, 12));
	EXPECT_EQ(2088, VALUE(gps_epoch(self->feed, 9001), time, gps_week));

	ephemeris(self->feed, 1046, 1000, 9000);
	EXPECT_EQ(0, FLAGS(gps_epoch(self->feed, 9002)));
	gnss_timeline_set_hint(clock, GNSS_UNKNOWN);
	EXPECT_EQ(2024, VALUE(gps_epoch(self->feed, 9003), time, gps_week));
}

TEST_F(dates, a_hinted_date_runs_on_across_gaps)
{
	int day;

	hint(self->feed, 2020, 1, 5);
	for (day = 0; day < 20; day += 2)
		EXPECT_EQ(2087 + day / 7,
			  VALUE(gps_epoch(self->feed, day % 7 * DAY), time, gps_week));
}

TEST_HARNESS_MAIN
