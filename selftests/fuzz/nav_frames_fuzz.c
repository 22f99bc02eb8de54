// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The readers of ephemerides in frames. Checksums would keep a fuzzer out, so
 * the input is read twice: as a stream, and as payloads that are given theirs.
 */
#include <stdio.h>
#include <stdlib.h>

#include "nav_parity.h"
#include "nav_sink.h"
#include "portable/epoch/framer.h"
#include "portable/families/catalog.h"
#include "portable/families/piksi/envelope.h"
#include "portable/families/unistar/envelope.h"
#include "portable/standard/nmea/envelope.h"
#include "portable/standard/rtcm3/envelope.h"

#define PIECE_HEADER	2	/* what it is, and its length */
#define BROADCAST	0x80	/* it is a navigation frame */

static struct nav_reader *reader;

static void deliver(struct gnss_framer *framer, const struct gnss_frame *frame)
{
	nav_reader_frame(reader, frame);
}

static size_t seal_sentence(u8 *frame, unsigned int variant, const u8 *data, size_t size)
{
	static const char *const addresses[] = { "PSTMEPHEM", "PSTMALMANAC", "PSTMNAVM" };
	char *text = (char *)frame + GNSS_NMEA_HEADER, *end = text;
	unsigned int id = get_unaligned_le16(data) % 1024;

	variant %= ARRAY_SIZE(addresses);
	end += sprintf(end, "%s,%u,%u,", addresses[variant], variant == 2 ? data[1] >> 4 : id,
		       variant == 2 ? id : (unsigned int)size - 2);
	for (size_t i = 2; i < size; i++)
		end += sprintf(end, "%02x", data[i]);
	return gnss_nmea_seal(frame, end - text);
}

static size_t seal(u8 *frame, u8 what, const u8 *data, size_t size)
{
	switch (what % GNSS_PROTOCOL_COUNT) {
	case GNSS_EPOCH_PROTOCOL_NMEA:
		return seal_sentence(frame, what / GNSS_PROTOCOL_COUNT, data, size);
	case GNSS_EPOCH_PROTOCOL_RTCM3:
		memcpy(frame + GNSS_RTCM3_HEADER, data, size);
		return gnss_rtcm3_seal(frame, size);
	case GNSS_EPOCH_PROTOCOL_SBP:
		memcpy(frame + GNSS_SBP_HEADER, data + 1, size - 1);
		return gnss_sbp_seal(frame, data[0], 1, size - 1);
	default:
		memcpy(frame + GNSS_UNISTAR_HEADER, data + 2, size - 2);
		return gnss_unistar_seal(frame, get_unaligned_be16(data), size - 2);
	}
}

/* From a copy of its own size, so that a read beyond it is seen. */
static void read_piece(u8 what, const u8 *data, size_t size)
{
	u8 sealed[GNSS_EPOCH_MAX_FRAME], *copy;
	size_t length = seal(sealed, what, data, size);
	struct gnss_frame frame;

	copy = memcpy(malloc(length), sealed, length);
	if (gnss_frame_match(BIT(what % GNSS_PROTOCOL_COUNT), copy, length, &frame) ==
	    GNSS_MATCH_FRAME)
		nav_reader_frame(reader, &frame);
	free(copy);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	static struct gnss_framer framer;

	reader = fuzz_nav_reader(size);
	gnss_framer_init(&framer, GNSS_PROTOCOLS_ALL,
			 &(struct gnss_framer_ops){ gnss_stream_match, deliver });
	gnss_framer_feed(&framer, data, size, 0);
	gnss_framer_finish(&framer);

	for (size_t at = 0, length; at + PIECE_HEADER <= size; at += PIECE_HEADER + length) {
		length = min_t(size_t, data[at + 1], size - at - PIECE_HEADER);
		if (data[at] & BROADCAST)
			fuzz_raw_frame(reader, data[at], data + at + PIECE_HEADER, length);
		else if (length > 2)
			read_piece(data[at], data + at + PIECE_HEADER, length);
	}
	nav_reader_finish(reader);
	nav_reader_destroy(reader);
	return 0;
}
