/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Builds a frame from field names and values. */
#ifndef GNSS_MESSAGES_ENCODE_H
#define GNSS_MESSAGES_ENCODE_H

#include "message.h"

/**
 * struct message_draft - what to build
 * @key: its protocol and type; for NMEA the whole address
 * @message: its row
 * @sender: for SBP
 * @assignments: such as "sid.sat=5", "obs[2].P=1", "words=1,2,0x30" or
 *	"text=a\0b\x7f", in any order
 * @count: entries in @assignments
 */
struct message_draft {
	struct message_key key;
	struct message *message;
	u16 sender;
	char *const *assignments;
	size_t count;
};

/* Return the bytes to send, a sentence's CR LF included, or a reported error. */
int message_encode(const struct message_draft *draft, u8 frame[GNSS_EPOCH_MAX_FRAME]);

#endif /* GNSS_MESSAGES_ENCODE_H */
