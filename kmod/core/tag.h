/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Reading, changing, pushing and popping our header.
 *
 * Throughout the module skb->data is at an Ethernet header: the host's in an
 * untagged frame, the outer one in a tagged frame, whose header is linear and
 * writable.
 */
#ifndef _SPIDER_CORE_TAG_H
#define _SPIDER_CORE_TAG_H

#include <linux/bitfield.h>
#include <linux/etherdevice.h>
#include <linux/hash.h>
#include <linux/if_vlan.h>
#include <linux/skbuff.h>

#include "core/compat.h"
#include "core/wire.h"

/* A label names one path of one demand. The demand's fields lie as they do in
 * the header's last eight bytes, so that one load fetches them.
 */
#define SPIDER_LABEL_GENERATION GENMASK_ULL(63, 48)
#define SPIDER_LABEL_INGRESS	GENMASK_ULL(47, 36)
#define SPIDER_LABEL_EGRESS	GENMASK_ULL(35, 24)
#define SPIDER_LABEL_ENDS	(SPIDER_LABEL_INGRESS | SPIDER_LABEL_EGRESS)
#define SPIDER_LABEL_SPARE	GENMASK_ULL(23, 16)
#define SPIDER_LABEL_CLASS	GENMASK_ULL(15, 0)

static inline u64 spider_label(u16 ingress, u16 egress, u16 class,
			       u16 generation)
{
	return FIELD_PREP(SPIDER_LABEL_INGRESS, ingress) |
	       FIELD_PREP(SPIDER_LABEL_EGRESS, egress) |
	       FIELD_PREP(SPIDER_LABEL_CLASS, class) |
	       FIELD_PREP(SPIDER_LABEL_GENERATION, generation);
}

static inline u16 spider_label_ingress(u64 label)
{
	return FIELD_GET(SPIDER_LABEL_INGRESS, label);
}

static inline u16 spider_label_egress(u64 label)
{
	return FIELD_GET(SPIDER_LABEL_EGRESS, label);
}

static inline u16 spider_label_class(u64 label)
{
	return FIELD_GET(SPIDER_LABEL_CLASS, label);
}

static inline u16 spider_label_generation(u64 label)
{
	return FIELD_GET(SPIDER_LABEL_GENERATION, label);
}

/* Another path of the same demand. */
static inline u64 spider_label_sibling(u64 label, u16 generation)
{
	return u64_replace_bits(label, generation, SPIDER_LABEL_GENERATION);
}

static inline struct spider_hdr *spider_hdr(const struct sk_buff *skb)
{
	return (struct spider_hdr *)(skb->data + ETH_HLEN);
}

/* Two labels, the first in our range. */
static inline bool spider_hdr_is_ours(const struct spider_hdr *hdr)
{
	return (hdr->tag & htonl(SPIDER_TAG_LSE_PREFIX | SPIDER_LSE_BOTTOM)) ==
		       htonl(FIELD_PREP(SPIDER_TAG_LSE_PREFIX,
					SPIDER_LABEL_PREFIX)) &&
	       (hdr->path & htonl(SPIDER_LSE_BOTTOM));
}

/* Ours, of our version, normal and of class 0: all in one comparison. */
static inline bool spider_hdr_is_plain(const struct spider_hdr *hdr)
{
	const u64 mask = (u64)(SPIDER_TAG_LSE_PREFIX | SPIDER_TAG_LSE_TAG |
			       SPIDER_TAG_LSE_TC | SPIDER_LSE_BOTTOM)
				 << 32 |
			 SPIDER_PATH_LSE_VERSION | SPIDER_LSE_BOTTOM;
	const u64 plain =
		(u64)FIELD_PREP(SPIDER_TAG_LSE_PREFIX, SPIDER_LABEL_PREFIX)
			<< 32 |
		FIELD_PREP(SPIDER_PATH_LSE_VERSION, SPIDER_WIRE_VERSION) |
		SPIDER_LSE_BOTTOM;

	return (get_unaligned((const __be64 *)hdr) & cpu_to_be64(mask)) ==
	       cpu_to_be64(plain);
}

static inline u8 spider_hdr_version(const struct spider_hdr *hdr)
{
	return be32_get_bits(hdr->path, SPIDER_PATH_LSE_VERSION);
}

static inline enum spider_tag spider_hdr_tag(const struct spider_hdr *hdr)
{
	return be32_get_bits(hdr->tag, SPIDER_TAG_LSE_TAG);
}

static inline bool spider_hdr_is_normal(const struct spider_hdr *hdr)
{
	return !(hdr->tag & htonl(SPIDER_TAG_LSE_TAG));
}

static inline u8 spider_hdr_hop(const struct spider_hdr *hdr)
{
	return be32_get_bits(hdr->tag, SPIDER_TAG_LSE_HOP);
}

static inline u8 spider_hdr_tc(const struct spider_hdr *hdr)
{
	return be32_get_bits(hdr->tag, SPIDER_TAG_LSE_TC);
}

static inline u8 spider_hdr_entropy(const struct spider_hdr *hdr)
{
	return be32_get_bits(hdr->path, SPIDER_PATH_LSE_ENTROPY);
}

static inline u32 spider_hdr_sequence(const struct spider_hdr *hdr)
{
	return ntohl(hdr->sequence) & SPIDER_SEQUENCE_MASK;
}

static inline u64 spider_hdr_label(const struct spider_hdr *hdr)
{
	u64 tail = get_unaligned_be64((const u8 *)(hdr + 1) - sizeof(tail));
	u16 generation = be32_get_bits(hdr->path, SPIDER_PATH_LSE_GENERATION);

	return (tail & (SPIDER_LABEL_ENDS | SPIDER_LABEL_CLASS)) |
	       FIELD_PREP(SPIDER_LABEL_GENERATION, generation);
}

/* The same for all frames that must keep their order, on any path. */
static inline u32 spider_hdr_flow_hash(const struct spider_hdr *hdr)
{
	u64 flow = spider_label_sibling(spider_hdr_label(hdr), 0);

	if (!(hdr->flags & SPIDER_F_SEQUENCED))
		flow |= FIELD_PREP(SPIDER_LABEL_SPARE, spider_hdr_entropy(hdr));
	return hash_64(flow, 32) ?: 1;
}

static inline void spider_hdr_set_tag(struct spider_hdr *hdr,
				      enum spider_tag tag, u8 hop)
{
	hdr->tag = be32_replace_bits(hdr->tag, tag, SPIDER_TAG_LSE_TAG);
	hdr->tag = be32_replace_bits(hdr->tag, hop, SPIDER_TAG_LSE_HOP);
}

static inline void spider_hdr_set_generation(struct spider_hdr *hdr,
					     u16 generation)
{
	hdr->path = be32_replace_bits(hdr->path, generation,
				      SPIDER_PATH_LSE_GENERATION);
}

static inline void spider_hdr_set_sequence(struct spider_hdr *hdr, u32 value)
{
	hdr->sequence = htonl(value & SPIDER_SEQUENCE_MASK);
}

/* Returns false if the frame may cross no more links. */
static inline bool spider_hdr_dec_ttl(struct spider_hdr *hdr)
{
	u8 *ttl = (u8 *)&hdr->tag + sizeof(hdr->tag) - 1;

	if (*ttl <= 1)
		return false;

	--*ttl;
	return true;
}

/* How far sequence number @a is ahead of @b. */
static inline s32 spider_sequence_diff(u32 a, u32 b)
{
	return sign_extend32(a - b, SPIDER_SEQUENCE_BITS - 1);
}

bool spider_segments_fit(const struct sk_buff *skb, unsigned int len);

/* Whether the frame, or each of its segments, is at most @len bytes long. */
static inline bool spider_frame_fits(const struct sk_buff *skb,
				     unsigned int len)
{
	return likely(skb->len <= len) ||
	       (skb_is_gso(skb) && spider_segments_fit(skb, len));
}

static inline unsigned int spider_frame_segments(const struct sk_buff *skb)
{
	return unlikely(skb_is_gso(skb)) ? skb_shinfo(skb)->gso_segs ?: 1 : 1;
}

/* Point an untagged frame's offsets and protocol at what is in it. */
static inline void spider_frame_reset(struct sk_buff *skb)
{
	__be16 type = skb_eth_hdr(skb)->h_proto;

	skb->protocol = eth_proto_is_802_3(type) ? type : htons(ETH_P_802_2);
	skb_reset_mac_header(skb);
	skb_set_network_header(skb, ETH_HLEN);
	skb->mac_len = ETH_HLEN;
}

/* The protocol behind any VLAN tags in an untagged frame, and where it is. */
static inline __be16 spider_frame_payload(struct sk_buff *skb, int *offset)
{
	*offset = ETH_HLEN;
	if (likely(!eth_type_vlan(skb->protocol)))
		return skb->protocol;

	return vlan_get_protocol_and_depth(skb, skb->protocol, offset);
}

static inline bool spider_frame_has_source(const struct sk_buff *skb)
{
	return is_valid_ether_addr(skb_eth_hdr(skb)->h_source);
}

static inline bool spider_frame_has_vlan(const struct sk_buff *skb)
{
	return skb_vlan_tag_present(skb) || eth_type_vlan(skb->protocol);
}

/* The outer VLAN tag of an untagged frame, or 0. */
static inline u16 spider_frame_tci(const struct sk_buff *skb)
{
	__be16 buf, *tci;

	if (skb_vlan_tag_present(skb))
		return skb_vlan_tag_get(skb);
	if (likely(!eth_type_vlan(skb->protocol)))
		return 0;

	tci = skb_header_pointer(skb, ETH_HLEN, sizeof(buf), &buf);
	return tci ? ntohs(*tci) : 0;
}

static inline u16 spider_frame_vlan(const struct sk_buff *skb)
{
	return spider_frame_tci(skb) & VLAN_VID_MASK;
}

/* A switch may add a priority tag to our frames, but a VLAN is another link. */
static inline bool spider_came_in_vlan(const struct sk_buff *skb)
{
	return skb_vlan_tag_present(skb) && skb_vlan_tag_get_id(skb);
}

struct sk_buff *spider_frame_dup(struct sk_buff *skb);
int spider_tag_push(struct sk_buff *skb, u64 label);
int spider_tag_pop(struct sk_buff *skb);
__be16 spider_skip_vlans(const struct sk_buff *skb, __be16 type, int *offset);
bool spider_tag_find_payload(struct sk_buff *skb);
int spider_tag_set_offsets(struct sk_buff *skb);
struct sk_buff *spider_tag_alloc(unsigned int len);
struct sk_buff *spider_tag_alloc_control(u64 label, enum spider_tag tag, u8 hop,
					 unsigned int body);

#endif /* _SPIDER_CORE_TAG_H */
