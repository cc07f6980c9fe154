/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A frame's traffic class: found at the ingress, carried in the label, and made
 * its priority again at every hop. Hosts' classes are all below our own.
 */
#ifndef _SPIDER_CORE_PRIORITY_H
#define _SPIDER_CORE_PRIORITY_H

#include <linux/pkt_sched.h>
#include <net/dsfield.h>

#include "core/tag.h"

#define SPIDER_DSCP	GENMASK(7, 2)
#define SPIDER_DS_CLASS GENMASK(7, 5)

/* That of the @protocol packet at @offset; 0 unless it is IP. */
static inline u8 spider_dsfield(const struct sk_buff *skb, __be16 protocol,
				int offset)
{
	const __be16 *first;
	__be16 buf;

	first = skb_header_pointer(skb, offset, sizeof(buf), &buf);
	if (likely(first && protocol == htons(ETH_P_IP)))
		return ntohs(*first);
	return first && protocol == htons(ETH_P_IPV6) ? ntohs(*first) >> 4 : 0;
}

/* For an untagged frame, whose @payload is at @offset. */
static inline u8 spider_frame_class(const struct sk_buff *skb, __be16 payload,
				    int offset)
{
	static const u8 of_priority[] = {
		[TC_PRIO_BULK] = 1,
		[TC_PRIO_INTERACTIVE_BULK] = 3,
		[TC_PRIO_INTERACTIVE_BULK + 1] = 4,
		[TC_PRIO_INTERACTIVE] = 5,
		[TC_PRIO_CONTROL] = 5,
	};
	u8 class = spider_frame_tci(skb) >> VLAN_PRIO_SHIFT;

	if (!class)
		class = FIELD_GET(SPIDER_DS_CLASS,
				  spider_dsfield(skb, payload, offset));
	if (!class && skb->priority < ARRAY_SIZE(of_priority))
		class = of_priority[skb->priority];
	return min_t(u8, class, SPIDER_TC_CONTROL - 1);
}

/* The kernel's usual qdiscs make three bands of these: 1 is the lowest class,
 * as in IEEE 802.1Q, and 5 shares the highest with our own frames.
 */
static inline u32 spider_class_priority(u8 class)
{
	static const u8 priority[] = {
		TC_PRIO_BESTEFFORT,	  TC_PRIO_BULK,
		TC_PRIO_BESTEFFORT,	  TC_PRIO_INTERACTIVE_BULK,
		TC_PRIO_INTERACTIVE_BULK, TC_PRIO_INTERACTIVE,
		TC_PRIO_CONTROL,	  TC_PRIO_CONTROL,
	};

	return priority[class];
}

static inline void spider_tag_prioritize(struct sk_buff *skb,
					 const struct spider_hdr *hdr)
{
	skb->priority = spider_class_priority(spider_hdr_tc(hdr));
}

#endif /* _SPIDER_CORE_PRIORITY_H */
