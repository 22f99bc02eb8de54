// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* CFG-VALSET and CFG-VALGET. */
#include "envelope.h"
#include "keys.h"
#include "messages.h"

static size_t build(u8 *frame, enum ubx_type type, u8 layer, u16 skip,
		    const struct ubx_item *items, unsigned int count)
{
	u8 *payload = frame + GNSS_UBX_HEADER;
	size_t size, length = UBX_VAL_HEADER;

	payload[0] = 0;
	payload[UBX_VAL_LAYER] = layer;
	put_unaligned_le16(skip, payload + UBX_VAL_SKIP);
	for (; count; count--, items++) {
		size = type == UBX_CFG_VALSET ? ubx_value_size(items->key) : 0;
		put_unaligned_le32(items->key, payload + length);
		ubx_put_value(payload + length + sizeof(u32), size, items->value);
		length += sizeof(u32) + size;
	}
	return gnss_ubx_seal(frame, type, length);
}

size_t gnss_ubx_valset(u8 *frame, const struct ubx_item *items, unsigned int count)
{
	return build(frame, UBX_CFG_VALSET, UBX_VALSET_RAM, 0, items, count);
}

size_t gnss_ubx_valget(u8 *frame, enum ubx_valget_layer layer, u16 skip,
		       const struct ubx_item *items, unsigned int count)
{
	return build(frame, UBX_CFG_VALGET, layer, skip, items, count);
}

bool gnss_ubx_next_item(const struct gnss_frame *reply, unsigned int *offset,
			struct ubx_item *item)
{
	unsigned int size, value_at = *offset + sizeof(u32);

	if (value_at > reply->payload_length)
		return false;

	item->key = get_unaligned_le32(reply->payload + *offset);
	size = ubx_value_size(item->key);
	if (!size || value_at + size > reply->payload_length)
		return false;

	item->value = ubx_get_value(reply->payload + value_at, size);
	*offset = value_at + size;
	return true;
}
