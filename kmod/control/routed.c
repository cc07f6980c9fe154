// SPDX-License-Identifier: GPL-2.0
/*
 * Following the interfaces of routed links. Not being enslaved, they do not
 * lead to their ports, and nobody hands one back when it has been made again.
 */

#include <linux/workqueue.h>

#include "control/routed.h"
#include "control/slave.h"
#include "control/socket.h"

static void spider_routed_refill(struct spider_tunnel *tunnel)
{
	struct spider_port *port = tunnel->port;
	struct net_device *dev;
	int err;

	dev = __dev_get_by_name(dev_net(port->sp->dev), tunnel->interface);
	if (!dev || rtnl_dereference(port->dev))
		return;

	err = spider_slave_fill(port, dev, NULL);
	if (err)
		netdev_warn(port->sp->dev, "cannot use %s for port %s: %pe\n",
			    dev->name, port->name, ERR_PTR(err));
}

/* Not from the notifier, which may hold the lock that a new MTU needs. */
static void spider_routed_refill_all(struct work_struct *work)
{
	struct spider_socket *socket;
	struct spider_tunnel *tunnel;
	unsigned int bucket;

	rtnl_lock();
	list_for_each_entry(socket, &spider_sockets, list)
		hash_for_each(socket->tunnels, bucket, tunnel, node)
			spider_routed_refill(tunnel);
	rtnl_unlock();
}

static DECLARE_WORK(spider_refill_work, spider_routed_refill_all);

static void spider_routed_port_event(const struct spider_tunnel *tunnel,
				     struct net_device *dev,
				     unsigned long event)
{
	const struct net_device *own = rtnl_dereference(tunnel->port->dev);

	if (own == dev)
		spider_slave_port_event(tunnel->port, event);
	else if (!own &&
		 (event == NETDEV_REGISTER || event == NETDEV_CHANGENAME ||
		  event == NETDEV_UP) &&
		 __dev_get_by_name(dev_net(dev), tunnel->interface) == dev)
		schedule_work(&spider_refill_work);
}

static int spider_routed_event(struct notifier_block *nb, unsigned long event,
			       void *ptr)
{
	struct net_device *dev = netdev_notifier_info_to_dev(ptr);
	struct spider_socket *socket;
	struct spider_tunnel *tunnel;
	unsigned int bucket;

	if (event == NETDEV_UDP_TUNNEL_PUSH_INFO ||
	    event == NETDEV_UDP_TUNNEL_DROP_INFO)
		spider_sockets_tell(dev, event == NETDEV_UDP_TUNNEL_PUSH_INFO);

	list_for_each_entry(socket, &spider_sockets, list)
		if (net_eq(dev_net(socket->sp->dev), dev_net(dev)))
			hash_for_each(socket->tunnels, bucket, tunnel, node)
				spider_routed_port_event(tunnel, dev, event);
	return NOTIFY_DONE;
}

static struct notifier_block spider_routed_notifier = {
	.notifier_call = spider_routed_event,
};

int spider_routed_init(void)
{
	return register_netdevice_notifier(&spider_routed_notifier);
}

void spider_routed_exit(void)
{
	unregister_netdevice_notifier(&spider_routed_notifier);
	cancel_work_sync(&spider_refill_work);
}
