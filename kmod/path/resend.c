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
#include "path/rescue.h"
#include "path/resend.h"
#include "path/transmit.h"

static void spider_preempt(struct spider_path *path, struct sk_buff *skb)
{
	struct spider_port *port = path->next;
	struct sk_buff *copy;

	if (!READ_ONCE(port->suspect) || !path->protected ||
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

	skb->dev = sp->dev;
	spider_hdr(skb)->flags |= SPIDER_F_REPLAY;
	spider_count(sp, SPIDER_A_STAT_REPLAYED);

	/* Only a primary's hop has a backup, and the plan may have changed. */
	path = spider_path_find(sp, spider_hdr_label(spider_hdr(skb)));
	if (spider_hdr_is_normal(spider_hdr(skb)) && path &&
	    path->next == port && path->protected)
		spider_detour_resend(path, skb);
	else
		spider_rescue(sp, skb, SPIDER_A_DROP_NO_BACKUP);
}

/* Sends @least of the frames that @port has retained around it, and up to @most
 * if they first left within one pause. Returns true if there may be more.
 */
static bool spider_replay(struct spider_port *port, unsigned int least,
			  unsigned int most)
{
	ktime_t first = 0, sent = 0;
	struct sk_buff *skb;
	unsigned int i = 0;

	while (i < least || (i < most && sent - first < SPIDER_BURST_PAUSE)) {
		skb = spider_replay_next(&port->replay, &sent);
		if (!skb)
			return false;

		first = first ?: sent;
		i += IS_ERR(skb) ? 1 : spider_frame_segments(skb);
		if (IS_ERR(skb))
			spider_count_drop(port->sp, SPIDER_A_DROP_NO_MEMORY);
		else
			spider_replay_frame(port, skb);
	}
	return true;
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
	if (spider_replay(port, SPIDER_BURST_PER_TIMER, most))
		hrtimer_start(timer, SPIDER_BURST_PAUSE, HRTIMER_MODE_REL_SOFT);
	rcu_read_unlock();
	return HRTIMER_NORESTART;
}

/* While its port is being replayed, a frame that has to go around it as well
 * goes behind the others. Returns false if it is for the caller to send.
 */
static bool spider_replay_join(struct spider_path *path, struct sk_buff *skb)
{
	struct spider_port *port = path->next;
	bool joined = false;

	if (spider_detour_is_needed(path)) {
		joined = spider_transmit_retain(port, skb);
		spider_replay_begin(&port->replay);
	}

	WRITE_ONCE(port->replay.carried, true);
	spider_replay(port, SPIDER_BURST_PER_FRAME * spider_frame_segments(skb),
		      0);

	if (joined)
		consume_skb(skb);
	return joined;
}

/* spider_forward() for a sequenced frame. */
void spider_resend_forward(struct spider_path *path, struct sk_buff *skb)
{
	struct spider_port *port = path->next;

	if (!(spider_hdr(skb)->flags & SPIDER_F_LOSSLESS))
		spider_preempt(path, skb);
	else if (unlikely(READ_ONCE(port->replay.running)) &&
		 spider_replay_join(path, skb))
		return;

	if (likely(spider_has_carrier(rcu_dereference(port->ready))))
		spider_transmit(path, port, skb);
	else
		spider_detour_or_send(path, skb);
}

void spider_resend_init(struct spider_port *port)
{
	spider_replay_init(&port->replay, spider_replay_timer);
}
