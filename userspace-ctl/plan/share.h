/* SPDX-License-Identifier: GPL-2.0 */
/*
 * One node's share of a plan: what PLAN_NEW and PLAN_ADD carry, a field for
 * each attribute of uapi/spider.h, with every default filled in. A share points
 * into its plan, which must outlive it.
 */
#ifndef SPIDER_PLAN_SHARE_H
#define SPIDER_PLAN_SHARE_H

#include "plan/plan.h"

/* Paths refer to a port by its index in share->ports, or to none by this. */
#define SHARE_NO_PORT UINT16_MAX

struct share_node {
	uint32_t id;
	const char *name;
};

/* Of a transport port, as they go to the kernel and come back. */
struct port_settings {
	uint32_t heartbeat;
	uint32_t timeout;
	bool auto_timeout;
	uint32_t misses;
	uint32_t probe;
	uint32_t restore;
	bool no_revert;
	uint32_t loss_mode; /* enum spider_loss_mode */
	uint32_t loss_threshold;
	uint32_t loss_count;
	uint32_t loss_interval;
	uint32_t replay_size;
};

struct share_port {
	const char *name;
	uint32_t role; /* enum spider_role */

	/* The rest is for a transport port. */
	uint32_t peer_node;
	const char *peer_port;
	uint32_t cost; /* 0 leaves it to the kernel */
	struct port_settings settings;
	bool offload;
	uint32_t geneve; /* the UDP port, or 0 */

	/* For a routed link, and else zero. */
	const char *interface;
	struct plan_prefix local;
	struct plan_prefix remote;
};

static inline const char *share_interface(const struct share_port *port)
{
	return port->interface ?: port->name;
}

struct share_fault {
	uint16_t hop;
	uint16_t port;
	uint16_t generation;
	/* Only the first fault of a detour has them, and not if it is one link:
	 * the health of its port then says it all.
	 */
	uint16_t n_via;
	uint32_t first_via; /* in share->via */
	uint32_t detour_idle;
	uint32_t detour_hard;
	uint32_t return_idle;
	uint32_t return_hard;
};

struct share_path {
	uint16_t ingress;
	uint16_t egress;
	uint16_t class;
	uint16_t generation;
	uint16_t next;
	uint16_t prev;

	bool detour;
	bool merges; /* @merge is to be sent */
	uint16_t merge;

	/* The rest is for a primary. */
	uint16_t hop;
	bool bounce;
	uint16_t n_faults;
	uint32_t first_fault; /* in share->faults */
	uint32_t probe;	      /* 0 without faults */
};

struct share_choice {
	uint16_t generation;
	uint16_t weight;
};

struct share_demand {
	uint16_t ingress;
	uint16_t egress;
	uint16_t class;
	uint32_t protection; /* enum spider_protection */

	/* At the ingress. */
	const struct plan_match *match; /* NULL for class 0 */
	uint32_t priority;
	struct share_choice choices[SPIDER_MAX_CHOICES];
	uint32_t n_choices;
	uint32_t select;      /* enum spider_select */
	uint32_t flow_fields; /* enum spider_field */
	uint32_t flow_idle;

	/* At the egress. */
	uint32_t reorder;
};

struct share {
	uint64_t id;
	uint32_t node;
	uint32_t mtu;
	uint32_t fdb_ageing;
	uint32_t fdb_size;
	uint32_t flows;

	struct share_node *nodes; /* all of the plan's, by id */
	size_t n_nodes;
	struct share_port *ports; /* the plan_node's ports, then its edges */
	size_t n_ports;
	struct share_path *paths; /* by egress, then ingress, then class */
	size_t n_paths;
	struct share_fault *faults;
	size_t n_faults;
	uint16_t *via; /* the ids of the nodes that detours lead to */
	size_t n_via;
	struct share_demand *demands; /* in the same order as paths */
	size_t n_demands;
};

struct share *share_compile(const struct plan *plan,
			    const struct plan_node *node,
			    struct plan_error *err);
void share_free(struct share *share);

/* The shares of all nodes. */
struct fabric {
	const struct plan *plan;
	struct share **shares; /* by node index */
};

/* With @from and @to, the shares hold only the demands between those two. They
 * never hold the list of nodes, or those of detours.
 */
struct fabric *fabric_compile(const struct plan *plan,
			      const struct plan_node *from,
			      const struct plan_node *to,
			      struct plan_error *err);
void fabric_free(struct fabric *fabric);

#endif /* SPIDER_PLAN_SHARE_H */
