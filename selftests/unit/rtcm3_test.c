// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Standard RTCM3 observations. Expected values are worked out in floating point. */
#include <math.h>

#include "kselftest_harness.h"

#include "lib/msm.h"

#define LIGHT_MS	299792.458
#define L1_HZ		1575.42e6

/* Billionths against whole units, to a micrometre or its like. */
#define EXPECT_NEAR(expected, billionths) \
	EXPECT_GT(1e-6, fabs((billionths) * 1e-9 - (expected)))

FIXTURE(rtcm3) {
	struct feed *feed;
};

FIXTURE_SETUP(rtcm3)
{
	self->feed = feed_new(GNSS_UNKNOWN);
}

FIXTURE_TEARDOWN(rtcm3)
{
	feed_free(self->feed);
}

TEST_F(rtcm3, every_level_gives_what_it_has)
{
	unsigned int level;

	for (level = 1; level <= 7; level++) {
		double rough = (level >= 4 ? 70 : 0) + 0.5;
		double range_unit = ldexp(1, level >= 6 ? -29 : -24);
		double phase_unit = ldexp(1, level >= 6 ? -31 : -29);
		const struct gnss_epoch_obs *obs;

		feed_msm(self->feed, 1070 + level, level * 1000, .rough_range = 512,
			 .rough_rate = -600, .fine_range = -1234, .fine_phase = 4321,
			 .cn0 = 45, .fine_rate = 2500);
		obs = find_obs(feed_finish(self->feed), "G01", "1C");
		ASSERT_NE(NULL, obs);

		EXPECT_NEAR(level == 2 ? 0 : (rough - 1234 * range_unit) * LIGHT_MS, obs->range);
		EXPECT_NEAR(level == 1 ? 0 : (rough + 4321 * phase_unit) * L1_HZ / 1000,
			    obs->phase);
		EXPECT_NEAR(level == 5 || level == 7 ? 599.75 * L1_HZ / 299792458 : 0,
			    obs->doppler);
		EXPECT_EQ(level >= 6 ? 2812500 : level >= 4 ? 45000000 : 0, obs->cn0);
		EXPECT_EQ(level <= 3, !!(obs->flags & GNSS_EPOCH_OBS_MODULO_1MS));
		EXPECT_EQ(level != 2, !!(obs->flags & GNSS_EPOCH_OBS_HAS_RANGE));
	}
}

TEST_F(rtcm3, invalid_values_are_absent)
{
	struct gnss_epoch_view view;

	feed_msm(self->feed, 1077, 0, true, .fine_range = -(1 << 19), .rough_rate = -(1 << 13));
	feed_msm(self->feed, 1097, 0, true, .fine_phase = -(1 << 23), .fine_rate = -(1 << 14));
	feed_msm(self->feed, 1114, 0, true, .whole_ms = 255, .cn0 = 30);
	feed_msm(self->feed, 1104, 0, .whole_ms = 255);
	view = feed_finish(self->feed);

	ASSERT_EQ(3, view.epoch->obs_count);
	EXPECT_EQ(GNSS_EPOCH_OBS_HAS_PHASE | GNSS_EPOCH_OBS_HAS_LOCK, view.obs[0].flags);
	EXPECT_EQ(GNSS_EPOCH_OBS_HAS_RANGE, view.obs[1].flags);
	EXPECT_EQ(GNSS_EPOCH_OBS_HAS_CN0, view.obs[2].flags);
}

TEST_F(rtcm3, masks_may_be_sparse_large_or_split)
{
	struct gnss_epoch_view view;

	/* 30 satellites of 3 signals: 90 cells, less the first 62 but one. */
	feed_msm(self->feed, 1124, 0, true, GENMASK_ULL(63, 34),
		 MSM_SIGNAL(2) | MSM_SIGNAL(8) | MSM_SIGNAL(14), GENMASK_ULL(61, 0) & ~BIT_ULL(4));
	feed_msm(self->feed, 1124, 0, false, MSM_SATELLITE(63), MSM_SIGNAL(31));
	view = feed_finish(self->feed);

	EXPECT_EQ(1, self->feed->epochs.count);
	EXPECT_EQ(30, view.epoch->obs_count);
	EXPECT_TRUE(find_obs(view, "C02", "6I") && find_obs(view, "C21", "7I") &&
		    find_obs(view, "C30", "2I") && find_obs(view, "C63", "1P"));
}

TEST_F(rtcm3, only_the_impossible_is_refused)
{
	struct packet packet = msm_packet((struct msm_fields){ .type = 1077 });

	packet.bits -= 8;
	feed_rtcm3(self->feed, &packet);
	feed_msm(self->feed, 1077, 604800000);
	feed_msm(self->feed, 1087, 86401000);
	feed_msm(self->feed, 1078, 0);
	feed_finish(self->feed);

	EXPECT_EQ(3, self->feed->decoder.malformed);
	EXPECT_EQ(0, self->feed->epochs.count);
}

TEST_F(rtcm3, an_unknown_signal_costs_no_measurement)
{
	struct gnss_epoch_view view;

	feed_msm(self->feed, 1077, 0, .signals = MSM_SIGNAL(1) | MSM_SIGNAL(5), .rough_rate = 3);
	view = feed_finish(self->feed);

	ASSERT_EQ(2, view.epoch->obs_count);
	EXPECT_EQ(5, view.obs[1].signal.id);
	EXPECT_TRUE(view.obs[1].flags & GNSS_EPOCH_OBS_HAS_PHASE_RANGE);
	EXPECT_NEAR(70 * LIGHT_MS, view.obs[1].phase_range);
	EXPECT_NEAR(3, view.obs[1].range_rate);
}

TEST_F(rtcm3, glonass_phase_is_a_distance_until_the_channel_is_told)
{
	struct packet ephemeris = {};
	struct gnss_epoch_view view;

	feed_msm(self->feed, 1084, 1000);
	view = feed_finish(self->feed);
	EXPECT_EQ(GNSS_EPOCH_NO_CHANNEL, view.obs[0].sv.channel);
	EXPECT_NEAR(70 * LIGHT_MS, view.obs[0].phase_range);

	feed_msm(self->feed, 1085, 2000, .info = 7 - 4);
	feed_msm(self->feed, 1086, 3000);
	EXPECT_NEAR(70 * (1602000 - 4 * 562.5), feed_finish(self->feed).obs[0].phase);

	packet_put(&ephemeris, 12, 1020);
	packet_put(&ephemeris, 6, 1);
	packet_put(&ephemeris, 5, 7 + 2);
	ephemeris.bits = 360;
	feed_rtcm3(self->feed, &ephemeris);
	feed_msm(self->feed, 1087, 4000, .info = 15);
	EXPECT_EQ(2, feed_finish(self->feed).obs[0].sv.channel);
}

TEST_F(rtcm3, lock_time_and_half_cycle_are_separate_facts)
{
	static const struct {
		unsigned int type, indicator, ms, step;
	} cases[] = {
		{ 1074, 0, 0, 32 }, { 1074, 1, 32, 32 }, { 1074, 14, 262144, 262144 },
		{ 1074, 15, 524288, 0 }, { 1077, 63, 63, 1 }, { 1077, 64, 64, 2 },
		{ 1077, 100, 144, 4 }, { 1077, 703, 66060288, 1048576 }, { 1077, 704, 67108864, 0 },
		{ 1077, 705, 0, 0 },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		const struct gnss_epoch_obs *obs;

		feed_msm(self->feed, cases[i].type, i * 1000, .lock = cases[i].indicator,
			 .half_cycle = 1);
		obs = feed_finish(self->feed).obs;
		EXPECT_EQ(cases[i].ms, obs->lock_ms);
		EXPECT_EQ(cases[i].step, obs->lock_step_ms);
		EXPECT_EQ(GNSS_EPOCH_OBS_HALF_CYCLE,
			  obs->flags & (GNSS_EPOCH_OBS_HALF_CYCLE | GNSS_EPOCH_OBS_SLIP));
	}
}

TEST_F(rtcm3, the_finest_source_wins_and_the_others_fill_its_gaps)
{
	int order;

	for (order = 0; order <= 1; order++) {
		struct gnss_epoch_view view;

		if (order)
			feed_msm(self->feed, 1075, 1000, true, .rough_rate = -1, .cn0 = 40);
		feed_msm(self->feed, 1076, order * 1000, !order, .fine_range = 1);
		if (!order)
			feed_msm(self->feed, 1075, 0, .rough_rate = -1, .cn0 = 40);
		view = feed_finish(self->feed);

		ASSERT_EQ(1, view.epoch->obs_count);
		EXPECT_NEAR((70 + ldexp(1, -29)) * LIGHT_MS, view.obs[0].range);
		EXPECT_NEAR(L1_HZ / 299792458, view.obs[0].doppler);
		EXPECT_EQ(40 * GNSS_MICRO, view.obs[0].cn0);
	}

	feed_msm(self->feed, 1074, 2000, true, .fine_range = 16);
	feed_msm(self->feed, 1077, 2000, .whole_ms = 255, .cn0 = 1);
	EXPECT_NEAR((70 + ldexp(16, -24)) * LIGHT_MS, feed_finish(self->feed).obs[0].range);
	EXPECT_NEAR(70 * L1_HZ / 1000, feed_finish(self->feed).obs[0].phase);
}

TEST_F(rtcm3, observations_beyond_the_limit_are_flagged)
{
	struct gnss_epoch_view view;
	int id;

	for (id = 1; id <= 7; id++)
		feed_msm(self->feed, 1074, 0, id < 7, U64_MAX, MSM_SIGNAL(id));
	view = feed_finish(self->feed);

	EXPECT_EQ(GNSS_EPOCH_MAX_OBS, view.epoch->obs_count);
	EXPECT_EQ(GNSS_EPOCH_TRUNCATED, FLAGS(view));
}

static struct packet legacy_header(unsigned int type)
{
	struct packet packet = {};

	packet_put(&packet, 12, type);
	packet_skip(&packet, 12 + (type >= 1009 ? 27 : 30) + 1);
	packet_put(&packet, 5, 1);
	packet_skip(&packet, 4);
	return packet;
}

TEST_F(rtcm3, legacy_messages_have_sbas_and_gaps)
{
	struct packet packet = legacy_header(1004);
	struct gnss_epoch_view view;

	packet_put(&packet, 6, 53);
	packet_put(&packet, 1, 0);
	packet_put(&packet, 24, 1000);
	packet_put(&packet, 20, -2000);
	packet_put(&packet, 7, 50);
	packet_put(&packet, 8, 120);
	packet_put(&packet, 8, 161);
	packet_put(&packet, 2, 0);
	packet_put(&packet, 14, -8192);
	packet_put(&packet, 20, -524288);
	packet_skip(&packet, 7 + 8);
	feed_rtcm3(self->feed, &packet);
	view = feed_finish(self->feed);

	ASSERT_EQ(1, view.epoch->obs_count);
	ASSERT_NE(NULL, find_obs(view, "S33", "1C"));
	EXPECT_NEAR(120 * LIGHT_MS + 20, view.obs[0].range);
	EXPECT_NEAR((120 * LIGHT_MS + 19) * L1_HZ / 299792458, view.obs[0].phase);
	EXPECT_EQ((50 * 4 - 120) * 1000, view.obs[0].lock_ms);
	EXPECT_EQ(40250000, view.obs[0].cn0);

	packet.bits -= 8;
	feed_rtcm3(self->feed, &packet);
	EXPECT_EQ(1, self->feed->decoder.malformed);
}

TEST_F(rtcm3, legacy_messages_without_milliseconds_say_so)
{
	struct packet packet = legacy_header(1009);
	const struct gnss_epoch_obs *obs;

	packet_put(&packet, 6, 9);
	packet_put(&packet, 1, 1);
	packet_put(&packet, 5, 7 - 2);
	packet_put(&packet, 25, 25000000);
	packet_skip(&packet, 20);
	packet_put(&packet, 7, 127);
	feed_rtcm3(self->feed, &packet);
	obs = find_obs(feed_finish(self->feed), "R09", "1P");

	ASSERT_NE(NULL, obs);
	EXPECT_EQ(-2, obs->sv.channel);
	EXPECT_NEAR(500000, obs->range);
	EXPECT_EQ(937000, obs->lock_ms);
	EXPECT_TRUE(obs->flags & GNSS_EPOCH_OBS_MODULO_2MS);
}

TEST_F(rtcm3, the_station_is_given_once)
{
	struct packet packet = {};

	packet_put(&packet, 12, 1006);
	packet_put(&packet, 12, 0);
	packet_skip(&packet, 10);
	packet_put(&packet, 38, 11141045999);
	packet_put(&packet, 40, -48507297108 & GENMASK_ULL(37, 0));
	packet_put(&packet, 40, 39755214643);
	feed_rtcm3(self->feed, &packet);
	EXPECT_EQ(1, self->feed->decoder.malformed);

	packet_put(&packet, 16, 15000);
	feed_rtcm3(self->feed, &packet);
	feed_msm(self->feed, 1074, 0);
	EXPECT_NEAR(-4850729.7108, VALUE(feed_finish(self->feed), station, y));
	EXPECT_NEAR(1.5, VALUE(feed_finish(self->feed), station, antenna_height));
	feed_msm(self->feed, 1074, 1000);
	EXPECT_EQ(GNSS_ABSENT, VALUE(feed_finish(self->feed), station, y));
}

TEST_HARNESS_MAIN
