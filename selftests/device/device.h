/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Helpers for tests in a guest. One that cannot do its job says why and ends
 * the process, which fails the test.
 */
#ifndef SELFTESTS_DEVICE_H
#define SELFTESTS_DEVICE_H

#include <sys/types.h>
#include <time.h>

#include "lib/wait.h"
#include "portable/epoch/port.h"

/* A passing test never comes near these. */
#define DEADLINE_MS	60000
#define TEST_SECONDS	1100

#define SERDEV_DRIVER	"/sys/bus/serial/drivers/gnss-epoch"
#define SERDEV_NAME	"serial0-0"
#define ALL_KINDS	(BIT(GNSS_EPOCH_KIND_PULSE + 1) - 1)

#define DEVICE_TEST(fixture, name)	TEST_F_TIMEOUT(fixture, name, TEST_SECONDS)

void die(const char *format, ...) __attribute__((noreturn, format(printf, 1, 2)));

/* The result of a system call that has to succeed. */
#define MUST(call) ({							\
	__auto_type must_result = (call);				\
									\
	if (must_result < 0)						\
		die("%s:%d: %s: %m", __FILE__, __LINE__, #call);	\
	must_result;							\
})

/* The errno of a system call, or 0 if it succeeds. */
#define ERRNO(call)	((call) < 0 ? errno : 0)

/* The time on @clock, or a negative errno. */
s64 clock_ns(clockid_t clock);

/* For what gives no event to wait on. */
#define WAIT_UNTIL(condition) do {					\
	s64 wait_deadline = monotonic_ms() + DEADLINE_MS;		\
									\
	while (!(condition))						\
		pause_before(wait_deadline, #condition);		\
} while (0)

void pause_before(s64 deadline_ms, const char *condition);

enum transport {
	SERDEV,		/* the board's first receiver */
	LDISC,		/* a generic one on a new pty */
};

/* Runs each test of @fixture on either, as variant->transport. */
#define BOTH_TRANSPORTS(fixture)					\
	struct _fixture_variant_##fixture { enum transport transport; }; \
	FIXTURE_VARIANT_ADD(fixture, serdev) { SERDEV };		\
	FIXTURE_VARIANT_ADD(fixture, ldisc) { LDISC }

/**
 * struct receiver - a device under test
 * @transport: how it is bound
 * @wire: the far end of its line
 * @tty: the pty's slave, or -1
 * @index: N of gnssN
 * @node: its path in /dev
 * @directory: its path in /sys
 * @sent: bytes sent to it since it was bound
 */
struct receiver {
	enum transport transport;
	int wire;
	int tty;
	unsigned int index;
	char node[32];
	char directory[48];
	u64 sent;
};

/* Bind it afresh, with an empty wire. No quiet line closes an epoch. */
void receiver_set_up(struct receiver *receiver, enum transport transport);
void receiver_tear_down(struct receiver *receiver);

/* Unbinding a pty is hanging it up. */
void receiver_unbind(struct receiver *receiver);
void receiver_bind(struct receiver *receiver);

/* The same for the board's first receiver, returning a negative errno. */
int serdev_unbind(void);
int serdev_bind(void);

/* A raw pty's master, with its @slave; and the driver's line discipline. */
int open_pty(int *slave);
int discipline_number(void);

int receiver_open(const struct receiver *receiver, int flags);

/* A non-blocking subscription to the mask @kinds. */
int receiver_subscribe(const struct receiver *receiver, unsigned int kinds,
		       const struct gnss_epoch_filter *filters, unsigned int count);

/* Attributes, such as "statistics/bytes". The text lasts until the next call. */
const char *receiver_text(const struct receiver *receiver, const char *name);
s64 receiver_number(const struct receiver *receiver, const char *name);
void receiver_set(const struct receiver *receiver, const char *name, const char *value);

/* These return once the driver has dealt with the bytes. */
void receiver_send(struct receiver *receiver, const void *data, size_t size);
void receiver_send_nmea(struct receiver *receiver, const char *format, ...)
	__attribute__((format(printf, 2, 3)));

/* Send an epoch with a fix, that many seconds after midnight. */
void receiver_send_fix(struct receiver *receiver, unsigned int second);

/* Let a quiet line close the open epoch, which makes @epochs in all. */
void receiver_flush(struct receiver *receiver, s64 epochs);

/* Each returns the length of the frame that it puts in @frame. */
size_t make_nmea(u8 frame[GNSS_EPOCH_MAX_FRAME], const char *format, ...)
	__attribute__((format(printf, 2, 3)));
size_t make_fix(u8 frame[GNSS_EPOCH_MAX_FRAME], unsigned int second);
size_t make_rtcm3(u8 frame[GNSS_EPOCH_MAX_FRAME], unsigned int type,
		  size_t payload_length, u8 filler);

/* The events that @fd has within @timeout_ms. */
int poll_events(int fd, int timeout_ms);

void write_all(int fd, const void *data, size_t size);
void read_all(int fd, void *data, size_t size);

/* A non-blocking subscription's next record, or NULL if none waits. */
struct records_in {
	int fd;
	size_t at, size;
	u64 buffer[GNSS_EPOCH_MAX_RECORD / sizeof(u64)];
};

void *next_record(struct records_in *in);

/* Run @body in a child, whose exit status is what it returns. */
pid_t spawn(int (*body)(void *argument), void *argument);
void wait_until_asleep(pid_t child);

/* The child's exit status, or minus the signal that ended it. */
int reap(pid_t child);

/* The start of an inaccessible page, behind one of zeros. */
void *bad_address(void);

/* Give up root, for good. */
void become_nobody(void);

#endif /* SELFTESTS_DEVICE_H */
