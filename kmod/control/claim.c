// SPDX-License-Identifier: GPL-2.0
/*
 * Taking an interface has two steps. Claiming does all that can fail, and can
 * be undone; its frames still go to the stack. Binding it to a port cannot.
 *
 * That of a routed link is claimed and bound too, but never enslaved.
 */

#include <linux/if_arp.h>
#include <linux/if_vlan.h>

#include "control/claim.h"
#include "control/device.h"
#include "control/handler.h"

static int spider_slave_check_routed(const struct spider_dev *sp,
				     struct net_device *dev,
				     struct netlink_ext_ack *extack)
{
	if (dev != sp->dev && !netdev_has_upper_dev(sp->dev, dev) &&
	    !(dev->flags & IFF_LOOPBACK))
		return 0;

	NL_SET_ERR_MSG(extack,
		       "A link cannot be routed over the loopback, or the fabric itself");
	return -ELOOP;
}

int spider_slave_check(const struct spider_dev *sp,
		       const struct spider_claim *claim,
		       struct netlink_ext_ack *extack)
{
	struct net_device *dev = claim->dev;
	struct net_device *master = netdev_master_upper_dev_get(dev);

	if (claim->offload && dev->dev.parent &&
	    strstarts(dev_driver_string(dev->dev.parent), "mlx5")) {
		NL_SET_ERR_MSG(extack,
			       "This NIC's offloads would spoil raw frames; use Geneve instead");
		return -EOPNOTSUPP;
	}
	if (spider_is_routed(claim->tunnel))
		return spider_slave_check_routed(sp, dev, extack);
	if (master == sp->dev)
		return 0;

	if (dev->type != ARPHRD_ETHER || dev->addr_len != ETH_ALEN ||
	    dev->flags & IFF_LOOPBACK) {
		NL_SET_ERR_MSG(extack, "Not an Ethernet interface");
		return -EINVAL;
	}
	if (netif_is_spider(dev)) {
		NL_SET_ERR_MSG(extack, "A spider device cannot be a port");
		return -EINVAL;
	}
	if (dev->priv_flags & (IFF_DONT_BRIDGE | IFF_NO_RX_HANDLER)) {
		NL_SET_ERR_MSG(extack, "The interface cannot be bridged");
		return -EOPNOTSUPP;
	}
	if (netif_is_bridge_port(dev)) {
		NL_SET_ERR_MSG(extack,
			       "Already a port of a Linux bridge; take it out, or put the spider device into that bridge instead");
		return -EBUSY;
	}
	if (master) {
		NL_SET_ERR_MSG(extack,
			       "Already a port of another master device");
		return -EBUSY;
	}
	if (netdev_is_rx_handler_busy(dev)) {
		NL_SET_ERR_MSG(extack,
			       "A device above it, such as a macvlan, already takes its frames");
		return -EBUSY;
	}
	return 0;
}

/* Hosts' frames may have two VLAN tags on top of their MTU, but a port with no
 * room for those is still of use. A shared interface is changed no more than
 * it must be.
 */
static int spider_slave_raise_mtu(struct spider_claim *claim,
				  unsigned int host_mtu,
				  struct netlink_ext_ack *extack)
{
	unsigned int need = host_mtu + spider_overhead(claim->tunnel);
	unsigned int tags = spider_is_routed(claim->tunnel) ? 0 : 2;
	struct net_device *dev = claim->dev;
	unsigned int old = dev->mtu;
	unsigned int mtu;

	for (mtu = need + tags * VLAN_HLEN; mtu >= need && mtu > old;
	     mtu -= VLAN_HLEN) {
		if (dev->max_mtu && mtu > dev->max_mtu)
			continue;
		if (!dev_set_mtu(dev, mtu))
			break;
	}

	if (dev->mtu != old)
		claim->old_mtu = old;
	if (dev->mtu >= need)
		return 0;

	NL_SET_ERR_MSG(extack, "The MTU cannot be raised far enough");
	return -EMSGSIZE;
}

void spider_slave_unclaim(struct spider_dev *sp,
			  const struct spider_claim *claim)
{
	if (claim->opened)
		dev_close(claim->dev);
	if (claim->enslaved)
		spider_slave_release(sp, claim->dev);
	if (claim->old_mtu)
		dev_set_mtu(claim->dev, claim->old_mtu);
}

/* Readies @claim->dev, which may be ours already, for @role under @plan. */
int spider_slave_claim(const struct spider_plan *plan, enum spider_role role,
		       struct spider_claim *claim,
		       struct netlink_ext_ack *extack)
{
	struct net_device *dev = claim->dev;
	struct spider_dev *sp = plan->sp;
	int err;

	err = spider_slave_check(sp, claim, extack);
	if (err)
		return err;

	if (role == SPIDER_ROLE_TRANSPORT) {
		err = spider_slave_raise_mtu(claim, plan->mtu, extack);
		if (err)
			goto err_undo;
	}

	if (!spider_is_routed(claim->tunnel) &&
	    netdev_master_upper_dev_get(dev) != sp->dev) {
		err = spider_slave_enslave(sp, dev, extack);
		if (err)
			goto err_undo;
		claim->enslaved = true;
	}

	if ((claim->enslaved || claim->reopen) && !netif_running(dev)) {
		err = dev_open(dev, extack);
		if (err)
			goto err_undo;
		claim->opened = true;
	}
	return 0;

err_undo:
	spider_slave_unclaim(sp, claim);
	return err;
}
