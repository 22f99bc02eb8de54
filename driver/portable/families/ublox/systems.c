// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The systems in use. Each keeps the signals that it has. */
#include "commands.h"

/* Tracking starts anew, and commands are not heard meanwhile. */
#define RETUNE_MS	500

/* CFG-GNSS: a header, then a block for each system. */
#define GNSS_HEADER	4
#define BLOCK_SIZE	8
#define BLOCK_ID	0
#define BLOCK_ENABLE	4
#define BLOCK_SIGNALS	6
#define FIRST_SIGNAL	BIT(0)

static const struct {
	u8 id;
	u32 key;
} names[] = {
	[GNSS_EPOCH_SYSTEM_GPS] = { 0, 0x1031001f },
	[GNSS_EPOCH_SYSTEM_GLONASS] = { 6, 0x10310025 },
	[GNSS_EPOCH_SYSTEM_GALILEO] = { 2, 0x10310021 },
	[GNSS_EPOCH_SYSTEM_SBAS] = { 1, 0x10310020 },
	[GNSS_EPOCH_SYSTEM_QZSS] = { 5, 0x10310024 },
	[GNSS_EPOCH_SYSTEM_BEIDOU] = { 3, 0x10310022 },
	[GNSS_EPOCH_SYSTEM_NAVIC] = { 7, 0x10310026 },
};

static_assert(ARRAY_SIZE(names) <= UBX_MAX_ITEMS, "too many for one command");

/* Masks of systems: those that the receiver has, and those that it uses. */
struct systems {
	u32 able;
	u32 on;
};

/* Both return the system's bit, or 0. */
static u32 system_of_block(const u8 *block)
{
	unsigned int system;

	for (system = 0; system < ARRAY_SIZE(names); system++)
		if (names[system].id == block[BLOCK_ID])
			return BIT(system);
	return 0;
}

static u32 system_of_key(u32 key)
{
	unsigned int system;

	for (system = 0; system < ARRAY_SIZE(names); system++)
		if (names[system].key == key)
			return BIT(system);
	return 0;
}

static void note(struct systems *systems, u32 system, bool on)
{
	systems->able |= system;
	systems->on |= on ? system : 0;
}

#define for_each_block(block, payload, length)		\
	for (block = (payload) + GNSS_HEADER;		\
	     block + BLOCK_SIZE <= (payload) + (length); block += BLOCK_SIZE)

static int ask_legacy(struct gnss_link *link, struct systems *systems)
{
	int ret = gnss_ubx_poll(link, UBX_CFG_GNSS, 0, GNSS_HEADER);
	const u8 *block;

	if (ret)
		return ret;

	for_each_block(block, link->reply.payload, link->reply.payload_length)
		note(systems, system_of_block(block), block[BLOCK_ENABLE] & 1);
	return 0;
}

/* For the whole group: one key that the receiver lacks would be refused with all. */
static int ask_keys(struct gnss_link *link, struct systems *systems)
{
	struct ubx_item item = { UBX_KEY_SIGNALS, 0 };
	unsigned int offset = UBX_VAL_HEADER;
	int ret;

	ret = link->exchange(link, gnss_ubx_valget(link->request, UBX_VALGET_RAM, 0, &item, 1),
			     gnss_ubx_judge);
	while (!ret && gnss_ubx_next_item(&link->reply, &offset, &item))
		note(systems, system_of_key(item.key), item.value);
	return ret;
}

static int ask(struct gnss_link *link, struct systems *systems)
{
	*systems = (struct systems){ };
	if (ubx_identity(link)->protocol < UBX_GENERATION_7)
		return -EOPNOTSUPP;

	return (ubx_has_keys(link) ? ask_keys : ask_legacy)(link, systems);
}

int gnss_ubx_get_systems(struct gnss_link *link, u32 *on)
{
	struct systems systems;
	int ret = ask(link, &systems);

	if (ret == -EOPNOTSUPP) {
		*on = BIT(GNSS_EPOCH_SYSTEM_GPS) | BIT(GNSS_EPOCH_SYSTEM_SBAS);
		return 0;
	}
	*on = systems.on;
	return ret;
}

/* Sends back the reply of ask_legacy(). */
static int change_legacy(struct gnss_link *link, u32 wanted)
{
	int length = gnss_ubx_copy_reply(link);
	u8 *block;

	if (length < 0)
		return length;

	for_each_block(block, ubx_payload(link), length) {
		if (!system_of_block(block))
			continue;

		block[BLOCK_ENABLE] = !!(wanted & system_of_block(block));
		if (block[BLOCK_ENABLE] && !block[BLOCK_SIGNALS] &&
		    ubx_identity(link)->protocol >= UBX_GENERATION_8)
			block[BLOCK_SIGNALS] = FIRST_SIGNAL;
	}
	return gnss_ubx_command(link, UBX_CFG_GNSS, length);
}

static int change_keys(struct gnss_link *link, u32 changed, u32 wanted)
{
	struct ubx_item items[ARRAY_SIZE(names)];
	unsigned int count = 0;

	for (; changed; changed &= changed - 1)
		items[count++] = (struct ubx_item){
			names[__ffs(changed)].key, wanted >> __ffs(changed) & 1
		};
	return gnss_ubx_write(link, items, count);
}

int gnss_ubx_set_systems(struct gnss_link *link, u32 wanted)
{
	struct systems systems;
	int ret = ask(link, &systems);

	if (ret || systems.on == wanted)
		return ret;
	if (wanted & ~systems.able)
		return -EINVAL;

	ret = ubx_has_keys(link) ? change_keys(link, systems.on ^ wanted, wanted) :
				   change_legacy(link, wanted);
	return ret ?: link->pause(link, RETUNE_MS);
}
