// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Everything at once. Beside what is asserted, the kernel's log must stay
 * clean. CYCLES=1000 makes a long run.
 */
#include <fcntl.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include "device.h"
#include "portable/families/catalog.h"
#include "kselftest_harness.h"
#include "lib/device.h"
#include "lib/feed.h"
#include "lib/netlink.h"

#define DEFAULT_CYCLES	10
#define LONG_RUN_SECONDS (4 * 3600)
#define PULSE_LINE	"/dev/gnss-pulse0"

static u64 buffer[GNSS_EPOCH_MAX_RECORD / sizeof(u64)];

/* The workers share this, and each counts the rounds in which it succeeded. */
static struct {
	struct receiver rx;
	unsigned int rounds[16];
} *load;

static bool flood_wire(u64 *seed)
{
	u8 frame[GNSS_EPOCH_MAX_FRAME];
	static unsigned int second;

	write_all(load->rx.wire, frame, make_fix(frame, ++second));
	write_all(load->rx.wire, frame,
		  make_rtcm3(frame, 2000, 2 + random_below(seed, 300), second));
	return true;
}

static bool drain_wire(u64 *seed)
{
	return read(load->rx.wire, buffer, sizeof(buffer)) > 0;
}

static bool storm_pulse_line(u64 *seed)
{
	int line = MUST(open(PULSE_LINE, O_WRONLY));

	for (int i = 0; i < 50; i++) {
		MUST(pwrite(line, "pull-up", 7, 0));
		MUST(pwrite(line, "pull-down", 9, 0));
	}
	return !close(line);
}

static bool use_node(u64 *seed)
{
	struct gnss_epoch_request request = { (uintptr_t)buffer, sizeof(buffer), -1, 0, {} };
	int fd = open(load->rx.node, O_RDWR);
	bool worked = fd >= 0 && read(fd, buffer, sizeof(buffer)) > 0 &&
		      write(fd, "$PTEST,", 7) > 0 &&
		      !ioctl(fd, GNSS_EPOCH_GET_NEXT, &request) &&
		      !ioctl(fd, GNSS_EPOCH_GET_COUNTERS, buffer);

	close(fd);
	return worked;
}

static bool command_receiver(u64 *seed)
{
	u8 frame[GNSS_EPOCH_MAX_FRAME];
	size_t length = make_rtcm3(frame, 2000, 4, 0);
	int fd = open(load->rx.node, O_RDWR);
	bool worked = fd >= 0 && !device_command(fd, frame, length, frame, 0);

	close(fd);
	return worked;
}

/* Every frame must be intact and every gap owned up to, however it was overtaken. */
static bool check_records(int fd)
{
	static struct records_in in;
	struct gnss_epoch_frame *record;
	struct gnss_frame frame;
	u64 last[GNSS_EPOCH_KIND_PULSE + 1] = {};

	in = (struct records_in){ .fd = fd };
	while ((record = next_record(&in))) {
		const struct gnss_epoch_record *head = &record->record;

		if (last[head->kind] && head->seq != last[head->kind] + head->lost + 1)
			die("record %llu follows %llu", head->seq, last[head->kind]);
		last[head->kind] = head->seq;
		if (head->kind == GNSS_EPOCH_KIND_FRAME &&
		    gnss_frame_match(GNSS_PROTOCOLS_DEFAULT, record->data, record->length,
				     &frame) != GNSS_MATCH_FRAME)
			die("frame %llu is torn", head->seq);
	}
	return last[GNSS_EPOCH_KIND_FRAME];
}

static bool follow_records(u64 *seed)
{
	int node = open(load->rx.node, O_RDONLY);
	int fd = device_subscribe(node, ALL_KINDS, NULL, 0);
	bool worked;

	close(node);
	worked = fd >= 0 && check_records(fd);
	close(fd);
	return worked;
}

static int read_for_ever(void *argument)
{
	for (;;)
		follow_records(NULL);
	return 0;
}

static bool kill_reader(u64 *seed)
{
	pid_t reader = spawn(read_for_ever, NULL);

	usleep(random_below(seed, 50000));
	kill(reader, SIGKILL);
	if (reap(reader) != -SIGKILL)
		die("a reader failed");
	return true;
}

static bool change_settings(u64 *seed)
{
	static const char *const settings[][2] = {
		{ "protocols", "nmea rtcm3" }, { "protocols", "nmea rtcm3 sbp" },
		{ "baud", "230400" }, { "baud", "115200" }, { "quiet_ms", "10" },
		{ "silence_ms", "10" }, { "date_hint", "2024-01-01" },
	};
	const char *const *setting = settings[random_below(seed, ARRAY_SIZE(settings))];

	return !attribute_write(load->rx.directory, setting[0], setting[1]);
}

static void count_device(const struct netlink_device *device, void *count)
{
	++*(unsigned int *)count;
}

static bool dump_devices(u64 *seed)
{
	unsigned int count = 0;

	return !netlink_list_devices(count_device, &count) && count;
}

static bool (*const workers[])(u64 *seed) = {
	flood_wire, drain_wire, storm_pulse_line, use_node, command_receiver,
	follow_records, kill_reader, change_settings, dump_devices,
};

static int work(void *argument)
{
	size_t index = (uintptr_t)argument;
	u64 seed = index + 1;

	/* Lest nine busy workers leave the binding no time. */
	setpriority(PRIO_PROCESS, 0, 10);
	for (;;)
		if (workers[index](&seed))
			load->rounds[index]++;
		else
			usleep(1000);
	return 0;
}

static bool all_have_worked(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(workers); i++)
		if (!load->rounds[i])
			return false;
	return true;
}

FIXTURE(stress) {
};

FIXTURE_SETUP(stress)
{
	load = mmap(NULL, sizeof(*load), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	ASSERT_NE(MAP_FAILED, load);
}

FIXTURE_TEARDOWN(stress)
{
	receiver_tear_down(&load->rx);
}

static int lag_behind(void *argument)
{
	int fd = receiver_subscribe(&load->rx, ALL_KINDS, NULL, 0);

	MUST(fcntl(fd, F_SETFL, 0));
	load->rounds[0] = 1;
	WAIT_UNTIL(receiver_number(&load->rx, "statistics/overruns"));
	load->rounds[1] = 1;
	setpriority(PRIO_PROCESS, 0, 19);
	return !check_records(fd);
}

/* A pty is fast enough to evict records while they are being copied. */
DEVICE_TEST(stress, overtaken_reader_gets_no_torn_record)
{
	unsigned int after_overrun = 0;
	u64 seed = 1;
	pid_t reader;

	receiver_set_up(&load->rx, LDISC);
	reader = spawn(lag_behind, NULL);
	WAIT_UNTIL(load->rounds[0]);
	while (after_overrun < 1000) {
		flood_wire(&seed);
		after_overrun += load->rounds[1];
	}
	receiver_unbind(&load->rx);
	EXPECT_EQ(0, reap(reader));
}

TEST_F_TIMEOUT(stress, bind_and_unbind_under_load, LONG_RUN_SECONDS)
{
	int cycles = getenv("CYCLES") ? atoi(getenv("CYCLES")) : DEFAULT_CYCLES;
	pid_t pids[ARRAY_SIZE(workers)];

	receiver_set_up(&load->rx, SERDEV);
	for (size_t i = 0; i < ARRAY_SIZE(workers); i++)
		pids[i] = spawn(work, (void *)i);

	for (int cycle = 0; cycle < cycles; cycle++) {
		WAIT_UNTIL(receiver_number(&load->rx, "statistics/epochs") &&
			   receiver_number(&load->rx, "statistics/pulses"));
		receiver_unbind(&load->rx);
		receiver_bind(&load->rx);
		if (cycle % 50 == 49)
			fprintf(stderr, "# %d cycles\n", cycle + 1);
	}

	WAIT_UNTIL(all_have_worked());
	for (size_t i = 0; i < ARRAY_SIZE(workers); i++) {
		fprintf(stderr, "# worker %zu: %u rounds\n", i, load->rounds[i]);
		kill(pids[i], SIGKILL);
		EXPECT_EQ(-SIGKILL, reap(pids[i]));
	}
}

TEST_HARNESS_MAIN
