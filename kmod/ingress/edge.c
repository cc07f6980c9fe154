// SPDX-License-Identifier: GPL-2.0
/*
 * In from the hosts. They see a learning switch, whose ports are the edge
 * ports, the master device, and every other node that a demand leads to.
 */

#include "egress/deliver.h"
#include "egress/icmp.h"
#include "ingress/classify.h"
#include "ingress/edge.h"
#include "ingress/recursion.h"

static void spider_flood(struct spider_plan *plan, const void *from,
			 struct sk_buff *skb, bool proxy)
{
	struct spider_pair *pair;
	struct sk_buff *copy;

	spider_output_flood(plan, from, skb);

	if (spider_place_node(from) || list_empty(&plan->pair_list))
		return consume_skb(skb);
	if (!spider_ingress_admit(plan, skb))
		return;

	list_for_each_entry(pair, &plan->pair_list, list) {
		copy = spider_flood_copy(plan->sp, skb);
		if (copy)
			spider_ingress(plan, pair, copy, proxy);
	}
	consume_skb(skb);
}

static __always_inline void spider_switch(struct spider_plan *plan,
					  const void *from, void *to,
					  struct sk_buff *skb, bool proxy)
{
	struct spider_pair *pair;

	if (unlikely(to == from))
		return consume_skb(skb);
	if (spider_place_is_here(to))
		return spider_output(plan->sp, to, skb);

	pair = spider_plan_reaches(plan, to);
	if (unlikely(!pair))
		spider_flood(plan, from, skb, proxy);
	else if (unlikely(spider_place_node(from)))
		consume_skb(skb);
	else if (spider_ingress_admit(plan, skb))
		spider_ingress(plan, pair, skb, proxy);
}

static void spider_learn_and_switch(struct spider_dev *sp, void *from,
				    struct sk_buff *skb)
{
	struct spider_plan *plan = spider_plan_in(sp, SPIDER_ACTIVE);

	if (unlikely(!plan))
		return spider_drop(sp, skb, SPIDER_A_DROP_NO_PLAN);
	if (unlikely(!spider_frame_has_source(skb)))
		return spider_drop(sp, skb, SPIDER_A_DROP_MALFORMED);
	if (spider_is_recursion(plan, from, skb))
		return spider_drop(sp, skb, SPIDER_A_DROP_RECURSION);

	/* Frames in the queue of a port that has hung would fill their socket,
	 * and TCP does not send again what it thinks is still waiting there.
	 */
	if (skb->sk && !(skb_shinfo(skb)->tx_flags & SKBTX_ANY_TSTAMP))
		skb_orphan(skb);

	spider_switch(plan, from, spider_fdb_switch(&sp->fdb, skb, from), skb,
		      false);
}

/* From a host behind @port. Whatever the frame holds, it is payload. */
void spider_edge_receive(struct spider_port *port, struct sk_buff *skb)
{
	struct sk_buff *shared = skb;

	if (unlikely(skb_shared(shared))) {
		skb = spider_frame_dup(shared);
		consume_skb(shared);
	} else {
		__skb_push(skb, ETH_HLEN);
	}

	if (unlikely(!skb))
		return spider_count_drop(port->sp, SPIDER_A_DROP_NO_MEMORY);
	if (unlikely(skb_warn_if_lro(skb)))
		return spider_drop(port->sp, skb, SPIDER_A_DROP_MALFORMED);

	skb_forward_csum(skb);
	skb_clear_tstamp(skb);

	spider_mark_count(&this_cpu_ptr(port->pcpu)->rx,
			  spider_frame_segments(skb), skb->len);
	spider_learn_and_switch(port->sp, port, skb);
}

/* From this machine's own stack, or a bridge above us. */
void spider_edge_transmitted(struct spider_dev *sp, struct sk_buff *skb)
{
	const struct spider_plan *plan;

	if (unlikely(!pskb_may_pull(skb, ETH_HLEN)))
		return spider_drop(sp, skb, SPIDER_A_DROP_MALFORMED);

	spider_frame_reset(skb);

	/* The stack chatters on any interface that is up. With no edge to hear
	 * it, that is not worth counting as a drop.
	 */
	rcu_read_lock();
	plan = spider_plan_in(sp, SPIDER_ACTIVE);
	if (likely(plan && spider_plan_learns(plan)))
		spider_learn_and_switch(sp, SPIDER_AT_MASTER, skb);
	else
		consume_skb(skb);
	rcu_read_unlock();
}

/* From icmp.c. An error is in another's name, so its source is not learned. */
void spider_edge_send_errors(struct work_struct *work)
{
	struct spider_dev *sp = container_of(work, typeof(*sp), icmp_work);
	struct spider_plan *plan;
	struct sk_buff *skb;

	while ((skb = skb_dequeue(&sp->icmp_queue))) {
		local_bh_disable();
		rcu_read_lock();
		plan = spider_plan_in(sp, SPIDER_ACTIVE);
		if (plan)
			spider_switch(plan, spider_icmp_cb(skb)->place,
				      spider_fdb_find(&sp->fdb, skb), skb,
				      true);
		else
			spider_drop(sp, skb, SPIDER_A_DROP_NO_PLAN);
		rcu_read_unlock();
		local_bh_enable();
		cond_resched();
	}
}
