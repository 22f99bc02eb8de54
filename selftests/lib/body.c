// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <assert.h>

#include "body.h"

struct body body_of(const char *format, const double *values, size_t count)
{
	struct body body = {};

	assert(strlen(format) == count);
	for (; *format; format++, values++) {
		float narrow = *values;
		size_t size = *format == 'd' ? 8 : *format == 'f' ? 4 : *format - '0';
		u32 word;
		u64 bits;

		memcpy(&word, &narrow, sizeof(word));
		memcpy(&bits, values, sizeof(bits));
		if (*format != 'd')
			bits = *format == 'f' ? word : (u64)(s64)*values;
		put_unaligned_le64(bits, body.data + body.size);
		body.size += size;
	}
	return body;
}
