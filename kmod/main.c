// SPDX-License-Identifier: GPL-2.0
/*
 * SPIDER: an Ethernet switch made of Linux machines, which detects failures and
 * reroutes around them in the packet path.
 *
 * A frame's way leads through ingress/, path/ and egress/, as
 * Documentation/architecture.md tells. A function that is given a frame
 * consumes it, unless it says otherwise.
 */

#include <linux/kmod.h>
#include <linux/module.h>
#include <net/rtnetlink.h>

#include "control/device.h"
#include "control/hooks.h"
#include "control/netlink.h"
#include "control/routed.h"
#include "control/slave.h"

#if !IS_ENABLED(CONFIG_NET_MPLS_GSO)
#error "SPIDER needs CONFIG_NET_MPLS_GSO to segment the frames that it tags"
#endif

#if !IS_ENABLED(CONFIG_DST_CACHE)
#error "SPIDER needs CONFIG_DST_CACHE, which any IP tunnel selects"
#endif

static int __init spider_init(void)
{
	int err;

	/* Only modprobe heeds the soft dependencies. */
	if (IS_MODULE(CONFIG_NET_MPLS_GSO))
		request_module("mpls_gso");
	if (IS_MODULE(CONFIG_NET_UDP_TUNNEL))
		request_module("udp_tunnel");

	err = register_netdevice_notifier(&spider_slave_notifier);
	if (err)
		return err;

	err = spider_routed_init();
	if (err)
		goto err_notifier;

	err = spider_netlink_init();
	if (err)
		goto err_routed;

	err = rtnl_link_register(&spider_link_ops);
	if (err)
		goto err_netlink;

	dev_add_offload(&spider_mpls_offload);
	return 0;

err_netlink:
	spider_netlink_exit();
err_routed:
	spider_routed_exit();
err_notifier:
	unregister_netdevice_notifier(&spider_slave_notifier);
	return err;
}

static void __exit spider_exit(void)
{
	/* Devices first: their timers send notifications. */
	rtnl_link_unregister(&spider_link_ops);
	spider_netlink_exit();
	spider_routed_exit();
	unregister_netdevice_notifier(&spider_slave_notifier);
	dev_remove_offload(&spider_mpls_offload);
}

module_init(spider_init);
module_exit(spider_exit);

MODULE_DESCRIPTION("SPIDER failure detection and fast reroute");
MODULE_LICENSE("GPL");
MODULE_ALIAS_RTNL_LINK(SPIDER_FAMILY_NAME);
MODULE_ALIAS_GENL_FAMILY(SPIDER_FAMILY_NAME);
MODULE_SOFTDEP("pre: mpls_gso udp_tunnel");
