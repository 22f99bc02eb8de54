// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* UBX: dispatch. */
#include "ubx.h"

int gnss_ubx_decode(struct gnss_decoder *decoder, const struct gnss_frame *frame)
{
	return 0;
}
