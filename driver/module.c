// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* gnss-epoch: GNSS receivers on serial ports, decoded in the kernel. */
#include <linux/module.h>

#include "interface/class.h"
#include "interface/netlink.h"
#include "portable/families/catalog.h"
#include "transport/transports.h"

static int __init gnss_epoch_init(void)
{
	int ret;

	gnss_catalog_init();

	ret = gnss_class_register();
	if (ret)
		return ret;

	ret = gnss_netlink_register();
	if (ret)
		goto err_unregister_class;

	ret = gnss_ldisc_register();
	if (ret)
		goto err_unregister_netlink;

	ret = gnss_serdev_register();
	if (ret)
		goto err_unregister_ldisc;

	return 0;

err_unregister_ldisc:
	gnss_ldisc_unregister();
err_unregister_netlink:
	gnss_netlink_unregister();
err_unregister_class:
	gnss_class_unregister();

	return ret;
}
module_init(gnss_epoch_init);

static void __exit gnss_epoch_exit(void)
{
	gnss_serdev_unregister();
	gnss_ldisc_unregister();
	gnss_netlink_unregister();
	gnss_class_unregister();
}
module_exit(gnss_epoch_exit);

MODULE_DESCRIPTION("GNSS receiver driver with decoded epochs and labelled pulses");
MODULE_LICENSE("Dual MIT/GPL");
