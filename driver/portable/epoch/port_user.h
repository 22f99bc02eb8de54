/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Userspace stand-ins for the kernel facilities that port.h promises. */
#ifndef GNSS_PORT_USER_H
#define GNSS_PORT_USER_H

#include <assert.h>
#include <ctype.h>
#include <endian.h>
#include <errno.h>
#include <limits.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <linux/types.h>

typedef __u8 u8;
typedef __s8 s8;
typedef __u16 u16;
typedef __s16 s16;
typedef __u32 u32;
typedef __s32 s32;
typedef __u64 u64;
typedef __s64 s64;

#define U8_MAX		UINT8_MAX
#define U16_MAX		UINT16_MAX
#define S16_MAX		INT16_MAX
#define S16_MIN		INT16_MIN
#define U32_MAX		UINT32_MAX
#define S32_MAX		INT32_MAX
#define S32_MIN		INT32_MIN
#define U64_MAX		((u64)UINT64_MAX)
#define S64_MAX		((s64)INT64_MAX)
#define S64_MIN		((s64)INT64_MIN)

#define MSEC_PER_SEC	1000L
#define NSEC_PER_USEC	1000L
#define NSEC_PER_MSEC	1000000L
#define NSEC_PER_SEC	1000000000L

#ifndef ARRAY_SIZE
#define ARRAY_SIZE(array)	(sizeof(array) / sizeof((array)[0]))
#endif
#define BIT(n)			(1UL << (n))
#define BIT_ULL(n)		(1ULL << (n))
#define GENMASK(high, low)	((~0U >> (31 - (high))) & (~0U << (low)))
#define GENMASK_ULL(high, low)	((~0ULL >> (63 - (high))) & (~0ULL << (low)))
#define DIV_ROUND_UP(n, d)	(((n) + (d) - 1) / (d))

#define likely(x)		__builtin_expect(!!(x), 1)
#define unlikely(x)		__builtin_expect(!!(x), 0)
#define fallthrough		__attribute__((__fallthrough__))
#define noinline_for_stack
#define GNSS_LEFT_OUT(folder)	0
#define __gnss_startup		__attribute__((__constructor__))
#define OPTIMIZER_HIDE_VAR(x)	__asm__("" : "+r" (x))
#define container_of(pointer, type, member) \
	((type *)((char *)(pointer) - offsetof(type, member)))

#define min(a, b) \
	({ __auto_type min_a = (a); __auto_type min_b = (b); min_a < min_b ? min_a : min_b; })
#define max(a, b) \
	({ __auto_type max_a = (a); __auto_type max_b = (b); max_a > max_b ? max_a : max_b; })
#define swap(a, b) \
	do { __auto_type swap_a = (a); (a) = (b); (b) = swap_a; } while (0)
#define min_t(type, a, b)	min((type)(a), (type)(b))
#define max_t(type, a, b)	max((type)(a), (type)(b))
#define clamp(x, low, high)	min(max(x, low), high)

/* As in the kernel, abs() takes an integer of any width. */
#define abs(x)			({ __auto_type abs_x = (x); abs_x < 0 ? -abs_x : abs_x; })

#define hweight32(x)		__builtin_popcount(x)
#define hweight64(x)		__builtin_popcountll(x)
#define __ffs(x)		__builtin_ctzl(x)
#define __ffs64(x)		__builtin_ctzll(x)

static inline int fls64(u64 x)
{
	return x ? 64 - __builtin_clzll(x) : 0;
}

static inline int fls(u32 x)
{
	return fls64(x);
}

static inline s64 sign_extend64(u64 value, int sign_bit)
{
	return (s64)(value << (63 - sign_bit)) >> (63 - sign_bit);
}

static inline s32 sign_extend32(u32 value, int sign_bit)
{
	return sign_extend64(value, sign_bit);
}

static inline u8 rol8(u8 value, unsigned int shift)
{
	return value << shift | value >> (8 - shift);
}

static inline int hex_to_bin(unsigned char c)
{
	if (c >= '0' && c <= '9')
		return c - '0';
	c |= 'a' ^ 'A';
	return c >= 'a' && c <= 'f' ? c - 'a' + 10 : -1;
}

#define hex_asc_upper_lo(x)	("0123456789ABCDEF"[(x) & 0xf])
#define hex_asc_upper_hi(x)	hex_asc_upper_lo((x) >> 4)

#define DEFINE_UNALIGNED(order, bits)						\
static inline u##bits get_unaligned_##order##bits(const void *p)		\
{										\
	u##bits value;								\
										\
	memcpy(&value, p, sizeof(value));					\
	return order##bits##toh(value);						\
}										\
static inline void put_unaligned_##order##bits(u##bits value, void *p)		\
{										\
	value = hto##order##bits(value);					\
	memcpy(p, &value, sizeof(value));					\
}

DEFINE_UNALIGNED(le, 16)
DEFINE_UNALIGNED(le, 32)
DEFINE_UNALIGNED(le, 64)
DEFINE_UNALIGNED(be, 16)
DEFINE_UNALIGNED(be, 32)
DEFINE_UNALIGNED(be, 64)

static inline u32 get_unaligned_be24(const void *p)
{
	return get_unaligned_be16(p) << 8 | ((const u8 *)p)[2];
}

static inline void put_unaligned_be24(u32 value, void *p)
{
	put_unaligned_be16(value >> 8, p);
	((u8 *)p)[2] = value;
}

static inline s64 div_s64(s64 dividend, s32 divisor)
{
	return dividend / divisor;
}

static inline s64 div_s64_rem(s64 dividend, s32 divisor, s32 *remainder)
{
	*remainder = dividend % divisor;
	return dividend / divisor;
}

static inline u64 div_u64(u64 dividend, u32 divisor)
{
	return dividend / divisor;
}

static inline u64 div_u64_rem(u64 dividend, u32 divisor, u32 *remainder)
{
	*remainder = dividend % divisor;
	return dividend / divisor;
}

static inline u64 div64_u64(u64 dividend, u64 divisor)
{
	return dividend / divisor;
}

static inline u32 int_sqrt64(u64 square)
{
	u32 root = 0, bit;

	for (bit = 1U << 31; bit; bit >>= 1)
		if ((u64)(root | bit) * (root | bit) <= square)
			root |= bit;
	return root;
}

/* (a * b) >> shift through a 128-bit product, for shifts of 1 to 64. */
static inline u64 mul_u64_u64_shr(u64 a, u64 b, unsigned int shift)
{
#ifdef __SIZEOF_INT128__
	return (__uint128_t)a * b >> shift;
#else
	u64 low = (a & U32_MAX) * (b & U32_MAX);
	u64 cross = (a >> 32) * (b & U32_MAX) + (low >> 32);
	u64 middle = (a & U32_MAX) * (b >> 32) + (cross & U32_MAX);
	u64 high = (a >> 32) * (b >> 32) + (cross >> 32) + (middle >> 32);

	return shift == 64 ? high : high << (64 - shift) | a * b >> shift;
#endif
}

#endif /* GNSS_PORT_USER_H */
