// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A u-blox's assistance: it keeps orbits once it knows the time. */
#include "sim/assist_store.h"
#include "ublox.h"

#define MGA_INI		0x1340
#define MGA_ACK		0x1360
#define INI_UTC		0x10
#define INI_UTC_SIZE	24
#define QUOTED		4	/* bytes of a payload that its acknowledgement repeats */

enum reason { USED, NO_TIME, NOT_READY = 5, UNKNOWN };

static enum reason take_start(struct sim_receiver *rx, const struct gnss_frame *frame)
{
	const u8 *in = frame->payload;

	if (in[0] != INI_UTC)
		return USED;
	if (frame->payload_length != INI_UTC_SIZE)
		return UNKNOWN;

	return sim_assist_set_utc(rx, (s64[]){ in[7], in[6], sim_ubx_get(in + 4, 2),
					       in[8], in[9], in[10] }) ? USED : UNKNOWN;
}

static enum reason take(struct sim_receiver *rx, const struct gnss_frame *frame)
{
	if (frame->type == MGA_INI)
		return take_start(rx, frame);
	if (!sim_receiver_knows_time(rx))
		return NO_TIME;
	return sim_assist_keep(rx, frame) ? USED : UNKNOWN;
}

void sim_ubx_take_assistance(struct sim_receiver *rx, const struct gnss_frame *frame,
			     bool refuse)
{
	struct sim_ubx_packet packet;
	enum reason reason;

	if (frame->payload_length < QUOTED)
		return;

	reason = refuse ? NOT_READY : take(rx, frame);
	if (!sim_ubx.ram.items[SIM_ACK_AIDING])
		return;

	sim_ubx_begin(&packet, MGA_ACK);
	sim_ubx_put_bytes(&packet, (u8[]){ reason == USED, 0, reason, frame->type }, 4);
	sim_ubx_put_bytes(&packet, frame->payload, QUOTED);
	sim_ubx_send(&rx->out, &packet);
}
