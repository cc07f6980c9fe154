// SPDX-License-Identifier: GPL-2.0
/*
 * The interfaces that fill ports: binding those that are claimed, and following
 * them until they leave.
 */

#include "control/device.h"
#include "control/handler.h"
#include "control/slave.h"
#include "control/tunnels.h"
#include "link/link.h"
#include "news/news.h"

/* Another port that has the interface which @port has, if there is one. */
static struct spider_port *spider_slave_sharer(const struct spider_port *port,
					       const struct net_device *dev)
{
	struct spider_port *other;

	list_for_each_entry(other, &port->sp->ports, list)
		if (other != port && rtnl_dereference(other->dev) == dev)
			return other;
	return NULL;
}

static void spider_slave_unbind(struct spider_port *port)
{
	struct net_device *dev = rtnl_dereference(port->dev);

	if (!spider_port_is_routed(port))
		RCU_INIT_POINTER(dev->rx_handler_data, NULL);
	RCU_INIT_POINTER(port->dev, NULL);
	port->old_mtu = 0;
	spider_link_refresh(port);
}

/* All ports with @dev know what its MTU was, so the last can restore it. */
static void spider_slave_note_mtu(struct spider_dev *sp,
				  const struct net_device *dev,
				  unsigned int old_mtu, unsigned int raised_mtu)
{
	struct spider_port *port;

	list_for_each_entry(port, &sp->ports, list) {
		if (rtnl_dereference(port->dev) == dev) {
			port->old_mtu = old_mtu;
			port->raised_mtu = raised_mtu;
		}
	}
}

static void spider_slave_attach(struct spider_port *port,
				struct net_device *dev)
{
	struct spider_tunnel *tunnel = rtnl_dereference(port->tunnel);
	struct spider_port *old = spider_slave_port(dev);

	WRITE_ONCE(port->veth, spider_is_veth(dev));
	if (spider_is_routed(tunnel)) {
		dst_cache_reset(&tunnel->route);
		rcu_assign_pointer(port->dev, dev);
	} else {
		if (old)
			spider_slave_unbind(old);
		dev_disable_lro(dev);
		netdev_set_rx_headroom(dev, port->sp->dev->needed_headroom);
		rcu_assign_pointer(port->dev, dev);
		rcu_assign_pointer(dev->rx_handler_data, port);
	}
	spider_link_refresh(port);
}

/* Unless it is to be shared, the interface leaves any other port that it had.
 * The one that filled this port is left for spider_slaves_release_unbound().
 */
void spider_slave_bind(struct spider_port *port,
		       const struct spider_claim *claim)
{
	struct net_device *own = rtnl_dereference(port->dev), *dev = claim->dev;
	struct spider_port *old = own == dev ? port :
					       spider_slave_sharer(port, dev);
	unsigned int raised_mtu = old ? old->raised_mtu : 0;
	unsigned int old_mtu = old ? old->old_mtu : 0;
	bool same_kind = spider_same_footing(rtnl_dereference(port->tunnel),
					     claim->tunnel);

	if (own && (own != dev || !same_kind))
		spider_slave_unbind(port);

	/* No frame may find the old interface and the new tunnel. */
	if (!same_kind) {
		if (own)
			synchronize_net();
		spider_tunnel_install(port, claim->tunnel);
	}
	if (!rtnl_dereference(port->dev))
		spider_slave_attach(port, dev);

	spider_slave_note_mtu(port->sp, dev, old_mtu ?: claim->old_mtu,
			      claim->old_mtu ? dev->mtu : raised_mtu);
}

void spider_slaves_release_unbound(struct spider_dev *sp)
{
	struct net_device *dev;
	struct list_head *iter;

	netdev_for_each_lower_dev(sp->dev, dev, iter)
		if (!spider_slave_port(dev))
			spider_slave_release(sp, dev);
}

static void __spider_slave_vacate(struct spider_port *port, bool unregistering)
{
	struct net_device *dev = rtnl_dereference(port->dev);
	unsigned int old_mtu = port->old_mtu;

	if (!dev)
		return;

	spider_slave_unbind(port);
	if (spider_port_is_routed(port))
		synchronize_net();
	else
		spider_slave_release(port->sp, dev);

	/* An MTU that the operator has set since is not ours to take back. */
	if (!old_mtu || dev->mtu != port->raised_mtu ||
	    dev->reg_state != NETREG_REGISTERED ||
	    spider_slave_sharer(port, dev))
		return;

	/* It is moving to another namespace. Told of a new MTU, IP would set up
	 * again what it has just taken down in this one.
	 */
	if (unregistering)
		netdev_set_mtu_quietly(dev, old_mtu);
	else
		dev_set_mtu(dev, old_mtu);
}

/* Takes away the port's interface, if any. Its paths fail over at once. */
void spider_slave_vacate(struct spider_port *port)
{
	__spider_slave_vacate(port, false);
}

void spider_slave_set_tunnel(struct spider_port *port,
			     struct spider_tunnel *tunnel)
{
	if (!spider_same_footing(rtnl_dereference(port->tunnel), tunnel))
		spider_slave_vacate(port);
	spider_tunnel_install(port, tunnel);
}

/* Gives @dev to a port that has a role and no interface. */
int spider_slave_fill(struct spider_port *port, struct net_device *dev,
		      struct netlink_ext_ack *extack)
{
	struct spider_claim claim = {
		.dev = dev,
		.tunnel = rtnl_dereference(port->tunnel),
		.offload = port->offload,
	};
	const struct spider_plan *plan;
	int err;

	plan = spider_plan_in(port->sp, SPIDER_ACTIVE) ?:
		       spider_plan_in(port->sp, SPIDER_STAGED);
	err = spider_slave_claim(plan, port->role, &claim, extack);
	if (!err)
		spider_slave_bind(port, &claim);
	return err;
}

/* A plan may call an interface by an alternative name. */
static struct spider_port *spider_slave_named_port(struct spider_dev *sp,
						   const struct net_device *dev)
{
	struct spider_port *port, *filled = NULL;

	list_for_each_entry(port, &sp->ports, list) {
		if (port->role == SPIDER_ROLE_NONE ||
		    __dev_get_by_name(dev_net(dev), port->name) != dev)
			continue;
		if (!rtnl_dereference(port->dev))
			return port;
		filled = port;
	}
	return filled;
}

/* "ip link set ... master", for a port that was missing or has been remade. */
int spider_slave_rejoin(struct spider_dev *sp, struct net_device *dev,
			struct netlink_ext_ack *extack)
{
	struct spider_port *port = spider_slave_named_port(sp, dev);

	if (!port) {
		NL_SET_ERR_MSG(extack,
			       "The plan has no port of this name; add it there and apply the plan");
		return -ENOENT;
	}
	if (spider_port_is_routed(port)) {
		NL_SET_ERR_MSG(extack,
			       "The interface of a routed link needs no master");
		return -EINVAL;
	}
	if (rtnl_dereference(port->dev)) {
		NL_SET_ERR_MSG(extack,
			       "A renamed interface already fills the port of this name");
		return -EBUSY;
	}
	return spider_slave_fill(port, dev, extack);
}

static void spider_master_event(struct spider_dev *sp, unsigned long event,
				void *ptr)
{
	const struct netdev_notifier_changeupper_info *upper = ptr;

	if (event == NETDEV_CHANGEADDR) {
		spider_fdb_readdress(&sp->fdb, sp->dev->dev_addr);
	} else if (event == NETDEV_CHANGEUPPER && !upper->linking) {
		/* The hosts behind a bridge or a macvlan above us are gone. */
		spider_fdb_flush(&sp->fdb, SPIDER_AT_MASTER);
		spider_news_withdraw(sp);
	}
}

/* Something has happened to the port's interface. */
int spider_slave_port_event(struct spider_port *port, unsigned long event)
{
	const struct net_device *dev = rtnl_dereference(port->dev);

	switch (event) {
	case NETDEV_CHANGEADDR:
		if (port->role == SPIDER_ROLE_EDGE)
			spider_fdb_readdress(&port->sp->fdb, dev->dev_addr);
		fallthrough;
	case NETDEV_UP:
	case NETDEV_DOWN:
	case NETDEV_CHANGE:
	case NETDEV_CHANGEMTU:
		spider_link_refresh(port);
		break;
	case NETDEV_NOTIFY_PEERS:
	case NETDEV_RESEND_IGMP:
		/* A bond has failed over, or this machine has migrated. */
		call_netdevice_notifiers(event, port->sp->dev);
		break;
	case NETDEV_UNREGISTER:
		__spider_slave_vacate(port, true);
		break;
	case NETDEV_PRE_TYPE_CHANGE:
		return NOTIFY_BAD;
	}
	return NOTIFY_DONE;
}

static int spider_slave_event(struct notifier_block *nb, unsigned long event,
			      void *ptr)
{
	struct net_device *dev = netdev_notifier_info_to_dev(ptr);
	struct spider_port *port = spider_slave_port(dev);

	if (netif_is_spider(dev))
		spider_master_event(netdev_priv(dev), event, ptr);
	return port ? spider_slave_port_event(port, event) : NOTIFY_DONE;
}

struct notifier_block spider_slave_notifier = {
	.notifier_call = spider_slave_event,
};
