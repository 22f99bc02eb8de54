// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The uapi header. The device tests check its layout on 32 bits too. */
#include <linux/gnss_epoch.h>

#include "kselftest_harness.h"
#include "lib/uapi_layout.h"

TEST(layout_is_as_released)
{
	EXPECT_EQ(0, uapi_layout_differences());
}

TEST(present_has_a_bit_for_each_value)
{
	struct gnss_epoch_fix fix = { .present = 1 | 1ULL << 41 };

	EXPECT_TRUE(GNSS_EPOCH_HAS(&fix, mode));
	EXPECT_FALSE(GNSS_EPOCH_HAS(&fix, quality));
	EXPECT_FALSE(GNSS_EPOCH_HAS(&fix, clock_bias));
	EXPECT_TRUE(GNSS_EPOCH_HAS(&fix, clock_drift));
}

TEST_HARNESS_MAIN
