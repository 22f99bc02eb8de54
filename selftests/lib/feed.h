/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A decoder for tests: it takes messages and keeps all that comes out. */
#ifndef SELFTESTS_FEED_H
#define SELFTESTS_FEED_H

#include "portable/decoder.h"
#include "portable/standard/rtcm3/envelope.h"

struct records {
	unsigned int count;
	struct gnss_epoch_view *at;
};

struct feed {
	struct gnss_decoder decoder;
	struct records epochs;
	struct records obs_sets;
	s64 now_ns;		/* passed in with the bytes */
	u64 digest;		/* of every frame and record so far, in order */
};

/* For an RTCM3 payload. Start from {}. */
struct packet {
	u8 data[GNSS_RTCM3_MAX_PAYLOAD];
	unsigned int bits;
};

void packet_put(struct packet *packet, unsigned int width, s64 value);
void packet_skip(struct packet *packet, unsigned int width);

/* Write the packet's frame to @frame and return its length. */
size_t packet_frame(const struct packet *packet, u8 *frame);

/* It frames every protocol. @hint_day may be GNSS_UNKNOWN. */
struct feed *feed_new(int hint_day);
void feed_free(struct feed *feed);

void feed_bytes(struct feed *feed, const void *data, size_t size);

/* Each of these adds the envelope and checksum. */
void feed_nmea(struct feed *feed, const char *format, ...)
	__attribute__((__format__(printf, 2, 3)));
void feed_rtcm3(struct feed *feed, const struct packet *packet);
void feed_sbp(struct feed *feed, u16 type, u16 sender, const void *payload, size_t size);
void feed_ubx(struct feed *feed, u16 type, const void *payload, size_t size);
void feed_unistar(struct feed *feed, const char *id, const void *payload, size_t size);

/* End the stream. Return the latest epoch, which is empty if there was none. */
struct gnss_epoch_view feed_finish(struct feed *feed);

/* By RINEX name, such as "G05" and "1C". NULL if the epoch has no such thing. */
const struct gnss_epoch_sat *find_sat(struct gnss_epoch_view view, const char *sv);
const struct gnss_epoch_obs *find_obs(struct gnss_epoch_view view, const char *sv,
				      const char *code);

/* A value, or GNSS_ABSENT. */
#define VALUE(view, group, field) ({						\
	const struct gnss_epoch *value_epoch = (view).epoch;			\
										\
	GNSS_EPOCH_HAS(&value_epoch->group, field) ?				\
		(s64)value_epoch->group.field : GNSS_ABSENT;			\
})

/* An epoch's flags, without the one that all RTCM3 observations bring. */
#define FLAGS(view)	((view).epoch->flags & ~GNSS_EPOCH_HAS_OBSERVER)

/* A seeded generator that gives the same numbers everywhere. */
u32 random_below(u64 *state, u32 limit);

#endif /* SELFTESTS_FEED_H */
