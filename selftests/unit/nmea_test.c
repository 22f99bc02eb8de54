// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The standard sentences: their values, their syntax and their numbering. */
#include "kselftest_harness.h"

#include "lib/feed.h"
#include "portable/standard/nmea/fields.h"

#define PLACE	"4807.5000,N,01130.0000,W"
#define GGA	"GPGGA,123519," PLACE ",1,08,0.9,545.4,M,46.9,M,,"
#define MM	1000000LL

FIXTURE(nmea) {
	struct feed *feed;
};

FIXTURE_SETUP(nmea)
{
	self->feed = feed_new(GNSS_UNKNOWN);
}

FIXTURE_TEARDOWN(nmea)
{
	feed_free(self->feed);
}

TEST_F(nmea, one_epoch_holds_every_sentence)
{
	struct gnss_epoch_view view;

	feed_nmea(self->feed, "GPRMC,123519,A," PLACE ",10.0,84.4,230394,3.1,W,A");
	feed_nmea(self->feed, "GPGGA,123519," PLACE ",4,08,0.9,545.4,M,-46.9,M,1.5,0042");
	feed_nmea(self->feed, "GPGSA,A,3,04,,,,,,,,,,,,2.5,1.3,2.1");
	feed_nmea(self->feed, "GPGSV,1,1,02,04,40,083,46,05,-1,308,");
	feed_nmea(self->feed, "GPGST,123519,0.6,0.23,0.20,273.6,0.21,0.22,0.31");
	view = feed_finish(self->feed);

	ASSERT_EQ(1, self->feed->epochs.count);
	EXPECT_EQ(gnss_day_of_date(1994, 3, 23), VALUE(view, time, utc_day));
	EXPECT_EQ(45319 * GNSS_NANO, VALUE(view, time, utc_tod));
	EXPECT_EQ(GNSS_ABSENT, VALUE(view, time, gps_tow));
	EXPECT_EQ(GNSS_EPOCH_MODE_3D, VALUE(view, fix, mode));
	EXPECT_EQ(GNSS_EPOCH_QUALITY_RTK_FIXED, VALUE(view, fix, quality));
	EXPECT_EQ(48125 * GNSS_NANO, VALUE(view, fix, lat));
	EXPECT_EQ(-11500 * GNSS_NANO, VALUE(view, fix, lon));
	EXPECT_EQ(545400 * MM, VALUE(view, fix, alt_msl));
	EXPECT_EQ(498500 * MM, VALUE(view, fix, alt_hae));
	EXPECT_EQ(5144444444, VALUE(view, fix, speed));
	EXPECT_EQ(84400 * MM, VALUE(view, fix, track));
	EXPECT_EQ(900 * MM, VALUE(view, fix, hdop));
	EXPECT_EQ(2500 * MM, VALUE(view, fix, pdop));
	EXPECT_EQ(1500 * MM, VALUE(view, fix, correction_age));
	EXPECT_EQ(42, VALUE(view, fix, correction_station));
	EXPECT_EQ(310 * MM, VALUE(view, fix, sigma_up));

	ASSERT_EQ(2, view.epoch->sat_count);
	EXPECT_TRUE(find_sat(view, "G04")->flags & GNSS_EPOCH_SAT_USED);
	EXPECT_EQ(46 * GNSS_MICRO, find_sat(view, "G04")->cn0);
	EXPECT_EQ(-GNSS_MICRO, find_sat(view, "G05")->elevation);
	EXPECT_EQ(GNSS_EPOCH_SAT_HAS_AZIMUTH | GNSS_EPOCH_SAT_HAS_ELEVATION |
		  GNSS_EPOCH_SAT_HAS_USED, find_sat(view, "G05")->flags);
}

TEST_F(nmea, any_sentence_with_a_position_will_do)
{
	struct gnss_epoch_view *at;

	feed_nmea(self->feed, "GNGLL," PLACE ",000001,A,D");
	feed_nmea(self->feed, "GNVTG,,T,,M,,N,36.0,K");
	feed_nmea(self->feed, "GNGNS,000002," PLACE ",NAF,21,0.5,10.0,2.0,,");
	feed_nmea(self->feed, "GNRMC,000003,V," PLACE ",,,,,,E");
	feed_finish(self->feed);

	ASSERT_EQ(3, self->feed->epochs.count);
	at = self->feed->epochs.at;
	EXPECT_EQ(GNSS_EPOCH_QUALITY_DGNSS, VALUE(at[0], fix, quality));
	EXPECT_EQ(GNSS_EPOCH_MODE_2D, VALUE(at[0], fix, mode));
	EXPECT_EQ(10 * GNSS_NANO, VALUE(at[0], fix, speed));
	EXPECT_EQ(GNSS_EPOCH_QUALITY_RTK_FLOAT, VALUE(at[1], fix, quality));
	EXPECT_EQ(12 * GNSS_NANO, VALUE(at[1], fix, alt_hae));
	EXPECT_EQ(GNSS_ABSENT, VALUE(at[1], fix, speed));
	EXPECT_EQ(GNSS_EPOCH_QUALITY_DEAD_RECKONING, VALUE(at[2], fix, quality));
	EXPECT_EQ(GNSS_ABSENT, VALUE(at[2], fix, alt_hae));
}

TEST_F(nmea, a_position_repeated_without_a_fix_is_dropped)
{
	struct gnss_epoch_view view;

	feed_nmea(self->feed, "GPRMC,123519,V," PLACE ",0.0,0.0,230394,,");
	feed_nmea(self->feed, "GPGGA,123519," PLACE ",0,02,99.0,545.4,M,46.9,M,,");
	feed_nmea(self->feed, "GPVTG,0.0,T,,M,0.0,N,0.0,K");
	feed_nmea(self->feed, "GPGSA,A,3,04,,,,,,,,,,,,,,");
	view = feed_finish(self->feed);

	EXPECT_EQ(GNSS_EPOCH_MODE_NONE, VALUE(view, fix, mode));
	EXPECT_EQ(GNSS_ABSENT, VALUE(view, fix, lat));
	EXPECT_EQ(GNSS_ABSENT, VALUE(view, fix, speed));
	EXPECT_EQ(GNSS_ABSENT, VALUE(view, fix, hdop));
}

TEST_F(nmea, gsa_decides_the_dimensions_in_any_order)
{
	int gsa_first;

	for (gsa_first = 0; gsa_first <= 1; gsa_first++) {
		feed_nmea(self->feed, "GPZDA,12351%d,23,03,1994,,", gsa_first);
		if (gsa_first)
			feed_nmea(self->feed, "GPGSA,A,2,04,,,,,,,,,,,,,,");
		feed_nmea(self->feed, "GPGGA,12351%d," PLACE ",1,08,,5.0,M,,M,,", gsa_first);
		if (!gsa_first)
			feed_nmea(self->feed, "GPGSA,A,2,04,,,,,,,,,,,,,,");
		feed_nmea(self->feed, "GLGSA,A,1,,,,,,,,,,,,,,,");
		EXPECT_EQ(GNSS_EPOCH_MODE_2D, VALUE(feed_finish(self->feed), fix, mode));
	}
}

TEST_F(nmea, damage_that_passes_the_checksum_is_refused)
{
	static const char * const damaged[] = {
		"GPGGA,243519," PLACE ",1,08,0.9,545.4,M,46.9,M,,",
		"GPGGA,126019," PLACE ",1,08,0.9,545.4,M,46.9,M,,",
		"GPGGA,123560," PLACE ",1,08,0.9,545.4,M,46.9,M,,",
		"GPGGA,12351," PLACE ",1,08,0.9,545.4,M,46.9,M,,",
		"GPGGA,123519,4861.0000,N,01130.0000,W,1,08,0.9,545.4,M,46.9,M,,",
		"GPGGA,123519,9100.0000,N,01130.0000,W,1,08,0.9,545.4,M,46.9,M,,",
		"GPGGA,123519,x807.5000,N,01130.0000,W,1,08,0.9,545.4,M,46.9,M,,",
		"GPGGA,123519,4807.5000,E,01130.0000,W,1,08,0.9,545.4,M,46.9,M,,",
		"GPGGA,123519,4807.5000,,01130.0000,W,1,08,0.9,545.4,M,46.9,M,,",
		"GPGGA,123519,48.1250,N,11.5000,W,1,08,0.9,545.4,M,46.9,M,,",
		"GPGGA,123519,4807.5000,N,,,1,08,0.9,545.4,M,46.9,M,,",
		"GPGGA,123519," PLACE ",11,08,0.9,545.4,M,46.9,M,,",
		"GPGGA,123519," PLACE ",1,08,0.9,54.5.4,M,46.9,M,,",
		"GPGGA,123519," PLACE ",1,08,0.9,99999999999999999999999,M,46.9,M,,",
		"GPGGA,123519," PLACE ",1,08,0.9,545.4,46.9,M,,",
		"GPGGA,123519," PLACE,
		"GPRMC,123519,A," PLACE ",-1.0,484.4,230394,,",
		"GPRMC,123519,A," PLACE ",1.0,84.4,300294,,,Q",
		"GPRMC,123519,," PLACE ",1.0,84.4,230394,,,Q",
		"GPGLL," PLACE ",123519,X",
		"GPVTG,84.4,K,,M,1.0,N,,K",
		"GPGST,123519,-1,-1,,,,,",
		"GPZDA,123519,31,04,2020,,",
		"GPZDA,123519,01,13,2020,,",
		"GPGSV,1,1,01,04,91,483,46",
		"GPGSV,1,2,01,04,40,083,46",
		"GPGSV,1,1,01,G4,40,083,46",
		"GPGSV,3,3,12,2,40,16,00,090,",
		"GPGSA,A,4,04,,,,,,,,,,,,2.5,1.3,2.1",
		"GPGSA,A,3,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,2.5,1.3,2.1",
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(damaged); i++) {
		feed_nmea(self->feed, "%s", damaged[i]);
		ASSERT_EQ(i + 1, self->feed->decoder.malformed)
			TH_LOG("accepted %s", damaged[i]);
	}
	feed_finish(self->feed);
	EXPECT_EQ(0, self->feed->epochs.count);
}

TEST_F(nmea, very_many_decimals_do_not_overflow)
{
	const char *nines = "9999999999999999999999999999999999999999";
	struct gnss_epoch_view view;

	feed_nmea(self->feed, "GPGGA,123559.%s,4807.4%s,N,01130.0%s,E,1,08,0.9,545.%s,M,,M,,",
		  nines, nines, nines, nines);
	view = feed_finish(self->feed);

	EXPECT_EQ(45360 * GNSS_NANO - 1, VALUE(view, time, utc_tod));
	EXPECT_EQ(48125 * GNSS_NANO, VALUE(view, fix, lat));
	EXPECT_EQ(546 * GNSS_NANO, VALUE(view, fix, alt_msl));
}

TEST(numbers_may_have_signs_and_exponents)
{
	static const char text[] = ",-1.25e-3,+2E2,1e,1e+x,.,ff,1000000000000000,-7,1.0";
	struct gnss_fields fields = {
		.next = (const u8 *)text, .end = (const u8 *)text + strlen(text),
	};

	EXPECT_EQ(-1250, gnss_field_fixed(&fields, 6, S32_MIN, S32_MAX));
	EXPECT_EQ(200, gnss_field_fixed(&fields, 0, S32_MIN, S32_MAX));
	EXPECT_FALSE(fields.bad);
	EXPECT_EQ(GNSS_ABSENT, gnss_field_fixed(&fields, 0, S32_MIN, S32_MAX));
	EXPECT_EQ(GNSS_ABSENT, gnss_field_fixed(&fields, 0, S32_MIN, S32_MAX));
	EXPECT_EQ(GNSS_ABSENT, gnss_field_fixed(&fields, 0, S32_MIN, S32_MAX));
	EXPECT_EQ(255, gnss_field_hex(&fields, S64_MAX));
	EXPECT_EQ(GNSS_ABSENT, gnss_field_hex(&fields, S64_MAX));
	EXPECT_EQ(-7, gnss_field_int(&fields, -7, 0));
	EXPECT_EQ(GNSS_ABSENT, gnss_field_int(&fields, 0, 9));
}

TEST_F(nmea, gsv_merges_by_system_satellite_and_signal)
{
	const struct gnss_epoch_sat *sat;
	struct gnss_epoch_view view;

	feed_nmea(self->feed, GGA);
	feed_nmea(self->feed, "GPGSV,1,1,02,04,40,083,41,05,,,30,,,,,,,,,1");
	feed_nmea(self->feed, "GPGSV,1,1,01,04,,,44,8");
	feed_nmea(self->feed, "GPGSV,1,1,01,04,,,20,F");
	feed_nmea(self->feed, "GPGSV,1,1,01,04,,,40,8");
	feed_nmea(self->feed, "GAGSV,1,1,01,04,10,-010,33,7");
	feed_nmea(self->feed, "GLGSV,1,1,02,,10,010,33,,20,020,34");
	feed_nmea(self->feed, "GNGSA,A,3,01,02,03,06,07,08,09,10,11,12,13,14,1.0,1.0,1.0,1");
	feed_nmea(self->feed, "GNGSA,A,3,04,,,,,,,,,,,,1.0,1.0,1.0,1");
	feed_nmea(self->feed, "GNGSA,A,3,01,02,03,05,06,07,08,09,10,11,12,13,14,15,1.0,1.0,1.0,3");
	view = feed_finish(self->feed);

	sat = find_sat(view, "G04");
	ASSERT_EQ(3, sat->level_count);
	EXPECT_EQ(41 * GNSS_MICRO, sat->cn0);
	EXPECT_EQ(83 * GNSS_MICRO, sat->azimuth);
	EXPECT_TRUE(gnss_signal_equal(gnss_signal("5Q", 0), sat->levels[1].signal));
	EXPECT_EQ(15, sat->levels[2].signal.id);
	EXPECT_TRUE(sat->flags & find_sat(view, "G14")->flags & find_sat(view, "E15")->flags &
		    GNSS_EPOCH_SAT_USED);
	EXPECT_FALSE(find_sat(view, "E04")->flags & GNSS_EPOCH_SAT_USED);
	EXPECT_EQ(350 * GNSS_MICRO, find_sat(view, "E04")->azimuth);
	EXPECT_FALSE(find_sat(view, "G05")->flags & GNSS_EPOCH_SAT_HAS_ELEVATION);
	EXPECT_EQ(14 + 15 + 2, view.epoch->sat_count);
}

TEST(the_talker_decides_first_and_the_range_second)
{
	static const struct {
		const char *talker;
		int id;
		const char *sv;
		bool teseo;
	} cases[] = {
		{ "GP", 32, "G32", false }, { "GP", 46, "S33", false }, { "GP", 133, "S33", false },
		{ "GP", 193, "J01", false }, { "GN", 65, "R01", false },
		{ "GN", 301, "E01", false },
		{ "GN", 401, "C01", false }, { "GL", 88, "R24", false }, { "GL", 7, "R07", false },
		{ "GA", 36, "E36", false }, { "GA", 103, "E03", false }, { "GB", 46, "C46", false },
		{ "GB", 205, "C05", false }, { "BD", 163, "C63", false }, { "PQ", 2, "C02", false },
		{ "PQ", 194, "J02", false }, { "GQ", 3, "J03", false }, { "QZ", 202, "J10", false },
		{ "GI", 9, "I09", false }, { "GN", 141, "S41", false }, { "GN", 141, "C01", true },
		{ "BD", 172, "C32", true }, { "BD", 44, "C44", true }, { "GP", 51, "S38", true },
		{ "QZ", 183, "J01", true }, { "GA", 330, "E30", true }, { "GP", 999, NULL, false },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		struct feed *feed = feed_new(GNSS_UNKNOWN);
		struct gnss_epoch_view view;

		if (cases[i].teseo)
			feed_nmea(feed, "PSTMCPU,10.00,-1,49");
		feed_nmea(feed, "%sGSV,1,1,01,%d,10,100,40", cases[i].talker, cases[i].id);
		view = feed_finish(feed);
		EXPECT_EQ(!!cases[i].sv, view.epoch->sat_count);
		EXPECT_TRUE(!cases[i].sv || find_sat(view, cases[i].sv))
			TH_LOG("%s %d", cases[i].talker, cases[i].id);
		feed_free(feed);
	}
}

TEST_F(nmea, a_sky_beyond_the_limit_is_flagged)
{
	static const char * const talkers[] = { "GP", "GL", "GA", "GB" };
	struct gnss_epoch_view view;
	unsigned int i, id;

	feed_nmea(self->feed, GGA);
	for (i = 0; i < ARRAY_SIZE(talkers); i++)
		for (id = 1; id < 64; id++)
			feed_nmea(self->feed, "%sGSV,63,%u,63,%u,10,100,40", talkers[i], id, id);
	view = feed_finish(self->feed);

	EXPECT_EQ(GNSS_EPOCH_MAX_SATS, view.epoch->sat_count);
	EXPECT_EQ(GNSS_EPOCH_TRUNCATED, view.epoch->flags);
}

TEST_HARNESS_MAIN
