/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Standard RTCM3 messages. */
#ifndef GNSS_SIM_RTCM3_H
#define GNSS_SIM_RTCM3_H

#include "sim/models.h"

#define SIM_GPS_EPHEMERIS	1019

/* The number of a system's MSM7. */
unsigned int sim_msm7_number(enum gnss_epoch_system system);

/* The observations of the mask @systems, as one sequence. */
void sim_send_msm7(const struct sim_view *view, unsigned int systems, struct sim_output *out);

/* Message 1019 for each GPS satellite in view. */
void sim_send_gps_ephemerides(const struct sim_scene *scene, const struct sim_view *view,
			      struct sim_output *out);

#endif /* GNSS_SIM_RTCM3_H */
