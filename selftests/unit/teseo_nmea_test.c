// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Teseo's sentences: the documents' examples, and some of our own. */
#include "kselftest_harness.h"
#include "lib/body.h"

#define L1		1575.42
#define NCO		(-47000.0)
#define MODULUS		59958491.6

#define STEERED		0xa000
#define UNDONE		4	/* BeiDou's inversion */
#define GOOD		3	/* available, and the preamble locked */

#define EPOCH(index)	(self->feed->epochs.at[index])

FIXTURE(teseo) {
	struct feed *feed;
};

FIXTURE_SETUP(teseo)
{
	self->feed = feed_new(GNSS_UNKNOWN);
}

FIXTURE_TEARDOWN(teseo)
{
	feed_free(self->feed);
}

static void send_time(struct feed *feed, int week, int tow, int validity, int system, int leap)
{
	feed_nmea(feed, "PSTMTG,%d,%d.0,0,1,%d,0.0,a000,1,%d,0,0,0,0,0,0.0,0,%d", week, tow,
		  validity, system, leap);
}

static void send_tg(struct feed *feed, int tow, int config, int aux)
{
	feed_nmea(feed, "PSTMTG,2240,%d.0,0,1,9,%f,%04x,1,0,0,0,0,0,%d,-12.5,0,18", tow, NCO,
		  config, aux);
}

static void send_ts(struct feed *feed, int id, double range, double frequency, int flags)
{
	feed_nmea(feed, "PSTMTS,1,%d,%.3f,%.4f,-1000.500,%d,40,5000,0,0,0,0,-128", id, range,
		  frequency, flags);
}

TEST_F(teseo, the_documents_example)
{
	static const char text[] =
		"$PSTMTG,2122,228200.99999997,0,30470117,1,-47402.1515,a000,33423,0,0,2122,228200.99999997,1,118,0.000,135,18,1370036460,21905,272472106*48\r\n"
		"$PSTMTS,3,5,23014252.000,-50964.86,-120940740.465,414863,25,735349,-328,4909,42,0,28*3A\r\n"
		"$PSTMTS,2,405,23014149.625,-39710.89,-94239106.008,398727,25,555743,-175,11004,567,0,-128*18\r\n";
	const struct gnss_epoch_obs *l1, *l2;
	struct gnss_epoch_view view;

	feed_bytes(self->feed, text, strlen(text));
	view = feed_finish(self->feed);
	EXPECT_EQ(2122, VALUE(view, time, gps_week));
	EXPECT_EQ(228200999999970, VALUE(view, time, gps_tow));
	EXPECT_EQ(GNSS_EPOCH_TIME_COARSE, VALUE(view, health, time_source));
	EXPECT_EQ(0, VALUE(view, health, leap_confirmed));
	EXPECT_EQ(28000000, find_sat(view, "G05")->elevation);

	l1 = find_obs(view, "G05", "1C");
	l2 = find_obs(view, "G05", "2L");
	ASSERT_TRUE(l1 && l2);
	EXPECT_EQ(23014252000000000, l1->range);
	EXPECT_EQ(120940740465000000, l1->phase);
	EXPECT_EQ(NANO(-3562.7085), l1->doppler);
	EXPECT_EQ(25000000, l1->cn0);
	EXPECT_EQ(735349, l1->lock_ms);
	EXPECT_EQ(GNSS_EPOCH_OBS_MULTIPATH | GNSS_EPOCH_OBS_RANGE_SUSPECT |
		  GNSS_EPOCH_OBS_PHASE_SUSPECT, l1->flags & ~0xfff);

	/* The two bands tell of one motion, and each phase follows its range. */
	EXPECT_NEAR(l1->doppler * 120 / 154, l2->doppler, NANO(3));
	EXPECT_NEAR(gnss_in_wavelengths(l2->range, 1227600000), l2->phase, NANO(50));
	EXPECT_TRUE(l2->flags & GNSS_EPOCH_OBS_HALF_CYCLE);
}

TEST_F(teseo, every_range_of_ids)
{
	static const struct {
		int id;
		const char *sv, *code;
		double mhz;
	} signals[] = {
		{ 32, "G32", "1C", L1 }, { 416, "G16", "2L", 1227.6 },
		{ 516, "G16", "5Q", 1176.45 }, { 1316, "G16", "1L", L1 },
		{ 33, "S20", "1C", L1 }, { 138, "S38", "1C", L1 },
		{ 65, "R00", "1C", 1598.0625 }, { 492, "R00", "2C", 1248.625 },
		{ 316, "E16", "1X", L1 }, { 616, "E16", "5Q", 1176.45 },
		{ 666, "E16", "7Q", 1207.14 }, { 736, "E36", "6C", 1278.75 },
		{ 141, "C01", "2I", 1561.098 }, { 177, "C37", "2I", 1561.098 },
		{ 978, "C38", "2I", 1561.098 }, { 1003, "C63", "2I", 1561.098 },
		{ 599, "C59", "7I", 1207.14 }, { 913, "C63", "5P", 1176.45 },
		{ 1041, "C01", "6I", 1268.52 }, { 1203, "C63", "7D", 1207.14 },
		{ 1603, "C63", "1P", L1 }, { 816, "I16", "5A", 1176.45 },
		{ 183, "J01", "1Z", L1 }, { 202, "J10", "1C", L1 }, { 203, "J04", "1E", L1 },
		{ 214, "J02", "2L", 1227.6 }, { 246, "J09", "5Q", 1176.45 },
		{ 253, "J01", "1L", L1 },
	};
	struct gnss_epoch_view view;

	send_tg(self->feed, 1000, STEERED, UNDONE);
	for (size_t i = 0; i < ARRAY_SIZE(signals); i++)
		send_ts(self->feed, signals[i].id, 2e7, 100 + NCO * signals[i].mhz / L1, GOOD);
	send_ts(self->feed, 100, 2e7, 0, GOOD);
	send_ts(self->feed, 1604, 2e7, 0, GOOD);
	send_ts(self->feed, 1, 2e7, 0, 0);
	view = feed_finish(self->feed);

	ASSERT_EQ(ARRAY_SIZE(signals), view.epoch->obs_count);
	for (size_t i = 0; i < ARRAY_SIZE(signals); i++) {
		ASSERT_EQ(&view.obs[i], find_obs(view, signals[i].sv, signals[i].code));
		EXPECT_NEAR(NANO(100), view.obs[i].doppler, NANO(1e-4));
		EXPECT_EQ(NANO(1000.5), view.obs[i].phase);
	}
}

TEST_F(teseo, front_ends)
{
	static const struct {
		int config;
		double offset;
	} cases[] = {
		{ 0x2000, -47122.395833492 }, { 0x2100, -40526.3157897 },
		{ 0xa100, NCO }, { 0x2f00, NCO },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		send_tg(self->feed, 1000 + i, cases[i].config, 8);
		send_ts(self->feed, 1, 2e7, 0, GOOD);
	}
	feed_finish(self->feed);
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		EXPECT_EQ(NANO(-cases[i].offset), EPOCH(i).obs[0].doppler);
	EXPECT_EQ(NANO(-12.5), VALUE(EPOCH(0), fix, clock_bias));
}

TEST_F(teseo, beidou_inverted)
{
	struct gnss_epoch_view view;

	send_tg(self->feed, 1000, STEERED, 0);
	send_ts(self->feed, 150, 2e7, -100 - NCO * 1561.098 / L1, GOOD);
	send_ts(self->feed, 860, 2e7, -100 - NCO * 1176.45 / L1, GOOD);
	send_ts(self->feed, 1550, 2e7, 100 + NCO, GOOD);
	view = feed_finish(self->feed);
	for (int i = 0; i < 3; i++) {
		EXPECT_NEAR(NANO(100), view.obs[i].doppler, NANO(1e-4));
		EXPECT_EQ(NANO(i < 2 ? -1000.5 : 1000.5), view.obs[i].phase);
	}
}

TEST_F(teseo, glonass_slot_holds_for_both_bands)
{
	struct gnss_epoch_view view;

	send_tg(self->feed, 1000, STEERED, UNDONE);
	feed_nmea(self->feed, "PSTMTS,3,87,2e7,0.0,0.000,3,40,1,0,0,0,5,60");
	feed_nmea(self->feed, "PSTMTS,2,487,2e7,0.0,1.0,3,40,1,0,0,0,0,-128");
	feed_nmea(self->feed, "PSTMTS,2,70,2e7,0.0,1.0,3,40,1,0,0,0,0,30");
	view = feed_finish(self->feed);
	EXPECT_FALSE(find_obs(view, "R05", "1C")->flags & GNSS_EPOCH_OBS_HAS_PHASE);
	EXPECT_EQ(1, find_obs(view, "R05", "2C")->sv.channel);
	EXPECT_EQ(-2, find_obs(view, "R00", "1C")->sv.channel);
	EXPECT_EQ(1, view.epoch->sat_count);
}

TEST_F(teseo, ranges_agree_across_200_ms)
{
	send_tg(self->feed, 1000, STEERED, UNDONE);
	send_ts(self->feed, 1, 2e7 + 2 * MODULUS, 0, GOOD);
	send_ts(self->feed, 123, 4e7 - MODULUS, 0, GOOD);

	/* The clock is 130 ms ahead, so that the longer range has wrapped. */
	send_tg(self->feed, 1001, STEERED, UNDONE);
	send_ts(self->feed, 2, 2.9e7, 0, 1);
	send_ts(self->feed, 1, 5.9e7, 0, GOOD);
	send_ts(self->feed, 301, 6.5e7 - MODULUS, 0, GOOD);
	feed_finish(self->feed);
	EXPECT_EQ(NANO(2e7), EPOCH(0).obs[0].range);
	EXPECT_EQ(NANO(4e7), EPOCH(0).obs[1].range);
	EXPECT_EQ(NANO(6e6), EPOCH(1).obs[2].range - EPOCH(1).obs[1].range);
}

TEST_F(teseo, flags)
{
	static const struct {
		u32 dsp, obs;
	} cases[] = {
		{ GOOD | 0x80, 0 },
		{ 1, GNSS_EPOCH_OBS_RANGE_SUSPECT },
		{ GOOD | 1 << 2, GNSS_EPOCH_OBS_MULTIPATH },
		{ GOOD | 1 << 4, GNSS_EPOCH_OBS_SLIP },
		{ GOOD | 1 << 8, GNSS_EPOCH_OBS_HALF_CYCLE },
		{ GOOD | 1 << 15, GNSS_EPOCH_OBS_SLIP },
		{ GOOD | 1 << 18, GNSS_EPOCH_OBS_PHASE_SUSPECT },
		{ GOOD | 1 << 25, GNSS_EPOCH_OBS_SPOOFED },
	};

	send_tg(self->feed, 1000, STEERED, UNDONE);
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		send_ts(self->feed, 1 + i, 2e7, 0, cases[i].dsp);
	feed_finish(self->feed);
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		EXPECT_EQ(cases[i].obs, EPOCH(0).obs[i].flags & ~0xfff);
	EXPECT_EQ(1, VALUE(EPOCH(0), health, spoofing));
}

TEST_F(teseo, neither_layout_is_read_as_the_other)
{
	static const char old[] =
		"PSTMTS,1,19,25909254.25,-47819.17,01,49,3042495,1,1.0,2.0,3.0,4.0,5.0,6.0,7.0,8.0,14,9.0,0.00,0,0,0,0";

	feed_nmea(self->feed, "%s", old);
	send_tg(self->feed, 1000, STEERED, UNDONE);
	feed_nmea(self->feed, "%s", old);
	send_tg(self->feed, 1001, 0x002a, 0);
	send_ts(self->feed, 1, 2e7, 0, GOOD);
	feed_nmea(self->feed, "%s", old);
	feed_finish(self->feed);
	EXPECT_EQ(2, self->feed->decoder.malformed);
	EXPECT_EQ(0, EPOCH(0).epoch->obs_count);
	ASSERT_EQ(1, EPOCH(1).epoch->obs_count);
	EXPECT_EQ(GNSS_EPOCH_OBS_HAS_RANGE | GNSS_EPOCH_OBS_HAS_DOPPLER | GNSS_EPOCH_OBS_HAS_CN0 |
		  GNSS_EPOCH_OBS_HAS_LOCK | GNSS_EPOCH_OBS_SYSTEM_BIAS, EPOCH(1).obs[0].flags);
}

TEST_F(teseo, observables_whose_time_was_lost_are_dropped)
{
	send_tg(self->feed, 1000, STEERED, UNDONE);
	send_ts(self->feed, 1, 2e7, 0, GOOD);
	send_ts(self->feed, 1, 2.1e7, 0, GOOD);
	send_ts(self->feed, 2, 2.1e7, 0, GOOD);
	EXPECT_EQ(1, feed_finish(self->feed).epoch->obs_count);
	EXPECT_EQ(1, self->feed->epochs.count);
}

TEST_F(teseo, time_scales)
{
	/* Each is one second after the last. */
	send_time(self->feed, 2240, 1, 9, 0, 18);
	send_time(self->feed, 2240, 2 - 18 + 10800, 10, 1, 18);
	send_time(self->feed, 2240 - 1024, 3, 8, 3, 18);
	send_time(self->feed, 2239, 604800 + 4 - 14, 7, 7, 18);
	send_time(self->feed, 1, 5, 2, 0, 0);
	send_time(self->feed, 1, 6, 0, 0, -1);
	send_time(self->feed, 2240, 7, 9, 15, 18);
	feed_finish(self->feed);
	ASSERT_EQ(7, self->feed->epochs.count);
	for (int i = 0; i < 6; i++) {
		EXPECT_EQ(2240, VALUE(EPOCH(i), time, gps_week));
		EXPECT_EQ(NANO(i + 1), VALUE(EPOCH(i), time, gps_tow));
	}
	EXPECT_EQ(GNSS_EPOCH_TIME_SATELLITES, VALUE(EPOCH(2), health, time_source));
	EXPECT_EQ(GNSS_EPOCH_TIME_PROPAGATED, VALUE(EPOCH(3), health, time_source));
	EXPECT_EQ(GNSS_EPOCH_TIME_COARSE, VALUE(EPOCH(4), health, time_source));
	EXPECT_EQ(GNSS_EPOCH_TIME_NONE, VALUE(EPOCH(5), health, time_source));
	EXPECT_EQ(0, EPOCH(6).epoch->time.present);
}

TEST_F(teseo, a_stored_leap_count_pairs_the_sentences_and_is_marked)
{
	feed_nmea(self->feed, "PSTMUTC,010904.000,13122022,1354928944,15,1");
	send_time(self->feed, 2240, 176959, 9, 0, 15);
	send_time(self->feed, 2240, 176960, 9, 0, 15);
	feed_nmea(self->feed, "PSTMUTC,010903.000,13122022,1354928943,18,2");
	send_time(self->feed, 2240, 176961, 9, 0, 18);
	feed_finish(self->feed);
	ASSERT_EQ(3, self->feed->epochs.count);
	EXPECT_EQ(15, VALUE(EPOCH(0), time, leap_seconds));
	EXPECT_EQ(0, VALUE(EPOCH(1), health, leap_confirmed));
	EXPECT_EQ(1, VALUE(EPOCH(2), health, leap_confirmed));
}

TEST_F(teseo, pulse_and_antenna)
{
	for (int i = 0; i < 3; i++) {
		feed_nmea(self->feed, "GPZDA,01090%d.00,13,12,2022,,", i);
		feed_nmea(self->feed, "PSTMANTENNASTATUS,%d,0,0,0", i + 1);
		feed_nmea(self->feed,
			  "PSTMPPSDATA,1,%d,1,0,1,0,0.500000,0,633,633,633,633,0,0,2,9,0,3,1,0,18,0,0,0,-7.512e-09,65473987.45,25999995.02,4",
			  i != 1);
	}
	feed_finish(self->feed);
	ASSERT_EQ(3, self->feed->epochs.count);
	EXPECT_EQ(1, VALUE(EPOCH(0), health, pulse_valid));
	EXPECT_EQ(-7512, VALUE(EPOCH(0), health, pulse_error));
	EXPECT_EQ(18, VALUE(EPOCH(0), time, leap_seconds));
	EXPECT_EQ(0, VALUE(EPOCH(1), health, pulse_valid));
	EXPECT_EQ(GNSS_EPOCH_ANTENNA_OPEN, VALUE(EPOCH(0), health, antenna));
	EXPECT_EQ(GNSS_ABSENT, VALUE(EPOCH(2), health, antenna));
}

TEST_F(teseo, damage_is_counted_and_echoes_are_not)
{
	feed_nmea(self->feed, "PSTMTG,2240,604801.0,0,1,9,0.0,a000");
	feed_nmea(self->feed, "PSTMTG,2240");
	feed_nmea(self->feed, "PSTMUTC,250000.000,13122022,0,18,2");
	feed_nmea(self->feed, "PSTMPPSDATA,1,2,1");
	feed_nmea(self->feed, "PSTMANTENNASTATUS,x");
	feed_nmea(self->feed, "PSTMANTENNASTATUS");
	feed_nmea(self->feed, "PSTMTGX,1");
	feed_finish(self->feed);
	EXPECT_EQ(5, self->feed->decoder.malformed);
	EXPECT_EQ(0, self->feed->epochs.count);
}

TEST_HARNESS_MAIN
