// SPDX-License-Identifier: GPL-2.0
/*
 * Out to the hosts: by an edge port, or by the master device.
 *
 * A frame from the fabric never goes back into it. The ingress has made a copy
 * for each node, so no spanning tree is needed.
 */

#include "egress/deliver.h"
#include "egress/icmp.h"
#include "link/link.h"

static void spider_output_master(struct spider_dev *sp, struct sk_buff *skb)
{
	struct net_device *dev = sp->dev;

	skb_scrub_packet(skb, false);
	skb->protocol = eth_type_trans(skb, dev);

	if (unlikely(skb->pkt_type == PACKET_OTHERHOST) &&
	    spider_fdb_is_own(&sp->fdb, eth_hdr(skb)->h_dest))
		skb->pkt_type = PACKET_HOST;

	if (!netif_running(dev) || (skb->pkt_type == PACKET_OTHERHOST &&
				    !(dev->flags & IFF_PROMISC))) {
		consume_skb(skb);
		return;
	}

	skb->queue_mapping = 0;
	dev_sw_netstats_rx_add(dev, skb->len + ETH_HLEN);
	gro_cells_receive(&sp->gro_cells, skb);
}

/* The notifier tells of lost carrier up to a second late, so frames look. */
static bool spider_edge_is_open(struct spider_port *port,
				const struct net_device *dev)
{
	if (likely(spider_has_carrier(dev)))
		return READ_ONCE(port->serves) == SPIDER_ROLE_EDGE;

	if (READ_ONCE(port->forwards))
		spider_link_wake(port);
	return false;
}

static void spider_output_port(struct spider_port *port, struct sk_buff *skb,
			       bool flooded)
{
	struct net_device *dev = rcu_dereference(port->dev);
	unsigned int segments = spider_frame_segments(skb);
	unsigned int len = skb->len;
	unsigned int limit;
	int offset, ret;

	if (unlikely(!spider_edge_is_open(port, dev)))
		return spider_drop(port->sp, skb, SPIDER_A_DROP_TX_FAILED);

	/* An error is in the name of a host, who may well be elsewhere. */
	spider_frame_payload(skb, &offset);
	limit = READ_ONCE(dev->mtu) + offset;
	if (unlikely(!spider_frame_fits(skb, limit)))
		return flooded ?
			       consume_skb(skb) :
			       spider_icmp_too_big(port->sp, port, skb, limit);

	/* Offloads look for the IP header behind any VLAN tags. */
	if (skb->ip_summed == CHECKSUM_PARTIAL)
		skb_set_network_header(skb, offset);

	skb->dev = dev;
	ret = dev_queue_xmit(skb);
	if (unlikely(net_xmit_eval(ret)))
		return spider_count_drop(port->sp, SPIDER_A_DROP_TX_FAILED);

	spider_mark_count(&this_cpu_ptr(port->pcpu)->tx, segments, len);
}

/* @to is a place at this node. */
void spider_output(struct spider_dev *sp, void *to, struct sk_buff *skb)
{
	if (to == SPIDER_AT_MASTER)
		spider_output_master(sp, skb);
	else
		spider_output_port(to, skb, false);
}

/* Returns a copy of @skb, which the caller keeps, or NULL and counts a drop. */
struct sk_buff *spider_flood_copy(struct spider_dev *sp, struct sk_buff *skb)
{
	skb = spider_frame_dup(skb);
	if (!skb)
		spider_count_drop(sp, SPIDER_A_DROP_NO_MEMORY);
	return skb;
}

/* Gives a copy to every edge but @from. The caller keeps @skb. */
void spider_output_flood(const struct spider_plan *plan, const void *from,
			 struct sk_buff *skb)
{
	const struct spider_plan_port *edge;
	struct spider_dev *sp = plan->sp;
	struct spider_port *port;
	struct sk_buff *copy;

	spider_count(sp, SPIDER_A_STAT_FLOODED);

	list_for_each_entry(edge, &plan->edges, edge) {
		port = edge->port;
		if (port == from ||
		    !spider_edge_is_open(port, rcu_dereference(port->dev)))
			continue;

		copy = spider_flood_copy(sp, skb);
		if (copy)
			spider_output_port(port, copy, true);
	}

	copy = from != SPIDER_AT_MASTER ? spider_flood_copy(sp, skb) : NULL;
	if (copy)
		spider_output_master(sp, copy);
}

/* A tagged frame has come to its egress. It has no @stream if it was rescued,
 * and no plan here has its demand.
 */
void spider_egress(struct spider_dev *sp, struct spider_stream *stream,
		   struct sk_buff *skb)
{
	u64 label = spider_hdr_label(spider_hdr(skb));
	void *from = SPIDER_AT_NODE(spider_label_ingress(label));
	const struct spider_plan *plan = spider_plan_in(sp, SPIDER_ACTIVE);
	__be32 proxy = spider_hdr(skb)->path & htonl(SPIDER_PATH_LSE_PROXY);
	void *to;

	if (unlikely(!plan))
		return spider_drop(sp, skb, SPIDER_A_DROP_NO_PLAN);
	if (unlikely(spider_tag_pop(skb) || !spider_frame_has_source(skb)))
		return spider_drop(sp, skb, SPIDER_A_DROP_MALFORMED);

	if (likely(stream))
		spider_stream_count(stream, skb);

	to = unlikely(proxy) ? spider_fdb_find(&sp->fdb, skb) :
			       spider_fdb_switch(&sp->fdb, skb, from);
	if (likely(spider_place_is_here(to)))
		return spider_output(sp, to, skb);

	if (!spider_plan_reaches(plan, to))
		spider_output_flood(plan, from, skb);
	consume_skb(skb);
}
