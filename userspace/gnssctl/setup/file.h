/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* /etc/gnss-epoch.conf, whose format Documentation/plug-and-play.rst defines. */
#ifndef GNSSCTL_SETUP_FILE_H
#define GNSSCTL_SETUP_FILE_H

#include "portable/epoch/port.h"

#define SETUP_FILE	"/etc/gnss-epoch.conf"

enum setup_key { SETUP_PORT, SETUP_RECEIVER, SETUP_BAUD, SETUP_PULSE, SETUP_KEY_COUNT };

/* @text is NULL if the file does not give it. */
struct setup_value {
	char *text;
	unsigned long line;
};

/**
 * struct setup_entry - one receiver
 * @name: what is between the brackets
 * @values: of each &enum setup_key
 * @settings: each as NAME=VALUE, in the file's order
 * @setting_count: entries in @settings
 * @faulty: one of its lines is wrong, so it must not be used
 */
struct setup_entry {
	struct setup_value name;
	struct setup_value values[SETUP_KEY_COUNT];
	struct setup_value *settings;
	size_t setting_count;
	bool faulty;
};

struct setup_file {
	const char *path;
	struct setup_entry *entries;
	size_t count;
	unsigned long faults;
};

/* Fill in @file from its @path. Wrong lines are reported and counted, and are no failure. */
int setup_file_read(struct setup_file *file);
void setup_file_free(struct setup_file *file);

const char *setup_key_name(enum setup_key key);

/* Whether its port names a receiver that the firmware describes, not a tty. */
bool setup_is_described(const struct setup_entry *entry);

#endif /* GNSSCTL_SETUP_FILE_H */
