// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* /dev/gnssN as a byte pipe, its permissions, and the core's attributes. */
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <termios.h>

#include "device.h"
#include "kselftest_harness.h"
#include "lib/device.h"
#include "lib/uapi_layout.h"

#define RAW_BACKLOG	32768
#define WRITERS		3
#define FRAMES_EACH	20
#define PAYLOAD		300
#define FRAME_LENGTH	(PAYLOAD + 6)

FIXTURE(node) {
	struct receiver rx;
	int fd;
};

BOTH_TRANSPORTS(node);

FIXTURE_SETUP(node)
{
	receiver_set_up(&self->rx, variant->transport);
	self->fd = receiver_open(&self->rx, O_RDWR | O_NONBLOCK);
}

FIXTURE_TEARDOWN(node)
{
	receiver_tear_down(&self->rx);
}

/* Every byte value, in a sequence that does not repeat within a buffer. */
static void fill(u8 *data, size_t size)
{
	for (size_t i = 0; i < size; i++)
		data[i] = i + i / 251;
}

TEST(abi_has_the_released_layout)
{
	EXPECT_EQ(0, uapi_layout_differences());
}

DEVICE_TEST(node, each_file_sees_the_stream_from_its_opening)
{
	u8 sent[1000], got[sizeof(sent)];
	int late;

	fill(sent, sizeof(sent));
	EXPECT_EQ(0, poll_events(self->fd, 0));
	EXPECT_EQ(EAGAIN, ERRNO(read(self->fd, got, 1)));

	receiver_send(&self->rx, sent, 400);
	late = receiver_open(&self->rx, O_RDONLY);
	receiver_send(&self->rx, sent + 400, 600);

	EXPECT_EQ(POLLIN, poll_events(self->fd, 0));
	EXPECT_EQ(EFAULT, ERRNO(read(self->fd, bad_address(), 1)));
	ASSERT_EQ(1, read(self->fd, got, 1));
	ASSERT_EQ(999, read(self->fd, got + 1, 999));
	EXPECT_EQ(0, memcmp(sent, got, 1000));
	ASSERT_EQ(600, read(late, got, sizeof(got)));
	EXPECT_EQ(0, memcmp(sent + 400, got, 600));
	EXPECT_EQ(0, poll_events(self->fd, 0));
	EXPECT_EQ(ESPIPE, ERRNO(lseek(self->fd, 0, SEEK_SET)));
}

DEVICE_TEST(node, stalled_reader_loses_its_oldest_bytes)
{
	static u8 sent[RAW_BACKLOG + 1234], got[sizeof(sent)];
	struct gnss_epoch_counters counters;

	fill(sent, sizeof(sent));
	receiver_send(&self->rx, sent, sizeof(sent));

	ASSERT_EQ(RAW_BACKLOG, read(self->fd, got, sizeof(got)));
	EXPECT_EQ(0, memcmp(sent + 1234, got, RAW_BACKLOG));
	MUST(ioctl(self->fd, GNSS_EPOCH_GET_COUNTERS, &counters));
	EXPECT_EQ(1234, counters.raw_lost);
	EXPECT_EQ(1, counters.overruns);
}

static int write_pattern(void *argument)
{
	static u8 data[10000];

	fill(data, sizeof(data));
	return write(*(int *)argument, data, sizeof(data)) != sizeof(data);
}

DEVICE_TEST(node, any_bytes_can_be_written)
{
	static u8 sent[10000], got[sizeof(sent)];
	pid_t writer = spawn(write_pattern, &self->fd);

	fill(sent, sizeof(sent));
	read_all(self->rx.wire, got, sizeof(got));
	EXPECT_EQ(0, memcmp(sent, got, sizeof(sent)));
	EXPECT_EQ(0, reap(writer));
}

struct relay {
	int fd;
	const u8 *data;
	size_t size, step;
};

static int relay(void *argument)
{
	const struct relay *job = argument;

	for (size_t at = 0; at < job->size; at += job->step)
		write_all(job->fd, job->data + at, min(job->step, job->size - at));
	return 0;
}

DEVICE_TEST(node, frames_of_several_writers_stay_whole)
{
	static const size_t steps[WRITERS] = { 101, 1000, FRAMES_EACH * FRAME_LENGTH };
	static u8 data[WRITERS][FRAMES_EACH * FRAME_LENGTH + GNSS_EPOCH_MAX_FRAME];
	unsigned int next[WRITERS] = {};
	pid_t writers[WRITERS];
	u8 got[FRAME_LENGTH];

	for (int w = 0; w < WRITERS; w++) {
		struct relay job = { receiver_open(&self->rx, O_WRONLY), data[w],
				     FRAMES_EACH * FRAME_LENGTH, steps[w] };

		for (int i = 0; i < FRAMES_EACH; i++)
			make_rtcm3(data[w] + i * FRAME_LENGTH, 2000 + i, PAYLOAD, w);
		writers[w] = spawn(relay, &job);
	}

	for (int i = 0; i < WRITERS * FRAMES_EACH; i++) {
		unsigned int w;

		read_all(self->rx.wire, got, sizeof(got));
		w = got[PAYLOAD];
		ASSERT_LT(w, WRITERS);
		ASSERT_EQ(0, memcmp(got, data[w] + next[w]++ * FRAME_LENGTH, sizeof(got)));
	}
	for (int w = 0; w < WRITERS; w++)
		EXPECT_EQ(0, reap(writers[w]));
}

DEVICE_TEST(node, writer_in_mid_frame_keeps_the_wire_but_not_for_ever)
{
	u8 first[GNSS_EPOCH_MAX_FRAME], second[GNSS_EPOCH_MAX_FRAME], got[100];
	size_t length = make_nmea(first, "PTEST,first");
	struct relay other = { receiver_open(&self->rx, O_WRONLY), second };
	s64 start = monotonic_ms();

	other.size = make_nmea(second, "PTEST,second");
	other.step = other.size;

	/* The line ending belongs to the sentence. */
	write_all(self->fd, first, length - 1);
	relay(&other);
	EXPECT_GE(monotonic_ms() - start, 900);

	read_all(self->rx.wire, got, length - 1 + other.size);
	EXPECT_EQ(0, memcmp(got, first, length - 1));
	EXPECT_EQ(0, memcmp(got + length - 1, second, other.size));
}

DEVICE_TEST(node, open_mode_limits_what_a_file_can_do)
{
	int reader = receiver_open(&self->rx, O_RDONLY);
	int writer = receiver_open(&self->rx, O_WRONLY);
	int subscription = receiver_subscribe(&self->rx, BIT(GNSS_EPOCH_KIND_EPOCH), NULL, 0);
	u8 frame[GNSS_EPOCH_MAX_FRAME], got[GNSS_EPOCH_MAX_FRAME];
	size_t length = make_nmea(frame, "PSTMCOLD");
	struct gnss_epoch_request request = {};

	EXPECT_EQ(EBADF, ERRNO(write(reader, frame, length)));
	EXPECT_EQ(-EBADF, device_command(reader, frame, length, got, 0));
	EXPECT_EQ(EBADF, ERRNO(write(subscription, frame, length)));
	EXPECT_EQ(-ENOTTY, device_command(subscription, frame, length, got, 0));

	EXPECT_EQ(EBADF, ERRNO(ioctl(writer, GNSS_EPOCH_GET_LATEST, &request)));
	EXPECT_EQ(EBADF, ERRNO(ioctl(writer, GNSS_EPOCH_GET_NEXT, &request)));
	EXPECT_EQ(-EBADF, device_subscribe(writer, BIT(GNSS_EPOCH_KIND_EPOCH), NULL, 0));

	/* Nothing went down the wire before this. */
	write_all(writer, "!", 1);
	read_all(self->rx.wire, got, 1);
	EXPECT_EQ('!', got[0]);
}

static int meddle(void *argument)
{
	static const char *const settings[][2] = {
		{ "protocols", "sbp" }, { "baud", "9600" }, { "quiet_ms", "100" },
		{ "silence_ms", "100" }, { "date_hint", "2020-01-01" },
	};
	const struct receiver *rx = argument;
	int number = discipline_number(), slave;

	open_pty(&slave);
	become_nobody();
	for (size_t i = 0; i < ARRAY_SIZE(settings); i++)
		if (attribute_write(rx->directory, settings[i][0], settings[i][1]) != -EACCES)
			die("%s was not refused", settings[i][0]);
	if (ERRNO(open(rx->node, O_RDONLY)) != EACCES)
		die("the node opened");
	return ERRNO(ioctl(slave, TIOCSETD, &number));
}

DEVICE_TEST(node, unprivileged_user_can_change_nothing)
{
	EXPECT_EQ(EPERM, reap(spawn(meddle, &self->rx)));
}

DEVICE_TEST(node, info_describes_the_device)
{
	struct gnss_epoch_info info, wanted = {
		.compatible = "gnss-epoch,generic",
		.port = "serial0-0",
		.protocols = BIT(GNSS_EPOCH_PROTOCOL_NMEA) | BIT(GNSS_EPOCH_PROTOCOL_RTCM3) |
			     BIT(GNSS_EPOCH_PROTOCOL_SBP) | BIT(GNSS_EPOCH_PROTOCOL_UBX),
		.baud = 115200,
	};
	struct termios settings;

	if (variant->transport == LDISC) {
		memset(wanted.port, 0, sizeof(wanted.port));
		sprintf(wanted.port, "pts%s", strrchr(ptsname(self->rx.wire), '/') + 1);
		wanted.pps_index = -1;
		wanted.ptp_index = -1;
	}

	memset(&info, 0xff, sizeof(info));
	MUST(ioctl(self->fd, GNSS_EPOCH_GET_INFO, &info));
	EXPECT_STREQ(wanted.port, info.port);
	EXPECT_EQ(wanted.pps_index, info.pps_index);
	EXPECT_EQ(0, memcmp(&wanted, &info, sizeof(info)));
	EXPECT_STREQ("gnss-epoch,generic", receiver_text(&self->rx, "compatible"));
	EXPECT_STREQ("NMEA", receiver_text(&self->rx, "type"));
	EXPECT_EQ(ENOTTY, ERRNO(tcgetattr(self->fd, &settings)));
}

DEVICE_TEST(node, counters_count)
{
	static const char damaged[] = "$GPGGA,000002.00*00\r\n";
	struct gnss_epoch_counters counters, wanted = {
		.frames = 3,
		.checksum_failures = 1,
		.malformed = 1,
		.discarded = strlen(damaged) - 2,
		.epochs = 2,
	};
	u8 frame[GNSS_EPOCH_MAX_FRAME];

	receiver_send_fix(&self->rx, 1);
	receiver_send(&self->rx, damaged, strlen(damaged));
	receiver_send(&self->rx, frame, make_rtcm3(frame, 1077, 4, 0));
	receiver_send_fix(&self->rx, 3);
	receiver_flush(&self->rx, 2);
	wanted.bytes = self->rx.sent;

	memset(&counters, 0xff, sizeof(counters));
	MUST(ioctl(self->fd, GNSS_EPOCH_GET_COUNTERS, &counters));
	EXPECT_EQ(0, memcmp(&wanted, &counters, sizeof(counters)));
	EXPECT_EQ(3, receiver_number(&self->rx, "statistics/frames"));
	EXPECT_EQ(1, receiver_number(&self->rx, "statistics/checksum_failures"));
	EXPECT_EQ(1, receiver_number(&self->rx, "statistics/malformed"));
	EXPECT_EQ((s64)wanted.discarded, receiver_number(&self->rx, "statistics/discarded"));
	EXPECT_EQ(2, receiver_number(&self->rx, "statistics/epochs"));
	EXPECT_EQ(0, receiver_number(&self->rx, "statistics/overruns"));
}

DEVICE_TEST(node, protocols_choose_what_is_framed)
{
	u8 frame[GNSS_EPOCH_MAX_FRAME];

	EXPECT_STREQ("nmea rtcm3 sbp ubx", receiver_text(&self->rx, "protocols"));
	receiver_set(&self->rx, "protocols", "sbp,rtcm3\n");
	EXPECT_STREQ("rtcm3 sbp", receiver_text(&self->rx, "protocols"));

	receiver_send_fix(&self->rx, 1);
	EXPECT_EQ(0, receiver_number(&self->rx, "statistics/frames"));
	receiver_send(&self->rx, frame, make_rtcm3(frame, 2000, 10, 0));
	EXPECT_EQ(1, receiver_number(&self->rx, "statistics/frames"));
}

DEVICE_TEST(node, bad_settings_are_refused_and_the_old_stand)
{
	static const struct {
		const char *name, *good, *bad;
		int error;
	} cases[] = {
		{ "protocols", "nmea", "nmea tsip", EINVAL },
		{ "protocols", "unistar", ",\n", EINVAL },
		{ "date_hint", "2024-02-29", "2023-02-29", EINVAL },
		{ "date_hint", "1980-01-06", "1980-01-05", EINVAL },
		{ "date_hint", "none", "2024-01-01 12:00", EINVAL },
		{ "quiet_ms", "10", "0", EINVAL },
		{ "quiet_ms", "3600000", "3600001", EINVAL },
		{ "silence_ms", "0", "9", EINVAL },
		{ "silence_ms", "60000", "soon", EINVAL },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		receiver_set(&self->rx, cases[i].name, cases[i].good);
		EXPECT_EQ(-cases[i].error,
			  attribute_write(self->rx.directory, cases[i].name, cases[i].bad))
			TH_LOG("%s = %s", cases[i].name, cases[i].bad);
		EXPECT_STREQ(cases[i].good, receiver_text(&self->rx, cases[i].name));
	}
}

TEST_HARNESS_MAIN
