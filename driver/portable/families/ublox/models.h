/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* u-blox's receivers. They tell their generation themselves, in MON-VER. */
#ifndef GNSS_UBLOX_MODELS_H
#define GNSS_UBLOX_MODELS_H

#include "portable/families/family.h"

extern const struct gnss_family gnss_ublox_family;
extern const struct gnss_profile gnss_ublox_profile;

#define GNSS_UBLOX_MODELS(each) \
	each(ublox, ublox, "u-blox,gnss", 9600, gnss_ublox_profile)

#endif /* GNSS_UBLOX_MODELS_H */
