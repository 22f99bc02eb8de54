/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The kinds of setting that "gnssctl config" reaches. */
#ifndef GNSSCTL_CONFIG_H
#define GNSSCTL_CONFIG_H

#include "portable/epoch/frame.h"

/* In the order of --block's choices. */
enum config_block {
	CONFIG_BLOCK_RAM,
	CONFIG_BLOCK_DEFAULT,
	CONFIG_BLOCK_FLASH,
};

/**
 * struct config - one run of the command
 * @device: the node, or NULL for the default
 * @directory: its attributes
 * @fd: the node once it has been opened, else -1
 * @json: print JSON Lines
 * @save: changes are to go to the receiver's flash
 * @apply: save and reboot at the end, if anything waits for that
 * @own_staged: a setting of the receiver's own has been written since the last reboot
 * @own_unsaved: and since the last save
 * @own: the receiver's own store, or NULL
 * @block: the &enum config_block that own values are read from
 * @reply: that to the last command
 * @reply_data: its bytes
 */
struct config {
	const char *device;
	char directory[PATH_MAX];
	int fd;
	bool json;
	bool save;
	bool apply;
	bool own_staged;
	bool own_unsaved;
	const struct config_store *own;
	int block;
	struct gnss_frame reply;
	u8 reply_data[GNSS_EPOCH_MAX_FRAME];
};

/**
 * struct config_store - settings that a receiver keeps under names of its own
 * @maker: how the compatible strings of such receivers start
 * @saves_itself: @set heeds &config.save and &config.apply
 * @read_at_boot: a change is not known to take effect before a save and a reboot
 * @silence: a further cause of a missing answer, or NULL
 * @owns: @name has the form of one of them
 * @get: prints one
 * @set: changes one
 * @list: prints all; may be NULL
 *
 * Each reports its own failure and returns a negative errno.
 */
struct config_store {
	const char *maker;
	bool saves_itself;
	bool read_at_boot;
	const char *silence;
	bool (*owns)(const char *name);
	int (*get)(struct config *config, const char *name);
	int (*set)(struct config *config, const char *name, const char *value);
	int (*list)(struct config *config);
};

extern const struct config_store config_piksi_settings;
extern const struct config_store config_teseo_pages;
extern const struct config_store config_teseo_parameters;
extern const struct config_store config_ublox_keys;

/* Name and value may come from the receiver. */
void config_print(const struct config *config, const char *name,
		  const void *value, size_t length);

/* Send a frame that concerns @name and fill in @config->reply, or report why not. */
int config_exchange(struct config *config, const char *name, const u8 *request,
		    size_t size);

/* Say what @error, a negative errno as the driver uses them, means for @name. */
int config_report(const char *name, int error);

#endif /* GNSSCTL_CONFIG_H */
