// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Integer geodesy and IEEE 754 conversion against the floating-point unit. */
#include <math.h>

#include "portable/epoch/geodesy.h"
#include "portable/epoch/ieee754.h"
#include "kselftest_harness.h"
#include "lib/body.h"

#define RADIANS		(M_PI / 180)
#define FLATTENING	(1 / 298.257223563)
#define E2		(FLATTENING * (2 - FLATTENING))

static double between(u64 *seed, double low, double high)
{
	return low + (high - low) * random_below(seed, 1 << 30) / (1 << 30);
}

static struct gnss_epoch_fix at(double lat, double lon, double height)
{
	double n = 6378137 / sqrt(1 - E2 * pow(sin(lat * RADIANS), 2));
	struct gnss_epoch_fix fix = {};

	gnss_set(&fix, x, NANO((n + height) * cos(lat * RADIANS) * cos(lon * RADIANS)));
	gnss_set(&fix, y, NANO((n + height) * cos(lat * RADIANS) * sin(lon * RADIANS)));
	gnss_set(&fix, z, NANO((n * (1 - E2) + height) * sin(lat * RADIANS)));
	return fix;
}

/* 1e-10 degree is 0.011 mm. */
TEST(positions_from_below_ground_to_orbit)
{
	u64 seed = 1;

	for (int i = 0; i < 20000; i++) {
		double lat = between(&seed, -89.99, 89.99), lon = between(&seed, -180, 180);
		double height = between(&seed, -1e4, i % 2 ? 1e4 : 4e7);
		struct gnss_epoch_fix fix = at(lat, lon, height);

		gnss_fix_derive(&fix);
		EXPECT_NEAR(llround(lat * 1e12), fix.lat, 100);
		EXPECT_NEAR(llround(lon * 1e12), fix.lon, 100);
		EXPECT_NEAR(NANO(height), fix.alt_hae, 10000);
	}
}

TEST(poles_equator_and_date_line)
{
	static const int places[][2] = { { 90, 0 }, { -90, 0 }, { 0, 0 }, { 0, 180 }, { 0, -90 } };
	struct gnss_epoch_fix fix;

	for (size_t i = 0; i < ARRAY_SIZE(places); i++) {
		fix = at(places[i][0], places[i][1], 100);
		gnss_fix_derive(&fix);
		EXPECT_EQ(places[i][0] * GNSS_PICO, fix.lat);
		EXPECT_EQ(places[i][1] * GNSS_PICO, fix.lon);
		EXPECT_NEAR(NANO(100), fix.alt_hae, 1000);
	}

	fix = at(0, 0, -6378137);
	gnss_fix_derive(&fix);
	EXPECT_FALSE(GNSS_EPOCH_HAS(&fix, lat));
}

TEST(velocities)
{
	u64 seed = 2;

	for (int i = 0; i < 20000; i++) {
		double lat = between(&seed, -89, 89), lon = between(&seed, -180, 180);
		double speed = between(&seed, 1, 8000), track = between(&seed, 0.01, 359.99);
		double north = speed * cos(track * RADIANS), east = speed * sin(track * RADIANS);
		double up = between(&seed, -100, 100);
		double out = up * cos(lat * RADIANS) - north * sin(lat * RADIANS);
		struct gnss_epoch_fix fix = at(lat, lon, 0);

		gnss_set(&fix, vel_x, NANO(out * cos(lon * RADIANS) - east * sin(lon * RADIANS)));
		gnss_set(&fix, vel_y, NANO(out * sin(lon * RADIANS) + east * cos(lon * RADIANS)));
		gnss_set(&fix, vel_z, NANO(up * sin(lat * RADIANS) + north * cos(lat * RADIANS)));
		gnss_fix_derive(&fix);
		EXPECT_NEAR(NANO(north), fix.vel_north, 10);
		EXPECT_NEAR(NANO(east), fix.vel_east, 10);
		EXPECT_NEAR(NANO(up), fix.vel_up, 10);
		EXPECT_NEAR(NANO(speed), fix.speed, 10);
		EXPECT_NEAR(NANO(track), fix.track, 200);
	}
}

TEST(stated_values_stand_and_rest_has_no_track)
{
	struct gnss_epoch_fix fix = at(10, 20, 30);

	gnss_set(&fix, lat, 1);
	gnss_set(&fix, lon, 2);
	gnss_set(&fix, vel_north, 0);
	gnss_set(&fix, vel_east, 0);
	gnss_fix_derive(&fix);
	EXPECT_EQ(1, fix.lat);
	EXPECT_EQ(2, fix.lon);
	EXPECT_NEAR(NANO(30), fix.alt_hae, 1000);
	EXPECT_TRUE(GNSS_EPOCH_HAS(&fix, speed));
	EXPECT_FALSE(GNSS_EPOCH_HAS(&fix, track));

	gnss_set(&fix, vel_north, 5);
	gnss_fix_derive(&fix);
	EXPECT_TRUE(GNSS_EPOCH_HAS(&fix, track));
	EXPECT_EQ(0, fix.track);
}

static s64 from_double(double value, s64 scale)
{
	return gnss_double(get_unaligned_le64(BODY("d", value).data), scale);
}

static u32 float_bits(double value)
{
	return get_unaligned_le32(BODY("f", value).data);
}

TEST(floating_point_numbers)
{
	u64 seed = 3;

	for (int i = 0; i < 20000; i++) {
		double value = ldexp(between(&seed, -1, 1), random_below(&seed, 60) - 40.0);
		float narrow = value;
		s64 root = NANO(sqrt(fabs(narrow)));

		EXPECT_NEAR(NANO(value), from_double(value, GNSS_NANO), 1);
		EXPECT_NEAR(-NANO(narrow), gnss_float(float_bits(value), -GNSS_NANO), 1);
		EXPECT_NEAR(root, gnss_float_root(float_bits(fabs(value)), GNSS_NANO),
			    1 + (root >> 30));
	}
}

TEST(floating_point_edges)
{
	EXPECT_EQ(3, from_double(2.5, 1));
	EXPECT_EQ(-2, from_double(-2.4999, 1));
	EXPECT_EQ(0, from_double(-0.0, GNSS_NANO));
	EXPECT_EQ(0, from_double(5e-324, GNSS_PICO));
	EXPECT_EQ(GNSS_IEEE754_LIMIT - 64, from_double(0x1p59 - 64, 1));
	EXPECT_EQ(GNSS_ABSENT, from_double(0x1p59, 1));
	EXPECT_EQ(GNSS_ABSENT, from_double(1e300, 1));
	EXPECT_EQ(GNSS_ABSENT, from_double(NAN, 1));
	EXPECT_EQ(GNSS_ABSENT, gnss_float(float_bits(-INFINITY), 1));
	EXPECT_EQ(GNSS_ABSENT, gnss_float_root(float_bits(-1), 1));
	EXPECT_EQ(0, gnss_float_root(float_bits(-0.0), 1));
}

TEST_HARNESS_MAIN
