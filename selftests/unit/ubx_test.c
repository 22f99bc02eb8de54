// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The UBX decoder, on what the captures lack: alarms, leap seconds, limits and damage. */
#include "kselftest_harness.h"
#include "lib/body.h"
#include "portable/families/ublox/ubx.h"

#define WEEK	2400
#define TOW	100000000

#define SEND(type, ...) do {						\
	struct body body = BODY(__VA_ARGS__);				\
									\
	feed_ubx(self->feed, UBX_##type, body.data, body.size);		\
} while (0)

#define EPOCH(n)	(self->feed->epochs.at[n])
#define TIMEGPS(tow)	SEND(NAV_TIMEGPS, "442114", tow, 0, WEEK, 18, 7, 10)

#define PVT(tow, year, month, day, hour, minute, second, nano, type, flags)		\
	SEND(NAV_PVT, "4211111144111144444444444442244", tow, year, month, day,	\
	     hour, minute, second, 7, 10, nano, type, flags, 0, 9,			\
	     1e8, 5e8, 1000, 900, 10, 20, 0, 0, 0, 0, -9000000, 1, 1, 150, 0, 0, 0)

/* One GPS signal. */
#define RAWX(week, tow, lock, tracking)						\
	SEND(RXM_RAWX, "d211112ddf11112111111", tow, week, 18, 1, 1, 1, 0,	\
	     2e7, -1e8, -0.25, 0, 5, 0, 0, lock, 40, 1, 1, 1, tracking, 0)

FIXTURE(ubx) {
	struct feed *feed;
};

FIXTURE_SETUP(ubx)
{
	self->feed = feed_new(GNSS_UNKNOWN);
}

FIXTURE_TEARDOWN(ubx)
{
	feed_free(self->feed);
}

TEST(the_checksum_is_fletchers_at_any_length)
{
	static u8 frame[GNSS_EPOCH_MAX_LONG_FRAME];
	u64 seed = 1;

	for (size_t length = 0; length <= GNSS_UBX_MAX_PAYLOAD; length += 1 + length / 50) {
		u8 a = 0, b = 0;
		size_t end;

		for (size_t i = 0; i < length; i++)
			frame[GNSS_UBX_HEADER + i] = length % 2 ? 0xff : random_below(&seed, 256);
		end = gnss_ubx_seal(frame, UBX_MON_VER, length) - GNSS_UBX_TRAILER;
		for (size_t i = 2; i < end; i++) {
			a += frame[i];
			b += a;
		}
		ASSERT_EQ(b << 8 | a, get_unaligned_le16(frame + end));
	}
}

TEST_F(ubx, the_longest_frame_arrives_bytewise_behind_a_false_start)
{
	static u8 frame[GNSS_EPOCH_MAX_LONG_FRAME];
	size_t size = gnss_ubx_seal(frame, UBX_MON_VER, GNSS_UBX_MAX_PAYLOAD);

	feed_bytes(self->feed, "\xb5\x62\x01\x07\xff\xff\xb5\x62\x01\x07\x00\x10", 12);
	for (size_t i = 0; i < size; i++)
		feed_bytes(self->feed, frame + i, 1);
	EXPECT_EQ(1, self->feed->decoder.framer.frames);
	EXPECT_EQ(12, self->feed->decoder.framer.discarded);
}

TEST_F(ubx, a_leap_second_is_an_epoch_of_its_own)
{
	PVT(16000, 2016, 12, 31, 23, 59, 59, -300000, 3, 1);
	PVT(17000, 2016, 12, 31, 23, 59, 60, -300000, 3, 1);
	PVT(18000, 2017, 1, 1, 0, 0, 0, -300000, 3, 1);
	feed_finish(self->feed);

	ASSERT_EQ(3, self->feed->epochs.count);
	EXPECT_EQ(GNSS_DAY_NS, VALUE(EPOCH(1), time, utc_tod));
	EXPECT_EQ(17, VALUE(EPOCH(1), time, leap_seconds));
	EXPECT_EQ(0, VALUE(EPOCH(2), time, utc_tod));
	EXPECT_EQ(18, VALUE(EPOCH(2), time, leap_seconds));
	EXPECT_EQ(1930, VALUE(EPOCH(2), time, gps_week));
	EXPECT_EQ(17999700000LL, VALUE(EPOCH(2), time, gps_tow));
	EXPECT_EQ(NANO(270), VALUE(EPOCH(2), fix, track));
}

TEST_F(ubx, a_leap_is_dated_by_its_countdown)
{
	TIMEGPS(TOW);
	TIMEGPS(TOW + 1000);
	SEND(NAV_TIMELS, "4411114224", TOW + 1000, 0, 2, 18, 2, 1, 3 * 86400 + 18 - 100001,
	     0, 0, 3 << 24);
	feed_finish(self->feed);
	EXPECT_EQ(GNSS_GPS_FIRST_DAY + 7 * WEEK + 2, VALUE(EPOCH(1), health, leap_day));
	EXPECT_EQ(19, VALUE(EPOCH(1), health, leap_after));
}

TEST_F(ubx, dead_reckoning_does_not_vouch_for_time)
{
	PVT(18000, 2017, 1, 1, 0, 0, 0, 0, 1, 1);
	PVT(19000, 2017, 1, 1, 0, 0, 1, 0, 3, 0x43);
	feed_finish(self->feed);
	EXPECT_EQ(GNSS_EPOCH_TIME_PROPAGATED, VALUE(EPOCH(0), health, time_source));
	EXPECT_EQ(GNSS_EPOCH_QUALITY_DEAD_RECKONING, VALUE(EPOCH(0), fix, quality));
	EXPECT_EQ(GNSS_EPOCH_QUALITY_RTK_FLOAT, VALUE(EPOCH(1), fix, quality));
}

TEST_F(ubx, observations_keep_their_time_across_a_week_end)
{
	RAWX(WEEK - 1, 604799.992, 5000, 7);
	TIMEGPS(0);
	feed_finish(self->feed);

	ASSERT_EQ(1, self->feed->epochs.count);
	EXPECT_EQ(WEEK - 1, VALUE(EPOCH(0), time, gps_week));
	EXPECT_EQ(604799992000000LL, VALUE(EPOCH(0), time, gps_tow));
	EXPECT_EQ(NANO(86382), VALUE(EPOCH(0), time, utc_tod));
	EXPECT_EQ(NANO(-1e8), EPOCH(0).obs->phase);
	EXPECT_EQ(NANO(-0.25), EPOCH(0).obs->doppler);
}

TEST_F(ubx, a_young_lock_or_a_changed_half_cycle_is_a_slip)
{
	RAWX(WEEK, 1, 5000, 7);
	RAWX(WEEK, 2, 6000, 15);
	RAWX(WEEK, 3, 7000, 15);
	RAWX(WEEK, 4, 900, 15);
	feed_finish(self->feed);
	ASSERT_EQ(4, self->feed->epochs.count);
	for (int i = 0; i < 4; i++)
		EXPECT_EQ(i % 2, !!(EPOCH(i).obs->flags & GNSS_EPOCH_OBS_SLIP));
}

TEST_F(ubx, msm_does_not_mix_with_raw_observations)
{
	struct packet msm = {};

	/* An MSM1 of G01's first signal. */
	packet_put(&msm, 12, 1071);
	packet_skip(&msm, 12);
	packet_put(&msm, 30, TOW);
	packet_skip(&msm, 19);
	packet_put(&msm, 1, 1);
	packet_skip(&msm, 64);
	packet_put(&msm, 1, 1);
	packet_skip(&msm, 30);
	packet_put(&msm, 1, 1);
	packet_skip(&msm, 25);

	feed_rtcm3(self->feed, &msm);
	RAWX(WEEK, TOW / 1000 + 0.009, 5000, 7);
	feed_rtcm3(self->feed, &msm);
	feed_finish(self->feed);
	ASSERT_EQ(1, self->feed->epochs.count);
	ASSERT_EQ(1, EPOCH(0).epoch->obs_count);
	EXPECT_EQ(5, EPOCH(0).obs->sv.number);
	EXPECT_EQ(NANO(100000.009), VALUE(EPOCH(0), time, gps_tow));
}

TEST_F(ubx, a_pulse_finds_its_epoch_on_any_time_scale)
{
	static const int lead_s[] = { 0, 10800 - 18, -14, 0 };

	for (int scale = 0; scale < 5; scale++) {
		SEND(TIM_TP, "444211", TOW + 1000 * (scale + 1 + lead_s[scale % 4]), 0, scale + 1,
		     WEEK, scale == 3 ? 0x22 : 2, scale);
		TIMEGPS(TOW + 1000 * scale);
	}
	TIMEGPS(TOW + 5000);
	feed_finish(self->feed);
	for (int i = 0; i < 6; i++)
		EXPECT_EQ(i % 5 ?: GNSS_ABSENT, VALUE(EPOCH(i), health, pulse_error));
	EXPECT_EQ(0, VALUE(EPOCH(4), health, pulse_valid));
}

TEST_F(ubx, the_m8f_tells_of_the_pulse_just_gone)
{
	SEND(TIM_TOS, "44211111", 0, 0x2080, 2025, 1, 1, 0, 0, 7);
	EXPECT_EQ(1, VALUE(feed_finish(self->feed), health, pulse_valid));
	EXPECT_EQ(NANO(7), VALUE(EPOCH(0), time, utc_tod));

	SEND(TIM_TOS, "44211111", 0, 0, 0, 0, 0, 0, 0, 0);
	TIMEGPS(TOW);
	EXPECT_EQ(0, VALUE(feed_finish(self->feed), health, pulse_valid));
}

TEST_F(ubx, alarms_and_surveys_reach_the_health)
{
	TIMEGPS(TOW);
	SEND(MON_HW, "44444111", 0, 0, 0, 0, 0, 4, 1, 3 << 2);
	SEND(TIM_SVIN, "444444112", 60, 0, 0, 0, 4e6, 60, 0, 1, 0);
	TIMEGPS(TOW + 1000);
	SEND(SEC_SIG, "444", 1, 3, 7);
	SEND(MON_RF, "112111144444", 0, 1, 0, 0, 3, 3, 1, 0, 0, 0, 0, 0);
	SEND(NAV_SVIN, "444444444112", 0, TOW + 1000, 61, 0, 0, 0, 0, 15000, 61, 1, 0, 0);
	feed_finish(self->feed);

	EXPECT_EQ(GNSS_EPOCH_ANTENNA_OPEN, VALUE(EPOCH(0), health, antenna));
	EXPECT_EQ(1, VALUE(EPOCH(0), health, jamming));
	EXPECT_EQ(GNSS_EPOCH_SURVEY_RUNNING, VALUE(EPOCH(0), health, survey));
	EXPECT_EQ(NANO(2), VALUE(EPOCH(0), health, survey_sigma));
	EXPECT_EQ(GNSS_EPOCH_ANTENNA_SHORT, VALUE(EPOCH(1), health, antenna));
	EXPECT_EQ(0, VALUE(EPOCH(1), health, jamming));
	EXPECT_EQ(1, VALUE(EPOCH(1), health, spoofing_affirmed));
	EXPECT_EQ(GNSS_EPOCH_SURVEY_DONE, VALUE(EPOCH(1), health, survey));
	EXPECT_EQ(NANO(61), VALUE(EPOCH(1), health, survey_time));
	EXPECT_EQ(NANO(1.5), VALUE(EPOCH(1), health, survey_sigma));
}

TEST_F(ubx, the_uptime_falls_at_a_restart_but_not_at_its_wrap)
{
	SEND(NAV_STATUS, "4111144", TOW, 3, 13, 0, 0, 0, U32_MAX - 499);
	SEND(NAV_STATUS, "4111144", TOW + 1000, 3, 13, 0, 0, 0, 500);
	SEND(NAV_STATUS, "4111144", 0, 0, 0, 0, 0, 0, 100);
	feed_finish(self->feed);
	EXPECT_EQ(NANO(1), VALUE(EPOCH(1), health, uptime) - VALUE(EPOCH(0), health, uptime));
	EXPECT_EQ(NANO(0.1), VALUE(EPOCH(2), health, uptime));
	EXPECT_EQ(0, EPOCH(2).epoch->time.present);
}

TEST_F(ubx, a_moving_base_gives_a_heading)
{
	SEND(NAV_RELPOSNED, "112444444411114444444", 1, 0, 7, TOW, 0, 100, 2, 100, 9000000, 0,
	     0, 5, 1, 0, 30, 40, 60, 0, 0, 0, 0x137);
	feed_finish(self->feed);
	EXPECT_EQ(NANO(90), VALUE(EPOCH(0), baseline, heading));
	EXPECT_EQ(NANO(1.0005), VALUE(EPOCH(0), baseline, east));
	EXPECT_EQ(NANO(-0.0201), VALUE(EPOCH(0), baseline, up));
	EXPECT_NEAR(NANO(0.005), VALUE(EPOCH(0), baseline, sigma_horizontal), 2);
}

TEST_F(ubx, satellites_that_cannot_be_named_are_left_out)
{
	SEND(NAV_SAT, "4112111144111144111144", TOW, 1, 3, 0, 9, 1, 40, 0, 0, 0,
	     6, 255, 0, 0, 0, 0, 6, 255, 33, 0, 0, 0);
	SEND(NAV_SVINFO, "4112111144", TOW, 1, 0, 0, 0, 250, 0, 0, 40, 0);
	SEND(RXM_RAW, "4211ddf1111", TOW, WEEK, 1, 0, 1e8, 2e7, 0, 250, 7, 40, 0);
	feed_finish(self->feed);
	EXPECT_EQ(0, EPOCH(0).epoch->obs_count);
	ASSERT_EQ(1, EPOCH(0).epoch->sat_count);
	EXPECT_EQ(33 * GNSS_MICRO, EPOCH(0).sats->cn0);
}

TEST_F(ubx, impossible_messages_make_no_epoch_and_polls_no_fault)
{
	feed_ubx(self->feed, UBX_NAV_PVT, "", 0);
	SEND(NAV_PVT, "4", TOW);
	SEND(NAV_EOE, "4", 7e8);
	PVT(18000, 2017, 13, 1, 0, 0, 0, 0, 3, 1);
	PVT(18000, 2017, 1, 1, 0, 0, 60, 0, 3, 1);
	PVT(18000, 2017, 1, 1, 5, 0, 0, 0, 3, 1);
	SEND(NAV_TIMEGPS, "442114", TOW, 2e6, WEEK, 18, 7, 10);
	SEND(NAV_POSLLH, "4444444", TOW, 0, 91e7, 0, 0, 1, 1);
	SEND(NAV_SAT, "4112", TOW, 1, 1, 0);
	SEND(NAV_SIG, "4112", TOW, 0, 1, 0);
	SEND(NAV_SVINFO, "4112", TOW, 1, 0, 0);
	SEND(RXM_RAW, "4211", TOW, WEEK, 1, 0);
	SEND(MON_RF, "112", 0, 1, 0);
	SEND(SEC_SIG, "4", 1);
	RAWX(WEEK, 7e5, 0, 7);
	SEND(NAV_HPPOSLLH, "444444444", 0, TOW, 0, 91e7, 0, 0, 0, 1, 1);
	SEND(NAV_SOL, "4444444444444", TOW, 2e6, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
	SEND(NAV_RELPOSNED, "4444444444", 1, TOW, 0, 0, 0, 0, 0, 0, 0, 0);
	feed_bytes(self->feed, "\xb5\x61\xb5\x62\x01\x07\0\0\x08\x18", 10);
	feed_finish(self->feed);
	EXPECT_EQ(0, self->feed->epochs.count);
	EXPECT_EQ(17, self->feed->decoder.malformed);
	EXPECT_EQ(1, self->feed->decoder.framer.checksum_failures);
}

TEST_HARNESS_MAIN
