/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Shows subscribers what passes between receiver and host. */
#ifndef GNSS_CORE_TRACE_H
#define GNSS_CORE_TRACE_H

#include "receiver.h"

/* Process context. @raw_ns is on CLOCK_MONOTONIC_RAW; @size may be 0. */
void gnss_trace(struct gnss_receiver *rx, enum gnss_epoch_trace_type type, s64 raw_ns,
		const u8 *data, size_t size);

#endif /* GNSS_CORE_TRACE_H */
