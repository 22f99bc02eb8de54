// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What the systems' frames have in common. */
#include "nav/broadcast.h"
#include "portable/standard/rtcm3/envelope.h"

#define WORD_BITS	30
#define PADDED_SUBFRAME	320
#define CRC_BITS	24

bool nav_parts_add(struct nav_parts *parts, const struct nav_recipe *recipe,
		   unsigned int index, const struct gnss_bits *bits, double tow)
{
	unsigned int count, position = 0;

	for (count = 0; recipe->bits[count]; count++)
		if (count < index)
			position += recipe->bits[count];

	if (!parts->have || fabs(tow - parts->started) > recipe->window) {
		parts->have = 0;
		parts->started = tow;
	}
	nav_copy_bits(parts->data, position, bits->data, bits->position, recipe->bits[index]);
	parts->have |= BIT(index);
	if (parts->have != BIT(count) - 1)
		return false;
	parts->have = 0;
	return true;
}

void nav_unpack_bits(const struct nav_field *layout, const struct gnss_bits *bits,
		     struct nav_record *rec)
{
	const struct nav_field shifted[] = { SPARE(bits->position), GROUP(layout), {} };

	nav_unpack(shifted, NAV_MSB_FIRST, bits->data, DIV_ROUND_UP(bits->size, 8), rec);
}

u32 nav_raw_word(const struct nav_raw_frame *raw, unsigned int index)
{
	unsigned int stride = raw->bits == PADDED_SUBFRAME ? 32 : WORD_BITS;

	return nav_get_bits(raw->data, (index + 1) * stride - WORD_BITS, WORD_BITS,
			    NAV_MSB_FIRST);
}

/* Zeros in front do not change this CRC, so they can fill the first byte. */
bool nav_crc_follows(const u8 *data, unsigned int bits)
{
	u8 aligned[NAV_RAW_FRAME_MAX] = {};

	nav_copy_bits(aligned, -bits % 8, data, 0, bits);
	return gnss_crc24q(aligned, DIV_ROUND_UP(bits, 8)) ==
	       nav_get_bits(data, bits, CRC_BITS, NAV_MSB_FIRST);
}

void nav_raw_frame(struct nav_reader *reader, const struct nav_raw_frame *raw)
{
	static const struct {
		bool (*read)(struct nav_reader *reader, struct nav_satellite *sat,
			     const struct nav_raw_frame *raw);
		unsigned int least_bits;
	} systems[GNSS_SYSTEM_COUNT] = {
		[GNSS_EPOCH_SYSTEM_GPS]		= { nav_lnav_frame, 300 },
		[GNSS_EPOCH_SYSTEM_QZSS]	= { nav_lnav_frame, 300 },
		[GNSS_EPOCH_SYSTEM_GLONASS]	= { nav_glonass_frame, 85 },
		[GNSS_EPOCH_SYSTEM_GALILEO]	= { nav_inav_frame, 128 },
		[GNSS_EPOCH_SYSTEM_BEIDOU]	= { nav_beidou_frame, 300 },
		[GNSS_EPOCH_SYSTEM_NAVIC]	= { nav_navic_frame, 286 },
	};
	struct nav_assembly *assembly = nav_reader_assembly(reader);
	struct nav_satellite *sat;

	if (!systems[raw->system].read || raw->bits < systems[raw->system].least_bits ||
	    !raw->satellite || raw->satellite > NAV_PRN_MAX)
		return;

	sat = &assembly->satellites[raw->system][raw->satellite][raw->band];
	if (!systems[raw->system].read(reader, sat, raw))
		nav_damaged(reader, nav_place(reader), "%c%02u navigation frame: wrong parity",
			    nav_system_letter(raw->system), raw->satellite);
}
