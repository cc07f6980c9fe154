// SPDX-License-Identifier: GPL-2.0
/*
 * Frames that the plan has no way left for, or whose path it does not know.
 *
 * They go to their egress by the table that each node computes from its view.
 * The idea is that of "Achieving Convergence-Free Routing using
 * Failure-Carrying Packets" by Lakshminarayanan et al. But the failures travel
 * ahead as news, and a frame carries only a stamp, which fsm/stamp.c explains.
 */

#include "egress/deliver.h"
#include "egress/order.h"
#include "fsm/stamp.h"
#include "link/link.h"
#include "link/replay.h"
#include "path/rescue.h"
#include "path/transmit.h"

/* The longest that a frame waits at one node for news, or for a table. */
#define SPIDER_HOLD_TIME (50 * NSEC_PER_MSEC)

/* Held frames leave a little faster than replayed ones can come. */
#define SPIDER_HOLD_BURST (2 * SPIDER_BURST_PER_TIMER)

struct spider_rescue_cb {
	ktime_t deadline;
	unsigned int cause; /* to count it under, if it is dropped after all */
};

static struct spider_rescue_cb *spider_rescue_cb(const struct sk_buff *skb)
{
	BUILD_BUG_ON(sizeof(struct spider_rescue_cb) > sizeof(skb->cb));
	return (struct spider_rescue_cb *)skb->cb;
}

static const struct spider_route *
spider_rescue_route(const struct spider_table *table, u64 label)
{
	return spider_table_route(table, spider_label_egress(label));
}

/* Whether a way leads to @label's egress; if @sound, by no degraded link. */
bool spider_rescue_has_way(struct spider_dev *sp, u64 label, bool sound)
{
	const struct spider_route *route;

	route = spider_rescue_route(rcu_dereference(sp->view.table), label);
	return route && spider_port_usable(route->port) &&
	       !(sound && (route->degraded ||
			   READ_ONCE(route->port->health) != SPIDER_HEALTH_UP));
}

/* Returns the port for a frame, which it has stamped; NULL if the frame has to
 * wait; or an error pointer if there is nothing to wait for.
 */
static struct spider_port *
spider_rescue_choose(struct spider_dev *sp, struct sk_buff *skb, bool overdue)
{
	const struct spider_table *table = rcu_dereference(sp->view.table);
	struct spider_hdr *hdr = spider_hdr(skb);
	u64 label = spider_hdr_label(hdr);
	struct spider_stamp stamp = {
		.version = spider_label_generation(label),
		.hops = spider_hdr_hop(hdr),
	};
	const struct spider_route *route;

	if (!table)
		return ERR_PTR(-ENOENT);

	/* A stamp shows that another node knew of a way. */
	route = spider_rescue_route(table, label);
	if (!route &&
	    (overdue ||
	     (!stamp.hops && table->revision == READ_ONCE(sp->view.revision))))
		return ERR_PTR(table->whole ? -EHOSTUNREACH : -ENOENT);

	if (!route || READ_ONCE(route->port->health) == SPIDER_HEALTH_DOWN ||
	    !spider_stamp_advance(&stamp, table->version, route->hops, overdue))
		return overdue ? ERR_PTR(-ETIME) : NULL;

	spider_hdr_set_tag(hdr, SPIDER_TAG_RESCUE, stamp.hops);
	spider_hdr_set_generation(hdr, stamp.version);
	return route->port;
}

/* @port is what spider_rescue_choose() returned, but not NULL. */
static void spider_rescue_send(struct spider_dev *sp, struct spider_port *port,
			       struct sk_buff *skb)
{
	unsigned int cause = spider_rescue_cb(skb)->cause;

	if (!IS_ERR(port)) {
		spider_count_dated(sp, SPIDER_A_STAT_RESCUED);
		spider_transmit(NULL, port, skb);
	} else {
		if (PTR_ERR(port) == -EHOSTUNREACH)
			spider_count_dated(sp, SPIDER_A_STAT_UNREACHABLE);
		spider_drop(sp, skb, cause);
	}
}

static struct sk_buff *spider_hold_next(struct spider_hold *hold, ktime_t now)
{
	const struct sk_buff *oldest = skb_peek(&hold->waiting);

	if (oldest && now >= spider_rescue_cb(oldest)->deadline)
		return __skb_dequeue(&hold->waiting);
	return __skb_dequeue(&hold->retrying);
}

static void spider_hold_arm(struct spider_hold *hold, ktime_t now)
{
	const struct sk_buff *oldest = skb_peek(&hold->waiting);
	ktime_t when = now + SPIDER_BURST_PAUSE;

	if (skb_queue_empty(&hold->retrying)) {
		if (!oldest)
			return;
		when = max(when, spider_rescue_cb(oldest)->deadline);
	}

	if (!hrtimer_is_queued(&hold->timer) ||
	    hrtimer_get_expires(&hold->timer) > when)
		hrtimer_start(&hold->timer, when, HRTIMER_MODE_ABS_SOFT);
}

/* Tries up to @budget frames. The lock keeps the table from changing between a
 * frame's try and its wait.
 */
static void spider_hold_run_and_unlock(struct spider_dev *sp, ktime_t now,
				       unsigned int budget)
	__releases(&sp->view.hold.lock)
{
	struct spider_hold *hold = &sp->view.hold;
	struct spider_port *port;
	struct sk_buff *skb;

	while (budget-- && (skb = spider_hold_next(hold, now))) {
		port = spider_rescue_choose(sp, skb,
					    now >= spider_rescue_cb(skb)
							    ->deadline);
		if (!port) {
			__skb_queue_tail(&hold->waiting, skb);
			continue;
		}

		hold->size -= skb->truesize;
		spin_unlock(&hold->lock);
		spider_rescue_send(sp, port, skb);
		spin_lock(&hold->lock);
	}

	spider_hold_arm(hold, now);
	spin_unlock(&hold->lock);
}

static enum hrtimer_restart spider_hold_timer(struct hrtimer *timer)
{
	struct spider_dev *sp = container_of(timer, typeof(*sp),
					     view.hold.timer);

	rcu_read_lock();
	spin_lock(&sp->view.hold.lock);
	spider_hold_run_and_unlock(sp, ktime_get(), SPIDER_HOLD_BURST);
	rcu_read_unlock();
	return HRTIMER_NORESTART;
}

static void spider_hold(struct spider_dev *sp, struct sk_buff *skb)
{
	struct spider_hold *hold = &sp->view.hold;
	ktime_t now = ktime_get();

	/* It may outlive the port that it came by. */
	skb_orphan(skb);
	skb->dev = sp->dev;
	spider_rescue_cb(skb)->deadline = now + SPIDER_HOLD_TIME;

	spin_lock(&hold->lock);
	if (hold->size + skb->truesize > SPIDER_HOLD_SIZE) {
		spin_unlock(&hold->lock);
		return spider_rescue_send(sp, ERR_PTR(-ENOBUFS), skb);
	}

	hold->size += skb->truesize;
	__skb_queue_tail(&hold->retrying, skb);
	spider_hold_run_and_unlock(sp, now, SPIDER_BURST_PER_FRAME);
}

static void spider_rescue_deliver(struct spider_dev *sp, struct sk_buff *skb,
				  u64 label)
{
	const struct spider_demand *demand = NULL;
	int slot;

	for (slot = 0; slot < SPIDER_SLOTS && !demand; slot++)
		demand = spider_demand_find(spider_plan_in(sp, slot), label);

	spider_count_dated(sp, SPIDER_A_STAT_RESCUED);
	if (spider_hdr(skb)->flags & SPIDER_F_SEQUENCED)
		spider_order_receive(sp, demand, skb);
	else
		spider_egress(sp, demand ? demand->stream : NULL, skb);
}

static void spider_rescue_forward(struct spider_dev *sp, struct sk_buff *skb,
				  unsigned int cause)
{
	u64 label = spider_hdr_label(spider_hdr(skb));
	u16 ingress = spider_label_ingress(label);
	u16 egress = spider_label_egress(label);
	struct spider_port *port = NULL;

	spider_rescue_cb(skb)->cause = cause;

	if (!ingress || !egress || ingress == egress)
		port = ERR_PTR(-EINVAL);
	else if (egress == READ_ONCE(sp->view.self))
		return spider_rescue_deliver(sp, skb, label);

	/* Asking for the way also has its port notice a lost carrier. */
	else if (spider_rescue_has_way(sp, label, false) &&
		 !skb_queue_len_lockless(&sp->view.hold.retrying))
		port = spider_rescue_choose(sp, skb, false);

	if (port)
		spider_rescue_send(sp, port, skb);
	else
		spider_hold(sp, skb);
}

/**
 * spider_rescue - take a frame of data off its path, for good
 * @sp: this node
 * @skb: the frame, whatever its tag
 * @cause: why it has to be, which is what its drop is counted as if it fails
 */
void spider_rescue(struct spider_dev *sp, struct sk_buff *skb,
		   unsigned int cause)
{
	struct spider_hdr *hdr = spider_hdr(skb);

	/* Its original is still under way. */
	if (hdr->flags & SPIDER_F_COPY)
		return consume_skb(skb);

	spider_hdr_set_tag(hdr, SPIDER_TAG_RESCUE, 0);
	hdr->tag |= htonl(SPIDER_TAG_LSE_TTL);
	hdr->flags &= ~SPIDER_F_DEGRADED;
	spider_rescue_forward(sp, skb, cause);
}

/* A frame that another node has rescued. */
void spider_rescue_receive(struct spider_dev *sp, struct sk_buff *skb)
{
	struct spider_hdr *hdr = spider_hdr(skb);

	if (!spider_hdr_hop(hdr))
		return spider_drop(sp, skb, SPIDER_A_DROP_MALFORMED);
	if (spider_label_egress(spider_hdr_label(hdr)) !=
		    READ_ONCE(sp->view.self) &&
	    !spider_hdr_dec_ttl(hdr))
		return spider_drop(sp, skb, SPIDER_A_DROP_TTL);

	spider_rescue_forward(sp, skb, SPIDER_A_DROP_SECOND_FAILURE);
}

void spider_rescue_init(struct spider_dev *sp)
{
	struct spider_hold *hold = &sp->view.hold;

	spin_lock_init(&hold->lock);
	__skb_queue_head_init(&hold->waiting);
	__skb_queue_head_init(&hold->retrying);
	hrtimer_setup(&hold->timer, spider_hold_timer, CLOCK_MONOTONIC,
		      HRTIMER_MODE_ABS_SOFT);
}

/* No frame or table can come now, so with none held the timer stays off. */
void spider_rescue_destroy(struct spider_dev *sp)
{
	struct spider_hold *hold = &sp->view.hold;

	spin_lock_bh(&hold->lock);
	__skb_queue_purge(&hold->waiting);
	__skb_queue_purge(&hold->retrying);
	spin_unlock_bh(&hold->lock);

	hrtimer_cancel(&hold->timer);
}
