// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Reads binary messages by table. */
#include "field_map.h"
#include "geodesy.h"
#include "ieee754.h"

static u64 read_little_endian(struct gnss_bits *bits, unsigned int width)
{
	const u8 *at = bits->data + bits->position / 8;

	gnss_bits_skip(bits, width);
	if (gnss_bits_overrun(bits))
		return 0;

	switch (width) {
	case 64:
		return get_unaligned_le64(at);
	case 32:
		return get_unaligned_le32(at);
	case 16:
		return get_unaligned_le16(at);
	default:
		return *at;
	}
}

static s64 read_field(const struct gnss_field_map *field, struct gnss_bits *bits)
{
	u64 sign = BIT_ULL(field->bits - 1);
	u64 raw = field->type < GNSS_WIRE_UNSIGNED ?
		  read_little_endian(bits, field->bits) :
		  gnss_bits_u(bits, field->bits);

	switch (field->type) {
	case GNSS_WIRE_LE_MAGNITUDE:
		if (raw > sign)
			return GNSS_ABSENT;
		fallthrough;
	case GNSS_WIRE_LE_FLOAT:
		return field->bits == 64 ? gnss_double(raw, field->scale) :
					   gnss_float(raw, field->scale);
	case GNSS_WIRE_LE_VARIANCE:
		return gnss_float_root(raw, field->scale);
	case GNSS_WIRE_SIGNED:
		if (raw == sign)
			return GNSS_ABSENT;
		fallthrough;
	case GNSS_WIRE_LE_SIGNED:
		return sign_extend64(raw, field->bits - 1) * field->scale;
	case GNSS_WIRE_UNSIGNED:
		if (raw == 2 * sign - 1)
			return GNSS_ABSENT;
		fallthrough;
	default:
		return raw * field->scale;
	}
}

void gnss_map_fields(const struct gnss_field_map *layout, struct gnss_bits *bits,
		     __u64 *present)
{
	s64 *values = (s64 *)present + 1, value = GNSS_ABSENT, part;
	int previous = -1;

	for (; layout->type != GNSS_WIRE_END; layout++) {
		if (layout->type == GNSS_WIRE_SKIP) {
			gnss_bits_skip(bits, layout->bits);
			continue;
		}

		part = read_field(layout, bits);
		if (layout->value != previous || part == GNSS_ABSENT)
			value = part;
		else if (value != GNSS_ABSENT)
			value = gnss_hypot(value, part);
		previous = layout->value;

		values[layout->value] = value;
		*present &= ~BIT_ULL(layout->value);
		*present |= (u64)(value != GNSS_ABSENT) << layout->value;
	}
}

void gnss_merge_group(struct gnss_draft *draft, __u64 *to, const __u64 *from)
{
	u64 left;

	for (left = *from; left; left &= left - 1) {
		unsigned int index = __ffs64(left) + 1;

		gnss_put_value(draft, to, (s64 *)to + index, from[index]);
	}
}

void gnss_fix_set_none(struct gnss_epoch_fix *fix)
{
	fix->present &= GNSS_FIX_BIT(sats_used);
	gnss_set(fix, mode, GNSS_EPOCH_MODE_NONE);
}

bool gnss_fix_set_position(struct gnss_epoch_fix *fix,
			   enum gnss_epoch_quality quality)
{
	const u64 heights = GNSS_FIX_BIT(alt_hae) | GNSS_FIX_BIT(alt_msl);

	if (gnss_fix_has(fix, GNSS_FIX_LAT_LON)) {
		if (abs(fix->lat) > 90 * GNSS_PICO || abs(fix->lon) > 180 * GNSS_PICO)
			return false;
	} else if (!gnss_fix_has(fix, GNSS_FIX_XYZ)) {
		gnss_fix_set_none(fix);
		return true;
	}

	gnss_set(fix, quality, quality);
	gnss_set(fix, mode, fix->present & (heights | GNSS_FIX_XYZ) ?
			    GNSS_EPOCH_MODE_3D : GNSS_EPOCH_MODE_2D);
	return true;
}
