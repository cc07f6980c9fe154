// SPDX-License-Identifier: GPL-2.0
/*
 * Records on the wire. Each goes from neighbour to neighbour, again and again
 * until it is acknowledged. This file has the view's lock and its timer.
 */

#include <linux/random.h>
#include <linux/slab.h>

#include "core/tag.h"
#include "core/xmit.h"
#include "news/view.h"

/* A new neighbour is owed every record, which at once could fill a queue. */
#define SPIDER_FLOOD_BURST 16
#define SPIDER_FLOOD_PAUSE (250 * NSEC_PER_USEC)

/* The most that is added to the wait for an acknowledgment that never comes. */
#define SPIDER_FLOOD_BACKOFF (100 * NSEC_PER_MSEC)

/* The port that a frame is to leave by, once the lock is dropped. */
static struct spider_port **spider_flood_cb(struct sk_buff *skb)
{
	return (struct spider_port **)skb->cb;
}

/* For the neighbour at @dest, with @len bytes of @body. */
static struct sk_buff *spider_flood_frame(const struct spider_neighbour *to,
					  const u8 *dest, enum spider_tag tag,
					  const void *body, size_t len)
{
	struct net_device *dev = rcu_dereference(to->port->dev);
	u16 self = to->port->sp->view.self;
	struct sk_buff *skb;

	if (!dev)
		return NULL;

	skb = spider_tag_alloc_control(spider_label(self, to->state.peer, 0, 0),
				       tag, 0, len);
	if (!skb)
		return NULL;

	spider_hdr_set_sequence(spider_hdr(skb),
				to->port->sp->view.incarnation);

	/* An address that changes under us can cost only this frame. */
	data_race(memcpy(eth_hdr(skb)->h_dest, dest, ETH_ALEN));
	ether_addr_copy(eth_hdr(skb)->h_source, dev->dev_addr);
	memcpy(skb->data + SPIDER_OVERHEAD, body, len);
	skb->dev = dev;
	*spider_flood_cb(skb) = to->port;
	return skb;
}

/* Adds to @frames what @to is owed. Returns when there may be more. */
static ktime_t spider_flood_to(struct spider_view *view,
			       struct spider_neighbour *to,
			       struct sk_buff_head *frames, ktime_t now)
{
	unsigned int budget = SPIDER_FLOOD_BURST;
	const struct spider_record *record;
	struct sk_buff *skb;
	unsigned int origin;

	if (to->state.health == SPIDER_HEALTH_DOWN || to->state.old)
		return KTIME_MAX;

	/* Records that cannot get through must not starve those after them. */
	if (to->retry && now >= to->retry &&
	    bitmap_empty(to->unsent, view->top + 1)) {
		bitmap_copy(to->unsent, to->unacked, SPIDER_NODE_IDS);
		to->retry = 0;
		if (!bitmap_empty(to->unsent, view->top + 1))
			to->backoff = min_t(ktime_t,
					    2 * to->backoff + to->patience,
					    SPIDER_FLOOD_BACKOFF);
	}

	for_each_set_bit(origin, to->unsent, view->top + 1) {
		if (!budget--)
			return now + SPIDER_FLOOD_PAUSE;

		__clear_bit(origin, to->unsent);
		__set_bit(origin, to->unacked);
		to->retry = to->retry ?: now + to->patience + to->backoff;

		record = xa_load(&view->records, origin);
		skb = spider_flood_frame(to, to->port->addrs, SPIDER_TAG_RECORD,
					 &record->body,
					 spider_record_len(&record->body));
		if (skb)
			__skb_queue_tail(frames, skb);
	}
	return to->retry ?: KTIME_MAX;
}

static ktime_t spider_flood_all(struct spider_view *view,
				struct sk_buff_head *frames)
{
	struct spider_neighbour *neighbour;
	ktime_t now = ktime_get();
	ktime_t next;

	/* The last computation may have found no memory. */
	if (!rcu_access_pointer(view->table))
		queue_work(system_highpri_wq, &view->work);

	next = spider_view_originate(view, now);
	list_for_each_entry(neighbour, &view->neighbours, list)
		next = min(next, spider_flood_to(view, neighbour, frames, now));
	return next;
}

static enum hrtimer_restart spider_flood_timer(struct hrtimer *timer)
{
	struct spider_view *view = container_of(timer, typeof(*view), timer);
	struct sk_buff_head frames;
	struct sk_buff *skb;

	__skb_queue_head_init(&frames);

	rcu_read_lock();
	spin_lock(&view->lock);
	if (view->self)
		spider_view_wake(view, spider_flood_all(view, &frames));
	spin_unlock(&view->lock);

	while ((skb = __skb_dequeue(&frames))) {
		spider_count(spider_view_dev(view), SPIDER_A_STAT_RECORDS_SENT);
		spider_port_xmit(*spider_flood_cb(skb), skb);
	}
	rcu_read_unlock();
	return HRTIMER_NORESTART;
}

/* Returns the acknowledgment to send, if any, or an error pointer. */
static struct sk_buff *spider_flood_take(struct spider_view *view,
					 struct spider_neighbour *from,
					 const struct sk_buff *skb,
					 const struct spider_record_body *body)
{
	const struct spider_hdr *hdr = spider_hdr(skb);
	struct spider_record_body ack = *body;

	if (!view->self || !from->state.peer ||
	    spider_hdr_label(hdr) !=
		    spider_label(from->state.peer, view->self, 0, 0))
		return ERR_PTR(-ENXIO);

	/* What it knew before a restart, it lacks now. If it is we who have yet
	 * to hear of the restart, it will send this again.
	 */
	if (spider_sequence_diff(spider_hdr_sequence(hdr),
				 from->state.incarnation))
		return NULL;

	if (spider_hdr_tag(hdr) == SPIDER_TAG_RECORD_ACK) {
		spider_view_take_ack(view, from, body);
		return NULL;
	}

	if (spider_view_take(view, from, body))
		return ERR_PTR(-ENOMEM);

	ack.n_links = 0;
	return spider_flood_frame(from, skb_eth_hdr(skb)->h_source,
				  SPIDER_TAG_RECORD_ACK, &ack, sizeof(ack));
}

/* Consumes a record or an acknowledgment. The neighbour may find the link up
 * before we do, so its health is of no concern here.
 */
void spider_news_receive(struct spider_port *port, struct sk_buff *skb)
{
	const struct spider_record_body *body = spider_record_parse(skb);
	struct spider_dev *sp = port->sp;
	struct sk_buff *ack;

	if (!body)
		return spider_drop(sp, skb, SPIDER_A_DROP_MALFORMED);

	spin_lock(&sp->view.lock);
	ack = spider_flood_take(&sp->view, port->neighbour, skb, body);
	spin_unlock(&sp->view.lock);

	if (IS_ERR(ack))
		return spider_drop(sp, skb,
				   PTR_ERR(ack) == -ENOMEM ?
					   SPIDER_A_DROP_NO_MEMORY :
					   SPIDER_A_DROP_WRONG_NEIGHBOUR);

	consume_skb(skb);
	if (ack)
		spider_port_xmit(port, ack);
}

/* At the end of each of a link's turns, of which few bring any news. */
void spider_news_link(struct spider_port *port,
		      const struct spider_link_state *state, ktime_t patience)
{
	struct spider_neighbour *neighbour = port->neighbour;
	struct spider_view *view = &port->sp->view;

	lockdep_assert_held(&port->link.lock);

	if (!memcmp(&neighbour->state, state, sizeof(*state)))
		return;

	spin_lock(&view->lock);
	neighbour->patience = patience;
	spider_view_neighbour(view, neighbour, state);
	spin_unlock(&view->lock);
}

/* Has every other node forget the addresses that it has learned behind us. */
void spider_news_withdraw(struct spider_dev *sp)
{
	struct spider_view *view = &sp->view;

	spin_lock_bh(&view->lock);
	view->withdrawals++;
	view->other_news = true;
	spider_view_wake(view, ktime_get());
	spin_unlock_bh(&view->lock);
}

/* After a change of plans. On return the table leads to no port that has ceased
 * to be a transport port.
 */
void spider_news_configure(struct spider_dev *sp, u16 self)
{
	struct spider_view *view = &sp->view;
	const struct spider_record *known;

	ASSERT_RTNL();

	spin_lock_bh(&view->lock);
	if (view->self != self) {
		known = xa_load(&view->records, self);
		view->sequence = known ? be64_to_cpu(known->body.sequence) : 0;
		WRITE_ONCE(view->self, self);
		view->bad_news = true;
		spider_view_wake(view, ktime_get());
	}
	spin_unlock_bh(&view->lock);

	queue_work(system_highpri_wq, &view->work);
	flush_work(&view->work);
}

void spider_news_init(struct spider_dev *sp)
{
	struct spider_view *view = &sp->view;

	view->incarnation = get_random_u32();
	view->withdrawals = get_random_u32();
	spin_lock_init(&view->lock);
	xa_init(&view->records);
	INIT_LIST_HEAD(&view->neighbours);
	INIT_WORK(&view->work, spider_table_work);
	hrtimer_setup(&view->timer, spider_flood_timer, CLOCK_MONOTONIC,
		      HRTIMER_MODE_ABS_SOFT);
}

/* Without a plan there is no table, and nothing starts the timer or work. */
void spider_news_destroy(struct spider_dev *sp)
{
	struct spider_view *view = &sp->view;
	struct spider_record *record;
	unsigned long origin;

	hrtimer_cancel(&view->timer);
	cancel_work_sync(&view->work);

	xa_for_each(&view->records, origin, record)
		kfree(record);
	xa_destroy(&view->records);
}
