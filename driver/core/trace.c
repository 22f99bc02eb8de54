// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Shows subscribers what passes between receiver and host. */
#include "trace.h"

void gnss_trace(struct gnss_receiver *rx, enum gnss_epoch_trace_type type, s64 raw_ns,
		const u8 *data, size_t size)
{
	struct gnss_epoch_trace trace = {
		.raw = raw_ns,
		.type = type,
		.byte_ns = READ_ONCE(rx->decoder.framer.byte_ns),
	};

	if (!gnss_queue_is_wanted(&rx->queue, GNSS_EPOCH_KIND_TRACE))
		return;

	for (;;) {
		trace.length = min_t(size_t, size, GNSS_EPOCH_MAX_LONG_FRAME);
		gnss_queue_put_trace(&rx->queue, &trace, data);
		size -= trace.length;
		if (!size)
			return;
		data += trace.length;
	}
}
