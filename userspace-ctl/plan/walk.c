// SPDX-License-Identifier: GPL-2.0
/* The rules are those of kmod/path/detour.c, for links that are up or down. */
#include <stdlib.h>

#include "plan/rescue.h"
#include "util/base.h"

struct frame {
	uint16_t generation;
	bool bounced;
	uint16_t failed_hop; /* if bounced */
};

static uint64_t demand_key(uint64_t egress, uint64_t ingress, uint64_t class)
{
	return egress << 48 | ingress << 32 | class;
}

static uint64_t query_key(const struct walk_query *query)
{
	return demand_key(query->to->id, query->from->id, query->class);
}

static uint64_t path_key(const struct share_path *path)
{
	return demand_key(path->egress, path->ingress, path->class);
}

static int compare_demand(const void *key, const void *item)
{
	const struct share_demand *demand = item;
	uint64_t wanted = query_key(key), own;

	own = demand_key(demand->egress, demand->ingress, demand->class);
	return (wanted > own) - (wanted < own);
}

const struct share_demand *fabric_demand(const struct fabric *fabric,
					 const struct walk_query *query)
{
	const struct share *share = fabric->shares[query->from->index];

	if (!share->n_demands)
		return NULL;
	return bsearch(query, share->demands, share->n_demands,
		       sizeof(*share->demands), compare_demand);
}

static const struct share_path *find_path(const struct share *share,
					  uint64_t key, uint16_t generation)
{
	size_t low = 0, high = share->n_paths;

	while (low < high) {
		size_t middle = (low + high) / 2;

		if (path_key(&share->paths[middle]) < key)
			low = middle + 1;
		else
			high = middle;
	}
	for (; low < share->n_paths && path_key(&share->paths[low]) == key;
	     low++)
		if (share->paths[low].generation == generation)
			return &share->paths[low];
	return NULL;
}

static const struct share_fault *find_fault(const struct share *share,
					    const struct share_path *path,
					    uint16_t hop)
{
	for (uint32_t i = 0; i < path->n_faults; i++)
		if (share->faults[path->first_fault + i].hop == hop)
			return &share->faults[path->first_fault + i];
	return NULL;
}

static bool has_failed(const struct walk_query *query,
		       const struct plan_node *node,
		       const struct plan_link *link)
{
	for (size_t i = 0; i < query->n_failed; i++)
		if (query->failed[i].node == node ||
		    (link && query->failed[i].link == link))
			return true;
	return false;
}

bool walk_is_down(const struct walk_query *query, const struct plan_port *port)
{
	return has_failed(query, port->neighbour, port->link);
}

static bool stop(struct walk *walk, enum walk_outcome outcome,
		 const struct plan_port *down)
{
	walk->outcome = outcome;
	walk->down = down;
	return false;
}

/* Decides on @step at walk->end, or returns false where the walk ends. */
static bool forward(const struct fabric *fabric, const struct walk_query *query,
		    struct frame *frame, struct walk *walk,
		    struct walk_step *step)
{
	const struct share *share = fabric->shares[walk->end->index];
	struct plan_port *const *ports = walk->end->ports;
	const struct share_path *path;

	path = find_path(share, query_key(query), frame->generation);
	if (!path)
		return stop(walk, WALK_UNKNOWN_PATH, NULL);
	if (path->next == SHARE_NO_PORT)
		return stop(walk, WALK_DELIVERED, NULL);

	*step = (struct walk_step){ .port = ports[path->next] };
	if (path->detour) {
		step->leg = WALK_DETOUR;
		if (path->merges)
			frame->generation = path->merge;
		return true;
	}
	if (!frame->bounced) {
		if (!walk_is_down(query, step->port))
			return true;
		step->down = step->port;
		frame->failed_hop = path->hop;
	}

	step->fault = find_fault(share, path, frame->failed_hop);
	if (step->fault) {
		step->leg = WALK_DETOUR;
		step->port = ports[step->fault->port];
		*frame =
			(struct frame){ .generation = step->fault->generation };
		return true;
	}
	if (path->prev == SHARE_NO_PORT || !(frame->bounced || path->bounce))
		return stop(walk, WALK_NO_BACKUP, step->down);
	step->leg = WALK_BOUNCE;
	step->port = ports[path->prev];
	frame->bounced = true;
	return true;
}

/* News tells of pairs of nodes, so a parallel link hides a failure. */
static bool is_parted(const struct walk_query *query,
		      const struct plan_port *port)
{
	const struct plan_node *node = port->node;

	for (size_t i = 0; i < node->n_ports; i++)
		if (node->ports[i]->neighbour == port->neighbour &&
		    !walk_is_down(query, node->ports[i]))
			return false;
	return true;
}

/* Where news shows the detour that starts with @step to be broken, or NULL. */
static const struct plan_port *find_break(const struct fabric *fabric,
					  const struct walk_query *query,
					  const struct walk_step *step)
{
	const struct plan_port *port = step->port;

	while (!is_parted(query, port)) {
		const struct plan_node *node = port->neighbour;
		const struct share_path *path;

		path = find_path(fabric->shares[node->index], query_key(query),
				 step->fault->generation);
		if (!path || !path->detour)
			return NULL;
		port = node->ports[path->next];
	}
	return port;
}

static void take(struct walk *walk, const struct walk_step *step)
{
	walk->steps[walk->n_steps++] = *step;
	walk->end = step->port->neighbour;
}

/* Delivers the frame, or changes nothing. @step has the reasons. */
static bool rescue(const struct fabric *fabric, const struct walk_query *query,
		   struct walk_step step, struct walk *walk)
{
	const struct plan_port *port;

	while ((port = rescue_port(fabric, query, walk->end)) &&
	       walk->n_steps < ARRAY_SIZE(walk->steps)) {
		step.port = port;
		step.leg = WALK_RESCUE;
		take(walk, &step);
		step = (struct walk_step){};
	}
	if (walk->end != query->to)
		return false;
	stop(walk, WALK_DELIVERED, NULL);
	return true;
}

void fabric_walk(const struct fabric *fabric, const struct walk_query *query,
		 struct walk *walk)
{
	const struct share_demand *demand = fabric_demand(fabric, query);
	struct frame frame = {};
	struct walk_step step;

	walk->end = query->from;
	walk->n_steps = 0;
	if (!demand || query->choice >= demand->n_choices) {
		stop(walk, WALK_NO_DEMAND, NULL);
		return;
	}
	if (has_failed(query, query->from, NULL)) {
		stop(walk, WALK_INGRESS_DOWN, NULL);
		return;
	}
	frame.generation = demand->choices[query->choice].generation;
	while (forward(fabric, query, &frame, walk, &step)) {
		bool blocked = walk_is_down(query, step.port);
		struct walk_step instead = step;

		if (blocked)
			instead.broken = step.port;
		else if (step.fault)
			instead.broken = find_break(fabric, query, &step);
		if (instead.broken && rescue(fabric, query, instead, walk))
			return;
		if (blocked) {
			stop(walk, WALK_SECOND_FAILURE, step.port);
			return;
		}
		if (walk->n_steps == SPIDER_MAX_HOPS) {
			stop(walk, WALK_TTL, NULL);
			return;
		}
		take(walk, &step);
	}
	if (walk->outcome == WALK_NO_BACKUP)
		rescue(fabric, query, step, walk);
}
