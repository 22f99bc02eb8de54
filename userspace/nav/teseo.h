/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The Teseo's store of navigation data, which both of its protocols expose. */
#ifndef NAV_TESEO_H
#define NAV_TESEO_H

#include "nav/formats.h"
#include "portable/families/teseo/rtcm3_requests.h"

#define TESEO_LEGACY_BAND	1

/* The "GNSS ID" of both protocols. */
int nav_teseo_gnss_id(enum gnss_epoch_system system);
bool nav_teseo_system(unsigned int gnss_id, enum gnss_epoch_system *system);

/*
 * The "satellite id". For GLONASS it tells the channel and not the slot, so
 * @rec gets NAV_CHANNEL in place of a number.
 */
bool nav_teseo_satellite(unsigned int id, struct nav_record *rec);
unsigned int nav_teseo_satellite_id(const struct nav_record *rec);

/* The structure that holds @rec, or NULL. */
const struct nav_field *nav_teseo_layout(const struct nav_record *rec);
extern const struct nav_field nav_teseo_cnav_almanac[];

/* Submit an unpacked structure, unless it is an empty slot. */
void nav_teseo_submit(struct nav_reader *reader, struct nav_record *rec);

/* Fill in what the structure has beyond nav_to_wire()'s. */
bool nav_teseo_prepare(struct nav_record *rec, struct nav_message *message);

/* Set the week and the seconds that a GLONASS structure is to hold. */
void nav_teseo_glonass_time(struct nav_record *rec);

/* Correct an unpacked GLONASS structure, if release 1 of gnssctl wrote it. */
void nav_teseo_glonass_mend(struct nav_record *rec);

#endif /* NAV_TESEO_H */
