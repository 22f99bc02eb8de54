/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Building a frame around a payload, whatever the protocol. */
#ifndef GNSS_MESSAGES_ENVELOPE_H
#define GNSS_MESSAGES_ENVELOPE_H

#include "message.h"

/* Where in @frame the payload goes, and how long it may be. */
u8 *message_payload(enum gnss_epoch_protocol protocol, u8 frame[GNSS_EPOCH_MAX_FRAME]);
size_t message_max_payload(enum gnss_epoch_protocol protocol);

/* Add header and checksum to a payload of @length. Return the bytes to send. */
size_t message_seal(const struct message_key *key, u16 sender,
		    u8 frame[GNSS_EPOCH_MAX_FRAME], size_t length);

#endif /* GNSS_MESSAGES_ENVELOPE_H */
