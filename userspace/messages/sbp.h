/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Structures that SBP's messages share. Names are the specification's. Messages
 * that it no longer lists, or does not list yet, are named as in libsbp.
 */
#ifndef GNSS_MESSAGES_SBP_H
#define GNSS_MESSAGES_SBP_H

#include "message.h"

#define SBP(type, name, layout)	MESSAGE(type, "MSG_" #name, layout)

#define SIGNAL		"struct { u8 sat, code; }"
#define SIGNAL_DEP	"struct { u16 sat; u8 code, reserved; }"
#define TIME		"struct { u32 tow; u16 wn; }"
#define FINE_TIME	"struct { u32 tow; s32 ns_residual; u16 wn; }"
#define PHASE		"struct { s32 i; u8 f; } L;"
#define CALENDAR	"u16 year; u8 month, day, hours, minutes, seconds; u32 ns;"

#endif /* GNSS_MESSAGES_SBP_H */
