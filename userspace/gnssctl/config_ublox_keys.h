/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* u-blox's names for the configuration keys that are set most. */
#ifndef GNSSCTL_CONFIG_UBLOX_KEYS_H
#define GNSSCTL_CONFIG_UBLOX_KEYS_H

#include "portable/epoch/port.h"

#define UBLOX_KEY_NAME_ROOM	64

/* In either case; 0 if the name is not known. */
u32 ublox_key_by_name(const char *name);

/* Its name, or else its number. */
void ublox_key_name(u32 key, char name[UBLOX_KEY_NAME_ROOM]);

/* False also if that is not known. */
bool ublox_key_is_signed(u32 key);

#endif /* GNSSCTL_CONFIG_UBLOX_KEYS_H */
