/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The receiver's transmit queue, and the frames that go into it. */
#ifndef GNSS_SIM_OUTPUT_H
#define GNSS_SIM_OUTPUT_H

#include <math.h>

#include "portable/standard/rtcm3/envelope.h"

#define SIM_QUEUE_SIZE	65536

/*
 * Bytes waiting for the line. A frame that does not fit is dropped whole, and so
 * is one that @screen, if there is one, does not pass. It may also alter it.
 */
struct sim_output {
	bool (*screen)(struct sim_output *out, u8 *frame, size_t size);
	size_t size;
	u8 data[SIM_QUEUE_SIZE];
};

/* A payload under construction. Start with all of it zero. */
struct sim_message {
	unsigned int bits;
	u8 payload[GNSS_RTCM3_MAX_PAYLOAD + 1];
};

#define SIM_PRINTF(at)	__attribute__((__format__(__printf__, at, (at) + 1)))

/* The low @width bits of @value, most significant first. */
void sim_put_bits(struct sim_message *message, unsigned int width, u64 value);

/* The same for @value counted in @unit, rounded to the nearest. */
static inline void sim_put_scaled(struct sim_message *message, unsigned int width,
				  double value, double unit)
{
	sim_put_bits(message, width, llround(value / unit));
}

void sim_put_bytes(struct sim_message *message, const void *data, size_t size);
void sim_put_text(struct sim_message *message, const char *format, ...) SIM_PRINTF(2);

/* Little-endian. */
void sim_put_le(struct sim_message *message, unsigned int bytes, u64 value);
void sim_put_float(struct sim_message *message, float value);
void sim_put_double(struct sim_message *message, double value);

void sim_send_bytes(struct sim_output *out, const void *data, size_t size);
void sim_send_nmea(struct sim_output *out, const struct sim_message *message);
void sim_send_rtcm3(struct sim_output *out, const struct sim_message *message);
void sim_send_sbp(struct sim_output *out, u16 type, u16 sender,
		  const struct sim_message *message);
void sim_send_unistar(struct sim_output *out, const char *id,
		      const struct sim_message *message);

/* A whole sentence, given what stands between '$' and '*'. */
void sim_send_sentence(struct sim_output *out, const char *format, ...) SIM_PRINTF(2);

#endif /* GNSS_SIM_OUTPUT_H */
