/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The protocols. They are written from the makers' documents and share only the
 * frames' envelopes with the driver, so that each side checks the other.
 */
#ifndef GNSS_SIM_PROTOCOLS_H
#define GNSS_SIM_PROTOCOLS_H

#include "sim/receiver.h"

extern const struct sim_protocol sim_nmea;
extern const struct sim_protocol sim_teseo_nmea;
extern const struct sim_protocol sim_teseo_rtcm3;
extern const struct sim_protocol sim_sbp;
extern const struct sim_protocol sim_unistar;

/* The scene itself as JSON Lines, with the keys of "gnssctl epochs". */
extern const struct sim_protocol sim_truth;

#endif /* GNSS_SIM_PROTOCOLS_H */
