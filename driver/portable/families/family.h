/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What a family's folder offers the rest of the driver. */
#ifndef GNSS_FAMILY_H
#define GNSS_FAMILY_H

#include "dialect.h"
#include "portable/epoch/decoding.h"

/**
 * struct gnss_profile - what some of a family's models have in common
 * @settings: mask of what they have; the other attributes are hidden
 * @fixed_systems: mask of the constellations that they lack, or cannot switch
 * @dialect: their commands, or NULL if they have none
 * @second_dialect: takes over while the epochs come in its protocol alone
 * @protocols: mask of the protocols to frame beyond the default ones
 * @maker_ids: their own satellite numbers in GSV and GSA, or NULL
 * @port_property: the firmware property for GNSS_RECEIVER_PORT, or NULL
 * @boot_ms: the longest that they take to start
 * @baud_needs_reboot: a new speed applies only after a save and a reboot
 * @cold_is_reboot: they keep no orbits over a reboot, and have no other restart
 */
struct gnss_profile {
	u32 settings;
	u32 fixed_systems;
	const struct gnss_dialect *dialect;
	const struct gnss_dialect *second_dialect;
	unsigned int protocols;
	const struct gnss_id_range *maker_ids;
	const char *port_property;
	unsigned int boot_ms;
	bool baud_needs_reboot;
	bool cold_is_reboot;
};

/**
 * struct gnss_family - one maker's formats, which any receiver's stream may hold
 * @protocol: its own protocol, or NULL
 * @init: fills its tables, before all else; may be NULL
 * @decodes: mask of the protocols whose frames @decode is offered, unless the
 *	standard defines them
 * @decode: returns 0, -EBADMSG, or -ENOMSG to let the next family try. Its
 *	state is at @decoder->family_state.
 * @dialects: those that judge the replies to a user's own frames
 */
struct gnss_family {
	const struct gnss_protocol *protocol;
	void (*init)(void);
	unsigned int decodes;
	int (*decode)(struct gnss_decoder *decoder, const struct gnss_frame *frame);
	const struct gnss_dialect *dialects[2];
};

#endif /* GNSS_FAMILY_H */
