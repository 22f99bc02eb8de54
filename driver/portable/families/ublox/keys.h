/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Configuration keys, and the messages that carry them. */
#ifndef GNSS_UBLOX_KEYS_H
#define GNSS_UBLOX_KEYS_H

#include "portable/epoch/frame.h"

/* Those that belong to a port or a pulse are named for UART1 and the first pulse. */
#define UBX_KEY_MEASUREMENT_MS		0x30210001
#define UBX_KEY_MEASUREMENTS_PER_FIX	0x30210002
#define UBX_KEY_BAUD			0x40520001
#define UBX_KEY_RTCM3_IN		0x10730004
#define UBX_KEY_RTCM3_OUT		0x10740004
#define UBX_KEY_PREDICT_ORBITS		0x10230001
#define UBX_KEY_PULSE_ON		0x10050007
#define UBX_KEY_PULSE_TWO_WIDTHS	0x10050009
#define UBX_KEY_PULSE_IN_US		0x20050030
#define UBX_KEY_PULSE_WIDTH		0x40050004
#define UBX_KEY_PULSE_LOCKED_WIDTH	0x40050005
#define UBX_KEY_TIME_MODE		0x20030001
#define UBX_KEY_POSITION_IS_GEODETIC	0x20030002
#define UBX_KEY_POSITION_CM(axis)	(0x40030003 + (axis))
#define UBX_KEY_POSITION_FINE(axis)	(0x20030006 + (axis))
#define UBX_KEY_SURVEY_SECONDS		0x40030010
#define UBX_KEY_SURVEY_LIMIT		0x40030011
#define UBX_KEY_SIGNALS			0x1031ffff
#define UBX_KEY_RATE(code, port)	(0x20910000 + (code) + (port))
#define UBX_KEY_ALL			0x0fff0000

/* CFG-VALSET and CFG-VALGET: a version, the layers, items to skip, then the items. */
#define UBX_VAL_LAYER		1
#define UBX_VAL_SKIP		2
#define UBX_VAL_HEADER		4
#define UBX_VAL_MAX_ITEMS	64
#define UBX_VALSET_RAM		BIT(0)

enum ubx_valget_layer { UBX_VALGET_RAM = 0, UBX_VALGET_FLASH = 2, UBX_VALGET_DEFAULT = 7 };

struct ubx_item {
	u32 key;
	u64 value;
};

/* The bytes of a key's value, or 0 if it is no key. */
static inline unsigned int ubx_value_size(u32 key)
{
	static const u8 sizes[16] = { 0, 1, 1, 2, 4, 8 };

	return sizes[key >> 28];
}

/* Does it stand for a whole group, or for everything? */
static inline bool ubx_is_wildcard(u32 key)
{
	return (key & U16_MAX) == U16_MAX || (key & UBX_KEY_ALL) == UBX_KEY_ALL;
}

/* Build a whole frame, for which @frame has room. Both return its size. */
size_t gnss_ubx_valset(u8 *frame, const struct ubx_item *items, unsigned int count);
size_t gnss_ubx_valget(u8 *frame, enum ubx_valget_layer layer, u16 skip,
		       const struct ubx_item *items, unsigned int count);

/* Take the item at @offset, which starts at UBX_VAL_HEADER. False at the end. */
bool gnss_ubx_next_item(const struct gnss_frame *reply, unsigned int *offset,
			struct ubx_item *item);

static inline u64 ubx_get_value(const u8 *at, unsigned int size)
{
	u64 value = 0;

	while (size--)
		value = value << 8 | at[size];
	return value;
}

static inline void ubx_put_value(u8 *at, unsigned int size, u64 value)
{
	for (; size; size--, value >>= 8)
		*at++ = value;
}

#endif /* GNSS_UBLOX_KEYS_H */
