/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Binary layouts: one table of fields serves both reading and writing. */
#ifndef NAV_PACKING_H
#define NAV_PACKING_H

#include <stddef.h>

#include "nav/record.h"

enum nav_coding {
	NAV_END,
	NAV_AS_BROADCAST,	/* as nav_icd_field() has it */
	NAV_AS_COMPLEMENT,	/* the same, but in two's complement */
	NAV_WIDENED,		/* its scale, in a little-endian integer of @bits */
	NAV_UNSIGNED,
	NAV_SIGNED,
	NAV_MAGNITUDE,		/* a sign bit, then the magnitude */
	NAV_FLOAT,		/* IEEE 754, of 32 or 64 bits */
	NAV_SLICE,		/* some bits of a number; its slices add up */
	NAV_CONSTANT,		/* ignored when read, @scale when written */
	NAV_SPARE,		/* neither read nor written */
	NAV_GROUP,		/* the fields of @group */
};

/* value = raw * scale + bias */
struct nav_field {
	u8 coding;
	u8 param;
	u16 bits;
	double scale;
	double bias;
	const struct nav_field *group;
};

#define FIELD(c, p, n, s, b) \
	{ .coding = (c), .param = NAV_##p, .bits = (n), .scale = (s), .bias = (b) }
#define ICD(p)			FIELD(NAV_AS_BROADCAST, p, 0, 0, 0)
#define TWOS(p)			FIELD(NAV_AS_COMPLEMENT, p, 0, 0, 0)
#define WIDE(p, n)		FIELD(NAV_WIDENED, p, n, 0, 0)
#define UINT(p, n, scale)	FIELD(NAV_UNSIGNED, p, n, scale, 0)
#define SINT(p, n, scale)	FIELD(NAV_SIGNED, p, n, scale, 0)
#define SMAG(p, n, scale)	FIELD(NAV_MAGNITUDE, p, n, scale, 0)
#define F32(p, scale)		FIELD(NAV_FLOAT, p, 32, scale, 0)
#define F64(p, scale)		FIELD(NAV_FLOAT, p, 64, scale, 0)
#define SLICE(p, n, scale)	FIELD(NAV_SLICE, p, n, scale, 0)
#define CONSTANT(n, value)	{ .coding = NAV_CONSTANT, .bits = (n), .scale = (value) }
#define SPARE(n)		{ .coding = NAV_SPARE, .bits = (n) }
#define GROUP(fields)		{ .coding = NAV_GROUP, .group = (fields) }

/* Radians in a semicircle. */
#define SC			M_PI

enum nav_order {
	NAV_MSB_FIRST,	/* RTCM and the satellites */
	NAV_LSB_FIRST,	/* little-endian structures and their bit fields */
};

#define NAV_MESSAGE_MAX	1024

/**
 * struct nav_message - a record in some output format
 * @data: the bytes
 * @length: how many
 * @carried: the parameters that they hold
 * @refusal: if encoding failed, why
 */
struct nav_message {
	u8 data[NAV_MESSAGE_MAX];
	size_t length;
	bool carried[NAV_PARAMS];
	struct nav_text refusal;
};

/* Note why a record cannot be written. Returns false. */
bool nav_refuse(struct nav_message *message, const char *why);

/* Runs of fields that other formats take over from the broadcast. */
extern const struct nav_field nav_klobuchar[], nav_nequick[];
extern const struct nav_field nav_navic_clock[], nav_navic_orbit[];

/* How @rec's satellites broadcast @param. */
const struct nav_field *nav_icd_field(const struct nav_record *rec,
				      enum nav_param param);

u64 nav_get_bits(const u8 *data, size_t position, unsigned int bits,
		 enum nav_order order);
void nav_put_bits(u8 *data, size_t position, unsigned int bits,
		  enum nav_order order, u64 value);
void nav_copy_bits(u8 *to, size_t to_position, const u8 *from,
		   size_t from_position, size_t bits);

/* The kind and system of @rec give the ICD() fields their meaning. */
size_t nav_layout_bits(const struct nav_field *layout,
		       const struct nav_record *rec);

/* False, with @rec untouched, if @size bytes are too few. */
bool nav_unpack(const struct nav_field *layout, enum nav_order order,
		const u8 *data, size_t size, struct nav_record *rec);

/*
 * Write over @data, which must be large enough; an absent value becomes 0.
 * Returns the number of bytes, or 0 if a value does not fit. @message is told
 * what was carried or refused.
 */
size_t nav_pack(const struct nav_field *layout, enum nav_order order,
		const struct nav_record *rec, u8 *data,
		struct nav_message *message);

#endif /* NAV_PACKING_H */
