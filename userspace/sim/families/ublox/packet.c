// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Builds UBX frames, which outgrow a struct sim_message. */
#include "ublox.h"

void sim_ubx_begin(struct sim_ubx_packet *packet, u16 type)
{
	packet->type = type;
	packet->length = 0;
}

void sim_ubx_put(struct sim_ubx_packet *packet, unsigned int bytes, u64 value)
{
	assert(packet->length + bytes <= GNSS_UBX_MAX_PAYLOAD);
	for (; bytes; bytes--, value >>= 8)
		packet->frame[GNSS_UBX_HEADER + packet->length++] = value;
}

void sim_ubx_put_zeros(struct sim_ubx_packet *packet, size_t count)
{
	while (count--)
		sim_ubx_put(packet, 1, 0);
}

void sim_ubx_put_bytes(struct sim_ubx_packet *packet, const void *data, size_t size)
{
	for (size_t i = 0; i < size; i++)
		sim_ubx_put(packet, 1, ((const u8 *)data)[i]);
}

void sim_ubx_send(struct sim_output *out, struct sim_ubx_packet *packet)
{
	if (sim_ubx.ram.items[SIM_UBX_OUT])
		sim_send_bytes(out, packet->frame,
			       gnss_ubx_seal(packet->frame, packet->type, packet->length));
}

u64 sim_ubx_get(const u8 *data, unsigned int bytes)
{
	return bytes ? data[0] | sim_ubx_get(data + 1, bytes - 1) << 8 : 0;
}
