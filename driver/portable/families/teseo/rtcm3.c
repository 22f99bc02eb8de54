// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Teseo's RTCM3 subtypes: dispatch and receiver status. Others use the same
 * message number, so until an RSS has been seen each length must be exact.
 */
#include "commands.h"
#include "portable/epoch/health.h"
#include "portable/standard/rtcm3/rtcm3.h"
#include "rtcm3.h"

#define SUBTYPE_BITS		8
#define TOW_BITS		30

/* RSS. Version 2 added the clock drift, version 3 two more fields. */
#define RSS_VERSION_2_BITS	32
#define RSS_VERSION_3_BITS	(5 + 32)
#define RSS_NEWEST_VERSION	3
#define RSS_LONGEST_BITS	512
#define RSS_STATE_FAULT		2
#define RSS_STATE_FAULT_STOP	3

/* Its monitors. The failures are those that stop an APP2. */
#define MONITORS_FAILURE	(BIT(0) | BIT(2) | BIT(4) | BIT(17))
#define MONITORS_INTERFERENCE	(BIT(3) | BIT(10))
#define MONITORS_SPOOFING	(BIT(6) | BIT(19))	/* authentication; spoofing */

#define IFB_RECORD_BITS		276

/* STNMAEVT's kinds of event, and the results of a MAC's check that are no mere mishap. */
#define OSNMA_MAC		7
#define OSNMA_ALERT		10
#define MAC_NOT_AUTHENTIC	1
#define MACSEQ_NOT_AUTHENTIC	(-17)

/* RFS's groups of fields. The first four come again after RFS_EXTENDED. */
#define RFS_CW			BIT(0)
#define RFS_AGC			BIT(1)
#define RFS_WIDEBAND		BIT(2)
#define RFS_NOISE		BIT(3)
#define RFS_ANTENNA		BIT(4)
#define RFS_SPOOFING		BIT(5)
#define RFS_RESERVED		BIT(6)
#define RFS_EXTENDED		BIT(7)
#define RFS_NEW_SPOOFING_FORMAT	63

s64 gnss_teseo_tow(struct teseo_message *message)
{
	u32 tow_ms = gnss_bits_u(&message->bits, TOW_BITS);

	if (tow_ms < GNSS_WEEK_SECONDS * 1000)
		return (s64)tow_ms * NSEC_PER_MSEC;
	message->bad |= tow_ms != GENMASK(TOW_BITS - 1, 0);
	return GNSS_ABSENT;
}

struct gnss_instant gnss_teseo_gps_time(struct teseo_message *message)
{
	return gnss_instant_gps(GNSS_UNKNOWN, gnss_teseo_tow(message));
}

struct gnss_draft *gnss_teseo_begin(struct teseo_message *message,
				    struct gnss_instant time, unsigned int part,
				    unsigned int flags, enum gnss_rank rank)
{
	struct gnss_message place = {
		.time = time,
		.tag = (part << SUBTYPE_BITS | message->subtype) << GNSS_RTCM3_TYPE_BITS,
		.flags = time.scale ? flags & ~GNSS_MESSAGE_ONCE : flags,
		.rank = rank,
	};

	if (message->bad || gnss_bits_overrun(&message->bits))
		return NULL;
	if (gnss_bits_remain(&message->bits, 8) && !teseo_state(message->decoder)->recognised)
		return NULL;
	return gnss_assembler_begin(&message->decoder->assembler, message->frame, &place);
}

void gnss_teseo_vouch(struct teseo_message *message, struct gnss_draft *draft,
		      unsigned int validity, unsigned int leap)
{
	enum gnss_epoch_time_source source = gnss_teseo_time_source(validity);
	struct gnss_decoder *decoder = message->decoder;

	gnss_put(draft, &draft->epoch.health, time_source, source);

	/* A late message's count may be from before a leap second. */
	if (!leap || leap == GNSS_RTCM3_NO_LEAP || draft->epoch.flags & GNSS_EPOCH_LATE)
		leap = GNSS_UNKNOWN;
	gnss_health_leap(&decoder->assembler.timeline, draft, &teseo_state(decoder)->leap_doubted,
			 leap, source >= GNSS_EPOCH_TIME_PROPAGATED);
}

static bool decode_rss(struct teseo_message *message)
{
	unsigned int week, leap, version, state, pulse_status, validity;
	struct gnss_bits *bits = &message->bits;
	s64 tow = gnss_teseo_tow(message);
	struct gnss_draft *draft;
	u32 excluded, monitors, enabled;

	week = gnss_bits_u(bits, 16);
	leap = gnss_bits_u(bits, 8);
	gnss_bits_skip(bits, 1);		/* safety information */
	version = gnss_bits_u(bits, 7);
	gnss_bits_skip(bits, 24);		/* firmware version */
	state = gnss_bits_u(bits, 8);
	gnss_bits_skip(bits, 8 + 8);		/* error codes */
	pulse_status = gnss_bits_u(bits, 8);
	validity = gnss_bits_u(bits, 4);
	excluded = gnss_bits_u(bits, 32);
	monitors = gnss_bits_u(bits, 32);
	enabled = gnss_bits_u(bits, 32);
	gnss_bits_skip(bits, 32);		/* their tracking modes */
	if (version >= 2)
		gnss_bits_skip(bits, RSS_VERSION_2_BITS);
	if (version >= 3)
		gnss_bits_skip(bits, RSS_VERSION_3_BITS);

	/* What a later version adds is passed over. */
	if (version > RSS_NEWEST_VERSION && !gnss_bits_overrun(bits) &&
	    bits->size <= RSS_LONGEST_BITS)
		bits->position = bits->size;

	draft = gnss_teseo_begin(message, gnss_teseo_instant(TESEO_GPS, week, tow, validity),
				 0, GNSS_MESSAGE_ONCE, GNSS_RANK_FINE);
	if (!draft)
		return false;

	teseo_state(message->decoder)->recognised = true;
	teseo_state(message->decoder)->enabled = enabled;
	gnss_teseo_vouch(message, draft, validity, leap);
	gnss_teseo_exclude(draft, excluded);
	gnss_set(&draft->epoch.health, pulse_valid, !pulse_status);
	gnss_set(&draft->epoch.health, alarms, monitors);
	gnss_health_raise(draft, jamming, !!(monitors & MONITORS_INTERFERENCE));
	gnss_health_raise(draft, spoofing, !!(monitors & MONITORS_SPOOFING));
	gnss_health_raise(draft, fault, monitors & MONITORS_FAILURE ||
			  state == RSS_STATE_FAULT || state == RSS_STATE_FAULT_STOP);
	return true;
}

static bool decode_ifbdata(struct teseo_message *message)
{
	struct gnss_instant time = gnss_teseo_gps_time(message);
	struct gnss_bits *bits = &message->bits;
	struct gnss_draft *draft;
	u32 excluded;

	gnss_bits_skip(bits, 8);		/* the estimator's state */
	excluded = gnss_bits_u(bits, 32);
	gnss_bits_skip(bits, IFB_RECORD_BITS * hweight32(gnss_bits_u(bits, 16)));

	draft = gnss_teseo_begin(message, time, 0, GNSS_MESSAGE_ONCE, GNSS_RANK_NORMAL);
	if (draft)
		gnss_teseo_exclude(draft, excluded);
	return draft;
}

/* Events keep their own schedule, and their lengths do not show that they are ST's. */
static bool decode_osnma_event(struct teseo_message *message)
{
	unsigned int event = gnss_bits_u(&message->bits, 6);
	int result = gnss_bits_s(&message->bits, 8);
	struct gnss_draft *draft;

	if (gnss_bits_overrun(&message->bits) || !teseo_state(message->decoder)->recognised)
		return false;

	if (event == OSNMA_ALERT ||
	    (event == OSNMA_MAC &&
	     (result == MAC_NOT_AUTHENTIC || result == MACSEQ_NOT_AUTHENTIC))) {
		draft = gnss_assembler_aside(&message->decoder->assembler);
		gnss_health_raise(draft, spoofing, 1);
	}
	return true;
}

/* Widths in bits of the fields that RFS has for its first and further paths. */
static const struct rf_paths {
	u8 notches, affected, agc, wideband, wideband_reserved, noise;
} first_paths = { 8, 32, 52, 6, 32, 6 * 32 }, more_paths = { 16, 0, 34, 2, 64, 2 * 32 };

/*
 * Raise @jamming from GNSS_ABSENT to 0 or 1, if a detector is reported. Older
 * firmware fills the detectors' masks without cause: there a notch or a
 * candidate for one has to show it.
 */
static void read_paths(struct teseo_message *message, unsigned int groups,
		       const struct rf_paths *widths, s64 *jamming)
{
	bool old = message->frame->type == TESEO_OLD_MESSAGE;
	struct gnss_bits *bits = &message->bits;
	u32 detected = 0, notches = 0, candidates = 0;

	if (groups & RFS_CW) {
		detected = gnss_bits_u(bits, 4);
		notches = gnss_bits_u(bits, widths->notches);
		gnss_bits_skip(bits, widths->affected);
		candidates = gnss_bits_u(bits, widths->notches);
		gnss_bits_skip(bits, 32 * hweight32(candidates));
	}
	if (groups & RFS_AGC)
		gnss_bits_skip(bits, widths->agc);
	if (groups & RFS_WIDEBAND) {
		detected |= gnss_bits_u(bits, widths->wideband);
		gnss_bits_skip(bits, widths->wideband_reserved);
	}
	if (groups & RFS_NOISE)
		gnss_bits_skip(bits, widths->noise);
	if (groups & (old ? RFS_CW : RFS_CW | RFS_WIDEBAND))
		*jamming = *jamming > 0 || (old ? notches || candidates : detected);
}

static s64 read_antenna(struct gnss_bits *bits)
{
	enum { UNKNOWN, NORMAL, OPEN, SHORT, OVERHEATED, REVERSE_CURRENT, OVERCURRENT };

	gnss_bits_skip(bits, 1 + 1 + 3);	/* power, mode, path */
	switch (gnss_bits_u(bits, 3)) {
	case NORMAL:
		return GNSS_EPOCH_ANTENNA_OK;
	case OPEN:
		return GNSS_EPOCH_ANTENNA_OPEN;
	case SHORT:
	case OVERHEATED:
	case OVERCURRENT:
		return GNSS_EPOCH_ANTENNA_SHORT;
	default:
		return GNSS_ABSENT;
	}
}

static bool read_spoofing(struct gnss_bits *bits)
{
	unsigned int signals = gnss_bits_u(bits, 6);
	u32 systems = 0;

	if (signals == RFS_NEW_SPOOFING_FORMAT) {
		gnss_bits_skip(bits, 4);	/* its version */
		systems = gnss_bits_u(bits, 32);
		signals = gnss_bits_u(bits, 6);
	}
	gnss_bits_skip(bits, 16 * signals);
	return signals || systems;
}

static bool decode_rfs(struct teseo_message *message)
{
	s64 jamming = GNSS_ABSENT, antenna = GNSS_ABSENT, spoofing = GNSS_ABSENT;
	struct gnss_instant time = gnss_teseo_gps_time(message);
	struct gnss_bits *bits = &message->bits;
	unsigned int groups = gnss_bits_u(bits, 8);
	struct gnss_draft *draft;

	read_paths(message, groups, &first_paths, &jamming);
	if (groups & RFS_ANTENNA)
		antenna = read_antenna(bits);
	if (groups & RFS_SPOOFING)
		spoofing = read_spoofing(bits);
	if ((groups & (RFS_RESERVED | RFS_EXTENDED)) == RFS_EXTENDED)
		read_paths(message, gnss_bits_u(bits, 8), &more_paths, &jamming);

	draft = gnss_teseo_begin(message, time, 0, GNSS_MESSAGE_ONCE, GNSS_RANK_NORMAL);
	if (!draft)
		return false;
	gnss_health_raise(draft, jamming, jamming);
	gnss_health_raise(draft, spoofing, spoofing);
	gnss_set(&draft->epoch.health, antenna, antenna);
	return true;
}

static const struct {
	u8 subtype;
	bool (*decode)(struct teseo_message *message);
} subtypes[] = {
	{ 1, decode_rss },
	{ 5, gnss_teseo_posqm },
	{ 21, gnss_teseo_epvt },
	{ 24, decode_rfs },
	{ 26, gnss_teseo_sigqm2 },
	{ 27, decode_ifbdata },
	{ 28, gnss_teseo_stgsv },
	{ 29, gnss_teseo_stgsa },
	{ 30, gnss_teseo_stgst },
	{ 36, decode_osnma_event },
	{ 37, gnss_teseo_stasa },
	{ 38, gnss_teseo_stamc },
	{ 64, gnss_teseo_sens },
};

int gnss_teseo_rtcm3_decode(struct gnss_decoder *decoder,
			    const struct gnss_frame *frame)
{
	struct teseo_message message = {
		.decoder = decoder,
		.frame = frame,
		.bits = gnss_rtcm3_body(frame),
	};
	unsigned int i;

	message.subtype = gnss_bits_u(&message.bits, SUBTYPE_BITS);
	for (i = 0; i < ARRAY_SIZE(subtypes); i++)
		if (subtypes[i].subtype == message.subtype &&
		    !subtypes[i].decode(&message) && teseo_state(decoder)->recognised)
			return -EBADMSG;
	return 0;
}
