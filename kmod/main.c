// SPDX-License-Identifier: GPL-2.0
/*
 * SPIDER: an Ethernet switch made of Linux machines, which detects failures and
 * reroutes around them in the packet path.
 *
 * A frame's way leads through ingress/, path/ and egress/, as
 * Documentation/architecture.md tells. A function that is given a frame
 * consumes it, unless it says otherwise.
 */

#include <linux/module.h>
#include <net/rtnetlink.h>

#include "control/device.h"
#include "control/netlink.h"
#include "control/slave.h"

#if !IS_ENABLED(CONFIG_NET_MPLS_GSO)
#error "SPIDER needs CONFIG_NET_MPLS_GSO to segment the frames that it tags"
#endif

static int __init spider_init(void)
{
	int err;

	err = register_netdevice_notifier(&spider_slave_notifier);
	if (err)
		return err;

	err = spider_netlink_init();
	if (err)
		goto err_notifier;

	err = rtnl_link_register(&spider_link_ops);
	if (err)
		goto err_netlink;

	return 0;

err_netlink:
	spider_netlink_exit();
err_notifier:
	unregister_netdevice_notifier(&spider_slave_notifier);
	return err;
}

static void __exit spider_exit(void)
{
	/* Devices first: their timers send notifications. */
	rtnl_link_unregister(&spider_link_ops);
	spider_netlink_exit();
	unregister_netdevice_notifier(&spider_slave_notifier);
}

module_init(spider_init);
module_exit(spider_exit);

MODULE_DESCRIPTION("SPIDER failure detection and fast reroute");
MODULE_LICENSE("GPL");
MODULE_ALIAS_RTNL_LINK(SPIDER_FAMILY_NAME);
MODULE_ALIAS_GENL_FAMILY(SPIDER_FAMILY_NAME);
MODULE_SOFTDEP("pre: mpls_gso");
