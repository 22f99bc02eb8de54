/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A message under construction; private to the RTCM3 encoder. */
#ifndef GNSS_ENCODERS_RTCM3_MESSAGE_H
#define GNSS_ENCODERS_RTCM3_MESSAGE_H

#include "portable/standard/rtcm3/rtcm3.h"
#include "rtcm3.h"

struct rtcm3_message {
	unsigned int bits;
	u8 frame[GNSS_RTCM3_HEADER + GNSS_RTCM3_MAX_PAYLOAD + GNSS_RTCM3_TRAILER];
};

static inline void put_bits(struct rtcm3_message *message, unsigned int width, u64 value)
{
	assert(message->bits + width <= GNSS_RTCM3_MAX_PAYLOAD * 8);
	gnss_bits_put(message->frame + GNSS_RTCM3_HEADER, message->bits, width, value);
	message->bits += width;
}

static inline void begin_message(struct rtcm3_message *message,
				 const struct rtcm3_writer *writer, unsigned int number)
{
	memset(message, 0, sizeof(*message));
	put_bits(message, GNSS_RTCM3_TYPE_BITS, number);
	put_bits(message, GNSS_RTCM3_STATION_BITS, writer->station);
}

static inline void send_message(struct rtcm3_message *message, const struct rtcm3_writer *writer)
{
	writer->sink.send(writer->sink.context, message->frame,
			  gnss_rtcm3_seal(message->frame, DIV_ROUND_UP(message->bits, 8)));
}

#endif /* GNSS_ENCODERS_RTCM3_MESSAGE_H */
