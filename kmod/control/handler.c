// SPDX-License-Identifier: GPL-2.0
/* Enslaving an interface, and receiving its frames. */

#include "control/handler.h"
#include "ingress/edge.h"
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

int spider_slave_enslave(struct spider_dev *sp, struct net_device *dev,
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
void spider_slave_release(struct spider_dev *sp, struct net_device *dev)
{
	netdev_rx_handler_unregister(dev);
	netdev_upper_dev_unlink(dev, sp->dev);
	netdev_reset_rx_headroom(dev);
	dev_set_promiscuity(dev, -1);
}
