// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Reads and writes settings by their keys, also where a legacy message holds them. */
#include "commands.h"

#define WHOLE		U8_MAX
#define GROUP_STEP	BIT(16)

/**
 * struct place - where an item is
 * @key: its key
 * @message: the legacy message that has it
 * @offset: its place there; it has the size that the key says
 * @bit: which bit of that byte it is, or WHOLE
 * @port_groups: from one port's key to the next port's
 * @second_pulse: the low byte of the key for the second pulse, or 0
 */
struct place {
	u32 key;
	u16 message;
	u8 offset;
	u8 bit;
	u8 port_groups;
	u8 second_pulse;
};

static const struct place places[] = {
	{ UBX_KEY_MEASUREMENT_MS,	UBX_CFG_RATE,	0,  WHOLE, 0, 0 },
	{ UBX_KEY_MEASUREMENTS_PER_FIX,	UBX_CFG_RATE,	2,  WHOLE, 0, 0 },
	{ UBX_KEY_BAUD,			UBX_CFG_PRT,	8,  WHOLE, 1, 0 },
	{ UBX_KEY_RTCM3_IN,		UBX_CFG_PRT,	12, 5,     2, 0 },
	{ UBX_KEY_RTCM3_OUT,		UBX_CFG_PRT,	14, 5,     2, 0 },
	{ UBX_KEY_PREDICT_ORBITS,	UBX_CFG_NAVX5,	27, 0,     0, 0 },
	{ UBX_KEY_PULSE_WIDTH,		UBX_CFG_TP5,	16, WHOLE, 0, 0x0f },
	{ UBX_KEY_PULSE_LOCKED_WIDTH,	UBX_CFG_TP5,	20, WHOLE, 0, 0x10 },
	{ UBX_KEY_PULSE_ON,		UBX_CFG_TP5,	28, 0,     0, 0x12 },
	{ UBX_KEY_PULSE_TWO_WIDTHS,	UBX_CFG_TP5,	28, 2,     0, 0x14 },
	{ UBX_KEY_PULSE_IN_US,		UBX_CFG_TP5,	28, 4,     0, 0 },
	{ UBX_KEY_TIME_MODE,		UBX_CFG_TMODE2,	0,  WHOLE, 0, 0 },
	{ UBX_KEY_POSITION_IS_GEODETIC,	UBX_CFG_TMODE2,	2,  0,     0, 0 },
	{ UBX_KEY_POSITION_CM(0),	UBX_CFG_TMODE2,	4,  WHOLE, 0, 0 },
	{ UBX_KEY_POSITION_CM(1),	UBX_CFG_TMODE2,	8,  WHOLE, 0, 0 },
	{ UBX_KEY_POSITION_CM(2),	UBX_CFG_TMODE2,	12, WHOLE, 0, 0 },
	{ UBX_KEY_SURVEY_SECONDS,	UBX_CFG_TMODE2,	20, WHOLE, 0, 0 },
	{ UBX_KEY_SURVEY_LIMIT,		UBX_CFG_TMODE2,	24, WHOLE, 0, 0 },
	{ UBX_KEY_TIME_MODE,		UBX_CFG_TMODE3,	2,  WHOLE, 0, 0 },
	{ UBX_KEY_POSITION_IS_GEODETIC,	UBX_CFG_TMODE3,	3,  0,     0, 0 },
	{ UBX_KEY_POSITION_CM(0),	UBX_CFG_TMODE3,	4,  WHOLE, 0, 0 },
	{ UBX_KEY_POSITION_CM(1),	UBX_CFG_TMODE3,	8,  WHOLE, 0, 0 },
	{ UBX_KEY_POSITION_CM(2),	UBX_CFG_TMODE3,	12, WHOLE, 0, 0 },
	{ UBX_KEY_POSITION_FINE(0),	UBX_CFG_TMODE3,	16, WHOLE, 0, 0 },
	{ UBX_KEY_POSITION_FINE(1),	UBX_CFG_TMODE3,	17, WHOLE, 0, 0 },
	{ UBX_KEY_POSITION_FINE(2),	UBX_CFG_TMODE3,	18, WHOLE, 0, 0 },
	{ UBX_KEY_SURVEY_SECONDS,	UBX_CFG_TMODE3,	24, WHOLE, 0, 0 },
	{ UBX_KEY_SURVEY_LIMIT,		UBX_CFG_TMODE3,	28, WHOLE, 0, 0 },
};

static const struct place *place_of(struct gnss_link *link, u32 key)
{
	u16 lacking = ubx_identity(link)->precise ? UBX_CFG_TMODE2 : UBX_CFG_TMODE3;
	const struct place *place;

	for (place = places; place < places + ARRAY_SIZE(places); place++)
		if (place->key == key && place->message != lacking)
			return place;
	return NULL;
}

/* Copy @items with the keys of the port and the pulse that we are wired to. */
static void localise(struct gnss_link *link, struct ubx_item *local,
		     const struct ubx_item *items, unsigned int count)
{
	const struct ubx_identity *identity = ubx_identity(link);
	const struct place *place;

	for (; count; count--, local++, items++) {
		*local = *items;
		place = place_of(link, items->key);
		if (!place)
			continue;

		local->key += (identity->port - UBX_UART1) * place->port_groups * GROUP_STEP;
		if (identity->second_pulse && place->second_pulse)
			local->key = (local->key & ~U8_MAX) | place->second_pulse;
	}
}

static int read_keys(struct gnss_link *link, struct ubx_item *items, unsigned int count)
{
	struct ubx_item local[UBX_MAX_ITEMS], item;
	unsigned int i, offset = UBX_VAL_HEADER;
	int ret;

	localise(link, local, items, count);
	ret = link->exchange(link, gnss_ubx_valget(link->request, UBX_VALGET_RAM, 0, local, count),
			     gnss_ubx_judge);
	if (ret)
		return ret;

	for (i = 0; i < count; i++) {
		if (!gnss_ubx_next_item(&link->reply, &offset, &item) || item.key != local[i].key)
			return -EBADMSG;
		items[i].value = item.value;
	}
	return 0;
}

static int write_keys(struct gnss_link *link, const struct ubx_item *items, unsigned int count)
{
	struct ubx_item local[UBX_MAX_ITEMS];

	localise(link, local, items, count);
	return link->exchange(link, gnss_ubx_valset(link->request, local, count), gnss_ubx_judge);
}

/* Ask for the message that holds @items, and check that it is long enough. */
static int poll_legacy(struct gnss_link *link, const struct ubx_item *items, unsigned int count)
{
	const struct place *place = place_of(link, items->key);
	enum ubx_type type = place->message;
	size_t least = 0;

	while (count--) {
		place = place_of(link, items[count].key);
		if (place)
			least = max_t(size_t, least, place->offset + ubx_value_size(place->key));
	}

	/* The older message has the same places. */
	if (type == UBX_CFG_TMODE2 && ubx_identity(link)->protocol < UBX_GENERATION_7)
		type = UBX_CFG_TMODE;

	ubx_payload(link)[0] = ubx_identity(link)->second_pulse;
	return gnss_ubx_poll(link, type, type == UBX_CFG_TP5, least);
}

static u64 take(const u8 *payload, const struct place *place)
{
	u64 value = ubx_get_value(payload + place->offset, ubx_value_size(place->key));

	return place->bit == WHOLE ? value : value >> place->bit & 1;
}

static void put(u8 *payload, const struct place *place, u64 value)
{
	if (place->bit != WHOLE)
		value = (payload[place->offset] & ~BIT(place->bit)) | value << place->bit;
	ubx_put_value(payload + place->offset, ubx_value_size(place->key), value);
}

static int read_legacy(struct gnss_link *link, struct ubx_item *items, unsigned int count)
{
	const struct place *place;
	int ret = poll_legacy(link, items, count);

	for (; !ret && count; count--, items++) {
		place = place_of(link, items->key);
		items->value = place ? take(link->reply.payload, place) : 0;
	}
	return ret;
}

static int write_legacy(struct gnss_link *link, const struct ubx_item *items, unsigned int count)
{
	const struct place *place;
	enum ubx_type type;
	unsigned int i;
	int length, ret;

	length = poll_legacy(link, items, count) ?: gnss_ubx_copy_reply(link);
	if (length < 0)
		return length;

	for (i = 0; i < count; i++) {
		place = place_of(link, items[i].key);
		if (place)
			put(ubx_payload(link), place, items[i].value);
	}

	type = link->reply.type;
	if (type != UBX_CFG_PRT || items->key == UBX_KEY_BAUD)
		return gnss_ubx_command(link, type, length);

	/* Setting up a port garbles what it is sending, which may be the ACK. */
	if (!memcmp(ubx_payload(link), link->reply.payload, length))
		return 0;
	ret = gnss_ubx_command(link, type, length);
	return ret == -ETIMEDOUT ? gnss_ubx_command(link, type, length) : ret;
}

int gnss_ubx_read(struct gnss_link *link, struct ubx_item *items, unsigned int count)
{
	return (ubx_has_keys(link) ? read_keys : read_legacy)(link, items, count);
}

int gnss_ubx_write(struct gnss_link *link, const struct ubx_item *items, unsigned int count)
{
	return (ubx_has_keys(link) ? write_keys : write_legacy)(link, items, count);
}

int gnss_ubx_read_one(struct gnss_link *link, u32 key, u32 *value)
{
	struct ubx_item item = { key, 0 };
	int ret = gnss_ubx_read(link, &item, 1);

	*value = item.value;
	return ret;
}

int gnss_ubx_write_one(struct gnss_link *link, u32 key, u32 value)
{
	return gnss_ubx_write(link, &(struct ubx_item){ key, value }, 1);
}

int gnss_ubx_get_period(struct gnss_link *link, u32 *ms)
{
	struct ubx_item rate[] = {
		{ UBX_KEY_MEASUREMENT_MS, 0 }, { UBX_KEY_MEASUREMENTS_PER_FIX, 0 },
	};
	int ret = gnss_ubx_read(link, rate, ARRAY_SIZE(rate));

	if (ret)
		return ret;

	/* The longest that the receiver takes is 127 measurements of a minute. */
	*ms = rate[0].value * rate[1].value;
	return *ms && rate[1].value <= U8_MAX / 2 ? 0 : -EBADMSG;
}
