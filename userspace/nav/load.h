/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Records from files, standard input and devices, whatever their format. */
#ifndef NAV_LOAD_H
#define NAV_LOAD_H

#include "lib/options.h"
#include "nav/record.h"
#include "portable/epoch/calendar.h"

/**
 * struct nav_load - start from NAV_LOAD_DEFAULTS, and set what is needed
 * @record: takes each record; returns whether it was news
 * @done: set it to stop
 * @hint_day: --date, or GNSS_UNKNOWN
 * @hint: the instant to go by without @hint_day, or NaN
 * @protocols: as in &struct source
 * @timeout_ms: leave a stream after this long without news; 0 for never
 * @device_timeout_ms: stands in for a @timeout_ms of 0 on a device
 * @satellites: if not NULL, only these: "G05,E"
 */
struct nav_load {
	bool (*record)(struct nav_load *load, const struct nav_record *rec);
	bool done;
	int hint_day;
	double hint;
	unsigned int protocols;
	int timeout_ms;
	int device_timeout_ms;
	const char *satellites;
};

#define NAV_LOAD_DEFAULTS	.hint_day = GNSS_UNKNOWN, .hint = NAN

#define OPTION_SATELLITES(variable) \
	OPTION("sv", "LIST", "only these satellites or systems: G05,E", \
	       nav_option_satellites, const char *, variable)

int nav_option_satellites(const struct option_spec *option, const char *text);

/* For OPTION(): a &struct nav_place, and a calendar time as a double. */
int nav_option_place(const struct option_spec *option, const char *text);
int nav_option_time(const struct option_spec *option, const char *text);

/*
 * Read each of @paths, which ends with NULL; if it is empty, the default
 * device. Damaged records are reported and passed over. A source that cannot be
 * read or holds no record is an error, which does not keep the others unread.
 */
int nav_load(struct nav_load *load, char *const *paths);

#endif /* NAV_LOAD_H */
