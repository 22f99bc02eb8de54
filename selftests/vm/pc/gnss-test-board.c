// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * What QEMU's PC lacks to carry a GNSS receiver: GPIO lines, which Debian's
 * kernels have no gpio-sim to provide, UARTs faster than 115200 baud, and a way
 * to see their speed. For tests only. The lines read and write as gpio-sim's do.
 */

#include <linux/gpio/driver.h>
#include <linux/io.h>
#include <linux/irq.h>
#include <linux/irq_work.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/serial_8250.h>
#include <linux/serial_reg.h>

/* Exported, but declared only in the 8250 driver's private header. */
struct uart_8250_port *serial8250_get_port(int line);

enum { LINE_PULSE, LINE_ENABLE, LINE_RESET, LINE_COUNT };

struct test_port {
	struct gpio_chip chip;
	struct uart_8250_port *uart;
	unsigned long uart_base;
	u32 uart_clock_hz;
	unsigned long levels;
	struct mutex pulse_lock;	/* one edge at a time */
	struct irq_work edge;
	unsigned int trigger;
	bool unmasked;
};

static int test_line_get(struct gpio_chip *chip, unsigned int line)
{
	struct test_port *port = gpiochip_get_data(chip);

	return test_bit(line, &port->levels);
}

static void test_line_set(struct gpio_chip *chip, unsigned int line, int level)
{
	struct test_port *port = gpiochip_get_data(chip);

	assign_bit(line, &port->levels, level);
}

static int test_line_get_direction(struct gpio_chip *chip, unsigned int line)
{
	return line == LINE_PULSE ? GPIO_LINE_DIRECTION_IN :
				    GPIO_LINE_DIRECTION_OUT;
}

static int test_line_input(struct gpio_chip *chip, unsigned int line)
{
	return line == LINE_PULSE ? 0 : -EINVAL;
}

static int test_line_output(struct gpio_chip *chip, unsigned int line, int level)
{
	if (line == LINE_PULSE)
		return -EINVAL;

	test_line_set(chip, line, level);
	return 0;
}

static struct test_port *irq_to_port(struct irq_data *data)
{
	return gpiochip_get_data(irq_data_get_irq_chip_data(data));
}

static void test_irq_mask(struct irq_data *data)
{
	WRITE_ONCE(irq_to_port(data)->unmasked, false);
}

static void test_irq_unmask(struct irq_data *data)
{
	WRITE_ONCE(irq_to_port(data)->unmasked, true);
}

static int test_irq_set_type(struct irq_data *data, unsigned int type)
{
	if (irqd_to_hwirq(data) != LINE_PULSE || type & ~IRQ_TYPE_EDGE_BOTH)
		return -EINVAL;

	WRITE_ONCE(irq_to_port(data)->trigger, type);
	return 0;
}

static const struct irq_chip test_irq_chip = {
	.name = KBUILD_MODNAME,
	.irq_mask = test_irq_mask,
	.irq_unmask = test_irq_unmask,
	.irq_set_type = test_irq_set_type,
	.flags = IRQCHIP_IMMUTABLE | IRQCHIP_SKIP_SET_WAKE,
	GPIOCHIP_IRQ_RESOURCE_HELPERS,
};

/* Runs in hard interrupt context, on PREEMPT_RT too. */
static void test_raise_irq(struct irq_work *work)
{
	struct test_port *port = container_of(work, struct test_port, edge);

	if (READ_ONCE(port->unmasked))
		generic_handle_domain_irq(port->chip.irq.domain, LINE_PULSE);
}

/* An expander on a slow bus calls its lines' handlers from a thread. */
static void test_signal_edge(struct test_port *port)
{
	if (!port->chip.can_sleep) {
		irq_work_queue(&port->edge);
		irq_work_sync(&port->edge);
	} else if (READ_ONCE(port->unmasked)) {
		handle_nested_irq(irq_find_mapping(port->chip.irq.domain, LINE_PULSE));
	}
}

/* The pulse is wired to DCD too, which the UART notices only if told to. */
static void test_change_dcd(struct uart_8250_port *uart, bool level)
{
	unsigned long flags;

	spin_lock_irqsave(&uart->port.lock, flags);
	if (uart->ier & UART_IER_MSI && uart->port.flags & UPF_HARDPPS_CD)
		uart_handle_dcd_change(&uart->port, level);
	spin_unlock_irqrestore(&uart->port.lock, flags);
}

static const char * const pulls[] = { "pull-down", "pull-up" };

static ssize_t pull_show(struct device *dev, struct device_attribute *attr,
			 char *buf)
{
	struct test_port *port = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%s\n", pulls[test_bit(LINE_PULSE, &port->levels)]);
}

static ssize_t pull_store(struct device *dev, struct device_attribute *attr,
			  const char *buf, size_t count)
{
	struct test_port *port = dev_get_drvdata(dev);
	int level = sysfs_match_string(pulls, buf);
	unsigned int edge = level ? IRQ_TYPE_EDGE_RISING : IRQ_TYPE_EDGE_FALLING;

	if (level < 0)
		return level;

	mutex_lock(&port->pulse_lock);
	if (level != test_bit(LINE_PULSE, &port->levels)) {
		assign_bit(LINE_PULSE, &port->levels, level);
		test_change_dcd(port->uart, level);
		if (READ_ONCE(port->trigger) & edge)
			test_signal_edge(port);
	}
	mutex_unlock(&port->pulse_lock);

	return count;
}
static DEVICE_ATTR_RW(pull);

static ssize_t level_show(struct device *dev, unsigned int line, char *buf)
{
	struct test_port *port = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%d\n", test_bit(line, &port->levels));
}

static ssize_t enable_show(struct device *dev, struct device_attribute *attr,
			   char *buf)
{
	return level_show(dev, LINE_ENABLE, buf);
}
static DEVICE_ATTR_RO(enable);

static ssize_t reset_show(struct device *dev, struct device_attribute *attr,
			  char *buf)
{
	return level_show(dev, LINE_RESET, buf);
}
static DEVICE_ATTR_RO(reset);

/* From the UART's own registers; 0 while the port is closed. */
static ssize_t baud_show(struct device *dev, struct device_attribute *attr,
			 char *buf)
{
	struct test_port *port = dev_get_drvdata(dev);
	unsigned long base = port->uart_base, flags;
	unsigned int divisor = 0;

	spin_lock_irqsave(&port->uart->port.lock, flags);
	if (inb(base + UART_IER) & UART_IER_RDI) {
		u8 lcr = inb(base + UART_LCR);

		outb(lcr | UART_LCR_DLAB, base + UART_LCR);
		divisor = inb(base + UART_DLM) << 8 | inb(base + UART_DLL);
		outb(lcr, base + UART_LCR);
	}
	spin_unlock_irqrestore(&port->uart->port.lock, flags);

	return sysfs_emit(buf, "%u\n", divisor ? port->uart_clock_hz / 16 / divisor : 0);
}
static DEVICE_ATTR_RO(baud);

static struct attribute *test_port_attrs[] = {
	&dev_attr_baud.attr,
	&dev_attr_pull.attr,
	&dev_attr_enable.attr,
	&dev_attr_reset.attr,
	NULL
};
ATTRIBUTE_GROUPS(test_port);

/* Linux 6.1 takes a PC UART's clock for granted: firmware cannot state it. */
static int test_set_uart_clock(struct device *dev, struct test_port *port)
{
	u32 line;

	if (device_property_read_u32(dev, "uart-line", &line) ||
	    device_property_read_u32(dev, "clock-frequency", &port->uart_clock_hz))
		return -EINVAL;

	port->uart = serial8250_get_port(line);
	port->uart->port.uartclk = port->uart_clock_hz;
	port->uart_base = port->uart->port.iobase;
	return 0;
}

static int test_port_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct test_port *port;
	int ret;

	port = devm_kzalloc(dev, sizeof(*port), GFP_KERNEL);
	if (!port)
		return -ENOMEM;

	ret = test_set_uart_clock(dev, port);
	if (ret)
		return ret;

	mutex_init(&port->pulse_lock);
	port->edge = IRQ_WORK_INIT_HARD(test_raise_irq);
	port->chip.label = dev_name(dev);
	port->chip.parent = dev;
	port->chip.owner = THIS_MODULE;
	port->chip.base = -1;
	port->chip.ngpio = LINE_COUNT;
	port->chip.can_sleep = device_property_present(dev, "sleeping");
	port->chip.irq.threaded = port->chip.can_sleep;
	port->chip.get = test_line_get;
	port->chip.set = test_line_set;
	port->chip.get_direction = test_line_get_direction;
	port->chip.direction_input = test_line_input;
	port->chip.direction_output = test_line_output;
	port->chip.irq.handler = handle_simple_irq;
	gpio_irq_chip_set_chip(&port->chip.irq, &test_irq_chip);
	platform_set_drvdata(pdev, port);

	return devm_gpiochip_add_data(dev, &port->chip, port);
}

static const struct of_device_id test_port_of_match[] = {
	{ .compatible = "gnss-epoch,test-port" },
	{ }
};

static struct platform_driver test_port_driver = {
	.probe = test_port_probe,
	.driver = {
		.name = "gnss-test-board",
		.of_match_table = test_port_of_match,
		.dev_groups = test_port_groups,
	},
};
module_platform_driver(test_port_driver);

MODULE_DESCRIPTION("GPIO lines and UART clocks for the gnss-epoch tests");
MODULE_LICENSE("Dual MIT/GPL");
