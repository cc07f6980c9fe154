/* SPDX-License-Identifier: GPL-2.0 */
/* The demands that start or end at this node. */
#ifndef _SPIDER_CORE_DEMAND_H
#define _SPIDER_CORE_DEMAND_H

#include <linux/in6.h>

#include "core/plan.h"
#include "core/tag.h"

struct spider_order;
struct spider_rules;

#define SPIDER_FAMILY_IP   BIT(0) /* either version */
#define SPIDER_FAMILY_IPV6 BIT(1)

/* The fields of a frame that matches and flows are made of. No padding. */
struct spider_key {
	struct in6_addr src_ip; /* IPv4 is in the first four bytes */
	struct in6_addr dst_ip;
	u8 src_mac[ETH_ALEN];
	u8 dst_mac[ETH_ALEN];
	u16 vlan;
	__be16 src_port;
	__be16 dst_port;
	u8 family;
	u8 protocol;
	u8 dscp;
	u8 pcp; /* plus 1, or 0 without a VLAN tag */
	u16 zero;
} __aligned(sizeof(long));

struct spider_match {
	struct spider_key mask;
	struct spider_key value;     /* nothing outside the mask */
	struct spider_demand *chain; /* the next in its bucket */
	u32 priority;
	u16 prefixes; /* address attributes given, as /0 masks nothing */
	u8 shape;     /* which of its pair's masks this is */
};

/**
 * struct spider_stream - what one end of a demand keeps from plan to plan
 * @label: the demand's, with a generation of 0
 * @pcpu: counters
 * @order: at the egress, once a plan has wanted sequence numbers
 * @users: plans with the demand; guarded by the RTNL
 * @sequence: at the ingress, the last number used
 * @flows: at the ingress, how many flows have been given a path
 */
struct spider_stream {
	u64 label;
	struct spider_mark __percpu *pcpu;
	struct spider_order __rcu *order;
	unsigned int users;
	atomic_t sequence;
	atomic_t flows;
};

struct spider_choice {
	struct spider_path *path;
	u16 generation;
	u16 weight;
};

/**
 * struct spider_demand - a demand that starts or ends here, in one plan
 * @stream: shared with the same demand in other plans
 * @label: with a generation of 0
 * @protection: an enum spider_protection
 * @flags: those of SPIDER_F_SEQUENCED that it stands for
 * @n_choices: in @choices; 0 at the egress
 * @select: an enum spider_select
 * @flow_fields: enum spider_field
 * @total_weight: of @choices
 * @flow_idle: microseconds
 * @reorder: microseconds
 * @match: unless the class is 0
 * @choices: the primary paths
 */
struct spider_demand {
	struct spider_stream *stream;
	u64 label;
	u8 protection;
	u8 flags;
	u8 n_choices;
	u8 select;
	u8 flow_fields;
	u16 total_weight;
	u32 flow_idle;
	u32 reorder;
	struct spider_match match;
	struct spider_choice choices[];
};

/* The demands from this node to one other. */
struct spider_pair {
	struct spider_demand *plain;
	struct spider_rules *rules; /* those with a match, if any */
	struct list_head list;
};

/* Sorts the demands that we send by egress and class, then those we receive. */
#define SPIDER_INDEX_CLASS    GENMASK(15, 0)
#define SPIDER_INDEX_PEER     GENMASK(27, 16)
#define SPIDER_INDEX_RECEIVED BIT(28)

static inline unsigned long spider_demand_index(const struct spider_plan *plan,
						u64 label)
{
	bool sent = spider_label_ingress(label) == plan->node;
	u16 peer = sent ? spider_label_egress(label) :
			  spider_label_ingress(label);

	return FIELD_PREP(SPIDER_INDEX_CLASS, spider_label_class(label)) |
	       FIELD_PREP(SPIDER_INDEX_PEER, peer) |
	       (sent ? 0 : SPIDER_INDEX_RECEIVED);
}

/* @label may be that of any of the demand's paths. */
static inline struct spider_demand *spider_demand_find(struct spider_plan *plan,
						       u64 label)
{
	struct spider_demand *demand;

	if (!plan)
		return NULL;

	demand = xa_load(&plan->demands, spider_demand_index(plan, label));
	if (demand && demand->label == spider_label_sibling(label, 0))
		return demand;
	return NULL;
}

static inline void spider_stream_count(struct spider_stream *stream,
				       const struct sk_buff *skb)
{
	spider_mark_count(this_cpu_ptr(stream->pcpu),
			  spider_frame_segments(skb), skb->len);
}

#endif /* _SPIDER_CORE_DEMAND_H */
