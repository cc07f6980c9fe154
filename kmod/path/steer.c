// SPDX-License-Identifier: GPL-2.0
/*
 * Spreading flows over queues and CPUs.
 *
 * Neither NICs nor the flow dissector see behind our header, so every frame of
 * a link would share one queue. The ingress puts a hash of the flow in the
 * header, and each later node makes it the frame's hash again.
 */

#include <linux/jhash.h>
#include <net/ip.h>

#include "core/tag.h"
#include "path/steer.h"

static u32 spider_hash_seed __read_mostly;

/* For an untagged frame that neither a NIC nor a socket has hashed. The flow
 * dissector would be a fifth of the edge's cost, and only queues are chosen by
 * the result, so it is left for anything but plain TCP and UDP over IPv4.
 */
void spider_steer_hash(struct sk_buff *skb)
{
	const struct iphdr *ip = (const struct iphdr *)(skb->data + ETH_HLEN);
	const __be32 *ports = (const __be32 *)(ip + 1);
	u32 hash;

	if (skb->protocol != htons(ETH_P_IP) ||
	    skb_headlen(skb) < ETH_HLEN + sizeof(*ip) + sizeof(*ports) ||
	    ip->ihl != sizeof(*ip) / 4 || ip_is_fragment(ip) ||
	    (ip->protocol != IPPROTO_TCP && ip->protocol != IPPROTO_UDP)) {
		skb_get_hash(skb);
		return;
	}

	net_get_random_once(&spider_hash_seed, sizeof(spider_hash_seed));
	hash = jhash_3words((__force u32)ip->saddr, (__force u32)ip->daddr,
			    (__force u32)*ports, spider_hash_seed);
	__skb_set_sw_hash(skb, hash ?: 1, true);
}

static bool spider_has_rps(const struct sk_buff *skb)
{
#ifdef CONFIG_RPS
	u16 queue = skb_rx_queue_recorded(skb) ? skb_get_rx_queue(skb) : 0;

	return static_branch_unlikely(&rps_needed) &&
	       queue < skb->dev->real_num_rx_queues &&
	       rcu_access_pointer(skb->dev->_rx[queue].rps_map);
#else
	return false;
#endif
}

/* For a tagged frame that has just come in. Returns true if it has gone to be
 * received again, on the CPU that RPS picks.
 */
noinline bool spider_steer(struct sk_buff *skb)
{
	struct spider_hdr *hdr = spider_hdr(skb);

	__skb_set_sw_hash(skb, spider_hdr_flow_hash(hdr), false);

	/* The hash could not tell the second time, as tc may change it. */
	if (hdr->path & htonl(SPIDER_PATH_LSE_STEERED)) {
		hdr->path &= ~htonl(SPIDER_PATH_LSE_STEERED);
	} else if (spider_has_rps(skb)) {
		hdr->path |= htonl(SPIDER_PATH_LSE_STEERED);
		skb_forward_csum(skb);
		__skb_pull(skb, ETH_HLEN);
		netif_rx(skb);
		return true;
	}

	/* cake believes only such a hash. That of a whole demand is none. */
	skb->l4_hash = !(hdr->flags & SPIDER_F_SEQUENCED);

	/* Or the one receive queue would pick the transmit queue. */
	skb->queue_mapping = 0;
	return false;
}
