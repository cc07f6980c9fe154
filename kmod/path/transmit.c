// SPDX-License-Identifier: GPL-2.0
/* Out of a transport port. The plain path has transmit.h inline it. */

#include "egress/icmp.h"
#include "link/link.h"
#include "link/replay.h"
#include "path/transmit.h"

/* Returns false if this frame, or older ones, found no room. */
bool spider_transmit_retain(struct spider_port *port, const struct sk_buff *skb)
{
	struct spider_replay *replay = &port->replay;
	u32 before = READ_ONCE(replay->bytes);
	bool retained;

	retained = spider_replay_retain(replay, skb, ktime_get());
	if (unlikely(!retained))
		spider_count_dated(port->sp, SPIDER_A_STAT_REPLAY_OVERFLOWS);

	/* It may fill before the link's timer next asks for a receipt. */
	if (unlikely((before ^ READ_ONCE(replay->bytes)) >=
		     spider_replay_step(READ_ONCE(replay->limit))))
		spider_link_wake(port);
	return retained;
}

static __always_inline void spider_transmit_retained(struct spider_path *path,
						     struct spider_port *port,
						     struct sk_buff *skb)
{
	struct net_device *dev = rcu_dereference(port->dev);

	if (!dev)
		return spider_drop(port->sp, skb, SPIDER_A_DROP_TX_FAILED);

	/* A request must not ride on a frame that will not leave. */
	if (READ_ONCE(port->errands) &&
	    spider_frame_fits(skb, spider_port_limit(port, dev)))
		spider_link_errands(port, skb);

	__spider_transmit(path, port, dev, skb, spider_frame_segments(skb));
}

/* Sends a tagged frame out of @port, whatever the port's health. A rescued one
 * has no @path.
 */
void spider_transmit(struct spider_path *path, struct spider_port *port,
		     struct sk_buff *skb)
{
	/* The port may have failed just now, and been replayed without this
	 * frame. Then the buffer's lock makes sure that we see it down.
	 */
	if (spider_hdr(skb)->flags & SPIDER_F_LOSSLESS) {
		spider_transmit_retain(port, skb);
		if (unlikely(READ_ONCE(port->health) == SPIDER_HEALTH_DOWN))
			spider_replay_begin(&port->replay);
	}

	spider_transmit_retained(path, port, skb);
}

/* Goes on with one whose offloads the interface must not be left. */
void spider_transmit_resolved(struct spider_path *path,
			      struct spider_port *port, struct sk_buff *skb)
{
	struct sk_buff *segs = spider_offloads_resolve(port->sp, skb);
	struct sk_buff *next;

	skb_list_walk_safe(segs, skb, next) {
		skb_mark_not_on_list(skb);
		spider_transmit_retained(path, port, skb);
	}
}

void spider_transmit_failed(struct spider_port *port, int err)
{
	spider_count_drop(port->sp, SPIDER_A_DROP_TX_FAILED);
	if (err == -ENETUNREACH)
		spider_link_wake(port);
}

/* Sends a frame tagged as an error one hop back, or to the host if we can. */
void spider_transmit_error(struct spider_dev *sp, struct spider_path *path,
			   struct sk_buff *skb)
{
	u16 egress = spider_label_egress(path->label);

	spider_hdr_set_generation(spider_hdr(skb),
				  spider_label_generation(path->label));
	if (spider_port_usable(path->prev))
		spider_transmit(path, path->prev, skb);
	else if (path->prev)
		spider_drop(sp, skb, SPIDER_A_DROP_SECOND_FAILURE);
	else if (spider_tag_pop(skb))
		spider_drop(sp, skb, SPIDER_A_DROP_MALFORMED);
	else
		spider_icmp_post(sp, SPIDER_AT_NODE(egress), skb);
}

/* Somebody has lowered a transport port's MTU. This node may have no demand of
 * its own, so the error goes back the way that the frame came.
 */
void spider_transmit_too_big(struct spider_dev *sp, struct spider_path *path,
			     struct sk_buff *skb, int limit)
{
	struct sk_buff *error = NULL;

	if (path && spider_hdr_tag(spider_hdr(skb)) != SPIDER_TAG_ERROR &&
	    !spider_tag_pop(skb))
		error = spider_icmp_error(sp, skb, limit - SPIDER_OVERHEAD);

	spider_drop(sp, skb, SPIDER_A_DROP_TOO_BIG);
	if (!error)
		return;
	if (spider_tag_push(error, path->label))
		return spider_drop(sp, error, SPIDER_A_DROP_NO_MEMORY);

	spider_hdr_set_tag(spider_hdr(error), SPIDER_TAG_ERROR, 0);
	spider_transmit_error(sp, path, error);
}
