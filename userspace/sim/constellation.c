// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Idealised constellations with the real ones' heights and inclinations. */
#include <assert.h>

#include "constellation.h"

#define EARTH_GM	3.986004418e14	/* m^3/s^2 */
#define GEO_KM		42164.17

enum {
	G_L1, G_L2, G_L5, R_G1, R_G2, E_E1, E_E5B, E_E5A, E_E6, S_L1, J_L1, J_L5,
	C_B1I, C_B2I, C_B2A, C_B1C, C_B3I, I_L5, NONE,
};

static const struct sim_signal signals[] = {
	[G_L1]	= { "1C", 1575.42e6,  0,         0, 1, 0 },
	[G_L2]	= { "2L", 1227.60e6,  0,         7, 2, 400 },
	[G_L5]	= { "5Q", 1176.45e6,  0,        10, 3, 500 },
	[R_G1]	= { "1C", 1602e6,     562.5e3,   3, 1, 0 },
	[R_G2]	= { "2C", 1246e6,     437.5e3,   4, 2, 400 },
	[E_E1]	= { "1C", 1575.42e6,  0,        15, 1, 300 },
	[E_E5B]	= { "7Q", 1207.14e6,  0,        21, 2, 650 },
	[E_E5A]	= { "5Q", 1176.45e6,  0,        27, 3, 600 },
	[E_E6]	= { "6C", 1278.75e6,  0,        18, 4, 700 },
	[S_L1]	= { "1C", 1575.42e6,  0,         2, 1, 0 },
	[J_L1]	= { "1C", 1575.42e6,  0,        31, 1, 192 },
	[J_L5]	= { "5Q", 1176.45e6,  0,        39, 3, 232 },
	[C_B1I]	= { "2I", 1561.098e6, 0,        12, 1, 140 },
	[C_B2I]	= { "7I", 1207.14e6,  0,        13, 2, 540 },
	[C_B2A]	= { "5P", 1176.45e6,  0,        48, 3, 850 },
	[C_B1C]	= { "1P", 1575.42e6,  0,        45, 4, 1540 },
	[C_B3I]	= { "6I", 1268.52e6,  0,        53, 6, 1040 },
	[I_L5]	= { "5A", 1176.45e6,  0,         0, 1, 800 },
};

/*
 * Satellites spread evenly over planes. A geosynchronous one's @node is its
 * longitude. They take turns at the second signals, so that every signal is
 * heard while an epoch stays small.
 */
static const struct shell {
	enum gnss_epoch_system system;
	unsigned int first, count, planes;
	double radius_km, inclination, node;
	u8 main, seconds[3];
} shells[] = {
	{ SIM_GPS,      1, 30, 6, 26559.8, 55,   10,    G_L1,  { G_L5, G_L2, NONE } },
	{ SIM_GLONASS,  1, 24, 3, 25508.2, 64.8, 45,    R_G1,  { R_G2, R_G2, NONE } },
	{ SIM_GALILEO,  1, 24, 3, 29599.8, 56,   85,    E_E1,  { E_E5A, E_E5B, E_E6 } },
	{ SIM_SBAS,    37,  1, 1, GEO_KM,  0,    127,   S_L1,  { NONE } },
	{ SIM_QZSS,     2,  1, 1, GEO_KM,  41,   139,   J_L1,  { J_L5 } },
	{ SIM_QZSS,     7,  1, 1, GEO_KM,  0,    126,   J_L1,  { J_L5 } },
	{ SIM_BEIDOU,   1,  1, 1, GEO_KM,  1,    145,   C_B1I, { C_B2I } },
	{ SIM_BEIDOU,   8,  1, 1, GEO_KM,  55,   118,   C_B1I, { C_B2I } },
	{ SIM_BEIDOU,  23, 24, 3, 27906.1, 55,   20,    C_B1I, { C_B2A, C_B1C, C_B3I } },
	{ SIM_NAVIC,    5,  1, 1, GEO_KM,  29,   111.8, I_L5,  { NONE } },
	{ SIM_NAVIC,    7,  1, 1, GEO_KM,  4,    129.5, I_L5,  { NONE } },
};

/* By slot. Satellites on opposite sides of the Earth share a channel. */
static const s8 glonass_channels[] = {
	1, -4, 5, 6, 1, -4, 5, 6, -2, -7, 0, -1, -2, -7, 0, -1, 4, -3, 3, 2, 4, -3, 3, 2,
};

static struct sim_orbit orbit_in_shell(const struct shell *shell, unsigned int index)
{
	unsigned int per_plane = shell->count / shell->planes;
	unsigned int plane = index / per_plane;
	double radius = shell->radius_km * 1e3;
	struct sim_orbit orbit = {
		.radius = radius,
		.inclination = sim_radians(shell->inclination),
		.node = sim_radians(shell->node + 360.0 * plane / shell->planes),
		.phase = 2 * M_PI * (index * shell->planes + plane) / shell->count,
		.period_ns = 2e9 * M_PI * sqrt(radius * radius * radius / EARTH_GM),
	};

	if (shell->count == 1)
		orbit.period_ns = SIM_EARTH_TURN_NS;
	return orbit;
}

void sim_make_constellations(struct sim_satellite *satellites)
{
	struct sim_satellite *next = satellites;

	for (const struct shell *shell = shells; shell < shells + ARRAY_SIZE(shells); shell++) {
		for (unsigned int i = 0; i < shell->count; i++) {
			u8 second = shell->seconds[i % ARRAY_SIZE(shell->seconds)];

			*next++ = (struct sim_satellite){
				.system = shell->system,
				.number = shell->first + i,
				.channel = shell->system == SIM_GLONASS ? glonass_channels[i] : 0,
				.signals = {
					&signals[shell->main],
					second == NONE ? NULL : &signals[second],
				},
				.orbit = orbit_in_shell(shell, i),
			};
		}
	}
	assert(next == satellites + SIM_SATELLITES);
}

double sim_turn(s64 gps_ns, s64 period_ns)
{
	/* Whole turns go first: a double cannot hold the time to a nanosecond. */
	return 2 * M_PI * (gps_ns % period_ns) / period_ns;
}

void sim_orbit_position(const struct sim_orbit *orbit, s64 gps_ns, double before,
			double *position)
{
	double angle = orbit->phase + sim_turn(gps_ns, orbit->period_ns) -
		       2e9 * M_PI * before / orbit->period_ns;
	double along = orbit->radius * cos(angle);
	double across = orbit->radius * sin(angle);
	double level = across * cos(orbit->inclination);

	position[0] = along * cos(orbit->node) - level * sin(orbit->node);
	position[1] = along * sin(orbit->node) + level * cos(orbit->node);
	position[2] = across * sin(orbit->inclination);
}
