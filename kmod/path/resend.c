// SPDX-License-Identifier: GPL-2.0
/*
 * What a hop does for the frames that a failure takes before it is detected.
 * Under preemptive protection it sends them both ways as soon as the link is in
 * doubt; under lossless protection it keeps them, and sends them again once it
 * knows. Either way order.c removes at the egress what arrives twice.
 */

#include "link/link.h"
#include "link/replay.h"
#include "path/detour.h"
#include "path/resend.h"

static void spider_preempt(struct spider_path *path, struct sk_buff *skb)
{
	struct spider_port *port = path->next;
	struct sk_buff *copy;

	if (!READ_ONCE(port->suspect) ||
	    spider_hdr(skb)->flags & SPIDER_F_COPY ||
	    spider_port_health(port) != SPIDER_HEALTH_UP)
		return;

	copy = pskb_copy(skb, GFP_ATOMIC | __GFP_NOWARN);
	if (!copy)
		return;

	spider_hdr(copy)->flags |= SPIDER_F_COPY;
	spider_count(port->sp, SPIDER_A_STAT_COPIES);
	spider_detour_resend(path, copy);
}

static void spider_replay_frame(struct spider_port *port, struct sk_buff *skb)
{
	struct spider_dev *sp = port->sp;
	struct spider_path *path;

	/* The plan may have changed since. */
	path = spider_path_find(sp, spider_hdr_label(spider_hdr(skb)));
	if (!path || path->next != port || !path->protected)
		return consume_skb(skb);

	spider_hdr(skb)->flags |= SPIDER_F_REPLAY;
	spider_count(sp, SPIDER_A_STAT_REPLAYED);
	spider_detour_resend(path, skb);
}

/* Sends @least of the frames that @port has retained around it, and up to @most
 * if they first left within one pause. Returns true if there may be more.
 */
static bool spider_replay(struct spider_port *port, unsigned int least,
			  unsigned int most)
{
	ktime_t first = 0, sent = 0;
	struct sk_buff *skb;
	unsigned int i;

	for (i = 0;
	     i < least || (i < most && sent - first < SPIDER_BURST_PAUSE);
	     i++) {
		skb = spider_replay_next(&port->replay, &sent);
		if (!skb)
			return false;

		first = first ?: sent;
		if (IS_ERR(skb))
			spider_count_drop(port->sp, SPIDER_A_DROP_NO_MEMORY);
		else
			spider_replay_frame(port, skb);
	}
	return true;
}

static void spider_replay_carry(struct spider_port *port)
{
	WRITE_ONCE(port->replay.carried, true);
	spider_replay(port, SPIDER_BURST_PER_FRAME, 0);
}

/* Once new frames turn off upstream, they wait at the egress for this replay.
 * If it keeps their pace, no more of them wait than it holds.
 */
static enum hrtimer_restart spider_replay_timer(struct hrtimer *timer)
{
	struct spider_port *port;
	unsigned int most;

	port = container_of(timer, struct spider_port, replay.timer);
	most = READ_ONCE(port->replay.carried) ? 0 : SPIDER_BURST_MAX;
	WRITE_ONCE(port->replay.carried, false);

	rcu_read_lock();
	if ((READ_ONCE(port->replay.running) ||
	     READ_ONCE(port->health) != SPIDER_HEALTH_UP) &&
	    spider_replay(port, SPIDER_BURST_PER_TIMER, most))
		spider_replay_start(&port->replay, SPIDER_BURST_PAUSE);
	rcu_read_unlock();
	return HRTIMER_NORESTART;
}

static bool spider_retain(struct spider_port *port, const struct sk_buff *skb)
{
	struct spider_replay *replay = &port->replay;
	u32 before = READ_ONCE(replay->bytes);
	bool retained;

	retained = spider_replay_retain(replay, skb, ktime_get());
	if (unlikely(!retained))
		spider_count_dated(port->sp, SPIDER_A_STAT_REPLAY_OVERFLOWS);

	/* The buffer may fill before the link's timer next asks for a receipt. */
	if (unlikely((before ^ READ_ONCE(replay->bytes)) >=
		     spider_replay_step(READ_ONCE(replay->limit))))
		spider_link_wake(port);
	return retained;
}

static bool spider_lossless(struct spider_path *path, struct sk_buff *skb)
{
	struct spider_port *port = path->next;
	bool retained;

	/* The port may fail now, and be replayed without this frame. Then the
	 * buffer's lock makes sure that the caller sees it down.
	 */
	if (likely(spider_port_health(port) == SPIDER_HEALTH_UP)) {
		if (unlikely(READ_ONCE(port->replay.running)))
			spider_replay_carry(port);
		spider_retain(port, skb);
		return false;
	}

	/* It goes around the port behind those yet to be replayed. */
	if (spider_replay_is_empty(&port->replay) ||
	    !spider_detour_is_needed(path))
		return false;

	retained = spider_retain(port, skb);
	spider_replay_carry(port);
	if (retained)
		consume_skb(skb);
	return retained;
}

/* Sees to a sequenced frame that is about to try the next hop of its primary.
 * Returns true if that has consumed it.
 */
bool spider_resend_prepare(struct spider_path *path, struct sk_buff *skb)
{
	if (!path->protected)
		return false;
	if (spider_hdr(skb)->flags & SPIDER_F_LOSSLESS)
		return spider_lossless(path, skb);

	spider_preempt(path, skb);
	return false;
}

void spider_resend_init(struct spider_port *port)
{
	spider_replay_init(&port->replay, spider_replay_timer);
}
