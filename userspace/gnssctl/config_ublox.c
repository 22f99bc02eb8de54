// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A u-blox's configuration keys: any by its number, the common ones by name. */
#include <stdio.h>

#include "config.h"
#include "config_ublox_keys.h"
#include "lib/report.h"
#include "lib/wait.h"
#include "portable/families/ublox/envelope.h"
#include "portable/families/ublox/keys.h"
#include "portable/families/ublox/messages.h"

#define MAX_REQUEST	(GNSS_UBX_HEADER + UBX_VAL_HEADER + sizeof(struct ubx_item) + \
			 GNSS_UBX_TRAILER)
#define NO_KEYS		"an M8 or older has no keys"

static bool owns(const char *name)
{
	return !strncasecmp(name, "0x", 2) || !strncasecmp(name, "CFG-", 4);
}

static int parse_key(const char *name, u32 *key)
{
	const int digits = 2 * sizeof(*key);

	if (strncasecmp(name, "0x", 2)) {
		*key = ublox_key_by_name(name);
		return *key ? 0 : report_error(ENOENT, "%s: not a name that gnssctl knows; %s", name,
					       "give the key's number, such as 0x30210001");
	}

	*key = strtoul(name, NULL, 16);
	if (strspn(name + 2, "0123456789abcdefABCDEF") != digits || name[2 + digits] ||
	    (!ubx_value_size(*key) && !ubx_is_wildcard(*key)))
		return report_error(EINVAL, "%s: a key has %d digits, of which the first is 1 to 5",
				    name, digits);
	return 0;
}

static void print_item(struct config *config, const struct ubx_item *item)
{
	unsigned int size = ubx_value_size(item->key);
	char name[UBLOX_KEY_NAME_ROOM], value[sizeof("-9223372036854775808")];

	ublox_key_name(item->key, name);
	if (ublox_key_is_signed(item->key))
		snprintf(value, sizeof(value), "%lld", sign_extend64(item->value, 8 * size - 1));
	else
		snprintf(value, sizeof(value), size == sizeof(u64) ? "%#llx" : "%llu", item->value);
	config_print(config, name, value, strlen(value));
}

/* Prints the items of one reply, and returns their count. */
static int get_page(struct config *config, const char *name, u32 key, unsigned int skip)
{
	static const u8 layers[] = {
		[CONFIG_BLOCK_RAM] = UBX_VALGET_RAM,
		[CONFIG_BLOCK_DEFAULT] = UBX_VALGET_DEFAULT,
		[CONFIG_BLOCK_FLASH] = UBX_VALGET_FLASH,
	};
	unsigned int offset = UBX_VAL_HEADER;
	struct ubx_item item = { .key = key };
	u8 frame[MAX_REQUEST];
	int count = 0, error;

	error = config_exchange(config, name, frame,
				gnss_ubx_valget(frame, layers[config->block], skip, &item, 1));
	if (error)
		return error;

	for (; gnss_ubx_next_item(&config->reply, &offset, &item); count++)
		print_item(config, &item);
	return count;
}

static int get_key(struct config *config, const char *name, u32 key)
{
	unsigned int skip = 0;
	int count;

	do {
		count = get_page(config, name, key, skip);
		if (count < 0)
			return count;
		skip += count;
	} while (count == UBX_VAL_MAX_ITEMS && skip <= U16_MAX && !stop_requested());

	if (skip)
		return 0;
	if (config->reply.type != UBX_ACK_NAK)
		return config_report(name, -EBADMSG);
	return report_error(ENOENT, "%s: the receiver has no such key%s; " NO_KEYS, name,
			    config->block == CONFIG_BLOCK_FLASH ? " in its flash" : "");
}

static int get(struct config *config, const char *name)
{
	u32 key;

	return parse_key(name, &key) ?: get_key(config, name, key);
}

/* A key does not say whether it has a sign, so its bits may be given either way. */
static bool parse_value(const char *text, struct ubx_item *item)
{
	const unsigned int one_bit = 1;
	unsigned int bits = item->key >> 28 == one_bit ? 1 : 8 * ubx_value_size(item->key);
	bool negative = *text == '-';
	char *end;

	errno = 0;
	item->value = strtoull(text + negative, &end, strpbrk(text, "xX") ? 16 : 10);
	if (!isdigit((unsigned char)text[negative]) || *end || errno)
		return false;
	if (!negative)
		return item->value <= GENMASK_ULL(bits - 1, 0);

	item->value = -item->value;
	return bits > 1 && -item->value <= BIT_ULL(bits - 1);
}

static int set(struct config *config, const char *name, const char *value)
{
	u8 frame[MAX_REQUEST];
	struct ubx_item item;
	int error;

	error = parse_key(name, &item.key);
	if (error)
		return error;
	if (ubx_is_wildcard(item.key))
		return report_error(EINVAL, "%s: a whole group can only be read", name);
	if (!parse_value(value, &item))
		return report_error(EINVAL, "%s: '%s' is not a whole number that fits this key",
				    name, value);

	error = config_exchange(config, name, frame, gnss_ubx_valset(frame, &item, 1));
	if (error || config->reply.type != UBX_ACK_NAK)
		return error;
	return report_error(EREMOTEIO, "%s: the receiver refused the key or its value; " NO_KEYS,
			    name);
}

static int list(struct config *config)
{
	return get_key(config, "keys", UBX_KEY_ALL);
}

const struct config_store config_ublox_keys = {
	.maker = "u-blox,",
	.owns = owns,
	.get = get,
	.set = set,
	.list = list,
};
