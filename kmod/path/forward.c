// SPDX-License-Identifier: GPL-2.0
/*
 * A tagged frame's way through a node while all is well: tables 0 and 1 of the
 * SPIDER pipeline, and the normal states of tables 2 and 3.
 *
 * Nothing here takes a lock, allocates, arms a timer or writes to memory that
 * another CPU writes. All that does hides behind an unlikely().
 */

#include "core/priority.h"
#include "egress/deliver.h"
#include "egress/order.h"
#include "link/link.h"
#include "news/news.h"
#include "path/detour.h"
#include "path/forward.h"
#include "path/resend.h"
#include "path/steer.h"
#include "path/transmit.h"

static __always_inline void __spider_forward(struct spider_path *path,
					     struct sk_buff *skb, long segments)
{
	const struct spider_hdr *hdr = spider_hdr(skb);
	struct spider_port *port = path->next;
	struct net_device *dev;

	if (unlikely(READ_ONCE(path->rerouting)) &&
	    spider_detour_divert(path, skb))
		return;

	if (unlikely(hdr->flags & SPIDER_F_SEQUENCED))
		return spider_resend_forward(path, skb);

	dev = rcu_dereference(port->ready);
	if (unlikely(!spider_has_carrier(dev)))
		return spider_detour_or_send(path, skb);

	__spider_transmit(path, port, dev, skb, segments);
}

/* Sends a normal frame one hop along its primary path, or around a failure. */
void spider_forward(struct spider_path *path, struct sk_buff *skb)
{
	__spider_forward(path, skb, spider_frame_segments(skb));
}

static void spider_receive(struct spider_port *port, struct sk_buff *skb)
{
	struct spider_hdr *hdr = spider_hdr(skb);
	struct spider_dev *sp = port->sp;
	struct spider_path *path;
	long segments;
	bool timed;

	if (!skb->l4_hash && spider_steer(skb))
		return;

	segments = spider_frame_segments(skb);
	timed = spider_mark(&this_cpu_ptr(port->pcpu)->rx, segments, skb->len,
			    READ_ONCE(port->rx_skip));
	if (unlikely((timed && READ_ONCE(port->listening)) ||
		     hdr->flags & SPIDER_F_LINK))
		spider_link_heard(port, hdr);

	path = spider_path_find(sp, spider_hdr_label(hdr));
	if (unlikely(!path || !spider_hdr_is_normal(hdr) ||
		     path->kind != SPIDER_PATH_PRIMARY))
		return spider_detour_receive(sp, path, skb);

	if (path->next) {
		if (unlikely(!spider_hdr_dec_ttl(hdr)))
			return spider_drop(sp, skb, SPIDER_A_DROP_TTL);
		__spider_forward(path, skb, segments);
	} else if (unlikely(hdr->flags & SPIDER_F_SEQUENCED)) {
		spider_order_receive(sp, path->demand, skb);
	} else {
		spider_egress(sp, path->demand->stream, skb);
	}
}

/* Whether an MPLS frame is normal data for us, with a writable header. */
static __always_inline bool spider_frame_is_plain(const struct sk_buff *skb)
{
	return skb_headlen(skb) >= sizeof(struct spider_hdr) && !skb->cloned &&
	       !skb_shared(skb) && !skb_vlan_tag_present(skb) &&
	       skb->pkt_type == PACKET_HOST &&
	       spider_hdr_is_plain((const struct spider_hdr *)skb->data);
}

static bool spider_frame_is_ours(const struct sk_buff *skb)
{
	const struct spider_hdr *hdr;
	struct spider_hdr buf;

	if (skb->pkt_type == PACKET_LOOPBACK || spider_came_in_vlan(skb))
		return false;

	hdr = skb_header_pointer(skb, 0, sizeof(buf), &buf);
	return hdr && spider_hdr_is_ours(hdr);
}

/* For an MPLS frame that is not plain. Returns it fit to be received, NULL if
 * it has been consumed, or an error pointer if it is not ours.
 */
static noinline struct sk_buff *spider_screen(struct spider_port *port,
					      struct sk_buff *skb)
{
	unsigned int cause = SPIDER_A_DROP_NO_MEMORY;
	const struct spider_hdr *hdr;
	enum spider_tag tag;

	if (!spider_frame_is_ours(skb))
		return ERR_PTR(-EPROTO);

	skb = skb_share_check(skb, GFP_ATOMIC);
	if (!skb || skb_ensure_writable(skb, sizeof(*hdr)))
		goto drop;

	__vlan_hwaccel_clear_tag(skb);
	hdr = (const struct spider_hdr *)skb->data;

	cause = SPIDER_A_DROP_VERSION;
	if (spider_hdr_version(hdr) != SPIDER_WIRE_VERSION)
		goto drop;

	spider_tag_prioritize(skb, hdr);
	tag = spider_hdr_tag(hdr);
	if (skb->pkt_type == PACKET_HOST && tag != SPIDER_TAG_HELLO &&
	    tag != SPIDER_TAG_RECORD && tag != SPIDER_TAG_RECORD_ACK)
		return skb;

	__skb_push(skb, ETH_HLEN);
	if (tag == SPIDER_TAG_HELLO)
		spider_link_hello(port, skb);
	else if (skb->pkt_type == PACKET_HOST)
		spider_news_receive(port, skb);
	else
		spider_link_misaddressed(port, skb);
	return NULL;

drop:
	spider_drop(port->sp, skb, cause);
	return NULL;
}

/* For an MPLS frame, whose data is past its Ethernet header. */
rx_handler_result_t spider_transport_receive(struct spider_port *port,
					     struct sk_buff *skb)
{
	if (unlikely(!spider_frame_is_plain(skb))) {
		skb = spider_screen(port, skb);
		if (IS_ERR_OR_NULL(skb))
			return skb ? RX_HANDLER_PASS : RX_HANDLER_CONSUMED;
	}

	__skb_push(skb, ETH_HLEN);
	skb_clear_tstamp(skb);

	spider_receive(port, skb);
	return RX_HANDLER_CONSUMED;
}
