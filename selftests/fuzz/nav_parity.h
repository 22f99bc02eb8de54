/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Gives a fuzzer's bytes the parity that lets them into the decoders. */
#ifndef FUZZ_NAV_PARITY_H
#define FUZZ_NAV_PARITY_H

#include "nav/reader.h"

/* Read @data as a navigation frame of the satellite that @selector picks. */
void fuzz_raw_frame(struct nav_reader *reader, u8 selector, const u8 *data, size_t size);

#endif /* FUZZ_NAV_PARITY_H */
