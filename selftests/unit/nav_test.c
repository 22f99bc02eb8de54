// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Layouts, round trips through every format, and dates at the edges. */
#include <stdlib.h>

#include "kselftest_harness.h"

#include "nav/orbit.h"
#include "nav/teseo.h"
#include "nav/timescale.h"
#include "nav/wire.h"
#include "nav/writer.h"
#include "portable/families/catalog.h"
#include "portable/standard/rtcm3/envelope.h"

#define WEEK_2240	(2240 * NAV_WEEK)

struct catcher {
	struct nav_sink sink;
	struct nav_record last;
	unsigned int records, damaged;
};

static void catch_record(struct nav_sink *sink, const struct nav_record *rec)
{
	struct catcher *catcher = container_of(sink, struct catcher, sink);

	catcher->last = *rec;
	catcher->records++;
}

static void catch_damage(struct nav_sink *sink, unsigned long place, const char *why)
{
	container_of(sink, struct catcher, sink)->damaged++;
}

static void ignore_note(struct nav_sink *sink, const char *text)
{
}

static struct catcher read_back(const struct nav_message *message, double hint)
{
	struct catcher catcher = { .sink = { catch_record, catch_damage, ignore_note } };
	struct nav_reader *reader = nav_reader_create(&catcher.sink, hint);
	struct gnss_frame frame;

	if (gnss_frame_match(GNSS_PROTOCOLS_DEFAULT, message->data, message->length,
			     &frame) == GNSS_MATCH_FRAME)
		nav_reader_frame(reader, &frame);
	nav_reader_finish(reader);
	nav_reader_destroy(reader);
	return catcher;
}

static double between(double least, double most)
{
	return least + drand48() * (most - least);
}

/* Plausible, and within what every format can hold. */
static struct nav_record invent(enum nav_kind kind, enum gnss_epoch_system system)
{
	static const struct { enum nav_param param; double most; } ranges[] = {
		{ NAV_AF0, 4e-4 }, { NAV_AF1, 5e-10 }, { NAV_OMEGA0, M_PI }, { NAV_OMEGA, M_PI },
		{ NAV_M0, M_PI }, { NAV_LAMBDA, 3 }, { NAV_OMEGA_DOT, 1e-8 }, { NAV_DELTA_N, 1e-8 },
		{ NAV_I_DOT, 1e-9 }, { NAV_CUC, 1e-5 }, { NAV_CUS, 1e-5 }, { NAV_CIC, 1e-5 },
		{ NAV_CIS, 1e-5 }, { NAV_CRC, 900 }, { NAV_CRS, 900 }, { NAV_Y, 1e7 },
		{ NAV_Z, 1e7 }, { NAV_VX, 4e3 }, { NAV_VY, 4e3 }, { NAV_VZ, 4e3 },
		{ NAV_AX, 1e-5 }, { NAV_AY, 1e-5 }, { NAV_AZ, 1e-5 }, { NAV_PERIOD_DOT, 1e-3 },
	};
	bool glonass = system == GNSS_EPOCH_SYSTEM_GLONASS;
	double step = kind == NAV_ALMANAC && !glonass ? 307200 : 3600;
	/* A GLONASS almanac's node passage is the first of its day. */
	double span = kind == NAV_ALMANAC && glonass ? 8 * NAV_HOUR : NAV_WEEK;
	struct nav_record rec;
	double *v = rec.v;

	nav_record_init(&rec, kind, system, system == GNSS_EPOCH_SYSTEM_SBAS ? 23 : 6);
	for (size_t i = 0; i < ARRAY_SIZE(ranges); i++)
		v[ranges[i].param] = between(-ranges[i].most, ranges[i].most);
	v[NAV_TOE] = nav_from_system_time(system, floor(between(1900, 2800)) * NAV_WEEK +
					  floor(between(0, span / step)) * step);
	v[NAV_TOC] = v[NAV_TOE];
	v[NAV_X] = 2.1e7;
	v[NAV_SQRT_A] = between(5435, 5445);
	v[NAV_E] = between(0, 0.02) + (system == GNSS_EPOCH_SYSTEM_QZSS ? 0.06 : 0);
	v[NAV_I0] = between(0.9, 0.96) + (glonass ? 0.2 : 0);
	v[NAV_PERIOD] = between(40000, 41000);
	v[NAV_CHANNEL] = floor(between(-7, 7));
	v[NAV_HEALTH] = drand48() < 0.5 ? 0 : system == GNSS_EPOCH_SYSTEM_QZSS ? 0x3f : 1;
	return rec;
}

TEST(teseo_structures_have_their_documented_sizes)
{
	static const struct {
		enum gnss_epoch_system system;
		unsigned int ephemeris, almanac;
	} sizes[] = {
		{ GNSS_EPOCH_SYSTEM_GPS, 64, 32 }, { GNSS_EPOCH_SYSTEM_GLONASS, 64, 40 },
		{ GNSS_EPOCH_SYSTEM_GALILEO, 68, 32 }, { GNSS_EPOCH_SYSTEM_BEIDOU, 76, 32 },
	};
	struct nav_record rec;

	for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
		nav_record_init(&rec, NAV_EPHEMERIS, sizes[i].system, 1);
		EXPECT_EQ(8 * sizes[i].ephemeris, nav_layout_bits(nav_teseo_layout(&rec), &rec));
		rec.kind = NAV_ALMANAC;
		EXPECT_EQ(8 * sizes[i].almanac, nav_layout_bits(nav_teseo_layout(&rec), &rec));
	}
}

/* A compiler would not let one straddle, so a misplaced field shows here. */
TEST(no_teseo_field_straddles_a_word)
{
	struct nav_record rec;

	for (int kind = NAV_EPHEMERIS; kind <= NAV_ALMANAC; kind++) {
		for (int system = 0; system < GNSS_SYSTEM_COUNT; system++) {
			const struct nav_field *field;
			size_t at = 0, bits;

			nav_record_init(&rec, kind, system, 1);
			for (field = nav_teseo_layout(&rec); field && field->coding; field++) {
				bits = nav_layout_bits((struct nav_field[]){ *field, {} }, &rec);
				EXPECT_TRUE(field->group ? at % 32 == 0 : at % 32 + bits <= 32);
				at += bits;
			}
		}
	}
}

/* Pairs of slot and id that a Teseo-LIV3F showed in $GLGSV and $PSTMTS. */
TEST(glonass_ids_follow_the_channel)
{
	static const int seen[][3] = {
		{ 9, -2, 70 }, { 10, -7, 65 }, { 19, 3, 75 }, { 21, 4, 90 },
		{ 4, 6, 78 }, { 5, 1, 87 },
	};
	struct nav_record rec;

	for (size_t i = 0; i < ARRAY_SIZE(seen); i++) {
		nav_record_init(&rec, NAV_EPHEMERIS, GNSS_EPOCH_SYSTEM_GLONASS, seen[i][0]);
		rec.v[NAV_CHANNEL] = seen[i][1];
		EXPECT_EQ(seen[i][2], (int)nav_teseo_satellite_id(&rec));
	}
}

static void check_trip(struct __test_metadata *_metadata, enum nav_format format,
		       const struct nav_record *rec, unsigned int *trips)
{
	struct nav_message first, second;
	struct nav_state before, after;
	struct catcher back;
	double error = 0;

	if (!nav_encode(format, rec, &first))
		return;
	/* GLONASS needs no hint, and the rest none better than nine years. */
	back = read_back(&first, rec->system == GNSS_EPOCH_SYSTEM_GLONASS ? NAN :
				 rec->v[NAV_TOE] + between(-3e8, 3e8));
	ASSERT_EQ(1U, back.records);
	ASSERT_STREQ(nav_sv_name(rec).s, nav_sv_name(&back.last).s);
	ASSERT_TRUE(rec->v[NAV_TOE] == back.last.v[NAV_TOE]);
	ASSERT_EQ(nav_is_healthy(rec), nav_is_healthy(&back.last));

	nav_orbit(rec, rec->v[NAV_TOE] + 600, &before);
	nav_orbit(&back.last, rec->v[NAV_TOE] + 600, &after);
	for (int i = 0; i < 3; i++)
		error = hypot(error, before.position[i] - after.position[i]);
	ASSERT_TRUE(error < (rec->kind == NAV_ALMANAC ? 8000 : 1));

	ASSERT_TRUE(nav_encode(format, &back.last, &second));
	ASSERT_EQ(0, memcmp(first.data, second.data, first.length));
	++*trips;
}

TEST(records_survive_every_binary_format)
{
	const unsigned int rounds = 50;
	unsigned int trips = 0;

	srand48(1);
	for (unsigned int round = 0; round < rounds; round++)
		for (int kind = NAV_EPHEMERIS; kind <= NAV_ALMANAC; kind++)
			for (int system = 0; system < GNSS_SYSTEM_COUNT; system++) {
				struct nav_record rec = invent(kind, system);

				for (int format = NAV_PSTM; format <= NAV_SBP; format++)
					check_trip(_metadata, format, &rec, &trips);
			}
	/* Ephemerides and almanacs: $PSTM 4 and 4, RTCM3 6 and 6, SBP 6 and 2. */
	EXPECT_EQ(rounds * 28, trips);
}

TEST(a_short_frame_is_reported)
{
	struct nav_record rec = invent(NAV_EPHEMERIS, GNSS_EPOCH_SYSTEM_GPS);
	struct nav_message message;
	struct catcher back;

	ASSERT_TRUE(nav_encode(NAV_RTCM3, &rec, &message));
	message.length = gnss_rtcm3_seal(message.data, 60);
	back = read_back(&message, NAN);
	EXPECT_EQ(0U, back.records);
	EXPECT_EQ(1U, back.damaged);
}

static double date_rtcm3(double week, double toe, double now)
{
	struct nav_record rec;

	nav_record_init(&rec, NAV_EPHEMERIS, GNSS_EPOCH_SYSTEM_GPS, 1);
	rec.v[NAV_WIRE_WEEK10] = week;
	rec.v[NAV_WIRE_TOE] = toe;
	rec.v[NAV_WIRE_WEEK_RULE] = NAV_WEEK_OF_EITHER;
	nav_from_wire(&rec, now);
	return rec.v[NAV_TOE];
}

TEST(either_week_number_gives_the_same_date)
{
	EXPECT_TRUE(date_rtcm3(191, 0, WEEK_2240 - 600) == WEEK_2240);
	EXPECT_TRUE(date_rtcm3(192, 0, WEEK_2240 - 600) == WEEK_2240);
	EXPECT_TRUE(date_rtcm3(191, 597600, WEEK_2240 + 600) == WEEK_2240 - 7200);
	EXPECT_TRUE(date_rtcm3(192, 597600, WEEK_2240 + 600) == WEEK_2240 - 7200);
	/* In the middle of a week, what is old stays old. */
	EXPECT_TRUE(date_rtcm3(192, 0, WEEK_2240 + 400000) == WEEK_2240);
}

TEST(leap_seconds_change_at_utc_midnight)
{
	double new_year = nav_parse_time("2017-01-01");

	EXPECT_TRUE(nav_from_system_time(GNSS_EPOCH_SYSTEM_GLONASS, new_year - 1) == new_year + 16);
	EXPECT_TRUE(nav_from_system_time(GNSS_EPOCH_SYSTEM_GLONASS, new_year) == new_year + 18);
	EXPECT_EQ(17, nav_leap_seconds(new_year + 16));
	EXPECT_EQ(18, nav_leap_seconds(new_year + 18));
}

TEST_HARNESS_MAIN
