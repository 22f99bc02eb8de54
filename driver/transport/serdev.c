// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Receivers on a UART that the device tree or ACPI describes. */
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/serdev.h>

#include "bind.h"
#include "compat.h"
#include "control/control.h"
#include "core/receive.h"
#include "transports.h"

static ssize_t port_write(struct gnss_receiver *rx, const u8 *data, size_t size)
{
	return serdev_device_write_buf(rx->transport_data, data, size);
}

static void port_drain(struct gnss_receiver *rx, long timeout)
{
	serdev_device_wait_until_sent(rx->transport_data, timeout);
}

static unsigned int port_set_baud(struct gnss_receiver *rx, unsigned int baud)
{
	return serdev_device_set_baudrate(rx->transport_data, baud);
}

static const struct gnss_transport transport = {
	.write = port_write,
	.drain = port_drain,
	.set_baud = port_set_baud,
	.baud_is_unchecked = true,
	.owns_parent = true,
};

static gnss_serdev_count_t gnss_serdev_receive(struct serdev_device *serdev,
					       const u8 *data, size_t size)
{
	gnss_receive(serdev_device_get_drvdata(serdev), data, size);

	return size;
}

static void gnss_serdev_wakeup(struct serdev_device *serdev)
{
	gnss_transmit_wakeup(serdev_device_get_drvdata(serdev));
}

static const struct serdev_device_ops client_ops = {
	.receive_buf = gnss_serdev_receive,
	.write_wakeup = gnss_serdev_wakeup,
};

static int gnss_serdev_probe(struct serdev_device *serdev)
{
	const char *compatible = device_get_match_data(&serdev->dev);
	struct device *dev = &serdev->dev;
	struct gnss_receiver *rx;
	u32 baud = 0, max_baud;
	int ret;

	if (!compatible)
		return -ENODEV;

	rx = gnss_bind_allocate(compatible, &transport, dev_name(dev));
	if (IS_ERR(rx))
		return PTR_ERR(rx);

	rx->parent = dev;
	rx->transport_data = serdev;
	serdev_device_set_drvdata(serdev, rx);
	serdev_device_set_client_ops(serdev, &client_ops);

	ret = serdev_device_open(serdev);
	if (ret)
		goto err_put;

	/* Opening turns RTS/CTS on, and receivers have three wires. */
	serdev_device_set_flow_control(serdev, false);

	if (!device_property_read_u32(dev, "max-speed", &max_baud))
		rx->max_baud = min(rx->max_baud, max_baud);
	device_property_read_u32(dev, "current-speed", &baud);
	ret = gnss_bind(rx, baud, false);
	if (ret)
		goto err_close;

	return 0;

err_close:
	serdev_device_close(serdev);
err_put:
	gnss_receiver_put(rx);

	return ret;
}

static void gnss_serdev_remove(struct serdev_device *serdev)
{
	struct gnss_receiver *rx = serdev_device_get_drvdata(serdev);

	gnss_unbind(rx);
	serdev_device_close(serdev);
	gnss_receiver_put(rx);
}

/* Models that were left out match too, so that their owners learn why they fail. */
#define MATCH(folder, identifier, name, baud, profile)	{ .compatible = name, .data = name },

static const struct of_device_id gnss_serdev_of_match[] = {
	GNSS_MODELS(MATCH)
	{ }
};
MODULE_DEVICE_TABLE(of, gnss_serdev_of_match);

static struct serdev_device_driver gnss_serdev_driver = {
	.driver = {
		.name = "gnss-epoch",
		.of_match_table = gnss_serdev_of_match,
		.pm = &gnss_control_pm_ops,
	},
	.probe = gnss_serdev_probe,
	.remove = gnss_serdev_remove,
};

int gnss_serdev_register(void)
{
	return serdev_device_driver_register(&gnss_serdev_driver);
}

void gnss_serdev_unregister(void)
{
	serdev_device_driver_unregister(&gnss_serdev_driver);
}
