/* SPDX-License-Identifier: GPL-2.0 */
/*
 * One node of a fabric: the master device and all that hangs off it.
 *
 * All configuration is guarded by the RTNL. Packets and timers run in softirq
 * context and read it under RCU.
 */
#ifndef _SPIDER_CORE_NODE_H
#define _SPIDER_CORE_NODE_H

#include <linux/in6.h>
#include <linux/netdevice.h>
#include <linux/ratelimit.h>
#include <linux/rtnetlink.h>
#include <linux/u64_stats_sync.h>
#include <net/gro_cells.h>

#include "core/fdb.h"
#include "core/view.h"
#include "uapi/spider.h"

struct spider_plan;

enum spider_slot {
	SPIDER_ACTIVE, /* classifies at the ingress, and is tried first */
	SPIDER_STAGED,
	SPIDER_PREVIOUS,
	SPIDER_SLOTS,
};

/* The plans whose paths are forwarded. They change together, so that a frame
 * cannot miss a plan that is moving from one slot to another.
 */
struct spider_plans {
	struct spider_plan *slot[SPIDER_SLOTS];
};

struct spider_counter {
	u64_stats_t count;
	u64_stats_t last; /* jiffies; kept for drops and some events */
};

/* Indexed by netlink attribute. */
struct spider_stats {
	struct spider_counter events[SPIDER_A_STAT_MAX + 1];
	struct spider_counter drops[SPIDER_A_DROP_MAX + 1];
	struct u64_stats_sync syncp;
};

/**
 * struct spider_dev - one node of a fabric
 * @dev: the master device, which is also an edge
 * @plans: points into @plan_sets; never NULL
 * @stats: what became of frames
 * @stopped: @dev is down, and so nothing is forwarded
 * @gro_cells: for frames delivered to @dev
 * @plan_sets: the published set, and room to prepare the next one
 * @fdb: learned addresses
 * @ports: every port that a plan or the draft names
 * @draft: the plan being loaded, which no packet sees
 * @draft_owner: the netlink port that is loading it, or 0; read without a lock
 * @revision: changes with @plans, so that dumps can tell
 * @view: what it knows of other nodes
 * @carrier_lock: guards @forwarding and @dev's carrier; taken under a link's
 * @forwarding: ports that can carry frames
 * @max_held: the limit on @held
 * @reach: how many frames a replay may go back
 * @held: bytes of frames waiting at the egress for an older one
 * @replayed: when a replayed frame last came to the egress
 * @stranger: the last address that sent us Geneve without having a link
 * @icmp_limit: on the errors that we make
 * @icmp_queue: errors on their way to the edge
 * @icmp_work: takes them there
 *
 * What every frame reads comes first, and what some frames write comes last.
 */
struct spider_dev {
	struct net_device *dev;
	struct spider_plans __rcu *plans;
	struct spider_stats __percpu *stats;
	bool stopped;
	struct gro_cells gro_cells;
	struct spider_plans plan_sets[2];
	struct spider_fdb fdb;
	struct list_head ports;
	struct spider_plan *draft;
	u32 draft_owner;
	unsigned int revision;
	struct spider_view view;
	spinlock_t carrier_lock; /* see above */
	unsigned int forwarding;
	unsigned long max_held;
	unsigned int reach;
	atomic_long_t held;
	atomic64_t replayed;
	struct in6_addr stranger;
	struct ratelimit_state icmp_limit;
	struct sk_buff_head icmp_queue;
	struct work_struct icmp_work;
};

static inline struct spider_plan *spider_plan_in(const struct spider_dev *sp,
						 enum spider_slot slot)
{
	return rcu_dereference_rtnl(sp->plans)->slot[slot];
}

#endif /* _SPIDER_CORE_NODE_H */
