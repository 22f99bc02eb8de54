// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The generic netlink family. Anyone may use it, so it tells no position. */
#include <linux/module.h>
#include <net/genetlink.h>

#include "core/receiver.h"
#include "describe.h"
#include "netlink.h"
#include "time/service.h"

#define EVENTS_GROUP	0
#define EVENT_SIZE	256

static struct genl_family family;

static int put_index(struct sk_buff *skb, int attribute, int index)
{
	return index < 0 ? 0 : nla_put_u32(skb, attribute, index);
}

static int put_time_state(struct sk_buff *skb, u32 state, const char *reason)
{
	return nla_put_u32(skb, GNSS_EPOCH_ATTR_TIME_STATE, state) ?:
	       nla_put_string(skb, GNSS_EPOCH_ATTR_TIME_REASON, reason);
}

static bool put_device_attributes(struct sk_buff *skb, struct gnss_receiver *rx)
{
	const struct gnss_events *events = &rx->events;
	enum gnss_epoch_time_state state;
	struct gnss_epoch_info info;
	const char *reason;

	gnss_describe(rx, &info);
	state = gnss_time_state(rx, &reason);

	return !(nla_put_u32(skb, GNSS_EPOCH_ATTR_INDEX, rx->index) ||
		 nla_put_string(skb, GNSS_EPOCH_ATTR_COMPATIBLE, info.compatible) ||
		 nla_put_string(skb, GNSS_EPOCH_ATTR_PORT, info.port) ||
		 nla_put_u32(skb, GNSS_EPOCH_ATTR_BAUD, info.baud) ||
		 nla_put_u32(skb, GNSS_EPOCH_ATTR_PROTOCOLS, info.protocols) ||
		 put_index(skb, GNSS_EPOCH_ATTR_PPS_INDEX, info.pps_index) ||
		 put_index(skb, GNSS_EPOCH_ATTR_PTP_INDEX, info.ptp_index) ||
		 nla_put_u32(skb, GNSS_EPOCH_ATTR_FIX_MODE, READ_ONCE(events->fix_mode)) ||
		 nla_put_u32(skb, GNSS_EPOCH_ATTR_ALARMS, READ_ONCE(events->alarms)) ||
		 (READ_ONCE(events->silent) && nla_put_flag(skb, GNSS_EPOCH_ATTR_SILENT)) ||
		 put_time_state(skb, state, reason));
}

static bool put_device_message(struct sk_buff *skb, struct netlink_callback *cb,
			       struct gnss_receiver *rx)
{
	void *header;

	header = genlmsg_put(skb, NETLINK_CB(cb->skb).portid, cb->nlh->nlmsg_seq,
			     &family, NLM_F_MULTI, GNSS_EPOCH_CMD_GET_DEVICE);
	if (!header)
		return false;

	if (!put_device_attributes(skb, rx)) {
		genlmsg_cancel(skb, header);
		return false;
	}

	genlmsg_end(skb, header);
	return true;
}

static int dump_devices(struct sk_buff *skb, struct netlink_callback *cb)
{
	long *next_index = &cb->args[0];
	struct gnss_receiver *rx;
	bool fits = true;

	while (fits && (rx = gnss_receiver_get_from(*next_index))) {
		fits = put_device_message(skb, cb, rx);
		if (fits)
			*next_index = rx->index + 1;
		gnss_receiver_put(rx);
	}

	return skb->len;
}

static int put_event_value(struct sk_buff *skb, const struct gnss_event *event)
{
	switch (event->type) {
	case GNSS_EPOCH_EVENT_FIX_GAINED:
		return nla_put_u32(skb, GNSS_EPOCH_ATTR_FIX_MODE, event->value);
	case GNSS_EPOCH_EVENT_ALARMS:
		return nla_put_u32(skb, GNSS_EPOCH_ATTR_ALARMS, event->value);
	case GNSS_EPOCH_EVENT_TIME_STATE:
		return put_time_state(skb, event->value, event->reason);
	default:
		return 0;
	}
}

/* A failure shows as a gap in the sequence numbers. */
void gnss_netlink_send(struct gnss_receiver *rx, const struct gnss_event *event)
{
	struct sk_buff *skb;
	void *header;

	if (!genl_has_listeners(&family, &init_net, EVENTS_GROUP))
		return;

	skb = genlmsg_new(EVENT_SIZE, GFP_KERNEL);
	if (!skb)
		return;

	header = genlmsg_put(skb, 0, 0, &family, 0, GNSS_EPOCH_CMD_EVENT);
	if (!header ||
	    nla_put_u32(skb, GNSS_EPOCH_ATTR_INDEX, rx->index) ||
	    nla_put_u32(skb, GNSS_EPOCH_ATTR_EVENT, event->type) ||
	    nla_put_u32(skb, GNSS_EPOCH_ATTR_EVENT_SEQ, event->seq) ||
	    nla_put_s64(skb, GNSS_EPOCH_ATTR_EVENT_TIME, event->time_ns,
			GNSS_EPOCH_ATTR_PAD) ||
	    put_event_value(skb, event)) {
		nlmsg_free(skb);
		return;
	}

	genlmsg_end(skb, header);
	genlmsg_multicast(&family, skb, 0, EVENTS_GROUP, GFP_KERNEL);
}

static const struct genl_small_ops operations[] = {
	{ .cmd = GNSS_EPOCH_CMD_GET_DEVICE, .dumpit = dump_devices },
};

static const struct genl_multicast_group groups[] = {
	[EVENTS_GROUP] = { .name = GNSS_EPOCH_GENL_EVENTS },
};

static struct genl_family family __ro_after_init = {
	.name = GNSS_EPOCH_GENL_NAME,
	.version = GNSS_EPOCH_GENL_VERSION,
	.module = THIS_MODULE,
	.parallel_ops = true,
	.small_ops = operations,
	.n_small_ops = ARRAY_SIZE(operations),
	.mcgrps = groups,
	.n_mcgrps = ARRAY_SIZE(groups),
};

int __init gnss_netlink_register(void)
{
	return genl_register_family(&family);
}

void gnss_netlink_unregister(void)
{
	genl_unregister_family(&family);
}
