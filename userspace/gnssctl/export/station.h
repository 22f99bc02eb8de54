/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the user and the stream say of the station whose observations go out. */
#ifndef GNSSCTL_EXPORT_STATION_H
#define GNSSCTL_EXPORT_STATION_H

#include "encoders/rtcm3.h"
#include "lib/source.h"

/* Take @source's frames, for what its epochs do not hold. */
void station_listen(struct source *source);
void station_take_epoch(const struct gnss_epoch *epoch);

/*
 * Describe the station that the stream numbers @id, if that is @due or there is
 * news. With @alone, a description under another number will do.
 */
void station_describe(const struct rtcm3_writer *writer, unsigned int id, bool alone, bool due);

/* Whether the last description had one. */
bool station_has_position(void);

#endif /* GNSSCTL_EXPORT_STATION_H */
