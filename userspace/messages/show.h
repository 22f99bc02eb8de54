/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A decoded frame as JSON, or as the assignments that would build it. */
#ifndef GNSS_MESSAGES_SHOW_H
#define GNSS_MESSAGES_SHOW_H

#include "decode.h"
#include "lib/output.h"

/* Decode @frame and write it as one line. */
void message_show_json(struct output *output, const struct gnss_frame *frame);
void message_show_text(struct output *output, const struct gnss_frame *frame);

/* The protocol and the type, as in "rtcm3 4050.21". */
void message_show_key(struct output *output, const struct message_key *key);

/* Give @take each field as message_encode() reads it, in printable ASCII. */
void message_assignments(const struct decoded *decoded,
			 void (*take)(void *context, const char *assignment),
			 void *context);

#endif /* GNSS_MESSAGES_SHOW_H */
