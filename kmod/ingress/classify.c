// SPDX-License-Identifier: GPL-2.0
/* Into the fabric: the one place where a frame is classified and tagged. */

#include "core/offload.h"
#include "egress/icmp.h"
#include "ingress/balance.h"
#include "ingress/classify.h"
#include "ingress/match.h"
#include "path/forward.h"
#include "path/steer.h"

/* Holds the frame to the plan's MTU even if its primary could take more, or it
 * would fit only until a failure. Returns false, having consumed it, if not.
 */
bool spider_ingress_admit(struct spider_plan *plan, struct sk_buff *skb)
{
	int offset;

	spider_frame_payload(skb, &offset);
	if (likely(spider_frame_fits(skb, plan->mtu + offset)))
		return true;

	spider_icmp_too_big(plan->sp, SPIDER_AT_NODE(plan->node), skb,
			    plan->mtu + offset);
	return false;
}

static void spider_ingress_number(const struct spider_demand *demand,
				  struct sk_buff *skb)
{
	struct spider_hdr *hdr = spider_hdr(skb);
	u32 last = atomic_fetch_add(spider_frame_segments(skb),
				    &demand->stream->sequence);

	hdr->flags = demand->flags;
	spider_hdr_set_sequence(hdr, last + 1);
}

static __always_inline void spider_ingress_send(struct spider_demand *demand,
						struct spider_path *path,
						struct sk_buff *skb, bool proxy)
{
	spider_stream_count(demand->stream, skb);

	if (unlikely(spider_tag_push(skb, path->label)))
		return spider_drop(path->next->sp, skb,
				   SPIDER_A_DROP_NO_MEMORY);

	if (unlikely(proxy))
		spider_hdr(skb)->path |= htonl(SPIDER_PATH_LSE_PROXY);
	if (unlikely(demand->flags))
		spider_ingress_number(demand, skb);

	spider_forward(path, skb);
}

static noinline void spider_ingress_resolved(struct spider_demand *demand,
					     struct spider_path *path,
					     struct sk_buff *skb, bool proxy)
{
	struct sk_buff *segs = spider_offloads_resolve(path->next->sp, skb);
	struct sk_buff *next;

	skb_list_walk_safe(segs, skb, next) {
		skb_mark_not_on_list(skb);
		spider_ingress_send(demand, path, skb, proxy);
	}
}

/* Whether a sequenced frame can be numbered and retained as it is. */
static bool spider_ingress_keeps_whole(const struct spider_plan *plan,
				       const struct sk_buff *skb)
{
	return skb->len <= plan->replay_size / 4 &&
	       spider_segments_are_counted(skb);
}

/* Sends an untagged frame to the other node of @pair, which will not learn its
 * source if we have made it as a @proxy.
 */
void spider_ingress(struct spider_plan *plan, const struct spider_pair *pair,
		    struct sk_buff *skb, bool proxy)
{
	struct spider_demand *demand = pair->plain;
	struct spider_path *path;

	if (!skb->l4_hash && !skb->sw_hash)
		spider_steer_hash(skb);

	if (unlikely(pair->rules))
		demand = spider_rules_match(pair->rules, skb) ?: demand;

	if (unlikely(demand->n_choices > 1))
		path = spider_balance(plan, demand, skb);
	else
		path = demand->choices[0].path;

	if (unlikely(proxy || !spider_offloads_can_wait(skb) ||
		     (demand->flags && !spider_ingress_keeps_whole(plan, skb))))
		spider_ingress_resolved(demand, path, skb, proxy);
	else
		spider_ingress_send(demand, path, skb, false);
}
