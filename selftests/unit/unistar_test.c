// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* UniStar binary messages of our own making. */
#include <math.h>

#include "kselftest_harness.h"
#include "lib/body.h"

#define LIGHT		299792458.0
#define TOD		4159000		/* on 2022-12-13, a Tuesday in week 2240 */
#define TOW		(2 * 86400000 + TOD)

#define EPOCH(index)	(self->feed->epochs.at[index])
#define SEND(id, format, ...)	send_body(self->feed, id, BODY(format, __VA_ARGS__))

FIXTURE(unistar) {
	struct feed *feed;
};

FIXTURE_SETUP(unistar)
{
	self->feed = feed_new(GNSS_UNKNOWN);
}

FIXTURE_TEARDOWN(unistar)
{
	feed_free(self->feed);
}

static void send_body(struct feed *feed, const char *id, struct body body)
{
	feed_unistar(feed, id, body.data, body.size);
}

TEST_F(unistar, position_velocity_and_clock)
{
	struct gnss_epoch_view view;

	SEND("~~", "4", TOD);
	SEND("RD", "2111", 2022, 12, 13, 0);
	SEND("TO", "dd", -1e-4, 0);
	SEND("DO", "f", 0x1p-24);
	SEND("NT", "42", TOD - 18000 + 10800000, 1078);
	SEND("PG", "dddf1", -M_PI / 2, 1.5 * M_PI, 12.5, 1.5, 4);
	SEND("VG", "ffff1", -3, 4, 0.5, NAN, 4);
	SEND("SG", "ffff1", 1, -2, 3, 4, 4);
	SEND("DP", "fff1f", 0.5, 1, 2, 4, 9);
	SEND("::", "4", TOD);
	view = feed_finish(self->feed);
	ASSERT_EQ(1, self->feed->epochs.count);
	EXPECT_EQ(2240, VALUE(view, time, gps_week));
	EXPECT_EQ(TOW * 1000000LL, VALUE(view, time, gps_tow));
	EXPECT_EQ(18, VALUE(view, time, leap_seconds));
	EXPECT_EQ(NANO(29979.2458), VALUE(view, fix, clock_bias));
	EXPECT_EQ(NANO(-0x1p-24 * LIGHT), VALUE(view, fix, clock_drift));
	EXPECT_EQ(GNSS_EPOCH_QUALITY_RTK_FIXED, VALUE(view, fix, quality));
	EXPECT_NEAR(-90 * GNSS_PICO, VALUE(view, fix, lat), 2);
	EXPECT_NEAR(-90 * GNSS_PICO, VALUE(view, fix, lon), 2);
	EXPECT_EQ(NANO(12.5), VALUE(view, fix, alt_hae));
	EXPECT_EQ(NANO(5), VALUE(view, fix, speed));
	EXPECT_EQ(NANO(0.5), VALUE(view, fix, vel_up));
	EXPECT_EQ(GNSS_ABSENT, VALUE(view, fix, sigma_velocity));
	EXPECT_EQ(GNSS_ABSENT, VALUE(view, fix, sigma_up));
	EXPECT_EQ(NANO(2), VALUE(view, fix, tdop));
}

TEST_F(unistar, solution_types)
{
	static const int types[] = { 0, 5, 9 };

	for (size_t i = 0; i < ARRAY_SIZE(types); i++) {
		SEND("~~", "4", TOD + 1000 * i);
		SEND("PV", "dddfffff1", 0, 6378137, 0, 1, 0, 0, 2, 1, types[i]);
		SEND("DP", "fff1", 1, 1, 1, types[i]);
	}
	feed_finish(self->feed);
	EXPECT_EQ(GNSS_EPOCH_MODE_NONE, VALUE(EPOCH(0), fix, mode));
	EXPECT_EQ(1, EPOCH(0).epoch->fix.present);
	EXPECT_EQ(GNSS_EPOCH_QUALITY_MANUAL, VALUE(EPOCH(1), fix, quality));
	EXPECT_EQ(90 * GNSS_PICO, VALUE(EPOCH(1), fix, lon));
	EXPECT_EQ(NANO(2), VALUE(EPOCH(1), fix, vel_north));
	EXPECT_EQ(GNSS_EPOCH_MODE_3D, VALUE(EPOCH(2), fix, mode));
	EXPECT_EQ(GNSS_ABSENT, VALUE(EPOCH(2), fix, quality));
}

TEST_F(unistar, the_date_runs_on_over_a_week_end)
{
	SEND("~~", "4", 86399000);
	SEND("RD", "2111", 2022, 12, 10, 0);
	SEND("~~", "4", 0);
	SEND("~~", "4", 1000);
	feed_finish(self->feed);
	EXPECT_EQ(2239, VALUE(EPOCH(0), time, gps_week));
	EXPECT_EQ(2240, VALUE(EPOCH(1), time, gps_week));
	EXPECT_EQ(NANO(1), VALUE(EPOCH(2), time, gps_tow));
}

TEST_F(unistar, receiver_time_on_utc)
{
	SEND("~~", "4", TOD);
	SEND("RD", "2111", 2022, 12, 13, 1);
	SEND("DP", "fff1", 1, 1, 1, 1);
	SEND("::", "4", TOD);
	feed_finish(self->feed);
	ASSERT_EQ(1, self->feed->epochs.count);
	EXPECT_EQ(TOD * 1000000LL, VALUE(EPOCH(0), time, utc_tod));
	EXPECT_EQ(gnss_day_of_date(2022, 12, 13), VALUE(EPOCH(0), time, utc_day));
	EXPECT_EQ(GNSS_ABSENT, VALUE(EPOCH(0), time, gps_tow));
}

TEST_F(unistar, weeks)
{
	SEND("GT", "42", TOW, 2240 % 1024);
	SEND("GT", "421", TOW + 1000, 970, 1);
	SEND("GT", "42", TOW + 2000, 1500);
	feed_finish(self->feed);
	EXPECT_EQ(2240, VALUE(EPOCH(0), time, gps_week));
	EXPECT_EQ(1994, VALUE(EPOCH(1), time, gps_week));
	EXPECT_EQ(1500, VALUE(EPOCH(2), time, gps_week));
}

TEST_F(unistar, the_glonass_day_corrects_a_hint)
{
	self->feed->decoder.assembler.timeline.hint_day = gnss_day_of_date(2024, 2, 1);
	SEND("~~", "4", 23 * 3600000);
	SEND("NT", "42", 2 * 3600000 - 18000, 1079);
	feed_finish(self->feed);
	EXPECT_EQ(gnss_day_of_date(2022, 12, 13), VALUE(EPOCH(0), time, utc_day));
}

TEST_F(unistar, a_leap_second_waits_for_the_date)
{
	SEND("~~", "4", 86399000);
	SEND("RD", "2111", 2016, 12, 31, 0);
	SEND("UO", "df421121", 0, 0, 0, 1929 % 1024, 17, 7, 1929 % 1024, 18);
	SEND("~~", "4", 16000);
	SEND("~~", "4", 17000);
	SEND("~~", "4", 18000);
	feed_finish(self->feed);
	EXPECT_EQ(18, VALUE(EPOCH(1), health, leap_after));
	EXPECT_EQ(1, VALUE(EPOCH(1), health, leap_confirmed));
	EXPECT_EQ(NANO(86400), VALUE(EPOCH(2), time, utc_tod));
	EXPECT_EQ(0, VALUE(EPOCH(3), time, utc_tod));
}

TEST_F(unistar, old_utc_parameters_confirm_nothing)
{
	SEND("GT", "42", TOW, 2240);
	SEND("GT", "42", TOW + 1000, 2240);
	SEND("UO", "df421121", 0, 0, 0, 2200 % 1024, 18, 7, 1929 % 1024, 18);
	feed_finish(self->feed);
	EXPECT_EQ(18, VALUE(EPOCH(1), time, leap_seconds));
	EXPECT_EQ(0, VALUE(EPOCH(1), health, leap_confirmed));
}

TEST_F(unistar, the_documents_satellite_messages)
{
	const struct gnss_epoch_obs *obs;
	struct gnss_epoch_view view;

	SEND("~~", "4", TOD);
	SEND("SI", "111111", 5, 38, 70, 70, 150, 50);
	SEND("NN", "1111", 10, 3, 0, 255);
	SEND("EL", "111111", 45, -2, 127, 1, 1, 1);
	SEND("AZ", "111111", 179, 180, 255, 1, 1, 1);
	SEND("EC", "111111", 44, 255, 30, 1, 1, 33);
	SEND("RC", "dddddd", 0.0625, 0.07, 0.07, 0.07, 0.07, NAN);
	SEND("PC", "dddddd", 1e8 + 0.25, NAN, 1, 1, 1, 0);
	SEND("DC", "444444", -12345678, S32_MAX, 0, 0, 0, S32_MAX);
	SEND("SS", "1111111", 0, 12, 45, 0, 0, 4, 1);
	EXPECT_EQ(1, self->feed->obs_sets.count);
	view = feed_finish(self->feed);
	ASSERT_EQ(4, view.epoch->sat_count);
	ASSERT_EQ(3, view.epoch->obs_count);
	EXPECT_EQ(2, VALUE(view, fix, sats_used));
	EXPECT_EQ(358000000, find_sat(view, "G05")->azimuth);
	EXPECT_EQ(-2000000, find_sat(view, "R10")->elevation);
	EXPECT_EQ(-7, find_sat(view, "R10")->sv.channel);
	EXPECT_EQ(5, find_sat(view, "R00")->sv.channel);
	EXPECT_EQ(GNSS_EPOCH_SAT_HAS_CN0 | GNSS_EPOCH_SAT_HAS_USED | GNSS_EPOCH_SAT_USED,
		  find_sat(view, "R03")->flags);

	obs = find_obs(view, "G05", "1C");
	EXPECT_EQ(18737028625000000, obs->range);
	EXPECT_EQ(100000000250000000, obs->phase);
	EXPECT_EQ(NANO(1234.5678), obs->doppler);
	EXPECT_EQ(44000000, obs->cn0);
	EXPECT_EQ(GNSS_EPOCH_OBS_HAS_RANGE, find_obs(view, "R10", "1C")->flags);
}

TEST_F(unistar, short_and_relative_forms)
{
	const struct gnss_epoch_obs *obs;
	struct gnss_epoch_view view;

	SEND("~~", "4", TOD);
	SEND("SI", "111", 5, 211, 6);
	SEND("rc", "444", -5e8, 1e9, S32_MAX);
	SEND("cp", "444", -(1 << 20), S32_MAX, 1);
	SEND("DC", "444", 1540000, 0, S32_MAX);
	SEND("TC", "222", 90, 0xffff, 1);
	SEND("2r", "222", -19000, S16_MAX, 0);
	SEND("2d", "222", 15400, S16_MAX, 0);
	SEND("2E", "111", 161, 0, 0);
	SEND("5R", "fff", 0x1p-27, NAN, 0);
	SEND("5P", "fff", -0x1p-27, NAN, 0);
	view = feed_finish(self->feed);
	ASSERT_EQ(4, view.epoch->obs_count);

	obs = find_obs(view, "G05", "1C");
	EXPECT_EQ(20985472060000000, obs->range);
	EXPECT_NEAR(NANO((0.07 - 0x1p-20) * 1575.42e6), obs->phase, 100);
	EXPECT_EQ(90000, obs->lock_ms);
	EXPECT_EQ(37474057250000000, find_obs(view, "C01", "2I")->range);

	obs = find_obs(view, "G05", "2W");
	EXPECT_EQ(20985472060000000 + NANO(1e-8 * LIGHT), obs->range);
	EXPECT_NEAR(NANO(-121.2), obs->doppler, 100);
	EXPECT_EQ(40250000, obs->cn0);

	obs = find_obs(view, "G05", "5X");
	EXPECT_EQ(20985472060000000 + NANO(0x1p-27 * LIGHT), obs->range);
	EXPECT_NEAR(NANO((0.07 - 0x1p-27) * 1176.45e6), obs->phase, 100);
}

TEST_F(unistar, a_slot_lasts_while_its_channel_is_tracked)
{
	static const int second_id[] = { 46, 46, 1, 46 };

	for (size_t i = 0; i < ARRAY_SIZE(second_id); i++) {
		SEND("~~", "4", TOD + 1000 * i);
		SEND("SI", "11", 2, second_id[i]);
		if (!i)
			SEND("NN", "1", 5);
		SEND("EL", "11", 1, 1);
	}
	feed_finish(self->feed);
	EXPECT_NE(NULL, find_sat(EPOCH(1), "R05"));
	EXPECT_NE(NULL, find_sat(EPOCH(3), "R00"));
}

TEST_F(unistar, a_lost_opening_merges_no_epochs)
{
	SEND("~~", "4", TOD);
	SEND("PG", "dddf1", 0, 0, 1, 1, 1);
	SEND("PG", "dddf1", 0, 0, 2, 1, 1);
	SEND("::", "4", TOD + 1000);
	feed_finish(self->feed);
	ASSERT_EQ(2, self->feed->epochs.count);
	EXPECT_EQ(NANO(1), VALUE(EPOCH(0), fix, alt_hae));
	EXPECT_EQ(NANO(2), VALUE(EPOCH(1), fix, alt_hae));
}

TEST_F(unistar, impossible_messages_are_counted_and_yield_nothing)
{
	SEND("EL", "1", 45);
	SEND("~~", "4", 86400000);
	SEND("~~", "2", 0);
	SEND("RD", "2111", 2022, 2, 30, 0);
	SEND("GT", "42", 604800000, 0);
	SEND("NT", "42", 0, 1462);
	SEND("PG", "dddf1", 2, 0, 0, 1, 1);
	send_body(self->feed, "SI", (struct body){ .size = GNSS_EPOCH_MAX_SATS + 1 });
	SEND("SI", "11", 1, 45);
	SEND("NN", "11", 1, 2);
	SEND("EL", "1", 45);
	SEND("FC", "22", 0, 0);
	feed_finish(self->feed);
	EXPECT_EQ(9, self->feed->decoder.malformed);
	EXPECT_EQ(0, self->feed->epochs.count);
}

TEST_HARNESS_MAIN
