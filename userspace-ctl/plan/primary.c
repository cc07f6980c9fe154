// SPDX-License-Identifier: GPL-2.0
/* A demand's primary paths: those given, or else the shortest. */
#include <string.h>

#include "plan/disjoint.h"
#include "plan/planner.h"

#define DEFAULT_FLOW_IDLE 10000000
#define ALL_FIELDS	  (2 * SPIDER_FIELD_DST_PORT - 1)

static uint32_t inherit(uint32_t own, uint32_t top, uint32_t fallback)
{
	return own ?: top ?: fallback;
}

static void set_policy(struct plan_policy *policy,
		       const struct plan_policy *own,
		       const struct plan_policy *top)
{
	const struct plan_balance *a = &own->balance, *b = &top->balance;

	policy->protection = inherit(own->protection, top->protection,
				     PLAN_REROUTE);
	policy->backup = inherit(own->backup, top->backup, PLAN_BACKUP_DETOUR);
	policy->balance = (struct plan_balance){
		.paths = inherit(a->paths, b->paths, 1),
		.select = inherit(a->select, b->select, PLAN_ROUND_ROBIN),
		.fields = inherit(a->fields, b->fields, ALL_FIELDS),
		.idle = inherit(a->idle, b->idle, DEFAULT_FLOW_IDLE),
	};
}

bool route_path_usable(const struct plan_path *path)
{
	for (uint32_t i = 0; i < path->len; i++)
		if (!plan_port_usable(path->hops[i]))
			return false;
	return true;
}

/* Starts the route's next primary, without yet counting it. */
static struct plan_primary *start_primary(struct planner *planner)
{
	size_t index = planner->route.n_primaries;
	struct plan_primary *primary = &planner->route.primaries[index];

	planner->spaces[index].disjoint = (struct plan_path){
		.hops = planner->spaces[index].disjoint_hops,
	};
	*primary = (struct plan_primary){
		.path.hops = planner->spaces[index].hops,
		.backups = planner->spaces[index].backups,
		.weight = 1,
	};
	return primary;
}

static void keep_given(struct planner *planner,
		       const struct plan_primary *given)
{
	struct plan_primary *primary;

	if (!route_path_usable(&given->path))
		return;
	primary = start_primary(planner);
	primary->path = given->path;
	primary->weight = given->weight;
	memcpy(primary->backups, given->backups,
	       given->path.len * sizeof(*given->backups));
	planner->route.n_primaries++;
}

/* How many of the route's primaries use @port, and how many of those come to
 * it by @prefix.
 */
static uint32_t count_uses(const struct plan_route *route,
			   const struct plan_path *prefix,
			   const struct plan_port *port, uint32_t *alike)
{
	uint32_t uses = 0;

	*alike = 0;
	for (size_t i = 0; i < route->n_primaries; i++) {
		const struct plan_path *other = &route->primaries[i].path;

		for (uint32_t k = 0; k < other->len; k++) {
			struct plan_path before = { other->hops, k };

			if (other->hops[k] != port)
				continue;
			uses++;
			*alike += plan_path_equal(&before, prefix);
		}
	}
	return uses;
}

/* The least used port by which @prefix can become a new shortest path. */
static const struct plan_port *spread(const struct plan_route *route,
				      const struct tree *tree,
				      const struct plan_path *prefix,
				      const struct plan_node *node)
{
	const struct plan_port *best = NULL;
	uint32_t least = UINT32_MAX;

	for (size_t i = 0; i < node->n_ports; i++) {
		const struct plan_port *port = node->ports[i];
		uint32_t uses, alike;

		if (!plan_port_usable(port) || tree_excess(tree, port))
			continue;
		uses = count_uses(route, prefix, port, &alike);
		if (alike < tree->nodes[port->neighbour->index].ways &&
		    uses < least) {
			least = uses;
			best = port;
		}
	}
	return best;
}

static int add_shortest(struct planner *planner, const struct tree *tree,
			struct plan_error *err)
{
	struct plan_primary *primary = start_primary(planner);
	struct plan_route *route = &planner->route;
	const struct plan_node *at = route->demand->from;
	struct plan_path *path = &primary->path;

	while (at != tree->egress) {
		const struct plan_port *port = tree->nodes[at->index].next;

		if (path->len == SPIDER_MAX_HOPS)
			return plan_fail(err, planner->plan->source,
					 route->demand->line,
					 "the path from \"%s\" to \"%s\" has more than %d links, which is the limit",
					 route->demand->from->name,
					 tree->egress->name, SPIDER_MAX_HOPS);
		if (route->n_primaries)
			port = spread(route, tree, path, at);
		path->hops[path->len++] = port;
		at = port->neighbour;
	}
	route->n_primaries++;
	return 0;
}

static int avoid_trap(struct planner *planner, struct tree *tree)
{
	struct plan_path *primary = &planner->route.primaries[0].path;
	struct plan_path *backup = &planner->spaces[0].disjoint;

	if (disjoint_backup(planner->disjoint, tree, primary, backup))
		return -1;
	if (backup->len)
		return 0;
	return disjoint_escape_trap(planner->disjoint, tree, primary);
}

int route_primaries(struct planner *planner, struct tree *tree,
		    const struct plan_demand *demand, struct plan_error *err)
{
	uint32_t count = tree->nodes[demand->from->index].ways;
	struct plan_route *route = &planner->route;

	route->demand = demand;
	route->listed = demand != &planner->implicit;
	route->n_primaries = 0;
	set_policy(&route->policy, &demand->policy, &planner->plan->policy);
	if (demand->from->excluded || demand->to->excluded)
		return 0;

	for (size_t i = 0; i < demand->n_primaries; i++)
		keep_given(planner, &demand->primaries[i]);
	if (route->n_primaries)
		return 0;

	count = min_u64(count, route->policy.balance.paths);
	for (uint32_t i = 0; i < count; i++)
		if (add_shortest(planner, tree, err))
			return -1;
	if (count == 1 && route->policy.backup == PLAN_BACKUP_DISJOINT &&
	    avoid_trap(planner, tree))
		return plan_no_memory(err);
	for (uint32_t i = 0; i < count; i++)
		memset(route->primaries[i].backups, 0,
		       route->primaries[i].path.len *
			       sizeof(struct plan_backup));
	return 0;
}
