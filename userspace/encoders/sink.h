/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef GNSS_ENCODERS_SINK_H
#define GNSS_ENCODERS_SINK_H

#include <stddef.h>

/* Where an encoder's frames go. Each call of @send has one, whole. */
struct frame_sink {
	void (*send)(void *context, const void *frame, size_t size);
	void *context;
};

#endif /* GNSS_ENCODERS_SINK_H */
