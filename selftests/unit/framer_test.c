// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Checksums, bit fields, envelopes and resynchronisation. */
#include "kselftest_harness.h"

#include "lib/feed.h"
#include "portable/families/catalog.h"
#include "portable/families/piksi/envelope.h"
#include "portable/families/ublox/envelope.h"
#include "portable/families/unistar/envelope.h"
#include "portable/standard/filter.h"
#include "portable/standard/nmea/envelope.h"
#include "portable/standard/rtcm3/envelope.h"

#define MAX_FRAMES	400
#define SENTENCE	"$GPTXT,01,01,02,hello*2F"

/* The examples of the Teseo RTCM3 and SBP documents, with their errata applied. */
static const u8 rtcm3_example[] = {
	0xd3, 0x00, 0x0c, 0x3e, 0x71, 0x40, 0x10, 0x00, 0x00, 0x01, 0x00, 0x00,
	0x00, 0x01, 0x90, 0x56, 0xda, 0xbc
};

/* A stream, and what a framer found in it. */
static struct {
	struct gnss_framer framer;
	u8 data[MAX_FRAMES * GNSS_EPOCH_MAX_FRAME];
	size_t size;
	unsigned int count;
	struct gnss_frame frames[2 * MAX_FRAMES];
	u32 sums[2 * MAX_FRAMES];
} stream;

static void note_frame(struct gnss_framer *framer, const struct gnss_frame *frame)
{
	stream.sums[stream.count] = gnss_crc24q(frame->payload, frame->payload_length);
	stream.frames[stream.count++] = *frame;
}

static struct gnss_framer *start(unsigned int protocols)
{
	stream.count = 0;
	gnss_framer_init(&stream.framer, protocols,
			 &(struct gnss_framer_ops){ gnss_stream_match, note_frame });
	return &stream.framer;
}

static void put(const void *data, size_t size)
{
	gnss_framer_feed(&stream.framer, data, size, 0);
}

#define PUT(text)	put(text, sizeof(text) - 1)

/* Append a frame of random protocol and contents; return its payload's sum. */
static u32 add_random_frame(u64 *seed)
{
	static const u8 headers[] = { GNSS_NMEA_HEADER, GNSS_RTCM3_HEADER, GNSS_SBP_HEADER };
	static const u16 limits[] = { 500, GNSS_RTCM3_MAX_PAYLOAD - 8, GNSS_SBP_MAX_PAYLOAD - 8 };
	unsigned int protocol = random_below(seed, 3);
	size_t length = 8 + random_below(seed, limits[protocol] + 1), i;
	u8 *frame = stream.data + stream.size, *payload = frame + headers[protocol];

	for (i = 0; i < length; i++)
		payload[i] = protocol ? random_below(seed, 256) : 'A' + random_below(seed, 26);

	if (protocol == GNSS_EPOCH_PROTOCOL_NMEA)
		stream.size += gnss_nmea_seal(frame, length);
	else if (protocol == GNSS_EPOCH_PROTOCOL_RTCM3)
		stream.size += gnss_rtcm3_seal(frame, length);
	else
		stream.size += gnss_sbp_seal(frame, 0x209, 0x42, length);
	return gnss_crc24q(payload, length);
}

static void play_in_chunks(u64 *seed, unsigned int largest)
{
	size_t at, chunk;

	start(GNSS_PROTOCOLS_DEFAULT);
	for (at = 0; at < stream.size; at += chunk) {
		chunk = min_t(size_t, 1 + random_below(seed, largest), stream.size - at);
		put(stream.data + at, chunk);
	}
	gnss_framer_finish(&stream.framer);
}

TEST(checksums_match_the_catalogued_check_values)
{
	EXPECT_EQ(0xcde703, gnss_crc24q((const u8 *)"123456789", 9));
	EXPECT_EQ(0x31c3, gnss_crc16((const u8 *)"123456789", 9));
	EXPECT_EQ(0x56dabc, gnss_crc24q(rtcm3_example, sizeof(rtcm3_example) - 3));
}

TEST(bit_fields_survive_a_round_trip_at_any_position)
{
	unsigned int position, width;
	u64 seed = 1;

	for (position = 0; position < 128; position++) {
		for (width = 1; width <= 64; width++) {
			u64 value = ((u64)random_below(&seed, U32_MAX) << 32 |
				     random_below(&seed, U32_MAX)) >> (64 - width);
			u8 data[24];
			struct gnss_bits bits = gnss_bits_of(data, sizeof(data));

			memset(data, position & 1 ? 0xff : 0, sizeof(data));
			gnss_bits_put(data, position, width, value);
			gnss_bits_skip(&bits, position);
			ASSERT_EQ(value, gnss_bits_u(&bits, width));
			ASSERT_FALSE(gnss_bits_overrun(&bits));
		}
	}
}

TEST(bit_fields_have_signs_and_an_end)
{
	static const u8 data[] = { 0xf9, 0x30 };
	struct gnss_bits bits = gnss_bits_of(data, sizeof(data));

	EXPECT_EQ(-1, gnss_bits_s(&bits, 4));
	EXPECT_EQ(-1, gnss_bits_sign_magnitude(&bits, 4));
	EXPECT_EQ(3, gnss_bits_sign_magnitude(&bits, 4));
	EXPECT_EQ(0, gnss_bits_u(&bits, 5));
	EXPECT_TRUE(gnss_bits_overrun(&bits));
}

TEST(chunking_changes_nothing)
{
	static const unsigned int largest[] = { 1, 3, 16, 700, 5000, 1 << 20 };
	u32 sums[MAX_FRAMES];
	unsigned int i;
	u64 seed = 2;

	for (i = 0; i < MAX_FRAMES; i++)
		sums[i] = add_random_frame(&seed);

	for (i = 0; i < ARRAY_SIZE(largest); i++) {
		play_in_chunks(&seed, largest[i]);
		ASSERT_EQ(MAX_FRAMES, stream.count);
		EXPECT_EQ(0, memcmp(sums, stream.sums, sizeof(sums)));
		EXPECT_EQ(0, stream.framer.discarded + stream.framer.checksum_failures);
	}
}

TEST(damage_and_false_starts_cost_no_intact_frame)
{
	static const char * const false_starts[] = {
		"\xd3\x03\xff", "U\1\1\1\1\xff", "$GP", "\xd3",
	};
	unsigned int intact = 0, i, largest;
	u32 sums[MAX_FRAMES];
	u64 seed = 3;

	for (i = 0; i < MAX_FRAMES; i++) {
		size_t begin = stream.size;
		const char *junk;

		sums[intact] = add_random_frame(&seed);
		if (i % 10 == 9) {
			size_t cut = begin + 1 + random_below(&seed, stream.size - begin - 6);

			memmove(stream.data + cut, stream.data + cut + 3, stream.size - cut - 3);
			stream.size -= 3;
			continue;
		}
		intact++;
		junk = false_starts[random_below(&seed, ARRAY_SIZE(false_starts))];
		memcpy(stream.data + stream.size, junk, strlen(junk));
		stream.size += strlen(junk);
	}

	for (largest = 1; largest < 100000; largest *= 7) {
		play_in_chunks(&seed, largest);
		ASSERT_EQ(intact, stream.count);
		EXPECT_EQ(0, memcmp(sums, stream.sums, intact * sizeof(*sums)));
		EXPECT_GT(stream.framer.checksum_failures, MAX_FRAMES / 10);
	}
}

TEST(a_quiet_line_releases_what_waits_behind_a_false_start)
{
	struct gnss_framer *framer = start(GNSS_PROTOCOLS_DEFAULT);

	PUT("\xd3\x03\xff" SENTENCE "\r\n");
	put(rtcm3_example, 7);
	EXPECT_EQ(0, stream.count);

	gnss_framer_idle(framer);
	EXPECT_EQ(1, stream.count);

	/* The frame that the pause cut in two is not lost either. */
	gnss_framer_idle(framer);
	put(rtcm3_example + 7, sizeof(rtcm3_example) - 7);
	ASSERT_EQ(2, stream.count);
	EXPECT_EQ(999, stream.frames[1].type);
	EXPECT_EQ(3, framer->discarded);
}

TEST(frames_keep_the_arrival_time_of_their_first_byte)
{
	struct gnss_framer *framer = start(GNSS_PROTOCOLS_DEFAULT);

	framer->byte_ns = 10;
	gnss_framer_feed(framer, (const u8 *)"\xd3\x00\x40", 3, 1000);
	gnss_framer_feed(framer, rtcm3_example, 4, 5000);
	gnss_framer_feed(framer, rtcm3_example + 4, sizeof(rtcm3_example) - 4, 9000);
	gnss_framer_idle(framer);
	gnss_framer_feed(framer, rtcm3_example, sizeof(rtcm3_example), 20000);

	ASSERT_EQ(2, stream.count);
	EXPECT_GT(1024, abs(5000 - 3 * 10 - stream.frames[0].arrival_ns));
	EXPECT_EQ(20000 - 17 * 10, stream.frames[1].arrival_ns);

	/* Without a false start before it, it is exact however long it takes. */
	gnss_framer_feed(framer, rtcm3_example, 4, 30000);
	gnss_framer_feed(framer, rtcm3_example + 4, 4, 40000);
	gnss_framer_feed(framer, rtcm3_example + 8, sizeof(rtcm3_example) - 8, 1LL << 50);
	EXPECT_EQ(30000 - 3 * 10, stream.frames[2].arrival_ns);
}

TEST(empty_payloads_and_ubx_neither_stall_nor_invent)
{
	start(GNSS_PROTOCOLS_DEFAULT);
	PUT("\xd3\x00\x00\x47\xea\x4b");
	PUT("\xb5\x62\x01\x07\x0c\x00\x24\xd3\x55\0\0\0\0\0\0\0\0\0\x60\xc1");
	PUT(SENTENCE);

	ASSERT_EQ(2, stream.count);
	EXPECT_EQ(0, stream.frames[0].payload_length);
	EXPECT_EQ(GNSS_EPOCH_PROTOCOL_NMEA, stream.frames[1].protocol);
}

TEST(sentences_need_a_checksum_and_clean_text)
{
	struct gnss_framer *framer = start(GNSS_PROTOCOLS_DEFAULT);

	PUT("$" SENTENCE "$GPTXT,01,01,02,hello*2f");
	EXPECT_EQ(2, stream.count);

	PUT("$GPTXT,01,01,02,hello\r\n$GPTXT,01,01,02,hello*2E$GPTXT,01,01,02,hello*2\r\n");
	PUT("$GPTXT,01,01,02,hel\x1b\x1blo*2F$GPTXT,01,01,02,hel\x80\x80lo*2F$*00$,,*00");
	EXPECT_EQ(2, stream.count);
	EXPECT_EQ(2, framer->checksum_failures);
}

static enum gnss_match match_both_ways(unsigned int protocols, const u8 *data, size_t size,
				       struct gnss_frame *frame, struct gnss_stream_sums *sums)
{
	enum gnss_match plain = gnss_frame_match(protocols, data, size, frame);

	if (gnss_stream_match(protocols, data, size, frame, sums) != plain)
		abort();
	return plain;
}

/* Each frame lies within the stretches that the false headers before it claim. */
TEST(running_sums_give_the_verdicts_of_plain_ones)
{
	static const char *const headers[] = { "\xd3\x03", "\x55\xff", "\xb5\x62\x1f", "7" };
	u64 seed = 1;

	for (unsigned int kind = 0; kind < ARRAY_SIZE(headers); kind++) {
		struct gnss_framer *framer = start(GNSS_PROTOCOLS_ALL);
		u8 *at = stream.data;

		framer->ops.match = match_both_ways;
		for (int n = 0; n < 100; n++) {
			size_t length = 1 + random_below(&seed, kind == 1 ? 255 : 1023);

			for (int i = 3 + random_below(&seed, 9); i; i--)
				at = (u8 *)stpcpy((char *)at, headers[kind]);
			for (size_t i = 0; i < length + 8; i++)
				at[i] = 0xe0 | random_below(&seed, 32);
			at += kind == 0 ? gnss_rtcm3_seal(at, length) :
			      kind == 1 ? gnss_sbp_seal(at, 0x209, 0x42, length) :
			      kind == 2 ? gnss_ubx_seal(at, 0x107, length) :
			      gnss_unistar_seal(at, GNSS_UNISTAR_TYPE('~', '~'), length);
		}
		for (size_t done = 0, chunk; stream.data + done < at; done += chunk) {
			chunk = min_t(size_t, 1 + random_below(&seed, 3000), at - stream.data - done);
			put(stream.data + done, chunk);
			if (!random_below(&seed, 4))
				gnss_framer_idle(framer);
		}
		gnss_framer_finish(framer);
		EXPECT_LT(50, framer->checksum_failures);
		EXPECT_LT(80, stream.count);
	}
}

TEST(a_sentence_may_have_512_bytes)
{
	size_t payload;

	start(GNSS_PROTOCOLS_DEFAULT);
	for (payload = 508; payload <= 509; payload++) {
		memset(stream.data, 'A', 600);
		put(stream.data, gnss_nmea_seal(stream.data, payload));
	}
	ASSERT_EQ(1, stream.count);
	EXPECT_EQ(512, stream.frames[0].length);
}

TEST(unistar_is_framed_only_on_request)
{
	u8 time[16] = { [5] = 0x10, 0x27 }, reply[16] = { [5] = 'o', 'k' };
	size_t time_length = gnss_unistar_seal(time, GNSS_UNISTAR_TYPE('~', '~'), 4);
	size_t reply_length = gnss_unistar_seal(reply, GNSS_UNISTAR_TYPE('R', 'E'), 2);
	char text[16] = "PM005a,@";

	sprintf(text + 8, "%02X", gnss_unistar_checksum((const u8 *)text, 8));
	EXPECT_EQ(0, memcmp(time, "~~005", 5));
	EXPECT_EQ(7, reply_length);

	start(GNSS_PROTOCOLS_DEFAULT);
	put(time, time_length);
	EXPECT_EQ(0, stream.count);

	start(GNSS_PROTOCOLS_ALL);
	put(time, time_length);
	PUT("\r\nRE002\1\1zz000zzFFF\n" SENTENCE);
	put(reply, reply_length);
	put(text, strlen(text));
	time[6]++;
	put(time, time_length);
	gnss_framer_finish(&stream.framer);
	EXPECT_EQ(4, stream.count);
	EXPECT_EQ(1, stream.framer.checksum_failures);
}

static bool passes(const void *data, size_t size, struct gnss_epoch_filter filter)
{
	struct gnss_frame frame;

	return gnss_frame_match(GNSS_PROTOCOLS_ALL, data, size, &frame) == GNSS_MATCH_FRAME &&
	       gnss_frame_passes(&frame, &filter);
}

static bool sentence_passes(const char *address)
{
	struct gnss_epoch_filter filter = { GNSS_EPOCH_PROTOCOL_NMEA, GNSS_EPOCH_ANY_TYPE, "" };

	memcpy(filter.address, address, strlen(address));
	return passes(SENTENCE, strlen(SENTENCE), filter);
}

static bool example_passes(u32 protocol, u32 type)
{
	return passes(rtcm3_example, sizeof(rtcm3_example),
		      (struct gnss_epoch_filter){ protocol, type, "" });
}

TEST(filters_select_by_protocol_type_and_address)
{
	EXPECT_TRUE(sentence_passes("") && sentence_passes("TXT") && sentence_passes("GPTXT"));
	EXPECT_FALSE(sentence_passes("GPT") || sentence_passes("GNTXT"));
	EXPECT_TRUE(example_passes(GNSS_EPOCH_PROTOCOL_RTCM3, 999));
	EXPECT_TRUE(example_passes(GNSS_EPOCH_PROTOCOL_RTCM3, GNSS_EPOCH_ANY_TYPE));
	EXPECT_FALSE(example_passes(GNSS_EPOCH_PROTOCOL_RTCM3, 4050));
	EXPECT_FALSE(example_passes(GNSS_EPOCH_PROTOCOL_SBP, 999));
}

TEST(protocols_have_names)
{
	EXPECT_STREQ("rtcm3", gnss_protocol_name(GNSS_EPOCH_PROTOCOL_RTCM3));
	EXPECT_EQ(GNSS_EPOCH_PROTOCOL_SBP, gnss_protocol_by_name("sbp nmea", 3));
	EXPECT_EQ(-EINVAL, gnss_protocol_by_name("sb", 2));
}

TEST_HARNESS_MAIN
