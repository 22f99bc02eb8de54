/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Assistance for a u-blox, which acknowledges each message and lists nothing. */
#ifndef NAV_ASSIST_UBLOX_H
#define NAV_ASSIST_UBLOX_H

#include "nav/assist/link.h"
#include "nav/assist/requests.h"

/* As in procedures.h. A refusal is counted in @link->refused, and is no failure. */
int assist_ublox_upload(struct assist_link *link, const struct nav_record *const *records,
			unsigned int count, bool with_time, const struct nav_place *place);

void assist_ublox_restart_request(struct nav_message *message, enum assist_start start);

#endif /* NAV_ASSIST_UBLOX_H */
