// SPDX-License-Identifier: GPL-2.0
/*
 * Checksums and segmentation that a frame's sender has left for a device to do.
 * They cross the fabric undone for as long as that is safe.
 */

#include <linux/tcp.h>

#include "core/offload.h"
#include "core/tag.h"

/* What still fits an IP packet, with a tunnel's headers. */
#define SPIDER_MAX_TUNNELLED (U16_MAX - SPIDER_OVERHEAD_IPV6)

/* Whether a tagged frame's offloads can be left to @port's interface. */
bool spider_offloads_may_leave(const struct spider_port *port,
			       const struct net_device *dev,
			       const struct sk_buff *skb)
{
	bool sequenced = spider_hdr(skb)->flags & SPIDER_F_SEQUENCED;

	/* Only our own hook gives each segment its number. It sees no tunnel's
	 * packets, and of course none that hardware segments.
	 */
	bool numbered = sequenced && skb_is_gso(skb);

	if (rcu_access_pointer(port->tunnel))
		return !numbered && skb->len <= SPIDER_MAX_TUNNELLED;
	if (READ_ONCE(port->veth))
		return !sequenced || READ_ONCE(port->peer_offloads);

	/* For a device that offers nothing, the stack does the work. But some
	 * that do, such as mlx5, look for the IP header themselves, and would
	 * not find it behind ours.
	 */
	if (!(dev->mpls_features & NETIF_F_CSUM_MASK))
		return true;
	return READ_ONCE(port->offload) && skb->inner_protocol &&
	       !(numbered && dev->mpls_features & NETIF_F_GSO_MASK);
}

/* Whether a large frame can be given one sequence number for each segment. */
bool spider_segments_are_counted(const struct sk_buff *skb)
{
	return skb_is_gso(skb) && skb_is_gso_tcp(skb) &&
	       skb_shinfo(skb)->gso_segs ==
		       DIV_ROUND_UP(skb->len - skb_tcp_all_headers(skb),
				    skb_shinfo(skb)->gso_size);
}

/* Whether an untagged frame's offloads can be left for a later node. Our
 * header takes the inner offsets, so those of a host's own tunnel cannot.
 */
bool spider_offloads_can_wait(struct sk_buff *skb)
{
	__be16 payload;
	int offset;

	if (skb->encapsulation)
		return false;
	if (skb->ip_summed != CHECKSUM_PARTIAL)
		return !skb_is_gso(skb);

	payload = spider_frame_payload(skb, &offset);
	return (payload == htons(ETH_P_IP) || payload == htons(ETH_P_IPV6)) &&
	       !skb_csum_is_sctp(skb) && skb->len <= GSO_LEGACY_MAX_SIZE &&
	       !(skb_shinfo(skb)->gso_type & ~SPIDER_GSO_TYPES);
}

/* Does the offloads here and now. Returns the list of frames that result, which
 * is empty if @skb has had to be dropped.
 */
struct sk_buff *spider_offloads_resolve(struct spider_dev *sp,
					struct sk_buff *skb)
{
	struct sk_buff *segs = skb;

	if (skb_is_gso(skb)) {
		segs = __skb_gso_segment(skb, NETIF_F_SG, false);
		if (IS_ERR_OR_NULL(segs)) {
			spider_drop(sp, skb, SPIDER_A_DROP_MALFORMED);
			return NULL;
		}
		consume_skb(skb);
	}

	for (skb = segs; skb; skb = skb->next) {
		if (skb->ip_summed == CHECKSUM_PARTIAL &&
		    skb_csum_hwoffload_help(skb, 0)) {
			spider_count_drop(sp, SPIDER_A_DROP_MALFORMED);
			kfree_skb_list(segs);
			return NULL;
		}
		skb->encapsulation = 0;
	}
	return segs;
}
