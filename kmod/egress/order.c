// SPDX-License-Identifier: GPL-2.0
/*
 * The egress of a sequenced demand. It removes duplicates, and for lossless
 * frames restores their order with a bounded wait, as in RFC 9550.
 */

#include <linux/mm.h>
#include <linux/rbtree.h>
#include <linux/sizes.h>
#include <linux/slab.h>

#include "core/offload.h"
#include "egress/deliver.h"
#include "egress/order.h"
#include "egress/window.h"
#include "link/replay.h"

/* A node holds at least this many bytes, for all its demands together. */
#define SPIDER_MIN_HELD SZ_32M

/* A short frame takes this many times more memory here than in a replay buffer,
 * where it takes at least so many bytes.
 */
#define SPIDER_HELD_PER_RETAINED 8
#define SPIDER_MIN_RETAINED	 64

/* Holes to remember, besides one for each frame that is held. */
#define SPIDER_MAX_HOLES    4096
#define SPIDER_USERNS_HOLES 256

/* A replay makes frames wait no longer than this. */
#define SPIDER_MAX_OVERTIME (10LL * NSEC_PER_SEC)

/**
 * struct spider_order - the egress of a sequenced demand
 * @lock: guards all that follows @stream, and arming @timer
 * @sp: the device
 * @stream: whose frames these are
 * @timer: ends the wait of the first frame in @held, or goes on with @ready
 * @next: the sequence number that we are waiting for
 * @held: frames beyond it, in order. None waits longer than those after it.
 * @wait: microseconds that the last of them was given
 * @ready: frames to deliver
 * @ready_size: their memory
 * @delivering: some CPU is emptying @ready. Frames must not leave under the
 *	lock, yet must leave in order, so the others leave theirs to it.
 * @window: numbers seen
 */
struct spider_order {
	spinlock_t lock; /* see above */
	struct spider_dev *sp;
	struct spider_stream *stream;
	struct hrtimer timer;
	u32 next;
	struct rb_root held;
	u32 wait;
	struct sk_buff_head ready;
	unsigned long ready_size;
	bool delivering;
	struct spider_window window;
};

struct spider_order_cb {
	ktime_t deadline;
	u32 sequence;
};

static struct spider_order_cb *spider_order_cb(const struct sk_buff *skb)
{
	BUILD_BUG_ON(sizeof(struct spider_order_cb) > sizeof(skb->cb));
	return (struct spider_order_cb *)skb->cb;
}

/* A frame that outlives its softirq must not point to the port it came by. */
static void spider_order_ready(struct spider_order *order, struct sk_buff *skb)
{
	skb->dev = order->sp->dev;
	order->ready_size += skb->truesize;
	__skb_queue_tail(&order->ready, skb);
}

static bool spider_order_before(struct rb_node *a, const struct rb_node *b)
{
	return spider_sequence_diff(spider_order_cb(rb_to_skb(a))->sequence,
				    spider_order_cb(rb_to_skb(b))->sequence) <
	       0;
}

static void spider_order_hold(struct spider_order *order, struct sk_buff *skb,
			      ktime_t deadline)
{
	struct sk_buff *after;

	/* Over veth it may still be charged to the socket that sent it. */
	skb_orphan(skb);
	atomic_long_add(skb->truesize, &order->sp->held);
	order->window.max_holes++;
	spider_count(order->sp, SPIDER_A_STAT_HELD);

	rb_add(&skb->rbnode, &order->held, spider_order_before);
	after = skb_rb_next(skb);
	if (after)
		deadline = min(deadline, spider_order_cb(after)->deadline);
	spider_order_cb(skb)->deadline = deadline;
}

static void spider_order_unhold(struct spider_order *order, struct sk_buff *skb)
{
	rb_erase(&skb->rbnode, &order->held);
	atomic_long_sub(skb->truesize, &order->sp->held);
	order->window.max_holes--;
}

/* How long a held frame may wait. While a replay is coming in, what is missing
 * may yet be in it, however long that is.
 */
static ktime_t spider_order_deadline(const struct spider_order *order,
				     const struct sk_buff *skb)
{
	ktime_t deadline = spider_order_cb(skb)->deadline;
	const struct spider_dev *sp = order->sp;

	if (atomic_long_read(&sp->held) > READ_ONCE(sp->max_held))
		return 0;

	return clamp_t(ktime_t,
		       ktime_add_us(atomic64_read(&sp->replayed), order->wait),
		       deadline, deadline + SPIDER_MAX_OVERTIME);
}

static void spider_order_wake_by(struct spider_order *order, ktime_t deadline)
{
	if (!hrtimer_is_queued(&order->timer) ||
	    hrtimer_get_expires(&order->timer) > deadline)
		hrtimer_start(&order->timer, deadline, HRTIMER_MODE_ABS_SOFT);
}

/* The number that follows those of @skb's segments. */
static u32 spider_order_after(const struct sk_buff *skb, u32 sequence)
{
	return (sequence + spider_frame_segments(skb)) & SPIDER_SEQUENCE_MASK;
}

/* Readies the held frames that have nothing to wait for, or may not wait. */
static void spider_order_release(struct spider_order *order, ktime_t now)
{
	const struct spider_order_cb *cb;
	struct sk_buff *skb;
	ktime_t deadline;

	while ((skb = skb_rb_first(&order->held))) {
		cb = spider_order_cb(skb);
		if (cb->sequence != order->next) {
			deadline = spider_order_deadline(order, skb);
			if (now < deadline)
				return spider_order_wake_by(order, deadline);
			spider_count_dated(order->sp, SPIDER_A_STAT_GAPS);
		}

		order->next = spider_order_after(skb, cb->sequence);
		spider_order_unhold(order, skb);
		spider_order_ready(order, skb);
	}
}

static void spider_order_deliver_and_unlock(struct spider_order *order,
					    unsigned int budget)
	__releases(&order->lock)
{
	struct sk_buff *skb;

	if (!order->delivering) {
		order->delivering = true;
		while (budget-- && (skb = __skb_dequeue(&order->ready))) {
			order->ready_size -= skb->truesize;
			spin_unlock(&order->lock);
			spider_egress(order->sp, order->stream, skb);
			spin_lock(&order->lock);
		}
		order->delivering = false;

		if (!skb_queue_empty(&order->ready))
			spider_order_wake_by(order,
					     ktime_get() + SPIDER_BURST_PAUSE);
	}
	spin_unlock(&order->lock);
}

static enum hrtimer_restart spider_order_timer(struct hrtimer *timer)
{
	struct spider_order *order;

	order = container_of(timer, struct spider_order, timer);

	rcu_read_lock();
	spin_lock(&order->lock);
	spider_order_release(order, ktime_get());
	spider_order_deliver_and_unlock(order, SPIDER_BURST_PER_TIMER);
	rcu_read_unlock();
	return HRTIMER_NORESTART;
}

/* A frame that we have stopped waiting for is still better late than lost. */
static void spider_order_accept(struct spider_order *order, struct sk_buff *skb,
				ktime_t now, u32 wait)
{
	u32 sequence = spider_hdr_sequence(spider_hdr(skb));
	s32 ahead = spider_sequence_diff(sequence, order->next);

	if (ahead > 0 && wait) {
		spider_order_cb(skb)->sequence = sequence;
		order->wait = wait;
		spider_order_hold(order, skb, ktime_add_us(now, wait));
	} else {
		if (ahead > 0)
			spider_order_release(order, KTIME_MAX);
		if (spider_sequence_diff(sequence, order->next) >= 0)
			order->next = spider_order_after(skb, sequence);
		spider_order_ready(order, skb);
	}

	spider_order_release(order, now);
}

/* Returns false, and leaves @skb, if its segments must be taken one by one. */
static bool spider_order_take(struct spider_dev *sp,
			      const struct spider_demand *demand,
			      struct sk_buff *skb)
{
	struct spider_stream *stream = demand ? demand->stream : NULL;
	struct spider_order *order = stream ? rcu_dereference(stream->order) :
					      NULL;
	const struct spider_hdr *hdr = spider_hdr(skb);
	bool resent = hdr->flags & (SPIDER_F_COPY | SPIDER_F_REPLAY);
	u32 sequence = spider_hdr_sequence(hdr);
	enum spider_verdict verdict = SPIDER_WINDOW_NEW;
	ktime_t now = ktime_get();

	/* The ingress has a plan with more protection than ours. */
	if (unlikely(!order)) {
		if (resent)
			goto duplicate;
		spider_egress(sp, stream, skb);
		return true;
	}

	if (unlikely(hdr->flags & SPIDER_F_REPLAY))
		atomic64_set(&sp->replayed, now);

	spin_lock(&order->lock);

	/* Other CPUs must not feed the one that delivers without limit. */
	if (unlikely(order->ready_size / 2 > READ_ONCE(sp->max_held))) {
		spin_unlock(&order->lock);
		spider_drop(sp, skb, SPIDER_A_DROP_TX_FAILED);
		return true;
	}

	order->window.reach = READ_ONCE(sp->reach);
	if (!skb_is_gso(skb)) {
		verdict = spider_window_check(&order->window, sequence, resent,
					      now);
	} else if (!spider_window_take_run(&order->window, sequence,
					   spider_frame_segments(skb), now)) {
		spin_unlock(&order->lock);
		return false;
	}

	if (unlikely(verdict == SPIDER_WINDOW_TOO_LATE)) {
		spin_unlock(&order->lock);
		spider_drop(sp, skb, SPIDER_A_DROP_TOO_LATE);
		return true;
	}
	if (verdict == SPIDER_WINDOW_DUPLICATE) {
		spin_unlock(&order->lock);
		goto duplicate;
	}
	if (verdict == SPIDER_WINDOW_FIRST) {
		spider_order_release(order, KTIME_MAX);
		order->next = sequence;
	}

	spider_order_accept(order, skb, now,
			    hdr->flags & demand->flags & SPIDER_F_LOSSLESS ?
				    demand->reorder :
				    0);
	spider_order_deliver_and_unlock(order, SPIDER_BURST_PER_FRAME);
	return true;

duplicate:
	spider_count(sp, SPIDER_A_STAT_DUPLICATES);
	consume_skb(skb);
	return true;
}

void spider_order_receive(struct spider_dev *sp,
			  const struct spider_demand *demand,
			  struct sk_buff *skb)
{
	struct sk_buff *segs, *next;

	if (likely(spider_order_take(sp, demand, skb)))
		return;

	segs = spider_offloads_resolve(sp, skb);
	skb_list_walk_safe(segs, skb, next) {
		skb_mark_not_on_list(skb);
		spider_order_take(sp, demand, skb);
	}
}

/* Makes room for what overtakes a replay. The replay buffers of other nodes
 * are taken to be like those of @plan, which is to be active.
 */
void spider_order_configure(const struct spider_plan *plan)
{
	u64 held = (u64)plan->replay_size * SPIDER_HELD_PER_RETAINED;
	struct spider_dev *sp = plan->sp;

	held = min(held, (u64)totalram_pages() * PAGE_SIZE / 4);
	if (plan->quota.limited || held < SPIDER_MIN_HELD)
		held = SPIDER_MIN_HELD;

	WRITE_ONCE(sp->max_held, held);
	WRITE_ONCE(sp->reach, max_t(u32, SPIDER_WINDOW_RESTART,
				    plan->replay_size / SPIDER_MIN_RETAINED));
}

int spider_order_need(struct spider_plan *plan, struct spider_stream *stream)
{
	unsigned int holes = plan->quota.limited ? SPIDER_USERNS_HOLES :
						   SPIDER_MAX_HOLES;
	struct spider_order *order;
	size_t size;
	int err;

	size = sizeof(*order) + holes * sizeof(struct spider_hole);
	if (!plan->sequenced)
		size += SPIDER_MIN_HELD;
	plan->sequenced = true;

	err = spider_quota_memory(&plan->quota, size);
	if (err || rtnl_dereference(stream->order))
		return err;

	order = kzalloc(sizeof(*order), GFP_KERNEL_ACCOUNT);
	if (!order)
		return -ENOMEM;

	order->sp = plan->sp;
	order->stream = stream;
	order->window.max_holes = holes;
	spin_lock_init(&order->lock);
	__skb_queue_head_init(&order->ready);
	hrtimer_setup(&order->timer, spider_order_timer, CLOCK_MONOTONIC,
		      HRTIMER_MODE_ABS_SOFT);
	rcu_assign_pointer(stream->order, order);
	return 0;
}

/* No frame can find @order any more, so with none held its timer stays off. */
void spider_order_free(struct spider_order *order)
{
	struct sk_buff *skb;

	if (!order)
		return;

	spin_lock_bh(&order->lock);
	while ((skb = skb_rb_first(&order->held))) {
		spider_order_unhold(order, skb);
		spider_order_ready(order, skb);
	}
	__skb_queue_purge(&order->ready);
	spin_unlock_bh(&order->lock);

	hrtimer_cancel(&order->timer);
	spider_window_clear(&order->window);
	kfree(order);
}
