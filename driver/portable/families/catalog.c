// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Looks up models, protocols and dialects in the table of families. */
#include "catalog.h"
#include "portable/standard/nmea/envelope.h"
#include "portable/standard/rtcm3/envelope.h"

#define IF_BUILT(folder, object)	(GNSS_LEFT_OUT(folder) ? NULL : &(object))

#define FAMILY(folder, models)		IF_BUILT(folder, gnss_##folder##_family),
#define MODEL(folder, identifier, compatible, baud, profile) \
	{ compatible, #folder, baud, IF_BUILT(folder, profile) },

static_assert(GNSS_FAMILY_COUNT <= GNSS_MAX_FAMILIES, "raise GNSS_MAX_FAMILIES");

const struct gnss_family *const gnss_families[GNSS_FAMILY_COUNT] = {
	GNSS_FAMILIES(FAMILY, unused)
};

/* It is sent nothing, but may turn out to report anything. */
static const struct gnss_profile gnss_generic_profile = {
	.settings = GNSS_HEALTH,
};

static const struct gnss_model models[] = {
	GNSS_MODELS(MODEL)
};

static const struct gnss_protocol standard_protocols[] = {
	{ GNSS_EPOCH_PROTOCOL_NMEA, "nmea", GNSS_NMEA_SYNC, gnss_nmea_match },
	{ GNSS_EPOCH_PROTOCOL_RTCM3, "rtcm3", GNSS_RTCM3_SYNC, gnss_rtcm3_match },
};

/* Filled once: the protocols that were built, and those that a byte may open. */
static const struct gnss_protocol *protocol_table[GNSS_PROTOCOL_COUNT];
static u8 opened_by[U8_MAX + 1];
static unsigned int built_protocols;

static_assert(GNSS_PROTOCOLS_ALL <= U8_MAX, "widen opened_by");
static_assert(GNSS_PROTOCOL_COUNT <= GNSS_MAX_PROTOCOLS, "raise GNSS_MAX_PROTOCOLS");

static void add_protocol(const struct gnss_protocol *protocol)
{
	int byte;

	protocol_table[protocol->id] = protocol;
	built_protocols |= BIT(protocol->id);
	for (byte = 0; byte <= U8_MAX; byte++)
		if (protocol->sync == byte || protocol->sync == GNSS_NO_SYNC)
			opened_by[byte] |= BIT(protocol->id);
}

__gnss_startup void gnss_catalog_init(void)
{
	const struct gnss_family *family;
	unsigned int i;

	gnss_crc24q_init();
	for (i = 0; i < ARRAY_SIZE(standard_protocols); i++)
		add_protocol(&standard_protocols[i]);

	for (i = 0; i < GNSS_FAMILY_COUNT; i++) {
		family = gnss_families[i];
		if (family && family->init)
			family->init();
		if (family && family->protocol)
			add_protocol(family->protocol);
	}
}

const struct gnss_model *gnss_model_by_name(const char *compatible)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(models); i++)
		if (!strcmp(models[i].compatible, compatible))
			return &models[i];
	return NULL;
}

unsigned int gnss_model_protocols(const struct gnss_model *model)
{
	return (GNSS_PROTOCOLS_DEFAULT | model->profile->protocols) & built_protocols;
}

enum gnss_match gnss_stream_match(unsigned int protocols, const u8 *data, size_t size,
				  struct gnss_frame *frame, struct gnss_stream_sums *sums)
{
	enum gnss_match verdict = GNSS_MATCH_NONE, match;
	struct gnss_running_sum *running = NULL;

	for (protocols &= opened_by[data[0]]; protocols; protocols &= protocols - 1) {
		frame->protocol = __ffs(protocols);
		if (sums) {
			running = &sums->of[frame->protocol];
			running->offset = sums->offset;
		}
		match = protocol_table[frame->protocol]->match(data, size, frame, running);
		if (match == GNSS_MATCH_FRAME || match == GNSS_MATCH_PARTIAL)
			return match;
		if (match == GNSS_MATCH_CORRUPT)
			verdict = match;
	}
	return verdict;
}

enum gnss_match gnss_frame_match(unsigned int protocols, const u8 *data,
				 size_t size, struct gnss_frame *frame)
{
	return gnss_stream_match(protocols, data, size, frame, NULL);
}

const char *gnss_protocol_name(enum gnss_epoch_protocol id)
{
	return id < GNSS_PROTOCOL_COUNT && protocol_table[id] ? protocol_table[id]->name :
								"unknown";
}

int gnss_protocol_by_name(const char *name, size_t length)
{
	int i;

	for (i = 0; i < GNSS_PROTOCOL_COUNT; i++)
		if (protocol_table[i] && strlen(protocol_table[i]->name) == length &&
		    !memcmp(protocol_table[i]->name, name, length))
			return i;
	return -EINVAL;
}

const struct gnss_dialect *gnss_dialect_of(enum gnss_epoch_protocol protocol)
{
	const struct gnss_family *family;
	unsigned int i, n;

	for (i = 0; i < GNSS_FAMILY_COUNT; i++) {
		family = gnss_families[i];
		for (n = 0; family && n < ARRAY_SIZE(family->dialects); n++)
			if (family->dialects[n] && family->dialects[n]->protocol == protocol)
				return family->dialects[n];
	}
	return NULL;
}
