/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What gnssctl status sees of a receiver, and what it makes of that. */
#ifndef GNSSCTL_STATUS_H
#define GNSSCTL_STATUS_H

#include "lib/netlink.h"
#include "lib/pending.h"

#define MAX_FINDINGS	8

/* How much each counter grew while it was watched. */
struct traffic {
	s64 bytes;
	s64 discarded;
	s64 frames;
	s64 epochs;
	s64 pulses;
};

/* The receiver's survey of its own position. @state is empty if there is none. */
struct survey_in {
	char state[sizeof("running\n")];
	s64 elapsed_s;
	s64 planned_s;
	s64 sigma_mm;
};

/* A measurement that the driver does not have is GNSS_ABSENT. */
struct survey {
	struct netlink_device device;
	bool denied;		/* this user may not open the node */
	bool filtered;		/* it is a Piksi's port that passes no fix */
	struct pending pending;
	struct survey_in survey_in;
	struct traffic traffic;
	s64 offset_ns;
	s64 uncertainty_ns;
	s64 jitter_ns;
	s64 width_ns;
	bool late_timestamps;
	const char *make;	/* advice, for a generic receiver that is of a known make */
};

/**
 * struct finding - something that the user should know
 * @name: for programs; never changes
 * @advice: what is the matter and what to do next, in lines
 * @harmless: it is no fault, or it passes by itself
 */
struct finding {
	const char *name;
	const char *advice;
	bool harmless;
};

/* An attribute's value, or GNSS_ABSENT. */
s64 status_read_number(const char *directory, const char *name);

/* Listens to the node at @path for up to @timeout_ms, if @survey leaves that open. */
bool status_is_filtered(const char *path, const struct survey *survey, int timeout_ms);

/* Returns how many of @findings it filled. */
unsigned int status_diagnose(const struct survey *survey,
			     const struct finding *findings[MAX_FINDINGS]);

#endif /* GNSSCTL_STATUS_H */
