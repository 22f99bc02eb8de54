// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* SBP messages of our own making. */
#include <math.h>

#include "kselftest_harness.h"
#include "lib/body.h"

#define ROVER		0x1234
#define WEEK		2240
#define TOW		176959000	/* 2022-12-13 01:09:01 UTC */
#define DECODED		0x11		/* time from a solution, leap count from the sky */
#define FACTORY		0x01

#define HEAD		"4421"
#define OBS		"4412111111"

FIXTURE(sbp) {
	struct feed *feed;
};

FIXTURE_SETUP(sbp)
{
	self->feed = feed_new(GNSS_UNKNOWN);
}

FIXTURE_TEARDOWN(sbp)
{
	feed_free(self->feed);
}

static void send_from(struct feed *feed, u16 sender, u16 type, struct body body)
{
	feed_sbp(feed, type, sender, body.data, body.size);
}

#define SEND(type, format, ...) \
	send_from(self->feed, ROVER, type, BODY(format, __VA_ARGS__))
#define EPOCH(index)	(self->feed->epochs.at[index])
#define TIME(tow)	SEND(0x102, "2441", WEEK, tow, 0, 1)

/* Part @sequence of the observations at @tow, with one signal of GPS @prn. */
static void send_part(struct feed *feed, u16 sender, u32 tow, u8 sequence, u8 prn)
{
	send_from(feed, sender, 0x4a,
		  BODY(HEAD OBS, tow, 0, WEEK, sequence, 1e9, 1e8, 0, 0, 0, 160, 15, 15, prn, 0));
}

TEST_F(sbp, observations_precede_their_solution)
{
	const struct gnss_epoch_obs *obs;
	struct gnss_epoch_view view;

	SEND(0x4a, HEAD OBS OBS OBS OBS OBS OBS OBS, TOW, 0, WEEK, 0x10,
	     1051954854, 110561215, 64, -171, 128, 215, 3, 0x0f, 5, 0,
	     1e9, -5, 64, 0, 0, 0, 0, 0x83, 97, 4,
	     0, 0, 0, 0, 0, 100, 0, 0, 131, 2,
	     1e9, 1, 0, 0, 0, 100, 15, 0x07, 194, 39,
	     0, 0, 0, 0, 0, 0, 0, 0, 6, 0,
	     1e9, 0, 0, 0, 0, 100, 0, 1, 0, 3,
	     1e9, 0, 0, 0, 0, 100, 0, 1, 7, 200);
	EXPECT_EQ(1, self->feed->obs_sets.count);
	SEND(0x102, "2441", WEEK, TOW, -25, 1);
	SEND(0x20a, "4ddd2211", TOW, 37.5, -122.25, -17.5, 500, 1200, 15, 6);
	view = feed_finish(self->feed);
	ASSERT_EQ(1, self->feed->epochs.count);
	EXPECT_EQ(TOW * 1000000LL, VALUE(view, time, gps_tow));
	EXPECT_EQ(GNSS_EPOCH_QUALITY_DGNSS, VALUE(view, fix, quality));
	ASSERT_EQ(4, view.epoch->obs_count);

	obs = find_obs(view, "G05", "1C");
	EXPECT_EQ(21039097080000000, obs->range);
	EXPECT_EQ(110561215250000000, obs->phase);
	EXPECT_EQ(NANO(-170.5), obs->doppler);
	EXPECT_EQ(53750000, obs->cn0);
	EXPECT_EQ(128, obs->lock_ms);
	EXPECT_EQ(128, obs->lock_step_ms);
	EXPECT_FALSE(obs->flags & GNSS_EPOCH_OBS_HALF_CYCLE);

	obs = find_obs(view, "R00", "2C");
	EXPECT_EQ(-3, obs->sv.channel);
	EXPECT_EQ(NANO(-4.75), obs->phase);
	EXPECT_EQ(GNSS_EPOCH_OBS_HAS_RANGE | GNSS_EPOCH_OBS_HAS_PHASE | GNSS_EPOCH_OBS_HAS_LOCK |
		  GNSS_EPOCH_OBS_HALF_CYCLE | GNSS_EPOCH_OBS_RANGE_SUSPECT, obs->flags);
	EXPECT_EQ(32, obs->lock_step_ms);
	EXPECT_EQ(GNSS_EPOCH_OBS_HAS_CN0, find_obs(view, "S31", "1C")->flags);
	EXPECT_EQ(0, find_obs(view, "J02", "5Q")->lock_step_ms);
}

TEST_F(sbp, relayed_observations_are_kept_out)
{
	struct gnss_epoch_view view;

	send_part(self->feed, ROVER, TOW, 0x20, 1);
	send_part(self->feed, 0, TOW, 0x10, 2);
	send_part(self->feed, 0, TOW - 1000, 0x10, 3);
	send_from(self->feed, 0, 0x48, BODY("ddd", 1e6, -2e6, 6e6));
	send_part(self->feed, ROVER, TOW, 0x21, 4);
	view = feed_finish(self->feed);
	EXPECT_EQ(1, self->feed->epochs.count);
	EXPECT_EQ(2, view.epoch->obs_count);
	EXPECT_NE(NULL, find_obs(view, "G04", "1C"));
	EXPECT_EQ(0, view.epoch->flags);
	EXPECT_EQ(NANO(-2e6), VALUE(view, station, y));
}

TEST_F(sbp, a_short_sequence_is_flagged)
{
	/* Each of the three parts is lost in turn, then none. */
	for (int lost = 0; lost < 4; lost++) {
		for (int part = 0; part < 3; part++)
			if (part != lost)
				send_part(self->feed, ROVER, TOW + 1000 * lost, 0x30 + part,
					  1 + part);
		TIME(TOW + 1000 * lost);
	}
	feed_finish(self->feed);
	ASSERT_EQ(4, self->feed->epochs.count);
	for (int lost = 0; lost < 4; lost++) {
		EXPECT_EQ(lost < 3 ? GNSS_EPOCH_INCOMPLETE : 0, EPOCH(lost).epoch->flags);
		EXPECT_EQ(lost < 3 ? 2 : 3, EPOCH(lost).epoch->obs_count);
	}
}

TEST_F(sbp, an_empty_sequence_is_no_fault)
{
	SEND(0x4a, HEAD, 0, 0, 0, 0x10);
	SEND(0x4a, HEAD, TOW, 0, WEEK, 0x10);
	TIME(TOW);
	SEND(0x4a, HEAD, TOW + 1000, 0, WEEK, 0);
	feed_finish(self->feed);
	ASSERT_EQ(2, self->feed->epochs.count);
	EXPECT_EQ(0, EPOCH(0).epoch->flags | EPOCH(1).epoch->flags);
	EXPECT_EQ(0, self->feed->decoder.malformed);
}

TEST_F(sbp, without_time_repeats_part_the_epochs)
{
	for (int i = 0; i < 3; i++) {
		SEND(0x4a, HEAD OBS, 0, 0, 0, 0x10, 0, 0, 0, 0, 0, 160, 0, 0, 9, 0);
		SEND(0x102, "2441", 0, 0, 0, 0);
		SEND(0x103, "142111114", 0, 0, 0, 0, 0, 0, 0, 0, 0);
		SEND(0x20a, "4ddd2211", 0, 1, 2, 3, 0, 0, 0, 0);
		SEND(0x20e, "44442211", 0, 1, 2, 3, 0, 0, 0, 0);
		SEND(0x208, "4222221", 0, 1, 1, 1, 1, 1, 0);
		SEND(0x210, "42", 0, 0xffff);
	}
	feed_finish(self->feed);
	ASSERT_EQ(3, self->feed->epochs.count);
	EXPECT_EQ(0, EPOCH(2).epoch->time.present);
	EXPECT_EQ(GNSS_EPOCH_TIME_NONE, VALUE(EPOCH(2), health, time_source));
	EXPECT_EQ(GNSS_EPOCH_MODE_NONE, VALUE(EPOCH(2), fix, mode));
	EXPECT_EQ(2, hweight64(EPOCH(2).epoch->fix.present));
}

TEST_F(sbp, fused_and_gnss_only_solutions)
{
	struct gnss_epoch_view view;

	SEND(0x102, "2441", WEEK, TOW, 0, 2);
	SEND(0x104, "2441", WEEK, TOW, 0, 0);
	SEND(0x211, "4dddffffff11", TOW, 10, 20, 30, 4, 0, 0, 9, 0, 0.25, 7, 0x0d);
	SEND(0x229, "4ddd211", TOW, 6378137, 0, 0, 1500, 9, 4);
	SEND(0x234, "4dddffffff11", TOW, 6378137, 0, 0, 1, 7, 7, 4, 7, 4, 9, 4);
	SEND(0x212, "4444ffffff11", TOW, 3000, -4000, 500, 9, 1, 1, 16, 1, NAN, 7, 0x0b);
	SEND(0x235, "4444ffffff11", TOW, 1000, 2000, 0, 1, 7, 7, 4, 7, 4, 9, 1);
	SEND(0x208, "4222221", TOW, 169, 147, 83, 71, 129, 4);
	SEND(0x210, "42", TOW, 12);
	SEND(0x20c, "44442211", TOW, 1000, -2000, 3000, 10, 20, 9, 4);
	SEND(0x20b, "4444211", TOW, 1, 2, 3, 10, 9, 4);
	SEND(0x20f, "4411", TOW, 270500, 8, 3);
	view = feed_finish(self->feed);
	ASSERT_EQ(1, self->feed->epochs.count);

	EXPECT_EQ(GNSS_EPOCH_TIME_PROPAGATED, VALUE(view, health, time_source));
	EXPECT_EQ(GNSS_EPOCH_QUALITY_DEAD_RECKONING, VALUE(view, fix, quality));
	EXPECT_EQ(1, VALUE(view, fix, inertial));
	EXPECT_EQ(NANO(3), VALUE(view, fix, sigma_east));
	EXPECT_EQ(NANO(0.5), VALUE(view, fix, sigma_up));
	EXPECT_EQ(NANO(5), VALUE(view, fix, speed));
	EXPECT_EQ(NANO(-0.5), VALUE(view, fix, vel_up));
	EXPECT_EQ(NANO(5), VALUE(view, fix, sigma_speed));
	EXPECT_EQ(GNSS_ABSENT, VALUE(view, fix, sigma_vel_up));
	EXPECT_EQ(NANO(1.2), VALUE(view, fix, correction_age));

	EXPECT_EQ(GNSS_EPOCH_QUALITY_RTK_FIXED, VALUE(view, gnss_fix, quality));
	EXPECT_EQ(0, VALUE(view, gnss_fix, lat));
	EXPECT_EQ(NANO(1.5), VALUE(view, gnss_fix, sigma_position));
	EXPECT_EQ(NANO(3), VALUE(view, gnss_fix, sigma_velocity));
	EXPECT_EQ(NANO(90), VALUE(view, gnss_fix, track));
	EXPECT_EQ(NANO(0.71), VALUE(view, gnss_fix, hdop));

	EXPECT_EQ(GNSS_EPOCH_QUALITY_RTK_FIXED, VALUE(view, baseline, quality));
	EXPECT_EQ(NANO(-3), VALUE(view, baseline, up));
	EXPECT_EQ(NANO(0.002), VALUE(view, baseline, y));
	EXPECT_EQ(NANO(270.5), VALUE(view, baseline, heading));
}

TEST_F(sbp, accuracy_at_a_confidence_level)
{
	SEND(0x218, "4ddddfffffff111", TOW, 1, 2, 50, 20, 2.486, 4, 0, 0, 4.972, 0, 45, 0x13, 9, 1);
	SEND(0x218, "4ddddfffffff111", TOW + 100, 1, 2, 50, 20, 1, 1, 0, 0, 1, 1, 45, 0x0f, 9, 1);
	feed_finish(self->feed);
	EXPECT_EQ(NANO(20), VALUE(EPOCH(0), fix, alt_msl));
	EXPECT_EQ(NANO(2), VALUE(EPOCH(0), fix, sigma_up));
	EXPECT_NEAR(NANO(2), VALUE(EPOCH(0), fix, sigma_major), NANO(1e-4));
	EXPECT_EQ(GNSS_ABSENT, VALUE(EPOCH(0), fix, sigma_minor));
	EXPECT_EQ(GNSS_ABSENT, VALUE(EPOCH(1), fix, alt_msl));
	EXPECT_EQ(GNSS_ABSENT, VALUE(EPOCH(1), fix, sigma_up));
	EXPECT_EQ(GNSS_ABSENT, VALUE(EPOCH(1), fix, sigma_angle));
}

TEST_F(sbp, course_has_a_flag_for_each_value)
{
	static const u16 flags[] = { 0x1c1, 0x3c1, 0x041, 0x1c0 };

	for (size_t i = 0; i < ARRAY_SIZE(flags); i++)
		SEND(0x21c, "44444442", TOW + 100 * i, 90e6, 2000, -300, 1, 50, 60, flags[i]);
	feed_finish(self->feed);
	EXPECT_EQ(NANO(90), VALUE(EPOCH(0), fix, track));
	EXPECT_EQ(NANO(-0.3), VALUE(EPOCH(0), fix, vel_up));
	EXPECT_EQ(GNSS_ABSENT, VALUE(EPOCH(1), fix, track));
	EXPECT_EQ(NANO(2), VALUE(EPOCH(1), fix, speed));
	EXPECT_EQ(1, hweight64(EPOCH(2).epoch->fix.present));
	EXPECT_EQ(0, EPOCH(3).epoch->fix.present);
}

TEST_F(sbp, a_local_timestamp_is_no_time_of_week)
{
	TIME(TOW);
	SEND(0x20a, "4ddd2211", 5000, 1, 2, 3, 0, 0, 0, 0x25);
	EXPECT_EQ(TOW * 1000000LL, VALUE(feed_finish(self->feed), time, gps_tow));
	EXPECT_EQ(1, self->feed->epochs.count);
}

TEST_F(sbp, utc_gives_the_week_and_the_leap_count)
{
	/* Sunday has begun in GPS time but not in UTC, stated 2 ns early. */
	SEND(0x103, "142111114", DECODED, 5000, 2022, 12, 10, 23, 59, 46, 999999998);
	feed_finish(self->feed);
	EXPECT_EQ(WEEK, VALUE(EPOCH(0), time, gps_week));
	EXPECT_EQ(18, VALUE(EPOCH(0), time, leap_seconds));
	EXPECT_EQ(NANO(86387), VALUE(EPOCH(0), time, utc_tod));
	EXPECT_EQ(1, VALUE(EPOCH(0), health, leap_confirmed));
}

TEST_F(sbp, a_default_leap_count_is_marked_and_displaces_none)
{
	SEND(0x103, "142111114", FACTORY, TOW, 2022, 12, 13, 1, 9, 2, 0);
	TIME(TOW + 1000);
	SEND(0x103, "142111114", DECODED, TOW + 2000, 2022, 12, 13, 1, 9, 3, 0);
	SEND(0x103, "142111114", FACTORY, TOW + 3000, 2022, 12, 13, 1, 9, 5, 0);
	TIME(TOW + 4000);
	feed_finish(self->feed);
	ASSERT_EQ(5, self->feed->epochs.count);
	for (int i = 0; i < 5; i++) {
		EXPECT_EQ(i < 2 ? 17 : 18, VALUE(EPOCH(i), time, leap_seconds));
		EXPECT_EQ(i < 4 ? i == 2 : GNSS_ABSENT, VALUE(EPOCH(i), health, leap_confirmed));
	}
}

TEST_F(sbp, an_unannounced_leap_second)
{
	SEND(0x103, "142111114", DECODED, 16000, 2016, 12, 31, 23, 59, 59, 0);
	SEND(0x103, "142111114", DECODED, 17000, 2016, 12, 31, 23, 59, 60, 0);
	SEND(0x103, "142111114", DECODED, 18000, 2016, 12, 31, 23, 59, 60, 999999998);
	feed_finish(self->feed);
	EXPECT_EQ(NANO(86400), VALUE(EPOCH(1), time, utc_tod));
	EXPECT_EQ(VALUE(EPOCH(0), time, utc_day), VALUE(EPOCH(1), time, utc_day));
	EXPECT_EQ(0, VALUE(EPOCH(2), time, utc_tod));
	EXPECT_EQ(18, VALUE(EPOCH(2), time, leap_seconds));
}

TEST_F(sbp, an_announced_leap_second)
{
	static const struct {
		int week, tow, utc_tod, leap;
	} steps[] = {
		{ 1929, 604798, 86381, 17 }, { 1929, 604799, 86382, 17 },
		{ 1930, 16, 86399, 17 }, { 1930, 17, 86400, 17 }, { 1930, 18, 0, 18 },
		{ 1930, 19, 1, 18 }, { 1930, 20, 2, 18 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(steps); i++) {
		SEND(0x102, "2441", steps[i].week, steps[i].tow * 1000, 0, 1);
		SEND(0x23a, "221122211", 0, 0, 0, 17, 0, 0, 1929, 7, 18);
		SEND(0x210, "42", steps[i].tow * 1000, 1);
	}
	feed_finish(self->feed);

	/* In the first epoch it is not yet known which side of it the stream is. */
	EXPECT_EQ(GNSS_ABSENT, VALUE(EPOCH(0), time, leap_seconds));
	EXPECT_EQ(gnss_day_of_date(2016, 12, 31), VALUE(EPOCH(1), health, leap_day));
	EXPECT_EQ(18, VALUE(EPOCH(1), health, leap_after));
	for (size_t i = 1; i < ARRAY_SIZE(steps); i++) {
		EXPECT_EQ(NANO(steps[i].utc_tod), VALUE(EPOCH(i), time, utc_tod));
		EXPECT_EQ(steps[i].leap, VALUE(EPOCH(i), time, leap_seconds));
	}
}

TEST_F(sbp, a_past_leap_second)
{
	TIME(TOW);
	TIME(TOW + 1000);
	SEND(0x23a, "221122211", 0, 0, 0, 17, 0, 0, 1929, 7, 18);
	SEND(0x23a, "221122211", 0, 0, 0, 4, 0, 0, 1929, 7, 9);
	feed_finish(self->feed);
	EXPECT_EQ(18, VALUE(EPOCH(1), time, leap_seconds));
	EXPECT_EQ(GNSS_ABSENT, VALUE(EPOCH(1), health, leap_day));
}

TEST_F(sbp, health_joins_an_epoch_and_makes_none)
{
	SEND(0xffff, "4", 0xc0000000);
	SEND(0xfffe, "2244211211", 0, 0, 1, 77, 1, 0, 0, 2, 4, 0);
	TIME(TOW);
	TIME(TOW + 1000);
	SEND(0xfffe, "2244211", 0, 0, 2, 78, 1, 4, 0);
	SEND(0xffff, "4", 0x80000000);
	TIME(TOW + 2000);
	SEND(0xffff, "4", 0x00000005);
	TIME(TOW + 3000);
	feed_finish(self->feed);
	ASSERT_EQ(4, self->feed->epochs.count);
	EXPECT_EQ(GNSS_EPOCH_ANTENNA_SHORT, VALUE(EPOCH(0), health, antenna));
	EXPECT_EQ(0, VALUE(EPOCH(0), health, fault));
	EXPECT_EQ(NANO(77), VALUE(EPOCH(0), health, uptime));
	EXPECT_EQ(GNSS_EPOCH_ANTENNA_OK, VALUE(EPOCH(1), health, antenna));
	EXPECT_EQ(1, VALUE(EPOCH(1), health, fault));
	EXPECT_EQ(GNSS_EPOCH_ANTENNA_OPEN, VALUE(EPOCH(3), health, antenna));
	EXPECT_EQ(5, VALUE(EPOCH(3), health, alarms));
}

TEST_F(sbp, sky_view)
{
	struct gnss_epoch_view view;

	SEND(0x61, "111111111", 104, 3, 160, 5, 0, 180, 0, 0, 0);
	TIME(TOW);
	TIME(TOW + 1000);
	SEND(0x61, "111111111", 21, 3, 164, 5, 1, 120, 0, 0, 0);
	SEND(0x61, "111", 104, 3, 168);
	SEND(0x97, "1111111111111111", 21, 3, 179, -5, 5, 0, 10, 91, 30, 14, 0, 90, 1, 99, 0, 0);
	SEND(0x41, "1111", 12, 12, 0, 170);
	SEND(0x13, "1211f1211f", 1, 6, 0, 0, 41.5, 0, 7, 0, 0, -1);
	view = feed_finish(self->feed);

	EXPECT_EQ(4, find_sat(EPOCH(0), "R00")->sv.channel);
	ASSERT_EQ(5, view.epoch->sat_count);
	EXPECT_EQ(4, find_sat(view, "R21")->sv.channel);
	EXPECT_EQ(42000000, find_sat(view, "R21")->cn0);
	EXPECT_EQ(358000000, find_sat(view, "R21")->azimuth);
	EXPECT_EQ(-5000000, find_sat(view, "R21")->elevation);
	EXPECT_EQ(GNSS_EPOCH_SAT_HAS_CN0, find_sat(view, "G05")->flags);
	EXPECT_EQ(90000000, find_sat(view, "E30")->elevation);
	EXPECT_EQ(42500000, find_sat(view, "C12")->cn0);
	EXPECT_EQ(41500000, find_sat(view, "G07")->cn0);
}

TEST_F(sbp, an_ephemeris_gives_the_glonass_channel)
{
	struct body ephemeris = { 92, { 10, 3, [90] = 1 } };

	send_from(self->feed, ROVER, 0x8b, ephemeris);
	EXPECT_EQ(-7, self->feed->decoder.glonass_channel[10]);
}

TEST_F(sbp, impossible_messages_are_counted_and_yield_nothing)
{
	SEND(0x102, "244", WEEK, TOW, 0);
	SEND(0x102, "2441", WEEK, 604800001, 0, 1);
	SEND(0x102, "2441", WEEK, TOW, S32_MIN, 1);
	SEND(0x103, "142111114", DECODED, TOW, 2022, 13, 13, 1, 9, 1, 0);
	SEND(0x103, "142111114", DECODED, TOW, 2022, 12, 13, 1, 9, 60, 0);
	SEND(0x103, "142111114", DECODED, TOW, 2022, 12, 13, 2, 9, 1, 0);
	SEND(0x20a, "4ddd2211", TOW, 90.1, 0, 0, 0, 0, 9, 1);
	SEND(0x20f, "4411", TOW, 360001, 8, 3);
	SEND(0x23a, "221122211", 0, 0, 0, 17, 0, 0, 1929, 8, 18);
	SEND(0x48, "ddd", 1, NAN, 3);
	SEND(0x4a, HEAD, TOW, 0, WEEK, 0x22);
	SEND(0x4a, HEAD "1", TOW, 0, WEEK, 0x10, 0);
	SEND(0x4a, HEAD, 7e8, 0, WEEK, 0x10);
	SEND(0x7777, "1", 0);
	feed_finish(self->feed);
	EXPECT_EQ(13, self->feed->decoder.malformed);
	EXPECT_EQ(0, self->feed->epochs.count);
}

TEST_HARNESS_MAIN
