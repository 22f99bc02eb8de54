// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The core's attributes; see Documentation/ABI/testing/sysfs-class-gnss-epoch. */
#include <linux/kstrtox.h>
#include <linux/sysfs.h>

#include "class.h"
#include "core/receive.h"
#include "core/receiver.h"
#include "describe.h"
#include "sysfs.h"

#define SEPARATORS	" ,\t\n"
#define NO_DATE		"none"
#define MIN_IDLE_MS	10
#define MAX_IDLE_MS	3600000

static ssize_t compatible_show(struct device *dev, struct device_attribute *attr,
			       char *buf)
{
	return sysfs_emit(buf, "%s\n", gnss_receiver_of(dev)->model->compatible);
}
static DEVICE_ATTR_RO(compatible);

static ssize_t protocols_show(struct device *dev, struct device_attribute *attr,
			      char *buf)
{
	struct gnss_receiver *rx = gnss_receiver_of(dev);
	unsigned long protocols = READ_ONCE(rx->decoder.framer.protocols);
	int length = 0, protocol;

	for_each_set_bit(protocol, &protocols, GNSS_PROTOCOL_COUNT)
		length += sysfs_emit_at(buf, length, "%s%s", length ? " " : "",
					gnss_protocol_name(protocol));

	return length + sysfs_emit_at(buf, length, "\n");
}

static ssize_t protocols_store(struct device *dev, struct device_attribute *attr,
			       const char *buf, size_t count)
{
	struct gnss_receiver *rx = gnss_receiver_of(dev);
	unsigned int protocols = 0;
	size_t length;
	int protocol;

	for (; *(buf += strspn(buf, SEPARATORS)); buf += length) {
		length = strcspn(buf, SEPARATORS);
		protocol = gnss_protocol_by_name(buf, length);
		if (protocol < 0)
			return protocol;
		protocols |= BIT(protocol);
	}
	if (!protocols)
		return -EINVAL;

	mutex_lock(&rx->receive_lock);
	WRITE_ONCE(rx->decoder.framer.protocols, protocols);
	mutex_unlock(&rx->receive_lock);

	return count;
}
static DEVICE_ATTR_RW(protocols);

static ssize_t date_hint_show(struct device *dev, struct device_attribute *attr,
			      char *buf)
{
	struct gnss_receiver *rx = gnss_receiver_of(dev);
	int day = READ_ONCE(rx->decoder.assembler.timeline.hint_day);

	if (day == GNSS_UNKNOWN)
		return sysfs_emit(buf, NO_DATE "\n");

	return gnss_sysfs_emit_date(buf, day);
}

static ssize_t date_hint_store(struct device *dev, struct device_attribute *attr,
			       const char *buf, size_t count)
{
	struct gnss_receiver *rx = gnss_receiver_of(dev);
	int day = gnss_sysfs_parse_date(buf);

	if (day == GNSS_UNKNOWN && !sysfs_streq(buf, NO_DATE))
		return -EINVAL;

	mutex_lock(&rx->receive_lock);
	gnss_timeline_set_hint(&rx->decoder.assembler.timeline, day);
	mutex_unlock(&rx->receive_lock);

	return count;
}
static DEVICE_ATTR_RW(date_hint);

static int store_limit(struct gnss_receiver *rx, unsigned int *limit,
		       const char *text, bool may_be_zero)
{
	unsigned int ms;

	if (kstrtouint(text, 10, &ms) || ms > MAX_IDLE_MS ||
	    (ms < MIN_IDLE_MS && (ms || !may_be_zero)))
		return -EINVAL;

	gnss_receive_set_limit(rx, limit, ms);
	return 0;
}

static ssize_t quiet_ms_show(struct device *dev, struct device_attribute *attr,
			     char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(gnss_receiver_of(dev)->quiet_ms));
}

static ssize_t quiet_ms_store(struct device *dev, struct device_attribute *attr,
			      const char *buf, size_t count)
{
	struct gnss_receiver *rx = gnss_receiver_of(dev);
	int ret = store_limit(rx, &rx->quiet_ms, buf, false);

	return ret ? ret : count;
}
static DEVICE_ATTR_RW(quiet_ms);

static ssize_t silence_ms_show(struct device *dev, struct device_attribute *attr,
			       char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(gnss_receiver_of(dev)->silence_ms));
}

static ssize_t silence_ms_store(struct device *dev, struct device_attribute *attr,
				const char *buf, size_t count)
{
	struct gnss_receiver *rx = gnss_receiver_of(dev);
	int ret = store_limit(rx, &rx->silence_ms, buf, true);

	return ret ? ret : count;
}
static DEVICE_ATTR_RW(silence_ms);

static struct attribute *core_attrs[] = {
	&dev_attr_compatible.attr,
	&dev_attr_protocols.attr,
	&dev_attr_date_hint.attr,
	&dev_attr_quiet_ms.attr,
	&dev_attr_silence_ms.attr,
	NULL
};

static const struct attribute_group core_group = {
	.attrs = core_attrs,
};

struct counter_attribute {
	struct device_attribute attr;
	size_t offset;	/* in struct gnss_epoch_counters */
};

static ssize_t counter_show(struct device *dev, struct device_attribute *attr,
			    char *buf)
{
	size_t offset = container_of(attr, struct counter_attribute, attr)->offset;
	struct gnss_epoch_counters counters;

	gnss_count(gnss_receiver_of(dev), &counters);

	return sysfs_emit(buf, "%llu\n", *(u64 *)((u8 *)&counters + offset));
}

#define COUNTER(field) \
	(&((struct counter_attribute){ \
		__ATTR(field, 0444, counter_show, NULL), \
		offsetof(struct gnss_epoch_counters, field) \
	}).attr.attr)

static struct attribute *statistics_attrs[] = {
	COUNTER(bytes),
	COUNTER(frames),
	COUNTER(checksum_failures),
	COUNTER(malformed),
	COUNTER(discarded),
	COUNTER(epochs),
	COUNTER(overruns),
	COUNTER(pulses),
	NULL
};

static const struct attribute_group statistics_group = {
	.name = "statistics",
	.attrs = statistics_attrs,
};

const struct attribute_group *gnss_receiver_groups[] = {
	&core_group,
	&statistics_group,
	&gnss_control_group,
	&gnss_time_group,
	NULL
};
