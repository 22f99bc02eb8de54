/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the fuzzers of navigation data do with each record. */
#ifndef FUZZ_NAV_SINK_H
#define FUZZ_NAV_SINK_H

#include "nav/reader.h"

/* A reader whose records are computed, and written in every format. */
struct nav_reader *fuzz_nav_reader(size_t input_size);

#endif /* FUZZ_NAV_SINK_H */
