/* SPDX-License-Identifier: GPL-2.0 */
/* What control/ and a driver do for a node and its ports. */
#ifndef STANDIN_NODE_H
#define STANDIN_NODE_H

#include "net.h"

#include "core/demand.h"

/* For an acknowledgment, by a port without a session. */
#define STANDIN_PATIENCE (2 * NSEC_PER_MSEC)

/* Whether all nodes are in a user namespace. */
extern bool standin_limited;

void standin_node_init(struct spider_dev *sp, struct spider_plan *plan,
		       struct spider_stats *stats);
void standin_node_destroy(struct spider_dev *sp);
void standin_port_init(struct spider_port *port, struct spider_dev *sp);
void standin_port_set(struct spider_port *port, const struct spider_port *peer,
		      enum spider_health health, u32 cost);
struct sk_buff *standin_frame(const void *bytes, unsigned int len,
			      unsigned int headlen);
struct sk_buff *standin_record(const struct spider_port *port, u16 origin,
			       u64 sequence,
			       const struct spider_record_link *links,
			       unsigned int count);
void standin_receive(struct spider_port *port, struct sk_buff *skb);

static inline struct spider_record_link
standin_link(u16 peer, enum spider_health health, u32 cost)
{
	return (struct spider_record_link){
		be16_encode_bits(peer, SPIDER_LINK_NODE) |
			be16_encode_bits(health, SPIDER_LINK_HEALTH),
		htonl(cost),
	};
}

/* The program supplies this and dev_queue_xmit(). Both consume the frame. */
void standin_delivered(struct spider_dev *sp, struct sk_buff *skb);

#endif /* STANDIN_NODE_H */
