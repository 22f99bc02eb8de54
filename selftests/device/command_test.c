// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* GNSS_EPOCH_COMMAND, with the test itself in the receiver's place. */
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <unistd.h>

#include "kselftest_harness.h"

#include "device.h"
#include "lib/device.h"
#include "portable/epoch/frame.h"

#define WRONG_REPLY	255

FIXTURE(command) {
	struct receiver receiver;
	int fd;
};

BOTH_TRANSPORTS(command);

FIXTURE_SETUP(command)
{
	receiver_set_up(&self->receiver, variant->transport);
	self->fd = receiver_open(&self->receiver, O_RDWR);
}

FIXTURE_TEARDOWN(command)
{
	close(self->fd);
	receiver_tear_down(&self->receiver);
}

/* Sentences without their envelopes; @reply is NULL for none. */
struct call {
	int fd;
	const char *request;
	const char *reply;
	int timeout_ms;
};

/* The errno, or whether the reply is the one expected. */
static int make_call(void *argument)
{
	u8 request[GNSS_EPOCH_MAX_FRAME], reply[GNSS_EPOCH_MAX_FRAME];
	const struct call *call = argument;
	size_t size = make_nmea(request, "%s", call->request) - strlen("\r\n");
	int length = device_command(call->fd, request, size, reply, call->timeout_ms);

	if (length < 0)
		return -length;

	size = call->reply ? make_nmea(request, "%s", call->reply) - strlen("\r\n") : 0;
	return (size_t)length == size && !memcmp(request, reply, size) ? 0 : WRONG_REPLY;
}

static void do_nothing(int signal)
{
}

static int make_interruptible_call(void *argument)
{
	const struct sigaction action = { .sa_handler = do_nothing, .sa_flags = SA_RESTART };

	sigaction(SIGUSR1, &action, NULL);
	return make_call(argument);
}

#define CALL(request, reply)	(&(struct call){ self->fd, request, reply, DEADLINE_MS })

/* Is this sentence, with its line ending, next on the wire? */
static bool hears(const struct receiver *receiver, const char *sentence)
{
	u8 wanted[GNSS_EPOCH_MAX_FRAME], got[GNSS_EPOCH_MAX_FRAME];
	size_t size = make_nmea(wanted, "%s", sentence);

	read_all(receiver->wire, got, size);
	return !memcmp(wanted, got, size);
}

static bool hears_nothing(const struct receiver *receiver)
{
	return !(poll_events(receiver->wire, 100) & POLLIN);
}

DEVICE_TEST(command, gets_its_own_reply)
{
	pid_t caller = spawn(make_call, CALL("PSTMGETPAR,1303", "PSTMSETPAR,1303,0.1"));

	ASSERT_TRUE(hears(&self->receiver, "PSTMGETPAR,1303"));
	receiver_send_fix(&self->receiver, 1);
	receiver_send_nmea(&self->receiver, "PSTMSETPAR,1102,A");
	receiver_send_nmea(&self->receiver, "PSTMSETPAR,1303,0.1");
	EXPECT_EQ(0, reap(caller));
}

DEVICE_TEST(command, waits_its_turn_and_for_the_echo)
{
	pid_t first = spawn(make_call, CALL("PSTMPPS,2,1,1", "PSTMPPSERROR")), second;
	u8 answer[2 * GNSS_EPOCH_MAX_FRAME];
	size_t size;

	ASSERT_TRUE(hears(&self->receiver, "PSTMPPS,2,1,1"));
	second = spawn(make_call, CALL("PSTMPPS,2,1,1", "PSTMPPSERROR"));
	wait_until_asleep(second);
	EXPECT_TRUE(hears_nothing(&self->receiver));

	/* The first one's echo would accept the second. */
	size = make_nmea(answer, "PSTMPPSERROR");
	size += make_nmea(answer + size, "PSTMPPS,2,1,1");
	receiver_send(&self->receiver, answer, size);
	EXPECT_EQ(0, reap(first));
	ASSERT_TRUE(hears(&self->receiver, "PSTMPPS,2,1,1"));
	receiver_send(&self->receiver, answer, size);
	EXPECT_EQ(0, reap(second));
}

DEVICE_TEST(command, a_signal_ends_it_without_a_repeat)
{
	pid_t caller = spawn(make_interruptible_call, CALL("PSTMSAVEPAR", NULL));

	ASSERT_TRUE(hears(&self->receiver, "PSTMSAVEPAR"));
	kill(caller, SIGUSR1);
	EXPECT_EQ(EINTR, reap(caller));
	EXPECT_TRUE(hears_nothing(&self->receiver));

	receiver_send_nmea(&self->receiver, "PSTMSAVEPAROK");
	caller = spawn(make_call, CALL("PSTMSAVEPAR", "PSTMSAVEPARERROR"));
	ASSERT_TRUE(hears(&self->receiver, "PSTMSAVEPAR"));
	receiver_send_nmea(&self->receiver, "PSTMSAVEPARERROR");
	EXPECT_EQ(0, reap(caller));
}

DEVICE_TEST(command, unbinding_ends_it_and_those_behind_it)
{
	pid_t first = spawn(make_call, CALL("PSTMHOT", NULL)), second;

	ASSERT_TRUE(hears(&self->receiver, "PSTMHOT"));
	second = spawn(make_call, CALL("PSTMWARM", NULL));
	wait_until_asleep(second);
	receiver_unbind(&self->receiver);
	EXPECT_EQ(ENODEV, reap(first));
	EXPECT_EQ(ENODEV, reap(second));
}

DEVICE_TEST(command, may_have_no_reply)
{
	EXPECT_EQ(ETIMEDOUT, make_call(&(struct call){ self->fd, "PSTMHOT", NULL, 20 }));
	EXPECT_TRUE(hears(&self->receiver, "PSTMHOT"));
	EXPECT_EQ(0, make_call(CALL("PSTMSRR", NULL)));
	EXPECT_TRUE(hears(&self->receiver, "PSTMSRR"));
}

DEVICE_TEST(command, sends_nothing_that_it_refuses)
{
	u8 frames[2 * GNSS_EPOCH_MAX_FRAME], reply[GNSS_EPOCH_MAX_FRAME];
	int reader = receiver_open(&self->receiver, O_RDONLY);
	size_t size = make_nmea(frames, "PSTMHOT");

	EXPECT_EQ(-EBADF, device_command(reader, frames, size, reply, 0));
	EXPECT_EQ(-EBADF, device_write(reader, frames, size));
	close(reader);

	EXPECT_EQ(-EINVAL, device_command(self->fd, frames, size - 3, reply, 0));
	size += make_nmea(frames + size, "PSTMCOLD");
	EXPECT_EQ(-EINVAL, device_command(self->fd, frames, size, reply, 0));
	EXPECT_EQ(EOPNOTSUPP, make_call(CALL("PMTK220,100", NULL)));
	EXPECT_TRUE(hears_nothing(&self->receiver));
}

TEST_HARNESS_MAIN
