// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Which epoch a message lands in, and when that epoch is published. */
#include "kselftest_harness.h"

#include "lib/msm.h"

#define GSA	"GPGSA,A,3,04,,,,,,,,,,,,2.5,1.3,2.1"
#define GSV	"GPGSV,1,1,01,04,40,083,46"

FIXTURE(cycle) {
	struct feed *feed;
};

FIXTURE_SETUP(cycle)
{
	self->feed = feed_new(GNSS_UNKNOWN);
}

FIXTURE_TEARDOWN(cycle)
{
	feed_free(self->feed);
}

/* The second is also the height, and the speed in km/h, so that strays show. */
static void gga(struct feed *feed, double second)
{
	feed_nmea(feed, "GPGGA,1200%05.2f,4807.5,N,01130.0,E,1,08,0.9,%.2f,M,,M,,", second, second);
}

static void rmc(struct feed *feed, double second)
{
	feed_nmea(feed, "GPRMC,1200%05.2f,A,4807.5,N,01130.0,E,,,010120,,", second);
}

static void vtg(struct feed *feed, double second)
{
	feed_nmea(feed, "GPVTG,%.2f,T,,M,,N,,K", second);
}

/* 1 January 2020 was a Wednesday. */
static u32 tow_ms(int second)
{
	return (3 * GNSS_DAY_SECONDS + 12 * 3600 + 18 + second) * 1000;
}

static unsigned int count_flagged(const struct feed *feed, u32 flag)
{
	unsigned int i, count = 0;

	for (i = 0; i < feed->epochs.count; i++)
		count += !!(feed->epochs.at[i].epoch->flags & flag);
	return count;
}

static unsigned int count_strays(const struct feed *feed)
{
	unsigned int i, count = 0;

	for (i = 0; i < feed->epochs.count; i++) {
		struct gnss_epoch_view view = feed->epochs.at[i];
		s64 second = view.epoch->time.utc_tod - 12 * 3600 * GNSS_NANO;

		if (!view.epoch->time.present)
			continue;
		count += VALUE(view, fix, alt_msl) != GNSS_ABSENT &&
			view.epoch->fix.alt_msl != second;
		count += VALUE(view, fix, track) != GNSS_ABSENT && view.epoch->fix.track != second;
	}
	return count;
}

TEST_F(cycle, the_last_sentence_is_learned)
{
	int second;

	for (second = 1; second <= 6; second++) {
		gga(self->feed, second);
		feed_nmea(self->feed, GSA);
		EXPECT_EQ(second - 1, self->feed->epochs.count);
		feed_nmea(self->feed, GSA);
		EXPECT_EQ(second - (second <= 2), self->feed->epochs.count);
	}
	EXPECT_EQ(0, count_flagged(self->feed, GNSS_EPOCH_LATE));
}

TEST_F(cycle, any_one_sentence_may_be_lost)
{
	int lost, second;

	for (lost = 0; lost < 3; lost++) {
		for (second = 10 * lost; second < 10 * lost + 10; second++) {
			int skip = second % 10 == 5 ? lost : -1;

			if (skip != 0)
				gga(self->feed, second);
			if (skip != 1)
				rmc(self->feed, second);
			if (skip != 2)
				vtg(self->feed, second);
		}
	}
	EXPECT_EQ(30, self->feed->epochs.count);
	EXPECT_EQ(0, count_strays(self->feed) + count_flagged(self->feed, GNSS_EPOCH_LATE));
}

TEST_F(cycle, losing_the_only_time_shifts_nothing)
{
	int second;

	vtg(self->feed, 0);
	for (second = 1; second < 10; second++) {
		if (second != 6)
			gga(self->feed, second);
		vtg(self->feed, second);
	}
	EXPECT_EQ(9, self->feed->epochs.count);
	EXPECT_EQ(0, count_strays(self->feed));
}

TEST_F(cycle, a_quiet_line_shows_where_the_cycle_starts)
{
	int second;

	for (second = 1; second < 6; second++) {
		vtg(self->feed, second);
		gga(self->feed, second);
		if (second < 4)
			gnss_decoder_idle(&self->feed->decoder);
		EXPECT_EQ(second, self->feed->epochs.count);
	}
	EXPECT_EQ(5 * GNSS_NANO, VALUE(feed_finish(self->feed), fix, track));
	EXPECT_EQ(0, count_strays(self->feed));
}

TEST_F(cycle, an_occasional_sentence_is_late_only_once)
{
	int second;

	for (second = 1; second <= 20; second++) {
		gga(self->feed, second);
		if (!(second % 5))
			feed_nmea(self->feed, GSV);
	}
	EXPECT_EQ(1, feed_finish(self->feed).epoch->sat_count);

	ASSERT_EQ(21, self->feed->epochs.count);
	EXPECT_EQ(GNSS_EPOCH_LATE, self->feed->epochs.at[5].epoch->flags);
	EXPECT_EQ(VALUE(self->feed->epochs.at[4], time, utc_tod),
		  VALUE(self->feed->epochs.at[5], time, utc_tod));
	EXPECT_EQ(1, count_flagged(self->feed, GNSS_EPOCH_LATE));
}

TEST_F(cycle, whole_seconds_have_their_own_last_sentence)
{
	int tenth;

	for (tenth = 1; tenth <= 45; tenth++) {
		gga(self->feed, tenth / 10.0);
		if (!(tenth % 10))
			feed_nmea(self->feed, GSV);
		if (tenth > 30)
			EXPECT_EQ(tenth, self->feed->epochs.count);
	}
	EXPECT_EQ(0, count_flagged(self->feed, GNSS_EPOCH_LATE));
}

TEST_F(cycle, a_receiver_without_time_still_has_epochs)
{
	int i;

	for (i = 0; i < 5; i++) {
		feed_nmea(self->feed, "GPRMC,,V,,,,,,,,,,N");
		feed_nmea(self->feed, "GPGGA,,,,,,0,00,99.99,,,,,,");
		feed_nmea(self->feed, GSV);
	}
	EXPECT_EQ(0, feed_finish(self->feed).epoch->time.present);
	EXPECT_EQ(5, self->feed->epochs.count);
}

TEST_F(cycle, a_time_that_stands_still_gives_further_records)
{
	gga(self->feed, 1);
	gga(self->feed, 1);
	gga(self->feed, 1);
	feed_finish(self->feed);
	EXPECT_EQ(3, self->feed->epochs.count);
	EXPECT_EQ(2, count_flagged(self->feed, GNSS_EPOCH_LATE));
}

TEST_F(cycle, time_that_steps_back_is_not_late)
{
	static const int seconds[] = { 10, 11, 12, 13, 11, 12, 13, 14 };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(seconds); i++) {
		rmc(self->feed, seconds[i]);
		gga(self->feed, seconds[i]);
		if (i > 2)
			gnss_decoder_idle(&self->feed->decoder);
	}
	EXPECT_EQ(ARRAY_SIZE(seconds), self->feed->epochs.count);
	EXPECT_EQ(0, count_flagged(self->feed, GNSS_EPOCH_LATE));
}

TEST_F(cycle, a_lagging_fix_is_a_late_record_of_its_own_instant)
{
	unsigned int i;
	int second;

	for (second = 3; second < 13; second++) {
		feed_msm(self->feed, 1077, tow_ms(second));
		EXPECT_EQ(second - 2, self->feed->obs_sets.count);
		gga(self->feed, second - 3);
		vtg(self->feed, second - 3);
	}
	ASSERT_EQ(20, self->feed->epochs.count);
	for (i = 0; i < 20; i++) {
		const struct gnss_epoch *epoch = self->feed->epochs.at[i].epoch;

		EXPECT_EQ(i % 2, FLAGS(self->feed->epochs.at[i]));
		EXPECT_EQ(i % 2, GNSS_EPOCH_HAS(&epoch->fix, track));
		EXPECT_EQ(!(i % 2), epoch->obs_count);
	}
	EXPECT_EQ(0, count_strays(self->feed));
}

TEST_F(cycle, the_end_mark_publishes)
{
	int second;

	for (second = 1; second <= 3; second++) {
		feed_msm(self->feed, 1077, tow_ms(second), true);
		EXPECT_EQ(second - 1, self->feed->obs_sets.count);
		feed_msm(self->feed, second < 3 ? 1097 : 1117, tow_ms(second));
		EXPECT_EQ(second, self->feed->obs_sets.count);
		EXPECT_EQ(second > 1 ? second : 0, self->feed->epochs.count);
	}
}

TEST_F(cycle, observations_go_ahead_of_a_fix_in_another_protocol)
{
	int second;

	for (second = 1; second <= 5; second++) {
		feed_msm(self->feed, 1077, tow_ms(second));
		EXPECT_EQ(second, self->feed->obs_sets.count);
		EXPECT_EQ(second - 1, self->feed->epochs.count);
		rmc(self->feed, second);
	}
	EXPECT_EQ(5, self->feed->epochs.count);
	EXPECT_EQ(1, feed_finish(self->feed).epoch->obs_count);
	EXPECT_EQ(2086, VALUE(feed_finish(self->feed), time, gps_week));
}

TEST_F(cycle, a_set_that_grows_is_sent_again)
{
	feed_msm(self->feed, 1074, 0);
	feed_msm(self->feed, 1094, 0);
	ASSERT_EQ(2, self->feed->obs_sets.count);
	EXPECT_EQ(2, self->feed->obs_sets.at[1].epoch->obs_count);
	EXPECT_EQ(GNSS_EPOCH_LATE, FLAGS(self->feed->obs_sets.at[1]));
	EXPECT_EQ(0, FLAGS(feed_finish(self->feed)));
}

TEST_F(cycle, a_set_without_its_end_is_incomplete)
{
	feed_msm(self->feed, 1077, 0, true);
	feed_msm(self->feed, 1077, 1000);
	ASSERT_EQ(1, self->feed->epochs.count);
	EXPECT_EQ(GNSS_EPOCH_INCOMPLETE, FLAGS(self->feed->epochs.at[0]));
	EXPECT_EQ(0, FLAGS(feed_finish(self->feed)));
}

TEST_F(cycle, epochs_carry_the_host_times_of_their_bytes)
{
	self->feed->now_ns = 1000;
	gga(self->feed, 1);
	self->feed->now_ns = 2000;
	rmc(self->feed, 1);
	self->feed->now_ns = 3000;
	gga(self->feed, 2);
	EXPECT_EQ(1000, VALUE(self->feed->epochs.at[0], host, first_byte_raw));
	EXPECT_EQ(2000, VALUE(self->feed->epochs.at[0], host, last_byte_raw));
}

TEST_HARNESS_MAIN
