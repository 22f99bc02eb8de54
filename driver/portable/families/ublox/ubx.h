/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* UBX, the binary protocol of u-blox. */
#ifndef GNSS_UBLOX_UBX_H
#define GNSS_UBLOX_UBX_H

#include "envelope.h"
#include "messages.h"
#include "portable/epoch/decoding.h"

#define UBX_SATELLITES	64	/* of one system */

/**
 * struct gnss_ubx - what one UBX message leaves for the next
 * @timeless: the receiver last said that its iTOW only counts from boot
 * @utc_stated: a message has given UTC itself, for the epoch at @utc_tow_ms
 * @no_fix: the epoch at @fix_tow_ms has none
 * @monitor_muted: so many more MON messages yield to SEC-SIG on jamming
 * @meas_muted: so many more ESF-MEAS yield to ESF-RAW
 * @utc_tow_ms: see @utc_stated
 * @fix_tow_ms: see @no_fix
 * @uptime_ms: the latest, with the wraps that its 32 bits have made
 * @raw_tow_ns: the time of the latest observations
 * @shifted: masks of each satellite's signals that had half a cycle subtracted
 * @fix: the solution being read
 */
struct gnss_ubx {
	bool timeless;
	bool utc_stated;
	bool no_fix;
	u8 monitor_muted;
	u8 meas_muted;
	u32 utc_tow_ms;
	u32 fix_tow_ms;
	u64 uptime_ms;
	s64 raw_tow_ns;
	u16 shifted[GNSS_SYSTEM_COUNT][UBX_SATELLITES];
	struct gnss_epoch_fix fix;
};

static_assert(sizeof(struct gnss_ubx) <= GNSS_FAMILY_STATE_SIZE, "no room in the decoder");

static inline struct gnss_ubx *ubx_state(const struct gnss_decoder *decoder)
{
	return decoder->family_state;
}

/* Returns 0, for an unknown message too, or -EBADMSG. */
int gnss_ubx_decode(struct gnss_decoder *decoder, const struct gnss_frame *frame);

#endif /* GNSS_UBLOX_UBX_H */
