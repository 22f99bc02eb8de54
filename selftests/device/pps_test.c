// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The PPS source and the time settings, with a pulse line that the test drives.
 */
#include <fcntl.h>
#include <linux/pps.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#include "device.h"
#include "kselftest_harness.h"
#include "lib/device.h"

#define CABLE_DELAY_NS	10000000

FIXTURE(pps) {
	struct receiver receiver;
	int line;
	int pps;
};

static s64 ns_of(struct pps_ktime time)
{
	return time.sec * NSEC_PER_SEC + time.nsec;
}

static void drive(int line, bool high)
{
	const char *word = high ? "pull-up" : "pull-down";

	write_all(line, word, strlen(word));
}

/* The latest edges, without waiting. */
static struct pps_kinfo fetch(int pps)
{
	struct pps_fdata data = {};

	MUST(ioctl(pps, PPS_FETCH, &data));
	return data.info;
}

static void set_mode(int pps, int mode, int assert_offset_ns)
{
	struct pps_kparams params = { .mode = mode, .assert_off_tu.nsec = assert_offset_ns };

	MUST(ioctl(pps, PPS_SETPARAMS, &params));
}

static struct gnss_epoch_info info_of(const struct receiver *receiver)
{
	struct gnss_epoch_info info;

	close(MUST(device_open(receiver->node, O_RDONLY, &info)));
	return info;
}

FIXTURE_SETUP(pps)
{
	char path[32];

	self->line = MUST(open("/dev/gnss-pulse0", O_WRONLY));
	drive(self->line, false);
	receiver_set_up(&self->receiver, SERDEV);
	sprintf(path, "/dev/pps%d", info_of(&self->receiver).pps_index);
	self->pps = MUST(open(path, O_RDWR));
}

FIXTURE_TEARDOWN(pps)
{
	close(self->pps);
	close(self->line);
	receiver_tear_down(&self->receiver);
}

/* When an edge can have happened. */
struct window {
	s64 from, to;
};

/* Drive the edge that marks a second, and wait until the driver has counted it. */
static struct window mark(struct _test_data_pps *self, bool high)
{
	s64 pulses = receiver_number(&self->receiver, "statistics/pulses");
	struct window window = { .from = clock_ns(CLOCK_REALTIME) };

	drive(self->line, high);
	WAIT_UNTIL(receiver_number(&self->receiver, "statistics/pulses") > pulses);
	window.to = clock_ns(CLOCK_REALTIME);
	return window;
}

static struct window pulse(struct _test_data_pps *self)
{
	struct window window = mark(self, true);

	drive(self->line, false);
	return window;
}

#define EXPECT_WITHIN(window, ns) do {		\
	EXPECT_GE(ns, (window).from);		\
	EXPECT_LE(ns, (window).to);		\
} while (0)

DEVICE_TEST(pps, offers_what_rfc_2783_defines)
{
	struct pps_fdata data = { .timeout.nsec = 20 * NSEC_PER_MSEC };
	struct pps_kparams params;
	int capabilities;

	MUST(ioctl(self->pps, PPS_GETCAP, &capabilities));
	EXPECT_EQ(PPS_CAPTUREBOTH | PPS_OFFSETASSERT | PPS_OFFSETCLEAR | PPS_CANWAIT |
		  PPS_TSFMT_TSPEC, capabilities);
	MUST(ioctl(self->pps, PPS_GETPARAMS, &params));
	EXPECT_EQ(PPS_CAPTUREASSERT, params.mode & PPS_CAPTUREBOTH);
	EXPECT_EQ(ETIMEDOUT, ERRNO(ioctl(self->pps, PPS_FETCH, &data)));
}

DEVICE_TEST(pps, messages_make_no_pulses)
{
	for (int second = 0; second < 5; second++)
		receiver_send_fix(&self->receiver, second);
	EXPECT_EQ(0, fetch(self->pps).assert_sequence);
	EXPECT_STREQ("no-pulse", receiver_text(&self->receiver, "time/state"));
	EXPECT_STREQ("no-edges", receiver_text(&self->receiver, "time/reason"));
}

DEVICE_TEST(pps, both_edges_and_an_offset)
{
	struct window rise, fall;
	struct pps_kinfo info;

	set_mode(self->pps, PPS_CAPTUREBOTH | PPS_OFFSETASSERT, 900 * NSEC_PER_MSEC);
	rise = mark(self, true);
	EXPECT_EQ(0, fetch(self->pps).clear_sequence);

	fall.from = clock_ns(CLOCK_REALTIME);
	drive(self->line, false);
	WAIT_UNTIL((info = fetch(self->pps)).clear_sequence);
	fall.to = clock_ns(CLOCK_REALTIME);

	EXPECT_EQ(1, info.assert_sequence);
	EXPECT_EQ(1, info.clear_sequence);
	EXPECT_WITHIN(rise, ns_of(info.assert_tu) - 900 * NSEC_PER_MSEC);
	EXPECT_WITHIN(fall, ns_of(info.clear_tu));
	EXPECT_WITHIN(((struct window){ fall.from - rise.to, fall.to - rise.from }),
		      receiver_number(&self->receiver, "time/width_ns"));
}

/* Each is over before the driver could read the line. */
DEVICE_TEST(pps, short_pulses_keep_their_edges_apart)
{
	set_mode(self->pps, PPS_CAPTUREBOTH, 0);
	for (unsigned int count = 1; count <= 30; count++) {
		struct pps_kinfo info;

		drive(self->line, true);
		drive(self->line, false);
		WAIT_UNTIL((info = fetch(self->pps)).clear_sequence >= count);
		ASSERT_EQ(count, info.assert_sequence);
		ASSERT_LE(ns_of(info.assert_tu), ns_of(info.clear_tu));
	}
}

DEVICE_TEST(pps, the_clear_edge_can_mark_the_second)
{
	receiver_set(&self->receiver, "time/edge", "clear");
	drive(self->line, true);
	WAIT_UNTIL(fetch(self->pps).assert_sequence);
	EXPECT_EQ(0, receiver_number(&self->receiver, "statistics/pulses"));
	mark(self, false);
	EXPECT_EQ(1, receiver_number(&self->receiver, "statistics/pulses"));
}

/* Only the delay can put a timestamp before the edge was driven. */
static bool is_stamped_early(struct _test_data_pps *self)
{
	struct window window = pulse(self);
	s64 stamp = ns_of(fetch(self->pps).assert_tu);

	if (stamp + CABLE_DELAY_NS < window.from || stamp + CABLE_DELAY_NS > window.to)
		die("the timestamp is %lld ns from the edge", stamp - window.from);
	return stamp < window.from;
}

DEVICE_TEST(pps, cable_delay_is_taken_off)
{
	receiver_set(&self->receiver, "time/cable_delay_ns", "10000000");
	WAIT_UNTIL(is_stamped_early(self));
	EXPECT_EQ(CABLE_DELAY_NS, receiver_number(&self->receiver, "time/cable_delay_ns"));
}

/* Does a pulse get through after two epochs with that GGA quality? */
static bool passes(struct _test_data_pps *self, int quality)
{
	unsigned int before = fetch(self->pps).assert_sequence;
	static unsigned int second;

	for (int i = 0; i < 2; i++, second++)
		receiver_send_nmea(&self->receiver,
				   "GPGGA,12%02u%02u,4807.038,N,01131.000,E,%d,08,0.9,5.4,M,,M,,",
				   second / 60 % 60, second % 60, quality);
	pulse(self);
	return fetch(self->pps).assert_sequence != before;
}

DEVICE_TEST(pps, disowned_pulses_are_withheld_on_request)
{
	EXPECT_TRUE(passes(self, 0));
	receiver_set(&self->receiver, "time/withhold", "1");
	EXPECT_FALSE(passes(self, 0));
	WAIT_UNTIL(passes(self, 1));
	EXPECT_FALSE(passes(self, 6));
}

/* Returns whether the driver has noticed. */
static bool rage(struct _test_data_pps *self, int *pulses)
{
	for (int i = 0; i < 500; i++, ++*pulses) {
		drive(self->line, true);
		drive(self->line, false);
	}
	return !strcmp("pulse-storm", receiver_text(&self->receiver, "time/reason"));
}

DEVICE_TEST(pps, a_storm_is_shut_out_until_it_ends)
{
	struct window window;
	int pulses = 0;

	WAIT_UNTIL(rage(self, &pulses));
	EXPECT_LT(receiver_number(&self->receiver, "statistics/pulses"), pulses);
	receiver_send_fix(&self->receiver, 0);

	WAIT_UNTIL(strcmp("pulse-storm", receiver_text(&self->receiver, "time/reason")));
	window = mark(self, true);
	EXPECT_WITHIN(window, ns_of(fetch(self->pps).assert_tu));

	/* It can also be unbound while its interrupt is off. */
	WAIT_UNTIL(rage(self, &pulses));
	receiver_unbind(&self->receiver);
	receiver_bind(&self->receiver);
	WAIT_UNTIL(rage(self, &pulses));
}

DEVICE_TEST(pps, an_open_source_outlives_the_receiver)
{
	pulse(self);
	receiver_unbind(&self->receiver);
	drive(self->line, true);
	EXPECT_EQ(1, fetch(self->pps).assert_sequence);
	EXPECT_EQ(ENOENT, ERRNO(access("/sys/class/pps/pps0", F_OK)));
	receiver_bind(&self->receiver);
	EXPECT_LE(0, info_of(&self->receiver).pps_index);
}

DEVICE_TEST(pps, settings_keep_their_value_when_given_a_bad_one)
{
	static const struct {
		const char *name, *initial, *good, *bad[4];
	} settings[] = {
		{ "time/edge", "assert", "clear", { "rising", "1" } },
		{ "time/cable_delay_ns", "0", "-250", { "10000001", "-10000001", "1.5" } },
		{ "time/withhold", "0", "1", { "2", "-1" } },
		{ "time/tolerance_ns", "25000000", "1000", { "999", "200000001" } },
		{ "time/holdover_s", "60", "600", { "601", "-1", "99999999999" } },
		{ "time/earliest_date", "2026-12-01", "2028-02-29",
		  { "2027-02-29", "1979-12-31", "2027-01-01x", "20270101" } },
		{ "time/source", "pulse", "messages", { "nmea", "1" } },
		{ "time/timescale", "utc", "tai", { "gps", "TAI" } },
		{ "time/message_delay_ns", "300000000", "0", { "-1", "900000001" } },
		{ "time/assumed_tai_offset_s", "0", "37", { "18", "256", "-37" } },
		{ "time/base_uncertainty_ns", "10000", "0", { "-1", "200000001" } },
		{ "time/holdover_limit_ns", "0", "1000000000", { "-1", "1000000001" } },
		{ "time/week_repair", "0", "1", { "2", "" } },
		{ "time/leap_wait", "cold-start", "always", { "cold", "3" } },
	};
	const struct receiver *receiver = &self->receiver;

	for (size_t i = 0; i < ARRAY_SIZE(settings); i++) {
		const char *name = settings[i].name;

		EXPECT_STREQ(settings[i].initial, receiver_text(receiver, name));
		receiver_set(receiver, name, settings[i].good);
		for (size_t j = 0; j < ARRAY_SIZE(settings[i].bad) && settings[i].bad[j]; j++)
			EXPECT_EQ(-EINVAL,
				  attribute_write(receiver->directory, name, settings[i].bad[j]));
		EXPECT_STREQ(settings[i].good, receiver_text(receiver, name));
	}
}

TEST_HARNESS_MAIN
