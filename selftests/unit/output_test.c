// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Numbers as text, epochs as JSON, and files that appear whole. */
#include <stdio.h>
#include <sys/stat.h>

#include "portable/epoch/calendar.h"
#include "portable/epoch/signals.h"
#include "kselftest_harness.h"
#include "lib/epoch_json.h"
#include "lib/format.h"

static char text[OUTPUT_BUFFER];

#define FORMATTED(function, ...)	(*function(text, __VA_ARGS__) = '\0', text)
#define EXPECT_TEXT(wanted, ...)	EXPECT_STREQ(wanted, FORMATTED(__VA_ARGS__))

TEST(integers_equal_printf)
{
	char wanted[FORMAT_ROOM];
	u64 power = 1;
	int i, step;

	for (i = 0; i < 20; i++, power *= 10) {
		for (step = -1; step <= 1; step++) {
			sprintf(wanted, "%llu", power + step);
			EXPECT_TEXT(wanted, format_uint, power + step);
		}
	}
	EXPECT_TEXT("18446744073709551615", format_uint, U64_MAX);
	EXPECT_TEXT("-9223372036854775808", format_int, S64_MIN);
}

TEST(decimals_are_exact)
{
	EXPECT_TEXT("0.0", format_fixed, 0, 9);
	EXPECT_TEXT("-0.000000001", format_fixed, -1, 9);
	EXPECT_TEXT("100.05", format_fixed, 100050, 3);
	EXPECT_TEXT("100", format_fixed, 100, 0);
	EXPECT_TEXT("-9223372.036854775808", format_fixed, S64_MIN, 12);
	EXPECT_TEXT("1.00", format_rounded, 995, 3, 2);
	EXPECT_TEXT("0.00", format_rounded, -4, 3, 2);
	EXPECT_TEXT("-2", format_rounded, -1500, 3, 0);
	EXPECT_TEXT("0.1", format_double, 0.1);
	EXPECT_TEXT("0.30000000000000004", format_double, 0.1 + 0.2);
	EXPECT_TEXT("-0.0", format_double, -0.0);
}

TEST(times_keep_their_digits)
{
	EXPECT_TEXT("00:00:00.000", format_time_of_day, 0);
	EXPECT_TEXT("00:01:01.000250", format_time_of_day, 61000250000LL);
	EXPECT_TEXT("23:59:59.999999999", format_time_of_day, GNSS_DAY_NS - 1);
	EXPECT_TEXT("23:59:60.500", format_time_of_day, GNSS_DAY_NS + 500000000);
}

static const char *json_of(const struct gnss_epoch_view *view)
{
	struct output output = { .fd = -1, .buffer = text };

	epoch_write_json(&output, view);
	output_char(&output, '\0');
	return text;
}

TEST(a_leap_second_with_flags)
{
	struct gnss_epoch epoch = {
		.record.seq = 7,
		.flags = GNSS_EPOCH_LATE | GNSS_EPOCH_TRUNCATED | GNSS_EPOCH_INCOMPLETE,
		.protocols = BIT(GNSS_EPOCH_PROTOCOL_NMEA),
		.time = { .present = BIT(2) | BIT(3), .utc_day = 17166, .utc_tod = GNSS_DAY_NS },
		.fix = { .present = BIT(0) | BIT(4), .mode = 99, .lat = -1, .lon = 5 },
	};
	const char *json = json_of(&(struct gnss_epoch_view){ .epoch = &epoch });

	EXPECT_NE(NULL, strstr(json, "\"utc\":\"2016-12-31T23:59:60.000Z\",\"utc_tod\":86400.0,"));
	EXPECT_NE(NULL, strstr(json, "\"late\":true,\"truncated\":true,\"incomplete\":true,"));
	EXPECT_NE(NULL, strstr(json, "\"fix\":{\"mode\":\"unknown\",\"lat\":-0.000000000001}}\n"));
}

TEST(unknown_slots_and_bands_stay_apart)
{
	struct gnss_epoch_obs obs[] = {
		{ { GNSS_EPOCH_SYSTEM_GLONASS, 0, -7, 0 }, gnss_signal("1?", 0) },
		{ gnss_sv(GNSS_EPOCH_SYSTEM_GPS, 5), gnss_signal(NULL, 17),
		  GNSS_EPOCH_OBS_HAS_PHASE_RANGE | GNSS_EPOCH_OBS_SLIP, .phase_range = 1500000000 },
	};
	struct gnss_epoch epoch = { .obs_count = ARRAY_SIZE(obs) };
	const char *json = json_of(&(struct gnss_epoch_view){ .epoch = &epoch, .obs = obs });

	EXPECT_NE(NULL, strstr(json, "{\"sv\":\"R00\",\"channel\":-7,\"sig\":\"1?\"},"));
	EXPECT_NE(NULL, strstr(json, "\"sig\":\"?17\",\"phase_range\":1.5,\"slip\":true}"));
}

static const char *contents(const char *path)
{
	FILE *file = fopen(path, "r");

	text[fread(text, 1, sizeof(text) - 1, file)] = '\0';
	fclose(file);
	return text;
}

static struct output *draft(const char *path, const char *words)
{
	struct output *output = output_open(path);

	output_string(output, words);
	output_flush(output);
	return output;
}

TEST(a_file_is_replaced_whole_or_not_at_all)
{
	char directory[] = "/tmp/output_test.XXXXXX";
	struct output *output;
	struct stat status;

	ASSERT_EQ(0, chdir(mkdtemp(directory)));
	ASSERT_EQ(0, output_commit(draft("file", "old")));
	ASSERT_EQ(0, chmod("file", 0640) || symlink("file", "link"));

	output_discard(draft("file", "dropped"));
	output = draft("file", "failed");
	output->error = ENOSPC;
	EXPECT_EQ(-ENOSPC, output_commit(output));
	output = draft("link", "new");
	EXPECT_STREQ("old", contents("file"));

	EXPECT_EQ(0, output_commit(output));
	EXPECT_STREQ("new", contents("file"));
	EXPECT_EQ(0, stat("file", &status));
	EXPECT_EQ(0640U, status.st_mode & ACCESSPERMS);
	EXPECT_EQ(NULL, output_open("no/such/file"));

	/* This fails if a temporary file was left. */
	EXPECT_EQ(0, unlink("file") || unlink("link") || rmdir(directory));
}

TEST_HARNESS_MAIN
