// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Range, phase and Doppler all derive from one signal path: light time in an
 * inertial frame, the receiver's clock error, the troposphere, and an
 * ionosphere that delays the code and advances the carrier. There is no noise.
 */
#include "lib/wgs84.h"
#include "scene.h"

#define LAP_SECONDS		120
#define HILL_SLOPE		0.02
#define CLOCK_SWING		25.0	/* m */
#define CLOCK_CYCLE_SECONDS	900
#define ZENITH_TROPOSPHERE	2.4	/* m */
#define ZENITH_IONOSPHERE	3.0	/* m, at L1 */
#define RANGE_SIGMA		1.2	/* m */
#define ELEVATION_MASK		15	/* degrees */
#define FIRST_LOCK_NS		SIM_S(300)
#define RATE_STEP_NS		SIM_MS(5)
#define UNKNOWNS		4

enum { EAST, NORTH, UP, CLOCK };

/* The antenna at one instant, in the inertial frame. */
struct place {
	s64 gps_ns;
	double position[3];
	double axes[3][3];
	double clock_bias;
};

/* From a satellite to a place; metres. */
struct path {
	double length;
	double ionosphere;
	double direction[3];
};

static double dot(const double *a, const double *b)
{
	return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static void move(const struct sim_scene *scene, s64 gps_ns, struct sim_fix *fix)
{
	double latitude = sim_radians(scene->centre[0]), height = scene->centre[2];
	double e2 = WGS84_FLATTENING * (2 - WGS84_FLATTENING);
	double normal = WGS84_RADIUS / sqrt(1 - e2 * pow(sin(latitude), 2));
	double meridian = pow(normal, 3) * (1 - e2) / pow(WGS84_RADIUS, 2);
	double radius = scene->speed * LAP_SECONDS / (2 * M_PI);
	double lap = sim_turn(gps_ns, SIM_S(LAP_SECONDS));
	double cycle = sim_turn(gps_ns, SIM_S(CLOCK_CYCLE_SECONDS));
	double east = radius * sin(lap) / ((normal + height) * cos(latitude));

	fix->latitude = sim_degrees(latitude + radius * cos(lap) / (meridian + height));
	fix->longitude = remainder(scene->centre[1] + sim_degrees(east), 360);
	fix->height = height + HILL_SLOPE * radius * sin(lap);
	fix->north = -scene->speed * sin(lap);
	fix->east = scene->speed * cos(lap);
	fix->up = HILL_SLOPE * fix->east;
	fix->speed = scene->speed;
	fix->track = fmod(sim_degrees(lap) + 90, 360);
	fix->clock_bias = CLOCK_SWING * sin(cycle);
	fix->clock_drift = CLOCK_SWING * cos(cycle) * 2 * M_PI / CLOCK_CYCLE_SECONDS;
}

static struct place place_at(const struct sim_scene *scene, s64 gps_ns)
{
	struct place place;
	struct sim_fix fix;
	double lat, lon;

	move(scene, gps_ns, &fix);
	lat = sim_radians(fix.latitude);
	lon = sim_radians(fix.longitude) + sim_turn(gps_ns, SIM_EARTH_TURN_NS);
	place = (struct place){
		.gps_ns = gps_ns,
		.axes = {
			[EAST] = { -sin(lon), cos(lon), 0 },
			[NORTH] = { -sin(lat) * cos(lon), -sin(lat) * sin(lon), cos(lat) },
			[UP] = { cos(lat) * cos(lon), cos(lat) * sin(lon), sin(lat) },
		},
		.clock_bias = fix.clock_bias,
	};
	wgs84_position(fix.latitude, sim_degrees(lon), fix.height, place.position);
	return place;
}

/* The distance to where the satellite was @before seconds ago. */
static double aim(const struct sim_orbit *orbit, const struct place *place,
		  double before, double *direction)
{
	double line[3], distance;

	sim_orbit_position(orbit, place->gps_ns, before, line);
	for (int i = 0; i < 3; i++)
		line[i] -= place->position[i];
	distance = sqrt(dot(line, line));
	for (int i = 0; i < 3; i++)
		direction[i] = dot(line, place->axes[i]) / distance;
	return distance;
}

/* @distance is a first guess, good to a kilometre. */
static struct path trace(const struct sim_orbit *orbit, const struct place *place,
			 double distance)
{
	struct path path;

	for (int pass = 0; pass < 2; pass++)
		distance = aim(orbit, place, distance / GNSS_SPEED_OF_LIGHT, path.direction);
	path.length = distance + place->clock_bias + ZENITH_TROPOSPHERE / path.direction[UP];
	path.ionosphere = ZENITH_IONOSPHERE / sqrt(0.1 + 0.9 * pow(path.direction[UP], 2));
	return path;
}

/* @paths are those of just before, at and just after the instant. */
static void measure(const struct sim_satellite *satellite, unsigned int band,
		    const struct path *paths, struct sim_observation *obs)
{
	const struct sim_signal *signal = satellite->signals[band];
	double hz = signal->hz + satellite->channel * signal->channel_hz;
	double dispersion = pow(SIM_L1_HZ / hz, 2);
	double cycles[3];

	for (int i = 0; i < 3; i++)
		cycles[i] = (paths[i].length - dispersion * paths[i].ionosphere) *
			    hz / GNSS_SPEED_OF_LIGHT;

	*obs = (struct sim_observation){
		.signal = signal,
		.hz = hz,
		.range = paths[1].length + dispersion * paths[1].ionosphere,
		.phase = cycles[1] + satellite->number % 16,
		.doppler = (cycles[0] - cycles[2]) / (2e-9 * RATE_STEP_NS),
		.cn0 = 31 + 16 * paths[1].direction[UP] + satellite->number % 4 - 2.5 * band,
	};
}

static void track(const struct sim_satellite *satellite, const struct place *places,
		  double distance, unsigned int bands, struct sim_sighting *sat)
{
	struct path paths[3];

	for (int i = 0; i < 3; i++)
		paths[i] = trace(&satellite->orbit, &places[i], distance);
	for (; sat->count < bands && satellite->signals[sat->count]; sat->count++)
		measure(satellite, sat->count, paths, &sat->observations[sat->count]);
	sat->used = satellite->system != SIM_SBAS;
}

/* Gauss-Jordan in place; a positive definite matrix needs no pivoting. */
static void invert(double matrix[UNKNOWNS][UNKNOWNS])
{
	for (int k = 0; k < UNKNOWNS; k++) {
		double pivot = matrix[k][k];

		matrix[k][k] = 1;
		for (int column = 0; column < UNKNOWNS; column++)
			matrix[k][column] /= pivot;
		for (int row = 0; row < UNKNOWNS; row++) {
			double factor = matrix[row][k];

			if (row == k)
				continue;
			matrix[row][k] = 0;
			for (int column = 0; column < UNKNOWNS; column++)
				matrix[row][column] -= factor * matrix[k][column];
		}
	}
}

static void add_to_geometry(double geometry[UNKNOWNS][UNKNOWNS], const double *direction)
{
	const double row[] = { direction[EAST], direction[NORTH], direction[UP], 1 };

	for (int i = 0; i < UNKNOWNS; i++)
		for (int j = 0; j < UNKNOWNS; j++)
			geometry[i][j] += row[i] * row[j];
}

/* Returns whether the geometry is good enough for a fix. */
static bool rate_geometry(double geometry[UNKNOWNS][UNKNOWNS], struct sim_fix *fix)
{
	const double worst_dop = 25;

	if (fix->used < UNKNOWNS)
		return false;
	invert(geometry);
	fix->hdop = sqrt(geometry[EAST][EAST] + geometry[NORTH][NORTH]);
	fix->vdop = sqrt(geometry[UP][UP]);
	fix->tdop = sqrt(geometry[CLOCK][CLOCK]);
	fix->pdop = hypot(fix->hdop, fix->vdop);
	fix->gdop = hypot(fix->pdop, fix->tdop);
	fix->sigma_range = RANGE_SIGMA;
	fix->sigma_north = RANGE_SIGMA * sqrt(geometry[NORTH][NORTH]);
	fix->sigma_east = RANGE_SIGMA * sqrt(geometry[EAST][EAST]);
	fix->sigma_up = RANGE_SIGMA * fix->vdop;
	return fix->gdop < worst_dop;
}

static void withdraw_fix(struct sim_view *view)
{
	view->fix = (struct sim_fix){ .mode = GNSS_EPOCH_MODE_NONE };
	for (unsigned int i = 0; i < view->count; i++)
		view->sats[i].used = false;
}

void sim_scene_observe(struct sim_scene *scene, s64 gps_ns, unsigned int systems,
		       unsigned int bands, enum gnss_epoch_mode mode,
		       struct sim_view *view)
{
	double geometry[UNKNOWNS][UNKNOWNS] = {};
	struct place places[3];

	for (int i = 0; i < 3; i++)
		places[i] = place_at(scene, gps_ns + (i - 1) * RATE_STEP_NS);
	view->count = 0;
	view->fix = (struct sim_fix){ .mode = mode };
	move(scene, gps_ns, &view->fix);

	for (int i = 0; i < SIM_SATELLITES && view->count < SIM_MAX_IN_VIEW; i++) {
		const struct sim_satellite *satellite = &scene->satellites[i];
		s64 locked_at = min(scene->locked_at[i], gps_ns);
		struct sim_sighting *sat = &view->sats[view->count];
		double direction[3];
		double distance = aim(&satellite->orbit, &places[1], 0, direction);

		scene->locked_at[i] = SIM_NEVER;
		if (!(systems & BIT(satellite->system)) ||
		    direction[UP] < sin(sim_radians(ELEVATION_MASK)))
			continue;
		view->count++;
		*sat = (struct sim_sighting){
			.system = satellite->system,
			.number = satellite->number,
			.channel = satellite->channel,
			.azimuth = sim_degrees(atan2(-direction[EAST], -direction[NORTH]) + M_PI),
			.elevation = sim_degrees(asin(direction[UP])),
			.lock_ms = min_t(s64, (gps_ns - locked_at) / NSEC_PER_MSEC, S32_MAX),
		};
		if (mode == GNSS_EPOCH_MODE_NONE)
			continue;

		scene->locked_at[i] = locked_at;
		track(satellite, places, distance, bands, sat);
		if (sat->used) {
			add_to_geometry(geometry, direction);
			view->fix.used++;
		}
	}
	if (!rate_geometry(geometry, &view->fix))
		withdraw_fix(view);
}

void sim_scene_lose_lock(struct sim_scene *scene)
{
	for (int i = 0; i < SIM_SATELLITES; i++)
		scene->locked_at[i] = SIM_NEVER;
}

void sim_scene_init(struct sim_scene *scene, const double *centre, double speed,
		    s64 gps_ns)
{
	memcpy(scene->centre, centre, sizeof(scene->centre));
	scene->speed = speed;
	sim_make_constellations(scene->satellites);
	for (int i = 0; i < SIM_SATELLITES; i++)
		scene->locked_at[i] = gps_ns - FIRST_LOCK_NS;
}

unsigned int sim_view_system(const struct sim_view *view, enum gnss_epoch_system system,
			     const struct sim_sighting **first)
{
	unsigned int count = 0;

	*first = view->sats;
	sim_for_each_sat(sat, view) {
		if (sat->system < system)
			*first = sat + 1;
		count += sat->system == system;
	}
	return count;
}
