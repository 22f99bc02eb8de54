/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Tells a receiver's make from what it sends. */
#ifndef GNSSCTL_MAKE_H
#define GNSSCTL_MAKE_H

#include "portable/epoch/frame.h"

/**
 * struct make - what the frames so far suggest; starts as zeros
 * @advice: which compatible would give more, in lines, or NULL
 * @sure: it rests on the maker's own messages
 * @in_order: the latest sentences that came as a u-blox's do
 */
struct make {
	const char *advice;
	bool sure;
	unsigned int in_order;
};

void make_add_frame(struct make *make, const struct gnss_frame *frame);

/* Start to keep the frames of a generic receiver's open @node. Negative for any other. */
int make_listen(int node);

/* Look at what has been kept, and close @fd. Returns the advice, or NULL. */
const char *make_conclude(int fd);

#endif /* GNSSCTL_MAKE_H */
