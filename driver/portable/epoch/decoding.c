// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What the decoders of all protocols learn together. */
#include "decoding.h"

struct gnss_epoch_sv gnss_glonass_sv(struct gnss_decoder *decoder,
				     unsigned int slot, int channel)
{
	struct gnss_epoch_sv sv = gnss_sv(GNSS_EPOCH_SYSTEM_GLONASS, slot);
	bool told = channel >= GNSS_MIN_CHANNEL && channel <= GNSS_MAX_CHANNEL;

	if (told)
		sv.channel = channel;
	if (!slot || slot > GNSS_GLONASS_SLOTS)
		return sv;

	if (told)
		decoder->glonass_channel[slot] = channel;
	sv.channel = decoder->glonass_channel[slot];
	return sv;
}
