// SPDX-License-Identifier: GPL-2.0
/*
 * GRO behind our header. Only frames that end at this node are merged: in
 * transit, segmenting them again would cost more than merging saves.
 *
 * A merged frame keeps the header of its first segment, and stands for as many
 * frames and sequence numbers as it has segments.
 */

#include <linux/ipv6.h>
#include <net/gro.h>

#include "core/tag.h"
#include "egress/merge.h"

/* Enough to tell TCP, behind a VLAN tag too. */
struct spider_merge_headers {
	struct spider_hdr hdr;
	struct vlan_ethhdr eth;
	struct iphdr ip;
} __packed;

/* Others may have offloads of their own that need our inner offsets. */
static bool spider_merge_is_tcp(const struct spider_merge_headers *head)
{
	__be16 type = head->eth.h_vlan_proto;
	const u8 *ip = (const u8 *)&head->eth + ETH_HLEN;

	if (eth_type_vlan(type)) {
		type = head->eth.h_vlan_encapsulated_proto;
		ip += VLAN_HLEN;
	}

	if (type == htons(ETH_P_IP))
		return ip[offsetof(struct iphdr, protocol)] == IPPROTO_TCP;
	return type == htons(ETH_P_IPV6) &&
	       ip[offsetof(struct ipv6hdr, nexthdr)] == IPPROTO_TCP;
}

/* What is for the link must not wait, nor stand for more than one frame. */
static bool spider_merge_wants(const struct sk_buff *skb,
			       const struct spider_merge_headers *head)
{
	const struct spider_hdr *hdr = &head->hdr;

	return (spider_hdr_is_normal(hdr) ||
		spider_hdr_tag(hdr) == SPIDER_TAG_RESCUE) &&
	       !(hdr->flags & SPIDER_F_LINK) && spider_merge_is_tcp(head) &&
	       !(skb->dev->features & NETIF_F_GRO_FRAGLIST);
}

/* Whether @hdr is what the next segment of @held would have. */
static bool spider_merge_continues(const struct sk_buff *held,
				   const struct spider_hdr *first,
				   const struct sk_buff *skb,
				   const struct spider_hdr *hdr)
{
	return hdr->tag == first->tag && hdr->path == first->path &&
	       hdr->flags == first->flags &&
	       held->len + skb_gro_len(skb) < GRO_LEGACY_MAX_SIZE &&
	       (!(hdr->flags & SPIDER_F_SEQUENCED) ||
		spider_sequence_diff(spider_hdr_sequence(hdr),
				     spider_hdr_sequence(first)) ==
			NAPI_GRO_CB(held)->count);
}

/* The frame that is held of @hdr's flow, whatever way that has come. There is
 * at most one, since each frame can have only one other let go.
 */
static struct sk_buff *spider_merge_find(struct list_head *head,
					 const struct sk_buff *skb,
					 const struct spider_hdr *hdr)
{
	u64 demand = spider_label_sibling(spider_hdr_label(hdr), 0);
	struct sk_buff *other, *held = NULL;
	const struct spider_hdr *first;

	list_for_each_entry(other, head, list) {
		if (!NAPI_GRO_CB(other)->same_flow)
			continue;

		first = (const void *)(other->data + skb_gro_offset(skb));
		if (spider_hdr_entropy(first) == spider_hdr_entropy(hdr) &&
		    spider_label_sibling(spider_hdr_label(first), 0) == demand)
			held = other;

		NAPI_GRO_CB(other)->same_flow =
			held == other &&
			spider_merge_continues(held, first, skb, hdr);
	}
	return held;
}

/* A gro_receive callback, for a frame whose GRO offset is at our header. */
struct sk_buff *spider_merge_receive(const struct spider_dev *sp,
				     struct list_head *head,
				     struct sk_buff *skb)
{
	unsigned int offset = skb_gro_offset(skb);
	const struct spider_merge_headers *headers;
	struct sk_buff *held, *done = NULL;

	headers = skb_gro_header(skb, offset + sizeof(*headers), offset);
	if (!headers || !spider_hdr_is_ours(&headers->hdr) ||
	    spider_label_egress(spider_hdr_label(&headers->hdr)) !=
		    READ_ONCE(sp->view.self)) {
		NAPI_GRO_CB(skb)->flush = 1;
		return NULL;
	}

	held = spider_merge_find(head, skb, &headers->hdr);

	if (spider_merge_wants(skb, headers)) {
		skb_gro_pull(skb, sizeof(headers->hdr));
		skb_gro_postpull_rcsum(skb, headers, sizeof(headers->hdr));
		done = call_gro_receive(eth_gro_receive, head, skb);
	} else {
		NAPI_GRO_CB(skb)->flush = 1;
	}

	/* If it has not joined the held frame, it must not overtake it. */
	return NAPI_GRO_CB(skb)->same_flow ? done : held;
}

/* A gro_complete callback, for a frame that has our header at @offset. */
int spider_merge_complete(struct sk_buff *skb, int offset)
{
	const struct ethhdr *eth;
	__be16 payload;
	int ip;

	offset += sizeof(struct spider_hdr);
	eth = (const struct ethhdr *)(skb->data + offset);
	ip = offset + ETH_HLEN;
	payload = spider_skip_vlans(skb, eth->h_proto, &ip);

	skb_set_inner_protocol(skb, payload);
	skb_set_inner_network_header(skb, ip);
	return eth_gro_complete(skb, offset);
}
