// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Real u-blox streams, through decoder and labeller, behind a pulse at each true second. */
#include <unistd.h>

#include "kselftest_harness.h"
#include "lib/capture.h"
#include "lib/recording.h"
#include "portable/decoder.h"
#include "portable/families/ublox/messages.h"
#include "portable/label/label.h"

/* The host's clock reads true UTC, so a pulse's timestamp is its right label. */
struct replay {
	struct gnss_decoder decoder;
	struct gnss_labeller labeller;
	s64 now, pulsed;
	s64 first_label;
	unsigned int labels, wrong;
};

static struct replay replay;

static void take_epoch(struct gnss_decoder *decoder, struct gnss_epoch *epoch,
		       const struct gnss_epoch_view *view)
{
	struct gnss_epoch_pulse pulse;

	if (epoch->record.kind != GNSS_EPOCH_KIND_EPOCH ||
	    !gnss_labeller_epoch(&replay.labeller, epoch, replay.now, &pulse))
		return;

	replay.first_label = replay.first_label ?: pulse.utc;
	replay.labels++;
	replay.wrong += pulse.raw != pulse.utc * NSEC_PER_SEC;
}

static void start(unsigned int baud)
{
	static const struct gnss_sink sink = { .epoch = take_epoch };

	memset(&replay, 0, sizeof(replay));
	gnss_labeller_init(&replay.labeller);
	replay.labeller.settings.earliest_day = gnss_day_of_date(2000, 1, 1);
	gnss_decoder_init(&replay.decoder, &sink, GNSS_PROTOCOLS_DEFAULT, GNSS_UNKNOWN);
	replay.decoder.framer.byte_ns = 10 * NSEC_PER_SEC / baud;
}

/* The pulses were there before the port was opened. */
static void advance(s64 now)
{
	replay.now = now;
	replay.pulsed = replay.pulsed ?: now / NSEC_PER_SEC - GNSS_TRAIN_LENGTH;
	while (replay.pulsed < now / NSEC_PER_SEC)
		gnss_labeller_edge(&replay.labeller, ++replay.pulsed * NSEC_PER_SEC, 0);
}

/* These bytes start to arrive at @begin, or as soon after as the line is free. */
static void receive(const u8 *data, size_t size, s64 begin)
{
	s64 quiet_at = replay.now + GNSS_QUIET_MS * NSEC_PER_MSEC;
	u32 byte_ns = replay.decoder.framer.byte_ns;

	if (replay.now && begin > quiet_at) {
		advance(quiet_at);
		gnss_decoder_idle(&replay.decoder);
	}
	advance(max(begin, replay.now) + size * byte_ns);
	gnss_labeller_bytes(&replay.labeller, size, byte_ns, replay.now);
	gnss_decoder_feed(&replay.decoder, data, size, replay.now);
}

static bool replay_log(const char *name, unsigned int baud)
{
	FILE *file = open_capture(name);
	struct recording_event event;
	struct input *input;
	s64 to_utc = 0;

	if (!file)
		return false;

	start(baud);
	input = input_of_fd(dup(fileno(file)), name);
	if (input_is_recording(input) != 1)
		abort();
	while (input_event(input, &event) > 0) {
		if (event.type == RECORDING_CLOCK)
			to_utc = event.value - event.at;
		else if (event.type == RECORDING_BEGUN)
			receive(event.data, event.size, event.at + to_utc);
	}
	gnss_decoder_finish(&replay.decoder);
	input_close(input);
	fclose(file);
	return true;
}

TEST(timed_logs_lock_on_the_right_second)
{
	static const struct {
		const char *name;
		unsigned int baud;
		unsigned int seconds;	/* with fresh and valid time */
	} logs[] = {
		{ "timed/f9t-backlog-galileo.jsonl", 4000000, 7 },	/* USB */
		{ "timed/m10-tp-valset.jsonl", 38400, 30 },
		{ "timed/m8t-tp-legacy-cfg.jsonl", 9600, 31 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(logs); i++) {
		if (!replay_log(logs[i].name, logs[i].baud))
			SKIP(return, "no capture %s; set CAPTURES", logs[i].name);

		TH_LOG("%s: %u labels", logs[i].name, replay.labels);
		EXPECT_EQ(0, replay.wrong);
		EXPECT_LE(replay.labels, logs[i].seconds);
		EXPECT_GE(replay.labels + 5, logs[i].seconds);
	}
}

/* Each of its cycles starts with RXM-RAWX. The 51st is the first that is fully resolved. */
TEST(a_cold_start_locks_once_the_receiver_is_sure)
{
	const s64 sure = (s64)gnss_day_of_date(2025, 4, 25) * GNSS_DAY_SECONDS + 23900;
	FILE *file = open_capture("ubx/f9p-cold-start-everything.ubx");
	s64 second = sure - 51;
	static u8 data[2 << 20];
	struct gnss_frame frame;
	size_t size, at = 0;

	if (!file)
		SKIP(return, "no capture; set CAPTURES");
	size = fread(data, 1, sizeof(data), file);
	fclose(file);

	start(460800);
	while (at < size) {
		if (gnss_frame_match(GNSS_PROTOCOLS_DEFAULT, data + at, size - at, &frame) !=
		    GNSS_MATCH_FRAME) {
			at++;
			continue;
		}
		second += frame.type == UBX_RXM_RAWX;
		receive(frame.data, frame.length, second * NSEC_PER_SEC + 50 * NSEC_PER_MSEC);
		at += frame.length;
	}

	TH_LOG("%u labels, from %lld s after", replay.labels, (long long)(replay.first_label - sure));
	EXPECT_EQ(0, replay.wrong);
	EXPECT_GE(replay.first_label, sure);
	EXPECT_LE(replay.first_label, sure + 5);
	EXPECT_GE(replay.labels, second - replay.first_label);
}

TEST_HARNESS_MAIN
