// SPDX-License-Identifier: GPL-2.0
/* The life of a tunnel, which belongs to a plan and is lent to a port. */

#include <linux/sizes.h>
#include <linux/slab.h>

#include "control/socket.h"
#include "control/tunnels.h"

/* Its socket, which it may have to itself, and its route on one CPU. */
#define SPIDER_SOCKET_COST SZ_4K
#define SPIDER_ROUTE_COST  512

struct spider_tunnel *spider_tunnel_alloc(struct spider_plan *plan,
					  const struct spider_tunnel *want,
					  __be16 udp_port,
					  struct netlink_ext_ack *extack)
{
	int family = ipv6_addr_v4mapped(&want->remote) ? AF_INET : AF_INET6;
	struct spider_tunnel *tunnel;
	int err;

	err = spider_quota_memory(&plan->quota,
				  SPIDER_SOCKET_COST +
					  num_possible_cpus() *
						  SPIDER_ROUTE_COST);
	if (err)
		return ERR_PTR(err);

	tunnel = kmemdup(want, sizeof(*want), GFP_KERNEL_ACCOUNT);
	if (!tunnel)
		return ERR_PTR(-ENOMEM);

	err = dst_cache_init(&tunnel->route, GFP_KERNEL_ACCOUNT);
	if (err)
		goto err_free;

	tunnel->socket = spider_socket_get(plan->sp, family, udp_port, extack);
	err = PTR_ERR_OR_ZERO(tunnel->socket);
	if (!err)
		return tunnel;

	dst_cache_destroy(&tunnel->route);
err_free:
	kfree(tunnel);
	return ERR_PTR(err);
}

/* A grace period has passed since any port had it. */
void spider_tunnel_free(struct spider_tunnel *tunnel)
{
	if (!tunnel)
		return;

	spider_socket_put(tunnel->socket);
	dst_cache_destroy(&tunnel->route);
	kfree(tunnel);
}

static bool spider_same_bucket(const struct spider_tunnel *a,
			       const struct spider_tunnel *b)
{
	return spider_is_routed(a) && spider_is_routed(b) &&
	       a->socket == b->socket &&
	       ipv6_addr_equal(&a->remote, &b->remote);
}

/* @tunnel is NULL for a raw link. If like the old, no packet is missed. */
void spider_tunnel_install(struct spider_port *port,
			   struct spider_tunnel *tunnel)
{
	struct spider_tunnel *old = rtnl_dereference(port->tunnel);

	if (tunnel == old)
		return;

	if (tunnel)
		dst_cache_reset(&tunnel->route);
	rcu_assign_pointer(port->tunnel, tunnel);

	if (spider_same_bucket(old, tunnel))
		return hlist_replace_rcu(&old->node, &tunnel->node);

	if (spider_is_routed(old))
		hash_del_rcu(&old->node);
	if (spider_is_routed(tunnel))
		hash_add_rcu(tunnel->socket->tunnels, &tunnel->node,
			     ipv6_addr_hash(&tunnel->remote));
}
