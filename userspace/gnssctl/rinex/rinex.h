/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * RINEX 3.04 observation files. The header sums up all the epochs, and the date
 * or a GLONASS channel may come long after the first. So the observations wait
 * in a temporary file, and are written in a second pass.
 */
#ifndef GNSSCTL_RINEX_H
#define GNSSCTL_RINEX_H

#include <stdio.h>

#include "lib/output.h"
#include "portable/epoch/assembler.h"

#define RINEX_MAX_SIGNALS	32	/* for one system; more than RINEX defines */
#define RINEX_NAME_WIDTH	20

enum rinex_kind { RINEX_RANGE, RINEX_PHASE, RINEX_DOPPLER, RINEX_CN0, RINEX_KINDS };

/* A signal that has columns. */
struct rinex_signal {
	char code[2];
	u8 kinds;		/* mask of the kinds of value that occur */
	u8 columns[RINEX_KINDS];	/* of each of them */
};

struct rinex_system {
	unsigned int signal_count;
	unsigned int column_count;
	struct rinex_signal signals[RINEX_MAX_SIGNALS];
};

/* The code-phase biases of C1C, C1P, C2C and C2P. */
#define RINEX_GLONASS_BIASES	4

/* What the header says. Times are GPS time, in ns since 1970. */
struct rinex_header {
	const char *marker;
	char receiver[RINEX_NAME_WIDTH + 1];
	char firmware[RINEX_NAME_WIDTH + 1];
	char receiver_serial[RINEX_NAME_WIDTH + 1];
	char antenna[RINEX_NAME_WIDTH + 1];
	char antenna_serial[RINEX_NAME_WIDTH + 1];
	struct gnss_epoch_station station;
	struct gnss_epoch_fix fix;
	unsigned int biases_given;
	double biases[RINEX_GLONASS_BIASES];
	s8 channels[GNSS_MAX_SV_NUMBER + 1];
	struct rinex_system systems[GNSS_SYSTEM_COUNT];
	s64 first_ns;
	s64 last_ns;
	s64 interval_ns;	/* the shortest, or 0 */
	int leap_seconds;
};

/* Epochs whose times of day follow on, and so share whatever date they have. */
struct rinex_run {
	s64 start_ns;		/* GNSS_ABSENT without a date */
	u64 epochs;
};

struct rinex_spool {
	FILE *file;
	struct rinex_header *header;
	struct rinex_run run;
	off_t run_offset;	/* where the run's description belongs */
	s64 elapsed_ns;		/* from the run's start to its latest epoch */
	s64 tod_ns;		/* of that epoch */
	u64 epochs;		/* that have a date */
	u64 undated;
	u64 ambiguous;		/* observations without whole milliseconds */
	u64 unnamed;		/* those of an unknown signal or satellite */
};

/* The spool's file is put beside @path, if that is possible. */
int rinex_spool_open(struct rinex_spool *spool, struct rinex_header *header, const char *path);
int rinex_spool_add(struct rinex_spool *spool, const struct gnss_epoch_view *view);

/* End the first pass, which completes the header. */
int rinex_spool_rewind(struct rinex_spool *spool);

/* The next dated epoch, into room for GNSS_EPOCH_MAX_OBS. Its count, 0 or an error. */
int rinex_spool_next(struct rinex_spool *spool, s64 *time_ns, struct gnss_epoch_obs *obs);
void rinex_spool_close(struct rinex_spool *spool);

void rinex_header_init(struct rinex_header *header);

/* Learn from an RTCM3 frame that describes the station, and from an epoch. */
void rinex_header_add_frame(struct rinex_header *header, const struct gnss_frame *frame);
void rinex_header_add_epoch(struct rinex_header *header, const struct gnss_epoch *epoch);

/* Give @obs columns. False if RINEX has no name for it. */
bool rinex_header_add_obs(struct rinex_header *header, const struct gnss_epoch_obs *obs);

/* Also settles the order of the columns. */
void rinex_header_write(struct rinex_header *header, struct output *output);

int rinex_body_write(struct rinex_spool *spool, struct output *output);

static inline struct rinex_signal *rinex_find_signal(struct rinex_system *system,
						     const char *code)
{
	unsigned int i;

	for (i = 0; i < system->signal_count; i++)
		if (!memcmp(system->signals[i].code, code, sizeof(system->signals[i].code)))
			return &system->signals[i];
	return NULL;
}

/* An instant as the file shows it: to the nearest 100 ns. */
struct rinex_time {
	struct gnss_date date;
	int hour;
	int minute;
	double second;
};

struct rinex_time rinex_time_of(s64 time_ns);

#endif /* GNSSCTL_RINEX_H */
