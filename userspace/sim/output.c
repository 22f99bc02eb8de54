// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Builds payloads and queues them as frames. */
#include <assert.h>
#include <stdarg.h>
#include <stdio.h>

#include "output.h"
#include "portable/families/piksi/envelope.h"
#include "portable/families/unistar/envelope.h"
#include "portable/standard/nmea/envelope.h"
#include "portable/standard/rtcm3/envelope.h"

static size_t payload_size(const struct sim_message *message)
{
	return DIV_ROUND_UP(message->bits, 8);
}

void sim_put_bits(struct sim_message *message, unsigned int width, u64 value)
{
	assert(message->bits + width <= GNSS_RTCM3_MAX_PAYLOAD * 8);
	gnss_bits_put(message->payload, message->bits, width, value);
	message->bits += width;
}

void sim_put_bytes(struct sim_message *message, const void *data, size_t size)
{
	for (size_t i = 0; i < size; i++)
		sim_put_bits(message, 8, ((const u8 *)data)[i]);
}

static void put_formatted(struct sim_message *message, const char *format,
			  va_list arguments)
{
	size_t used = payload_size(message);
	size_t room = sizeof(message->payload) - used;
	size_t length = vsnprintf((char *)message->payload + used, room, format,
				  arguments);

	message->bits = (used + min(length, room - 1)) * 8;
}

void sim_put_text(struct sim_message *message, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	put_formatted(message, format, arguments);
	va_end(arguments);
}

void sim_put_le(struct sim_message *message, unsigned int bytes, u64 value)
{
	for (; bytes; bytes--, value >>= 8)
		sim_put_bits(message, 8, value);
}

void sim_put_float(struct sim_message *message, float value)
{
	u32 bits;

	memcpy(&bits, &value, sizeof(bits));
	sim_put_le(message, sizeof(bits), bits);
}

void sim_put_double(struct sim_message *message, double value)
{
	u64 bits;

	memcpy(&bits, &value, sizeof(bits));
	sim_put_le(message, sizeof(bits), bits);
}

void sim_send_bytes(struct sim_output *out, const void *data, size_t size)
{
	if (size > sizeof(out->data) - out->size)
		return;
	memcpy(out->data + out->size, data, size);
	if (!out->screen || out->screen(out, out->data + out->size, size))
		out->size += size;
}

/* Returns the payload's size. */
static size_t place_payload(u8 *at, const struct sim_message *message)
{
	memcpy(at, message->payload, payload_size(message));
	return payload_size(message);
}

void sim_send_nmea(struct sim_output *out, const struct sim_message *message)
{
	u8 frame[GNSS_EPOCH_MAX_FRAME];
	size_t size = place_payload(frame + GNSS_NMEA_HEADER, message);

	sim_send_bytes(out, frame, gnss_nmea_seal(frame, size));
}

void sim_send_rtcm3(struct sim_output *out, const struct sim_message *message)
{
	u8 frame[GNSS_EPOCH_MAX_FRAME];
	size_t size = place_payload(frame + GNSS_RTCM3_HEADER, message);

	sim_send_bytes(out, frame, gnss_rtcm3_seal(frame, size));
}

void sim_send_sbp(struct sim_output *out, u16 type, u16 sender,
		  const struct sim_message *message)
{
	u8 frame[GNSS_EPOCH_MAX_FRAME];
	size_t size = place_payload(frame + GNSS_SBP_HEADER, message);

	size = min_t(size_t, size, GNSS_SBP_MAX_PAYLOAD);
	sim_send_bytes(out, frame, gnss_sbp_seal(frame, type, sender, size));
}

void sim_send_unistar(struct sim_output *out, const char *id,
		      const struct sim_message *message)
{
	u8 frame[GNSS_EPOCH_MAX_FRAME];
	size_t size = place_payload(frame + GNSS_UNISTAR_HEADER, message);

	size = gnss_unistar_seal(frame, GNSS_UNISTAR_TYPE(id[0], id[1]), size);
	frame[size++] = '\n';
	sim_send_bytes(out, frame, size);
}

void sim_send_sentence(struct sim_output *out, const char *format, ...)
{
	struct sim_message message = {};
	va_list arguments;

	va_start(arguments, format);
	put_formatted(&message, format, arguments);
	va_end(arguments);
	sim_send_nmea(out, &message);
}
