// SPDX-License-Identifier: GPL-2.0
/*
 * Sending in UDP. The headers are made here rather than by udp_tunnel's
 * helpers, as those need a route, which a cable lacks, and do not tell if our
 * own queue has refused a packet, which a link must know.
 */

#include <linux/hash.h>
#include <net/addrconf.h>
#include <net/ip6_checksum.h>
#include <net/ip6_route.h>
#include <net/ip_fib.h>
#include <net/route.h>
#include <net/udp.h>

#include "core/geneve.h"
#include "core/tunnel.h"
#include "core/xmit.h"

/* The dynamic ports. */
#define SPIDER_SOURCE_PORTS 0xc000

static struct dst_entry *spider_route4(struct spider_tunnel *tunnel,
				       const struct net_device *dev)
{
	struct flowi4 flow = {
		.flowi4_oif = dev->ifindex,
		.flowi4_iif = LOOPBACK_IFINDEX,
		.flowi4_proto = IPPROTO_UDP,
		.saddr = tunnel->local.s6_addr32[3],
		.daddr = tunnel->remote.s6_addr32[3],
		.fl4_dport = tunnel->socket->udp_port,
	};
	struct fib_result found;
	struct rtable *rt;

	/* Given an interface, IP takes what it has no route to for on-link. */
	if (fib_lookup(dev_net(dev), &flow, &found, 0) ||
	    found.type != RTN_UNICAST)
		return NULL;

	rt = ip_route_output_flow(dev_net(dev), &flow, NULL);
	if (IS_ERR(rt))
		return NULL;

	dst_cache_set_ip4(&tunnel->route, &rt->dst, flow.saddr);
	return &rt->dst;
}

static struct dst_entry *spider_route6(struct spider_tunnel *tunnel,
				       const struct net_device *dev)
{
#if IS_BUILTIN(CONFIG_IPV6)
	struct flowi6 flow = {
		.flowi6_oif = dev->ifindex,
		.flowi6_proto = IPPROTO_UDP,
		.saddr = tunnel->local,
		.daddr = tunnel->remote,
		.fl6_dport = tunnel->socket->udp_port,
	};
	struct net *net = dev_net(dev);
	struct dst_entry *dst;

	if (!ipv6_chk_addr(net, &tunnel->local, NULL, 0))
		return NULL;

	dst = ip6_route_output_flags(net, NULL, &flow, RT6_LOOKUP_F_IFACE);
	if (dst->error || dst->dev != dev) {
		dst_release(dst);
		return NULL;
	}

	dst = xfrm_lookup_route(net, dst, flowi6_to_flowi(&flow), NULL, 0);
	if (IS_ERR(dst))
		return NULL;

	dst_cache_set_ip6(&tunnel->route, dst, &flow.saddr);
	return dst;
#else
	return NULL;
#endif
}

/* Returns a reference, or NULL. Only routes by @dev count, so that two links to
 * one neighbour stay two.
 */
static struct dst_entry *spider_route(struct spider_tunnel *tunnel,
				      const struct net_device *dev)
{
	struct dst_entry *dst = dst_cache_get(&tunnel->route);

	if (likely(dst))
		return dst;
	return tunnel->socket->family == AF_INET ? spider_route4(tunnel, dev) :
						   spider_route6(tunnel, dev);
}

/* What routers have said of the path would outlast its repair by ten minutes,
 * and the size check finds it out anyway. But only IPv4 can ignore it.
 */
static unsigned int spider_route_mtu(const struct dst_entry *dst)
{
	if (dst->ops->family != AF_INET || dst_xfrm(dst))
		return dst_mtu(dst);
	return dst_metric_raw(dst, RTAX_MTU) ?: U16_MAX;
}

/* How much shorter than raw ones frames must be, to leave by @dev in @tunnel.
 * Negative if there is no route.
 */
int spider_tunnel_toll(struct spider_tunnel *tunnel, struct net_device *dev)
{
	int toll = spider_overhead(tunnel) - SPIDER_OVERHEAD;
	struct dst_entry *dst;

	if (!spider_is_routed(tunnel))
		return toll;

	/* A way over the fabric itself is none. */
	if (netdev_has_upper_dev_all_rcu(tunnel->port->sp->dev, dev))
		return -ELOOP;

	dst = spider_route(tunnel, dev);
	if (!dst)
		return -ENETUNREACH;

	/* The route may have an MTU of its own, or IPsec take its share. */
	toll += max_t(int, READ_ONCE(dev->mtu) - spider_route_mtu(dst), 0);
	dst_release(dst);
	return toll;
}

static void spider_push_udp(const struct spider_tunnel *tunnel,
			    struct sk_buff *skb, u32 hash)
{
	struct udphdr *udp = __skb_push(skb, sizeof(*udp));

	skb_reset_transport_header(skb);
	udp->source = htons(hash | SPIDER_SOURCE_PORTS);
	udp->dest = tunnel->socket->udp_port;
	udp->len = htons(skb->len);
}

static void spider_push_ip4(const struct spider_tunnel *tunnel,
			    struct sk_buff *skb, u8 dsfield, u8 ttl)
{
	__be32 source = tunnel->local.s6_addr32[3];
	__be32 dest = tunnel->remote.s6_addr32[3];
	struct iphdr *ip;

	udp_set_csum(false, skb, source, dest, skb->len);

	ip = __skb_push(skb, sizeof(*ip));
	*ip = (struct iphdr){
		.version = 4,
		.ihl = sizeof(*ip) / 4,
		.tos = dsfield,
		.tot_len = htons(skb->len),
		.frag_off = htons(IP_DF),
		.ttl = ttl,
		.protocol = IPPROTO_UDP,
		.saddr = source,
		.daddr = dest,
	};
	skb_reset_network_header(skb);
	skb->protocol = htons(ETH_P_IP);
}

static int spider_xmit_cable(const struct spider_tunnel *tunnel,
			     struct sk_buff *skb, struct ethhdr *eth,
			     u8 dsfield)
{
	spider_push_ip4(tunnel, skb, dsfield, SPIDER_CABLE_TTL);
	ip_hdr(skb)->check = ip_fast_csum(ip_hdr(skb), ip_hdr(skb)->ihl);

	eth->h_proto = skb->protocol;
	memcpy(__skb_push(skb, ETH_HLEN), eth, ETH_HLEN);
	spider_frame_reset(skb);
	return dev_queue_xmit(skb);
}

static int spider_xmit_ip6(const struct spider_tunnel *tunnel,
			   struct sk_buff *skb, u8 dsfield, u32 hash)
{
#if IS_BUILTIN(CONFIG_IPV6)
	struct ipv6hdr *ip;

	udp6_set_csum(false, skb, &tunnel->local, &tunnel->remote, skb->len);

	ip = __skb_push(skb, sizeof(*ip));
	ip6_flow_hdr(ip, dsfield, htonl(hash) & IPV6_FLOWLABEL_MASK);
	ip->nexthdr = IPPROTO_UDP;
	ip->hop_limit = ip6_dst_hoplimit(skb_dst(skb));
	ip->saddr = tunnel->local;
	ip->daddr = tunnel->remote;
	skb_reset_network_header(skb);
	return ip6_local_out(dev_net(skb->dev), tunnel->socket->sock->sk, skb);
#else
	kfree_skb(skb);
	return -EAFNOSUPPORT;
#endif
}

static int spider_xmit_routed(struct spider_tunnel *tunnel, struct sk_buff *skb,
			      u8 dsfield, u32 hash)
{
	struct dst_entry *dst = spider_route(tunnel, skb->dev);

	if (unlikely(!dst)) {
		kfree_skb_reason(skb, SKB_DROP_REASON_IP_OUTNOROUTES);
		return -ENETUNREACH;
	}

	/* IP and its firewall are to see a new packet, and not the host's. */
	skb_orphan(skb);
	skb_scrub_packet(skb, true);
	memset(skb->cb, 0, sizeof(skb->cb));
	skb_dst_set(skb, dst);

	if (tunnel->socket->family == AF_INET6)
		return spider_xmit_ip6(tunnel, skb, dsfield, hash);

	spider_push_ip4(tunnel, skb, dsfield, ip4_dst_hoplimit(dst));
	return ip_local_out(dev_net(skb->dev), tunnel->socket->sock->sk, skb);
}

/* Takes a tagged frame as dev_queue_xmit() does, and returns as it does. */
int spider_tunnel_xmit(struct spider_tunnel *tunnel, struct sk_buff *skb)
{
	u32 hash = spider_hdr_flow_hash(spider_hdr(skb));
	struct ethhdr eth = *skb_eth_hdr(skb);
	unsigned int headroom;
	int dsfield;

	headroom = spider_overhead(tunnel) - SPIDER_OVERHEAD +
		   skb->dev->needed_headroom;
	dsfield = skb_cow_head(skb, headroom) ?: spider_geneve_wrap(skb);
	if (unlikely(dsfield < 0)) {
		kfree_skb_reason(skb, SKB_DROP_REASON_NOMEM);
		return dsfield;
	}

	spider_push_udp(tunnel, skb, hash);
	if (tunnel->routed)
		return spider_xmit_routed(tunnel, skb, dsfield, hash);
	return spider_xmit_cable(tunnel, skb, &eth, dsfield);
}
