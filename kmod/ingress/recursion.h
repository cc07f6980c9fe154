/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_INGRESS_RECURSION_H
#define _SPIDER_INGRESS_RECURSION_H

#include "core/plan.h"

bool spider_wraps_own_frame(struct spider_plan *plan, const struct sk_buff *skb,
			    int offset);
bool spider_is_own_fragment(struct spider_plan *plan, struct sk_buff *skb);

/* A tunnel leaves the inner offsets at what it has wrapped, unless IP has had
 * to fragment that.
 */
static inline bool spider_is_recursion(struct spider_plan *plan,
				       const void *from, struct sk_buff *skb)
{
	if (unlikely(skb->inner_protocol) &&
	    spider_wraps_own_frame(plan, skb,
				   skb_inner_mac_header(skb) - skb->data))
		return true;

	return from == SPIDER_AT_MASTER && spider_is_own_fragment(plan, skb);
}

#endif /* _SPIDER_INGRESS_RECURSION_H */
