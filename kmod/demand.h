/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_DEMAND_H
#define _SPIDER_DEMAND_H

#include "match.h"
#include "plan.h"
#include "tag.h"

struct spider_order;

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

static inline void spider_stream_count(struct spider_stream *stream,
				       const struct sk_buff *skb)
{
	spider_mark_count(this_cpu_ptr(stream->pcpu),
			  spider_frame_segments(skb), skb->len);
}

struct spider_demand *spider_demand_add(struct spider_plan *plan, u64 label,
					unsigned int n_choices);
int spider_demands_seal(struct spider_plan *plan,
			struct netlink_ext_ack *extack);
void spider_demands_free(struct spider_plan *plan);

#endif /* _SPIDER_DEMAND_H */
