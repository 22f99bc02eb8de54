/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Guesses why a capture holds no frames. */
#ifndef GNSS_LIB_DIAGNOSE_H
#define GNSS_LIB_DIAGNOSE_H

#include "portable/epoch/port.h"

/* The likely cause, given a capture's first bytes and the protocols sought. */
const char *diagnose_capture(const u8 *data, size_t size, unsigned int protocols);

#endif /* GNSS_LIB_DIAGNOSE_H */
