/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Readings of a receiver's sensors, and when they were taken on the host's clock. */
#ifndef GNSS_SAMPLE_H
#define GNSS_SAMPLE_H

#include "signals.h"

/* Along the receiver's own axes. */
enum gnss_quantity {
	GNSS_ACCEL_X, GNSS_ACCEL_Y, GNSS_ACCEL_Z,	/* 1e-6 m/s2 */
	GNSS_GYRO_X, GNSS_GYRO_Y, GNSS_GYRO_Z,		/* 1e-7 rad/s */
	GNSS_TEMPERATURE,				/* 1e-3 degree Celsius */
	GNSS_MAGN_X, GNSS_MAGN_Y, GNSS_MAGN_Z,		/* 1e-6 gauss */
	GNSS_QUANTITY_COUNT
};

#define GNSS_AXES		3
#define GNSS_ALL_AXES(x)	(7U << (x))
#define GNSS_ONE_G		9806650
#define GNSS_ONE_DEGREE_A_S	174533

/**
 * struct gnss_sample_time - when a reading was taken, by the receiver
 * @clock_ns: on a clock of any origin, or GNSS_ABSENT
 * @wrap_ns: after which that starts again
 * @gps_tow: GPS time of week in ns, or GNSS_ABSENT
 * @arrival_ns: when its message began to arrive, on the host's clock
 */
struct gnss_sample_time {
	s64 clock_ns;
	s64 wrap_ns;
	s64 gps_tow;
	s64 arrival_ns;
};

/* @present is a mask of the @values that are. */
struct gnss_sample {
	struct gnss_sample_time time;
	unsigned int present;
	s32 values[GNSS_QUANTITY_COUNT];
};

/* One instant in GPS time of week and on the host's clock. All zeros is none. */
struct gnss_tie {
	s64 gps_tow;
	s64 host_ns;
};

/* @gps_tow on the host's clock, or GNSS_ABSENT unless @tie is near it and @arrival_ns. */
s64 gnss_tie_place(const struct gnss_tie *tie, s64 gps_tow, s64 arrival_ns);

/* Follows a sensor's clock. All zeros is the start. */
struct gnss_sample_dater {
	s64 clock_ns;
	s64 host_ns;
};

/*
 * When the reading was taken, on the host's clock: by @tie if that can tell,
 * else by the sensor's clock and the promptest of its messages.
 */
s64 gnss_sample_date(struct gnss_sample_dater *dater, const struct gnss_tie *tie,
		     const struct gnss_sample_time *time);

#endif /* GNSS_SAMPLE_H */
