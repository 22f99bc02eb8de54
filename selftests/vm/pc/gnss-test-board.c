// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * What QEMU's PC lacks to carry a GNSS receiver: GPIO lines, which Debian's
 * kernels have no gpio-sim to provide, UARTs faster than 115200 baud, a way to
 * see their speed, and a network card's clock with a pin that timestamps the
 * pulse. For tests only. The lines read and write as gpio-sim's do.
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
#include <linux/ptp_clock_kernel.h>
#include <linux/serial_8250.h>
#include <linux/serial_reg.h>

#ifndef IRQ_WORK_INIT_HARD
#define IRQ_WORK_INIT_HARD(function) \
	((struct irq_work){ .flags = ATOMIC_INIT(IRQ_WORK_HARD_IRQ), .func = function })
#endif

/* Before 5.19 gpiolib wrote its own callbacks into the irq_chip. */
#ifndef GPIOCHIP_IRQ_RESOURCE_HELPERS
#define GPIOCHIP_IRQ_RESOURCE_HELPERS		.irq_request_resources = NULL
#define IRQCHIP_IMMUTABLE			0
#define gpio_irq_chip_set_chip(girq, irqchip)	((girq)->chip = (irqchip))
#endif

/* Exported, but declared only in the 8250 driver's private header. */
struct uart_8250_port *serial8250_get_port(int line);

enum { LINE_PULSE, LINE_ENABLE, LINE_RESET, LINE_COUNT };

struct test_card {
	struct ptp_clock_info info;
	struct ptp_pin_desc pin;
	struct ptp_clock *ptp;
	spinlock_t lock;	/* guards the rest */
	s64 raw;		/* when it read @ns */
	s64 ns;
	long scaled_ppm;
	unsigned int edges;	/* those to timestamp */
};

struct test_port {
	struct gpio_chip chip;
	struct irq_chip irq_chip;
	struct uart_8250_port *uart;
	unsigned long uart_base;
	u32 uart_clock_hz;
	unsigned long levels;
	struct mutex pulse_lock;	/* one edge at a time */
	struct irq_work edge;
	unsigned int trigger;
	bool unmasked;
	struct test_card card;
};

static int test_line_get(struct gpio_chip *chip, unsigned int line)
{
	struct test_port *port = gpiochip_get_data(chip);

	return test_bit(line, &port->levels);
}

static int test_line_set(struct gpio_chip *chip, unsigned int line, int level)
{
	struct test_port *port = gpiochip_get_data(chip);

	assign_bit(line, &port->levels, level);
	return 0;
}

/* For kernels whose set() returns nothing. */
static void test_line_set_void(struct gpio_chip *chip, unsigned int line, int level)
{
	test_line_set(chip, line, level);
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
	return line == LINE_PULSE ? -EINVAL : test_line_set(chip, line, level);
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
		generic_handle_irq(irq_find_mapping(port->chip.irq.domain, LINE_PULSE));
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

#define card_of(pointer)	container_of(pointer, struct test_card, info)

/* Take the lock, and bring the clock up to date. */
static void test_card_lock(struct test_card *card)
{
	s64 elapsed, gained;

	spin_lock(&card->lock);
	elapsed = ktime_get_raw_ns() - card->raw;
	gained = mul_u64_u64_div_u64(elapsed, abs(card->scaled_ppm), 1000000ULL << 16);
	card->raw += elapsed;
	card->ns += elapsed + (card->scaled_ppm < 0 ? -gained : gained);
}

static int test_card_gettime(struct ptp_clock_info *info, struct timespec64 *time)
{
	test_card_lock(card_of(info));
	*time = ns_to_timespec64(card_of(info)->ns);
	spin_unlock(&card_of(info)->lock);
	return 0;
}

static int test_card_settime(struct ptp_clock_info *info, const struct timespec64 *time)
{
	test_card_lock(card_of(info));
	card_of(info)->ns = timespec64_to_ns(time);
	spin_unlock(&card_of(info)->lock);
	return 0;
}

static int test_card_adjtime(struct ptp_clock_info *info, s64 delta)
{
	test_card_lock(card_of(info));
	card_of(info)->ns += delta;
	spin_unlock(&card_of(info)->lock);
	return 0;
}

static int test_card_adjfine(struct ptp_clock_info *info, long scaled_ppm)
{
	test_card_lock(card_of(info));
	card_of(info)->scaled_ppm = scaled_ppm;
	spin_unlock(&card_of(info)->lock);
	return 0;
}

static int test_card_enable(struct ptp_clock_info *info, struct ptp_clock_request *request,
			    int on)
{
	if (request->type != PTP_CLK_REQ_EXTTS)
		return -EOPNOTSUPP;

	test_card_lock(card_of(info));
	card_of(info)->edges = on ? request->extts.flags & PTP_EXTTS_EDGES : 0;
	spin_unlock(&card_of(info)->lock);
	return 0;
}

static int test_card_verify(struct ptp_clock_info *info, unsigned int pin,
			    enum ptp_pin_function function, unsigned int channel)
{
	return function == PTP_PF_NONE || function == PTP_PF_EXTTS ? 0 : -EOPNOTSUPP;
}

static const struct ptp_clock_info test_card_info = {
	.owner = THIS_MODULE,
	.name = "test-card",
	.max_adj = 62499999,
	.n_ext_ts = 1,
	.n_pins = 1,
	.gettime64 = test_card_gettime,
	.settime64 = test_card_settime,
	.adjtime = test_card_adjtime,
	.adjfine = test_card_adjfine,
	.enable = test_card_enable,
	.verify = test_card_verify,
};

static void test_card_edge(struct test_card *card, bool level)
{
	struct ptp_clock_event event = { .type = PTP_CLOCK_EXTTS };
	bool wanted;

	if (!card->ptp)
		return;

	test_card_lock(card);
	event.timestamp = card->ns;
	wanted = card->edges & (level ? PTP_RISING_EDGE : PTP_FALLING_EDGE);
	spin_unlock(&card->lock);
	if (wanted)
		ptp_clock_event(card->ptp, &event);
}

static void test_card_remove(void *ptp)
{
	ptp_clock_unregister(ptp);
}

static int test_card_add(struct device *dev, struct test_card *card)
{
	struct ptp_clock *ptp;
	int ret;

	card->info = test_card_info;
	card->info.pin_config = &card->pin;
	strscpy(card->pin.name, "pulse", sizeof(card->pin.name));
	spin_lock_init(&card->lock);
	ptp = ptp_clock_register(&card->info, dev);
	if (IS_ERR_OR_NULL(ptp))
		return ptp ? PTR_ERR(ptp) : -EOPNOTSUPP;

	ret = devm_add_action_or_reset(dev, test_card_remove, ptp);
	if (!ret)
		card->ptp = ptp;
	return ret;
}

/* The card's clock appears when this is first read, so that /dev/ptp0 is a receiver's. */
static ssize_t card_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct test_port *port = dev_get_drvdata(dev);
	int ret;

	mutex_lock(&port->pulse_lock);
	ret = port->card.ptp ? 0 : test_card_add(dev, &port->card);
	mutex_unlock(&port->pulse_lock);
	return ret ?: sysfs_emit(buf, "/dev/ptp%d\n", ptp_clock_index(port->card.ptp));
}
static DEVICE_ATTR_ADMIN_RO(card);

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
		test_card_edge(&port->card, level);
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
	&dev_attr_card.attr,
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
	port->chip.set = __builtin_choose_expr(__same_type(port->chip.set, &test_line_set),
					       test_line_set, test_line_set_void);
	port->chip.get_direction = test_line_get_direction;
	port->chip.direction_input = test_line_input;
	port->chip.direction_output = test_line_output;
	port->chip.irq.handler = handle_simple_irq;
	port->irq_chip = test_irq_chip;
	gpio_irq_chip_set_chip(&port->chip.irq, &port->irq_chip);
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
