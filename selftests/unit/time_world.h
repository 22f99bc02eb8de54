/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A model of a receiver, its serial line and a host, which knows the true time
 * and scores a labeller against it. It shares no logic with the labeller.
 */
#ifndef SELFTESTS_TIME_WORLD_H
#define SELFTESTS_TIME_WORLD_H

#include "portable/decoder.h"
#include "portable/label/label.h"

#define WORLD_MAX_SECONDS	8192
#define WORLD_MAX_MESSAGE	512
#define WORLD_QUEUE		2048
#define WORLD_LEAP_COUNT	18
#define WORLD_TAI_OFFSET	37
#define WORLD_GPS_EPOCH		315964800LL

#define MS(n)			((n) * (s64)NSEC_PER_MSEC)
#define SECOND_NS		MS(1000)

enum fault {
	FAULT_COLD_START,	/* silence, no fix, then a stale leap count */
	FAULT_RESTART,		/* silence, then all as before */
	FAULT_OLD_WEEK,		/* the date is 1024 weeks old */
	FAULT_NO_FIX,		/* and the pulse wanders off */
	FAULT_SPOOFING,		/* the time is off, and the receiver warns */
	FAULT_DAMAGE,		/* a wrong time passes the checksum */
	FAULT_LOST_MESSAGES,
	FAULT_BACKLOG,		/* more to send than the line can carry */
	FAULT_LATE,		/* over a second late on an idle line */
	FAULT_MISSING_PULSES,
	FAULT_WILD_PULSES,
	FAULT_STORM,
	FAULT_HOST_STALL,	/* bytes wait for the host */
	FAULT_CLOCK_STEP,	/* the system clock is stepped and slewed */
	FAULT_COUNT
};

enum dialect {
	DIALECT_PLAIN,		/* UTC and a fix, as in standard NMEA */
	DIALECT_UTC,		/* also health and a leap count, now and then */
	DIALECT_GPS,		/* the same, but it reports GPS time */
};

/* How a receiver that reports UTC names an inserted second. */
enum leap_style { LEAP_SIXTY, LEAP_REPEAT_LAST, LEAP_REPEAT_FIRST };

/* What the receiver says about one instant. */
struct report {
	bool has_time;
	s64 gps_ns;		/* since the GPS epoch */
	int day;
	s64 tod_ns;
	bool fix;
	bool late;		/* only the fix of an earlier instant */
	bool has_health;
	int leap_count;
	bool leap_confirmed;
	int leap_day;		/* announced, if leap_after is not 0 */
	int leap_after;
	bool spoofing;
};

/* Writes @report in a protocol, and returns the length. */
typedef size_t (*voice_fn)(const struct report *report, u8 *out);

struct scenario {
	u64 seed;
	s64 start;		/* POSIX time */
	s64 leap_at;		/* start of the month after a leap second */
	int leap_step;
	bool leap_announced;
	enum leap_style leap_style;
	enum dialect dialect;
	int health_period;	/* s */
	int fix_lag;		/* epochs by which the fix trails the time */
	int rate;		/* Hz */
	s64 fraction_ns;	/* of the first epoch in each second */
	s64 latency_ns;
	s64 latency_spread_ns;
	int baud;
	int epoch_bytes;
	int fifo_bytes;		/* of the host's UART */
	int dma_bytes;		/* if not 0, it hands over only that many, or at a pause */
	bool closes_late;	/* an epoch is published when the next begins */
	int drift_ppm;
	s64 jitter_ns;		/* a pulse's timestamp is up to this late */
	enum gnss_time_source source;
	enum gnss_timescale timescale;
	voice_fn voice;		/* if set, bytes go through the real decoder */
};

struct score {
	u64 seconds;
	u64 clean_seconds;	/* without a fault */
	u64 clean_served;	/* those whose pulse was labelled */
	u64 labels;
	u64 stamps;		/* epochs that carried a pulse */
	u64 reads;		/* of the clock, that succeeded */
	u64 tai_reads;		/* the same for TAI */
	u64 wrong;		/* labels, stamps and reads */
	s64 worst_read_ns;
	u64 faults[FAULT_COUNT];
};

struct chunk {
	s64 at;
	int size;
	int handed;		/* bytes that come at once, if these are the first */
	int following;		/* those of them that come after these */
	bool first, last;	/* of its report */
	struct report report;
	u8 data[WORLD_MAX_MESSAGE];
};

struct world {
	struct scenario scenario;
	struct gnss_labeller labeller;
	struct score score;
	u64 random;
	int second;			/* the next to run */
	s64 starts[WORLD_MAX_SECONDS + 1];	/* host time of each second */
	bool faulty[WORLD_MAX_SECONDS];
	bool served[WORLD_MAX_SECONDS];
	struct gnss_epoch_pulse last_label;
	int last_served;

	/* The receiver. */
	int fault_from[FAULT_COUNT];
	int fault_until[FAULT_COUNT];
	int fault_size[FAULT_COUNT];
	int stale_until;
	s64 drift_ns;
	s64 pulse_error_ns;

	/* The line and the host. */
	s64 now;
	s64 line_free_at;
	s64 delivered_at;
	s64 real_offset;
	s64 real_offsets[WORLD_MAX_SECONDS];
	unsigned int head, tail;
	unsigned int dma_first;		/* the first chunk in the DMA buffer */
	int dma_fill;
	unsigned int quiet_after;	/* head when the line last fell quiet */
	struct chunk queue[WORLD_QUEUE];
	struct report open;		/* an epoch that waits to be published */
	s64 open_at;
	int heard_leap_count;
	bool heard_announcement;
	struct gnss_epoch epoch;
	struct gnss_decoder decoder;
};

/* A plain 1 Hz receiver on a quiet line, in 2027. */
extern const struct scenario ordinary_scenario;

struct world *world_new(const struct scenario *scenario);
void world_run(struct world *world, int seconds);

/* From the next second on. What @size means depends on the fault. */
void world_fault(struct world *world, enum fault fault, int seconds, int size);
bool world_suffers(const struct world *world, enum fault fault);

/* The labeller's state and reason, in words. Valid until the next call. */
const char *world_status(const struct world *world);

/* Add the world's score to @total, and free it. */
void world_end(struct world *world, struct score *total);

/* From @low to @high, both included. */
s64 world_random(u64 *state, s64 low, s64 high);

/* time_host.c: the receiver's side of the line, and the host's reactions. */
void host_init(struct world *world);
void host_send(struct world *world, const struct report *report, int size, s64 at);
void host_run_until(struct world *world, s64 at);
void host_read_clock(struct world *world, s64 at);

/* time_voices.c */
size_t speak_nmea(const struct report *report, u8 *out);
size_t speak_teseo_nmea(const struct report *report, u8 *out);
size_t speak_teseo_rtcm3(const struct report *report, u8 *out);
size_t speak_sbp(const struct report *report, u8 *out);
size_t speak_unistar(const struct report *report, u8 *out);

#endif /* SELFTESTS_TIME_WORLD_H */
