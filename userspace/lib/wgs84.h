/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef GNSS_LIB_WGS84_H
#define GNSS_LIB_WGS84_H

#include <math.h>

#define WGS84_RADIUS		6378137.0
#define WGS84_FLATTENING	(1 / 298.257223563)

/* The Earth-centred position of a place given in degrees and metres. */
static inline void wgs84_position(double latitude, double longitude, double height,
				  double position[3])
{
	const double e2 = WGS84_FLATTENING * (2 - WGS84_FLATTENING);
	double phi = latitude * M_PI / 180, lambda = longitude * M_PI / 180;
	double normal = WGS84_RADIUS / sqrt(1 - e2 * sin(phi) * sin(phi));

	position[0] = (normal + height) * cos(phi) * cos(lambda);
	position[1] = (normal + height) * cos(phi) * sin(lambda);
	position[2] = (normal * (1 - e2) + height) * sin(phi);
}

#endif /* GNSS_LIB_WGS84_H */
