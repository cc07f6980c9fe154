// SPDX-License-Identifier: GPL-2.0
/* The master device as the rest of the kernel sees it. */

#include <linux/etherdevice.h>
#include <linux/ethtool.h>
#include <linux/if_vlan.h>
#include <net/rtnetlink.h>

#include "control/device.h"
#include "control/handler.h"
#include "control/install.h"
#include "control/slave.h"
#include "core/compat.h"
#include "egress/icmp.h"
#include "ingress/edge.h"
#include "link/carrier.h"
#include "link/link.h"
#include "news/news.h"
#include "path/rescue.h"

/* What can cross the fabric in one piece. The stack resolves the rest. */
#define SPIDER_FEATURES                                                     \
	(NETIF_F_SG | NETIF_F_HIGHDMA | NETIF_F_HW_CSUM | NETIF_F_ALL_TSO | \
	 NETIF_F_GSO_UDP_L4)

static int spider_dev_init(struct net_device *dev)
{
	struct spider_dev *sp = netdev_priv(dev);
	int err = -ENOMEM;

	dev->tstats = netdev_alloc_pcpu_stats(struct pcpu_sw_netstats);
	if (!dev->tstats)
		return err;

	sp->stats = netdev_alloc_pcpu_stats(struct spider_stats);
	if (!sp->stats)
		goto err_tstats;

	err = spider_fdb_init(&sp->fdb);
	if (err)
		goto err_stats;

	err = gro_cells_init(&sp->gro_cells, dev);
	if (err)
		goto err_fdb;

	netdev_lockdep_set_classes(dev);
	return 0;

err_fdb:
	spider_fdb_destroy(&sp->fdb);
err_stats:
	free_percpu(sp->stats);
err_tstats:
	free_percpu(dev->tstats);
	return err;
}

static void spider_dev_uninit(struct net_device *dev)
{
	struct spider_dev *sp = netdev_priv(dev);

	/* The device is closed. With the plans go the ports and every timer,
	 * so that nothing can learn an address or deliver a frame after this.
	 */
	spider_uninstall(sp);
	spider_icmp_destroy(sp);
	spider_news_destroy(sp);
	spider_rescue_destroy(sp);
	spider_fdb_destroy(&sp->fdb);
	gro_cells_destroy(&sp->gro_cells);
}

/* Counters can be read for as long as somebody holds the device. */
static void spider_dev_free(struct net_device *dev)
{
	struct spider_dev *sp = netdev_priv(dev);

	free_percpu(sp->stats);
	free_percpu(dev->tstats);
}

static void spider_dev_set_stopped(struct net_device *dev, bool stopped)
{
	struct spider_dev *sp = netdev_priv(dev);
	struct spider_port *port;

	WRITE_ONCE(sp->stopped, stopped);
	list_for_each_entry(port, &sp->ports, list)
		spider_link_refresh(port);
	spider_carrier_update(sp, 0);
}

static int spider_dev_open(struct net_device *dev)
{
	spider_dev_set_stopped(dev, false);
	return 0;
}

/* As on a bridge, nothing is forwarded, and what was learned is forgotten. */
static int spider_dev_stop(struct net_device *dev)
{
	struct spider_dev *sp = netdev_priv(dev);

	spider_dev_set_stopped(dev, true);
	spider_fdb_flush(&sp->fdb, NULL);
	return 0;
}

static netdev_tx_t spider_dev_xmit(struct sk_buff *skb, struct net_device *dev)
{
	dev_sw_netstats_tx_add(dev, 1, skb->len);
	spider_edge_transmitted(netdev_priv(dev), skb);
	return NETDEV_TX_OK;
}

static void spider_dev_get_stats64(struct net_device *dev,
				   struct rtnl_link_stats64 *stats)
{
	unsigned int cause;
	u64 drops;

	dev_get_tstats64(dev, stats);

	for (cause = 0; cause <= SPIDER_A_DROP_MAX; cause++) {
		drops = spider_drop_sum(netdev_priv(dev), cause).count;
		if (cause == SPIDER_A_DROP_MALFORMED ||
		    cause == SPIDER_A_DROP_VERSION)
			stats->rx_errors += drops;
		else if (cause == SPIDER_A_DROP_WRONG_NEIGHBOUR ||
			 cause == SPIDER_A_DROP_STRANGER)
			stats->rx_dropped += drops;
		else
			stats->tx_dropped += drops;
	}
}

static int spider_dev_add_slave(struct net_device *dev,
				struct net_device *slave,
				struct netlink_ext_ack *extack)
{
	return spider_slave_rejoin(netdev_priv(dev), slave, extack);
}

static int spider_dev_del_slave(struct net_device *dev,
				struct net_device *slave)
{
	spider_slave_vacate(spider_slave_port(slave));
	return 0;
}

/* Every multicast frame is delivered, but adding a group must succeed. */
static void spider_dev_set_rx_mode(struct net_device *dev)
{
}

static const struct net_device_ops spider_netdev_ops = {
	.ndo_init = spider_dev_init,
	.ndo_uninit = spider_dev_uninit,
	.ndo_open = spider_dev_open,
	.ndo_stop = spider_dev_stop,
	.ndo_start_xmit = spider_dev_xmit,
	.ndo_get_stats64 = spider_dev_get_stats64,
	.ndo_set_mac_address = eth_mac_addr,
	.ndo_validate_addr = eth_validate_addr,
	.ndo_set_rx_mode = spider_dev_set_rx_mode,
	.ndo_add_slave = spider_dev_add_slave,
	.ndo_del_slave = spider_dev_del_slave,
	.ndo_features_check = passthru_features_check,
};

static void spider_dev_get_drvinfo(struct net_device *dev,
				   struct ethtool_drvinfo *info)
{
	strscpy(info->driver, KBUILD_MODNAME, sizeof(info->driver));
}

static const struct ethtool_ops spider_ethtool_ops = {
	.get_drvinfo = spider_dev_get_drvinfo,
	.get_link = ethtool_op_get_link,
};

static const struct device_type spider_device_type = {
	.name = SPIDER_FAMILY_NAME,
};

static void spider_dev_setup(struct net_device *dev)
{
	struct spider_dev *sp = netdev_priv(dev);

	ether_setup(dev);
	eth_hw_addr_random(dev);
	SET_NETDEV_DEVTYPE(dev, &spider_device_type);

	dev->netdev_ops = &spider_netdev_ops;
	dev->ethtool_ops = &spider_ethtool_ops;
	dev->needs_free_netdev = true;
	dev->priv_destructor = spider_dev_free;
	dev->priv_flags &= ~IFF_TX_SKB_SHARING;
	dev->priv_flags |= IFF_NO_QUEUE | IFF_LIVE_ADDR_CHANGE |
			   IFF_DISABLE_NETPOLL;
	dev->needed_headroom = SPIDER_OVERHEAD + VLAN_HLEN;
	dev->max_mtu = SPIDER_MAX_MTU;

	dev->vlan_features = SPIDER_FEATURES;
	dev->hw_features = SPIDER_FEATURES | NETIF_F_HW_VLAN_CTAG_TX |
			   NETIF_F_HW_VLAN_STAG_TX;
	dev->features = dev->hw_features;
	netif_set_tso_max_size(dev, GSO_MAX_SIZE);
	netif_carrier_off(dev);
	netdev_set_lltx(dev);
	netdev_set_netns_immutable(dev);

	sp->dev = dev;
	sp->stopped = true;
	sp->revision = 1;
	spin_lock_init(&sp->carrier_lock);
	spider_news_init(sp);
	spider_rescue_init(sp);
	INIT_LIST_HEAD(&sp->ports);
	RCU_INIT_POINTER(sp->plans, &sp->plan_sets[0]);
	spider_icmp_init(sp, spider_edge_send_errors);
}

static int spider_dev_validate(struct nlattr *tb[], struct nlattr *data[],
			       struct netlink_ext_ack *extack)
{
	struct nlattr *addr = tb[IFLA_ADDRESS];

	if (addr && (nla_len(addr) != ETH_ALEN ||
		     !is_valid_ether_addr(nla_data(addr)))) {
		NL_SET_ERR_MSG_ATTR(extack, addr,
				    "Not a unicast Ethernet address");
		return -EADDRNOTAVAIL;
	}
	return 0;
}

struct rtnl_link_ops spider_link_ops __read_mostly = {
	.kind = SPIDER_FAMILY_NAME,
	.priv_size = sizeof(struct spider_dev),
	.setup = spider_dev_setup,
	.validate = spider_dev_validate,
};
