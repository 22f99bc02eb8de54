// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <assert.h>
#include <stdarg.h>
#include <stdio.h>

#include "feed.h"
#include "portable/families/catalog.h"
#include "portable/families/piksi/envelope.h"
#include "portable/families/ublox/envelope.h"
#include "portable/families/unistar/envelope.h"
#include "portable/standard/nmea/envelope.h"
#include "portable/standard/rtcm3/envelope.h"

#define FNV_PRIME	0x100000001b3ULL

static void digest(struct feed *feed, const void *data, size_t size)
{
	const u8 *byte = data;

	while (size--)
		feed->digest = (feed->digest ^ *byte++) * FNV_PRIME;
}

static void keep_frame(struct gnss_decoder *decoder, const struct gnss_frame *frame)
{
	digest(container_of(decoder, struct feed, decoder), frame->data, frame->length);
}

static void keep_epoch(struct gnss_decoder *decoder, struct gnss_epoch *epoch,
		       const struct gnss_epoch_view *view)
{
	struct feed *feed = container_of(decoder, struct feed, decoder);
	struct records *records = epoch->record.kind == GNSS_EPOCH_KIND_EPOCH ?
				  &feed->epochs : &feed->obs_sets;
	void *copy = malloc(epoch->record.size);

	/* The list doubles whenever its length is a power of two. */
	if (!(records->count & (records->count - 1)))
		records->at = reallocarray(records->at, 2 * records->count + 1,
					   sizeof(*records->at));
	assert(copy && records->at);

	memcpy(copy, epoch, sizeof(*epoch));
	memcpy(copy + epoch->sat_offset, view->sats, epoch->sat_count * sizeof(*view->sats));
	memcpy(copy + epoch->obs_offset, view->obs, epoch->obs_count * sizeof(*view->obs));
	records->at[records->count++] = (struct gnss_epoch_view){
		copy, copy + epoch->sat_offset, copy + epoch->obs_offset
	};
	digest(feed, copy, epoch->record.size);
}

struct feed *feed_new(int hint_day)
{
	static const struct gnss_sink sink = { keep_frame, keep_epoch };
	struct feed *feed = calloc(1, sizeof(*feed));

	assert(feed);
	gnss_decoder_init(&feed->decoder, &sink, GNSS_PROTOCOLS_ALL, hint_day);
	return feed;
}

static void free_records(struct records *records)
{
	while (records->count--)
		free((void *)records->at[records->count].epoch);
	free(records->at);
}

void feed_free(struct feed *feed)
{
	free_records(&feed->epochs);
	free_records(&feed->obs_sets);
	free(feed);
}

/* Through an exact allocation, so that a sanitizer sees any read beyond it. */
void feed_bytes(struct feed *feed, const void *data, size_t size)
{
	u8 *copy = malloc(size);

	assert(copy);
	memcpy(copy, data, size);
	gnss_decoder_feed(&feed->decoder, copy, size, feed->now_ns);
	free(copy);
}

void feed_nmea(struct feed *feed, const char *format, ...)
{
	char frame[GNSS_EPOCH_MAX_FRAME];
	va_list arguments;
	int length;

	va_start(arguments, format);
	length = vsnprintf(frame + GNSS_NMEA_HEADER, sizeof(frame) / 2, format, arguments);
	va_end(arguments);
	assert(length < (int)sizeof(frame) / 2);
	feed_bytes(feed, frame, gnss_nmea_seal((u8 *)frame, length));
}

void packet_skip(struct packet *packet, unsigned int width)
{
	packet->bits += width;
	assert(packet->bits <= 8 * sizeof(packet->data));
}

void packet_put(struct packet *packet, unsigned int width, s64 value)
{
	packet_skip(packet, width);
	gnss_bits_put(packet->data, packet->bits - width, width, value);
}

size_t packet_frame(const struct packet *packet, u8 *frame)
{
	size_t size = DIV_ROUND_UP(packet->bits, 8);

	memcpy(frame + GNSS_RTCM3_HEADER, packet->data, size);
	return gnss_rtcm3_seal(frame, size);
}

void feed_rtcm3(struct feed *feed, const struct packet *packet)
{
	u8 frame[GNSS_EPOCH_MAX_FRAME];

	feed_bytes(feed, frame, packet_frame(packet, frame));
}

void feed_sbp(struct feed *feed, u16 type, u16 sender, const void *payload, size_t size)
{
	u8 frame[GNSS_EPOCH_MAX_FRAME];

	assert(size <= GNSS_SBP_MAX_PAYLOAD);
	memcpy(frame + GNSS_SBP_HEADER, payload, size);
	feed_bytes(feed, frame, gnss_sbp_seal(frame, type, sender, size));
}

void feed_ubx(struct feed *feed, u16 type, const void *payload, size_t size)
{
	u8 frame[GNSS_EPOCH_MAX_LONG_FRAME];

	assert(size <= GNSS_UBX_MAX_PAYLOAD);
	memcpy(frame + GNSS_UBX_HEADER, payload, size);
	feed_bytes(feed, frame, gnss_ubx_seal(frame, type, size));
}

void feed_unistar(struct feed *feed, const char *id, const void *payload, size_t size)
{
	u8 frame[GNSS_EPOCH_MAX_FRAME];

	assert(GNSS_UNISTAR_HEADER + size + GNSS_UNISTAR_TRAILER <= sizeof(frame));
	memcpy(frame + GNSS_UNISTAR_HEADER, payload, size);
	feed_bytes(feed, frame, gnss_unistar_seal(frame, get_unaligned_be16(id), size));
}

struct gnss_epoch_view feed_finish(struct feed *feed)
{
	static const struct gnss_epoch empty;

	gnss_decoder_finish(&feed->decoder);
	if (!feed->epochs.count)
		return (struct gnss_epoch_view){ .epoch = &empty };
	return feed->epochs.at[feed->epochs.count - 1];
}

static bool is_named(struct gnss_epoch_sv sv, const char *name)
{
	return GNSS_SYSTEM_LETTERS[sv.system] == name[0] && sv.number == atoi(name + 1);
}

const struct gnss_epoch_sat *find_sat(struct gnss_epoch_view view, const char *sv)
{
	unsigned int i;

	for (i = 0; i < view.epoch->sat_count; i++)
		if (is_named(view.sats[i].sv, sv))
			return &view.sats[i];
	return NULL;
}

const struct gnss_epoch_obs *find_obs(struct gnss_epoch_view view, const char *sv,
				      const char *code)
{
	unsigned int i;

	for (i = 0; i < view.epoch->obs_count; i++)
		if (is_named(view.obs[i].sv, sv) && !memcmp(view.obs[i].signal.code, code, 2))
			return &view.obs[i];
	return NULL;
}

u32 random_below(u64 *state, u32 limit)
{
	*state = *state * 6364136223846793005ULL + 1442695040888963407ULL;
	return (*state >> 32) * limit >> 32;
}
