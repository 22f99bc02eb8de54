// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The labeller behind ports that hand a second's bytes over in their own ways. */
#include "kselftest_harness.h"
#include "time_world.h"

#define START		1800000000LL
#define SECONDS		120
#define BYTE_9600_NS	(10 * SECOND_NS / 9600)
#define IDLE_NS		(4 * BYTE_9600_NS)

/**
 * struct port - one burst a second
 * @latency_ms: when it starts, after the pulse
 * @size: its bytes
 * @piece: the most that the host is handed at once
 * @held: no piece is handed over before the last is in
 * @byte_ns: a byte's time on the wire; 0 over USB
 */
struct port {
	int latency_ms, size, piece;
	bool held;
	s64 byte_ns;
};

struct result {
	int right, wrong;
};

static struct gnss_labeller labeller;

static void pulses_until(s64 *next, s64 at)
{
	for (; *next <= at; *next += SECOND_NS)
		gnss_labeller_edge(&labeller, *next, *next);
}

static struct result run(struct port port)
{
	static struct gnss_epoch epoch;
	struct gnss_epoch_pulse label;
	struct result result = {};
	s64 next_pulse = SECOND_NS, now = 0;

	gnss_labeller_init(&labeller);
	for (s64 second = 1; second <= SECONDS; second++) {
		s64 start = second * SECOND_NS + MS(port.latency_ms);

		for (int sent = 0, size; sent < port.size; sent += size) {
			size = min(port.piece, port.size - sent);
			now = max(now + 1, start + IDLE_NS +
				  (port.held ? port.size : sent + size) * port.byte_ns);
			pulses_until(&next_pulse, now);
			gnss_labeller_bytes(&labeller, size, port.byte_ns, now);
			if (!sent)
				gnss_set(&epoch.host, first_byte_raw,
					 now - (size - 1) * port.byte_ns);
		}

		gnss_set(&epoch.time, utc_day, (START + second) / GNSS_DAY_SECONDS);
		gnss_set(&epoch.time, utc_tod, (START + second) % GNSS_DAY_SECONDS * SECOND_NS);
		gnss_set(&epoch.fix, mode, GNSS_EPOCH_MODE_3D);
		if (!gnss_labeller_epoch(&labeller, &epoch, now, &label))
			continue;
		if (label.raw == (label.utc - START) * SECOND_NS)
			result.right++;
		else
			result.wrong++;
	}
	return result;
}

#define LOCKS(...) do {							\
	struct result result = run((struct port){ __VA_ARGS__ });	\
									\
	EXPECT_EQ(0, result.wrong);					\
	EXPECT_LE(SECONDS - 6, result.right);				\
} while (0)

TEST(a_fifo_locks)
{
	LOCKS(150, 735, 16, false, BYTE_9600_NS);
}

TEST(a_burst_in_one_piece_locks)
{
	LOCKS(150, 735, 1024, false, BYTE_9600_NS);
}

TEST(so_does_one_that_ends_after_the_next_pulse)
{
	LOCKS(500, 735, 1024, false, BYTE_9600_NS);
}

TEST(so_does_one_that_the_tty_splits)
{
	LOCKS(150, 735, 8, true, BYTE_9600_NS);
}

TEST(usb_locks)
{
	LOCKS(30, 2000, 512, false, 0);
}

TEST(no_way_of_cutting_it_gives_a_wrong_second)
{
	for (int latency_ms = 10; latency_ms < 900; latency_ms += 80)
		for (int piece = 16; piece <= 1024; piece *= 2)
			for (int held = 0; held < 2; held++)
				EXPECT_EQ(0, run((struct port){ latency_ms, 735, piece, held,
								BYTE_9600_NS }).wrong);
}

TEST_HARNESS_MAIN
