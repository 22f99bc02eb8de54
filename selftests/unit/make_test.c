// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The make that gnssctl tells from real receivers' streams. */
#include "kselftest_harness.h"

#include "gnssctl/make.h"
#include "lib/capture.h"
#include "lib/source.h"

static int take_frame(struct source *source, const struct gnss_frame *frame)
{
	make_add_frame(source->context, frame);
	return 0;
}

TEST(each_capture_suggests_its_makers_compatible_or_none)
{
	static const struct { const char *capture, *compatible; } rows[] = {
		{ "ubx/m8t-time-svin.ubx", "u-blox,gnss" },
		{ "nmea/ublox-zed-f9p-nmea.log", "u-blox,gnss" },
		{ "sbp/piksi-2018-gps-glo.sbp", "swift-nav,piksi-multi" },
		{ "teseo/liv3f-pstmtg-pstmts-1epoch.log", "quectel,l26-t" },
		{ "teseo/st-999-4075-msm7.rtcm3", "st,teseo-app2" },
		{ "nmea/garmin48.log" }, { "nmea/mtk-3339.log" }, { "nmea/unicore-um981.log" },
		{ "rtcm3/not-st-4050.rtcm3" }, { "rtcm3/polarx5-msm7.rtcm3" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		struct make make = {};
		struct source source = {
			SOURCE_DEFAULTS, .frame = take_frame, .context = &make,
		};
		FILE *file = open_capture(rows[i].capture);

		if (!file)
			SKIP(return, "no captures");
		source.input = input_of_fd(dup(fileno(file)), rows[i].capture);
		fclose(file);
		ASSERT_EQ(0, source_run(&source));
		EXPECT_TRUE(rows[i].compatible ?
			    make.advice && strstr(make.advice, rows[i].compatible) : !make.advice)
			TH_LOG("%s: %s", rows[i].capture, make.advice ?: "no advice");
	}
}

TEST_HARNESS_MAIN
