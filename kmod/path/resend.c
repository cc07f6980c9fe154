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

/* Sends up to @budget of the frames that @port has retained around it. Returns
 * true if there may be more.
 */
static bool spider_replay(struct spider_port *port, unsigned int budget)
{
	struct spider_dev *sp = port->sp;
	struct spider_path *path;
	struct sk_buff *skb;

	while (budget--) {
		skb = spider_replay_next(&port->replay);
		if (!skb)
			return false;
		if (IS_ERR(skb)) {
			spider_count_drop(sp, SPIDER_A_DROP_NO_MEMORY);
			continue;
		}

		/* The plan may have changed since. */
		path = spider_path_find(sp, spider_hdr_label(spider_hdr(skb)));
		if (!path || path->next != port || !path->protected) {
			consume_skb(skb);
			continue;
		}

		spider_hdr(skb)->flags |= SPIDER_F_REPLAY;
		spider_count(sp, SPIDER_A_STAT_REPLAYED);
		spider_detour_resend(path, skb);
	}
	return true;
}

static enum hrtimer_restart spider_replay_timer(struct hrtimer *timer)
{
	struct spider_port *port;

	port = container_of(timer, struct spider_port, replay.timer);

	rcu_read_lock();
	if ((READ_ONCE(port->replay.running) ||
	     READ_ONCE(port->health) != SPIDER_HEALTH_UP) &&
	    spider_replay(port, SPIDER_BURST_PER_TIMER))
		spider_replay_start(&port->replay, SPIDER_BURST_PAUSE);
	rcu_read_unlock();
	return HRTIMER_NORESTART;
}

static bool spider_retain(struct spider_port *port, const struct sk_buff *skb)
{
	if (spider_replay_retain(&port->replay, skb, ktime_get()))
		return true;

	spider_count(port->sp, SPIDER_A_STAT_REPLAY_OVERFLOWS);
	return false;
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
			spider_replay(port, SPIDER_BURST_PER_FRAME);
		spider_retain(port, skb);
		return false;
	}

	/* It goes around the port behind those yet to be replayed. */
	if (spider_replay_is_empty(&port->replay) ||
	    !spider_detour_is_needed(path))
		return false;

	retained = spider_retain(port, skb);
	spider_replay(port, SPIDER_BURST_PER_FRAME);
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
