// SPDX-License-Identifier: GPL-2.0
/* Our part in the stack's merging and segmenting of MPLS, on any interface. */

#include <net/gro.h>

#include "control/handler.h"
#include "control/hooks.h"
#include "core/tag.h"
#include "egress/merge.h"

static struct sk_buff *spider_mpls_gro_receive(struct list_head *head,
					       struct sk_buff *skb)
{
	const struct spider_port *port = spider_slave_port(skb->dev);

	/* Further in, it is the payload of some tunnel, and not the port's. */
	if (!port || READ_ONCE(port->serves) != SPIDER_ROLE_TRANSPORT ||
	    skb_gro_offset(skb) || spider_came_in_vlan(skb)) {
		NAPI_GRO_CB(skb)->flush = 1;
		return NULL;
	}

	/* Whatever the NIC has checked, it was not the host's packet. */
	NAPI_GRO_CB(skb)->csum_cnt = 0;
	return spider_merge_receive(port->sp, head, skb);
}

/* mpls_gso copies the labels to every segment, and so the sequence number. It
 * has the same handler for multicast, by which we reach it and not ourselves.
 */
static struct sk_buff *spider_mpls_gso_segment(struct sk_buff *skb,
					       netdev_features_t features)
{
	const struct spider_hdr *hdr;
	struct spider_hdr buf;
	struct sk_buff *segs;
	bool sequenced;
	u32 sequence;

	/* Others' MPLS has its IP header straight after the labels. */
	hdr = skb_header_pointer(skb, 0, sizeof(buf), &buf);
	sequenced = hdr && skb_inner_network_offset(skb) >= SPIDER_OVERHEAD &&
		    spider_hdr_is_ours(hdr) && hdr->flags & SPIDER_F_SEQUENCED;
	sequence = sequenced ? spider_hdr_sequence(hdr) : 0;

	segs = skb_eth_gso_segment(skb, features, htons(ETH_P_MPLS_MC));
	if (!sequenced || IS_ERR(segs))
		return segs;

	for (skb = segs; skb; skb = skb->next) {
		spider_hdr_set_sequence((void *)skb_network_header(skb),
					sequence);
		sequence += spider_frame_segments(skb);
	}
	return segs;
}

struct packet_offload spider_mpls_offload __read_mostly = {
	.type = htons(ETH_P_MPLS_UC),
	.priority = 14, /* just ahead of mpls_gso */
	.callbacks = {
		.gso_segment = spider_mpls_gso_segment,
		.gro_receive = spider_mpls_gro_receive,
		.gro_complete = spider_merge_complete,
	},
};
