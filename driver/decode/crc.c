// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The protocols' checksums. The kernel has no CRC-24Q, and its CRC-16 is
 * optional and goes byte by byte.
 *
 * Both CRCs start from zero and take the most significant bit first, so one
 * routine serves both if their registers sit at the top of 32 bits.
 */
#include "crc.h"

#define CRC24Q_POLYNOMIAL	0x864cfb00
#define CRC16_POLYNOMIAL	0x10210000
#define SLICES			12

/* slice[n][b] is the CRC of byte b followed by n zero bytes. */
struct crc_table {
	u32 slice[SLICES][256];
};

static struct crc_table crc24q_table, crc16_table;

static void fill_table(struct crc_table *table, u32 polynomial)
{
	unsigned int byte, n, bit;

	for (byte = 0; byte < 256; byte++) {
		u32 crc = byte << 24;

		for (n = 0; n < SLICES; n++) {
			for (bit = 0; bit < 8; bit++)
				crc = crc << 1 ^ (crc >> 31 ? polynomial : 0);
			table->slice[n][byte] = crc;
		}
	}
}

#ifndef __KERNEL__
__attribute__((__constructor__))
#endif
void gnss_crc_init(void)
{
	fill_table(&crc24q_table, CRC24Q_POLYNOMIAL);
	fill_table(&crc16_table, CRC16_POLYNOMIAL);
}

/* The CRC of @word followed by as many zero bytes as @slice is into its table. */
static __always_inline u32 crc_of_word(const u32 (*slice)[256], u32 word)
{
	return (slice[3][word >> 24] ^ slice[2][(u8)(word >> 16)]) ^
	       (slice[1][(u8)(word >> 8)] ^ slice[0][(u8)word]);
}

static u32 crc(const struct crc_table *table, const u8 *data, size_t size)
{
	const u32 (*slice)[256] = table->slice;
	u32 sum = 0;

	/* Only the first word of each step waits for the step before. */
	for (; size >= SLICES; size -= SLICES, data += SLICES) {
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

u32 gnss_crc24q(const u8 *data, size_t size)
{
	return crc(&crc24q_table, data, size) >> 8;
}

u16 gnss_crc16(const u8 *data, size_t size)
{
	return crc(&crc16_table, data, size) >> 16;
}

u8 gnss_nmea_checksum(const u8 *data, size_t size)
{
	u64 sum = 0;

	for (; size >= sizeof(sum); size -= sizeof(sum), data += sizeof(sum))
		sum ^= get_unaligned_le64(data);
	while (size--)
		sum ^= *data++;
	sum ^= sum >> 32;
	sum ^= sum >> 16;
	return sum ^ sum >> 8;
}

u8 gnss_unistar_checksum(const u8 *data, size_t size)
{
	size_t words = size / sizeof(u64), i;
	u64 lanes = 0;
	u8 sum = 0;

	/* Four steps rotate a byte fully, so whole words can be folded first. */
	for (; words; words--, data += sizeof(u64))
		lanes ^= get_unaligned_le64(data);
	for (i = 0; i < sizeof(u64); i++, lanes >>= 8)
		sum = rol8(sum, 2) ^ (u8)lanes;
	for (i = 0; i < size % sizeof(u64); i++)
		sum = rol8(sum, 2) ^ data[i];
	return rol8(sum, 2);
}
