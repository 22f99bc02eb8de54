/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* UBX, the binary protocol of u-blox. */
#ifndef GNSS_UBLOX_UBX_H
#define GNSS_UBLOX_UBX_H

#include "envelope.h"
#include "messages.h"
#include "portable/epoch/decoding.h"

/* Returns 0, for an unknown message too, or -EBADMSG. */
int gnss_ubx_decode(struct gnss_decoder *decoder, const struct gnss_frame *frame);

#endif /* GNSS_UBLOX_UBX_H */
