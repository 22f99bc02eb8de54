// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Teseo's RTCM3 subtypes, built from the document's tables. */
#include "kselftest_harness.h"
#include "lib/body.h"
#include "portable/families/teseo/teseo.h"

#define WEEK		2240
#define TOW		176959000
#define SAT(number)	(1LL << (40 - (number)))
#define EPOCH(index)	(self->feed->epochs.at[index])

/* Pairs of a width and a value. */
#define PUT(packet, ...) \
	put_fields(packet, (const s64[]){ __VA_ARGS__ }, ARRAY_SIZE(((s64[]){ __VA_ARGS__ })))
#define SEND(subtype, ...) do {					\
	struct packet sent = {};				\
								\
	PUT(&sent, 12, 4050, 8, subtype, __VA_ARGS__);		\
	feed_rtcm3(self->feed, &sent);				\
} while (0)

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

static void put_fields(struct packet *packet, const s64 *pairs, size_t count)
{
	for (size_t i = 0; i < count; i += 2)
		packet_put(packet, pairs[i], pairs[i + 1]);
}

struct rss {
	int tow, leap, version, state, pulse, validity;
	u32 monitors, enabled;
	int extra_bits;
};

static void send_rss(struct feed *feed, struct rss rss)
{
	struct packet packet = {};

	PUT(&packet, 12, 999, 8, 1, 30, rss.tow, 16, WEEK, 8, rss.leap, 1, 1, 7, rss.version,
	    24, 0, 8, rss.state, 16, 0xffff, 8, rss.pulse, 4, rss.validity, 32, 0,
	    32, rss.monitors, 32, rss.enabled, 32, 0);
	packet_skip(&packet, rss.extra_bits);
	feed_rtcm3(feed, &packet);
}

#define RSS(...)	send_rss(self->feed, (struct rss){ __VA_ARGS__ })

struct epvt {
	int tow, quality, height, height_bits;
	bool velocity, warning;
	int lat;
};

static void send_epvt(struct feed *feed, struct epvt epvt)
{
	struct packet packet = {};

	PUT(&packet, 12, 4050, 8, 21, 12, 0x3ff, 6, 0x3f, 4, epvt.quality, 1, epvt.warning, 3, 0,
	    8, 12, 8, 20, 8, 9, 8, 255, 8, 17, 15, -3390, 24, 0xffffff, 12, 0x3ff,
	    4, 0, 4, 9, 30, epvt.tow, 16, WEEK, 8, 18, 32, epvt.lat ?: 162000001, 32, -324000000,
	    epvt.height_bits, epvt.height, 20, 500, 20, -25, 16, 0x8000, 16, 1234, 16, 0xffff,
	    16, 0, 32, -1500, 32, 0x80000000);
	if (epvt.velocity)
		PUT(&packet, 20, -300, 20, 400);
	if (epvt.height_bits == 21)
		packet_skip(&packet, 5);
	feed_rtcm3(feed, &packet);
}

#define EPVT(...)	send_epvt(self->feed, (struct epvt){ __VA_ARGS__ })

TEST_F(teseo, rss_of_every_version)
{
	static const int extra_bits[] = { 0, 0, 32, 69, 120 };
	struct gnss_teseo *teseo = gnss_decoder_state(&self->feed->decoder, &gnss_teseo_family);

	for (int i = 0; i < 5; i++) {
		teseo->recognised = false;
		RSS(.tow = TOW + 1000 * i, .leap = 18, .version = i, .validity = 9,
		    .extra_bits = extra_bits[i]);
	}
	feed_finish(self->feed);
	ASSERT_EQ(5, self->feed->epochs.count);
	for (int i = 0; i < 5; i++) {
		EXPECT_EQ(WEEK, VALUE(EPOCH(i), time, gps_week));
		EXPECT_EQ(18, VALUE(EPOCH(i), time, leap_seconds));
		EXPECT_EQ(1, VALUE(EPOCH(i), health, pulse_valid));
		EXPECT_EQ(0, VALUE(EPOCH(i), health, fault));
	}
}

TEST_F(teseo, rss_verdicts)
{
	RSS(.tow = 0x3fffffff, .leap = 255, .pulse = 1);
	RSS(.tow = 0x3fffffff, .leap = 255, .pulse = 1, .state = 3);
	feed_finish(self->feed);
	RSS(.tow = TOW, .leap = 16, .validity = 5, .monitors = BIT(10));
	RSS(.tow = TOW + 1000, .leap = 255, .validity = 9, .monitors = BIT(19) | BIT(2));
	RSS(.tow = TOW + 2000, .leap = 18, .validity = 9);
	RSS(.tow = TOW + 3000, .leap = 16, .validity = 1);
	feed_finish(self->feed);
	ASSERT_EQ(6, self->feed->epochs.count);

	EXPECT_EQ(0, EPOCH(0).epoch->time.present);
	EXPECT_EQ(0, VALUE(EPOCH(0), health, pulse_valid));
	EXPECT_EQ(1, VALUE(EPOCH(1), health, fault));
	EXPECT_EQ(1, VALUE(EPOCH(2), health, jamming));
	EXPECT_EQ(0, VALUE(EPOCH(2), health, spoofing));
	EXPECT_EQ(1, VALUE(EPOCH(3), health, spoofing));
	EXPECT_EQ(1, VALUE(EPOCH(3), health, fault));
	EXPECT_EQ(0x80004, VALUE(EPOCH(3), health, alarms));

	/* A count that came with a doubtful time stays marked, and displaces none. */
	EXPECT_EQ(0, VALUE(EPOCH(3), health, leap_confirmed));
	EXPECT_EQ(1, VALUE(EPOCH(4), health, leap_confirmed));
	EXPECT_EQ(18, VALUE(EPOCH(5), time, leap_seconds));
}

TEST_F(teseo, epvt_in_three_layouts)
{
	EPVT(.tow = TOW, .quality = 1, .height = -125, .height_bits = 20);
	EPVT(.tow = TOW + 100, .quality = 2, .height = -125, .height_bits = 20, .velocity = true);
	EPVT(.tow = TOW + 200, .quality = 1, .height = 900000, .height_bits = 21, .velocity = true);
	feed_finish(self->feed);
	ASSERT_EQ(3, self->feed->epochs.count);
	for (int i = 0; i < 3; i++) {
		s64 height = NANO(i < 2 ? -12.5 : 90000);

		EXPECT_EQ(GNSS_EPOCH_MODE_3D, VALUE(EPOCH(i), fix, mode));
		EXPECT_EQ(45000000277778, VALUE(EPOCH(i), fix, lat));
		EXPECT_EQ(-90 * GNSS_PICO, VALUE(EPOCH(i), fix, lon));
		EXPECT_EQ(height, VALUE(EPOCH(i), fix, alt_msl));
		EXPECT_EQ(height - NANO(33.9), VALUE(EPOCH(i), fix, alt_hae));
		EXPECT_EQ(NANO(5), VALUE(EPOCH(i), fix, speed));
		EXPECT_EQ(NANO(-0.25), VALUE(EPOCH(i), fix, vel_up));
		EXPECT_EQ(i ? NANO(4) : GNSS_ABSENT, VALUE(EPOCH(i), fix, vel_east));
		EXPECT_EQ(NANO(12.34), VALUE(EPOCH(i), fix, protection_horizontal));
		EXPECT_EQ(NANO(-1.5), VALUE(EPOCH(i), fix, clock_bias));
	}
	EXPECT_EQ(GNSS_EPOCH_QUALITY_DGNSS, VALUE(EPOCH(1), fix, quality));
	EXPECT_EQ(12, VALUE(EPOCH(0), fix, sats_used));
	EXPECT_EQ(NANO(1.7), VALUE(EPOCH(0), fix, pdop));
	EXPECT_EQ(GNSS_ABSENT, VALUE(EPOCH(0), fix, vdop));
	EXPECT_EQ(GNSS_ABSENT, VALUE(EPOCH(0), fix, track));
	EXPECT_EQ(GNSS_ABSENT, VALUE(EPOCH(0), fix, clock_drift));
	EXPECT_EQ(GNSS_ABSENT, VALUE(EPOCH(0), fix, correction_age));
	EXPECT_EQ(GNSS_ABSENT, VALUE(EPOCH(0), fix, correction_station));
}

TEST_F(teseo, epvt_with_less_than_a_full_fix)
{
	EPVT(.tow = TOW, .quality = 1, .height = 0x80000, .height_bits = 20);
	EPVT(.tow = TOW + 100, .quality = 1, .height = 0x80000, .height_bits = 21,
	     .velocity = true);
	EPVT(.tow = TOW + 200, .quality = 0, .height_bits = 20);
	EPVT(.tow = TOW + 300, .quality = 1, .warning = true, .height_bits = 20);
	EPVT(.tow = TOW + 400, .quality = 1, .lat = S32_MIN, .height_bits = 20);
	feed_finish(self->feed);
	for (int i = 0; i < 5; i++) {
		EXPECT_EQ(i < 2 ? GNSS_EPOCH_MODE_2D : GNSS_EPOCH_MODE_NONE,
			  VALUE(EPOCH(i), fix, mode));
		EXPECT_EQ(GNSS_ABSENT, VALUE(EPOCH(i), fix, alt_hae));
	}
}

TEST_F(teseo, a_lagging_fix_is_a_late_record)
{
	RSS(.tow = TOW, .leap = 18, .validity = 9);
	RSS(.tow = TOW + 300, .leap = 18, .validity = 9);
	EPVT(.tow = TOW, .quality = 1, .height_bits = 20);
	feed_finish(self->feed);
	ASSERT_EQ(3, self->feed->epochs.count);
	EXPECT_EQ(0, EPOCH(1).epoch->fix.present);
	EXPECT_EQ(GNSS_EPOCH_LATE, EPOCH(2).epoch->flags);
	EXPECT_EQ(TOW * 1000000LL, VALUE(EPOCH(2), time, gps_tow));
}

TEST_F(teseo, accuracy_and_the_authenticated_fix)
{
	struct gnss_epoch_view view;

	SEND(5, 30, TOW - 14000, 4, 7, 16, 1, 20, 55);
	SEND(30, 30, TOW, 20, 150, 20, 300, 20, 0xfffff, 16, -455, 20, 1, 20, 2, 20, 3,
	     20, 30, 20, 40, 20, 70);
	SEND(38, 18, 0, 4, 1, 1, 0, 4, 3, 4, 9, 30, TOW, 16, WEEK - 1024, 8, 18,
	     32, -3600000, 32, 7200000, 20, 1000, 20, 10, 20, 0, 16, 3599);
	SEND(37, 30, TOW, 4, 3, 1, 1, 2, 3, 4, 1, 8, 25, 8, 30, 8, 40, 1, 0, 40, SAT(36));
	view = feed_finish(self->feed);
	ASSERT_EQ(1, self->feed->epochs.count);
	EXPECT_EQ(WEEK, VALUE(view, time, gps_week));
	EXPECT_EQ(NANO(5.5), VALUE(view, fix, protection_horizontal));
	EXPECT_EQ(NANO(1.5), VALUE(view, fix, sigma_range));
	EXPECT_EQ(GNSS_ABSENT, VALUE(view, fix, sigma_minor));
	EXPECT_EQ(NANO(0.03), VALUE(view, fix, sigma_up));
	EXPECT_EQ(NANO(0.05), VALUE(view, fix, sigma_speed));
	EXPECT_EQ(GNSS_ABSENT, VALUE(view, fix, lat));
	EXPECT_EQ(-GNSS_PICO, VALUE(view, auth_fix, lat));
	EXPECT_EQ(NANO(100), VALUE(view, auth_fix, alt_msl));
	EXPECT_EQ(NANO(359.9), VALUE(view, auth_fix, track));
	EXPECT_EQ(NANO(2.5), VALUE(view, auth_fix, hdop));
	EXPECT_EQ(GNSS_EPOCH_SAT_AUTHENTICATED, find_sat(view, "E36")->flags);
}

TEST_F(teseo, satellites_in_view_and_in_use)
{
	const struct gnss_epoch_sat *sat;
	struct gnss_epoch_view view;

	SEND(28, 30, TOW, 4, 1, 40, SAT(1) | SAT(24), 8, 0x0f, 1, 1,
	     8, -3, 9, 359, 8, 45, 8, 255, 8, 0x80, 9, 0x1ff, 8, 30, 8, 33);
	SEND(28, 30, TOW, 4, 13, 40, SAT(2), 8, 0x84, 1, 1, 8, 1, 8, 41, 8, 44);
	SEND(28, 30, TOW, 4, 4, 40, SAT(4), 8, 0x04, 1, 1, 8, 38);
	SEND(28, 30, TOW, 4, 9, 40, SAT(4), 8, 0x04, 1, 0, 8, 38);
	SEND(29, 30, TOW, 4, 1, 1, 1, 2, 2, 4, 3, 8, 11, 8, 255, 8, 20, 1, 1, 40, 0, 40, SAT(24));
	SEND(29, 30, TOW, 4, 13, 1, 1, 2, 2, 4, 8, 8, 11, 8, 255, 8, 20, 1, 0, 8, 4, 40, SAT(2));
	view = feed_finish(self->feed);
	ASSERT_EQ(4, view.epoch->sat_count);
	EXPECT_EQ(GNSS_EPOCH_MODE_2D, VALUE(view, fix, mode));
	EXPECT_EQ(NANO(1.1), VALUE(view, fix, hdop));

	sat = find_sat(view, "R01");
	EXPECT_EQ(-3000000, sat->elevation);
	EXPECT_EQ(359000000, sat->azimuth);
	EXPECT_EQ(1, sat->level_count);
	EXPECT_FALSE(sat->flags & GNSS_EPOCH_SAT_USED);
	EXPECT_EQ(GNSS_EPOCH_SAT_HAS_CN0 | GNSS_EPOCH_SAT_HAS_USED | GNSS_EPOCH_SAT_USED,
		  find_sat(view, "R24")->flags);

	sat = find_sat(view, "C42");
	EXPECT_EQ(0, memcmp("6I", sat->levels[1].signal.code, 2));
	EXPECT_EQ(44000000, sat->cn0);
	EXPECT_TRUE(sat->flags & GNSS_EPOCH_SAT_USED);
	EXPECT_EQ(38000000, find_sat(view, "S23")->cn0);
}

/* An MSM4 with satellite 3 on the signals of @mask. */
static void send_msm(struct feed *feed, int type, int tow, u32 mask, bool more)
{
	struct packet packet = {};
	int cells = hweight32(mask);

	PUT(&packet, 12, type, 12, 0, 30, tow, 1, more, 18, 0, 64, 1LL << 61, 32, mask,
	    cells, -1, 8, 70, 10, 0);
	packet_skip(&packet, 48 * cells);
	feed_rtcm3(feed, &packet);
}

#define SIGNAL(id)	(1U << (32 - (id)))
#define WARNINGS(sv, code)	(find_obs(view, sv, code)->flags & ~0xfff)

TEST_F(teseo, integrity_flags_reach_the_observations)
{
	struct gnss_epoch_view view;

	send_msm(self->feed, 1074, TOW, SIGNAL(2) | SIGNAL(17) | SIGNAL(31), true);
	send_msm(self->feed, 1124, TOW - 14000, SIGNAL(14) | SIGNAL(25), false);
	SEND(26, 30, TOW, 4, 0, 40, SAT(3) | SAT(4), 32, 0xc00180a3, 32, 0x20, 1, 1,
	     8, 44, 16, 0, 32, 0x20003, 8, 50, 32, 0x8003, 16, 0x1000, 32, 0, 32, 3,
	     8, 33, 16, 0, 32, 0xffffffff, 8, 9, 32, 0x20003, 16, 0xffff, 32, 0, 32, 0);
	SEND(26, 30, TOW, 4, 7, 40, SAT(3), 32, 0x80000000, 32, 0x8000, 1, 0, 32, 0x2000003);
	view = feed_finish(self->feed);
	ASSERT_EQ(1, self->feed->epochs.count);
	ASSERT_EQ(5, view.epoch->obs_count);
	EXPECT_EQ(GNSS_EPOCH_OBS_RANGE_SUSPECT, WARNINGS("G03", "1C"));
	EXPECT_EQ(GNSS_EPOCH_OBS_SLIP | GNSS_EPOCH_OBS_SPOOFED, WARNINGS("G03", "2X"));
	EXPECT_EQ(1, VALUE(view, health, spoofing));
	EXPECT_EQ(0, WARNINGS("G03", "1L"));
	EXPECT_EQ(0, WARNINGS("C03", "7I"));
	EXPECT_EQ(GNSS_EPOCH_OBS_SPOOFED, WARNINGS("C03", "7D"));
	EXPECT_EQ(9000000, find_sat(view, "G04")->elevation);
}

TEST_F(teseo, dual_band_firmware_has_l5_in_second_place)
{
	RSS(.tow = TOW, .enabled = 0x1588d);
	SEND(28, 30, TOW, 4, 3, 40, SAT(7), 8, 0x08, 1, 0, 8, 45);
	EXPECT_EQ(0, memcmp("5Q", feed_finish(self->feed).sats[0].levels[0].signal.code, 2));
}

TEST_F(teseo, rf_status)
{
	/* Every group, with one candidate; only the last wideband detector is on. */
	SEND(24, 30, TOW, 8, 0xbf, 4, 0, 8, 0, 32, 0, 8, 0x10, 32, -1, 52, -1, 6, 0, 32, -1,
	     64, -1, 64, -1, 64, -1, 5, 0x11, 3, 2, 6, 63, 4, 1, 32, 0, 6, 0,
	     8, 0x0f, 4, 0, 16, -1, 16, 0, 34, -1, 2, 2, 64, -1, 64, -1);
	SEND(24, 30, TOW + 1000, 8, 0x34, 6, 0, 32, 0, 5, 0, 3, 6, 6, 1, 16, 0x0500);
	SEND(24, 30, TOW + 2000, 8, 0x11, 4, 8, 48, 0, 5, 0, 3, 1);
	SEND(24, 30, TOW + 3000, 8, 0x10, 5, 0, 3, 0);
	feed_finish(self->feed);
	ASSERT_EQ(4, self->feed->epochs.count);
	EXPECT_EQ(1, VALUE(EPOCH(0), health, jamming));
	EXPECT_EQ(0, VALUE(EPOCH(0), health, spoofing));
	EXPECT_EQ(GNSS_EPOCH_ANTENNA_OPEN, VALUE(EPOCH(0), health, antenna));
	EXPECT_EQ(0, VALUE(EPOCH(1), health, jamming));
	EXPECT_EQ(1, VALUE(EPOCH(1), health, spoofing));
	EXPECT_EQ(GNSS_EPOCH_ANTENNA_SHORT, VALUE(EPOCH(1), health, antenna));
	EXPECT_EQ(1, VALUE(EPOCH(2), health, jamming));
	EXPECT_EQ(GNSS_EPOCH_ANTENNA_OK, VALUE(EPOCH(2), health, antenna));
	EXPECT_EQ(0, EPOCH(3).epoch->health.present);
}

/* QZSS tools send 219 bytes with a time of week where ST has the subtype. */
TEST_F(teseo, another_makers_4050_yields_nothing)
{
	u64 seed = 1;

	for (int i = 0; i < 64 * 40; i++) {
		struct packet packet = {};

		PUT(&packet, 12, 4050, 8, i % 64);
		while (packet.bits < 219 * 8)
			packet_put(&packet, 4, random_below(&seed, 16));
		feed_rtcm3(self->feed, &packet);
	}
	feed_finish(self->feed);
	EXPECT_EQ(0, self->feed->epochs.count);
	EXPECT_EQ(0, self->feed->decoder.malformed);
}

TEST_F(teseo, a_teseos_impossible_messages_are_counted)
{
	RSS(.tow = TOW);
	RSS(.tow = 604800000);
	RSS(.tow = TOW + 1000, .version = 2);
	EPVT(.tow = TOW + 1000, .quality = 1, .height_bits = 20, .lat = 324000001);
	SEND(24, 30, TOW + 1000, 8, 0x08);
	SEND(26, 30, TOW + 1000, 4, 0, 40, SAT(1), 32, 0x100, 1, 0, 32, 0);
	SEND(28, 30, TOW + 1000, 4, 0, 40, SAT(1) | SAT(2), 8, 0x07, 1, 0, 25, 0);
	SEND(29, 30, TOW + 1000);
	feed_finish(self->feed);
	EXPECT_EQ(7, self->feed->decoder.malformed);
	EXPECT_EQ(1, self->feed->epochs.count);
}

TEST_HARNESS_MAIN
