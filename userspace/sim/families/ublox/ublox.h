/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A simulated u-blox. The line is its UART1. */
#ifndef GNSS_SIM_UBLOX_H
#define GNSS_SIM_UBLOX_H

#include "portable/families/ublox/envelope.h"
#include "sim/models.h"

#define SIM_UBX_UART1	1
#define SIM_UBX_PORTS	5

enum sim_ubx_product { SIM_M8T = BIT(0), SIM_F9P = BIT(1), SIM_BOTH = SIM_M8T | SIM_F9P };

static inline enum sim_ubx_product sim_ubx_product(const struct sim_receiver *rx)
{
	return rx->model == &sim_model_m8t ? SIM_M8T : SIM_F9P;
}

/* Lengths are in cm and 0.1 mm, as the keys have them. */
enum sim_ubx_item {
	SIM_PULSE_ON, SIM_PULSE_FOLLOWS, SIM_PULSE_USE_LOCKED, SIM_PULSE_ALIGNED, SIM_PULSE_RISING,
	SIM_PREDICT, SIM_ACK_AIDING,
	/* In the order of enum gnss_epoch_system. */
	SIM_USE_GPS, SIM_USE_GLONASS, SIM_USE_GALILEO, SIM_USE_SBAS, SIM_USE_QZSS, SIM_USE_BEIDOU,
	SIM_UBX_IN, SIM_NMEA_IN, SIM_RTCM3_IN, SIM_UBX_OUT, SIM_NMEA_OUT, SIM_RTCM3_OUT,
	SIM_TIME_MODE, SIM_GEODETIC, SIM_X_FINE, SIM_Y_FINE, SIM_Z_FINE,
	SIM_TIME_GRID, SIM_PULSE_BY_FREQUENCY, SIM_PULSE_BY_LENGTH,
	SIM_UTC_VARIANT, SIM_PLATFORM, SIM_ELEVATION_MASK, SIM_TIME_REFERENCE,
	SIM_CABLE_DELAY, SIM_STATION, SIM_MEASUREMENT_MS, SIM_MEASUREMENTS,
	SIM_X, SIM_Y, SIM_Z, SIM_POSITION_ACCURACY, SIM_SURVEY_SECONDS, SIM_SURVEY_LIMIT,
	SIM_PULSE_PERIOD, SIM_PULSE_LOCKED_PERIOD, SIM_PULSE_LENGTH, SIM_PULSE_LOCKED_LENGTH,
	SIM_UART_BAUD,
	SIM_UBX_ITEMS
};

enum sim_ubx_time_mode { SIM_MOVING, SIM_SURVEYING, SIM_FIXED };

#define SIM_UBX_MAX_OUTPUTS	48

/* @rates go with sim_ubx_outputs[]. */
struct sim_ubx_config {
	s64 items[SIM_UBX_ITEMS];
	u8 rates[SIM_UBX_MAX_OUTPUTS][SIM_UBX_PORTS];
};

/* Metres. @mean is that of @count Earth-centred positions. */
struct sim_ubx_survey {
	unsigned int count;
	s64 elapsed_ms;
	double mean[3];
	double sigma;
	bool done;
};

/* What it has beyond a struct sim_receiver. It hears nothing before @deaf_until. */
struct sim_ubx_state {
	struct sim_ubx_config factory, flash, ram;
	struct sim_ubx_survey survey;
	s64 booted_at;
	s64 deaf_until;
};

extern struct sim_ubx_state sim_ubx;

/* A frame under construction. Start with sim_ubx_begin(). */
struct sim_ubx_packet {
	u16 type;
	size_t length;
	u8 frame[GNSS_EPOCH_MAX_LONG_FRAME];
};

/**
 * struct sim_ubx_output - a periodic message
 * @type: its class and id, as CFG-MSG has them
 * @key: of its rate on port 0
 * @products: mask of those that have it
 * @shipped: it is on as shipped
 * @in_ubx_setup: it is on with --protocol ubx
 * @put: a UBX message's payload; NULL for the others, and for one that never comes
 */
struct sim_ubx_output {
	u16 type;
	u32 key;
	enum sim_ubx_product products;
	bool shipped;
	bool in_ubx_setup;
	void (*put)(struct sim_ubx_packet *packet, const struct sim_receiver *rx,
		    const struct sim_view *view);
};

/* packet.c. Values are little-endian. */

void sim_ubx_begin(struct sim_ubx_packet *packet, u16 type);
void sim_ubx_put(struct sim_ubx_packet *packet, unsigned int bytes, u64 value);
void sim_ubx_put_zeros(struct sim_ubx_packet *packet, size_t count);
void sim_ubx_put_bytes(struct sim_ubx_packet *packet, const void *data, size_t size);
void sim_ubx_send(struct sim_output *out, struct sim_ubx_packet *packet);
u64 sim_ubx_get(const u8 *data, unsigned int bytes);

/* config.c */

/* Sets the factory's settings; with @ubx, for UBX in place of NMEA. */
void sim_ubx_prepare(struct sim_receiver *rx, bool ubx);

/* Put @config in force. False if the product cannot do that. */
bool sim_ubx_configure(struct sim_receiver *rx, const struct sim_ubx_config *config);

/* Take up the saved settings. */
void sim_ubx_load(struct sim_receiver *rx);

/* An F9P's key of number @index; 0 after the last. */
u32 sim_ubx_key(unsigned int index);

static inline unsigned int sim_ubx_key_size(u32 key)
{
	unsigned int code = key >> 28 & 7;

	return code > 2 ? 1 << (min(code, 5U) - 2) : 1;
}

/* Both are false for a key that an F9P lacks. */
bool sim_ubx_get_key(const struct sim_ubx_config *config, u32 key, u64 *value);
bool sim_ubx_set_key(struct sim_ubx_config *config, u32 key, u64 value);

/* legacy.c. Returns whether to acknowledge. */

bool sim_ubx_obey_legacy(struct sim_receiver *rx, const struct gnss_frame *frame);

/* commands.c */

void sim_ubx_obey(struct sim_receiver *rx, const struct gnss_frame *frame, bool refuse);
void sim_ubx_greet(struct sim_receiver *rx);

/* assist.c */

void sim_ubx_take_assistance(struct sim_receiver *rx, const struct gnss_frame *frame,
			     bool refuse);

/* reports.c. In the order of sending; the last has type 0. */

extern const struct sim_ubx_output sim_ubx_outputs[];

/* cycle.c */

void sim_ubx_send_epoch(const struct sim_receiver *rx, const struct sim_epoch *epoch,
			struct sim_output *out);

/* The answer to a poll, if @type is that of a periodic UBX message. */
void sim_ubx_send_polled(struct sim_receiver *rx, u16 type);

/* Whether it holds a position, and if so which, in Earth-centred metres. */
bool sim_ubx_held_position(double *position);

#endif /* GNSS_SIM_UBLOX_H */
