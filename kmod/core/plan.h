/* SPDX-License-Identifier: GPL-2.0 */
/* This node's share of a plan. Once sealed, it changes only in its states. */
#ifndef _SPIDER_CORE_PLAN_H
#define _SPIDER_CORE_PLAN_H

#include <linux/xarray.h>

#include "core/port.h"
#include "core/quota.h"
#include "fsm/remote.h"

struct spider_demand;
struct spider_flows;
struct spider_pair;
struct spider_reroute;

enum spider_path_kind {
	SPIDER_PATH_PRIMARY,
	SPIDER_PATH_DETOUR,
	SPIDER_PATH_MERGE, /* a detour's last node */
	SPIDER_PATH_FORK,  /* a detour's label at its reroute node */
};

/**
 * struct spider_path - this node's part in one path of a demand
 * @label: see spider_label()
 * @chain: the next in its bucket
 * @next: the port toward the egress; NULL there
 * @prev: the port toward the ingress; NULL there
 * @reroute: on a primary, the faults whose detours start here, if any
 * @demand: at the egress, whose path this is
 * @primary: the generation that a merge leads to, or a fork comes from
 * @kind: an enum spider_path_kind
 * @hop: on a primary, this node's place
 * @bounce: the reroute node for this hop is upstream
 * @protected: this hop has a backup, here or there
 * @rerouting: @reroute is out of its normal state. Guarded by its lock, and
 *	kept here to spare frames a cache line.
 */
struct spider_path {
	u64 label;
	struct spider_path *chain;
	struct spider_port *next;
	struct spider_port *prev;
	struct spider_reroute *reroute;
	struct spider_demand *demand;
	u16 primary;
	u8 kind;
	u8 hop;
	bool bounce;
	bool protected;
	bool rerouting;
};

/* The failure of one hop of a primary, and the detour around it. */
struct spider_fault {
	struct spider_port *port;
	struct spider_via *via; /* if the plan gives it */
	struct spider_remote_timers timers;
	u16 generation;
	u8 hop;
	bool owns_via;
};

/**
 * struct spider_reroute - a primary path at one of its reroute nodes
 * @fsm: the remote failover machine
 * @fault: the one that it is about, or last was; never NULL
 * @degraded: the failed hop is said to work, after a fashion
 * @n_faults: in @faults
 * @lock: guards @fsm, @fault, @failovers and arming @timer
 * @failovers: times that it left the normal state
 * @path: whose state this is
 * @timer: armed in every state but the normal one
 * @faults: those whose detours start here
 */
struct spider_reroute {
	struct spider_remote_fsm fsm;
	const struct spider_fault *fault;
	bool degraded;
	u8 n_faults;
	spinlock_t lock; /* see above */
	u32 failovers;
	struct spider_path *path;
	struct hrtimer timer;
	struct spider_fault faults[];
};

/**
 * struct spider_plan_port - a port as one plan wants it
 * @port: shared with the other plans that name it
 * @role: an enum spider_role
 * @ifindex: the interface that is to fill it; 0 once it does, or if any will do
 * @link: for a transport port
 * @tunnel: for one with Geneve
 * @edge: for an edge port, in the plan's edges
 */
struct spider_plan_port {
	struct spider_port *port;
	enum spider_role role;
	int ifindex;
	struct spider_link_settings link;
	struct spider_tunnel *tunnel;
	struct list_head edge;
};

/**
 * struct spider_plan - this node's share of a plan
 * @buckets: @paths by label
 * @multiplier: random and odd, so that no plan can pick labels that collide
 * @shift: leaves a product's top bits, as an index to @buckets
 * @node: this node's id
 * @mtu: for hosts
 * @pairs: the nodes that we send to, by id; NULL if there is none
 * @pair_list: the same, for flooding
 * @edges: the struct spider_plan_port of each edge
 * @flows: for demands with several primaries; NULL if there are none
 * @sp: the device
 * @id: the same on every node
 * @time: when it was sealed
 * @fdb_size: addresses to learn at most
 * @fdb_ageing: seconds to remember them
 * @flows_size: flows to remember at most
 * @replay_size: that of its port with the most
 * @names: strings, by node id
 * @ports: every struct spider_plan_port
 * @paths: every struct spider_path, in the order of loading
 * @demands: every struct spider_demand, by spider_demand_index()
 * @n_ports: in @ports
 * @n_paths: in @paths
 * @n_forks: those of them that we made ourselves
 * @n_demands: in @demands
 * @sequenced: some demand that ends here has sequence numbers
 * @quota: what all this may come to cost
 */
struct spider_plan {
	struct spider_path **buckets;
	u64 multiplier;
	u8 shift;
	u16 node;
	u32 mtu;
	struct spider_pair **pairs;
	struct list_head pair_list;
	struct list_head edges;
	struct spider_flows *flows;

	struct spider_dev *sp;
	u64 id;
	ktime_t time;
	u32 fdb_size;
	u32 fdb_ageing;
	u32 flows_size;
	u32 replay_size;
	struct xarray names;
	struct xarray ports;
	struct xarray paths;
	struct xarray demands;
	u32 n_ports;
	u32 n_paths;
	u32 n_forks;
	u32 n_demands;
	bool sequenced;
	struct spider_quota quota;
};

static inline struct spider_path **
spider_plan_bucket(const struct spider_plan *plan, u64 label)
{
	return &plan->buckets[(label * plan->multiplier) >> plan->shift];
}

static inline struct spider_path *
spider_plan_path(const struct spider_plan *plan, u64 label)
{
	struct spider_path *path;

	if (unlikely(!plan))
		return NULL;

	path = *spider_plan_bucket(plan, label);
	while (path && path->label != label)
		path = path->chain;
	return path;
}

static inline struct spider_pair *
spider_plan_pair(const struct spider_plan *plan, u16 node)
{
	return plan->pairs ? plan->pairs[node] : NULL;
}

/* The pair that leads to a learned address's @place, if that is behind another
 * node. It may have been learned under a plan with more nodes.
 */
static inline struct spider_pair *
spider_plan_reaches(const struct spider_plan *plan, const void *place)
{
	return spider_plan_pair(plan, spider_place_node(place));
}

/* The one lookup of a transit hop. */
static inline struct spider_path *spider_path_find(const struct spider_dev *sp,
						   u64 label)
{
	const struct spider_plans *plans = rcu_dereference(sp->plans);

	return spider_plan_path(plans->slot[SPIDER_ACTIVE], label)	   ?:
		       spider_plan_path(plans->slot[SPIDER_STAGED], label) ?:
		       spider_plan_path(plans->slot[SPIDER_PREVIOUS], label);
}

/* A node that only forwards has no use for addresses. */
static inline bool spider_plan_learns(const struct spider_plan *plan)
{
	return plan->n_demands || !list_empty(&plan->edges);
}

#endif /* _SPIDER_CORE_PLAN_H */
