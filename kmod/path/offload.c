// SPDX-License-Identifier: GPL-2.0
/*
 * Checksums and segmentation that a frame's sender has left for a device to do.
 * They cross the fabric undone for as long as that is safe.
 */

#include "core/tag.h"
#include "path/offload.h"

/* Not SKB_GSO_DODGY, as from a virtual machine: mpls_gso_segment() takes a
 * frame that needs only checking for a failure, and leaves its offsets wrong.
 */
#define SPIDER_GSO_TYPES                                   \
	(SKB_GSO_TCPV4 | SKB_GSO_TCPV6 | SKB_GSO_TCP_ECN | \
	 SKB_GSO_TCP_FIXEDID | SKB_GSO_UDP_L4)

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
		segs = __skb_gso_segment(skb, 0, false);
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
