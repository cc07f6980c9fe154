// SPDX-License-Identifier: GPL-2.0
/*
 * Keeping the view: which records it takes, what our own says, and which
 * neighbours are owed which.
 *
 * A record is never forgotten, even once its node is out of reach. So what a
 * node knows only grows, and nodes that are joined come to know the same.
 */

#include <linux/slab.h>

#include "core/quota.h"
#include "news/view.h"

/* Records of our own that may follow each other with no pause. */
#define SPIDER_NEWS_BURST 16

void spider_view_wake(struct spider_view *view, ktime_t when)
{
	lockdep_assert_held(&view->lock);

	if (view->self && when != KTIME_MAX &&
	    (!hrtimer_is_queued(&view->timer) ||
	     hrtimer_get_expires(&view->timer) > when))
		hrtimer_start(&view->timer, when, HRTIMER_MODE_ABS_SOFT);
}

static void spider_neighbour_has(struct spider_neighbour *neighbour, u16 origin)
{
	__clear_bit(origin, neighbour->unsent);
	__clear_bit(origin, neighbour->unacked);
}

/* Takes over @record if it succeeds. */
static int spider_view_store(struct spider_view *view,
			     struct spider_record *record)
{
	u16 origin = ntohs(record->body.origin);
	struct spider_dev *sp = spider_view_dev(view);
	struct spider_neighbour *neighbour;
	struct spider_record *old;
	size_t size;

	old = xa_load(&view->records, origin);
	size = view->size + sizeof(*record) + spider_record_len(&record->body);
	if (old)
		size -= sizeof(*old) + spider_record_len(&old->body);
	if (size > SPIDER_USERNS_VIEW && origin != view->self &&
	    spider_is_limited(sp->dev))
		return -EDQUOT;

	if (xa_is_err(xa_store(&view->records, origin, record,
			       GFP_ATOMIC | __GFP_NOWARN)))
		return -ENOMEM;

	view->size = size;
	view->top = max(view->top, origin);
	__set_bit(origin, view->unannounced);
	WRITE_ONCE(view->revision, view->revision + 1);
	queue_work(system_highpri_wq, &view->work);

	list_for_each_entry(neighbour, &view->neighbours, list)
		__set_bit(origin, neighbour->unsent);

	if (!old)
		return 0;

	if (old->body.withdrawals != record->body.withdrawals &&
	    origin != view->self)
		spider_fdb_withdraw(&sp->fdb, origin);
	kfree_rcu(old, rcu);
	return 0;
}

static int spider_view_copy(struct spider_view *view,
			    const struct spider_record_body *body)
{
	struct spider_record *record;
	int err;

	record = spider_record_alloc(ntohs(body->n_links));
	if (!record)
		return -ENOMEM;

	record->body = *body;
	memcpy(record->body.links, body->links,
	       flex_array_size(body, links, ntohs(body->n_links)));
	err = spider_view_store(view, record);
	if (err)
		kfree(record);
	return err;
}

/* A record has come. Unless this fails, it is to be acknowledged. */
int spider_view_take(struct spider_view *view, struct spider_neighbour *from,
		     const struct spider_record_body *body)
{
	u64 sequence = be64_to_cpu(body->sequence);
	u16 origin = ntohs(body->origin);
	int order, err;

	order = spider_record_compare(body, xa_load(&view->records, origin));
	if (!order) {
		spider_neighbour_has(from, origin);
		return 0;
	}

	if (order < 0) {
		__set_bit(origin, from->unsent);
	} else if (origin == view->self) {
		if (spider_record_lead(view->sequence, sequence) < 0)
			view->sequence = sequence;
		view->other_news = true;
	} else {
		err = spider_view_copy(view, body);
		if (err)
			return err;
		spider_neighbour_has(from, origin);
	}

	spider_view_wake(view, ktime_get());
	return 0;
}

void spider_view_take_ack(struct spider_view *view,
			  struct spider_neighbour *from,
			  const struct spider_record_body *ack)
{
	u16 origin = ntohs(ack->origin);
	const struct spider_record *record = xa_load(&view->records, origin);

	/* The withdrawals start at random, and so tell incarnations apart. */
	if (!record || record->body.sequence != ack->sequence ||
	    record->body.withdrawals != ack->withdrawals)
		return;

	__clear_bit(origin, from->unacked);
	if (bitmap_empty(from->unacked, view->top + 1)) {
		from->backoff = 0;
		from->retry = 0;
	}
}

static void spider_neighbour_lacks_all(struct spider_view *view,
				       struct spider_neighbour *neighbour)
{
	struct spider_record *record;
	unsigned long origin;

	xa_for_each(&view->records, origin, record)
		__set_bit(origin, neighbour->unsent);
}

/* A link has changed. What its neighbour is owed adds up while it is down.
 *
 * Bad news cannot wait, but a link can only fail as often as it returns. So
 * pacing the good news is enough to keep a flapping link from flooding.
 */
void spider_view_neighbour(struct spider_view *view,
			   struct spider_neighbour *neighbour,
			   const struct spider_link_state *state)
{
	const struct spider_link_state *old = &neighbour->state;

	if (state->peer != old->peer) {
		list_del_init(&neighbour->list);
		if (state->peer)
			list_add_tail(&neighbour->list, &view->neighbours);
		neighbour->told = SPIDER_HEALTH_DOWN;
		view->bad_news |= !!old->peer;
	}
	if (state->peer != old->peer || state->incarnation != old->incarnation)
		spider_neighbour_lacks_all(view, neighbour);

	if (state->health > neighbour->told) {
		neighbour->told = state->health;
		view->bad_news = true;
	} else {
		view->other_news = true;
	}

	neighbour->state = *state;
	neighbour->backoff = 0;
	if (neighbour->retry)
		neighbour->retry = min(neighbour->retry,
				       ktime_get() + neighbour->patience);
	spider_view_wake(view, ktime_get());
}

static struct spider_record *spider_view_compose(struct spider_view *view)
{
	const struct spider_neighbour *neighbour;
	struct spider_record_link *link;
	struct spider_record *record;
	unsigned int count = 0;

	list_for_each_entry(neighbour, &view->neighbours, list)
		count += count < SPIDER_RECORD_LINKS;

	record = spider_record_alloc(count);
	if (!record)
		return NULL;

	link = record->body.links;
	list_for_each_entry(neighbour, &view->neighbours, list) {
		if (!count--)
			break;

		link->cost = htonl(neighbour->state.cost);
		link->peer = be16_encode_bits(neighbour->state.peer,
					      SPIDER_LINK_NODE) |
			     be16_encode_bits(neighbour->told,
					      SPIDER_LINK_HEALTH);
		if (neighbour->state.old)
			link->peer |= htons(SPIDER_LINK_OLD);
		link++;
	}

	record->body.origin = htons(view->self);
	record->body.withdrawals = htonl(view->withdrawals);
	record->body.sequence = cpu_to_be64(view->sequence + 1);
	spider_record_sort(&record->body);
	return record;
}

/* Makes our own record anew if that is due. Returns when it next will be. */
ktime_t spider_view_originate(struct spider_view *view, ktime_t now)
{
	ktime_t allowed = view->credit - SPIDER_NEWS_BURST * SPIDER_NEWS_PERIOD;
	struct spider_neighbour *neighbour;
	struct spider_record *record;

	if (view->other_news && now >= allowed) {
		list_for_each_entry(neighbour, &view->neighbours, list)
			neighbour->told = neighbour->state.health;
		view->credit = max(view->credit, now) + SPIDER_NEWS_PERIOD;
		view->other_news = false;
		view->bad_news = true;
	}

	if (view->bad_news) {
		record = spider_view_compose(view);
		if (!record || spider_view_store(view, record)) {
			kfree(record);
			return now + SPIDER_NEWS_PERIOD;
		}
		view->sequence++;
		view->bad_news = false;
	}
	return view->other_news ? allowed : KTIME_MAX;
}
