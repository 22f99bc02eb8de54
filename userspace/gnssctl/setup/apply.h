/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Carries out an entry. Both return as a command's run() does. */
#ifndef GNSSCTL_SETUP_APPLY_H
#define GNSSCTL_SETUP_APPLY_H

#include "file.h"

/* Become "gnssctl attach" for @tty. */
int setup_attach(const struct setup_entry *entry, const char *tty);

/* Give the receiver @node its speed and settings, however long it is silent. */
int setup_configure(const struct setup_file *file, const struct setup_entry *entry,
		    const char *node);

#endif /* GNSSCTL_SETUP_APPLY_H */
