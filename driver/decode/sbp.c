// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "decoder.h"

int gnss_sbp_decode(struct gnss_decoder *decoder,
		const struct gnss_frame *frame)
{
	return 0;
}
