/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The property that the tables of messages must have, for tests and fuzzers. */
#ifndef SELFTESTS_ROUND_TRIP_H
#define SELFTESTS_ROUND_TRIP_H

#include "messages/message.h"

enum round_trip { ROUND_TRIP_UNKNOWN, ROUND_TRIP_SAME, ROUND_TRIP_CHANGED };

/*
 * Decode @frame, build it again from its fields, and compare the fields of the
 * two. @message receives the row that it was decoded by.
 */
enum round_trip round_trip(const struct gnss_frame *frame, struct message **message);

/* Wrap @payload, which for NMEA and RTCM3 includes the type, in a frame. */
bool round_trip_frame(const struct message_key *key, const u8 *payload, size_t size,
		      u8 buffer[GNSS_EPOCH_MAX_FRAME], struct gnss_frame *frame);

#endif /* SELFTESTS_ROUND_TRIP_H */
