// SPDX-License-Identifier: GPL-2.0
/*
 * A smallest cut is as large as the most paths that share nothing, which are
 * found one by one. They lead from each endpoint to all those before it at
 * once, as some endpoint is the first beyond the cut. So searches are short.
 *
 * A cut of k nodes could be those earlier endpoints themselves. So paths must
 * end at different ones, and the first k endpoints are tried in pairs.
 */
#include <stdlib.h>
#include <string.h>

#include "plan/cut.h"
#include "plan/model.h"

/* A path has a node to itself by being the only one to enter it. So a search
 * enters a node and leaves it in two steps.
 */
struct visit {
	uint32_t entered, left; /* the last search that did */
	bool is_goal;
	/* The search left it after entering @through from @before. */
	const struct plan_node *before, *through;
	const struct plan_port *port;
};

struct finder {
	const struct plan *plan;
	enum cut_kind kind;
	struct cut *cut;
	const struct plan_node *source;
	const struct plan_node
		*partner; /* the one goal, which paths may share */
	uint32_t search;
	struct visit *visits;		  /* by node */
	const struct plan_node **feeders; /* by node: whence a path enters it */
	int8_t *flows; /* by port: paths out, less paths in */
	const struct plan_node **queue;
	size_t n_queued;
};

static void take_path(struct finder *f, const struct plan_node *node)
{
	while (node != f->source) {
		const struct visit *visit = &f->visits[node->index];

		if (f->kind == CUT_LINKS) {
			f->flows[visit->port->index]++;
			f->flows[visit->port->peer->index]--;
		} else if (visit->through != f->partner) {
			f->feeders[visit->through->index] =
				visit->through == visit->before ? NULL :
								  visit->before;
		}
		node = visit->before;
	}
}

/* If another path has @through, the search takes that over, and goes on to find
 * a new end for it. Returns true once it has added a path.
 */
static bool enter(struct finder *f, const struct plan_node *before,
		  const struct plan_node *through, const struct plan_port *port)
{
	const struct plan_node *node = f->feeders[through->index] ?: through;
	struct visit *visit = &f->visits[node->index];

	f->visits[through->index].entered = f->search;
	if (visit->left == f->search)
		return false;
	visit->left = f->search;
	visit->before = before;
	visit->through = through;
	visit->port = port;
	f->queue[f->n_queued++] = node;
	if (f->partner ? node != f->partner : !visit->is_goal)
		return false;
	take_path(f, node);
	return true;
}

static bool add_path(struct finder *f)
{
	f->visits[f->source->index].left = ++f->search;
	f->queue[0] = f->source;
	f->n_queued = 1;
	for (size_t next = 0; next < f->n_queued; next++) {
		const struct plan_node *node = f->queue[next];

		/* The path that has this node may also give it up. */
		if (f->feeders[node->index] && enter(f, node, node, NULL))
			return true;
		for (size_t i = 0; i < node->n_ports; i++) {
			const struct plan_port *port = node->ports[i];

			if (f->flows[port->index] < 1 &&
			    plan_port_usable(port) &&
			    enter(f, node, port->neighbour, port))
				return true;
		}
	}
	return false;
}

static bool was_left(const struct finder *f, const struct plan_node *node)
{
	return f->visits[node->index].left == f->search;
}

/* The cut is where the last search, which failed, came to a stop. */
static void keep_cut(struct finder *f)
{
	const struct plan *plan = f->plan;
	struct cut *cut = f->cut;

	*cut = (struct cut){ f->partner, f->source, cut->elements, 0 };
	for (size_t i = 0; i < plan->n_nodes; i++) {
		struct plan_node *node = plan->nodes[i];

		if (was_left(f, node))
			continue;
		if (f->visits[i].entered == f->search)
			cut->elements[cut->count++] =
				(struct plan_element){ .node = node };
		else if (f->visits[i].is_goal && !cut->from)
			cut->from = node;
	}
	for (size_t i = 0; f->kind == CUT_LINKS && i < plan->n_links; i++) {
		const struct plan_port *ends = plan->links[i]->end;

		if (plan_port_usable(&ends[0]) && plan_port_usable(&ends[1]) &&
		    was_left(f, ends[0].node) != was_left(f, ends[1].node))
			cut->elements[cut->count++] =
				(struct plan_element){ .link = plan->links[i] };
	}
}

static size_t best(const struct finder *f)
{
	return f->cut->from ? f->cut->count : SIZE_MAX;
}

/* Paths over links may stay: they join goals, and so sum to 0 across a cut. */
static void try_source(struct finder *f)
{
	size_t paths = 0;

	memset(f->feeders, 0, f->plan->n_nodes * sizeof(void *));
	while (paths < best(f) && add_path(f))
		paths++;
	if (paths < best(f))
		keep_cut(f);
}

static void try_pairs(struct finder *f)
{
	const struct plan_node *source = f->source;
	bool adjacent[SPIDER_MAX_NODE_ID] = {};

	for (size_t i = 0; i < source->n_ports; i++)
		if (plan_port_usable(source->ports[i]))
			adjacent[source->ports[i]->neighbour->index] = true;
	for (size_t i = 0; i < source->index; i++) {
		f->partner = f->plan->nodes[i];
		if (f->visits[i].is_goal && !adjacent[i])
			try_source(f);
	}
	f->partner = NULL;
}

static void try_endpoints(struct finder *f)
{
	size_t goals = 0;

	for (size_t i = 0; i < f->plan->n_nodes; i++) {
		f->source = f->plan->nodes[i];
		if (f->source->transit || f->source->excluded)
			continue;
		if (f->kind == CUT_NODES && goals < best(f))
			try_pairs(f);
		else if (goals)
			try_source(f);
		f->visits[i].is_goal = true;
		goals++;
	}
}

int cut_find(const struct plan *plan, enum cut_kind kind, struct cut *cut,
	     struct plan_error *err)
{
	struct finder f = { .plan = plan, .kind = kind, .cut = cut };
	struct arena arena = {};
	int ret = 0;

	*cut = (struct cut){};
	cut->elements = calloc(plan->n_nodes + plan->n_links,
			       sizeof(*cut->elements));
	f.visits = arena_alloc(&arena, plan->n_nodes, sizeof(*f.visits));
	f.feeders = arena_alloc(&arena, plan->n_nodes, sizeof(void *));
	f.queue = arena_alloc(&arena, plan->n_nodes, sizeof(void *));
	f.flows = arena_alloc(&arena, 2 * plan->n_links + 1, sizeof(*f.flows));
	if (cut->elements && f.visits && f.feeders && f.queue && f.flows)
		try_endpoints(&f);
	else
		ret = plan_no_memory(err);
	arena_free(&arena);
	return ret;
}
