// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Joins the framer, the protocols' decoders and the assembler. */
#include "decoder.h"
#include "portable/standard/nmea/nmea.h"
#include "portable/standard/rtcm3/rtcm3.h"

/* A frame that the standard does not define is offered to each family in turn. */
static int decode(struct gnss_decoder *decoder, const struct gnss_frame *frame)
{
	const struct gnss_family *family;
	int ret = -ENOMSG;
	unsigned int i;

	if (frame->protocol == GNSS_EPOCH_PROTOCOL_NMEA)
		ret = gnss_nmea_decode(decoder, frame);
	else if (frame->protocol == GNSS_EPOCH_PROTOCOL_RTCM3)
		ret = gnss_rtcm3_decode(decoder, frame);

	for (i = 0; ret == -ENOMSG && i < GNSS_FAMILY_COUNT; i++) {
		family = gnss_families[i];
		if (!family || !(family->decodes & BIT(frame->protocol)))
			continue;

		decoder->family_state = decoder->family_states[i];
		ret = family->decode(decoder, frame);
	}
	return ret == -ENOMSG ? 0 : ret;
}

static noinline_for_stack void decode_and_count(struct gnss_decoder *decoder,
						const struct gnss_frame *frame)
{
	int error;

	decoder->fault = (struct gnss_fault){};
	error = decode(decoder, frame);
	if (error)
		decoder->malformed++;
	if (decoder->sink->fault && (error || decoder->fault.spared))
		decoder->sink->fault(decoder, frame, &decoder->fault);
}

static void take_frame(struct gnss_framer *framer,
		       const struct gnss_frame *frame)
{
	struct gnss_decoder *decoder =
		container_of(framer, struct gnss_decoder, framer);

	if (decoder->sink->frame)
		decoder->sink->frame(decoder, frame);
	if (!decoder->sink->epoch)
		return;

	decode_and_count(decoder, frame);
	gnss_assembler_end(&decoder->assembler, framer->now_ns);
}

static void take_discard(struct gnss_framer *framer, const u8 *data, size_t size)
{
	struct gnss_decoder *decoder =
		container_of(framer, struct gnss_decoder, framer);

	decoder->sink->discard(decoder, data, size);
}

static void take_epoch(struct gnss_assembler *assembler,
		       struct gnss_epoch *epoch,
		       const struct gnss_epoch_view *view)
{
	struct gnss_decoder *decoder =
		container_of(assembler, struct gnss_decoder, assembler);

	decoder->sink->epoch(decoder, epoch, view);
}

static const struct gnss_framer_ops framer_ops = {
	.match = gnss_stream_match,
	.deliver = take_frame,
};

void gnss_decoder_init(struct gnss_decoder *decoder,
		       const struct gnss_sink *sink, unsigned int protocols,
		       int hint_day)
{
	memset(decoder, 0, offsetof(struct gnss_decoder, framer));
	memset(decoder->glonass_channel, GNSS_EPOCH_NO_CHANNEL,
	       sizeof(decoder->glonass_channel));
	decoder->sink = sink;
	gnss_framer_init(&decoder->framer, protocols, &framer_ops);
	if (sink->discard)
		decoder->framer.ops.discard = take_discard;
	gnss_assembler_init(&decoder->assembler, hint_day, take_epoch);
}

void gnss_decoder_expect(struct gnss_decoder *decoder, const struct gnss_model *model)
{
	decoder->maker_ids = model->profile->maker_ids;
}

void *gnss_decoder_state(struct gnss_decoder *decoder, const struct gnss_family *family)
{
	unsigned int i;

	for (i = 0; i < GNSS_FAMILY_COUNT; i++)
		if (gnss_families[i] == family)
			return decoder->family_states[i];
	return NULL;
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
