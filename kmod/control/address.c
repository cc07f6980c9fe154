// SPDX-License-Identifier: GPL-2.0
/*
 * The master's address. Hosts keep it in their neighbour tables, so it must be
 * the same each time that the device is made.
 */

#include <linux/etherdevice.h>
#include <linux/siphash.h>

#include "control/address.h"

/* The lowest address that a port's hardware has, or 0. It sets apart nodes that
 * have one name in two fabrics.
 */
static u64 spider_address_of_hardware(struct spider_plan *plan)
{
	const struct spider_plan_port *want;
	const struct net_device *dev;
	u64 lowest = 0, addr;
	unsigned long index;

	xa_for_each(&plan->ports, index, want) {
		dev = rtnl_dereference(want->port->dev);
		addr = dev && dev->dev.parent ?
			       ether_addr_to_u64(dev->perm_addr) :
			       0;
		if (addr && (!lowest || addr < lowest))
			lowest = addr;
	}
	return lowest;
}

/* For a device's first plan. An address that somebody has set stays. */
void spider_address_choose(struct spider_plan *plan)
{
	const char *name = xa_load(&plan->names, plan->node) ?: "";
	struct net_device *dev = plan->sp->dev;
	u8 addr[ETH_ALEN];
	siphash_key_t key;

	if (dev->addr_assign_type != NET_ADDR_RANDOM)
		return;

	key.key[0] = plan->node;
	key.key[1] = spider_address_of_hardware(plan);
	key.key[0] = siphash(dev->name, strlen(dev->name), &key);
	u64_to_ether_addr(siphash(name, strlen(name), &key), addr);

	/* Local, and high, so that a bridge above us keeps the one it has. */
	addr[0] = 0xfa;

	/* It stays marked as random, for udev to replace with its own. */
	eth_hw_addr_set(dev, addr);
	call_netdevice_notifiers(NETDEV_CHANGEADDR, dev);
}
