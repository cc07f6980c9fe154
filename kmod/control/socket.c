// SPDX-License-Identifier: GPL-2.0
/*
 * The UDP sockets of Geneve links. A cable's packets never reach its socket,
 * but only for a socket's port do GRO and NICs look inside.
 */

#include <linux/module.h>
#include <net/gro.h>
#include <net/ip.h>
#include <net/udp_tunnel.h>

#include "control/socket.h"
#include "core/compat.h"
#include "egress/merge.h"
#include "path/unwrap.h"

/* Raw links must not need udp_tunnel.ko, so we do not link to it. A socket
 * holds it, and so none of these can be missing while there is one. A put by
 * any of its symbols will do.
 */
#define spider_udp_tunnel(function, ...)           \
	do {                                       \
		symbol_get(function)(__VA_ARGS__); \
		symbol_put(setup_udp_tunnel_sock); \
	} while (0)

LIST_HEAD(spider_sockets);

static int spider_udp_receive(struct sock *sk, struct sk_buff *skb)
{
	struct spider_socket *socket = rcu_dereference_sk_user_data(sk);

	if (likely(socket))
		spider_socket_receive(socket, skb);
	else
		kfree_skb(skb);
	return 0;
}

static struct sk_buff *spider_udp_gro_receive(struct sock *sk,
					      struct list_head *head,
					      struct sk_buff *skb)
{
	const struct spider_socket *socket = rcu_dereference_sk_user_data(sk);
	unsigned int offset = skb_gro_offset(skb);
	const struct spider_geneve *geneve;

	geneve = skb_gro_header(skb, offset + sizeof(*geneve), offset);
	if (!socket || !geneve ||
	    !spider_socket_expects(socket, skb->dev, geneve)) {
		NAPI_GRO_CB(skb)->flush = 1;
		return NULL;
	}

	skb_gro_pull(skb, sizeof(*geneve));
	skb_gro_postpull_rcsum(skb, geneve, sizeof(*geneve));
	return spider_merge_receive(socket->sp, head, skb);
}

static int spider_udp_gro_complete(struct sock *sk, struct sk_buff *skb,
				   int offset)
{
	return spider_merge_complete(skb,
				     offset + sizeof(struct spider_geneve));
}

static int spider_socket_bind(struct spider_socket *socket)
{
	union {
		struct sockaddr_in ip4;
		struct sockaddr_in6 ip6;
	} any = { .ip6 = { socket->family, socket->udp_port } };
	int err;

	err = sock_create_kern(dev_net(socket->sp->dev), socket->family,
			       SOCK_DGRAM, IPPROTO_UDP, &socket->sock);
	if (err)
		return err;

	if (socket->family == AF_INET)
		ip_sock_set_mtu_discover(socket->sock->sk, IP_PMTUDISC_PROBE);
	else
		socket->sock->sk->sk_ipv6only = true;

	err = kernel_bind(socket->sock, (void *)&any, sizeof(any));
	if (err)
		sock_release(socket->sock);
	return err;
}

static int spider_socket_open(struct spider_socket *socket,
			      struct netlink_ext_ack *extack)
{
	struct udp_tunnel_sock_cfg config = {
		.sk_user_data = socket,
		.encap_type = 1,
		.encap_rcv = spider_udp_receive,
		.gro_receive = spider_udp_gro_receive,
		.gro_complete = spider_udp_gro_complete,
	};
	int err = -EAFNOSUPPORT;

	if (!symbol_get(setup_udp_tunnel_sock)) {
		NL_SET_ERR_MSG(extack,
			       "Geneve needs the kernel's module udp_tunnel; load it");
		return -EPROTONOSUPPORT;
	}

	if (socket->family == AF_INET || IS_BUILTIN(CONFIG_IPV6))
		err = spider_socket_bind(socket);
	if (err == -EADDRINUSE)
		NL_SET_ERR_MSG(extack,
			       "The UDP port is taken, as by Open vSwitch or a Geneve device; choose another with udp-port");
	else if (err == -EAFNOSUPPORT)
		NL_SET_ERR_MSG(extack, "IPv6 is not built in, or is disabled");
	if (err) {
		symbol_put(setup_udp_tunnel_sock);
		return err;
	}

	udp_allow_gso(socket->sock->sk);
	spider_udp_tunnel(setup_udp_tunnel_sock, dev_net(socket->sp->dev),
			  udp_tunnel_handle(socket->sock), &config);
	spider_udp_tunnel(udp_tunnel_notify_add_rx_port,
			  udp_tunnel_handle(socket->sock),
			  UDP_TUNNEL_TYPE_GENEVE);
	return 0;
}

struct spider_socket *spider_socket_get(struct spider_dev *sp,
					sa_family_t family, __be16 udp_port,
					struct netlink_ext_ack *extack)
{
	struct spider_socket *socket;
	int err;

	ASSERT_RTNL();

	list_for_each_entry(socket, &spider_sockets, list) {
		if (socket->sp == sp && socket->family == family &&
		    socket->udp_port == udp_port) {
			socket->users++;
			return socket;
		}
	}

	socket = kzalloc(sizeof(*socket), GFP_KERNEL_ACCOUNT);
	if (!socket)
		return ERR_PTR(-ENOMEM);

	socket->sp = sp;
	socket->users = 1;
	socket->family = family;
	socket->udp_port = udp_port;

	err = spider_socket_open(socket, extack);
	if (err) {
		kfree(socket);
		return ERR_PTR(err);
	}

	list_add(&socket->list, &spider_sockets);
	return socket;
}

void spider_socket_put(struct spider_socket *socket)
{
	ASSERT_RTNL();

	if (--socket->users)
		return;

	list_del(&socket->list);
	spider_udp_tunnel(udp_tunnel_notify_del_rx_port,
			  udp_tunnel_handle(socket->sock),
			  UDP_TUNNEL_TYPE_GENEVE);

	rcu_assign_sk_user_data(socket->sock->sk, NULL);
	synchronize_net();
	sock_release(socket->sock);
	symbol_put(setup_udp_tunnel_sock);
	kfree(socket);
}

/* A NIC has asked for the ports that are @open, or to be rid of them. */
void spider_sockets_tell(struct net_device *dev, bool open)
{
	struct spider_socket *socket;

	list_for_each_entry(socket, &spider_sockets, list) {
		if (!net_eq(dev_net(socket->sp->dev), dev_net(dev)))
			continue;

		if (open)
			spider_udp_tunnel(udp_tunnel_push_rx_port, dev,
					  udp_tunnel_handle(socket->sock),
					  UDP_TUNNEL_TYPE_GENEVE);
		else
			spider_udp_tunnel(udp_tunnel_drop_rx_port, dev,
					  udp_tunnel_handle(socket->sock),
					  UDP_TUNNEL_TYPE_GENEVE);
	}
}
