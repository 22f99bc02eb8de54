/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A receiver's node, /dev/gnssN, and its attributes in sysfs. */
#ifndef GNSS_LIB_DEVICE_H
#define GNSS_LIB_DEVICE_H

#include <sys/types.h>

#include "portable/epoch/port.h"

#define DEFAULT_DEVICE	"/dev/gnss0"

/* These take a node or a link to one; NULL stands for DEFAULT_DEVICE. */

/* A descriptor, known to be the driver's. @access is O_RDONLY or O_RDWR. */
int device_open(const char *path, int access, struct gnss_epoch_info *info);

/* Explain why open() failed with @error, for a file too. Return -@error. */
int device_report_open_error(const char *path, int error);

/* Put the device's directory in sysfs in @directory. Needs no access to the node. */
int device_directory(const char *path, char directory[PATH_MAX]);

/*
 * The rest return a negative errno without reporting it: what it means depends
 * on the attribute or the request.
 */

/* Return the length of the value, which is terminated and has no final newline. */
int attribute_read(const char *directory, const char *name, char *value, size_t size);
int attribute_write(const char *directory, const char *name, const char *value);

int attribute_read_number(const char *directory, const char *name, s64 *value);

/* Send all @size bytes. */
int device_write(int fd, const void *data, size_t size);

/* Send one frame and return the length of its reply; see &struct gnss_epoch_command. */
int device_exchange(int fd, const void *request, size_t size, u8 *reply, size_t room,
		    int timeout_ms);

/* The same for a reply that is no long frame. */
static inline int device_command(int fd, const void *request, size_t size,
				 u8 reply[GNSS_EPOCH_MAX_FRAME], int timeout_ms)
{
	return device_exchange(fd, request, size, reply, GNSS_EPOCH_MAX_FRAME, timeout_ms);
}

/* Whether that @reply, which may be empty, says no to @request. */
bool device_is_refusal(const u8 *request, size_t size, const u8 *reply, size_t length);

/* A descriptor that yields records of the mask @kinds. */
int device_subscribe(int fd, unsigned int kinds,
		     const struct gnss_epoch_filter *filters, unsigned int count);

#endif /* GNSS_LIB_DEVICE_H */
