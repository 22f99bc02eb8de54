// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What a u-blox does with a command: polls, keys, saves and resets. */
#include "ublox.h"

#define CLASS_CFG	0x06
#define CLASS_MGA	0x13
#define ACK_NAK		0x0500
#define ACK_ACK		0x0501
#define CFG_PRT		0x0600
#define CFG_RST		0x0604
#define CFG_CFG		0x0609
#define CFG_VALSET	0x068a
#define CFG_VALGET	0x068b
#define MON_VER		0x0a04

#define VERSION_STRING	30
#define HARDWARE_STRING	10

#define VAL_HEADER	4
#define VAL_MOST	64
#define TO_RAM		BIT(0)
#define TO_MEMORY	(BIT(1) | BIT(2))
#define ANY_GROUP	0x0fff0000
#define ANY_ITEM	0xffff

enum layer { FROM_RAM = 0, FROM_FLASH = 2, FROM_DEFAULTS = 7 };

/* The hardware and the further strings, as two real receivers gave them. */
static const char *const m8t_version[] = {
	"00080000", "ROM BASE 2.01 (75331)", "FWVER=TIM 1.10", "PROTVER=22.00", "MOD=LEA-M8T-0",
	"FIS=0xEF4015 (100111)", "GPS;GLO;GAL;BDS", "SBAS;IMES;QZSS", NULL
};

static const char *const f9p_version[] = {
	"00190000", "ROM BASE 0x118B2060", "FWVER=HPG 1.50", "PROTVER=27.50", "MOD=ZED-F9P",
	"GPS;GLO;GAL;BDS", "SBAS;QZSS", NULL
};

static const char *const *version_of(const struct sim_receiver *rx)
{
	return sim_ubx_product(rx) == SIM_M8T ? m8t_version : f9p_version;
}

static void put_string(struct sim_ubx_packet *packet, const char *text, size_t room)
{
	sim_ubx_put_bytes(packet, text, strlen(text));
	sim_ubx_put_zeros(packet, room - strlen(text));
}

static void send_version(struct sim_receiver *rx)
{
	const char *const *text = version_of(rx);
	struct sim_ubx_packet packet;

	sim_ubx_begin(&packet, MON_VER);
	put_string(&packet, rx->model->firmware, VERSION_STRING);
	put_string(&packet, *text, HARDWARE_STRING);
	while (*++text)
		put_string(&packet, *text, VERSION_STRING);
	sim_ubx_send(&rx->out, &packet);
}

void sim_ubx_greet(struct sim_receiver *rx)
{
	const char *const *text = version_of(rx);

	sim_ubx.booted_at = rx->now;
	sim_ubx_load(rx);
	if (!sim_ubx.ram.items[SIM_NMEA_OUT])
		return;

	sim_send_sentence(&rx->out, "GNTXT,01,01,02,u-blox AG - www.u-blox.com");
	sim_send_sentence(&rx->out, "GNTXT,01,01,02,%s", rx->model->firmware);
	while (*++text)
		sim_send_sentence(&rx->out, "GNTXT,01,01,02,%s", *text);
}

static bool store_items(struct sim_ubx_config *config, const struct gnss_frame *frame)
{
	const u8 *at = frame->payload + VAL_HEADER, *end = frame->payload + frame->payload_length;

	for (int count = 0; count < VAL_MOST && at + sizeof(u32) < end; count++) {
		u32 key = get_unaligned_le32(at);
		const u8 *value = at + sizeof(u32);

		at = value + sim_ubx_key_size(key);
		if (at > end || !sim_ubx_set_key(config, key, sim_ubx_get(value, at - value)))
			return false;
	}
	return at == end;
}

/* One bad item spoils them all. */
static bool set_values(struct sim_receiver *rx, const struct gnss_frame *frame)
{
	struct sim_ubx_config ram = sim_ubx.ram, flash = sim_ubx.flash;
	unsigned int layers = frame->payload[1];

	if (!store_items(&ram, frame) || !store_items(&flash, frame) ||
	    (layers & TO_RAM && !sim_ubx_configure(rx, &ram)))
		return false;

	if (layers & TO_MEMORY) {
		sim_ubx.flash = flash;
		rx->tally.flash_writes++;
	}
	return layers;
}

static bool stands_for(u32 wanted, u32 key)
{
	if ((wanted & ANY_GROUP) == ANY_GROUP)
		return true;

	return (wanted & ANY_ITEM) == ANY_ITEM ? !((wanted ^ key) & ANY_GROUP) : wanted == key;
}

static const struct sim_ubx_config *config_in(const struct sim_receiver *rx, enum layer layer)
{
	if (layer == FROM_FLASH)
		return rx->tally.flash_writes ? &sim_ubx.flash : NULL;
	if (layer == FROM_DEFAULTS)
		return &sim_ubx.factory;
	return layer == FROM_RAM ? &sim_ubx.ram : NULL;
}

static bool get_values(struct sim_receiver *rx, const struct gnss_frame *frame)
{
	const struct sim_ubx_config *config = config_in(rx, frame->payload[1]);
	unsigned int skip = get_unaligned_le16(frame->payload + 2), count = 0;
	struct sim_ubx_packet packet;
	u64 value;
	u32 key;

	if (!config || frame->payload_length % sizeof(u32))
		return false;

	sim_ubx_begin(&packet, CFG_VALGET);
	sim_ubx_put(&packet, 1, 1);
	sim_ubx_put_bytes(&packet, frame->payload + 1, VAL_HEADER - 1);
	for (size_t at = VAL_HEADER; at < frame->payload_length; at += sizeof(u32)) {
		unsigned int before = count;

		for (unsigned int i = 0; (key = sim_ubx_key(i)); i++) {
			if (!stands_for(get_unaligned_le32(frame->payload + at), key) ||
			    count++ - skip >= VAL_MOST || !sim_ubx_get_key(config, key, &value))
				continue;
			sim_ubx_put(&packet, sizeof(key), key);
			sim_ubx_put(&packet, sim_ubx_key_size(key), value);
		}
		if (count == before)
			return false;
	}
	if (count > skip)
		sim_ubx_send(&rx->out, &packet);
	return count > skip;
}

/* Masks of what to clear, save and load. Any bit stands for everything. */
static bool manage_memory(struct sim_receiver *rx, const struct gnss_frame *frame)
{
	if (frame->payload_length != 3 * sizeof(u32) && frame->payload_length != 3 * sizeof(u32) + 1)
		return false;

	if (get_unaligned_le32(frame->payload)) {
		sim_ubx.flash = sim_ubx.factory;
		rx->flash = rx->factory;
	}
	if (get_unaligned_le32(frame->payload + sizeof(u32))) {
		sim_ubx.flash = sim_ubx.ram;
		sim_receiver_save(rx);
	}
	if (get_unaligned_le32(frame->payload + 2 * sizeof(u32)))
		sim_ubx_load(rx);
	return true;
}

static void reset(struct sim_receiver *rx, const struct gnss_frame *frame)
{
	enum { RESTART_ENGINE = 2, STOP_ENGINE = 8, START_ENGINE = 9 };
	unsigned int clear, forget;

	if (frame->payload_length != sizeof(u32))
		return;

	clear = get_unaligned_le16(frame->payload);
	forget = clear > 1 ? SIM_KNOWS_ALL : clear * SIM_KNOWS_EPHEMERIS;
	switch (frame->payload[2]) {
	case STOP_ENGINE:
		sim_receiver_suspend(rx);
		break;
	case RESTART_ENGINE:
	case START_ENGINE:
		sim_receiver_restart(rx, forget);
		break;
	default:
		rx->knows &= ~forget;
		sim_receiver_reboot(rx);
	}
}

static bool configure(struct sim_receiver *rx, const struct gnss_frame *frame)
{
	bool has_keys = sim_ubx_product(rx) == SIM_F9P && frame->payload_length > VAL_HEADER;

	switch (frame->type) {
	case CFG_VALSET:
		return has_keys && set_values(rx, frame);
	case CFG_VALGET:
		return has_keys && get_values(rx, frame);
	case CFG_CFG:
		return manage_memory(rx, frame);
	default:
		return sim_ubx_obey_legacy(rx, frame);
	}
}

/* An M8T that sets up its port while it is sending garbles that, and the answer too. */
static bool garbles_output(const struct sim_receiver *rx, const struct gnss_frame *frame)
{
	return sim_ubx_product(rx) == SIM_M8T && frame->type == CFG_PRT &&
	       frame->payload_length > 1 && rx->out.size;
}

static void obey_cfg(struct sim_receiver *rx, const struct gnss_frame *frame, bool refuse)
{
	bool garbled = !refuse && garbles_output(rx, frame);
	struct sim_ubx_packet packet;

	sim_ubx_begin(&packet, !refuse && configure(rx, frame) ? ACK_ACK : ACK_NAK);
	sim_ubx_put(&packet, 1, CLASS_CFG);
	sim_ubx_put(&packet, 1, frame->type);
	if (!garbled) {
		sim_ubx_send(&rx->out, &packet);
		return;
	}
	for (size_t i = 0; i < rx->out.size; i++)
		rx->out.data[i] = random();
}

void sim_ubx_obey(struct sim_receiver *rx, const struct gnss_frame *frame, bool refuse)
{
	if (rx->now < sim_ubx.deaf_until || !sim_ubx.ram.items[SIM_UBX_IN])
		return;

	if (frame->type == CFG_RST) {
		if (!refuse)
			reset(rx, frame);
	} else if (frame->type >> 8 == CLASS_CFG) {
		obey_cfg(rx, frame, refuse);
	} else if (frame->type >> 8 == CLASS_MGA) {
		sim_ubx_take_assistance(rx, frame, refuse);
	} else if (frame->type == MON_VER) {
		send_version(rx);
	} else if (!frame->payload_length) {
		sim_ubx_send_polled(rx, frame->type);
	}
}
