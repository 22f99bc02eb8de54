/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Tables that map a binary message's fields to an epoch's values. A decoder
 * reads them into a group of its own, checks it, and only then merges it.
 */
#ifndef GNSS_FIELD_MAP_H
#define GNSS_FIELD_MAP_H

#include "bits.h"
#include "draft.h"

/* Scales from common wire units to the uapi's billionths. */
#define GNSS_FROM_DECI		100000000
#define GNSS_FROM_CENTI		10000000
#define GNSS_FROM_MILLI		1000000
#define GNSS_FROM_MICRO		1000

#define GNSS_FULL_TURN		(360 * GNSS_NANO)

/* A Doppler shift on a carrier of @from_hz, as it is on one of @to_hz. */
static inline s64 gnss_shift_at(s64 shift, u32 from_hz, u32 to_hz)
{
	s64 size = mul_u64_u64_shr(abs(shift), div_u64((u64)to_hz << 32, from_hz), 32);

	return shift < 0 ? -size : size;
}

enum gnss_wire_type {
	GNSS_WIRE_END,
	GNSS_WIRE_SKIP,

	/* Little-endian, in whole bytes. A NaN is absent. */
	GNSS_WIRE_LE_UNSIGNED,
	GNSS_WIRE_LE_SIGNED,
	GNSS_WIRE_LE_FLOAT,
	GNSS_WIRE_LE_MAGNITUDE,	/* a float, absent if negative */
	GNSS_WIRE_LE_VARIANCE,	/* a float, of which the root is wanted */

	/* Bit fields. All ones, or the least signed value, is absent. */
	GNSS_WIRE_UNSIGNED,
	GNSS_WIRE_SIGNED,
};

/**
 * struct gnss_field_map - one field; a table of them ends with an empty one
 * @type: an &enum gnss_wire_type
 * @bits: its width
 * @value: where it goes, as from GNSS_FIX(). Neighbouring fields with the same
 *	one are parts of a vector, whose length goes there.
 * @scale: what it is multiplied by
 */
struct gnss_field_map {
	u8 type;
	u8 bits;
	u8 value;
	s64 scale;
};

#define GNSS_SKIP(width)	{ .type = GNSS_WIRE_SKIP, .bits = width }

#define GNSS_VALUE(group, name)	(offsetof(struct gnss_epoch_##group, name) / sizeof(s64) - 1)
#define GNSS_FIX(name)		GNSS_VALUE(fix, name)
#define GNSS_BASELINE(name)	GNSS_VALUE(baseline, name)
#define GNSS_STATION(name)	GNSS_VALUE(station, name)

#define GNSS_FIX_BIT(name)	BIT_ULL(GNSS_FIX(name))
#define GNSS_FIX_LAT_LON	(GNSS_FIX_BIT(lat) | GNSS_FIX_BIT(lon))
#define GNSS_FIX_XYZ		(GNSS_FIX_BIT(x) | GNSS_FIX_BIT(y) | GNSS_FIX_BIT(z))
#define GNSS_FIX_NORTH_EAST	(GNSS_FIX_BIT(vel_north) | GNSS_FIX_BIT(vel_east))
#define GNSS_FIX_VEL_XYZ \
	(GNSS_FIX_BIT(vel_x) | GNSS_FIX_BIT(vel_y) | GNSS_FIX_BIT(vel_z))

static inline bool gnss_fix_has(const struct gnss_epoch_fix *fix, u64 values)
{
	return (fix->present & values) == values;
}

/* Add the fields at @bits to the group whose mask is at @present. */
void gnss_map_fields(const struct gnss_field_map *layout, struct gnss_bits *bits,
		     __u64 *present);

/* gnss_put() each value of the group at @from into @draft's group at @to. */
void gnss_merge_group(struct gnss_draft *draft, __u64 *to, const __u64 *from);

/*
 * Give a solution that has been read its @quality and the mode that its values
 * allow; without a position that is no fix. False if they are impossible.
 */
bool gnss_fix_set_position(struct gnss_epoch_fix *fix,
			   enum gnss_epoch_quality quality);

/* Make @fix say that there is none. */
void gnss_fix_set_none(struct gnss_epoch_fix *fix);

#endif /* GNSS_FIELD_MAP_H */
