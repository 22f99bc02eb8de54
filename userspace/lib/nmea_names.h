/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What to call the sentences and fields of NMEA in a message to the user. */
#ifndef GNSS_LIB_NMEA_NAMES_H
#define GNSS_LIB_NMEA_NAMES_H

#include "portable/epoch/frame.h"

/* Whether @frame is a standard sentence with this @formatter, such as "GGA". */
bool nmea_is(const struct gnss_frame *frame, const char *formatter);

/* "longitude" or, failing that, "field 4". Fields count from 1. */
void nmea_field_name(const struct gnss_frame *frame, unsigned int number, char *name, size_t size);

#endif /* GNSS_LIB_NMEA_NAMES_H */
