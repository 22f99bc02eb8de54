/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The real captures, which are not part of the tree. */
#ifndef SELFTESTS_CAPTURE_H
#define SELFTESTS_CAPTURE_H

#include <stdio.h>

/* NULL if it is absent, so that the test can skip. Under CI that is fatal. */
FILE *open_capture(const char *name);

#endif /* SELFTESTS_CAPTURE_H */
