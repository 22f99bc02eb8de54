/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What a Teseo makes of an uploaded ephemeris, apart from gnssctl's reader. */
#ifndef GNSS_SIM_ASSIST_READING_H
#define GNSS_SIM_ASSIST_READING_H

#include "nav/record.h"

/* Whether the structure in @rec's image, if it has one, would help to a fix. */
bool sim_assist_makes_sense(const struct nav_record *rec);

#endif /* GNSS_SIM_ASSIST_READING_H */
