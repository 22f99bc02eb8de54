// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Joins the framer, the protocols' decoders and the assembler. */
#include "decoder.h"

static void take_frame(struct gnss_framer *framer,
		       const struct gnss_frame *frame)
{
	struct gnss_decoder *decoder =
		container_of(framer, struct gnss_decoder, framer);

	if (decoder->sink->frame)
		decoder->sink->frame(decoder, frame);
	if (!decoder->sink->epoch)
		return;

	if (gnss_protocol_decode(decoder, frame))
		decoder->malformed++;
	gnss_assembler_end(&decoder->assembler, framer->now_ns);
}

static void take_epoch(struct gnss_assembler *assembler,
		       struct gnss_epoch *epoch,
		       const struct gnss_epoch_view *view)
{
	struct gnss_decoder *decoder =
		container_of(assembler, struct gnss_decoder, assembler);

	decoder->sink->epoch(decoder, epoch, view);
}

void gnss_decoder_init(struct gnss_decoder *decoder,
		       const struct gnss_sink *sink, unsigned int protocols,
		       int hint_day)
{
	memset(decoder, 0, offsetof(struct gnss_decoder, framer));
	memset(decoder->glonass_channel, GNSS_EPOCH_NO_CHANNEL,
	       sizeof(decoder->glonass_channel));
	decoder->sink = sink;
	gnss_framer_init(&decoder->framer, protocols, take_frame);
	gnss_assembler_init(&decoder->assembler, hint_day, take_epoch);
}

void gnss_decoder_feed(struct gnss_decoder *decoder, const u8 *data,
		       size_t size, s64 now_ns)
{
	gnss_framer_feed(&decoder->framer, data, size, now_ns);
}

void gnss_decoder_idle(struct gnss_decoder *decoder)
{
	gnss_framer_idle(&decoder->framer);
	gnss_assembler_flush(&decoder->assembler);
}

void gnss_decoder_finish(struct gnss_decoder *decoder)
{
	gnss_framer_finish(&decoder->framer);
	gnss_assembler_flush(&decoder->assembler);
}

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
