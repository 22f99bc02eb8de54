/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A dialect turns settings into commands and judges the replies. It
 * reaches the wire through a link alone, so it also builds outside the kernel.
 */
#ifndef GNSS_DIALECT_H
#define GNSS_DIALECT_H

#ifndef __KERNEL__
#include <stdarg.h>
#include <stdio.h>

#ifndef __printf
#define __printf(string, first)
#endif
#endif

#include "portable/standard/nmea/fields.h"

/* In the order in which they are applied again after a restart. */
enum gnss_setting {
	GNSS_FIX_PERIOD,		/* ms */
	GNSS_CONSTELLATIONS,		/* mask of enum gnss_epoch_system */
	GNSS_PULSE_WIDTH,		/* us */
	GNSS_PULSE_LEAST_FIX,		/* enum gnss_epoch_mode */
	GNSS_PULSE_ENABLE,
	GNSS_ASSISTED,
	GNSS_RECEIVER_BAUD,		/* bit/s */
	GNSS_ROLE,			/* enum gnss_role */
	GNSS_POSITION_INTERVAL,		/* ms, 0 for always, or GNSS_NEVER */
	GNSS_SATELLITE_INTERVAL,
	GNSS_OBSERVATION_INTERVAL,
	GNSS_EPHEMERIS_INTERVAL,
	GNSS_SURVEY,			/* s, or 0 for none */
	GNSS_FIXED_POSITION,		/* whether there is one; the link has it */
	/* These leave nothing to apply again. */
	GNSS_SUSPEND,
	GNSS_RESTART,			/* enum gnss_restart */
	GNSS_SAVE,
	/* These are never set in the receiver. */
	GNSS_REPLY_TIMEOUT,		/* ms, or 0 */
	GNSS_RECEIVER_PORT,
	GNSS_FIRMWARE_VERSION,
	GNSS_ANTENNA,			/* enum gnss_epoch_antenna */
	GNSS_JAMMING,
	GNSS_SPOOFING,
	GNSS_SURVEY_STATE,		/* enum gnss_epoch_survey */
	GNSS_SURVEY_ELAPSED,		/* s */
	GNSS_SURVEY_SIGMA,		/* mm */
	GNSS_SETTING_COUNT
};

#define GNSS_NEVER		U32_MAX
#define GNSS_HEALTH \
	(BIT(GNSS_ANTENNA) | BIT(GNSS_JAMMING) | BIT(GNSS_SPOOFING))
#define GNSS_INTERVALS		GENMASK(GNSS_EPHEMERIS_INTERVAL, GNSS_POSITION_INTERVAL)
#define GNSS_SURVEY_PROGRESS	GENMASK(GNSS_SURVEY_SIGMA, GNSS_SURVEY_STATE)

static_assert(GNSS_SETTING_COUNT <= 32, "the settings outgrow their masks");

/* A position is Earth-centred, in 0.1 mm. */
#define GNSS_POSITION_DECIMALS	4
#define GNSS_POSITION_PER_M	10000

enum gnss_role {
	GNSS_ROLE_TIME,
	GNSS_ROLE_BASE,
	GNSS_ROLE_ROVER,
};

enum gnss_restart {
	GNSS_RESTART_HOT,
	GNSS_RESTART_WARM,
	GNSS_RESTART_COLD,
	GNSS_RESTART_REBOOT,
};

enum gnss_verdict {
	GNSS_UNRELATED,
	GNSS_ACCEPTED,
	GNSS_REFUSED,
};

/* What @frame says about @request, whose length is 0 if nothing was sent. */
typedef enum gnss_verdict (*gnss_judge_t)(const struct gnss_frame *request,
					  const struct gnss_frame *frame);

#define GNSS_LINK_MAX_REQUEST	128
#define GNSS_LINK_STATE_SIZE	128
#define GNSS_PORT_UNKNOWN	U32_MAX

/**
 * struct gnss_link - a family's way to one receiver, held by one caller
 * @exchange: send the first @size bytes of @request, which may be none, and
 *	wait for the verdict of @judge, if there is one. Returns 0, -EREMOTEIO
 *	for a refusal, or the reason why no verdict came.
 * @pause: wait for so long; returns 0, or the reason why not
 * @request: room for a frame
 * @reply: the frame that drew the last verdict
 * @port: the receiver's number for the port that we are on
 * @baud: the line's speed, or the one that is pending; 0 if it has none
 * @period_ms: between the last epochs, or 0
 * @position: the value of GNSS_FIXED_POSITION, to set() and from get()
 * @systems: observe() puts here the constellations that a frame shows in use
 * @state: what the family's dialects remember; it starts as zeros
 */
struct gnss_link {
	int (*exchange)(struct gnss_link *link, size_t size, gnss_judge_t judge);
	int (*pause)(struct gnss_link *link, unsigned int ms);
	u8 request[GNSS_LINK_MAX_REQUEST];
	struct gnss_frame reply;
	u32 port;
	u32 baud;
	u32 period_ms;
	s64 position[3];
	u32 systems;
	u64 state[GNSS_LINK_STATE_SIZE / sizeof(u64)];
};

enum gnss_sign {
	GNSS_NO_SIGN,
	GNSS_MAY_HAVE_STARTED,	/* it has, if it also loses its fix */
	GNSS_HAS_STARTED,
};

/**
 * struct gnss_dialect - commands and replies in one protocol
 * @protocol: that protocol
 * @also_observes: mask of the other protocols that @observe is shown
 * @deferred: mask of the settings that it accepts, and gives back when asked,
 *	but heeds only after a save and a reboot
 * @adds_at_once: of deferred constellations, only taking one away has to wait
 * @has_reply: 1 if @judge can tell the reply to @request, 0 if it has none,
 *	else -EOPNOTSUPP
 * @judge: for any such request
 * @is_last: nothing more follows @frame in answer to @request, where an echo or
 *	an acknowledgment trails the reply; may be NULL
 * @observe: sees every frame, even while another caller holds the link
 * @mimics_start: the reply to @request looks like a start; may be NULL
 * @stages: mask of the deferred settings that a user's own @request changes, with
 *	GNSS_SAVE's bit if it then saves them all. @baud is set with its bit. May be NULL.
 * @adapt: rewrites a user's command in place, for older firmware; may be NULL
 * @set: returns once the receiver has accepted @value, or -EINVAL before
 *	anything is changed; -ENOSPC likewise, if the line is too slow for a role.
 *	-EINPROGRESS is success, with this one value deferred. A reboot is only
 *	sent: its start confirms it.
 * @get: ask the receiver; -ENODATA if there is no way to
 * @get_version: likewise; @text lasts until the next exchange
 */
struct gnss_dialect {
	enum gnss_epoch_protocol protocol;
	unsigned int also_observes;
	u32 deferred;
	bool adds_at_once;
	int (*has_reply)(const struct gnss_frame *request);
	gnss_judge_t judge;
	bool (*is_last)(const struct gnss_frame *request, const struct gnss_frame *frame);
	enum gnss_sign (*observe)(struct gnss_link *link,
				  const struct gnss_frame *frame);
	bool (*mimics_start)(const struct gnss_frame *request);
	u32 (*stages)(const struct gnss_frame *request, u32 *baud);
	void (*adapt)(struct gnss_link *link, u8 *request, size_t size);
	int (*set)(struct gnss_link *link, enum gnss_setting setting, u32 value);
	int (*get)(struct gnss_link *link, enum gnss_setting setting, u32 *value);
	int (*get_version)(struct gnss_link *link, struct gnss_text *text);
};

static inline bool gnss_frames_equal(const struct gnss_frame *a,
				     const struct gnss_frame *b)
{
	return a->protocol == b->protocol &&
	       a->payload_length == b->payload_length &&
	       !memcmp(a->payload, b->payload, a->payload_length);
}

static inline bool gnss_text_equals(struct gnss_text text, const char *string)
{
	return text.length == strlen(string) &&
	       !memcmp(text.data, string, text.length);
}

#endif /* GNSS_DIALECT_H */
