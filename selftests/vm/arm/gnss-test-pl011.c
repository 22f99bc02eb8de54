// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* For tests only: shows the speed to which the board's PL011 is programmed. */

#include <linux/amba/serial.h>
#include <linux/clk.h>
#include <linux/io.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_address.h>
#include <linux/sysfs.h>

static void __iomem *registers;
static unsigned long clock_hz;

/* 0 while the port is closed. */
static int baud_get(char *buf, const struct kernel_param *param)
{
	u32 sixty_fourths = 0;

	if (registers && readl(registers + UART011_IMSC) & UART011_RXIM)
		sixty_fourths = readl(registers + UART011_IBRD) * 64 +
				readl(registers + UART011_FBRD);

	return sysfs_emit(buf, "%lu\n", sixty_fourths ? clock_hz * 4 / sixty_fourths : 0);
}

static const struct kernel_param_ops baud_ops = { .get = baud_get };
module_param_cb(baud, &baud_ops, NULL, 0444);

static int __init test_pl011_init(void)
{
	struct device_node *uart = of_find_compatible_node(NULL, NULL, "arm,pl011");
	struct clk *clock = of_clk_get(uart, 0);

	if (!IS_ERR(clock)) {
		clock_hz = clk_get_rate(clock);
		clk_put(clock);
		registers = of_iomap(uart, 0);
	}
	of_node_put(uart);

	return registers ? 0 : -ENODEV;
}
module_init(test_pl011_init);

MODULE_DESCRIPTION("A PL011's speed, for the gnss-epoch tests");
MODULE_LICENSE("Dual MIT/GPL");
