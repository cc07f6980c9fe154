// SPDX-License-Identifier: GPL-2.0
/* Into the fabric: the one place where a frame is classified and tagged. */

#include "balance.h"
#include "forward.h"
#include "icmp.h"
#include "ingress.h"
#include "protect.h"
#include "steer.h"

/* Not SKB_GSO_DODGY, as from a virtual machine: mpls_gso_segment() takes a frame
 * that needs only checking for a failure, and leaves its offsets wrong.
 */
#define SPIDER_GSO_TYPES                                   \
	(SKB_GSO_TCPV4 | SKB_GSO_TCPV6 | SKB_GSO_TCP_ECN | \
	 SKB_GSO_TCP_FIXEDID | SKB_GSO_UDP_L4)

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

/* Whether the frame's offloads can be left for a later node or NIC to do. Our
 * header takes the inner offsets, so those of a host's own tunnel cannot.
 */
static bool spider_offloads_can_wait(struct sk_buff *skb)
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

static __always_inline void spider_ingress_send(struct spider_demand *demand,
						struct spider_path *path,
						struct sk_buff *skb)
{
	spider_stream_count(demand->stream, skb);

	if (unlikely(spider_tag_push(skb, path->label)))
		return spider_drop(path->next->sp, skb,
				   SPIDER_A_DROP_NO_MEMORY);

	if (unlikely(demand->flags))
		spider_protect_number(demand, skb);

	spider_forward(path, skb);
}

/* Does the offloads here and now, and sends the frames that result. */
static noinline void spider_ingress_resolve(struct spider_demand *demand,
					    struct spider_path *path,
					    struct sk_buff *skb)
{
	struct spider_dev *sp = path->next->sp;
	struct sk_buff *segs = skb, *next;

	if (skb_is_gso(skb)) {
		segs = __skb_gso_segment(skb, 0, false);
		if (IS_ERR_OR_NULL(segs))
			return spider_drop(sp, skb, SPIDER_A_DROP_MALFORMED);
		consume_skb(skb);
	}

	skb_list_walk_safe(segs, skb, next) {
		skb_mark_not_on_list(skb);
		if (skb->ip_summed == CHECKSUM_PARTIAL &&
		    skb_csum_hwoffload_help(skb, 0)) {
			spider_drop(sp, skb, SPIDER_A_DROP_MALFORMED);
			continue;
		}

		skb->encapsulation = 0;
		spider_ingress_send(demand, path, skb);
	}
}

/* Sends an untagged frame to the other node of @pair. */
void spider_ingress(struct spider_plan *plan, const struct spider_pair *pair,
		    struct sk_buff *skb)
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

	/* Segmenting later would give every segment one sequence number. */
	if (unlikely(demand->flags || !spider_offloads_can_wait(skb)))
		spider_ingress_resolve(demand, path, skb);
	else
		spider_ingress_send(demand, path, skb);
}
