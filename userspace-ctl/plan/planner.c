// SPDX-License-Identifier: GPL-2.0
/* Goes through a plan's demands, and keeps the trees that serve them. */
#include <stdlib.h>

#include "plan/disjoint.h"
#include "plan/planner.h"
#include "plan/timers.h"

/* Bytes of trees to keep for demands that come in another order than theirs. */
#define TREE_BUDGET (256 << 20)

static void drop_current(struct planner *planner)
{
	if (!planner->current)
		return;
	planner->trees[planner->current->egress->index] = NULL;
	tree_free(planner->current);
	planner->current = NULL;
}

/* Egresses come round in a cycle, so once the budget is spent it is best to
 * hold on to the trees at hand.
 */
static struct tree *tree_toward(struct planner *planner,
				const struct plan_node *egress,
				struct plan_error *err)
{
	struct tree **tree = &planner->trees[egress->index];

	if (*tree && *tree == planner->current)
		return *tree;
	if (planner->kept > TREE_BUDGET)
		drop_current(planner);
	if (planner->current)
		planner->kept += planner->current->arena.size;

	if (*tree)
		planner->kept -= (*tree)->arena.size;
	else
		*tree = tree_new(planner->plan, egress, &planner->scratch);
	if (!*tree)
		plan_no_memory(err);
	planner->current = *tree;
	return *tree;
}

static int tighten_ports(struct planner *planner,
			 const struct plan_demand *demand,
			 struct plan_error *err)
{
	struct tree *tree = tree_toward(planner, demand->to, err);
	const struct plan_route *route = &planner->route;

	if (!tree || route_primaries(planner, tree, demand, err))
		return -1;
	for (size_t i = 0; i < route->n_primaries; i++) {
		const struct plan_path *path = &route->primaries[i].path;

		for (uint32_t k = 0; k < 2 * path->len; k++) {
			const struct plan_port *port =
				&path->hops[k / 2]->link->end[k % 2];

			timers_tighten(planner->plan, port,
				       &demand->policy.timers,
				       &planner->timers[port->index]);
		}
	}
	return 0;
}

static int settle_timers(struct planner *planner, struct plan_error *err)
{
	const struct plan *plan = planner->plan;

	for (size_t i = 0; i < 2 * plan->n_links; i++) {
		const struct plan_port *port = &plan->links[i / 2]->end[i % 2];

		timers_of_port(plan, port, &planner->timers[port->index]);
	}
	for (size_t i = 0; i < plan->n_demands; i++)
		if (timers_concern_ports(&plan->demands[i]->policy.timers) &&
		    tighten_ports(planner, plan->demands[i], err))
			return -1;
	return 0;
}

static int allocate(struct planner *p)
{
	size_t nodes = p->plan->n_nodes, ports = 2 * p->plan->n_links;
	size_t longest = min_u64(nodes, SPIDER_MAX_HOPS);
	struct arena *arena = &p->arena;

	p->timers = arena_alloc(arena, ports, sizeof(*p->timers));
	p->trees = arena_alloc(arena, nodes, sizeof(void *));
	p->place = arena_alloc(arena, nodes, sizeof(*p->place));
	p->scratch.distance = arena_alloc(arena, nodes, sizeof(uint64_t));
	p->scratch.heap.keys = arena_alloc(arena, nodes + ports,
					   sizeof(uint64_t));
	p->scratch.lost = arena_alloc(arena, nodes, sizeof(uint16_t));
	p->scratch.hit = arena_alloc(arena, nodes, sizeof(void *));
	p->scratch.cut = arena_alloc(arena, nodes, sizeof(void *));
	p->disjoint = disjoint_new(p->plan, arena);
	for (size_t i = 0; i < ARRAY_SIZE(p->spaces); i++) {
		p->spaces[i].detours = arena_alloc(arena, longest * longest,
						   sizeof(void *));
		if (!p->spaces[i].detours)
			return -1;
	}
	if (p->timers && p->trees && p->place && p->scratch.distance &&
	    p->scratch.heap.keys && p->scratch.lost && p->scratch.hit &&
	    p->scratch.cut && p->disjoint)
		return 0;
	return -1;
}

struct planner *planner_new(const struct plan *plan, struct plan_error *err)
{
	struct planner *planner = calloc(1, sizeof(*planner));

	if (planner)
		planner->plan = plan;
	if (!planner || allocate(planner))
		plan_no_memory(err);
	else if (!settle_timers(planner, err))
		return planner;
	planner_free(planner);
	return NULL;
}

void planner_free(struct planner *planner)
{
	if (!planner)
		return;
	for (size_t i = 0; planner->trees && i < planner->plan->n_nodes; i++)
		tree_free(planner->trees[i]);
	arena_free(&planner->arena);
	free(planner);
}

const struct plan_timers *planner_timers(const struct planner *planner,
					 const struct plan_port *port)
{
	return &planner->timers[port->index];
}

uint64_t planner_detection(const struct planner *planner,
			   const struct plan_port *port)
{
	return timers_detection(planner_timers(planner, port), port->link);
}

/* The index of the first listed demand that does not come before @key. */
static size_t find_listed(const struct plan *plan,
			  const struct plan_demand *key)
{
	size_t low = 0, high = plan->n_demands;

	while (low < high) {
		size_t middle = (low + high) / 2;

		if (plan_demand_compare(plan->demands[middle], key) < 0)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

static const struct plan_route *route_demand(struct planner *planner,
					     const struct plan_demand *demand,
					     struct plan_error *err)
{
	struct tree *tree = tree_toward(planner, demand->to, err);

	if (!tree || route_primaries(planner, tree, demand, err) ||
	    route_backups(planner, tree, err))
		return NULL;
	return &planner->route;
}

/* The plain demand between two endpoints. Sets @next to the index of the listed
 * demand after it.
 */
static const struct plan_demand *find_demand(struct planner *planner,
					     const struct plan_node *from,
					     const struct plan_node *to,
					     size_t *next)
{
	struct plan_demand *key = &planner->implicit;
	const struct plan *plan = planner->plan;

	key->from = from;
	key->to = to;
	*next = find_listed(plan, key);
	if (*next < plan->n_demands &&
	    !plan_demand_compare(plan->demands[*next], key))
		return plan->demands[(*next)++];
	return key;
}

static int check_ends(const struct plan_node *from, const struct plan_node *to,
		      struct plan_error *err)
{
	if (from == to)
		return plan_fail(err, NULL, 0,
				 "no demand leads from \"%s\" to itself",
				 from->name);
	if (from->transit || to->transit)
		return plan_fail(err, NULL, 0,
				 "\"%s\" is a transit node, where no demand starts or ends",
				 from->transit ? from->name : to->name);
	return 0;
}

int planner_each_between(struct planner *planner, const struct plan_node *from,
			 const struct plan_node *to, planner_visit_t *visit,
			 void *arg, struct plan_error *err)
{
	const struct plan *plan = planner->plan;
	const struct plan_demand *demand;
	size_t next;

	if (check_ends(from, to, err))
		return -1;
	demand = find_demand(planner, from, to, &next);
	while (demand && demand->from == from && demand->to == to) {
		const struct plan_route *route;

		route = route_demand(planner, demand, err);
		if (!route || visit(route, arg, err))
			return -1;
		demand = next < plan->n_demands ? plan->demands[next++] : NULL;
	}
	return 0;
}

int planner_each(struct planner *planner, enum planner_order order,
		 planner_visit_t *visit, void *arg, struct plan_error *err)
{
	bool by_egress = order == PLANNER_BY_EGRESS;
	const struct plan *plan = planner->plan;

	for (size_t i = 0; i < plan->n_nodes; i++) {
		const struct plan_node *a = plan->nodes[i];

		for (size_t j = 0; !a->transit && j < plan->n_nodes; j++) {
			const struct plan_node *b = plan->nodes[j];

			if (a != b && !b->transit &&
			    planner_each_between(planner, by_egress ? b : a,
						 by_egress ? a : b, visit, arg,
						 err))
				return -1;
		}
		if (by_egress)
			drop_current(planner);
		if (plan->progress)
			plan->progress(i + 1, plan->n_nodes);
	}
	return 0;
}
