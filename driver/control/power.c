// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A receiver's supplies and lines, under runtime and system suspend. */
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/pm_runtime.h>
#include <linux/regulator/consumer.h>

#include "core/receive.h"
#include "state.h"

#define AUTOSUSPEND_MS	10000
#define SUPPLY_RISE_US	10000

static const char *const supply_names[GNSS_SUPPLY_COUNT] = { "vcc", "lna" };

/* The LNA's supply alone does not stop the receiver. */
static bool can_switch(struct gnss_power *power)
{
	return power->supplies[0] || power->enable || power->reset;
}

static void disable_supplies(struct gnss_power *power, unsigned int count)
{
	while (count--)
		if (power->supplies[count])
			regulator_disable(power->supplies[count]);
}

static void switch_off(struct gnss_power *power)
{
	if (power->off)
		return;

	WRITE_ONCE(power->off, true);
	gpiod_set_value_cansleep(power->reset, 1);
	gpiod_set_value_cansleep(power->enable, 0);
	disable_supplies(power, GNSS_SUPPLY_COUNT);
}

/* A receiver that is running already notices none of this. */
static int switch_on(struct gnss_control *control)
{
	struct gnss_power *power = &control->power;
	unsigned int i;
	int ret;

	for (i = 0; i < GNSS_SUPPLY_COUNT; i++) {
		ret = power->supplies[i] ? regulator_enable(power->supplies[i]) : 0;
		if (ret)
			goto err_disable_supplies;
	}

	ret = gpiod_direction_output(power->enable, 1);
	if (ret)
		goto err_disable_supplies;

	if (power->reset)
		fsleep(SUPPLY_RISE_US);
	ret = gpiod_direction_output(power->reset, 0);
	if (ret)
		goto err_deassert_enable;

	WRITE_ONCE(power->off, false);
	gnss_restart_resumed(control, can_switch(power));
	return 0;

err_deassert_enable:
	gpiod_set_value_cansleep(power->enable, 0);
err_disable_supplies:
	disable_supplies(power, i);
	return ret;
}

static int __maybe_unused power_suspend(struct device *dev)
{
	struct gnss_receiver *rx = dev_get_drvdata(dev);

	gnss_receive_set_standby(rx, true);
	switch_off(&rx->control->power);
	rx->ops->interrupted(rx);
	return 0;
}

static int __maybe_unused power_resume(struct device *dev)
{
	struct gnss_receiver *rx = dev_get_drvdata(dev);

	rx->ops->interrupted(rx);
	return switch_on(rx->control);
}

const struct dev_pm_ops gnss_control_pm_ops = {
	SET_SYSTEM_SLEEP_PM_OPS(pm_runtime_force_suspend, pm_runtime_force_resume)
	SET_RUNTIME_PM_OPS(power_suspend, power_resume, NULL)
};

int gnss_control_get(struct gnss_receiver *rx)
{
	struct gnss_power *power = &rx->control->power;
	int ret = 0;

	mutex_lock(&power->lock);
	if (READ_ONCE(rx->control->stopped))
		ret = -ENODEV;
	else if (power->dev && !power->users)
		ret = pm_runtime_resume_and_get(power->dev);
	if (!ret)
		power->users++;
	mutex_unlock(&power->lock);

	return ret;
}

void gnss_control_put(struct gnss_receiver *rx)
{
	struct gnss_power *power = &rx->control->power;

	mutex_lock(&power->lock);
	if (!--power->users && power->dev) {
		pm_runtime_mark_last_busy(power->dev);
		pm_runtime_put_autosuspend(power->dev);
	}
	mutex_unlock(&power->lock);
}

int gnss_control_use(struct gnss_receiver *rx)
{
	int ret = gnss_control_get(rx);

	if (!ret)
		kref_get(&rx->kref);
	return ret;
}

void gnss_control_unuse(struct gnss_receiver *rx)
{
	gnss_control_put(rx);
	gnss_receiver_put(rx);
}

static int get_line(struct device *dev, const char *name, struct gpio_desc **line)
{
	struct gpio_desc *found = devm_gpiod_get_optional(dev, name, GPIOD_ASIS);

	if (IS_ERR(found))
		return dev_err_probe(dev, PTR_ERR(found), "cannot get the %s line\n", name);

	*line = found;
	return 0;
}

int gnss_power_create(struct gnss_control *control)
{
	struct gnss_power *power = &control->power;
	struct device *dev = control->rx->parent;
	struct regulator *supply;
	unsigned int i;

	power->off = true;
	for (i = 0; i < GNSS_SUPPLY_COUNT; i++) {
		supply = devm_regulator_get_optional(dev, supply_names[i]);
		if (!IS_ERR(supply))
			power->supplies[i] = supply;
		else if (PTR_ERR(supply) != -ENODEV)
			return dev_err_probe(dev, PTR_ERR(supply),
					     "cannot get the %s supply\n", supply_names[i]);
	}

	return get_line(dev, "enable", &power->enable) ?:
	       get_line(dev, "reset", &power->reset);
}

int gnss_power_start(struct gnss_control *control)
{
	struct gnss_power *power = &control->power;
	struct device *dev = control->rx->parent;
	int ret;

	/* A receiver on a tty has its power from elsewhere. */
	if (!power->off)
		return 0;

	ret = switch_on(control);
	if (ret)
		return dev_err_probe(dev, ret, "cannot switch the receiver on\n");

	/* A receiver that was off is long without a fix, so the user must opt in. */
	pm_runtime_set_active(dev);
	pm_runtime_forbid(dev);
	pm_runtime_set_autosuspend_delay(dev, AUTOSUSPEND_MS);
	pm_runtime_use_autosuspend(dev);
	pm_runtime_enable(dev);
	power->dev = dev;
	return 0;
}

void gnss_power_stop(struct gnss_control *control)
{
	struct gnss_power *power = &control->power;
	struct device *dev = power->dev;

	if (!dev)
		return;

	mutex_lock(&power->lock);
	pm_runtime_disable(dev);
	if (power->users)
		pm_runtime_put_noidle(dev);
	pm_runtime_dont_use_autosuspend(dev);
	pm_runtime_allow(dev);
	pm_runtime_set_suspended(dev);
	power->dev = NULL;
	mutex_unlock(&power->lock);

	switch_off(power);
}
