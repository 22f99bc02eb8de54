// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* WGS 84 in integers. Vectors are turned by CORDIC: shifts and additions. */
#include "field_map.h"
#include "geodesy.h"

/* Angles count 1e-15 degree here. Fractions have 64 bits unless they say. */
#define HALF_TURN		180000000000000000LL
#define ANGLES_PER_PICO		1000
#define ANGLES_PER_NANO		1000000

#define CORDIC_STEPS		52
#define CORDIC_BITS		60	/* leaves room for the vector to grow */
#define CORDIC_INVERSE_GAIN	0x9b74eda8435e5a68ULL

#define SEMI_MAJOR_AXIS		(6378137 * GNSS_NANO)
#define ECCENTRICITY_SQUARED	0x01b6b90f1fe94f0aULL
#define SINE_BITS		59

/* Each pass divides the latitude's error by 150, if the point is not deep. */
#define LATITUDE_PASSES		4
#define LEAST_RADIUS		(SEMI_MAJOR_AXIS / 2)

struct vector {
	s64 x, y;
};

/* atan(2^-i). Past the table each is half the one before. */
static const s64 arctangents[] = {
	45000000000000000, 26565051177077989, 14036243467926479,
	7125016348901798, 3576334374997351, 1789910608246069, 895173710211074,
	447614170860553, 223810500368538, 111905677066207, 55952891893804,
	27976452617004, 13988227142265, 6994113675353, 3497056850704,
	1748528426980, 874264213694,
};

static s64 times(s64 value, u64 factor, unsigned int shift)
{
	s64 product = mul_u64_u64_shr(abs(value), factor, shift);

	return value < 0 ? -product : product;
}

static s64 shrink(s64 value, int shift)
{
	return (times(value, CORDIC_INVERSE_GAIN, 64) + (1LL << shift >> 1)) >> shift;
}

/*
 * Turn @vector clockwise: by @angle, or if @onto_x until it lies on the x axis.
 * Returns the angle turned.
 */
static s64 turn(struct vector *vector, s64 angle, bool onto_x)
{
	int shift = max(CORDIC_BITS - fls64(abs(vector->x) | abs(vector->y)), 0);
	s64 x = vector->x * (1LL << shift), y = vector->y * (1LL << shift);
	s64 turned = 0, step = 0;
	unsigned int i;

	if (onto_x ? x < 0 : abs(angle) > HALF_TURN / 2) {
		turned = (onto_x ? y : angle) < 0 ? -HALF_TURN : HALF_TURN;
		x = -x;
		y = -y;
	}
	for (i = 0; i < CORDIC_STEPS; i++) {
		/* All ones to turn back; a branch here could not be predicted. */
		s64 back = (onto_x ? y : angle - turned) >> 63;
		s64 dx = y >> i, dy = x >> i;

		step = i < ARRAY_SIZE(arctangents) ? arctangents[i] : step >> 1;
		x += (dx ^ back) - back;
		y -= (dy ^ back) - back;
		turned += (step ^ back) - back;
	}
	vector->x = shrink(x, shift);
	vector->y = shrink(y, shift);
	return turned;
}

static struct vector rotated(s64 x, s64 y, s64 clockwise)
{
	struct vector vector = { x, y };

	turn(&vector, clockwise, false);
	return vector;
}

/* The length goes to @vector->x. A vector without length points along x. */
static s64 direction(struct vector *vector)
{
	return vector->x || vector->y ? turn(vector, 0, true) : 0;
}

s64 gnss_hypot(s64 x, s64 y)
{
	struct vector vector = { x, y };

	direction(&vector);
	return vector.x;
}

static s64 rounded(s64 angle, s32 unit)
{
	return div_s64(angle + (angle < 0 ? -unit : unit) / 2, unit);
}

/* The prime vertical radius, by the series of 1 / sqrt(1 - @e2_sin2). */
static s64 normal_radius(u64 e2_sin2)
{
	s64 term = SEMI_MAJOR_AXIS, radius = 0;
	int even;

	for (even = 2; term; even += 2) {
		radius += term;
		term = div_s64(times(term, e2_sin2, 64) * (even - 1), even);
	}
	return radius;
}

static void derive_position(struct gnss_epoch_fix *fix)
{
	struct vector equatorial = { fix->x, fix->y }, meridian;
	s64 lon = direction(&equatorial), from_axis = equatorial.x;
	s64 lat, sine, radius;
	u64 e2_sin2;
	int pass;

	if (from_axis + abs(fix->z) < LEAST_RADIUS)
		return;

	/* The first guess is exact on the ellipsoid. */
	meridian.x = from_axis - times(from_axis, ECCENTRICITY_SQUARED, 64);
	meridian.y = fix->z;
	lat = direction(&meridian);
	for (pass = 0; pass < LATITUDE_PASSES; pass++) {
		sine = rotated(1LL << SINE_BITS, 0, -lat).y;
		e2_sin2 = times(times(abs(sine), ECCENTRICITY_SQUARED, SINE_BITS),
				abs(sine), SINE_BITS);
		radius = normal_radius(e2_sin2);
		meridian.x = from_axis;
		meridian.y = fix->z + times(times(sine, radius, SINE_BITS),
					    ECCENTRICITY_SQUARED, 64);
		lat = direction(&meridian);
	}

	if (!gnss_fix_has(fix, GNSS_FIX_LAT_LON)) {
		gnss_set(fix, lat, rounded(lat, ANGLES_PER_PICO));
		gnss_set(fix, lon, rounded(lon, ANGLES_PER_PICO));
	}
	if (!GNSS_EPOCH_HAS(fix, alt_hae))
		gnss_set(fix, alt_hae, meridian.x - radius);
}

static void derive_velocity(struct gnss_epoch_fix *fix)
{
	struct vector out_east, up_north;

	out_east = rotated(fix->vel_x, fix->vel_y, fix->lon * ANGLES_PER_PICO);
	up_north = rotated(out_east.x, fix->vel_z, fix->lat * ANGLES_PER_PICO);
	if (!gnss_fix_has(fix, GNSS_FIX_NORTH_EAST)) {
		gnss_set(fix, vel_north, up_north.y);
		gnss_set(fix, vel_east, out_east.y);
	}
	if (!GNSS_EPOCH_HAS(fix, vel_up))
		gnss_set(fix, vel_up, up_north.x);
}

static void derive_course(struct gnss_epoch_fix *fix)
{
	struct vector velocity = { fix->vel_north, fix->vel_east };
	s64 track = rounded(direction(&velocity), ANGLES_PER_NANO);

	if (!GNSS_EPOCH_HAS(fix, speed))
		gnss_set(fix, speed, velocity.x);
	if (!GNSS_EPOCH_HAS(fix, track) && velocity.x)
		gnss_set(fix, track, track < 0 ? track + GNSS_FULL_TURN : track);
}

void gnss_fix_derive(struct gnss_epoch_fix *fix)
{
	if (gnss_fix_has(fix, GNSS_FIX_XYZ) &&
	    !gnss_fix_has(fix, GNSS_FIX_LAT_LON | GNSS_FIX_BIT(alt_hae)))
		derive_position(fix);
	if (gnss_fix_has(fix, GNSS_FIX_VEL_XYZ | GNSS_FIX_LAT_LON) &&
	    !gnss_fix_has(fix, GNSS_FIX_NORTH_EAST | GNSS_FIX_BIT(vel_up)))
		derive_velocity(fix);
	if (gnss_fix_has(fix, GNSS_FIX_NORTH_EAST) &&
	    !gnss_fix_has(fix, GNSS_FIX_BIT(speed) | GNSS_FIX_BIT(track)))
		derive_course(fix);
}
