// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Devices that come and go, the line discipline, and what netlink tells. */
#include <fcntl.h>
#include <linux/tty.h>
#include <poll.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <termios.h>

#include "device.h"
#include "kselftest_harness.h"
#include "lib/device.h"
#include "lib/netlink.h"

#define EPOCHS	BIT(GNSS_EPOCH_KIND_EPOCH)

FIXTURE(device) {
	struct receiver rx;
};

BOTH_TRANSPORTS(device);

FIXTURE_SETUP(device)
{
	receiver_set_up(&self->rx, variant->transport);
}

FIXTURE_TEARDOWN(device)
{
	receiver_tear_down(&self->rx);
}

static u64 buffer[GNSS_EPOCH_MAX_RECORD / sizeof(u64)];

/* Each of these blocks on a descriptor, and returns an errno or 0. */

static int read_to_end(void *argument)
{
	int fd = *(int *)argument;
	ssize_t size;

	MUST(fcntl(fd, F_SETFL, 0));
	size = read(fd, buffer, sizeof(buffer));
	return size > 0 ? EEXIST : ERRNO(size);
}

static int poll_for_hang_up(void *argument)
{
	return poll_events(*(int *)argument, -1) != POLLHUP;
}

static int wait_for_epoch(void *argument)
{
	struct gnss_epoch_request request = { (uintptr_t)buffer, sizeof(buffer), -1, 0, {} };

	return ERRNO(ioctl(*(int *)argument, GNSS_EPOCH_GET_NEXT, &request));
}

static int write_for_ever(void *argument)
{
	while (write(*(int *)argument, buffer, sizeof(buffer)) > 0)
		;
	return errno;
}

static pid_t block(int (*body)(void *argument), int fd)
{
	pid_t child = spawn(body, &fd);

	wait_until_asleep(child);
	return child;
}

DEVICE_TEST(device, unbinding_releases_blocked_readers)
{
	int node = receiver_open(&self->rx, O_RDWR);
	int subscription = receiver_subscribe(&self->rx, EPOCHS, NULL, 0);
	pid_t readers[] = {
		block(read_to_end, node), block(read_to_end, subscription),
		block(poll_for_hang_up, node), block(poll_for_hang_up, subscription),
	};
	pid_t waiter = block(wait_for_epoch, node);
	struct gnss_epoch_info info;

	receiver_unbind(&self->rx);
	for (size_t i = 0; i < ARRAY_SIZE(readers); i++)
		EXPECT_EQ(0, reap(readers[i]));
	EXPECT_EQ(ENODEV, reap(waiter));
	EXPECT_EQ(ENOENT, ERRNO(open(self->rx.node, O_RDONLY)));

	/* The old descriptors stay dead beside the new device. */
	receiver_bind(&self->rx);
	receiver_send_fix(&self->rx, 1);
	receiver_flush(&self->rx, 1);
	EXPECT_EQ(0, read(node, buffer, sizeof(buffer)));
	EXPECT_EQ(0, read(subscription, buffer, sizeof(buffer)));
	EXPECT_EQ(EIO, ERRNO(write(node, "x", 1)));
	EXPECT_EQ(ENODEV, ERRNO(ioctl(node, GNSS_EPOCH_GET_INFO, &info)));
}

DEVICE_TEST(device, what_came_before_unbinding_can_be_read)
{
	int subscription = receiver_subscribe(&self->rx, EPOCHS, NULL, 0);
	int node = receiver_open(&self->rx, O_RDONLY);
	unsigned int index = self->rx.index;

	receiver_send_fix(&self->rx, 1);
	receiver_unbind(&self->rx);

	EXPECT_EQ(POLLIN | POLLHUP, poll_events(node, 0));
	EXPECT_EQ(self->rx.sent, read(node, buffer, sizeof(buffer)));
	EXPECT_EQ(0, read(node, buffer, sizeof(buffer)));
	close(node);

	/* A subscription does not hold the device's number. */
	receiver_bind(&self->rx);
	EXPECT_EQ(index, self->rx.index);
	EXPECT_EQ(sizeof(struct gnss_epoch), read(subscription, buffer, sizeof(buffer)));
	EXPECT_EQ(0, read(subscription, buffer, sizeof(buffer)));
}

static void on_signal(int number)
{
}

DEVICE_TEST(device, signals_end_every_wait)
{
	struct sigaction action = { .sa_handler = on_signal };
	int node = receiver_open(&self->rx, O_RDONLY);
	pid_t readers[3];

	MUST(sigaction(SIGUSR1, &action, NULL));
	readers[0] = block(read_to_end, node);
	readers[1] = block(read_to_end, receiver_subscribe(&self->rx, EPOCHS, NULL, 0));
	readers[2] = block(wait_for_epoch, node);
	for (size_t i = 0; i < ARRAY_SIZE(readers); i++) {
		kill(readers[i], SIGUSR1);
		EXPECT_EQ(EINTR, reap(readers[i]));
	}
}

static int remove_module(void)
{
	return ERRNO(syscall(SYS_delete_module, "gnss_epoch", O_NONBLOCK));
}

DEVICE_TEST(device, module_stays_until_the_last_descriptor_closes)
{
	int subscription = receiver_subscribe(&self->rx, EPOCHS, NULL, 0);
	int node = receiver_open(&self->rx, O_RDONLY);

	receiver_unbind(&self->rx);
	EXPECT_EQ(EWOULDBLOCK, remove_module());
	close(subscription);
	EXPECT_EQ(EWOULDBLOCK, remove_module());

	receiver_bind(&self->rx);
	subscription = receiver_subscribe(&self->rx, EPOCHS, NULL, 0);
	close(node);
	EXPECT_EQ(EWOULDBLOCK, remove_module());
	close(subscription);

	/* Over serdev it goes while bound, with an epoch open and a timer running. */
	receiver_send_fix(&self->rx, 1);
	if (variant->transport == LDISC) {
		EXPECT_EQ(EWOULDBLOCK, remove_module());
		receiver_unbind(&self->rx);
	}
	ASSERT_EQ(0, remove_module());
	EXPECT_EQ(ENOENT, ERRNO(access(self->rx.node, F_OK)));
	ASSERT_EQ(0, system("gnss-load"));
}

/* The next event of @rx, time states apart. */
static struct netlink_event next_event(struct netlink_listener *listener,
				       const struct receiver *rx)
{
	struct netlink_event event;

	do {
		if (netlink_next_event(listener, &event, DEADLINE_MS))
			die("no event");
	} while (event.device.index != rx->index || event.type == GNSS_EPOCH_EVENT_TIME_STATE);
	return event;
}

DEVICE_TEST(device, netlink_tells_of_each_change_once)
{
	struct netlink_listener *listener = netlink_listen();
	struct receiver *rx = &self->rx;
	struct netlink_device device;
	struct netlink_event event;

	ASSERT_NE(NULL, listener);
	receiver_send_fix(rx, 1);
	receiver_send_nmea(rx, "PSTMANTENNASTATUS,2,0,0,0");
	receiver_send_fix(rx, 2);
	receiver_flush(rx, 2);
	/* The set-up's event may have been sent only after we began to listen. */
	event = next_event(listener, rx);
	if (event.type == GNSS_EPOCH_EVENT_ADDED)
		event = next_event(listener, rx);
	EXPECT_EQ(GNSS_EPOCH_EVENT_FIX_GAINED, event.type);
	EXPECT_EQ(GNSS_EPOCH_MODE_3D, event.device.fix_mode);
	event = next_event(listener, rx);
	EXPECT_EQ(GNSS_EPOCH_EVENT_ALARMS, event.type);
	EXPECT_EQ(GNSS_EPOCH_ALARM_ANTENNA_SHORT, event.device.alarms);

	receiver_set(rx, "silence_ms", "20");
	EXPECT_EQ(GNSS_EPOCH_EVENT_SILENT, next_event(listener, rx).type);
	receiver_set(rx, "silence_ms", "0");

	ASSERT_EQ(0, netlink_get_device(rx->index, &device));
	EXPECT_STREQ("gnss-epoch,generic", device.compatible);
	EXPECT_EQ(115200, device.baud);
	EXPECT_EQ(variant->transport == SERDEV ? 0 : -1, device.pps_index);
	EXPECT_EQ(GNSS_EPOCH_MODE_3D, device.fix_mode);
	EXPECT_EQ(GNSS_EPOCH_ALARM_ANTENNA_SHORT, device.alarms);
	EXPECT_EQ(GNSS_EPOCH_STATE_NO_PULSE, device.time_state);
	EXPECT_TRUE(device.silent);

	receiver_send_nmea(rx, "PSTMANTENNASTATUS,0,0,0,0");
	receiver_send_nmea(rx, "GPGGA,000003.00,,,,,0,00,,,M,,M,,");
	receiver_flush(rx, 3);
	EXPECT_EQ(GNSS_EPOCH_EVENT_ACTIVE, next_event(listener, rx).type);
	EXPECT_EQ(GNSS_EPOCH_EVENT_FIX_LOST, next_event(listener, rx).type);
	event = next_event(listener, rx);
	EXPECT_EQ(GNSS_EPOCH_EVENT_ALARMS, event.type);
	EXPECT_EQ(0, event.device.alarms);

	receiver_unbind(rx);
	EXPECT_EQ(GNSS_EPOCH_EVENT_REMOVED, next_event(listener, rx).type);
	receiver_bind(rx);
	event = next_event(listener, rx);
	EXPECT_EQ(GNSS_EPOCH_EVENT_ADDED, event.type);
	EXPECT_EQ(1, event.seq);
}

FIXTURE(tty) {
	struct receiver rx;
};

FIXTURE_SETUP(tty)
{
	receiver_set_up(&self->rx, LDISC);
}

FIXTURE_TEARDOWN(tty)
{
	receiver_tear_down(&self->rx);
}

DEVICE_TEST(tty, hang_up_releases_writers_of_a_stalled_port)
{
	pid_t first = block(write_for_ever, receiver_open(&self->rx, O_WRONLY));
	pid_t second = block(write_for_ever, receiver_open(&self->rx, O_WRONLY));

	receiver_unbind(&self->rx);
	EXPECT_EQ(EIO, reap(first));
	EXPECT_EQ(EIO, reap(second));
	EXPECT_TRUE(poll_events(self->rx.tty, 0) & POLLHUP);
}

DEVICE_TEST(tty, device_goes_with_the_discipline_or_the_last_close)
{
	int number = N_TTY;

	MUST(ioctl(self->rx.tty, TIOCSETD, &number));
	EXPECT_EQ(ENOENT, ERRNO(access(self->rx.node, F_OK)));

	receiver_bind(&self->rx);
	close(self->rx.tty);
	self->rx.tty = -1;
	receiver_unbind(&self->rx);
	EXPECT_EQ(ENOENT, ERRNO(access(self->rx.node, F_OK)));
}

DEVICE_TEST(tty, line_settings_are_the_drivers)
{
	struct termios settings;

	receiver_set(&self->rx, "baud", "38400");
	MUST(tcgetattr(self->rx.tty, &settings));
	EXPECT_EQ(B38400, cfgetospeed(&settings));
	EXPECT_EQ(ENOTTY, ERRNO(tcsetattr(self->rx.tty, TCSANOW, &settings)));
	EXPECT_EQ(EIO, ERRNO(write(self->rx.tty, "x", 1)));
	EXPECT_EQ(EIO, ERRNO(read(self->rx.tty, buffer, 1)));
}

static int attach(int fd, struct gnss_epoch_attachment request)
{
	return ERRNO(ioctl(fd, GNSS_EPOCH_ATTACH, &request));
}

static int attach_as_nobody(void *argument)
{
	become_nobody();
	return attach(*(int *)argument,
		      (struct gnss_epoch_attachment){ .compatible = "quectel,l89" });
}

DEVICE_TEST(tty, attachment_is_checked)
{
	const struct gnss_epoch_attachment good = { .compatible = "unistar,gnss" };
	int number = discipline_number(), slave, master = open_pty(&slave);
	struct gnss_epoch_attachment bad;

	EXPECT_EQ(EBUSY, attach(self->rx.tty, good));
	EXPECT_EQ(EOPNOTSUPP, ERRNO(ioctl(master, TIOCSETD, &number)));
	MUST(ioctl(slave, TIOCSETD, &number));

	EXPECT_EQ(EPERM, reap(spawn(attach_as_nobody, &slave)));
	EXPECT_EQ(EFAULT, ERRNO(ioctl(slave, GNSS_EPOCH_ATTACH, bad_address())));
	bad = good;
	bad.flags = GNSS_EPOCH_ATTACH_DCD;
	EXPECT_EQ(EOPNOTSUPP, attach(slave, bad));
	bad.flags <<= 1;
	EXPECT_EQ(EINVAL, attach(slave, bad));
	bad = good;
	bad.reserved[4] = 1;
	EXPECT_EQ(EINVAL, attach(slave, bad));
	bad = good;
	bad.baud = U32_MAX;
	EXPECT_EQ(EINVAL, attach(slave, bad));
	bad = good;
	bad.compatible[0] = 'x';
	EXPECT_EQ(ENOENT, attach(slave, bad));
	memset(bad.compatible, 'x', sizeof(bad.compatible));
	EXPECT_EQ(EINVAL, attach(slave, bad));

	EXPECT_EQ(0, attach(slave, good));
}

TEST_HARNESS_MAIN
