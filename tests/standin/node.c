// SPDX-License-Identifier: GPL-2.0
#include "node.h"

#include "egress/icmp.h"
#include "link/link.h"
#include "news/news.h"
#include "news/record.h"
#include "path/forward.h"
#include "path/rescue.h"
#include "path/resend.h"

/* All three are zeroed, but for the plan's paths. */
void standin_node_init(struct spider_dev *sp, struct spider_plan *plan,
		       struct spider_stats *stats)
{
	plan->sp = sp;
	sp->plans = sp->plan_sets;
	sp->plans->slot[SPIDER_ACTIVE] = plan;
	sp->stats = stats;
	spider_icmp_init(sp, NULL);
	spider_news_init(sp);
	spider_rescue_init(sp);
}

void standin_node_destroy(struct spider_dev *sp)
{
	spider_news_configure(sp, 0);
	spider_icmp_destroy(sp);
	spider_news_destroy(sp);
	spider_rescue_destroy(sp);
}

/* The caller has given @port its device, its marks and room for a neighbour. */
void standin_port_init(struct spider_port *port, struct spider_dev *sp)
{
	port->sp = sp;
	port->health = SPIDER_HEALTH_DOWN;
	port->ready = NULL;
	*port->neighbour = (struct spider_neighbour){ .port = port };
	INIT_LIST_HEAD(&port->neighbour->list);
	spider_link_init(&port->link);
	spider_resend_init(port);
}

/* Does what a turn would on finding that the link to @peer has @health. */
void standin_port_set(struct spider_port *port, const struct spider_port *peer,
		      enum spider_health health, u32 cost)
{
	struct spider_link_state state = {
		.cost = cost,
		.incarnation = port->neighbour->state.incarnation,
		.peer = spider_plan_in(peer->sp, SPIDER_ACTIVE)->node,
		.health = health,
	};

	if (health != SPIDER_HEALTH_DOWN)
		state.incarnation = peer->sp->view.incarnation;

	spin_lock(&port->link.lock);
	port->health = health;
	port->ready = health == SPIDER_HEALTH_UP ? port->dev : NULL;
	ether_addr_copy(port->addrs, peer->dev->dev_addr);
	spider_news_link(port, &state, STANDIN_PATIENCE);
	spin_unlock(&port->link.lock);
}

/* An Ethernet frame with no room around it, whose first @headlen are linear. */
struct sk_buff *standin_frame(const void *bytes, unsigned int len,
			      unsigned int headlen)
{
	struct sk_buff *skb = standin_alloc_skb(headlen);

	assert(headlen >= ETH_HLEN && headlen <= len);
	memcpy(skb->data, bytes, headlen);
	skb->len = len;
	skb->data_len = len - headlen;
	if (skb->data_len) {
		skb->shinfo.frag = standin_alloc(skb->data_len);
		memcpy(skb->shinfo.frag, (const u8 *)bytes + headlen,
		       skb->data_len);
	}
	spider_frame_reset(skb);
	return skb;
}

/* A record of any content, as the neighbour would send it to @port. */
struct sk_buff *standin_record(const struct spider_port *port, u16 origin,
			       u64 sequence,
			       const struct spider_record_link *links,
			       unsigned int count)
{
	const struct spider_link_state *state = &port->neighbour->state;
	struct spider_record_body *body = NULL;
	struct sk_buff *skb;

	skb = spider_tag_alloc_control(spider_label(state->peer,
						    port->sp->view.self, 0, 0),
				       SPIDER_TAG_RECORD, 0,
				       struct_size(body, links, count));
	ether_addr_copy(skb->data, port->dev->dev_addr);
	ether_addr_copy(skb->data + ETH_ALEN, port->addrs);
	spider_hdr_set_sequence(spider_hdr(skb), state->incarnation);

	body = (void *)(skb->data + SPIDER_OVERHEAD);
	body->origin = htons(origin);
	body->n_links = htons(count);
	body->sequence = cpu_to_be64(sequence);
	memcpy(body->links, links, flex_array_size(body, links, count));
	spider_record_sort(body);
	return skb;
}

/* Does what a driver and the kernel do before they call the port's handler. */
void standin_receive(struct spider_port *port, struct sk_buff *skb)
{
	const struct ethhdr *eth = skb_eth_hdr(skb);

	skb->dev = port->dev;
	skb->protocol = eth->h_proto;
	if (is_multicast_ether_addr(eth->h_dest))
		skb->pkt_type = PACKET_MULTICAST;
	else if (memcmp(eth->h_dest, skb->dev->dev_addr, ETH_ALEN) != 0)
		skb->pkt_type = PACKET_OTHERHOST;
	else
		skb->pkt_type = PACKET_HOST;
	skb_reset_mac_header(skb);
	__skb_pull(skb, ETH_HLEN);

	if (skb->protocol != htons(ETH_P_MPLS_UC) ||
	    spider_transport_receive(port, skb) == RX_HANDLER_PASS)
		consume_skb(skb);
}
