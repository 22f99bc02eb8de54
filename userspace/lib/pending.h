/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The settings that a receiver has accepted but does not heed yet. */
#ifndef GNSS_LIB_PENDING_H
#define GNSS_LIB_PENDING_H

#include <stdbool.h>

/**
 * struct pending - as the driver's attributes tell it
 * @names: of the attributes, joined by spaces
 * @needs: "save reboot" or "reboot"
 * @unsaved: the former
 */
struct pending {
	char names[512];
	char needs[32];
	bool unsaved;
};

/* Returns whether anything is pending. If not, the strings are empty. */
bool pending_read(const char *directory, struct pending *pending);

bool pending_has(const struct pending *pending, const char *name);

/* The arguments for "gnssctl config" that put them in force. */
static inline const char *pending_cure(bool unsaved)
{
	return unsaved ? "save=1 restart=reboot" : "restart=reboot";
}

#endif /* GNSS_LIB_PENDING_H */
