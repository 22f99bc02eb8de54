// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The time service in sysfs: gnssN/time/. */
#include <linux/string.h>

#include "core/receiver.h"
#include "sysfs.h"
#include "time/service.h"
#include "time/state.h"

#define MAX_CABLE_DELAY_NS	(10 * NSEC_PER_MSEC)

/* Less is surely GPS time minus UTC, given by mistake. */
#define MIN_TAI_OFFSET_S	30

static struct gnss_time_service *service_of(struct device *dev)
{
	return gnss_receiver_of(dev)->time;
}

static ssize_t state_show(struct device *dev, struct device_attribute *attr,
			  char *buf)
{
	enum gnss_epoch_time_state state;
	const char *reason;

	state = gnss_time_state(gnss_receiver_of(dev), &reason);
	return sysfs_emit(buf, "%s\n", gnss_time_state_name(state));
}
static DEVICE_ATTR_RO(state);

static ssize_t reason_show(struct device *dev, struct device_attribute *attr,
			   char *buf)
{
	const char *reason;

	gnss_time_state(gnss_receiver_of(dev), &reason);
	return sysfs_emit(buf, "%s\n", reason);
}
static DEVICE_ATTR_RO(reason);

static ssize_t offset_ns_show(struct device *dev, struct device_attribute *attr,
			      char *buf)
{
	s64 offset_ns;

	return gnss_phc_utc_offset(&service_of(dev)->phc, &offset_ns) ?:
	       sysfs_emit(buf, "%lld\n", offset_ns);
}
static DEVICE_ATTR_RO(offset_ns);

static bool read_clock(struct device *dev, struct gnss_time_reading *reading)
{
	struct gnss_time_service *service = service_of(dev);
	bool valid;

	valid = gnss_labeller_read(&service->labeller, gnss_time_lock(service), reading);
	gnss_time_unlock(service);
	return valid;
}

static ssize_t uncertainty_ns_show(struct device *dev, struct device_attribute *attr,
				   char *buf)
{
	struct gnss_time_reading reading;

	if (!read_clock(dev, &reading))
		return -ENODATA;
	return sysfs_emit(buf, "%lld\n", reading.uncertainty_ns);
}
static DEVICE_ATTR_RO(uncertainty_ns);

static ssize_t tai_offset_s_show(struct device *dev, struct device_attribute *attr,
				 char *buf)
{
	struct gnss_time_reading reading;

	if (!read_clock(dev, &reading) || !reading.tai_offset_s)
		return -ENODATA;
	return sysfs_emit(buf, "%d\n", reading.tai_offset_s);
}
static DEVICE_ATTR_RO(tai_offset_s);

static ssize_t leap_step_s_show(struct device *dev, struct device_attribute *attr,
				char *buf)
{
	struct gnss_time_reading reading;

	if (!read_clock(dev, &reading))
		return -ENODATA;
	return sysfs_emit(buf, "%d\n", reading.leap_step);
}
static DEVICE_ATTR_RO(leap_step_s);

/* A measurement of the pulses; it is negative, or stale, without any. */
static ssize_t emit_measured(struct gnss_time_status status, s64 value, char *buf)
{
	if (value < 0 || status.reason == GNSS_REASON_NO_EDGES)
		return -ENODATA;
	return sysfs_emit(buf, "%lld\n", value);
}

static ssize_t jitter_ns_show(struct device *dev, struct device_attribute *attr,
			      char *buf)
{
	struct gnss_time_service *service = service_of(dev);
	const struct gnss_pulse *pulse;
	s64 jitter_ns;

	gnss_time_lock(service);
	pulse = gnss_train_newest(&service->labeller.train);
	jitter_ns = pulse && !gnss_follows_messages(&service->labeller) ? pulse->jitter_ns : -1;
	return emit_measured(gnss_time_unlock(service), jitter_ns, buf);
}
static DEVICE_ATTR_RO(jitter_ns);

static ssize_t width_ns_show(struct device *dev, struct device_attribute *attr,
			     char *buf)
{
	struct gnss_time_service *service = service_of(dev);
	s64 width_ns;

	gnss_time_lock(service);
	width_ns = service->pulse_width_ns ?: -1;
	return emit_measured(gnss_time_unlock(service), width_ns, buf);
}
static DEVICE_ATTR_RO(width_ns);

static ssize_t timestamps_show(struct device *dev, struct device_attribute *attr,
			       char *buf)
{
	return sysfs_emit(buf, "%s\n",
			  READ_ONCE(service_of(dev)->line.threaded) ? "thread" : "interrupt");
}
static DEVICE_ATTR_RO(timestamps);

static ssize_t reacquire_store(struct device *dev, struct device_attribute *attr,
			       const char *buf, size_t count)
{
	struct gnss_time_service *service = service_of(dev);

	if (!sysfs_streq(buf, "1"))
		return -EINVAL;

	gnss_time_lock(service);
	gnss_labeller_reset(&service->labeller);
	gnss_time_unlock(service);
	return count;
}
static DEVICE_ATTR_WO(reacquire);

/**
 * struct setting - an attribute that stands for an int in &struct gnss_time_service
 * @attr: the attribute
 * @offset: where that int is
 * @min: its least value
 * @max: its greatest
 * @names: the values' names, from 0 to @max, if they have any
 * @or_zero: it may also be 0, for none
 * @is_date: it is a day, written YYYY-MM-DD
 * @resets: a change voids the time found so far
 */
struct setting {
	struct device_attribute attr;
	size_t offset;
	int min;
	int max;
	const char * const *names;
	bool or_zero;
	bool is_date;
	bool resets;
};

static int *value_of(const struct setting *setting, struct gnss_time_service *service)
{
	return (void *)service + setting->offset;
}

static ssize_t setting_show(struct device *dev, struct device_attribute *attr,
			    char *buf)
{
	const struct setting *setting = container_of(attr, struct setting, attr);
	int value = READ_ONCE(*value_of(setting, service_of(dev)));

	if (setting->names)
		return sysfs_emit(buf, "%s\n", setting->names[value]);
	if (setting->is_date)
		return gnss_sysfs_emit_date(buf, value);

	return sysfs_emit(buf, "%d\n", value);
}

static int parse_setting(const struct setting *setting, const char *buf, int *value)
{
	if (setting->names)
		*value = __sysfs_match_string(setting->names, setting->max + 1, buf);
	else if (setting->is_date)
		*value = gnss_sysfs_parse_date(buf);
	else if (kstrtoint(buf, 10, value))
		return -EINVAL;

	if (setting->or_zero && !*value)
		return 0;
	return *value < setting->min || *value > setting->max ? -EINVAL : 0;
}

static ssize_t setting_store(struct device *dev, struct device_attribute *attr,
			     const char *buf, size_t count)
{
	const struct setting *setting = container_of(attr, struct setting, attr);
	struct gnss_time_service *service = service_of(dev);
	int value, ret;

	ret = parse_setting(setting, buf, &value);
	if (ret)
		return ret;

	gnss_time_lock(service);
	if (setting->resets && value != *value_of(setting, service))
		gnss_labeller_reset(&service->labeller);
	WRITE_ONCE(*value_of(setting, service), value);
	gnss_time_unlock(service);
	return gnss_time_update_clock(service) ?: count;
}

#define SETTING(name, member, ...)					\
	struct setting setting_##name = {				\
		.attr = __ATTR(name, 0644, setting_show, setting_store),\
		.offset = offsetof(struct gnss_time_service, member),		\
		__VA_ARGS__						\
	}

static const char * const source_names[] = {
	[GNSS_TIME_SOURCE_PULSE] = "pulse",
	[GNSS_TIME_SOURCE_MESSAGES] = "messages",
};

static const char * const timescale_names[] = {
	[GNSS_TIMESCALE_UTC] = "utc",
	[GNSS_TIMESCALE_TAI] = "tai",
};

static const char * const edge_names[] = {
	[GNSS_PULSE_EDGE_ASSERT] = "assert",
	[GNSS_PULSE_EDGE_CLEAR] = "clear",
};

static const char * const leap_wait_names[] = {
	[GNSS_LEAP_WAIT_NEVER] = "never",
	[GNSS_LEAP_WAIT_COLD_START] = "cold-start",
	[GNSS_LEAP_WAIT_ALWAYS] = "always",
};

static SETTING(source, labeller.settings.source, .names = source_names,
	       .max = ARRAY_SIZE(source_names) - 1, .resets = true);
static SETTING(timescale, labeller.settings.timescale, .names = timescale_names,
	       .max = ARRAY_SIZE(timescale_names) - 1);
static SETTING(message_delay_ns, labeller.settings.message_delay_ns,
	       .max = GNSS_MAX_LATENCY_NS, .resets = true);
static SETTING(base_uncertainty_ns, labeller.settings.base_uncertainty_ns,
	       .max = GNSS_MAX_TOLERANCE_NS);
static SETTING(assumed_tai_offset_s, labeller.settings.assumed_tai_offset_s,
	       .min = MIN_TAI_OFFSET_S, .max = GNSS_MAX_TAI_OFFSET, .or_zero = true,
	       .resets = true);
static SETTING(holdover_limit_ns, labeller.settings.holdover_limit_ns, .max = NSEC_PER_SEC);
static SETTING(edge, pulse_edge, .names = edge_names,
	       .max = ARRAY_SIZE(edge_names) - 1, .resets = true);
static SETTING(cable_delay_ns, cable_delay_ns, .min = -MAX_CABLE_DELAY_NS,
	       .max = MAX_CABLE_DELAY_NS, .resets = true);
static SETTING(withhold, withhold, .max = 1);
static SETTING(tolerance_ns, labeller.settings.tolerance_ns,
	       .min = GNSS_MIN_TOLERANCE_NS, .max = GNSS_MAX_TOLERANCE_NS);
static SETTING(holdover_s, labeller.settings.holdover_s, .max = GNSS_MAX_HOLDOVER_S);
static SETTING(earliest_date, labeller.settings.earliest_day, .is_date = true,
	       .min = GNSS_GPS_FIRST_DAY, .max = GNSS_LAST_DAY, .resets = true);
static SETTING(week_repair, labeller.settings.week_repair, .max = 1, .resets = true);
static SETTING(leap_wait, labeller.settings.leap_wait, .names = leap_wait_names,
	       .max = ARRAY_SIZE(leap_wait_names) - 1, .resets = true);

static struct attribute *time_attrs[] = {
	&dev_attr_state.attr,
	&dev_attr_reason.attr,
	&dev_attr_offset_ns.attr,
	&dev_attr_uncertainty_ns.attr,
	&dev_attr_tai_offset_s.attr,
	&dev_attr_leap_step_s.attr,
	&dev_attr_reacquire.attr,
	&setting_source.attr.attr,
	&setting_timescale.attr.attr,
	&setting_message_delay_ns.attr.attr,
	&setting_assumed_tai_offset_s.attr.attr,
	&setting_holdover_s.attr.attr,
	&setting_holdover_limit_ns.attr.attr,
	&setting_earliest_date.attr.attr,
	&setting_week_repair.attr.attr,
	&setting_leap_wait.attr.attr,

	/* From here on, only with a pulse line. */
	&dev_attr_jitter_ns.attr,
	&dev_attr_width_ns.attr,
	&dev_attr_timestamps.attr,
	&setting_edge.attr.attr,
	&setting_cable_delay_ns.attr.attr,
	&setting_withhold.attr.attr,
	&setting_tolerance_ns.attr.attr,
	&setting_base_uncertainty_ns.attr.attr,
	NULL
};

static umode_t time_is_visible(struct kobject *kobj, struct attribute *attr, int n)
{
	bool needs_pulse = false;

	while (n >= 0)
		needs_pulse |= time_attrs[n--] == &dev_attr_jitter_ns.attr;
	return !needs_pulse || service_of(kobj_to_dev(kobj))->wired ? attr->mode : 0;
}

const struct attribute_group gnss_time_group = {
	.name = GNSS_TIME_GROUP,
	.attrs = time_attrs,
	.is_visible = time_is_visible,
};
