// SPDX-License-Identifier: GPL-2.0
/* In from Geneve: finding the port, and handing on a frame like any other. */

#include <linux/if_arp.h>
#include <net/dsfield.h>
#include <net/ip.h>
#include <net/udp.h>

#include "core/geneve.h"
#include "path/forward.h"
#include "core/offload.h"
#include "path/steer.h"
#include "path/unwrap.h"

static void spider_unwrapped(struct spider_port *port, struct sk_buff *skb)
{
	spider_steer_done(skb);
	__skb_pull(skb, ETH_HLEN);
	if (spider_transport_receive(port, skb) == RX_HANDLER_PASS)
		spider_drop(port->sp, skb, SPIDER_A_DROP_MALFORMED);
}

/* @skb->data is at a UDP header, whose checksum has been found right. */
static void spider_unwrap(struct spider_port *port, struct sk_buff *skb,
			  const struct ethhdr *eth, u8 dsfield)
{
	struct sk_buff *segs, *next;

	__skb_pull(skb, sizeof(struct udphdr));

	switch (spider_geneve_unwrap(skb, eth, dsfield)) {
	case 0:
		break;
	case -ENOMEM:
		return spider_drop(port->sp, skb, SPIDER_A_DROP_NO_MEMORY);
	case -ENOBUFS:
		return spider_drop(port->sp, skb, SPIDER_A_DROP_TX_FAILED);
	default:
		return spider_drop(port->sp, skb, SPIDER_A_DROP_MALFORMED);
	}

	if (likely(!(skb_shinfo(skb)->gso_type & ~SPIDER_GSO_TYPES)))
		return spider_unwrapped(port, skb);

	/* A hypervisor has merged it, and not said of how many frames. */
	segs = spider_offloads_resolve(port->sp, skb);
	skb_list_walk_safe(segs, skb, next) {
		skb_mark_not_on_list(skb);
		spider_unwrapped(port, skb);
	}
}

/* The headers of a packet on a cable. */
struct spider_cable_headers {
	struct iphdr ip;
	struct udphdr udp;
	struct spider_geneve geneve;
};

/* Whose address it has does not matter, so that a cable in the wrong socket is
 * heard as it would be on a raw link.
 */
static bool spider_is_on_cable(const struct iphdr *ip)
{
	return ip->ttl == SPIDER_CABLE_TTL &&
	       (ntohl(ip->daddr) & SPIDER_CABLE_MASK) == SPIDER_CABLE_NET;
}

static bool spider_cable_is_ours(const struct sk_buff *skb)
{
	const struct spider_cable_headers *head;
	struct spider_cable_headers buf;

	if (skb->protocol != htons(ETH_P_IP) ||
	    skb->pkt_type == PACKET_LOOPBACK || spider_came_in_vlan(skb))
		return false;

	head = skb_header_pointer(skb, 0, sizeof(buf), &buf);
	return head && spider_is_on_cable(&head->ip) &&
	       head->ip.ihl == sizeof(head->ip) / 4 &&
	       head->ip.protocol == IPPROTO_UDP && !ip_is_fragment(&head->ip) &&
	       spider_geneve_is_ours(&head->geneve);
}

/* Checks what IP and UDP would have, and pulls the IP header. */
static bool spider_cable_is_sound(struct sk_buff *skb)
{
	unsigned int len;

	if (!pskb_may_pull(skb, sizeof(struct spider_cable_headers)) ||
	    ip_fast_csum(ip_hdr(skb), ip_hdr(skb)->ihl))
		return false;

	len = ntohs(ip_hdr(skb)->tot_len);
	if (len < sizeof(struct spider_cable_headers) || len > skb->len ||
	    pskb_trim_rcsum(skb, len))
		return false;

	__skb_pull(skb, sizeof(struct iphdr));
	skb_reset_transport_header(skb);
	return !skb_checksum_validate_zero_check(skb, IPPROTO_UDP,
						 udp_hdr(skb)->check,
						 inet_compute_pseudo);
}

/* For all but MPLS that comes to a transport port. Each takes both formats, so
 * that a link can change from one to the other an end at a time.
 */
rx_handler_result_t spider_cable_receive(struct spider_port *port,
					 struct sk_buff *skb)
{
	struct ethhdr eth;

	if (!spider_cable_is_ours(skb))
		return RX_HANDLER_PASS;

	skb = skb_share_check(skb, GFP_ATOMIC);
	if (unlikely(!skb)) {
		spider_count_drop(port->sp, SPIDER_A_DROP_NO_MEMORY);
	} else if (unlikely(!spider_cable_is_sound(skb))) {
		spider_drop(port->sp, skb, SPIDER_A_DROP_MALFORMED);
	} else {
		eth = *eth_hdr(skb);
		spider_unwrap(port, skb, &eth, ip_hdr(skb)->tos);
	}
	return RX_HANDLER_CONSUMED;
}

struct spider_addresses {
	struct in6_addr local;
	struct in6_addr remote;
};

static void spider_read_addresses(const struct spider_socket *socket,
				  const void *ip, struct spider_addresses *ends)
{
	const struct ipv6hdr *ip6 = ip;
	const struct iphdr *ip4 = ip;

	if (socket->family == AF_INET) {
		ipv6_addr_set_v4mapped(ip4->daddr, &ends->local);
		ipv6_addr_set_v4mapped(ip4->saddr, &ends->remote);
	} else {
		ends->local = ip6->daddr;
		ends->remote = ip6->saddr;
	}
}

/* How well a packet with @tunnel's addresses fits it, having come @by that
 * interface; 0 if not at all.
 *
 * Routes need not be symmetric, so it may be another than the port's. But not
 * if the port's is a tunnel, which may be what secures the link. Nor may a host
 * on the fabric pass for a neighbour.
 */
static int spider_tunnel_rank(const struct spider_tunnel *tunnel,
			      struct net_device *by)
{
	const struct net_device *dev = rcu_dereference(tunnel->port->dev);
	struct net_device *master = tunnel->port->sp->dev;

	/* A staged plan may have the same link under another name. */
	int rank = READ_ONCE(tunnel->active) ? 2 : 1;

	if (dev == by)
		return rank + 2;
	if (!dev || dev->type != ARPHRD_ETHER || by == master ||
	    netdev_has_upper_dev_all_rcu(master, by))
		return 0;
	return rank;
}

static struct spider_port *
spider_socket_port(const struct spider_socket *socket, struct net_device *by,
		   const struct spider_addresses *ends)
{
	const struct spider_tunnel *tunnel;
	struct spider_port *port = NULL;
	int rank, best = 0;

	hash_for_each_possible_rcu(socket->tunnels, tunnel, node,
				   ipv6_addr_hash(&ends->remote)) {
		if (!ipv6_addr_equal(&tunnel->remote, &ends->remote) ||
		    !ipv6_addr_equal(&tunnel->local, &ends->local))
			continue;

		rank = spider_tunnel_rank(tunnel, by);
		if (rank > best) {
			best = rank;
			port = tunnel->port;
		}
	}
	return port;
}

/* Whether a packet is for a link of ours. GRO also offers us those that this
 * machine only routes. Its headers must be contiguous up to @geneve.
 */
bool spider_socket_expects(const struct spider_socket *socket,
			   struct net_device *by,
			   const struct spider_geneve *geneve)
{
	const void *ip = (const void *)geneve - sizeof(struct udphdr);
	struct spider_addresses ends;

	ip -= socket->family == AF_INET ? sizeof(struct iphdr) :
					  sizeof(struct ipv6hdr);
	if (!spider_geneve_is_ours(geneve))
		return false;
	if (socket->family == AF_INET && spider_is_on_cable(ip))
		return true;

	spider_read_addresses(socket, ip, &ends);
	return spider_socket_port(socket, by, &ends);
}

/* From UDP, at whose header @skb->data is. */
void spider_socket_receive(struct spider_socket *socket, struct sk_buff *skb)
{
	/* A routed link has no use for them, but a hello's must be valid. */
	static const struct ethhdr eth = { { 0x02 }, { 0x02 } };
	struct spider_dev *sp = socket->sp;
	struct spider_addresses ends;
	struct spider_port *port;

	spider_read_addresses(socket, skb_network_header(skb), &ends);
	port = spider_socket_port(socket, skb->dev, &ends);

	/* The plan that is being loaded may be about to make it a neighbour. */
	if (unlikely(!port && !READ_ONCE(sp->draft_owner))) {
		/* It is only shown, so two strangers at once may tear it. */
		data_race(sp->stranger = ends.remote);
		return spider_drop(sp, skb, SPIDER_A_DROP_STRANGER);
	}

	/* As on a cable, a stopped node counts nothing. */
	if (unlikely(!port || READ_ONCE(port->serves) != SPIDER_ROLE_TRANSPORT))
		return kfree_skb_reason(skb, SKB_DROP_REASON_DEV_READY);

	__vlan_hwaccel_clear_tag(skb);
	skb_scrub_packet(skb, false);
	spider_unwrap(port, skb, &eth,
		      socket->family == AF_INET ?
			      ipv4_get_dsfield(ip_hdr(skb)) :
			      ipv6_get_dsfield(ipv6_hdr(skb)));
}
