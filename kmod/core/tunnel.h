/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A port whose frames travel in Geneve. On a cable it has addresses that no
 * stack knows of; a routed one has the host's, and shares its interface.
 */
#ifndef _SPIDER_CORE_TUNNEL_H
#define _SPIDER_CORE_TUNNEL_H

#include <linux/hashtable.h>
#include <net/dst_cache.h>
#include <net/ipv6.h>

#include "core/port.h"

#define SPIDER_SOCKET_BITS 6

/**
 * struct spider_socket - a UDP port on which one node takes Geneve
 * @sp: that node
 * @sock: bound to @udp_port on all addresses of @family
 * @tunnels: the routed ones that ports use, by remote address
 * @list: in all sockets
 * @users: tunnels that plans have, used or not
 * @family: AF_INET or AF_INET6
 * @udp_port: at both ends of its tunnels
 */
struct spider_socket {
	struct spider_dev *sp;
	struct socket *sock;
	DECLARE_HASHTABLE(tunnels, SPIDER_SOCKET_BITS);
	struct list_head list;
	unsigned int users;
	sa_family_t family;
	__be16 udp_port;
};

/**
 * struct spider_tunnel - a port's Geneve, as one plan wants it
 * @local: our address. IPv4 ones are mapped into IPv6.
 * @remote: the neighbour's
 * @socket: where its packets come in, unless it is on a cable
 * @port: whose it is
 * @route: to @remote, if it is routed
 * @node: in @socket, while @port uses it and if it is routed
 * @routed: the addresses are the hosts' own
 * @active: its plan is
 * @interface: the name of that by which it is routed
 */
struct spider_tunnel {
	struct in6_addr local;
	struct in6_addr remote;
	struct spider_socket *socket;
	struct spider_port *port;
	struct dst_cache route;
	struct hlist_node node;
	bool routed;
	bool active;
	char interface[IFNAMSIZ];
};

static inline bool spider_is_routed(const struct spider_tunnel *tunnel)
{
	return tunnel && tunnel->routed;
}

static inline bool spider_port_is_routed(const struct spider_port *port)
{
	return spider_is_routed(rcu_dereference_rtnl(port->tunnel));
}

/* Whether an interface that was taken for the one will do for the other. */
static inline bool spider_same_footing(const struct spider_tunnel *a,
				       const struct spider_tunnel *b)
{
	if (spider_is_routed(a) && spider_is_routed(b))
		return !strcmp(a->interface, b->interface);
	return spider_is_routed(a) == spider_is_routed(b);
}

/* @tunnel is NULL for a raw link. */
static inline unsigned int spider_overhead(const struct spider_tunnel *tunnel)
{
	if (!tunnel)
		return SPIDER_OVERHEAD;
	return tunnel->socket->family == AF_INET ? SPIDER_OVERHEAD_IPV4 :
						   SPIDER_OVERHEAD_IPV6;
}

int spider_tunnel_toll(struct spider_tunnel *tunnel, struct net_device *dev);

#endif /* _SPIDER_CORE_TUNNEL_H */
