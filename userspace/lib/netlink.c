// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A client of the driver's generic netlink family, on libnl. */
#include <netlink/genl/ctrl.h>
#include <netlink/genl/genl.h>

#include "netlink.h"
#include "report.h"
#include "wait.h"

struct netlink_listener {
	struct nl_sock *socket;
	struct netlink_event *event;	/* to be filled; NULL once it is */
};

struct listing {
	void (*take)(const struct netlink_device *device, void *context);
	void *context;
};

static struct nla_policy policy[GNSS_EPOCH_ATTR_MAX + 1] = {
	[GNSS_EPOCH_ATTR_INDEX] = { .type = NLA_U32 },
	[GNSS_EPOCH_ATTR_COMPATIBLE] = { .type = NLA_STRING },
	[GNSS_EPOCH_ATTR_PORT] = { .type = NLA_STRING },
	[GNSS_EPOCH_ATTR_BAUD] = { .type = NLA_U32 },
	[GNSS_EPOCH_ATTR_PROTOCOLS] = { .type = NLA_U32 },
	[GNSS_EPOCH_ATTR_PPS_INDEX] = { .type = NLA_U32 },
	[GNSS_EPOCH_ATTR_PTP_INDEX] = { .type = NLA_U32 },
	[GNSS_EPOCH_ATTR_FIX_MODE] = { .type = NLA_U32 },
	[GNSS_EPOCH_ATTR_ALARMS] = { .type = NLA_U32 },
	[GNSS_EPOCH_ATTR_SILENT] = { .type = NLA_FLAG },
	[GNSS_EPOCH_ATTR_TIME_STATE] = { .type = NLA_U32 },
	[GNSS_EPOCH_ATTR_TIME_REASON] = { .type = NLA_STRING },
	[GNSS_EPOCH_ATTR_EVENT] = { .type = NLA_U32 },
	[GNSS_EPOCH_ATTR_EVENT_SEQ] = { .type = NLA_U32 },
	[GNSS_EPOCH_ATTR_EVENT_TIME] = { .type = NLA_U64 },
};

const char *netlink_event_name(enum gnss_epoch_event type)
{
	static const char *const names[] = {
		[GNSS_EPOCH_EVENT_ADDED] = "added",
		[GNSS_EPOCH_EVENT_REMOVED] = "removed",
		[GNSS_EPOCH_EVENT_FIX_GAINED] = "fix-gained",
		[GNSS_EPOCH_EVENT_FIX_LOST] = "fix-lost",
		[GNSS_EPOCH_EVENT_TIME_STATE] = "time-state",
		[GNSS_EPOCH_EVENT_ALARMS] = "alarms",
		[GNSS_EPOCH_EVENT_SILENT] = "silent",
		[GNSS_EPOCH_EVENT_ACTIVE] = "active",
		[GNSS_EPOCH_EVENT_RESTART] = "restart",
	};

	return type < ARRAY_SIZE(names) ? names[type] : "unknown";
}

const char *netlink_alarm_name(unsigned int alarm)
{
	switch (alarm) {
	case GNSS_EPOCH_ALARM_ANTENNA_OPEN:
		return "antenna-open";
	case GNSS_EPOCH_ALARM_ANTENNA_SHORT:
		return "antenna-short";
	case GNSS_EPOCH_ALARM_JAMMING:
		return "jamming";
	case GNSS_EPOCH_ALARM_SPOOFING:
		return "spoofing";
	case GNSS_EPOCH_ALARM_FAULT:
		return "fault";
	default:
		return "unknown";
	}
}

static int report_failure(int nl_error)
{
	if (nl_error == -NLE_OBJ_NOTFOUND)
		return report_error(ENOENT, "the driver is not loaded: try 'modprobe gnss-epoch'");
	return report_error(EIO, "netlink: %s", nl_geterror(nl_error));
}

static u32 number(struct nlattr *attribute, u32 fallback)
{
	return attribute ? nla_get_u32(attribute) : fallback;
}

static void copy_text(char *text, size_t size, struct nlattr *attribute)
{
	if (attribute)
		nla_strlcpy(text, attribute, size);
}

static bool parse(struct nl_msg *message, struct netlink_event *event)
{
	struct netlink_device *device = &event->device;
	struct nlattr *got[GNSS_EPOCH_ATTR_MAX + 1];

	if (genlmsg_parse(nlmsg_hdr(message), 0, got, GNSS_EPOCH_ATTR_MAX, policy) ||
	    !got[GNSS_EPOCH_ATTR_INDEX])
		return false;

	*event = (struct netlink_event){
		.type = number(got[GNSS_EPOCH_ATTR_EVENT], 0),
		.seq = number(got[GNSS_EPOCH_ATTR_EVENT_SEQ], 0),
		.device = {
			.index = number(got[GNSS_EPOCH_ATTR_INDEX], 0),
			.baud = number(got[GNSS_EPOCH_ATTR_BAUD], 0),
			.protocols = number(got[GNSS_EPOCH_ATTR_PROTOCOLS], 0),
			.pps_index = number(got[GNSS_EPOCH_ATTR_PPS_INDEX], -1),
			.ptp_index = number(got[GNSS_EPOCH_ATTR_PTP_INDEX], -1),
			.fix_mode = number(got[GNSS_EPOCH_ATTR_FIX_MODE], 0),
			.alarms = number(got[GNSS_EPOCH_ATTR_ALARMS], 0),
			.silent = got[GNSS_EPOCH_ATTR_SILENT],
			.time_state = number(got[GNSS_EPOCH_ATTR_TIME_STATE], 0),
		},
	};
	if (got[GNSS_EPOCH_ATTR_EVENT_TIME])
		event->time_ns = nla_get_u64(got[GNSS_EPOCH_ATTR_EVENT_TIME]);
	copy_text(device->compatible, sizeof(device->compatible),
		  got[GNSS_EPOCH_ATTR_COMPATIBLE]);
	copy_text(device->port, sizeof(device->port), got[GNSS_EPOCH_ATTR_PORT]);
	copy_text(device->time_reason, sizeof(device->time_reason),
		  got[GNSS_EPOCH_ATTR_TIME_REASON]);
	return true;
}

static int take_device(struct nl_msg *message, void *argument)
{
	const struct listing *listing = argument;
	struct netlink_event parsed;

	if (parse(message, &parsed))
		listing->take(&parsed.device, listing->context);
	return NL_OK;
}

/* Returns a libnl error. */
static int dump(struct nl_sock *socket, struct listing *listing)
{
	int family, error;

	error = genl_connect(socket);
	if (error)
		return error;

	family = genl_ctrl_resolve(socket, GNSS_EPOCH_GENL_NAME);
	if (family < 0)
		return family;

	nl_socket_modify_cb(socket, NL_CB_VALID, NL_CB_CUSTOM, take_device, listing);
	error = genl_send_simple(socket, family, GNSS_EPOCH_CMD_GET_DEVICE,
				 GNSS_EPOCH_GENL_VERSION, NLM_F_DUMP);
	return error < 0 ? error : nl_recvmsgs_default(socket);
}

int netlink_list_devices(void (*take)(const struct netlink_device *device,
				      void *context), void *context)
{
	struct listing listing = { take, context };
	struct nl_sock *socket = nl_socket_alloc();
	int error = socket ? dump(socket, &listing) : -NLE_NOMEM;

	nl_socket_free(socket);
	return error ? report_failure(error) : 0;
}

static void keep_match(const struct netlink_device *device, void *context)
{
	struct netlink_device *wanted = context;

	if (device->index == wanted->index)
		*wanted = *device;
}

int netlink_get_device(unsigned int index, struct netlink_device *device)
{
	int error;

	*device = (struct netlink_device){ .index = index };
	error = netlink_list_devices(keep_match, device);
	if (!error && !*device->compatible)
		return report_error(ENODEV, "gnss%u: not a receiver of the gnss-epoch driver",
				    index);
	return error;
}

/* The driver sends each event in a datagram of its own. */
static int take_event(struct nl_msg *message, void *argument)
{
	struct netlink_listener *listener = argument;

	if (listener->event && parse(message, listener->event))
		listener->event = NULL;
	return NL_OK;
}

/* Returns a libnl error. */
static int join_events(struct netlink_listener *listener)
{
	struct nl_sock *socket = listener->socket;
	int group, error;

	error = genl_connect(socket);
	if (error)
		return error;

	group = genl_ctrl_resolve_grp(socket, GNSS_EPOCH_GENL_NAME, GNSS_EPOCH_GENL_EVENTS);
	if (group < 0)
		return group;

	nl_socket_disable_seq_check(socket);
	nl_socket_modify_cb(socket, NL_CB_VALID, NL_CB_CUSTOM, take_event, listener);
	return nl_socket_set_nonblocking(socket) ?: nl_socket_add_membership(socket, group);
}

struct netlink_listener *netlink_listen(void)
{
	struct netlink_listener *listener = xzalloc(sizeof(*listener));
	int error;

	listener->socket = nl_socket_alloc();
	error = listener->socket ? join_events(listener) : -NLE_NOMEM;
	if (error) {
		report_failure(error);
		netlink_close(listener);
		return NULL;
	}
	return listener;
}

void netlink_close(struct netlink_listener *listener)
{
	nl_socket_free(listener->socket);
	free(listener);
}

int netlink_next_event(struct netlink_listener *listener,
		       struct netlink_event *event, int timeout_ms)
{
	int error;

	for (listener->event = event; listener->event;) {
		error = wait_readable(nl_socket_get_fd(listener->socket), timeout_ms);
		if (error)
			return error;

		/* libnl tells of a full socket as of a lack of memory. */
		error = nl_recvmsgs_default(listener->socket);
		if (error == -NLE_NOMEM)
			report("events were lost: they came faster than they were read");
		else if (error && error != -NLE_AGAIN)
			return report_failure(error);
	}
	return 0;
}
