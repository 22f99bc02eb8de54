/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef SELFTESTS_FUZZ_STREAM_H
#define SELFTESTS_FUZZ_STREAM_H

#include "portable/epoch/frame.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size);

/* Run the framer and @protocol's decoder on @data; abort if a promise breaks. */
int fuzz_stream(enum gnss_epoch_protocol protocol, const u8 *data, size_t size);

#endif /* SELFTESTS_FUZZ_STREAM_H */
