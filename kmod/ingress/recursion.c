// SPDX-License-Identifier: GPL-2.0
/*
 * Frames that we sent by a tunnel, whose route has led them back here. Carrying
 * them would make the link seem to work for as long as it is not used.
 */

#include <net/ip.h>
#include <net/ipv6.h>

#include "core/tag.h"
#include "ingress/recursion.h"

/* The most that a tunnel is taken to put before a frame. */
#define SPIDER_MAX_TUNNEL_HLEN 128

bool spider_wraps_own_frame(struct spider_plan *plan, const struct sk_buff *skb,
			    int offset)
{
	const struct spider_plan_port *want;
	const struct net_device *dev;
	unsigned long index;
	struct {
		struct ethhdr eth;
		struct spider_hdr hdr;
	} __packed inner;

	if (offset <= 0 || skb_copy_bits(skb, offset, &inner, sizeof(inner)) ||
	    inner.eth.h_proto != htons(ETH_P_MPLS_UC) ||
	    !spider_hdr_is_ours(&inner.hdr))
		return false;

	xa_for_each(&plan->ports, index, want) {
		dev = rcu_dereference(want->port->dev);
		if (dev && ether_addr_equal_unaligned(inner.eth.h_source,
						      dev->dev_addr))
			return true;
	}
	return false;
}

/* Only the first fragment can be told. The last is short, so if it goes into
 * the tunnel again it comes back whole.
 */
bool spider_is_own_fragment(struct spider_plan *plan, struct sk_buff *skb)
{
	const struct ipv6hdr *ip6;
	const struct iphdr *ip;
	struct ipv6hdr buf;
	__be16 payload;
	int offset, i;

	payload = spider_frame_payload(skb, &offset);
	ip6 = skb_header_pointer(skb, offset, sizeof(buf), &buf);
	if (!ip6)
		return false;

	ip = (const struct iphdr *)ip6;
	if (!(payload == htons(ETH_P_IP) && ip->frag_off == htons(IP_MF)) &&
	    !(payload == htons(ETH_P_IPV6) && ip6->nexthdr == NEXTHDR_FRAGMENT))
		return false;

	for (i = sizeof(*ip); i <= SPIDER_MAX_TUNNEL_HLEN; i += 2)
		if (spider_wraps_own_frame(plan, skb, offset + i))
			return true;
	return false;
}
