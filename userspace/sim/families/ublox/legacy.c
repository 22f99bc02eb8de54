// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The CFG messages from before there were keys. An F9P still takes most of them. */
#include "ublox.h"

#define CFG_PRT		0x0600
#define CFG_MSG		0x0601
#define CFG_RATE	0x0608
#define CFG_NAVX5	0x0623
#define CFG_NAV5	0x0624
#define CFG_TP5		0x0631
#define CFG_TMODE2	0x063d
#define CFG_GNSS	0x063e
#define CFG_TMODE3	0x0671

#define GNSS_HEADER	4
#define GNSS_BLOCK	8
#define GNSS_FLAGS	4

/* An item at a place in a payload, which counts it in @unit; @bits is negative if signed. */
struct field {
	enum sim_ubx_item item;
	unsigned int offset, shift;
	int bits, unit;
};

#define NUMBER(item, offset, bits)	{ item, offset, 0, bits, 1 }
#define FLAG(item, offset, bit)		{ item, offset, bit, 1, 1 }
#define IN_MM(item, offset)		{ item, offset, 0, 32, 10 }

/* A poll may give the first byte of a message that is @indexed. @fixed is as recorded. */
static const struct layout {
	u16 type;
	enum sim_ubx_product products;
	size_t size;
	bool indexed;
	u8 fixed[40];
	struct field fields[16];
} layouts[] = {
	{ CFG_PRT, SIM_M8T, 20, true, { SIM_UBX_UART1, 0, 0, 0, 0xc0, 8, [12] = 4 }, {
		NUMBER(SIM_UART_BAUD, 8, 32), FLAG(SIM_UBX_IN, 12, 0), FLAG(SIM_NMEA_IN, 12, 1),
		FLAG(SIM_UBX_OUT, 14, 0), FLAG(SIM_NMEA_OUT, 14, 1),
	} },
	{ CFG_PRT, SIM_F9P, 20, true, { SIM_UBX_UART1, 0, 0, 0, 0xc0, 8 }, {
		NUMBER(SIM_UART_BAUD, 8, 32), FLAG(SIM_UBX_IN, 12, 0), FLAG(SIM_NMEA_IN, 12, 1),
		FLAG(SIM_UBX_OUT, 14, 0), FLAG(SIM_NMEA_OUT, 14, 1),
		FLAG(SIM_RTCM3_IN, 12, 5), FLAG(SIM_RTCM3_OUT, 14, 5),
	} },
	{ CFG_RATE, SIM_BOTH, 6, false, {}, {
		NUMBER(SIM_MEASUREMENT_MS, 0, 16), NUMBER(SIM_MEASUREMENTS, 2, 16),
		NUMBER(SIM_TIME_REFERENCE, 4, 16),
	} },
	{ CFG_NAVX5, SIM_BOTH, 40, false, { 2, 0, 0xff, 0xff, 0xbf, 3, 0, 0, 3, 2, 3, 0x20, 6 }, {
		FLAG(SIM_ACK_AIDING, 17, 0), FLAG(SIM_PREDICT, 27, 0),
	} },
	{ CFG_NAV5, SIM_BOTH, 36, false, { 0xff, 0xff, 0, 3, 0, 0, 0, 0, 0x10, 0x27 }, {
		NUMBER(SIM_PLATFORM, 2, 8), NUMBER(SIM_ELEVATION_MASK, 12, -8),
		NUMBER(SIM_UTC_VARIANT, 30, 8),
	} },
	{ CFG_TP5, SIM_BOTH, 32, true, { 0, 1 }, {
		NUMBER(SIM_CABLE_DELAY, 4, -16),
		NUMBER(SIM_PULSE_PERIOD, 8, 32), NUMBER(SIM_PULSE_LOCKED_PERIOD, 12, 32),
		NUMBER(SIM_PULSE_LENGTH, 16, 32), NUMBER(SIM_PULSE_LOCKED_LENGTH, 20, 32),
		FLAG(SIM_PULSE_ON, 28, 0), FLAG(SIM_PULSE_FOLLOWS, 28, 1),
		FLAG(SIM_PULSE_USE_LOCKED, 28, 2), FLAG(SIM_PULSE_BY_FREQUENCY, 28, 3),
		FLAG(SIM_PULSE_BY_LENGTH, 28, 4), FLAG(SIM_PULSE_ALIGNED, 28, 5),
		FLAG(SIM_PULSE_RISING, 28, 6), { SIM_TIME_GRID, 28, 7, 4, 1 },
	} },
	{ CFG_TMODE2, SIM_M8T, 28, false, {}, {
		NUMBER(SIM_TIME_MODE, 0, 8), FLAG(SIM_GEODETIC, 2, 0),
		NUMBER(SIM_X, 4, -32), NUMBER(SIM_Y, 8, -32), NUMBER(SIM_Z, 12, -32),
		IN_MM(SIM_POSITION_ACCURACY, 16), NUMBER(SIM_SURVEY_SECONDS, 20, 32),
		IN_MM(SIM_SURVEY_LIMIT, 24),
	} },
	{ CFG_TMODE3, SIM_F9P, 40, false, {}, {
		NUMBER(SIM_TIME_MODE, 2, 8), FLAG(SIM_GEODETIC, 3, 0),
		NUMBER(SIM_X, 4, -32), NUMBER(SIM_Y, 8, -32), NUMBER(SIM_Z, 12, -32),
		NUMBER(SIM_X_FINE, 16, -8), NUMBER(SIM_Y_FINE, 17, -8), NUMBER(SIM_Z_FINE, 18, -8),
		NUMBER(SIM_POSITION_ACCURACY, 20, 32), NUMBER(SIM_SURVEY_SECONDS, 24, 32),
		NUMBER(SIM_SURVEY_LIMIT, 28, 32),
	} },
};

static void report(struct sim_receiver *rx, const struct layout *layout)
{
	struct sim_ubx_packet packet;
	u8 *payload = packet.frame + GNSS_UBX_HEADER;

	sim_ubx_begin(&packet, layout->type);
	sim_ubx_put_bytes(&packet, layout->fixed, layout->size);
	for (const struct field *field = layout->fields; field->bits; field++) {
		u64 value = sim_ubx.ram.items[field->item] / field->unit;

		value = (value & GENMASK_ULL(abs(field->bits) - 1, 0)) << field->shift;
		for (u8 *at = payload + field->offset; value; value >>= 8)
			*at++ |= value;
	}
	sim_ubx_send(&rx->out, &packet);
}

static bool change(struct sim_receiver *rx, const struct layout *layout, const u8 *payload)
{
	struct sim_ubx_config config = sim_ubx.ram;

	for (const struct field *field = layout->fields; field->bits; field++) {
		int bits = abs(field->bits);
		s64 value = sim_ubx_get(payload + field->offset,
					DIV_ROUND_UP(field->shift + bits, 8));

		value = value >> field->shift & GENMASK_ULL(bits - 1, 0);
		if (field->bits < 0)
			value = sign_extend64(value, bits - 1);
		config.items[field->item] = value * field->unit;
	}
	return sim_ubx_configure(rx, &config);
}

static bool obey_layout(struct sim_receiver *rx, const struct layout *layout,
			const struct gnss_frame *frame)
{
	size_t length = frame->payload_length;

	if (length && layout->indexed && frame->payload[0] != layout->fixed[0])
		return false;
	if (length > layout->indexed)
		return length == layout->size && change(rx, layout, frame->payload);

	report(rx, layout);
	return true;
}

/* A type alone polls. One rate after it is for the asking port, six are for all. */
static bool obey_msg(struct sim_receiver *rx, const struct gnss_frame *frame)
{
	size_t rates = frame->payload_length - sizeof(u16);
	struct sim_ubx_packet packet;
	int i = 0;

	if (rates != 0 && rates != 1 && rates != SIM_UBX_PORTS + 1)
		return false;
	while (sim_ubx_outputs[i].type &&
	       sim_ubx_outputs[i].type != get_unaligned_be16(frame->payload))
		i++;
	if (!(sim_ubx_outputs[i].products & sim_ubx_product(rx)))
		return false;

	if (rates == 1) {
		sim_ubx.ram.rates[i][SIM_UBX_UART1] = frame->payload[sizeof(u16)];
	} else if (rates) {
		memcpy(sim_ubx.ram.rates[i], frame->payload + sizeof(u16), SIM_UBX_PORTS);
	} else {
		sim_ubx_begin(&packet, CFG_MSG);
		sim_ubx_put_bytes(&packet, frame->payload, sizeof(u16));
		sim_ubx_put_bytes(&packet, sim_ubx.ram.rates[i], SIM_UBX_PORTS);
		sim_ubx_put_zeros(&packet, 1);
		sim_ubx_send(&rx->out, &packet);
	}
	return true;
}

/* By gnssId, with the channels that are kept for it and that it may take. 4 is IMES. */
static const struct {
	enum sim_ubx_item item;
	u8 kept, most;
} blocks[] = {
	{ SIM_USE_GPS, 8, 16 }, { SIM_USE_SBAS, 1, 3 }, { SIM_USE_GALILEO, 4, 8 },
	{ SIM_USE_BEIDOU, 8, 16 }, { SIM_UBX_ITEMS, 0, 8 }, { SIM_USE_QZSS, 0, 3 },
	{ SIM_USE_GLONASS, 8, 14 },
};

static void report_systems(struct sim_receiver *rx)
{
	const u8 header[GNSS_HEADER] = { 0, 32, 32, ARRAY_SIZE(blocks) };
	struct sim_ubx_packet packet;

	sim_ubx_begin(&packet, CFG_GNSS);
	sim_ubx_put_bytes(&packet, header, sizeof(header));
	for (size_t id = 0; id < ARRAY_SIZE(blocks); id++) {
		bool on = blocks[id].item != SIM_UBX_ITEMS && sim_ubx.ram.items[blocks[id].item];
		const u8 block[GNSS_BLOCK] = {
			id, blocks[id].kept, blocks[id].most, 0, on, 0, 1, 1
		};

		sim_ubx_put_bytes(&packet, block, sizeof(block));
	}
	sim_ubx_send(&rx->out, &packet);
}

static bool obey_gnss(struct sim_receiver *rx, const struct gnss_frame *frame)
{
	const u8 *block = frame->payload + GNSS_HEADER;
	struct sim_ubx_config config = sim_ubx.ram;

	if (!frame->payload_length) {
		report_systems(rx);
		return true;
	}
	if (frame->payload_length % GNSS_BLOCK != GNSS_HEADER)
		return false;

	for (; block < frame->payload + frame->payload_length; block += GNSS_BLOCK) {
		if (*block >= ARRAY_SIZE(blocks))
			return false;
		if (blocks[*block].item != SIM_UBX_ITEMS)
			config.items[blocks[*block].item] = block[GNSS_FLAGS] & 1;
	}
	return sim_ubx_configure(rx, &config);
}

bool sim_ubx_obey_legacy(struct sim_receiver *rx, const struct gnss_frame *frame)
{
	if (frame->type == CFG_MSG)
		return obey_msg(rx, frame);
	if (frame->type == CFG_GNSS)
		return obey_gnss(rx, frame);

	for (size_t i = 0; i < ARRAY_SIZE(layouts); i++)
		if (layouts[i].type == frame->type && layouts[i].products & sim_ubx_product(rx))
			return obey_layout(rx, &layouts[i], frame);
	return false;
}
