/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A frame's fields, as its layout names them. */
#ifndef GNSS_MESSAGES_DECODE_H
#define GNSS_MESSAGES_DECODE_H

#include "message.h"

#define DECODED_MAX_VALUES	16384

enum value_kind {
	VALUE_UNSIGNED,
	VALUE_SIGNED,
	VALUE_REAL,
	VALUE_NUMERAL,	/* a number as a sentence spells it */
	VALUE_TEXT,
	VALUE_BYTES,
	VALUE_EMPTY,	/* an empty field of a sentence */
	VALUE_STRUCT,	/* its members follow, then VALUE_STRUCT_END */
	VALUE_STRUCT_END,
	VALUE_ARRAY,	/* its elements follow, without names, then VALUE_ARRAY_END */
	VALUE_ARRAY_END,
};

struct value {
	enum value_kind kind;
	const char *name;
	union {
		u64 natural;
		s64 integer;
		double real;
		struct {
			const u8 *data;
			size_t length;
		};
	};
};

/**
 * struct decoded - the result of message_decode(); large
 * @key: the frame's
 * @message: its row, or NULL if it is unknown or does not fit its layout
 * @extra: what follows the last field; without @message, the whole payload
 * @extra_length: bytes at @extra
 * @count: entries in @values
 * @values: the fields in order; they may point into the frame
 * @pool: holds text and bytes that were not aligned
 */
struct decoded {
	struct message_key key;
	struct message *message;
	const u8 *extra;
	size_t extra_length;
	size_t count;
	struct value values[DECODED_MAX_VALUES];
	u8 pool[2 * GNSS_EPOCH_MAX_LONG_FRAME];
};

void message_decode(const struct gnss_frame *frame, struct decoded *decoded);

#endif /* GNSS_MESSAGES_DECODE_H */
