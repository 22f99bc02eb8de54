// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The messages that describe a station. */
#include <math.h>

#include "rtcm3_message.h"

static void put_length(struct rtcm3_message *message, unsigned int width, s64 nm)
{
	put_bits(message, width, llround(nm / 1e5));
}

void rtcm3_encode_position(const struct rtcm3_writer *writer,
			   const struct gnss_epoch_station *station)
{
	bool has_height = GNSS_EPOCH_HAS(station, antenna_height);
	struct rtcm3_message message;

	begin_message(&message, writer, has_height ? 1006 : 1005);
	put_bits(&message, 6, 0);	/* ITRF year */
	for (int system = GNSS_EPOCH_SYSTEM_GPS; system <= GNSS_EPOCH_SYSTEM_GALILEO; system++)
		put_bits(&message, 1, writer->systems >> system);
	put_bits(&message, 1, 0);	/* a physical station */
	put_length(&message, 38, station->x);
	put_bits(&message, 2, 0);	/* oscillator, reserved */
	put_length(&message, 38, station->y);
	put_bits(&message, 2, 0);	/* quarter cycles unspecified */
	put_length(&message, 38, station->z);
	if (has_height)
		put_length(&message, 16, station->antenna_height);
	send_message(&message, writer);
}

static void put_text(struct rtcm3_message *message, const char *text)
{
	size_t length = text ? strnlen(text, RTCM3_MAX_TEXT) : 0;

	put_bits(message, 8, length);
	for (size_t i = 0; i < length; i++)
		put_bits(message, 8, text[i]);
}

void rtcm3_encode_equipment(const struct rtcm3_writer *writer,
			    const struct rtcm3_equipment *equipment)
{
	struct rtcm3_message message;

	begin_message(&message, writer, 1033);
	put_text(&message, equipment->antenna);
	put_bits(&message, 8, equipment->antenna_setup);
	put_text(&message, equipment->antenna_serial);
	put_text(&message, equipment->receiver);
	put_text(&message, equipment->firmware);
	put_text(&message, equipment->receiver_serial);
	send_message(&message, writer);
}

void rtcm3_encode_glonass_biases(const struct rtcm3_writer *writer,
				 const struct rtcm3_glonass_biases *biases)
{
	struct rtcm3_message message;

	begin_message(&message, writer, 1230);
	put_bits(&message, 1, biases->aligned);
	put_bits(&message, 3, 0);
	put_bits(&message, 4, biases->mask);
	for (size_t i = 0; i < ARRAY_SIZE(biases->bias); i++)
		if (biases->mask & 8 >> i)
			put_bits(&message, 16, biases->bias[i]);
	send_message(&message, writer);
}
