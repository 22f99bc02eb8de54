// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "nav/broadcast.h"
#include "nav_parity.h"
#include "portable/standard/rtcm3/envelope.h"

#define WORDS		10
#define WORD_BITS	30

static u32 bits_at(const u8 *frame, unsigned int position, unsigned int width)
{
	return nav_get_bits(frame, position, width, NAV_MSB_FIRST);
}

static void seal_lnav(u8 *frame)
{
	static const u32 taps[] = {
		0xbb1f3480, 0x5d8f9a40, 0xaec7cd00, 0x5763e680, 0x6bb1f340, 0x8b7a89c0,
	};

	frame[0] = 0x8b;
	for (unsigned int at = 0; at < WORDS * WORD_BITS; at += WORD_BITS) {
		u32 word = at ? bits_at(frame, at - 2, 32) : bits_at(frame, 0, WORD_BITS);

		for (size_t i = 0; i < ARRAY_SIZE(taps); i++)
			gnss_bits_put(frame, at + 24 + i, 1, hweight32(word & taps[i]));
	}
}

static void put_bch(u8 *frame, unsigned int data, unsigned int check)
{
	u32 code = bits_at(frame, data, 11) << 4;

	while (fls(code) > 4)
		code ^= 0x13 << (fls(code) - 5);
	gnss_bits_put(frame, check, 4, code);
}

static void seal_beidou(u8 *frame)
{
	gnss_bits_put(frame, 0, 11, 0x712);
	put_bch(frame, 15, 26);
	for (unsigned int at = WORD_BITS; at < WORDS * WORD_BITS; at += WORD_BITS) {
		put_bch(frame, at, at + 22);
		put_bch(frame, at + 11, at + 26);
	}
}

static void seal_glonass(u8 *frame)
{
	unsigned int check = 0, ones = 0, position = 2;

	for (int at = 76; at >= 0; at--) {
		position += hweight32(position + 1) == 1 ? 2 : 1;
		ones += bits_at(frame, at, 1);
		check ^= position * bits_at(frame, at, 1);
	}
	gnss_bits_put(frame, 77, 8, (ones + hweight32(check)) << 7 | check);
}

static void seal_navic(u8 *frame)
{
	u8 aligned[33] = {};

	nav_copy_bits(aligned, 2, frame, 0, 262);
	gnss_bits_put(frame, 262, 24, gnss_crc24q(aligned, sizeof(aligned)));
}

void fuzz_raw_frame(struct nav_reader *reader, u8 selector, const u8 *data, size_t size)
{
	static const struct {
		enum gnss_epoch_system system;
		unsigned int satellite, bits;
		void (*seal)(u8 *frame);
	} senders[] = {
		{ GNSS_EPOCH_SYSTEM_GPS, 7, 300, seal_lnav },
		{ GNSS_EPOCH_SYSTEM_QZSS, 2, 300, seal_lnav },
		{ GNSS_EPOCH_SYSTEM_GALILEO, 11, 128, NULL },
		{ GNSS_EPOCH_SYSTEM_BEIDOU, 20, 300, seal_beidou },
		{ GNSS_EPOCH_SYSTEM_BEIDOU, 3, 300, seal_beidou },
		{ GNSS_EPOCH_SYSTEM_NAVIC, 9, 286, seal_navic },
		{ GNSS_EPOCH_SYSTEM_GLONASS, 9, 85, seal_glonass },
	}, *sender;
	u8 frame[NAV_RAW_FRAME_MAX] = {};

	sender = &senders[(selector & 0x7f) % ARRAY_SIZE(senders)];
	memcpy(frame, data, min(size, sizeof(frame)));
	if (sender->seal)
		sender->seal(frame);
	nav_raw_frame(reader, &(struct nav_raw_frame){
		.system = sender->system, .satellite = sender->satellite, .data = frame,
		.bits = sender->bits,
	});
}
