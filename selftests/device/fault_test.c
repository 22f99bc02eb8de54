// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Bad arguments, failing allocations and noise. */
#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/klog.h>
#include <sys/resource.h>
#include <sys/rseq.h>
#include <sys/syscall.h>

#include "device.h"
#include "portable/families/catalog.h"
#include "portable/families/piksi/envelope.h"
#include "portable/standard/nmea/envelope.h"
#include "portable/standard/rtcm3/envelope.h"
#include "kselftest_harness.h"
#include "lib/device.h"
#include "lib/feed.h"

#define SYSCTL		"/proc/sys/kernel"
#define ONLY_ERRORS	"4"
#define KLOG_READ_ALL	3
#define FAIL_NTH	"/proc/thread-self/fail-nth"

static u64 buffer[GNSS_EPOCH_MAX_RECORD / sizeof(u64)];

FIXTURE(fault) {
	struct receiver rx;
	int fd;
};

FIXTURE_SETUP(fault)
{
	receiver_set_up(&self->rx, SERDEV);
	self->fd = receiver_open(&self->rx, O_RDWR);
	receiver_send_fix(&self->rx, 1);
	receiver_flush(&self->rx, 1);
}

FIXTURE_TEARDOWN(fault)
{
	receiver_tear_down(&self->rx);
}

static const unsigned int ioctls[] = {
	GNSS_EPOCH_GET_INFO, GNSS_EPOCH_GET_COUNTERS, GNSS_EPOCH_GET_LATEST,
	GNSS_EPOCH_GET_NEXT, GNSS_EPOCH_SUBSCRIBE, GNSS_EPOCH_COMMAND,
};

/* A frame that has no reply, so that its command ends at once. */
static struct gnss_epoch_command good_command(void)
{
	static u8 frame[GNSS_EPOCH_MAX_FRAME];

	return (struct gnss_epoch_command){
		.request = (uintptr_t)frame,
		.request_size = make_rtcm3(frame, 2000, 4, 0),
		.reply = (uintptr_t)buffer,
		.reply_size = sizeof(buffer),
	};
}

/* The errno of an ioctl whose argument is @good but for one assignment. */
#define SPOILT(cmd, good, change) ({		\
	__auto_type spoilt = good;		\
						\
	spoilt.change;				\
	ERRNO(ioctl(self->fd, cmd, &spoilt));	\
})

DEVICE_TEST(fault, bad_pointers_and_numbers)
{
	for (size_t i = 0; i < ARRAY_SIZE(ioctls); i++) {
		unsigned int cmd = ioctls[i];

		EXPECT_EQ(EFAULT, ERRNO(ioctl(self->fd, cmd, NULL)));
		EXPECT_EQ(EFAULT, ERRNO(ioctl(self->fd, cmd, -4096L)));
		EXPECT_EQ(EFAULT, ERRNO(ioctl(self->fd, cmd, bad_address() - _IOC_SIZE(cmd) + 1)));
		EXPECT_EQ(ENOTTY, ERRNO(ioctl(self->fd, cmd + (8 << _IOC_SIZESHIFT), buffer)));
		EXPECT_EQ(ENOTTY, ERRNO(ioctl(self->fd, cmd + 0x20, buffer)));
	}
	EXPECT_EQ(ENOTTY, ERRNO(ioctl(self->fd, GNSS_EPOCH_ATTACH, buffer)));
	EXPECT_EQ(EFAULT, ERRNO(write(self->fd, bad_address(), 10)));
}

DEVICE_TEST(fault, bad_requests)
{
	const struct gnss_epoch_request good = { (uintptr_t)buffer, sizeof(buffer), 0, 0, {} };

	for (unsigned int next = 0; next < 2; next++) {
		unsigned int cmd = next ? GNSS_EPOCH_GET_NEXT : GNSS_EPOCH_GET_LATEST;

		EXPECT_EQ(0, SPOILT(cmd, good, size = U32_MAX));
		EXPECT_EQ(EMSGSIZE, SPOILT(cmd, good, size = 0));
		EXPECT_EQ(EMSGSIZE, SPOILT(cmd, good, size = sizeof(struct gnss_epoch) - 1));
		EXPECT_EQ(EFAULT, SPOILT(cmd, good, buffer = 0));
		EXPECT_EQ(EFAULT, SPOILT(cmd, good, buffer |= 0xffffULL << 48));
		EXPECT_EQ(EFAULT, SPOILT(cmd, good, buffer = (uintptr_t)bad_address() - 100));
		for (size_t i = 0; i < ARRAY_SIZE(good.reserved); i++)
			EXPECT_EQ(EINVAL, SPOILT(cmd, good, reserved[i] = 1ULL << 63));
	}
}

DEVICE_TEST(fault, bad_subscriptions)
{
	const struct gnss_epoch_subscription good = {
		.kinds = ALL_KINDS,
		.filter_count = 1,
		.filters = { { GNSS_EPOCH_PROTOCOL_NMEA, GNSS_EPOCH_ANY_TYPE, "GGA" } },
	};
	static const struct gnss_epoch_subscription read_only = { .kinds = ALL_KINDS };
	const unsigned int cmd = GNSS_EPOCH_SUBSCRIBE;
	struct gnss_epoch_filter endless = good.filters[0];
	struct rlimit limit, no_files;

	memset(endless.address, 'A', sizeof(endless.address));
	EXPECT_EQ(0, SPOILT(cmd, good, filter_count = GNSS_EPOCH_MAX_FILTERS));
	EXPECT_EQ(EINVAL, SPOILT(cmd, good, filter_count = GNSS_EPOCH_MAX_FILTERS + 1));
	EXPECT_EQ(EINVAL, SPOILT(cmd, good, filter_count = U32_MAX));
	EXPECT_EQ(EINVAL, SPOILT(cmd, good, kinds = 0));
	EXPECT_EQ(EINVAL, SPOILT(cmd, good, kinds = BIT(31)));
	EXPECT_EQ(EINVAL, SPOILT(cmd, good, flags = 1));
	EXPECT_EQ(EINVAL, SPOILT(cmd, good, filters[0] = endless));
	EXPECT_EQ(EINVAL, SPOILT(cmd, good, filters[0].address[20] = 'A'));
	EXPECT_EQ(EINVAL, SPOILT(cmd, good, filters[0].protocol = GNSS_PROTOCOL_COUNT));
	EXPECT_EQ(EINVAL, SPOILT(cmd, good, filters[0].protocol = GNSS_EPOCH_PROTOCOL_SBP));
	for (size_t i = 0; i < ARRAY_SIZE(good.reserved); i++)
		EXPECT_EQ(EINVAL, SPOILT(cmd, good, reserved[i] = 1));

	/* Failures at the last step must give back the place that they took. */
	MUST(getrlimit(RLIMIT_NOFILE, &limit));
	no_files = (struct rlimit){ 0, limit.rlim_max };
	for (int i = 0; i < GNSS_EPOCH_MAX_SUBSCRIPTIONS; i++) {
		ASSERT_EQ(EFAULT, ERRNO(ioctl(self->fd, cmd, &read_only)));
		MUST(setrlimit(RLIMIT_NOFILE, &no_files));
		ASSERT_EQ(EMFILE, SPOILT(cmd, good, flags = 0));
		MUST(setrlimit(RLIMIT_NOFILE, &limit));
	}
}

DEVICE_TEST(fault, bad_commands)
{
	const struct gnss_epoch_command good = good_command();
	const unsigned int cmd = GNSS_EPOCH_COMMAND;

	EXPECT_EQ(0, SPOILT(cmd, good, flags = 0));
	EXPECT_EQ(EINVAL, SPOILT(cmd, good, flags = 1));
	EXPECT_EQ(EINVAL, SPOILT(cmd, good, request_size = 0));
	EXPECT_EQ(EINVAL, SPOILT(cmd, good, request_size--));
	EXPECT_EQ(EINVAL, SPOILT(cmd, good, request_size = GNSS_EPOCH_MAX_FRAME + 1));
	EXPECT_EQ(EINVAL, SPOILT(cmd, good, request_size = U32_MAX));
	EXPECT_EQ(EFAULT, SPOILT(cmd, good, request = 0));
	EXPECT_EQ(EFAULT, SPOILT(cmd, good, request |= 0xffffULL << 48));
	for (size_t i = 0; i < ARRAY_SIZE(good.reserved); i++)
		EXPECT_EQ(EINVAL, SPOILT(cmd, good, reserved[i] = 1));
}

/*
 * Run @attempt, which returns an errno, with its first allocation or user copy
 * failing, then its second, and so on. @undo follows each success.
 */
static void fail_each(const char *what, int (*attempt)(int fd), void (*undo)(int fd), int fd)
{
	int knob = MUST(open(FAIL_NTH, O_RDWR)), error, nth = 0, failures = 0;
	char text[16];

	do {
		MUST(pwrite(knob, text, sprintf(text, "%d", ++nth), 0));
		error = attempt(fd);

		/* The count runs on, so it may well strike here. */
		if (pread(knob, text, sizeof(text), 0) <= 0)
			text[0] = '1';
		while (pwrite(knob, "0", 1, 0) < 0)
			;

		failures += !!error;
		if (!error && undo)
			undo(fd);
	} while (error || text[0] == '0');

	fprintf(stderr, "# %s: %d faults, %d of them fatal\n", what, nth - 1, failures);
	if (!failures)
		die("no fault was injected");
	close(knob);
}

static int opened = -1;

static void close_opened(int fd)
{
	close(opened);
}

static int try_open(int fd)
{
	opened = open("/dev/gnss0", O_RDWR);
	return ERRNO(opened);
}

static int try_subscribe(int fd)
{
	opened = device_subscribe(fd, ALL_KINDS, NULL, 0);
	return opened < 0 ? -opened : 0;
}

static int try_command(int fd)
{
	struct gnss_epoch_command command = good_command();

	return ERRNO(ioctl(fd, GNSS_EPOCH_COMMAND, &command));
}

static int try_queries(int fd)
{
	struct gnss_epoch_request request = { (uintptr_t)buffer, sizeof(buffer), 0, 0, {} };

	return ERRNO(ioctl(fd, GNSS_EPOCH_GET_INFO, buffer)) ?:
	       ERRNO(ioctl(fd, GNSS_EPOCH_GET_COUNTERS, buffer)) ?:
	       ERRNO(ioctl(fd, GNSS_EPOCH_GET_LATEST, &request)) ?:
	       ERRNO(ioctl(fd, GNSS_EPOCH_GET_NEXT, &request));
}

static int try_bind(int fd)
{
	return ERRNO(pwrite(fd, SERDEV_NAME, strlen(SERDEV_NAME), 0));
}

static void undo_bind(int fd)
{
	if (serdev_unbind())
		die("cannot unbind");
}

static int try_attach(int fd)
{
	struct gnss_epoch_attachment request = { .compatible = "gnss-epoch,generic" };
	int error = ERRNO(ioctl(fd, GNSS_EPOCH_ATTACH, &request));

	/* Only telling the index can fail once it is attached. */
	return error == EBUSY ? 0 : error;
}

static void renew_discipline(int fd)
{
	int numbers[] = { 0, discipline_number() };

	MUST(ioctl(fd, TIOCSETD, &numbers[0]));
	MUST(ioctl(fd, TIOCSETD, &numbers[1]));
}

/* The kernel reads this area at each preemption, and kills us if that fails. */
static void give_up_rseq(void)
{
	if (__rseq_size)
		MUST(syscall(SYS_rseq, __builtin_thread_pointer() + __rseq_offset,
			     sizeof(struct rseq), RSEQ_FLAG_UNREGISTER, RSEQ_SIG));
}

/*
 * serdev opens its tty without tty_mutex, so the tty core warns whenever one of
 * its own allocations fails in there. No driver can prevent that.
 */
static int warnings_of_the_tty_core(void)
{
	static char log[1 << 20];
	int count = 0;

	MUST(klogctl(KLOG_READ_ALL, log, sizeof(log) - 1));
	for (char *line = strtok(log, "\n"); line; line = strtok(NULL, "\n"))
		count += strstr(line, "WARNING:") && strstr(line, " release_tty+");
	return count;
}

/* Has anything else warned, lockdep included? */
static bool kernel_has_warned(void)
{
	char text[4096];

	MUST(attribute_read("/sys/kernel", "warn_count", text, sizeof(text)));
	if (atoi(text) > warnings_of_the_tty_core())
		return true;

	return attribute_read("/proc", "lockdep_stats", text, sizeof(text)) > 0 &&
	       !atoi(strstr(text, "debug_locks:") + strlen("debug_locks:"));
}

DEVICE_TEST(fault, each_allocation_fails_in_turn)
{
	char levels[32];
	int slave;

	if (access(FAIL_NTH, F_OK))
		SKIP(return, "this kernel injects no faults");

	/*
	 * kmemleak's own allocations fail too, and it says so under a lock that
	 * the console needs. So only errors are printed meanwhile.
	 */
	MUST(attribute_read(SYSCTL, "printk", levels, sizeof(levels)));
	MUST(attribute_write(SYSCTL, "printk", ONLY_ERRORS));
	give_up_rseq();

	fail_each("open", try_open, close_opened, -1);
	fail_each("subscribe", try_subscribe, close_opened, self->fd);
	fail_each("command", try_command, NULL, self->fd);
	fail_each("queries", try_queries, NULL, self->fd);

	open_pty(&slave);
	renew_discipline(slave);
	fail_each("attach", try_attach, renew_discipline, slave);

	close(self->fd);
	receiver_unbind(&self->rx);
	fail_each("probe", try_bind, undo_bind, MUST(open(SERDEV_DRIVER "/bind", O_WRONLY)));

	MUST(attribute_write(SYSCTL, "printk", levels));
	EXPECT_FALSE(kernel_has_warned());

	/* No number was leaked, and the device works. */
	receiver_bind(&self->rx);
	EXPECT_EQ(0, self->rx.index);
	receiver_send_fix(&self->rx, 1);
	receiver_flush(&self->rx, 1);
}

DEVICE_TEST(fault, noise_costs_no_later_epoch)
{
	static const u8 syncs[] = { GNSS_NMEA_SYNC, GNSS_RTCM3_SYNC, GNSS_SBP_SYNC, 0, '*' };
	struct gnss_epoch_request request = { (uintptr_t)buffer, sizeof(buffer), 0, 0, {} };
	const struct gnss_epoch *epoch = (void *)buffer;
	static u8 noise[32768];
	u64 seed = 1;

	for (size_t i = 0; i < sizeof(noise); i++)
		noise[i] = random_below(&seed, 2) ? random_below(&seed, 256) :
			   syncs[random_below(&seed, sizeof(syncs))];
	receiver_send(&self->rx, noise, sizeof(noise));
	EXPECT_GT(receiver_number(&self->rx, "statistics/checksum_failures"), 100);
	EXPECT_EQ(1, receiver_number(&self->rx, "statistics/epochs"));

	receiver_send_fix(&self->rx, 2);
	receiver_flush(&self->rx, 2);
	MUST(ioctl(self->fd, GNSS_EPOCH_GET_LATEST, &request));
	EXPECT_EQ(2LL * NSEC_PER_SEC, epoch->time.utc_tod);
}

TEST_HARNESS_MAIN
