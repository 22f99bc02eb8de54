/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The Teseo's store of navigation data, which both of its protocols expose. */
#ifndef NAV_TESEO_H
#define NAV_TESEO_H

#include "nav/formats.h"

#define TESEO_MESSAGE		4050
#define TESEO_OLD_MESSAGE	999

enum nav_teseo_subtype {
	NAV_TESEO_IONOPAR	= 9,
	NAV_TESEO_INITTIME	= 12,
	NAV_TESEO_ALMANAC	= 13,
	NAV_TESEO_RESTART	= 16,
	NAV_TESEO_TXREQ		= 18,
	NAV_TESEO_RESP		= 19,
	NAV_TESEO_INITPOS	= 41,
	NAV_TESEO_NDF		= 42,
};

/* What TXREQ asks to have sent. */
enum nav_teseo_request {
	NAV_TESEO_SEND_GPS	= 2,
	NAV_TESEO_SEND_GLONASS	= 3,
	NAV_TESEO_SEND_BEIDOU	= 4,
	NAV_TESEO_SEND_QZSS	= 5,
	NAV_TESEO_SEND_GALILEO	= 6,
	NAV_TESEO_SEND_IONOPAR	= 9,
	NAV_TESEO_SEND_ALMANAC	= 17,
	NAV_TESEO_SEND_NAVIC	= 18,
};

#define TESEO_LEGACY_BAND	1

/* The subtype of a Teseo's RTCM3 frame, with @bits after it; otherwise -1. */
int nav_teseo_subtype(const struct gnss_frame *frame, struct gnss_bits *bits);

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

#endif
