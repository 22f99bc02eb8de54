// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* ptp4l's grandmaster settings, through the management socket that pmc uses. */
#include <sys/socket.h>
#include <unistd.h>

#include "lib/report.h"
#include "management.h"

#define PTP_VERSION		2
#define TYPE_MANAGEMENT		0xd
#define CONTROL_MANAGEMENT	4
#define NO_INTERVAL		0x7f
#define TLV_MANAGEMENT		1
#define ID_GRANDMASTER		0xc001

enum action { ACTION_GET, ACTION_SET };

/* IEEE 1588's common header, a management message's own, and one TLV. */
struct message {
	u8 type;
	u8 version;
	__be16 length;
	u8 domain;
	u8 unused[15];		/* flags, correction and reserved fields */
	u8 source_port[10];
	__be16 sequence;
	u8 control;
	u8 interval;

	u8 target_port[10];
	u8 boundary_hops[2];
	u8 action;
	u8 reserved;

	__be16 tlv_type;
	__be16 tlv_length;
	__be16 id;
	struct grandmaster settings;
};

static_assert(sizeof(struct message) == 62, "the message has holes");

int management_open(struct management *link, const char *path, u8 domain)
{
	static const struct sockaddr unnamed = { .sa_family = AF_UNIX };
	static const struct timeval patience = { .tv_sec = 1 };
	int error;

	*link = (struct management){ .address.sun_family = AF_UNIX, .domain = domain };
	if (!*path || strlen(path) >= sizeof(link->address.sun_path))
		return report_error(EINVAL, "a socket's path has 1 to %zu bytes",
				    sizeof(link->address.sun_path) - 1);
	strcpy(link->address.sun_path, path);

	link->fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
	if (link->fd < 0)
		return report_errno("socket");

	/* The kernel picks an address for the replies, which leaves no file behind. */
	if (!bind(link->fd, &unnamed, sizeof(unnamed.sa_family)) &&
	    !setsockopt(link->fd, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof(patience)))
		return 0;

	error = report_errno("socket");
	close(link->fd);
	return error;
}

static int exchange(struct management *link, enum action action, struct grandmaster *settings)
{
	struct message reply, request = {
		.type = TYPE_MANAGEMENT,
		.version = PTP_VERSION,
		.length = htobe16(sizeof(request)),
		.domain = link->domain,
		.sequence = htobe16(++link->sequence),
		.control = CONTROL_MANAGEMENT,
		.interval = NO_INTERVAL,
		.action = action,
		.tlv_type = htobe16(TLV_MANAGEMENT),
		.tlv_length = htobe16(sizeof(request.id) + sizeof(request.settings)),
		.id = htobe16(ID_GRANDMASTER),
		.settings = *settings,
	};
	ssize_t size;

	/* Connected, it hears nobody else; and ptp4l may have been restarted. */
	memset(request.target_port, 0xff, sizeof(request.target_port));
	if (connect(link->fd, (struct sockaddr *)&link->address, sizeof(link->address)) ||
	    send(link->fd, &request, sizeof(request), MSG_DONTWAIT) < 0)
		return -errno;

	do {
		size = recv(link->fd, &reply, sizeof(reply), 0);
		if (size < 0)
			return -errno;
	} while (size < (ssize_t)offsetof(struct message, id) || reply.sequence != request.sequence);

	if (size != sizeof(reply) || reply.tlv_type != request.tlv_type || reply.id != request.id)
		return -EPROTO;

	*settings = reply.settings;
	return 0;
}

int management_get(struct management *link, struct grandmaster *settings)
{
	*settings = (struct grandmaster){};
	return exchange(link, ACTION_GET, settings);
}

int management_set(struct management *link, const struct grandmaster *settings)
{
	struct grandmaster taken = *settings;

	return exchange(link, ACTION_SET, &taken);
}
