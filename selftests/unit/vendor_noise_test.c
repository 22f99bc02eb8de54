// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Vendor messages of the right shape with wild contents, which a fuzzer is slow
 * to find. The sanitizers watch the arithmetic.
 */
#include "kselftest_harness.h"
#include "lib/feed.h"
#include "portable/families/teseo/teseo.h"

#define STREAMS		40
#define MESSAGES	500
#define PICK(seed, list)	((list)[random_below(seed, ARRAY_SIZE(list))])

/* Favours the bytes of zeros, extremes and large floating-point numbers. */
static void fill(u64 *seed, u8 *data, size_t size)
{
	static const u8 likely[] = { 0, 0, 0, 0, 1, 0xff, 0xff, 0x7f, 0x80, 0x3f, 0x41, 0xc1 };

	while (size--)
		*data++ = random_below(seed, 4) ? PICK(seed, likely) : random_below(seed, 256);
}

static void send_sbp(struct feed *feed, u64 *seed)
{
	static const u16 others[] = {
		0x13, 0x41, 0x48, 0x4a, 0x61, 0x8b, 0x97, 0x102, 0x103, 0xfffe, 0xffff,
	};
	u8 data[11 + 5 * 17];

	fill(seed, data, sizeof(data));
	feed_sbp(feed, random_below(seed, 2) ? PICK(seed, others) : 0x208 + random_below(seed, 51),
		 1, data, sizeof(data));
}

static void send_unistar(struct feed *feed, u64 *seed)
{
	static const struct {
		char id[3];
		u8 size;
	} kinds[] = {
		{ "~~", 4 }, { "RD", 5 }, { "GT", 7 }, { "NT", 6 }, { "UO", 23 }, { "TO", 8 },
		{ "PG", 29 }, { "VG", 17 }, { "PV", 45 }, { "SI", 8 }, { "NN", 2 }, { "SS", 9 },
		{ "EC", 8 }, { "RC", 64 }, { "rc", 32 }, { "2R", 32 }, { "lr", 16 }, { "PC", 64 },
		{ "1P", 32 }, { "5p", 32 }, { "DC", 32 }, { "3d", 16 }, { "TC", 16 },
	};
	unsigned int kind = random_below(seed, ARRAY_SIZE(kinds));
	u8 data[64];

	fill(seed, data, sizeof(data));
	feed_unistar(feed, kinds[kind].id, data, kinds[kind].size);
}

static void send_teseo_rtcm3(struct feed *feed, u64 *seed)
{
	static const u8 subtypes[] = { 1, 5, 21, 24, 26, 28, 29, 30, 37, 38 };
	struct gnss_teseo *teseo = gnss_decoder_state(&feed->decoder, &gnss_teseo_family);
	struct packet packet = {};

	fill(seed, packet.data, sizeof(packet.data));
	packet_put(&packet, 12, 4050);
	packet_put(&packet, 8, PICK(seed, subtypes));
	packet.bits = 8 * (random_below(seed, 2) ? 57 + random_below(seed, 7) : 1023);
	teseo->recognised = true;
	feed_rtcm3(feed, &packet);
}

static void send_teseo_nmea(struct feed *feed, u64 *seed)
{
	static const char * const numbers[] = {
		"", "0.0", "-1.0", "9999999.9", "-9999999.9", "1.1e9", "-8.9e9", "604800.0",
	};

	if (random_below(seed, 4))
		feed_nmea(feed, "PSTMTS,1,%u,%s,%s,%s,%u,40,4294967295,0,0,0,%u,-90",
			  random_below(seed, 1700), PICK(seed, numbers), PICK(seed, numbers),
			  PICK(seed, numbers), random_below(seed, U32_MAX), random_below(seed, 33));
	else
		feed_nmea(feed, "PSTMTG,%u,%s,0,0,%u,%s,%x,0,%u,0,0,0,0,%u,%s,0,%u",
			  random_below(seed, 20000), PICK(seed, numbers), random_below(seed, 16),
			  PICK(seed, numbers), random_below(seed, 65536), random_below(seed, 16),
			  random_below(seed, 16), PICK(seed, numbers), random_below(seed, 128));
}

static bool is_possible(const struct gnss_epoch *epoch)
{
	return abs(epoch->fix.lat) <= 90 * GNSS_PICO && abs(epoch->fix.lon) <= 180 * GNSS_PICO &&
	       epoch->fix.speed >= 0 &&
	       epoch->fix.track >= 0 && epoch->fix.track < 360 * GNSS_NANO &&
	       epoch->time.gps_tow >= 0 && epoch->time.gps_tow < GNSS_WEEK_NS;
}

TEST(wild_contents_give_possible_epochs)
{
	static void (*const senders[])(struct feed *feed, u64 *seed) = {
		send_sbp, send_unistar, send_teseo_rtcm3, send_teseo_nmea,
	};
	u64 seed = 1;

	for (size_t stream = 0; stream < STREAMS * ARRAY_SIZE(senders); stream++) {
		struct feed *feed = feed_new(stream & 4 ? GNSS_UNKNOWN : 20000);

		for (int i = 0; i < MESSAGES; i++)
			senders[stream % ARRAY_SIZE(senders)](feed, &seed);
		feed_finish(feed);
		EXPECT_LT(0, feed->epochs.count);
		for (unsigned int i = 0; i < feed->epochs.count; i++)
			EXPECT_TRUE(is_possible(feed->epochs.at[i].epoch));
		feed_free(feed);
	}
}

TEST_HARNESS_MAIN
