/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What a Teseo's commands have in common over NMEA and RTCM3. */
#ifndef GNSS_TESEO_COMMANDS_H
#define GNSS_TESEO_COMMANDS_H

#include "portable/families/dialect.h"

#define TESEO_PREFIX		"PSTM"
#define TESEO_MESSAGE		4050
#define TESEO_OLD_MESSAGE	999

/**
 * struct teseo_link - what the dialects remember
 * @signals: the signals last seen in use, system by system
 * @response_id: that of the last request
 * @old_number: it sends message 999 in place of 4050
 * @role_staged: a role has changed the list of sentences since the last start
 */
struct teseo_link {
	u32 signals;
	u16 response_id;
	bool old_number;
	bool role_staged;
};

static_assert(sizeof(struct teseo_link) <= GNSS_LINK_STATE_SIZE, "no room in the link");

static inline struct teseo_link *teseo_link(struct gnss_link *link)
{
	return (void *)link->state;
}

extern const struct gnss_dialect gnss_teseo3_nmea;
extern const struct gnss_dialect gnss_teseo6_nmea;
extern const struct gnss_dialect gnss_teseo_rtcm3;

/* What a restart deletes. */
#define TESEO_FORGET_ALMANACS		BIT(0)
#define TESEO_FORGET_EPHEMERIDES	BIT(1)
#define TESEO_FORGET_POSITION		BIT(2)
#define TESEO_FORGET_TIME		BIT(3)
#define TESEO_FORGET_ALL \
	(TESEO_FORGET_ALMANACS | TESEO_FORGET_EPHEMERIDES | \
	 TESEO_FORGET_POSITION | TESEO_FORGET_TIME)

enum teseo_pps_command {
	TESEO_PPS_ON_OFF = 1,
	TESEO_PPS_DURATION = 5,
	TESEO_PPS_PULSE_DATA = 7,
	TESEO_PPS_FIX_CONDITION = 8,
	TESEO_PPS_TIMING_DATA = 12,
};

/* The fix conditions run from this one in the order of enum gnss_epoch_mode. */
#define TESEO_PPS_NO_FIX	1

/*
 * Add to the 64-bit list @sentences what @role needs, and take out what the line
 * then has no room for. Returns 0 or -ENOSPC.
 */
int gnss_teseo_fit_sentences(const struct gnss_link *link, enum gnss_role role, u32 period_ms,
			     u64 *sentences);

/* The systems in a constellation mask. */
u32 gnss_teseo_systems_in(u32 signals);

/* The systems in a constellation mask, whose signals @link remembers. */
u32 gnss_teseo_systems_of(struct gnss_link *link, u32 signals);

/* The mask for @systems: each with the signals that it last had, or its first. */
u32 gnss_teseo_signals_for(struct gnss_link *link, u32 systems);

#endif /* GNSS_TESEO_COMMANDS_H */
