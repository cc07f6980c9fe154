/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Following a frame through the nodes' compiled tables by the kernel's rules.
 * News of the failures has reached every node, but the frame is the first of
 * its demand to meet them, so it still bounces.
 */
#ifndef SPIDER_PLAN_WALK_H
#define SPIDER_PLAN_WALK_H

#include "plan/share.h"

struct walk_query {
	const struct plan_node *from;
	const struct plan_node *to;
	uint32_t class;
	uint32_t choice; /* which of the demand's primaries, from 0 */
	const struct plan_element *failed;
	size_t n_failed;
};

enum walk_leg {
	WALK_PRIMARY,
	WALK_BOUNCE,
	WALK_DETOUR,
	WALK_RESCUE,
};

enum walk_outcome {
	WALK_DELIVERED,
	WALK_NO_DEMAND, /* the ingress has no such demand or choice */
	WALK_INGRESS_DOWN,
	/* These two say why it needed rescue, which then found no way. */
	WALK_NO_BACKUP,
	WALK_SECOND_FAILURE,
	WALK_UNKNOWN_PATH,
	WALK_TTL,
};

/* The crossing of a link, from port->node to port->neighbour. */
struct walk_step {
	const struct plan_port *port;
	enum walk_leg leg;
	/* Where the frame's way answers a failure: the port found down. */
	const struct plan_port *down;
	/* Where rescue stands in for a backup: the port down on that. */
	const struct plan_port *broken;
	/* Where it turns off at the reroute node: that node's record. */
	const struct share_fault *fault;
};

struct walk {
	enum walk_outcome outcome;
	const struct plan_node *end;  /* where it was delivered or dropped */
	const struct plan_port *down; /* the port that it was dropped at */
	struct walk_step steps[2 * SPIDER_MAX_HOPS]; /* rescue renews the TTL */
	size_t n_steps;
};

static inline bool walk_found_no_way(const struct walk *walk)
{
	return walk->outcome == WALK_NO_BACKUP ||
	       walk->outcome == WALK_SECOND_FAILURE;
}

void fabric_walk(const struct fabric *fabric, const struct walk_query *query,
		 struct walk *walk);

/* Whether the link or the node that @port leads to has failed. */
bool walk_is_down(const struct walk_query *query, const struct plan_port *port);

/* The ingress's record of the demand that @query names, or NULL. */
const struct share_demand *fabric_demand(const struct fabric *fabric,
					 const struct walk_query *query);

#endif /* SPIDER_PLAN_WALK_H */
