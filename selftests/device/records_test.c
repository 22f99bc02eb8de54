// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Epochs and other records, through ioctls and subscriptions. */
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <time.h>

#include "device.h"
#include "kselftest_harness.h"
#include "lib/capture.h"
#include "lib/device.h"
#include "lib/feed.h"
#include "portable/families/ublox/envelope.h"

#define EPOCHS		BIT(GNSS_EPOCH_KIND_EPOCH)
#define OBSERVATIONS	BIT(GNSS_EPOCH_KIND_OBSERVATIONS)
#define FRAMES		BIT(GNSS_EPOCH_KIND_FRAME)

#define CAPTURE_BYTES	12000
#define SMALL_CHUNKS	120
#define BIG_CHUNK	2048

/* More epochs than the queue holds. */
#define FLOOD		200

FIXTURE(records) {
	struct receiver rx;
};

BOTH_TRANSPORTS(records);

FIXTURE_SETUP(records)
{
	receiver_set_up(&self->rx, variant->transport);
}

FIXTURE_TEARDOWN(records)
{
	receiver_tear_down(&self->rx);
}

static struct records_in in, other;

static union {
	struct gnss_epoch epoch;
	u8 bytes[GNSS_EPOCH_MAX_RECORD];
} got;

static int request(int fd, unsigned int cmd, u64 after, int timeout_ms)
{
	struct gnss_epoch_request request = {
		.buffer = (uintptr_t)&got,
		.size = sizeof(got),
		.timeout_ms = timeout_ms,
		.after = after,
	};

	return ERRNO(ioctl(fd, cmd, &request));
}

/* Send the epochs of seconds @first to @last, and have them published. */
static void send_fixes(struct receiver *rx, unsigned int first, unsigned int last)
{
	static u8 data[FLOOD * 100 + GNSS_EPOCH_MAX_FRAME];
	size_t size = 0;

	for (unsigned int second = first; second <= last; second++)
		size += make_fix(data + size, second);
	receiver_send(rx, data, size);
	receiver_flush(rx, last);
}

/* Compare what waits with @file's records, from those @done on. */
static void compare(const struct feed *file, unsigned int done[2])
{
	const struct records *lists[] = { &file->epochs, &file->obs_sets };
	struct gnss_epoch *epoch;

	while ((epoch = next_record(&in))) {
		unsigned int kind = epoch->record.kind;
		const struct gnss_epoch *wanted;

		if (done[kind] == lists[kind]->count)
			die("the device has more records of kind %u", kind);
		wanted = lists[kind]->at[done[kind]++].epoch;
		epoch->host = wanted->host;
		if (epoch->record.size != wanted->record.size ||
		    memcmp(epoch, wanted, epoch->record.size))
			die("record %u of kind %u differs", done[kind], kind);
	}
}

/* The driver takes each chunk before the next is sent; to save time they grow. */
static void play(struct receiver *rx, const u8 *data, size_t size, size_t chunk,
		 const struct feed *file)
{
	unsigned int done[2] = {};

	in = (struct records_in){ .fd = receiver_subscribe(rx, EPOCHS | OBSERVATIONS, NULL, 0) };
	for (size_t at = 0, count = 0, step; at < size; at += step, count++) {
		step = min(count < SMALL_CHUNKS ? chunk : BIG_CHUNK, size - at);
		receiver_send(rx, data + at, step);
		compare(file, done);
	}

	receiver_unbind(rx);
	compare(file, done);
	close(in.fd);
	receiver_bind(rx);
	if (done[0] != file->epochs.count || done[1] != file->obs_sets.count)
		die("the device has fewer records");
}

/* Byte for byte, so no stale kernel memory can hide in a record either. */
DEVICE_TEST(records, device_equals_file_however_it_is_chunked)
{
	static const char *const captures[] = {
		"nmea/quectel-l76k-nmea.log", "rtcm3/oem729-msm7-all-eph.rtcm3",
		"sbp/piksi-2020-multi-eph.sbp", "greis/bend-2018-default.jps",
	};
	static const size_t chunks[] = { 1, 101, BIG_CHUNK };
	static u8 data[CAPTURE_BYTES];

	for (size_t i = 0; i < ARRAY_SIZE(captures); i++) {
		FILE *capture = open_capture(captures[i]);
		struct feed *file;
		size_t size;

		if (!capture)
			SKIP(return, "no capture %s; set CAPTURES", captures[i]);
		size = fread(data, 1, sizeof(data), capture);
		fclose(capture);
		file = feed_new(GNSS_UNKNOWN);
		feed_bytes(file, data, size);
		feed_finish(file);
		TH_LOG("%s: %u epochs", captures[i], file->epochs.count);
		ASSERT_GE(file->epochs.count, 2);

		for (size_t c = 0; c < ARRAY_SIZE(chunks); c++) {
			receiver_set(&self->rx, "protocols", "nmea rtcm3 sbp unistar");
			play(&self->rx, data, size, chunks[c], file);
		}
		feed_free(file);
	}
}

DEVICE_TEST(records, latest_epoch_has_its_fix_and_timestamps)
{
	/* The driver allows for the bytes' time on the wire, which emulation skips. */
	s64 margin = 100 * NSEC_PER_MSEC;
	s64 raw = clock_ns(CLOCK_MONOTONIC_RAW), real = clock_ns(CLOCK_REALTIME);
	int fd = receiver_open(&self->rx, O_RDONLY);
	const struct gnss_epoch *epoch = &got.epoch;

	EXPECT_EQ(ENODATA, request(fd, GNSS_EPOCH_GET_LATEST, 0, 0));
	receiver_set(&self->rx, "date_hint", "2024-02-29");
	send_fixes(&self->rx, 1, 3);

	ASSERT_EQ(0, request(fd, GNSS_EPOCH_GET_LATEST, 0, 0));
	EXPECT_EQ(3, epoch->record.seq);
	EXPECT_EQ(3LL * NSEC_PER_SEC, epoch->time.utc_tod);
	EXPECT_LE(llabs(epoch->time.utc_day - gnss_day_of_date(2024, 2, 29)), 1);
	EXPECT_EQ(48117300000000LL, epoch->fix.lat);
	EXPECT_GT(epoch->host.first_byte_raw, raw - margin);
	/* A pty's bytes take no time. */
	EXPECT_LE(epoch->host.first_byte_raw + (variant->transport == SERDEV),
		  epoch->host.last_byte_raw);
	EXPECT_LT(epoch->host.last_byte_raw, clock_ns(CLOCK_MONOTONIC_RAW));
	EXPECT_GT(epoch->host.first_byte_real, real - margin);
	EXPECT_LT(epoch->host.first_byte_real, clock_ns(CLOCK_REALTIME));
}

static int wait_for_fourth(void *argument)
{
	return request(*(int *)argument, GNSS_EPOCH_GET_NEXT, 3, -1) ?: got.epoch.record.seq != 4;
}

DEVICE_TEST(records, next_epoch_follows_a_number)
{
	int fd = receiver_open(&self->rx, O_RDONLY);
	pid_t waiter;
	s64 start;

	EXPECT_EQ(ETIMEDOUT, request(fd, GNSS_EPOCH_GET_NEXT, 0, 0));
	send_fixes(&self->rx, 1, 3);
	for (u64 after = 0; after < 3; after++) {
		ASSERT_EQ(0, request(fd, GNSS_EPOCH_GET_NEXT, after, 0));
		EXPECT_EQ(after + 1, got.epoch.record.seq);
		EXPECT_EQ(0, got.epoch.record.lost);
	}

	start = monotonic_ms();
	EXPECT_EQ(ETIMEDOUT, request(fd, GNSS_EPOCH_GET_NEXT, 3, 100));
	EXPECT_GE(monotonic_ms() - start, 80);
	EXPECT_EQ(ETIMEDOUT, request(fd, GNSS_EPOCH_GET_NEXT, U64_MAX, 0));

	waiter = spawn(wait_for_fourth, &fd);
	wait_until_asleep(waiter);
	send_fixes(&self->rx, 4, 4);
	EXPECT_EQ(0, reap(waiter));
}

DEVICE_TEST(records, reads_yield_whole_records)
{
	int fd;

	send_fixes(&self->rx, 1, 1);
	fd = receiver_subscribe(&self->rx, EPOCHS, NULL, 0);
	EXPECT_EQ(FD_CLOEXEC, fcntl(fd, F_GETFD));

	/* Neither earlier epochs nor other frames make it readable. */
	receiver_send_nmea(&self->rx, "PTEST,1");
	EXPECT_EQ(0, poll_events(fd, 0));
	EXPECT_EQ(EAGAIN, ERRNO(read(fd, &got, sizeof(got))));

	send_fixes(&self->rx, 2, 4);
	EXPECT_EQ(POLLIN, poll_events(fd, 0));
	EXPECT_EQ(EMSGSIZE, ERRNO(read(fd, &got, sizeof(got.epoch) - 1)));
	EXPECT_EQ(EFAULT, ERRNO(read(fd, bad_address(), sizeof(got))));
	ASSERT_EQ(sizeof(got.epoch), read(fd, &got, 2 * sizeof(got.epoch) - 1));
	EXPECT_EQ(2, got.epoch.record.seq);
	ASSERT_EQ(2 * sizeof(got.epoch), read(fd, &got, sizeof(got)));
	EXPECT_EQ(3, got.epoch.record.seq);
	EXPECT_EQ(0, poll_events(fd, 0));
}

DEVICE_TEST(records, filters_choose_frames)
{
	static const struct gnss_epoch_filter filters[] = {
		{ GNSS_EPOCH_PROTOCOL_NMEA, GNSS_EPOCH_ANY_TYPE, "GGA" },
		{ GNSS_EPOCH_PROTOCOL_RTCM3, 2001, "" },
	};
	u8 sent[4][GNSS_EPOCH_MAX_FRAME] = {};
	size_t lengths[] = {
		make_nmea(sent[0], "PTEST,1"), make_rtcm3(sent[1], 2001, 11, 0xff),
		make_rtcm3(sent[2], 2002, 11, 0xff), make_fix(sent[3], 1),
	};
	struct gnss_epoch_frame *frame;
	struct gnss_epoch_record *record;

	in = (struct records_in){ .fd = receiver_subscribe(&self->rx, FRAMES, filters, 2) };
	other = (struct records_in){
		.fd = receiver_subscribe(&self->rx, FRAMES | EPOCHS, NULL, 0),
	};
	for (size_t i = 0; i < ARRAY_SIZE(sent); i++)
		receiver_send(&self->rx, sent[i], lengths[i]);
	receiver_flush(&self->rx, 1);

	/* The zeros behind the frame that was sent stand for the padding. */
	ASSERT_NE(NULL, (frame = next_record(&in)));
	EXPECT_EQ(2, frame->record.seq);
	EXPECT_EQ(0, frame->record.lost);
	EXPECT_EQ(GNSS_EPOCH_PROTOCOL_RTCM3, frame->protocol);
	EXPECT_EQ(2001, frame->type);
	EXPECT_EQ(lengths[1], frame->length);
	EXPECT_EQ(0, frame->reserved);
	EXPECT_EQ(0, memcmp(frame->data, sent[1], frame->record.size - sizeof(*frame)));
	ASSERT_NE(NULL, (frame = next_record(&in)));
	EXPECT_EQ(4, frame->record.seq);
	EXPECT_EQ(lengths[3] - strlen("\r\n"), frame->length);
	EXPECT_EQ(NULL, next_record(&in));

	for (unsigned int i = 0; i < 5; i++) {
		ASSERT_NE(NULL, (record = next_record(&other)));
		EXPECT_EQ(i < 4 ? GNSS_EPOCH_KIND_FRAME : GNSS_EPOCH_KIND_EPOCH, record->kind);
		EXPECT_EQ(i % 4 + 1, record->seq);
	}
}

DEVICE_TEST(records, long_frames_go_only_to_those_who_ask)
{
	static const size_t lengths[] = { GNSS_EPOCH_MAX_LONG_FRAME, GNSS_EPOCH_MAX_FRAME };
	struct gnss_epoch_subscription old = { .kinds = FRAMES };
	int fd = receiver_open(&self->rx, O_RDONLY);
	static u8 sent[GNSS_EPOCH_MAX_LONG_FRAME];
	struct gnss_epoch_frame *frame;

	ASSERT_EQ(0, ioctl(fd, GNSS_EPOCH_SUBSCRIBE, &old));
	ASSERT_EQ(0, fcntl(old.fd, F_SETFL, O_NONBLOCK));
	in = (struct records_in){ .fd = old.fd };
	other = (struct records_in){ .fd = receiver_subscribe(&self->rx, FRAMES, NULL, 0) };
	for (size_t i = 0; i < ARRAY_SIZE(lengths); i++)
		receiver_send(&self->rx, sent,
			      gnss_ubx_seal(sent, 0x0c00, lengths[i] - GNSS_UBX_HEADER -
							  GNSS_UBX_TRAILER));
	receiver_send(&self->rx, sent, make_fix(sent, 1));
	receiver_flush(&self->rx, 1);

	ASSERT_NE(NULL, (frame = next_record(&in)));
	EXPECT_EQ(GNSS_EPOCH_MAX_FRAME, frame->length);
	EXPECT_EQ(0, frame->record.lost);
	ASSERT_NE(NULL, (frame = next_record(&other)));
	EXPECT_EQ(GNSS_EPOCH_MAX_LONG_FRAME, frame->length);
}

DEVICE_TEST(records, stalled_reader_is_told_what_it_lost)
{
	u64 last[GNSS_EPOCH_KIND_FRAME + 1] = {}, lost = 0, kept = 0;
	int fd = receiver_open(&self->rx, O_RDONLY);
	struct gnss_epoch_record *record;

	in = (struct records_in){ .fd = receiver_subscribe(&self->rx, EPOCHS, NULL, 0) };
	other = (struct records_in){
		.fd = receiver_subscribe(&self->rx, EPOCHS | FRAMES, NULL, 0),
	};
	for (unsigned int second = 1; second < FLOOD; second += FLOOD / 4) {
		send_fixes(&self->rx, second, second + FLOOD / 4 - 1);
		while ((record = next_record(&in))) {
			ASSERT_EQ(++kept, record->seq);
			ASSERT_EQ(0, record->lost);
		}
	}
	EXPECT_EQ(FLOOD, kept);
	EXPECT_EQ(1, receiver_number(&self->rx, "statistics/overruns"));

	while ((record = next_record(&other))) {
		ASSERT_EQ(last[record->kind] + record->lost + 1, record->seq);
		last[record->kind] = record->seq;
		lost += record->lost;
	}
	EXPECT_EQ(FLOOD, last[GNSS_EPOCH_KIND_EPOCH]);
	EXPECT_EQ(FLOOD, last[GNSS_EPOCH_KIND_FRAME]);
	EXPECT_GT(lost, 0);

	ASSERT_EQ(0, request(fd, GNSS_EPOCH_GET_NEXT, 1, 0));
	EXPECT_GT(got.epoch.record.lost, 0);
	EXPECT_EQ(got.epoch.record.lost + 2, got.epoch.record.seq);
}

DEVICE_TEST(records, only_frames_that_pass_the_filter_count_as_lost)
{
	static const struct gnss_epoch_filter filter = {
		GNSS_EPOCH_PROTOCOL_NMEA, GNSS_EPOCH_ANY_TYPE, "PTEST"
	};
	struct gnss_epoch_record *record;

	in = (struct records_in){ .fd = receiver_subscribe(&self->rx, FRAMES, &filter, 1) };
	receiver_send_nmea(&self->rx, "PTEST,1");
	receiver_send_nmea(&self->rx, "PTEST,2");
	send_fixes(&self->rx, 1, FLOOD);
	EXPECT_EQ(0, poll_events(in.fd, 0));

	receiver_send_nmea(&self->rx, "PTEST,3");
	ASSERT_NE(NULL, (record = next_record(&in)));
	EXPECT_EQ(FLOOD + 3, record->seq);
	EXPECT_EQ(2, record->lost);
}

#define COUNTED_EPOCHS	10

/* Returns how often it slept while it read the epochs after the first. */
static int count_sleeps(void *argument)
{
	struct rusage before, after;
	int fd = *(int *)argument;

	getrusage(RUSAGE_SELF, &after);
	MUST(fcntl(fd, F_SETFL, 0));
	MUST(read(fd, &got, sizeof(got.epoch)));
	getrusage(RUSAGE_SELF, &before);
	for (int i = 0; i < COUNTED_EPOCHS; i++)
		MUST(read(fd, &got, sizeof(got.epoch)));
	getrusage(RUSAGE_SELF, &after);
	return after.ru_nvcsw - before.ru_nvcsw;
}

DEVICE_TEST(records, subscriber_wakes_once_an_epoch)
{
	int fd = receiver_subscribe(&self->rx, EPOCHS, NULL, 0);
	pid_t reader;
	int sleeps;

	/* Frames are queued too, for another. */
	receiver_subscribe(&self->rx, FRAMES, NULL, 0);
	reader = spawn(count_sleeps, &fd);

	for (int second = 1; second <= COUNTED_EPOCHS + 1; second++) {
		wait_until_asleep(reader);
		for (int i = 0; i < 3; i++)
			receiver_send_nmea(&self->rx, "PTEST,%d", i);
		send_fixes(&self->rx, second, second);
	}

	/* It may be preempted on its way to sleep, and then need no waking. */
	sleeps = reap(reader);
	EXPECT_GT(sleeps, 0);
	EXPECT_LE(sleeps, COUNTED_EPOCHS);
}

DEVICE_TEST(records, quiet_line_frees_frames_behind_a_false_start)
{
	in = (struct records_in){ .fd = receiver_subscribe(&self->rx, EPOCHS, NULL, 0) };
	receiver_set(&self->rx, "quiet_ms", "50");

	receiver_send(&self->rx, "\xd3\x03\xff", 3);
	receiver_send_fix(&self->rx, 1);
	EXPECT_EQ(POLLIN, poll_events(in.fd, DEADLINE_MS));
}

DEVICE_TEST(records, subscriptions_are_limited)
{
	int node = receiver_open(&self->rx, O_RDONLY);
	int fds[GNSS_EPOCH_MAX_SUBSCRIPTIONS];

	for (size_t i = 0; i < ARRAY_SIZE(fds); i++)
		fds[i] = MUST(device_subscribe(node, EPOCHS, NULL, 0));
	EXPECT_EQ(-EUSERS, device_subscribe(node, EPOCHS, NULL, 0));
	send_fixes(&self->rx, 1, 1);

	/* The heir to a place inherits none of its records. */
	close(fds[7]);
	fds[7] = MUST(device_subscribe(node, EPOCHS, NULL, 0));
	send_fixes(&self->rx, 2, 2);
	for (size_t i = 0; i < ARRAY_SIZE(fds); i++)
		EXPECT_EQ((i == 7 ? 1 : 2) * sizeof(got.epoch), read(fds[i], &got, sizeof(got)));
}

TEST_HARNESS_MAIN
