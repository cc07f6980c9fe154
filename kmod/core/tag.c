// SPDX-License-Identifier: GPL-2.0
/* Putting our header on a frame and taking it off. */

#include <linux/ip.h>
#include <linux/ipv6.h>

#include "core/priority.h"
#include "core/tag.h"

#define SPIDER_JUMBO_HLEN 8
#define SPIDER_COPYBREAK  256
#define SPIDER_HEADROOM	  (max(NET_SKB_PAD, 64) + NET_IP_ALIGN)

static void spider_hdr_init(struct spider_hdr *hdr, u64 label, u8 tc,
			    u8 entropy)
{
	u16 generation = spider_label_generation(label);

	hdr->tag =
		htonl(FIELD_PREP(SPIDER_TAG_LSE_PREFIX, SPIDER_LABEL_PREFIX) |
		      FIELD_PREP(SPIDER_TAG_LSE_TC, tc) |
		      FIELD_PREP(SPIDER_TAG_LSE_TTL, SPIDER_MAX_HOPS));
	hdr->path =
		htonl(FIELD_PREP(SPIDER_PATH_LSE_VERSION, SPIDER_WIRE_VERSION) |
		      FIELD_PREP(SPIDER_PATH_LSE_GENERATION, generation) |
		      FIELD_PREP(SPIDER_PATH_LSE_ENTROPY, entropy) |
		      SPIDER_LSE_BOTTOM);
	hdr->sequence = 0;
	put_unaligned_be24(FIELD_GET(SPIDER_LABEL_ENDS, label), hdr->ends);
	hdr->flags = 0;
	hdr->class = htons(spider_label_class(label));
}

/* The outer addresses are left to the port that sends the frame. */
static void spider_tag_reset(struct sk_buff *skb)
{
	skb_eth_hdr(skb)->h_proto = htons(ETH_P_MPLS_UC);
	spider_frame_reset(skb);
}

/**
 * spider_tag_push - tag a host's frame as normal
 * @skb: the frame, with any offload that it needs fit to cross MPLS
 * @label: the path that it is to take
 *
 * Return: 0 or a negative errno; the caller keeps @skb either way.
 */
int spider_tag_push(struct sk_buff *skb, u64 label)
{
	__be16 payload;
	int offset;
	u8 class;
	int err;

	payload = spider_frame_payload(skb, &offset);
	class = spider_frame_class(skb, payload, offset);

	/* A higher one names a class of the first port's qdisc. */
	if (unlikely(class || skb->priority) && skb->priority <= TC_PRIO_MAX)
		skb->priority = spider_class_priority(class);

	/* Left in the skb, a VLAN tag would go out in front of our labels. */
	if (skb_vlan_tag_present(skb)) {
		err = __vlan_insert_tag(skb, skb->vlan_proto,
					skb_vlan_tag_get(skb));
		if (err)
			return err;
		__vlan_hwaccel_clear_tag(skb);
		offset += VLAN_HLEN;
	}

	err = skb_cow_head(skb, SPIDER_OVERHEAD);
	if (err)
		return err;

	/* Segmentation treats all before this offset as the label stack. */
	skb_set_inner_protocol(skb, payload);
	skb_set_inner_network_header(skb, offset);

	__skb_push(skb, SPIDER_OVERHEAD);
	spider_hdr_init(spider_hdr(skb), label, class, skb_get_hash_raw(skb));
	spider_tag_reset(skb);
	return 0;
}

/**
 * spider_tag_pop - turn a tagged frame into the host's frame inside it
 * @skb: the frame
 *
 * Return: 0, or -EINVAL if there is none; the caller keeps @skb either way.
 */
int spider_tag_pop(struct sk_buff *skb)
{
	if (unlikely(!pskb_may_pull(skb, SPIDER_OVERHEAD + ETH_HLEN)))
		return -EINVAL;

	/* A virtual neighbour can say what it likes about offloads. */
	if (skb->ip_summed == CHECKSUM_PARTIAL &&
	    unlikely(skb_checksum_start_offset(skb) <
		     SPIDER_OVERHEAD + ETH_HLEN))
		return -EINVAL;

	__skb_pull(skb, SPIDER_OVERHEAD);
	spider_frame_reset(skb);
	skb->inner_protocol = 0;
	skb_clear_hash_if_not_l4(skb);

	/* Whatever the last link's device checked, it was not this frame. */
	if (skb->ip_summed != CHECKSUM_PARTIAL) {
		skb->ip_summed = CHECKSUM_NONE;
		if (!skb_is_gso(skb))
			skb_set_transport_header(skb, ETH_HLEN);
	}
	return 0;
}

/* What follows an ethertype of @type, which ends at @offset, past VLAN tags. */
__be16 spider_skip_vlans(const struct sk_buff *skb, __be16 type, int *offset)
{
	const struct vlan_hdr *vlan;
	struct vlan_hdr buf;
	int depth;

	for (depth = 0; eth_type_vlan(type) && depth < VLAN_MAX_DEPTH;
	     depth++) {
		vlan = skb_header_pointer(skb, *offset, sizeof(buf), &buf);
		type = vlan ? vlan->h_vlan_encapsulated_proto : 0;
		*offset += VLAN_HLEN;
	}
	return type;
}

/* Sets a tagged frame's inner protocol and offset, as pushing the header did.
 * Returns whether the host's packet is IP.
 */
bool spider_tag_find_payload(struct sk_buff *skb)
{
	int offset = SPIDER_OVERHEAD + ETH_HLEN;
	const __be16 *type;
	__be16 buf, payload;

	type = skb_header_pointer(skb, offset - sizeof(buf), sizeof(buf), &buf);
	payload = type ? spider_skip_vlans(skb, *type, &offset) : 0;

	skb_set_inner_protocol(skb, payload);
	skb_set_inner_network_header(skb, offset);
	return payload == htons(ETH_P_IP) || payload == htons(ETH_P_IPV6);
}

/* Readies a tagged frame for the offloads that it was left with, when other
 * headers have had its offsets. Returns 0 or -EINVAL.
 */
int spider_tag_set_offsets(struct sk_buff *skb)
{
	int start = skb_checksum_start_offset(skb);

	if (!spider_tag_find_payload(skb) ||
	    start < skb_inner_network_offset(skb) + (int)sizeof(struct iphdr))
		return -EINVAL;

	skb_set_transport_header(skb, start);
	return 0;
}

/* IPv6 beyond 64 KiB may have a jumbo option, which segmenting takes out. */
bool spider_segments_fit(const struct sk_buff *skb, unsigned int len)
{
	const struct ipv6hdr *ip;
	struct ipv6hdr buf;

	if (unlikely(skb->len > U16_MAX) &&
	    skb->protocol == htons(ETH_P_IPV6)) {
		ip = skb_header_pointer(skb, ETH_HLEN, sizeof(buf), &buf);
		if (ip && !ip->payload_len && ip->nexthdr == IPPROTO_HOPOPTS)
			len += SPIDER_JUMBO_HLEN;
	}
	return skb_gso_validate_mac_len(skb, len);
}

/**
 * spider_frame_dup - make a second untagged frame, which may be tagged
 * @skb: the frame, whose data may be past its Ethernet header
 *
 * A clone has to be copied as well before it can be tagged. For a short frame,
 * as most of those that are flooded are, it is far cheaper only to copy.
 *
 * Return: the new frame, or NULL.
 */
struct sk_buff *spider_frame_dup(struct sk_buff *skb)
{
	int offset = skb_mac_offset(skb);
	unsigned int len = skb->len - offset;
	struct sk_buff *copy;
	unsigned int size;
	void *head;

	if (len > SPIDER_COPYBREAK) {
		copy = skb_clone(skb, GFP_ATOMIC);
		if (copy)
			__skb_push(copy, -offset);
		return copy;
	}

	size = SKB_DATA_ALIGN(SPIDER_HEADROOM + len) +
	       SKB_DATA_ALIGN(sizeof(struct skb_shared_info));
	head = napi_alloc_frag(size);
	copy = head ? napi_build_skb(head, size) : NULL;
	if (!copy) {
		if (head)
			skb_free_frag(head);
		return NULL;
	}

	skb_reserve(copy, SPIDER_HEADROOM);
	skb_copy_bits(skb, offset, __skb_put(copy, len), len);
	skb_copy_header(copy, skb);
	skb_headers_offset_update(copy, SPIDER_HEADROOM - skb->mac_header);
	return copy;
}

/* A tagged frame of @len bytes, to be filled in from the header on. */
struct sk_buff *spider_tag_alloc(unsigned int len)
{
	struct sk_buff *skb;

	skb = alloc_skb(NET_SKB_PAD + NET_IP_ALIGN + len,
			GFP_ATOMIC | __GFP_NOWARN);
	if (!skb)
		return NULL;

	skb_reserve(skb, NET_SKB_PAD + NET_IP_ALIGN);
	__skb_put(skb, len);
	spider_tag_reset(skb);
	return skb;
}

/* A frame of our own, with room for @body zeroed bytes after the header. */
struct sk_buff *spider_tag_alloc_control(u64 label, enum spider_tag tag, u8 hop,
					 unsigned int body)
{
	unsigned int len = max_t(unsigned int, SPIDER_OVERHEAD + body,
				 ETH_ZLEN);
	struct sk_buff *skb;

	skb = spider_tag_alloc(len);
	if (!skb)
		return NULL;

	spider_hdr_init(spider_hdr(skb), label, SPIDER_TC_CONTROL, 0);
	spider_hdr_set_tag(spider_hdr(skb), tag, hop);
	memset(skb->data + SPIDER_OVERHEAD, 0, len - SPIDER_OVERHEAD);
	skb->priority = TC_PRIO_CONTROL;
	return skb;
}
