/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* ptp4l's grandmaster settings, through the management socket that pmc uses. */
#ifndef GNSSCTL_PTP4L_MANAGEMENT_H
#define GNSSCTL_PTP4L_MANAGEMENT_H

#include <sys/un.h>

#include "portable/epoch/port.h"

enum time_flags {
	TIME_LEAP_61		= 1 << 0,
	TIME_LEAP_59		= 1 << 1,
	TIME_UTC_OFFSET_VALID	= 1 << 2,
	TIME_PTP_TIMESCALE	= 1 << 3,
	TIME_TRACEABLE		= 1 << 4,
	TIME_FREQUENCY_TRACEABLE = 1 << 5,
};

/* linuxptp's GRANDMASTER_SETTINGS_NP, as on the wire. */
struct grandmaster {
	u8 clock_class;
	u8 accuracy;
	__be16 variance;
	__be16 utc_offset;
	u8 time_flags;
	u8 time_source;
};

struct management {
	int fd;
	struct sockaddr_un address;
	u8 domain;
	u16 sequence;
};

/* Needs no ptp4l yet. Reports a failure. */
int management_open(struct management *link, const char *path, u8 domain);

/* These return a negative errno without reporting it. */
int management_get(struct management *link, struct grandmaster *settings);
int management_set(struct management *link, const struct grandmaster *settings);

#endif /* GNSSCTL_PTP4L_MANAGEMENT_H */
