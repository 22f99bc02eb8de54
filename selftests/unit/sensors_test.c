// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Inertial readings, event marks, and their times on the host's clock. */
#include "kselftest_harness.h"
#include "lib/body.h"
#include "lib/capture.h"
#include "portable/families/ublox/messages.h"

#define MS		((s64)NSEC_PER_MSEC)
#define MOTION		(GNSS_ALL_AXES(GNSS_ACCEL_X) | GNSS_ALL_AXES(GNSS_GYRO_X))
#define RISING		GNSS_EPOCH_MARK_RISING
#define HAS_TIME	GNSS_EPOCH_MARK_HAS_TIME

static struct seen {
	unsigned int inertial, magnetic, mark_count;
	double gravity;
	struct gnss_sample last;
	struct gnss_epoch_mark marks[4];
} seen;

static void take_sample(struct gnss_decoder *decoder, const struct gnss_sample *sample)
{
	double squares = 0;

	if (sample->present & BIT(GNSS_MAGN_X)) {
		seen.magnetic++;
		return;
	}
	for (int i = GNSS_ACCEL_X; i <= GNSS_ACCEL_Z; i++)
		squares += (double)sample->values[i] * sample->values[i];
	seen.gravity += __builtin_sqrt(squares) / 1e6;
	seen.inertial++;
	seen.last = *sample;
}

static void take_mark(struct gnss_decoder *decoder, struct gnss_epoch_mark *mark)
{
	seen.marks[seen.mark_count++ % ARRAY_SIZE(seen.marks)] = *mark;
}

FIXTURE(sensors) {
	struct feed *feed;
	struct gnss_sink sink;
};

FIXTURE_SETUP(sensors)
{
	self->feed = feed_new(GNSS_UNKNOWN);
	self->sink = *self->feed->decoder.sink;
	self->sink.sample = take_sample;
	self->sink.mark = take_mark;
	self->feed->decoder.sink = &self->sink;
}

FIXTURE_TEARDOWN(sensors)
{
	feed_free(self->feed);
}

#define SBP(type, ...) do {						\
	struct body body = BODY(__VA_ARGS__);				\
									\
	feed_sbp(self->feed, type, 1, body.data, body.size);		\
} while (0)

#define UBX(type, ...) do {						\
	struct body body = BODY(__VA_ARGS__);				\
									\
	feed_ubx(self->feed, UBX_##type, body.data, body.size);		\
} while (0)

/* Pairs of a width and a value. */
#define TESEO(...) \
	send_teseo(self->feed, (const s64[]){ __VA_ARGS__ }, ARRAY_SIZE(((s64[]){ __VA_ARGS__ })))

static void send_teseo(struct feed *feed, const s64 *pairs, size_t count)
{
	struct packet packet = {};

	packet_put(&packet, 12, 4050);
	for (size_t i = 0; i < count; i += 2)
		packet_put(&packet, pairs[i], pairs[i + 1]);
	feed_rtcm3(feed, &packet);
}

/* Twice, so that the ranges are known from the start of the play that counts. */
static bool play(struct feed *feed, const char *name)
{
	static u8 data[1 << 20];
	FILE *file = open_capture(name);
	size_t size;

	if (!file)
		return false;
	size = fread(data, 1, sizeof(data), file);
	fclose(file);
	feed_bytes(feed, data, size);
	seen = (struct seen){};
	feed_bytes(feed, data, size);
	return true;
}

TEST_F(sensors, a_real_piksi_feels_gravity)
{
	if (!play(self->feed, "sbp/piksi-2023-imu.sbp"))
		SKIP(return, "no captures");
	ASSERT_EQ(1622, seen.inertial);
	EXPECT_EQ(203, seen.magnetic);
	EXPECT_NEAR(9810, 1000 * seen.gravity / seen.inertial, 300);
}

TEST_F(sensors, a_real_ublox_feels_gravity)
{
	if (!play(self->feed, "ubx/m8u-esf.ubx"))
		SKIP(return, "no captures");
	ASSERT_EQ(290, seen.inertial);
	EXPECT_NEAR(9810, 1000 * seen.gravity / seen.inertial, 300);
}

TEST_F(sensors, sbp_counts_wait_for_their_range)
{
	SBP(0x0900, "41222222", 1000, 128, 4096, 0, 0, 0, 0, -16384);
	EXPECT_EQ(0, seen.inertial);

	/* An ASM330LLH at 26 degrees, 8 g and 500 degrees a second. */
	SBP(0x0901, "121", 1, 256, 0x22);
	SBP(0x0900, "41222222", 1000, 128, 4096, 0, 0, 0, 0, -16384);
	ASSERT_EQ(1, seen.inertial);
	EXPECT_EQ(9806650, seen.last.values[GNSS_ACCEL_X]);
	EXPECT_NEAR(-43633231, seen.last.values[GNSS_GYRO_Z], 30);
	EXPECT_EQ(26000, seen.last.values[GNSS_TEMPERATURE]);
	EXPECT_EQ(1000 * MS + MS / 2, seen.last.time.gps_tow);

	SBP(0x0900, "41222222", 3U << 30, 0, 0, 0, 0, 0, 0, 0);
	EXPECT_EQ(GNSS_ABSENT, seen.last.time.gps_tow);
	EXPECT_EQ(GNSS_ABSENT, seen.last.time.clock_ns);
}

TEST_F(sensors, esf_meas_is_joined_across_messages)
{
	UBX(ESF_MEAS, "422444", 50, 3 << 11, 0, 14 << 24 | 4096, 13 << 24, 5 << 24 | 0xfff000);
	UBX(ESF_MEAS, "42244", 50, 3 << 11, 0, 16 << 24, 17 << 24);
	EXPECT_EQ(0, seen.inertial);
	UBX(ESF_MEAS, "422444", 50, 3 << 11, 0, 16 << 24, 17 << 24, 18 << 24 | 10240);
	ASSERT_EQ(1, seen.inertial);
	EXPECT_EQ(MOTION, seen.last.present);
	EXPECT_EQ(10000000, seen.last.values[GNSS_ACCEL_Z]);
	EXPECT_EQ(174533, seen.last.values[GNSS_GYRO_X]);
	EXPECT_EQ(-174533, seen.last.values[GNSS_GYRO_Z]);
	EXPECT_EQ(50 * MS, seen.last.time.clock_ns);
}

TEST_F(sensors, teseo_readings_are_tied_to_gps_time)
{
	TESEO(8, 64, 8, 2, 8, 30, 32, 0, 16, 1, 32, 0, 8, 31, 32, 0, 16, 1, 32, 0);
	EXPECT_EQ(0, seen.inertial);

	/* RSS shows that this 4050 is ST's. */
	TESEO(8, 1, 30, 1000, 16, 2240, 8, 18, 1, 1, 7, 0, 24, 0, 8, 0, 16, 0xffff, 8, 0, 4, 0,
	      32, 0, 32, 0, 32, 0, 32, 0);
	TESEO(8, 64, 8, 5, 8, 0, 32, 0xffffff00, 6, 8, 2, 0, 30, 5000, 8, 3, 32, 0, 32, 7, 1, 0,
	      8, 24, 32, 0, 16, 25 * 256 + 128, 1, 1,
	      8, 30, 32, 767, 16, -16384, 32, 0, 8, 31, 32, 767, 16, 1000, 32, 0);
	ASSERT_EQ(1, seen.inertial);
	EXPECT_EQ(-9806650, seen.last.values[GNSS_ACCEL_X]);
	EXPECT_NEAR(4.37 * 174533, seen.last.values[GNSS_GYRO_X], 1000);
	EXPECT_EQ(25500, seen.last.values[GNSS_TEMPERATURE]);
	EXPECT_NEAR(5001 * MS, seen.last.time.gps_tow, 10);

	/* Cut short, of an unknown sensor, and an accelerometer alone. */
	TESEO(8, 64, 8, 1, 8, 30, 32, 0, 16, 1);
	TESEO(8, 64, 8, 2, 8, 99, 32, 0, 8, 30, 32, 0, 16, 1, 32, 0);
	EXPECT_EQ(1, seen.inertial);
	TESEO(8, 64, 8, 2, 8, 30, 32, 1, 16, 16384, 32, 0, 8, 30, 32, 2, 16, 0, 32, 0);
	EXPECT_EQ(2, seen.inertial);
	EXPECT_EQ(9806650, seen.last.values[GNSS_ACCEL_X]);
}

TEST_F(sensors, sbp_marks)
{
	SBP(0x0101, "24411", 1840, 254924999, 999882 - MS, 3, 2);
	SBP(0x0101, "24411", 0, 5, 0, 0, 0);
	SBP(0x0101, "24411", 1840, 604800001, 0, 3, 0);
	ASSERT_EQ(2, seen.mark_count);
	EXPECT_EQ(RISING | HAS_TIME, seen.marks[0].flags);
	EXPECT_EQ(1840, seen.marks[0].gps_week);
	EXPECT_EQ(254924998999882, seen.marks[0].gps_tow);
	EXPECT_EQ(2, seen.marks[0].input);
	EXPECT_EQ(0, seen.marks[1].flags);
}

TEST_F(sensors, ubx_marks_come_in_the_order_of_their_edges)
{
	/* In UTC, ten seconds before its week ends: it fell, and then it rose. */
	UBX(TIM_TM2, "1122244444", 1, 0xd4, 77, 2400, 2400, 604790500, 7, 604790000, 9, 21);
	ASSERT_EQ(2, seen.mark_count);
	EXPECT_EQ(HAS_TIME, seen.marks[0].flags & (HAS_TIME | RISING));
	EXPECT_EQ(2401, seen.marks[0].gps_week);
	EXPECT_EQ(8000 * MS + 9, seen.marks[0].gps_tow);
	EXPECT_EQ(8500 * MS + 7, seen.marks[1].gps_tow);
	EXPECT_EQ(77, seen.marks[1].count);
	EXPECT_EQ(21, seen.marks[1].accuracy_ns);

	UBX(TIM_TM2, "1122244444", 0, 0x88, 78, 0, 0, 1000, 0, 0, 0, 0);
	ASSERT_EQ(3, seen.mark_count);
	EXPECT_EQ(RISING, seen.marks[2].flags & (HAS_TIME | RISING));
}

TEST(a_tie_reaches_across_the_weeks_end_but_not_far)
{
	struct gnss_tie tie = { GNSS_WEEK_NS - 100 * MS, 50000 * MS };

	EXPECT_EQ(50300 * MS, gnss_tie_place(&tie, 200 * MS, 50400 * MS));
	EXPECT_EQ(GNSS_ABSENT, gnss_tie_place(&tie, 9000 * MS, 50400 * MS));
	EXPECT_EQ(GNSS_ABSENT, gnss_tie_place(&tie, 200 * MS, 59000 * MS));
	EXPECT_EQ(GNSS_ABSENT, gnss_tie_place(&(struct gnss_tie){}, 0, 0));
}

/* At 100 Hz, 5 to 45 ms late, by a clock that wraps each minute and is 100 ppm slow. */
TEST(without_a_tie_readings_follow_the_promptest)
{
	struct gnss_sample_time time = { .wrap_ns = 60000 * MS, .gps_tow = GNSS_ABSENT };
	struct gnss_sample_dater dater = {};
	struct gnss_tie none = {};
	s64 taken, dated;
	u64 seed = 1;

	for (int i = 1; i < 20000; i++) {
		taken = i * (10 * MS + 1000);
		time.clock_ns = i * 10 * MS % time.wrap_ns;
		time.arrival_ns = taken + (5 + random_below(&seed, 41)) * MS;
		dated = gnss_sample_date(&dater, &none, &time);
		ASSERT_LE(dated, time.arrival_ns);
		if (i > 500)
			ASSERT_GT(2 * MS, abs(dated - taken - 5 * MS));
	}

	time.clock_ns -= 30000 * MS;
	EXPECT_EQ(time.arrival_ns, gnss_sample_date(&dater, &none, &time));
}

TEST_HARNESS_MAIN
