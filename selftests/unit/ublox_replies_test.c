// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The UBX dialect against what real receivers answered. */
#include "kselftest_harness.h"

#include "lib/capture.h"
#include "portable/families/catalog.h"
#include "portable/families/ublox/outputs.h"

#define SYSTEM(name)	BIT(GNSS_EPOCH_SYSTEM_##name)
#define MAX_FRAMES	1024
#define DAY_S		86400

/* The logs' times of sending and of arrival may be out of order by so much. */
#define SLACK_S		0.02

static const struct gnss_dialect *const ubx = &gnss_ublox_ubx;

struct track {
	struct gnss_frame frames[MAX_FRAMES];
	double times[MAX_FRAMES];
	unsigned int count, next;
};

/* What the host sent and what came back. @differing counts our requests unlike its. */
static struct {
	struct gnss_link link;
	struct track sent, heard;
	unsigned int differing;
	u8 bytes[1 << 17];
	size_t size;
} tape;

static struct gnss_frame frame_at(const u8 *data, size_t size)
{
	struct gnss_frame frame;

	if (gnss_frame_match(GNSS_PROTOCOLS_DEFAULT, data, size, &frame) != GNSS_MATCH_FRAME)
		return (struct gnss_frame){ };
	return frame;
}

static void add(struct track *track, const struct gnss_frame *frame, double time)
{
	assert(track->count < MAX_FRAMES);
	track->frames[track->count] = *frame;
	track->times[track->count++] = time;
}

/* As the driver's queue does. A reply is late once the host has sent its next command. */
static int replay(struct gnss_link *link, size_t size, gnss_judge_t judge)
{
	struct gnss_frame request = frame_at(link->request, size), *frame;
	enum gnss_verdict verdict = GNSS_UNRELATED;
	struct track *heard = &tape.heard;
	double deadline;

	assert(tape.sent.next < tape.sent.count);
	tape.differing += !gnss_frames_equal(&request, &tape.sent.frames[tape.sent.next++]);
	deadline = tape.sent.next < tape.sent.count ? tape.sent.times[tape.sent.next] : DAY_S;

	while (heard->next < heard->count && heard->times[heard->next] <= deadline + SLACK_S) {
		frame = &heard->frames[heard->next++];
		if (!verdict) {
			verdict = judge(&request, frame);
			link->reply = *frame;
		}
		if (verdict && ubx->is_last(&request, frame))
			break;
	}
	return !verdict ? -ETIMEDOUT : verdict == GNSS_ACCEPTED ? 0 : -EREMOTEIO;
}

static int send_recorded(struct gnss_link *link)
{
	const struct gnss_frame *request = &tape.sent.frames[tape.sent.next];

	memcpy(link->request, request->data, request->length);
	return link->exchange(link, request->length, ubx->judge);
}

static int no_pause(struct gnss_link *link, unsigned int ms)
{
	return 0;
}

static FILE *begin(const char *name)
{
	memset(&tape, 0, sizeof(tape));
	tape.link = (struct gnss_link){ .exchange = replay, .pause = no_pause, .baud = 38400 };
	return open_capture(name);
}

static struct gnss_link *load_log(const char *name)
{
	FILE *file = begin(name);
	unsigned int hour, minute;
	struct gnss_frame frame;
	char line[2048], *at;
	double second;
	size_t start;

	if (!file)
		return NULL;
	while (fgets(line, sizeof(line), file)) {
		at = strstr(line, "\"bin\":\"");
		if (!at || sscanf(strchr(line, 'T'), "T%u:%u:%lf", &hour, &minute, &second) != 3)
			continue;

		start = tape.size;
		for (at += strlen("\"bin\":\""); *at != '"'; at += 2)
			tape.bytes[tape.size++] = gnss_hex_byte((u8 *)at);
		frame = frame_at(tape.bytes + start, tape.size - start);
		if (frame.length)
			add(strstr(line, "\"out\":true") ? &tape.sent : &tape.heard, &frame,
			    (hour * 60 + minute) * 60 + second);
	}
	fclose(file);
	return &tape.link;
}

/* It has no times, and only the host sends CFG-VALSET or version 0 of CFG-VALGET. */
static struct gnss_link *load_stream(const char *name)
{
	FILE *file = begin(name);
	struct gnss_frame frame;

	if (!file)
		return NULL;
	tape.size = fread(tape.bytes, 1, sizeof(tape.bytes), file);
	fclose(file);

	for (size_t at = 0; at < tape.size; at += frame.length ?: 1) {
		frame = frame_at(tape.bytes + at, tape.size - at);
		if (frame.length)
			add(frame.type == UBX_CFG_VALSET ||
			    (frame.type == UBX_CFG_VALGET && !frame.payload[0]) ?
			    &tape.sent : &tape.heard, &frame, 0);
	}
	return &tape.link;
}

#define LOAD(how, name)						\
	struct gnss_link *link = load_##how(name);		\
								\
	if (!link)						\
		SKIP(return, "no captures")

static bool has_version(struct gnss_link *link, const char *wanted)
{
	struct gnss_text text;

	return !ubx->get_version(link, &text) && gnss_text_equals(text, wanted);
}

TEST(m8t_with_a_lost_ack_behind_a_polls_ack)
{
	LOAD(log, "timed/m8t-tp-legacy-cfg.jsonl");
	static const struct {
		u16 type;
		enum ubx_output output;
		u8 rate;
	} rates[] = {
		{ UBX_TIM_TP, UBX_OUT_TP, 1 }, { UBX_NAV_DOP, UBX_OUT_DOP, 0 },
		{ UBX_NAV_PVT, UBX_OUT_PVT, 0 }, { UBX_NAV_TIMEGPS, UBX_OUT_TIMEGPS, 1 },
		{ UBX_NAV_TIMELS, UBX_OUT_TIMELS, 0 }, { UBX_NAV_EOE, UBX_OUT_EOE, 0 },
	};
	u32 period;

	ASSERT_TRUE(has_version(link,
		"EXT CORE 3.01 (111141), FWVER=TIM 1.10, PROTVER=22.00, MOD=LEA-M8T-0"));
	EXPECT_FALSE(ubx_has_keys(link));

	/* A poll, a write whose ACK is garbled, and the write again. That host set another bit. */
	ASSERT_EQ(0, gnss_ubx_write_one(link, UBX_KEY_RTCM3_OUT, true));
	ASSERT_EQ(4, tape.sent.next);
	EXPECT_EQ(2, tape.differing);
	EXPECT_EQ(0x23, ubx_payload(link)[14]);

	for (size_t i = 0; i < ARRAY_SIZE(rates); i++) {
		while (get_unaligned_be16(tape.sent.frames[tape.sent.next].payload) != rates[i].type)
			ASSERT_EQ(0, send_recorded(link));
		ASSERT_EQ(0, gnss_ubx_set_rate(link, rates[i].output, rates[i].rate));
	}
	ASSERT_EQ(0, gnss_ubx_get_period(link, &period));
	EXPECT_EQ(1000, period);
	EXPECT_EQ(0, gnss_ubx_set_rate(link, UBX_OUT_TIM_SVIN, 0));
	EXPECT_EQ(tape.sent.count, tape.sent.next);
	EXPECT_EQ(2, tape.differing);
}

TEST(m10_is_identified_and_takes_keys)
{
	LOAD(log, "timed/m10-tp-valset.jsonl");
	const size_t length = UBX_VAL_HEADER + 2 * (sizeof(u32) + sizeof(u16));

	ASSERT_EQ(0, ubx->set(link, GNSS_FIX_PERIOD, 1000));
	EXPECT_EQ(34, ubx_identity(link)->protocol);
	EXPECT_EQ(UBX_UART1, ubx_identity(link)->port);

	/* That host's command starts with the same keys, and goes on with more. */
	EXPECT_EQ(1, tape.differing);
	EXPECT_EQ(length, get_unaligned_le16(link->request + 4));
	EXPECT_EQ(0, memcmp(ubx_payload(link), tape.sent.frames[2].payload, length));
}

TEST(f10t_reads_and_writes_keys)
{
	LOAD(log, "timed/f10t-pulse-valset.jsonl");
	struct ubx_item asked[] = {
		{ 0x2005000c }, { 0x2011001c }, { 0x1031001f }, { 0x10310021 }, { 0x10310022 },
		{ 0x10310025 },
	};
	const struct ubx_item pulse[] = {
		{ UBX_KEY_PULSE_TWO_WIDTHS, 1 }, { 0x1005000a, 1 }, { 0x10050008, 1 },
		{ 0x40050002, 1000000 }, { 0x40050003, 1000000 }, { 0x20050023, 0 },
		{ UBX_KEY_PULSE_LOCKED_WIDTH, 100000 }, { UBX_KEY_PULSE_WIDTH, 0 },
		{ UBX_KEY_PULSE_ON, 1 }, { UBX_KEY_PULSE_IN_US, 1 }, { 0x1005000b, 1 },
	};

	ASSERT_TRUE(has_version(link,
		"EXT TIM 3.01 (efa2b7), FWVER=TIM 3.01, PROTVER=42.01, MOD=NEO-F10T"));
	ASSERT_EQ(0, gnss_ubx_read(link, asked, ARRAY_SIZE(asked)));
	EXPECT_EQ(1, asked[4].value);
	EXPECT_EQ(0, asked[5].value);
	EXPECT_EQ(0, link->exchange(link, gnss_ubx_valset(link->request, pulse, ARRAY_SIZE(pulse)),
				    ubx->judge));
	EXPECT_EQ(0, tape.differing);
}

/* The value in RAM, from the receiver's own list of all its keys. */
static bool look_up(u32 key, struct ubx_item *item)
{
	for (unsigned int i = 0; i < tape.heard.count; i++) {
		const struct gnss_frame *frame = &tape.heard.frames[i];
		unsigned int offset = UBX_VAL_HEADER;

		if (frame->type != UBX_CFG_VALGET || frame->payload[UBX_VAL_LAYER])
			continue;
		while (gnss_ubx_next_item(frame, &offset, item))
			if (item->key == key)
				return true;
	}
	return false;
}

TEST(a_run_of_acks_and_naks_stays_in_step)
{
	LOAD(stream, "ubx/valset-valget-exchange.ubx");
	unsigned int refusals = 0;
	struct ubx_item item;

	while (tape.sent.next < tape.sent.count) {
		const struct gnss_frame *request = &tape.sent.frames[tape.sent.next];
		u8 layer = request->payload[UBX_VAL_LAYER];
		bool possible = layer == UBX_VALGET_RAM || layer == UBX_VALGET_DEFAULT;

		if (request->type == UBX_CFG_VALSET)
			possible = look_up(get_unaligned_le32(request->payload + UBX_VAL_HEADER),
					   &item);
		ASSERT_EQ(possible ? 0 : -EREMOTEIO, send_recorded(link));
		refusals += !possible;
	}
	EXPECT_EQ(7, refusals);
}

/* Answers from that list; a write is accepted if the receiver has the key. */
static int answer_from_keys(struct gnss_link *link, size_t size, gnss_judge_t judge)
{
	static u8 reply[GNSS_EPOCH_MAX_FRAME];
	struct gnss_frame request = frame_at(link->request, size);
	struct ubx_item items[UBX_VAL_MAX_ITEMS];
	unsigned int count = 0;

	if (request.type == UBX_CFG_VALSET)
		return look_up(get_unaligned_le32(request.payload + UBX_VAL_HEADER), items) ?
		       0 : -EREMOTEIO;

	for (size_t at = UBX_VAL_HEADER; at < request.payload_length; at += sizeof(u32)) {
		u32 key = get_unaligned_le32(request.payload + at);

		if (!ubx_is_wildcard(key) && !look_up(key, &items[count++]))
			return -EREMOTEIO;
		for (u32 item = 0; ubx_is_wildcard(key) && item < UBX_VAL_MAX_ITEMS; item++)
			count += look_up(key - U16_MAX + item, &items[count]);
	}
	link->reply = frame_at(reply, gnss_ubx_valset(reply, items, count));
	return 0;
}

static u32 value_of(struct gnss_link *link, enum gnss_setting setting)
{
	u32 value;

	return (u32)ubx->get(link, setting, &value) ?: value;
}

/* Two receivers as shipped, of which one was asked by keys and one by legacy messages. */
static void expect_shipped_settings(struct __test_metadata *_metadata, struct gnss_link *link)
{
	EXPECT_EQ(1000, value_of(link, GNSS_FIX_PERIOD));
	EXPECT_EQ(GENMASK(GNSS_EPOCH_SYSTEM_BEIDOU, 0), value_of(link, GNSS_CONSTELLATIONS));
	EXPECT_EQ(1, value_of(link, GNSS_ASSISTED));
	EXPECT_EQ(1, value_of(link, GNSS_PULSE_ENABLE));
	EXPECT_EQ(100000, value_of(link, GNSS_PULSE_WIDTH));
	EXPECT_EQ(GNSS_EPOCH_MODE_2D, value_of(link, GNSS_PULSE_LEAST_FIX));
}

TEST(a_standard_products_real_keys)
{
	LOAD(stream, "ubx/valset-valget-exchange.ubx");

	link->exchange = answer_from_keys;
	*ubx_identity(link) = (struct ubx_identity){
		.known = true, .standard = true, .protocol = 32, .port = UBX_UART1,
	};
	expect_shipped_settings(_metadata, link);
	EXPECT_EQ(0, value_of(link, GNSS_POSITION_INTERVAL));
	EXPECT_EQ(GNSS_NEVER, value_of(link, GNSS_EPHEMERIS_INTERVAL));

	EXPECT_EQ(0, ubx->set(link, GNSS_ROLE, GNSS_ROLE_TIME));
	EXPECT_EQ(0, ubx->set(link, GNSS_ROLE, GNSS_ROLE_ROVER));
	EXPECT_EQ(-EOPNOTSUPP, ubx->set(link, GNSS_ROLE, GNSS_ROLE_BASE));
	EXPECT_EQ(-EREMOTEIO, ubx->set(link, GNSS_SURVEY, 60));
	EXPECT_EQ(-EINVAL, ubx->set(link, GNSS_CONSTELLATIONS, SYSTEM(GPS) | SYSTEM(NAVIC)));

	/* The keys of the other ports, and of the second pulse, exist too. */
	ubx_identity(link)->second_pulse = true;
	EXPECT_EQ(0, value_of(link, GNSS_PULSE_ENABLE));
	EXPECT_EQ(100000, value_of(link, GNSS_PULSE_WIDTH));
	ubx_identity(link)->port = UBX_UART2;
	EXPECT_EQ(0, ubx->set(link, GNSS_RECEIVER_BAUD, 115200));
	EXPECT_EQ(0x40530001, get_unaligned_le32(ubx_payload(link) + UBX_VAL_HEADER));
	ubx_identity(link)->port = UBX_USB;
	EXPECT_EQ(-EOPNOTSUPP, ubx->set(link, GNSS_RECEIVER_BAUD, 115200));
}

/* The first frame of the capture that answers, wherever it stands. */
static int answer_from_anywhere(struct gnss_link *link, size_t size, gnss_judge_t judge)
{
	struct gnss_frame request = frame_at(link->request, size);

	for (unsigned int i = 0; i < tape.heard.count; i++) {
		link->reply = tape.heard.frames[i];
		if (judge(&request, &link->reply) == GNSS_ACCEPTED)
			return 0;
	}
	return -ETIMEDOUT;
}

TEST(real_legacy_replies)
{
	LOAD(stream, "ubx/m9n-one-of-each.ubx");
	unsigned int starts = 0;

	link->exchange = answer_from_anywhere;
	ASSERT_EQ(0, gnss_ubx_identify(link));
	EXPECT_EQ(32, ubx_identity(link)->protocol);
	EXPECT_TRUE(ubx_identity(link)->standard);
	EXPECT_EQ(UBX_USB, ubx_identity(link)->port);

	ubx_identity(link)->protocol = UBX_GENERATION_8;
	expect_shipped_settings(_metadata, link);

	for (unsigned int i = 0; i < tape.heard.count; i++)
		starts += ubx->observe(link, &tape.heard.frames[i]) == GNSS_HAS_STARTED;
	EXPECT_EQ(1, starts);
	EXPECT_FALSE(ubx_identity(link)->known);
}

TEST(m8f_has_spaces_in_its_version)
{
	LOAD(stream, "ubx/m8f-ack-nak.ubx");

	link->exchange = answer_from_anywhere;
	ASSERT_EQ(0, gnss_ubx_identify(link));
	EXPECT_EQ(16, ubx_identity(link)->protocol);
	EXPECT_TRUE(ubx_identity(link)->second_pulse);
	EXPECT_TRUE(has_version(link, "2.20 (81289), PROTVER 16.00, MOD LEA-M8F-0"));
}

TEST(f9p_is_a_precise_product)
{
	LOAD(stream, "ubx/f9p-mon.ubx");

	link->exchange = answer_from_anywhere;
	EXPECT_TRUE(has_version(link,
		"EXT CORE 1.00 (f17067), FWVER=HPG 1.50, PROTVER=27.50, MOD=ZED-F9P"));
	EXPECT_TRUE(ubx_identity(link)->precise);
	EXPECT_FALSE(ubx_identity(link)->second_pulse);
}

TEST_HARNESS_MAIN
