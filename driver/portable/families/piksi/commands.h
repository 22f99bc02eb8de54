/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The SBP messages that command a Piksi. */
#ifndef GNSS_PIKSI_COMMANDS_H
#define GNSS_PIKSI_COMMANDS_H

#include "envelope.h"
#include "portable/families/dialect.h"

extern const struct gnss_dialect gnss_piksi_sbp;

/* It heeds no other sender. */
#define PIKSI_HOST_SENDER	0x42

enum piksi_message {
	PIKSI_SETTINGS_WRITE = 0x00a0,
	PIKSI_SETTINGS_SAVE = 0x00a1,
	PIKSI_SETTINGS_READ_BY_INDEX_REQ = 0x00a2,
	PIKSI_SETTINGS_READ_REQ = 0x00a4,
	PIKSI_SETTINGS_READ_RESP = 0x00a5,
	PIKSI_SETTINGS_READ_BY_INDEX_DONE = 0x00a6,
	PIKSI_SETTINGS_READ_BY_INDEX_RESP = 0x00a7,
	PIKSI_SETTINGS_WRITE_RESP = 0x00af,
	PIKSI_RESET = 0x00b6,
	PIKSI_COMMAND_REQ = 0x00b8,
	PIKSI_COMMAND_RESP = 0x00b9,
	PIKSI_STARTUP = 0xff00,
};

#endif /* GNSS_PIKSI_COMMANDS_H */
