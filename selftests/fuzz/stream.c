// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The body of the decoders' fuzz targets. */
#include <assert.h>

#include "lib/feed.h"
#include "portable/families/catalog.h"
#include "portable/families/piksi/envelope.h"
#include "portable/families/ublox/envelope.h"
#include "portable/families/unistar/envelope.h"
#include "portable/standard/nmea/envelope.h"
#include "portable/standard/rtcm3/envelope.h"
#include "stream.h"

/* Correct the checksum of the apparent frame at @data. */
static void repair(enum gnss_epoch_protocol protocol, u8 *data, size_t size)
{
	char digits[4] = {};
	size_t length;
	u8 *star, sum;

	switch (protocol) {
	case GNSS_EPOCH_PROTOCOL_NMEA:
		star = memchr(data, '*', size);
		sum = gnss_nmea_checksum(data + 1, star - data - 1);
		star[1] = hex_asc_upper_hi(sum);
		star[2] = hex_asc_upper_lo(sum);
		break;
	case GNSS_EPOCH_PROTOCOL_RTCM3:
		gnss_rtcm3_seal(data, get_unaligned_be16(data + 1));
		break;
	case GNSS_EPOCH_PROTOCOL_SBP:
		gnss_sbp_seal(data, get_unaligned_le16(data + 1), get_unaligned_le16(data + 3),
			      data[GNSS_SBP_HEADER - 1]);
		break;
	case GNSS_EPOCH_PROTOCOL_UBX:
		gnss_ubx_seal(data, get_unaligned_be16(data + 2), get_unaligned_le16(data + 4));
		break;
	case GNSS_EPOCH_PROTOCOL_UNISTAR:
		memcpy(digits, data + 2, 3);
		length = GNSS_UNISTAR_HEADER + strtoul(digits, NULL, 16) - 1;
		data[length] = gnss_unistar_checksum(data, length);
		break;
	}
}

/* Without this, mutations would never get past the checksums. */
static void repair_all(enum gnss_epoch_protocol protocol, u8 *data, size_t size)
{
	struct gnss_frame frame;
	size_t at = 0;

	while (at < size) {
		switch (gnss_frame_match(BIT(protocol), data + at, size - at, &frame)) {
		case GNSS_MATCH_CORRUPT:
			repair(protocol, data + at, size - at);
			break;
		case GNSS_MATCH_FRAME:
			at += frame.length;
			break;
		default:
			at++;
		}
	}
}

static void check_epoch(struct gnss_epoch_view view)
{
	const struct gnss_epoch *epoch = view.epoch;
	unsigned int i;

	assert(epoch->record.size <= GNSS_EPOCH_MAX_RECORD && !(epoch->record.size % 8));
	assert(epoch->sat_count <= GNSS_EPOCH_MAX_SATS);
	assert(epoch->obs_count <= GNSS_EPOCH_MAX_OBS);
	assert(epoch->time.gps_tow >= 0 && epoch->time.gps_tow < GNSS_WEEK_NS);
	assert(epoch->time.utc_tod >= 0 && epoch->time.utc_tod < GNSS_DAY_NS + GNSS_NANO);
	assert(epoch->time.utc_day >= 0 && epoch->time.utc_day <= GNSS_LAST_DAY);
	assert(abs(epoch->fix.lat) <= 90 * GNSS_PICO && abs(epoch->fix.lon) <= 180 * GNSS_PICO);
	assert(epoch->fix.mode >= 0 && epoch->fix.mode <= GNSS_EPOCH_MODE_3D);
	assert(epoch->fix.quality >= 0 && epoch->fix.quality <= GNSS_EPOCH_QUALITY_MANUAL);

	for (i = 0; i < epoch->sat_count; i++)
		assert(view.sats[i].sv.system < GNSS_SYSTEM_COUNT &&
		       view.sats[i].level_count <= GNSS_EPOCH_MAX_SAT_SIGNALS);
	for (i = 0; i < epoch->obs_count; i++)
		assert(view.obs[i].sv.system < GNSS_SYSTEM_COUNT &&
		       isgraph(view.obs[i].signal.code[0]) && isgraph(view.obs[i].signal.code[1]));
}

static u64 run(unsigned int protocols, int hint_day, const u8 *data, size_t size, size_t chunk)
{
	struct feed *feed = feed_new(hint_day);
	unsigned int i;
	u64 digest;
	size_t at;

	feed->decoder.framer.protocols = protocols;
	for (at = 0; at < size; at += chunk)
		feed_bytes(feed, data + at, min(chunk, size - at));
	feed_finish(feed);

	for (i = 0; i < feed->epochs.count; i++)
		check_epoch(feed->epochs.at[i]);
	digest = feed->digest;
	feed_free(feed);
	return digest;
}

int fuzz_stream(enum gnss_epoch_protocol protocol, const u8 *data, size_t size)
{
	unsigned int protocols = BIT(protocol);
	int hint_day = GNSS_UNKNOWN;
	u8 *copy, options;

	if (!size)
		return 0;

	/* The last byte also picks the options, so that captures serve as seeds. */
	options = data[size - 1];
	if (options & 1)
		protocols = GNSS_PROTOCOLS_ALL;
	if (options & 2)
		hint_day = options * (GNSS_LAST_DAY / U8_MAX);

	copy = malloc(size);
	assert(copy);
	memcpy(copy, data, size);
	if (options % 16 != 15)
		repair_all(protocol, copy, size);

	assert(run(protocols, hint_day, copy, size, size) ==
	       run(protocols, hint_day, copy, size, 1 + options));
	free(copy);
	return 0;
}
