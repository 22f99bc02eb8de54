/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Between the model and the weeks, indices and offsets that formats use. */
#ifndef NAV_WIRE_H
#define NAV_WIRE_H

#include "nav/packing.h"

/* What the week number in a message is the week of. */
enum nav_week_rule {
	NAV_WEEK_OF_TOE,
	NAV_WEEK_OF_TOW,
	NAV_WEEK_OF_EITHER,	/* RTCM: senders differ */
};

/* Where RINEX puts Galileo's data validity (DVS) and signal health (HS). */
#define GALILEO_E1B_DVS		SLICE(HEALTH, 1, 0x001)
#define GALILEO_E1B_HS		SLICE(HEALTH, 2, 0x002)
#define GALILEO_E5A_DVS		SLICE(HEALTH, 1, 0x008)
#define GALILEO_E5A_HS		SLICE(HEALTH, 2, 0x010)
#define GALILEO_E5B_DVS		SLICE(HEALTH, 1, 0x040)
#define GALILEO_E5B_HS		SLICE(HEALTH, 2, 0x080)
#define GALILEO_FNAV_HEALTH	0x038
#define GALILEO_INAV_HEALTH	0x1c7

/* RINEX numbers these systems from an offset. */
#define NAV_QZSS_PRN_OFFSET	192
#define NAV_SBAS_PRN_OFFSET	100

/*
 * Derive the model's parameters from the NAV_WIRE_ ones. @now is an instant
 * near the data's, or NaN. False if the record cannot be dated without one:
 * the call can then be repeated.
 */
bool nav_from_wire(struct nav_record *rec, double now);

/* Set NAV_TOE to @seconds of system time, unless NAV_WIRE_TOE lies in no week. */
void nav_set_toe(struct nav_record *rec, double seconds);

/* The instant that @rec's 10-bit week gives in weeks 2048 to 3071, or NaN. */
double nav_default_era(const struct nav_record *rec);

/* The reverse of nav_from_wire(): set every NAV_WIRE_ form that applies. */
void nav_to_wire(struct nav_record *rec);

/* For a format with only the health bits in @mask: keep an unhealthy @rec so. */
void nav_keep_unhealthy(struct nav_record *rec, unsigned int mask);

/* Count as carried the model parameters whose NAV_WIRE_ forms were. */
void nav_wire_carried(struct nav_message *message);

#endif /* NAV_WIRE_H */
