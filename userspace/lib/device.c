// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Thin wrappers of the driver's interfaces. */
#include <fcntl.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "device.h"
#include "portable/families/catalog.h"
#include "portable/families/dialect.h"
#include "options.h"
#include "report.h"

#define NODE_PREFIX	"/dev/gnss"

static const char *open_advice(const char *path, int error)
{
	bool node = !strncmp(path, NODE_PREFIX, strlen(NODE_PREFIX));
	struct stat status;

	if (error == EACCES && !stat(path, &status) && S_ISCHR(status.st_mode))
		return "; join the node's group (usually dialout), or run as root";
	if (!node || (error != ENOENT && error != ENODEV && error != ENXIO))
		return "";
	if (access("/sys/module/gnss_epoch", F_OK))
		return "; the driver is not loaded: try 'modprobe gnss-epoch'";
	return "; no such receiver is bound: check the device tree, or use 'gnssctl attach'";
}

int device_report_open_error(const char *path, int error)
{
	if (error == EINTR)
		return -EINTR;
	return report_error(error, "%s: %s%s", path, strerror(error),
			    open_advice(path, error));
}

static int refuse_stranger(const char *path)
{
	return report_error(ENOTTY, "%s: not a receiver of the gnss-epoch driver", path);
}

int device_open(const char *path, int access, struct gnss_epoch_info *info)
{
	struct gnss_epoch_info unwanted;
	int fd;

	path = path ?: DEFAULT_DEVICE;
	/* A tty or a FIFO, named by mistake, must not block. */
	fd = open(path, access | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
	if (fd < 0)
		return device_report_open_error(path, errno);

	if (ioctl(fd, GNSS_EPOCH_GET_INFO, info ?: &unwanted) ||
	    fcntl(fd, F_SETFL, 0)) {
		close(fd);
		return refuse_stranger(path);
	}
	return fd;
}

int device_directory(const char *path, char directory[PATH_MAX])
{
	char link[sizeof("/sys/dev/char/4294967295:4294967295")];
	char compatible[sizeof(((struct gnss_epoch_info *)0)->compatible)];
	struct stat status;

	path = path ?: DEFAULT_DEVICE;
	if (stat(path, &status))
		return device_report_open_error(path, errno);

	snprintf(link, sizeof(link), "/sys/dev/char/%u:%u",
		 major(status.st_rdev), minor(status.st_rdev));
	if (!S_ISCHR(status.st_mode) || !realpath(link, directory) ||
	    attribute_read(directory, "compatible", compatible, sizeof(compatible)) < 0)
		return refuse_stranger(path);
	return 0;
}

static int attribute_open(const char *directory, const char *name, int access)
{
	char path[PATH_MAX];
	int fd;

	if (snprintf(path, sizeof(path), "%s/%s", directory, name) >= PATH_MAX)
		return -ENAMETOOLONG;
	fd = open(path, access | O_CLOEXEC);
	return fd < 0 ? -errno : fd;
}

int attribute_read(const char *directory, const char *name, char *value, size_t size)
{
	int fd = attribute_open(directory, name, O_RDONLY);
	int length;

	if (fd < 0)
		return fd;

	length = read(fd, value, size - 1);
	if (length < 0)
		length = -errno;
	close(fd);

	if (length > 0 && value[length - 1] == '\n')
		length--;
	value[max(length, 0)] = '\0';
	return length;
}

int attribute_read_number(const char *directory, const char *name, s64 *value)
{
	char text[32];
	int length = attribute_read(directory, name, text, sizeof(text));

	if (length < 0)
		return length;
	return parse_integer(text, S64_MIN, S64_MAX, value) ? 0 : -EINVAL;
}

int attribute_write(const char *directory, const char *name, const char *value)
{
	int fd = attribute_open(directory, name, O_WRONLY);
	int error;

	if (fd < 0)
		return fd;

	/* sysfs ignores an empty write. */
	value = *value ? value : "\n";
	error = device_write(fd, value, strlen(value));
	close(fd);
	return error;
}

int device_write(int fd, const void *data, size_t size)
{
	while (size) {
		ssize_t done = write(fd, data, size);

		if (done <= 0)
			return done ? -errno : -EIO;
		data += done;
		size -= done;
	}
	return 0;
}

int device_exchange(int fd, const void *request, size_t size, u8 *reply, size_t room,
		    int timeout_ms)
{
	struct gnss_epoch_command command = {
		.request = (uintptr_t)request,
		.request_size = size,
		.reply = (uintptr_t)reply,
		.reply_size = room,
		.timeout_ms = timeout_ms,
	};

	return ioctl(fd, GNSS_EPOCH_COMMAND, &command) ? -errno : (int)command.reply_size;
}

static bool is_frame(const u8 *data, size_t size, struct gnss_frame *frame)
{
	return size && gnss_frame_match(GNSS_PROTOCOLS_ALL, data, size, frame) == GNSS_MATCH_FRAME;
}

bool device_is_refusal(const u8 *request, size_t size, const u8 *reply, size_t length)
{
	const struct gnss_dialect *dialect;
	struct gnss_frame asked, answer;

	if (!is_frame(request, size, &asked) || !is_frame(reply, length, &answer))
		return false;

	dialect = gnss_dialect_of(asked.protocol);
	return dialect && dialect->judge(&asked, &answer) == GNSS_REFUSED;
}

int device_subscribe(int fd, unsigned int kinds,
		     const struct gnss_epoch_filter *filters, unsigned int count)
{
	struct gnss_epoch_subscription request = {
		.kinds = kinds,
		.filter_count = count,
		.max_frame = GNSS_EPOCH_MAX_LONG_FRAME,
	};

	if (count > GNSS_EPOCH_MAX_FILTERS)
		return -E2BIG;
	if (count)
		memcpy(request.filters, filters, count * sizeof(*filters));
	if (!ioctl(fd, GNSS_EPOCH_SUBSCRIBE, &request))
		return request.fd;
	if (errno != EINVAL)
		return -errno;

	/* After an upgrade, a module without long frames may still be loaded. */
	request.max_frame = 0;
	return ioctl(fd, GNSS_EPOCH_SUBSCRIBE, &request) ? -errno : request.fd;
}
