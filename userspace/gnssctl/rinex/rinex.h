/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * RINEX 3.04 observation files. The header sums up all the epochs, and the date
 * or a GLONASS channel may come long after the first. So the observations wait
 * in a temporary file, and are read once for the header and once for the body.
 */
#ifndef GNSSCTL_RINEX_H
#define GNSSCTL_RINEX_H

#include <stdio.h>

#include "lib/output.h"
#include "marks.h"
#include "portable/epoch/assembler.h"
#include "sites.h"

#define RINEX_MAX_SIGNALS	32	/* for one system; more than RINEX defines */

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

/* What the header says. Times are GPS time, in ns since 1970. */
struct rinex_header {
	const char *marker;
	struct rinex_site site;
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
	struct rinex_sites *sites;
	struct rinex_run run;
	off_t run_offset;	/* where the run's description belongs */
	s64 elapsed_ns;		/* from the run's start to its latest epoch */
	s64 tod_ns;		/* of that epoch */
	unsigned int site;	/* likewise */
	s64 end_ns;		/* of the latest run that has a date */
	bool disordered;
	struct rinex_place *order;	/* of the epochs, if they are disordered */
	u64 taken;		/* entries of it */
	u64 epochs;		/* that have a date */
	u64 undated;
	u64 backward_steps;	/* in one station's time */
	u64 ambiguous;		/* observations without whole milliseconds */
	u64 unnamed;		/* those of an unknown signal or satellite */
};

/* One record's observations. The series sets the last three flags. */
struct rinex_record {
	s64 time_ns;
	unsigned int site;
	unsigned int obs_count;
	bool late;
	bool new_instant;
	bool new_site;
	bool repeat;
	struct gnss_epoch_obs obs[GNSS_EPOCH_MAX_OBS];
};

/* A pass over those records that go into the file. */
struct rinex_series {
	struct rinex_spool *spool;
	int wanted;			/* the only station, or RINEX_NO_STATION */
	int station;			/* the present one */
	unsigned int first_site, site;
	s64 time_ns;
	struct gnss_epoch_obs first_obs;	/* of that instant */
	u64 instants, repeats, site_changes;
	u64 left_out[RINEX_STATIONS];
};

/* The spool's file is put beside @path, if that is possible. */
int rinex_spool_open(struct rinex_spool *spool, struct rinex_sites *sites, const char *path);
int rinex_spool_add(struct rinex_spool *spool, const struct gnss_epoch_view *view);

/* No more will be added. */
int rinex_spool_seal(struct rinex_spool *spool);
void rinex_spool_rewind(struct rinex_spool *spool);

/* The dated records in order of time. Returns 1, 0 at the end, or an error. */
int rinex_spool_next(struct rinex_spool *spool, struct rinex_record *record);
void rinex_spool_close(struct rinex_spool *spool);

void rinex_series_start(struct rinex_series *series, struct rinex_spool *spool, int station);

/* Returns as rinex_spool_next() does. */
int rinex_series_next(struct rinex_series *series, struct rinex_record *record);

/* Say what a finished pass left out or changed. */
void rinex_series_report(const struct rinex_series *series);

void rinex_header_init(struct rinex_header *header);

/* Sum up @series, which this uses up. */
int rinex_header_survey(struct rinex_header *header, struct rinex_series *series);

/* Also settles the order of the columns. */
void rinex_header_write(struct rinex_header *header, struct output *output);

/* The event that starts a new site, with the header lines that change. */
void rinex_event_write(const struct rinex_site *site, s64 time_ns, struct output *output);

int rinex_body_write(struct rinex_header *header, struct rinex_series *series,
		     struct rinex_marks *marks, struct output *output);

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

/* The line that opens an epoch or an event, of @count further lines. */
void rinex_epoch_line(s64 time_ns, unsigned int flag, unsigned int count, struct output *output);

#endif /* GNSSCTL_RINEX_H */
