// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The settings as attributes of gnssN. */
#include <linux/capability.h>
#include <linux/slab.h>
#include <linux/user_namespace.h>

#include "control/state.h"
#include "portable/epoch/geodesy.h"
#include "sysfs.h"

#define MIN_BAUD	300
#define MAX_BAUD	4000000

#define SEPARATORS	" ,\t\n"
#define MAX_SURVEY_S	(7 * 24 * 60 * 60)

/* From the Earth's centre to any antenna that stands still. */
#define LEAST_RADIUS	(6350000LL * GNSS_POSITION_PER_M)
#define MOST_RADIUS	(6390000LL * GNSS_POSITION_PER_M)

enum form {
	NUMBER,
	INTERVAL,	/* a number, or "off" */
	WORD,
	WORD_SET,	/* a mask, with a word for each bit */
	STATE,		/* a word, or "unknown" */
};

/* Values run from @low to @high; where there are @words, they index those. */
struct setting_attribute {
	struct device_attribute attribute;
	enum form form;
	u32 low;
	u32 high;
	const char *const *words;
};

static struct setting_attribute attributes[GNSS_SETTING_COUNT];

static const char *const system_words[] = {
	[GNSS_EPOCH_SYSTEM_GPS] = "gps",
	[GNSS_EPOCH_SYSTEM_GLONASS] = "glonass",
	[GNSS_EPOCH_SYSTEM_GALILEO] = "galileo",
	[GNSS_EPOCH_SYSTEM_SBAS] = "sbas",
	[GNSS_EPOCH_SYSTEM_QZSS] = "qzss",
	[GNSS_EPOCH_SYSTEM_BEIDOU] = "beidou",
	[GNSS_EPOCH_SYSTEM_NAVIC] = "navic",
};

static const char *const fix_words[] = {
	[GNSS_EPOCH_MODE_NONE] = "none",
	[GNSS_EPOCH_MODE_2D] = "2d",
	[GNSS_EPOCH_MODE_3D] = "3d",
};

static const char *const restart_words[] = {
	[GNSS_RESTART_HOT] = "hot",
	[GNSS_RESTART_WARM] = "warm",
	[GNSS_RESTART_COLD] = "cold",
	[GNSS_RESTART_REBOOT] = "reboot",
};

static const char *const role_words[] = {
	[GNSS_ROLE_TIME] = "time",
	[GNSS_ROLE_BASE] = "base",
	[GNSS_ROLE_ROVER] = "rover",
};

static const char *const survey_words[] = {
	[GNSS_EPOCH_SURVEY_NONE] = "none",
	[GNSS_EPOCH_SURVEY_RUNNING] = "running",
	[GNSS_EPOCH_SURVEY_DONE] = "done",
};

static const char *const antenna_words[] = {
	[GNSS_EPOCH_ANTENNA_OK] = "ok",
	[GNSS_EPOCH_ANTENNA_OPEN] = "open",
	[GNSS_EPOCH_ANTENNA_SHORT] = "short",
};

static const char *const threat_words[] = { "none", "detected" };
static const char *const port_words[] = { "uart0", "uart1" };

static struct gnss_control *control_of(struct device *dev)
{
	return gnss_receiver_of(dev)->control;
}

static enum gnss_setting setting_of(const struct attribute *attr)
{
	return container_of(attr, struct setting_attribute, attribute.attr) - attributes;
}

void gnss_sysfs_setting_lost(struct gnss_receiver *rx, enum gnss_setting setting, int error)
{
	dev_warn_ratelimited(rx->dev, "%s was lost, and cannot be set again: %pe\n",
			     attributes[setting].attribute.attr.name, ERR_PTR(error));
}

static ssize_t emit_value(const struct setting_attribute *row, u32 value, char *buf)
{
	unsigned int bit;
	int length = 0;

	if (row->form == WORD_SET) {
		for (bit = 0; bit <= row->high; bit++)
			if (value & BIT(bit))
				length += sysfs_emit_at(buf, length, "%s%s",
							length ? " " : "", row->words[bit]);
		return length + sysfs_emit_at(buf, length, "\n");
	}

	if (row->words)
		return sysfs_emit(buf, "%s\n", value > row->high ? "unknown" : row->words[value]);
	if (row->form == INTERVAL && value == GNSS_NEVER)
		return sysfs_emit(buf, "off\n");
	return sysfs_emit(buf, "%u\n", value);
}

static int parse_words(const struct setting_attribute *row, const char *buf, u32 *mask)
{
	char *copy, *rest, *word;
	int bit = 0;

	copy = kstrdup(buf, GFP_KERNEL);
	if (!copy)
		return -ENOMEM;

	*mask = 0;
	for (rest = copy; bit >= 0 && (word = strsep(&rest, SEPARATORS));) {
		if (!*word)
			continue;

		bit = match_string(row->words, row->high + 1, word);
		if (bit >= 0)
			*mask |= BIT(bit);
	}
	kfree(copy);

	return bit < 0 || !*mask ? -EINVAL : 0;
}

static int parse_number(const char *buf, u32 low, u32 high, u32 *value)
{
	return kstrtou32(buf, 10, value) || *value < low || *value > high ? -EINVAL : 0;
}

static int parse_value(const struct setting_attribute *row, const char *buf, u32 *value)
{
	int index;

	if (row->form == WORD_SET)
		return parse_words(row, buf, value);

	if (row->words) {
		index = __sysfs_match_string(row->words, row->high + 1, buf);
		*value = index;
		return min(index, 0);
	}

	if (row->form == INTERVAL && sysfs_streq(buf, "off")) {
		*value = GNSS_NEVER;
		return 0;
	}
	return parse_number(buf, row->low, row->high, value);
}

/*
 * Returns 0 if there is a value to show. Anyone may read, but only those who
 * could write to the receiver anyway make us ask it.
 */
static int learn(struct gnss_control *control, enum gnss_setting setting)
{
	bool can_ask = setting < GNSS_SUSPEND || setting == GNSS_FIRMWARE_VERSION;
	int ret = 0;

	if (can_ask && ns_capable_noaudit(&init_user_ns, CAP_DAC_OVERRIDE))
		ret = gnss_settings_refresh(control, setting);

	if (!test_bit(setting, &control->settings.known))
		return ret ?: -ENODATA;

	/* Pairs with the barrier in gnss_settings_note(). */
	smp_rmb();
	return 0;
}

static ssize_t setting_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	enum gnss_setting setting = setting_of(&attr->attr);
	const struct setting_attribute *row = &attributes[setting];
	struct gnss_control *control = control_of(dev);
	int ret = learn(control, setting);

	if (ret)
		return row->form == STATE ? sysfs_emit(buf, "unknown\n") : ret;

	return emit_value(row, READ_ONCE(control->settings.value[setting]), buf);
}

static ssize_t setting_store(struct device *dev, struct device_attribute *attr,
			     const char *buf, size_t count)
{
	enum gnss_setting setting = setting_of(&attr->attr);
	u32 value;
	int ret;

	ret = parse_value(&attributes[setting], buf, &value) ?:
	      gnss_settings_write(control_of(dev), setting, value);
	return ret ? ret : (ssize_t)count;
}

static ssize_t version_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct gnss_control *control = control_of(dev);
	int ret = learn(control, GNSS_FIRMWARE_VERSION);

	if (ret)
		return ret;

	mutex_lock(&control->rx->receive_lock);
	ret = sysfs_emit(buf, "%s\n", control->settings.version);
	mutex_unlock(&control->rx->receive_lock);

	return ret;
}

static ssize_t position_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct gnss_control *control = control_of(dev);
	int axis, length = 0, ret = learn(control, GNSS_FIXED_POSITION);
	s64 position[3];
	u32 fraction;
	bool is_fixed;
	u64 metres;

	if (ret)
		return ret;

	mutex_lock(&control->rx->receive_lock);
	is_fixed = control->settings.value[GNSS_FIXED_POSITION];
	memcpy(position, control->settings.position, sizeof(position));
	mutex_unlock(&control->rx->receive_lock);
	if (!is_fixed)
		return sysfs_emit(buf, "none\n");

	for (axis = 0; axis < 3; axis++) {
		metres = div_u64_rem(abs(position[axis]), GNSS_POSITION_PER_M, &fraction);
		length += sysfs_emit_at(buf, length, "%s%llu.%0*u%c", position[axis] < 0 ? "-" : "",
					metres, GNSS_POSITION_DECIMALS, fraction,
					axis < 2 ? ' ' : '\n');
	}
	return length;
}

static int parse_position(const char *buf, s64 *position)
{
	struct gnss_fields word = { };
	unsigned int axis;
	s64 radius = 0;

	for (axis = 0; axis < 3; axis++) {
		/* One field, after the separator that is not there. */
		word.next = buf - 1;
		buf += strcspn(buf, SEPARATORS);
		word.end = buf;
		buf += strspn(buf, SEPARATORS);

		position[axis] = gnss_field_fixed(&word, GNSS_POSITION_DECIMALS,
						  -MOST_RADIUS, MOST_RADIUS);
		if (position[axis] == GNSS_ABSENT)
			return -EINVAL;
		radius = gnss_hypot(radius, position[axis]);
	}
	return *buf || radius < LEAST_RADIUS || radius > MOST_RADIUS ? -EINVAL : 0;
}

static ssize_t position_store(struct device *dev, struct device_attribute *attr,
			      const char *buf, size_t count)
{
	s64 position[3];
	int ret;

	if (sysfs_streq(buf, "none"))
		ret = gnss_settings_write_position(control_of(dev), NULL);
	else
		ret = parse_position(skip_spaces(buf), position) ?:
		      gnss_settings_write_position(control_of(dev), position);
	return ret ? ret : (ssize_t)count;
}

static ssize_t baud_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(gnss_receiver_of(dev)->baud));
}

static ssize_t baud_store(struct device *dev, struct device_attribute *attr,
			  const char *buf, size_t count)
{
	struct gnss_control *control = control_of(dev);
	u32 baud = 0;
	int ret;

	if (!sysfs_streq(buf, "auto") && parse_number(buf, MIN_BAUD, MAX_BAUD, &baud))
		return -EINVAL;

	ret = gnss_command_enter_powered(control);
	if (ret)
		return ret;

	ret = baud ? gnss_baud_set_port(control, baud) : gnss_baud_find(control);
	gnss_command_leave_powered(control);

	return ret ? ret : (ssize_t)count;
}
static DEVICE_ATTR_RW(baud);

static ssize_t receiver_baud_show(struct device *dev, struct device_attribute *attr,
				  char *buf)
{
	unsigned int staged = READ_ONCE(control_of(dev)->speed.staged);

	return staged ? sysfs_emit(buf, "%u\n", staged) : baud_show(dev, attr, buf);
}

static ssize_t pending_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	unsigned long pending = READ_ONCE(control_of(dev)->pending.waiting);
	unsigned int setting;
	int length = 0;

	for_each_set_bit(setting, &pending, GNSS_SETTING_COUNT)
		length += sysfs_emit_at(buf, length, "%s%s", length ? " " : "",
					attributes[setting].attribute.attr.name);
	return length + sysfs_emit_at(buf, length, "\n");
}
static DEVICE_ATTR_RO(pending);

static ssize_t pending_needs_show(struct device *dev, struct device_attribute *attr,
				  char *buf)
{
	const struct gnss_pending *pending = &control_of(dev)->pending;
	unsigned long waiting = READ_ONCE(pending->waiting);

	return sysfs_emit(buf, "%s%s\n", waiting & READ_ONCE(pending->unsaved) ? "save " : "",
			  waiting ? "reboot" : "");
}
static DEVICE_ATTR_RO(pending_needs);

#define RW(name)	__ATTR(name, 0644, setting_show, setting_store)
#define RO(name)	__ATTR(name, 0444, setting_show, NULL)
#define WO(name)	__ATTR(name, 0200, NULL, setting_store)
#define CHOICE(attribute, form, words) \
	{ attribute, form, 0, ARRAY_SIZE(words) - 1, words }

static struct setting_attribute attributes[GNSS_SETTING_COUNT] = {
	[GNSS_FIX_PERIOD] = { RW(fix_period_ms), NUMBER, 10, 10000 },
	[GNSS_CONSTELLATIONS] = CHOICE(RW(constellations), WORD_SET, system_words),
	[GNSS_PULSE_WIDTH] = { RW(pulse_width_us), NUMBER, 1, USEC_PER_SEC - 1 },
	[GNSS_PULSE_LEAST_FIX] = CHOICE(RW(pulse_least_fix), WORD, fix_words),
	[GNSS_PULSE_ENABLE] = { RW(pulse_enable), NUMBER, 0, 1 },
	[GNSS_POSITION_INTERVAL] = { RW(position_interval_ms), INTERVAL, 0, S32_MAX },
	[GNSS_SATELLITE_INTERVAL] = { RW(satellite_interval_ms), INTERVAL, 0, S32_MAX },
	[GNSS_OBSERVATION_INTERVAL] = { RW(observation_interval_ms), INTERVAL, 0, S32_MAX },
	[GNSS_EPHEMERIS_INTERVAL] = { RW(ephemeris_interval_ms), INTERVAL, 0, S32_MAX },
	[GNSS_ASSISTED] = { RW(assisted_gnss), NUMBER, 0, 1 },
	[GNSS_RECEIVER_BAUD] = {
		__ATTR(receiver_baud, 0644, receiver_baud_show, setting_store),
		NUMBER, MIN_BAUD, MAX_BAUD
	},
	[GNSS_ROLE] = CHOICE(RW(role), WORD, role_words),
	[GNSS_SURVEY] = { RW(survey_in_s), NUMBER, 0, MAX_SURVEY_S },
	[GNSS_FIXED_POSITION] = { __ATTR(fixed_position, 0600, position_show, position_store) },
	[GNSS_SUSPEND] = { RW(suspend), NUMBER, 0, 1 },
	[GNSS_RESTART] = CHOICE(WO(restart), WORD, restart_words),
	[GNSS_SAVE] = { WO(save), NUMBER, 1, 1 },
	[GNSS_REPLY_TIMEOUT] = { RW(reply_timeout_ms), NUMBER, 0, GNSS_MAX_REPLY_MS },
	[GNSS_RECEIVER_PORT] = CHOICE(RW(receiver_port), STATE, port_words),
	[GNSS_FIRMWARE_VERSION] = { __ATTR(firmware_version, 0444, version_show, NULL) },
	[GNSS_ANTENNA] = CHOICE(RO(antenna), STATE, antenna_words),
	[GNSS_JAMMING] = CHOICE(RO(jamming), STATE, threat_words),
	[GNSS_SPOOFING] = CHOICE(RO(spoofing), STATE, threat_words),
	[GNSS_SURVEY_STATE] = CHOICE(RO(survey_state), STATE, survey_words),
	[GNSS_SURVEY_ELAPSED] = { RO(survey_elapsed_s), NUMBER },
	[GNSS_SURVEY_SIGMA] = { RO(survey_sigma_mm), NUMBER },
};

#define ATTRIBUTE(setting)	(&attributes[setting].attribute.attr)

static struct attribute *control_attrs[] = {
	&dev_attr_baud.attr,
	&dev_attr_pending.attr,
	&dev_attr_pending_needs.attr,
	ATTRIBUTE(GNSS_FIX_PERIOD),
	ATTRIBUTE(GNSS_CONSTELLATIONS),
	ATTRIBUTE(GNSS_PULSE_WIDTH),
	ATTRIBUTE(GNSS_PULSE_LEAST_FIX),
	ATTRIBUTE(GNSS_PULSE_ENABLE),
	ATTRIBUTE(GNSS_POSITION_INTERVAL),
	ATTRIBUTE(GNSS_SATELLITE_INTERVAL),
	ATTRIBUTE(GNSS_OBSERVATION_INTERVAL),
	ATTRIBUTE(GNSS_EPHEMERIS_INTERVAL),
	ATTRIBUTE(GNSS_ASSISTED),
	ATTRIBUTE(GNSS_RECEIVER_BAUD),
	ATTRIBUTE(GNSS_ROLE),
	ATTRIBUTE(GNSS_SURVEY),
	ATTRIBUTE(GNSS_FIXED_POSITION),
	ATTRIBUTE(GNSS_SUSPEND),
	ATTRIBUTE(GNSS_RESTART),
	ATTRIBUTE(GNSS_SAVE),
	ATTRIBUTE(GNSS_REPLY_TIMEOUT),
	ATTRIBUTE(GNSS_RECEIVER_PORT),
	ATTRIBUTE(GNSS_FIRMWARE_VERSION),
	ATTRIBUTE(GNSS_ANTENNA),
	ATTRIBUTE(GNSS_JAMMING),
	ATTRIBUTE(GNSS_SPOOFING),
	ATTRIBUTE(GNSS_SURVEY_STATE),
	ATTRIBUTE(GNSS_SURVEY_ELAPSED),
	ATTRIBUTE(GNSS_SURVEY_SIGMA),
	NULL
};

static umode_t control_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	u32 settings = control_of(kobj_to_dev(kobj))->profile->settings | BIT(GNSS_REPLY_TIMEOUT);

	if (attr == &dev_attr_pending.attr || attr == &dev_attr_pending_needs.attr)
		return settings & BIT(GNSS_SAVE) ? attr->mode : 0;

	return attr == &dev_attr_baud.attr || settings & BIT(setting_of(attr)) ?
	       attr->mode : 0;
}

const struct attribute_group gnss_control_group = {
	.attrs = control_attrs,
	.is_visible = control_is_visible,
};
