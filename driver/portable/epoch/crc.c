// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The kernel has no CRC-24Q, and its CRC-16 is optional and goes byte by byte. */
#include "crc.h"

void gnss_crc_fill(struct gnss_crc_table *table, u32 polynomial, unsigned int stride)
{
	unsigned int byte, n, bit;
	u32 power = 1;

	for (byte = 0; byte < 256; byte++) {
		u32 crc = byte << 24;

		for (n = 0; n < GNSS_CRC_SLICES; n++) {
			for (bit = 0; bit < 8; bit++)
				crc = crc << 1 ^ (crc >> 31 ? polynomial : 0);
			table->slice[n][byte] = crc;
		}
	}

	for (n = 0; n < GNSS_CRC_POWERS; n++) {
		table->power[n] = power;
		for (byte = 0; byte < stride; byte++)
			power = power << 8 ^ table->slice[0][power >> 24];
	}
}

/* The CRC of @word followed by as many zero bytes as @slice is into its table. */
static __always_inline u32 crc_of_word(const u32 (*slice)[256], u32 word)
{
	return (slice[3][word >> 24] ^ slice[2][(u8)(word >> 16)]) ^
	       (slice[1][(u8)(word >> 8)] ^ slice[0][(u8)word]);
}

u32 gnss_crc(const struct gnss_crc_table *table, u32 sum, const u8 *data, size_t size)
{
	const u32 (*slice)[256] = table->slice;

	/* Only the first word of each step waits for the step before. */
	for (; size >= GNSS_CRC_SLICES; size -= GNSS_CRC_SLICES, data += GNSS_CRC_SLICES) {
		u32 rest = crc_of_word(slice + 4, get_unaligned_be32(data + 4)) ^
			   crc_of_word(slice, get_unaligned_be32(data + 8));

		OPTIMIZER_HIDE_VAR(rest);
		sum = rest ^ crc_of_word(slice + 8, sum ^ get_unaligned_be32(data));
	}
	for (; size >= 4; size -= 4, data += 4)
		sum = crc_of_word(slice, sum ^ get_unaligned_be32(data));
	while (size--)
		sum = sum << 8 ^ slice[0][sum >> 24 ^ *data++];
	return sum;
}

/* Without carries: with every fourth bit alone, they fall into the gaps. */
static u64 multiply(u32 a, u32 b)
{
	const u64 m = 0x1111111111111111ULL;
	u64 a0 = a & m, a1 = a & m << 1, a2 = a & m << 2, a3 = a & m << 3;
	u64 b0 = b & m, b1 = b & m << 1, b2 = b & m << 2, b3 = b & m << 3;

	return ((a0 * b0 ^ a1 * b3 ^ a2 * b2 ^ a3 * b1) & m) |
	       ((a0 * b1 ^ a1 * b0 ^ a2 * b3 ^ a3 * b2) & m << 1) |
	       ((a0 * b2 ^ a1 * b1 ^ a2 * b0 ^ a3 * b3) & m << 2) |
	       ((a0 * b3 ^ a1 * b2 ^ a2 * b1 ^ a3 * b0) & m << 3);
}

u32 gnss_crc_advance(const struct gnss_crc_table *table, u32 sum, unsigned int strides)
{
	u64 product = multiply(sum, table->power[strides]);

	return product ^ crc_of_word(table->slice, product >> 32);
}
