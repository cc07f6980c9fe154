// SPDX-License-Identifier: GPL-2.0
/*
 * The interfaces that fill ports.
 *
 * Taking one has two steps. Claiming does all that can fail, and can be undone;
 * the interface's frames still go to the stack. Binding it to a port cannot.
 *
 * That of a routed link is claimed and bound too, but never enslaved.
 */

#include <linux/if_arp.h>
#include <linux/if_vlan.h>
#include <net/rtnetlink.h>

#include "control/device.h"
#include "control/slave.h"
#include "control/tunnels.h"
#include "ingress/edge.h"
#include "link/link.h"
#include "news/news.h"
#include "path/forward.h"
#include "path/unwrap.h"

/* An edge out of service keeps from the stack what it would have taken. */
static noinline rx_handler_result_t
spider_handle_blocked(struct spider_port *port, struct sk_buff *skb)
{
	if (READ_ONCE(port->role) != SPIDER_ROLE_EDGE ||
	    !spider_edge_takes(skb))
		return RX_HANDLER_PASS;

	if (READ_ONCE(port->sp->stopped))
		spider_drop(port->sp, skb, SPIDER_A_DROP_STOPPED);
	else
		kfree_skb(skb);
	return RX_HANDLER_CONSUMED;
}

static rx_handler_result_t spider_handle_frame(struct sk_buff **pskb)
{
	struct sk_buff *skb = *pskb;
	struct spider_port *port;
	enum spider_role role;

	port = rcu_dereference(skb->dev->rx_handler_data);
	if (unlikely(!port))
		return RX_HANDLER_PASS;

	role = READ_ONCE(port->serves);
	if (role == SPIDER_ROLE_TRANSPORT)
		return likely(skb->protocol == htons(ETH_P_MPLS_UC)) ?
			       spider_transport_receive(port, skb) :
			       spider_cable_receive(port, skb);
	if (unlikely(role != SPIDER_ROLE_EDGE))
		return spider_handle_blocked(port, skb);
	if (unlikely(!spider_edge_takes(skb)))
		return RX_HANDLER_PASS;

	spider_edge_receive(port, skb);
	return RX_HANDLER_CONSUMED;
}

/* The port that @dev is enslaved for, if any. */
struct spider_port *spider_slave_port(const struct net_device *dev)
{
	if (rcu_access_pointer(dev->rx_handler) != spider_handle_frame)
		return NULL;
	return rcu_dereference_rtnl(dev->rx_handler_data);
}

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

static int spider_slave_enslave(struct spider_dev *sp, struct net_device *dev,
				struct netlink_ext_ack *extack)
{
	int err;

	call_netdevice_notifiers(NETDEV_JOIN, dev);

	err = dev_set_promiscuity(dev, 1);
	if (err)
		return err;

	err = netdev_rx_handler_register(dev, spider_handle_frame, NULL);
	if (err)
		goto err_promiscuity;

	err = netdev_master_upper_dev_link(dev, sp->dev, NULL, NULL, extack);
	if (err)
		goto err_handler;

	return 0;

err_handler:
	netdev_rx_handler_unregister(dev);
err_promiscuity:
	dev_set_promiscuity(dev, -1);
	return err;
}

/* Unregistering the handler waits for every frame and timer that may still be
 * using the interface.
 */
static void spider_slave_release(struct spider_dev *sp, struct net_device *dev)
{
	netdev_rx_handler_unregister(dev);
	netdev_upper_dev_unlink(dev, sp->dev);
	netdev_reset_rx_headroom(dev);
	dev_set_promiscuity(dev, -1);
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

/* All ports that have @dev know what its MTU was, so the last can restore it. */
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

/* Unless it is to be shared, the interface leaves any other port that it filled.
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

	/* No frame may find the interface of one kind and the other's tunnel. */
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

/* Takes away the port's interface, if it has one. Its paths fail over at once. */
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
