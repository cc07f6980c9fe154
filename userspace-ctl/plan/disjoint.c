// SPDX-License-Identifier: GPL-2.0
/*
 * The way out of a trap is Suurballe's: a second path may run against the
 * first, and the links that they cross in opposite directions cancel out.
 *
 * All searches measure a link by tree_excess(), which steers them toward the
 * egress and makes a step against a shortest path cost nothing.
 */
#include <string.h>

#include "plan/disjoint.h"

#define NO_STATE UINT32_MAX

enum {
	TAKEN = 1 << 0,	 /* by the primary, though there is a way round */
	PAIRED = 1 << 1, /* a port on one of the cheapest pair of paths */
};

/* Each node has two states. The odd one is on a TAKEN node just reached from
 * the side, from where the only way on is against the primary.
 */
struct state {
	uint64_t distance;
	uint64_t search; /* that set the rest */
	const struct plan_port *by;
	uint32_t previous;
};

struct disjoint {
	const struct plan *plan;
	struct heap heap;
	struct state *states;
	uint64_t search;
	uint8_t *nodes; /* flags by index, clear between calls */
	uint8_t *ports;
};

/* The state that @port leads to from @state, or NO_STATE. */
typedef uint32_t step_t(const struct disjoint *d, uint32_t state,
			const struct plan_port *port);

struct disjoint *disjoint_new(const struct plan *plan, struct arena *arena)
{
	struct disjoint *d = arena_alloc(arena, 1, sizeof(*d));

	if (!d)
		return NULL;
	d->plan = plan;
	d->heap.keys = arena_alloc(arena, 4 * plan->n_links + 1,
				   sizeof(*d->heap.keys));
	d->states = arena_alloc(arena, 2 * plan->n_nodes, sizeof(*d->states));
	d->nodes = arena_alloc(arena, plan->n_nodes, 1);
	d->ports = arena_alloc(arena, plan->n_links, 2);
	return d->heap.keys && d->states && d->nodes && d->ports ? d : NULL;
}

static bool against(const struct disjoint *d, const struct plan_port *port)
{
	return d->ports[port->index ^ 1] & TAKEN;
}

static uint32_t step_apart(const struct disjoint *d, uint32_t state,
			   const struct plan_port *port)
{
	(void)state;
	if (d->ports[port->index] & TAKEN || against(d, port) ||
	    d->nodes[port->neighbour->index])
		return NO_STATE;
	return 2 * port->neighbour->index;
}

static uint32_t step_residual(const struct disjoint *d, uint32_t state,
			      const struct plan_port *port)
{
	uint32_t next = port->neighbour->index;

	if (against(d, port))
		return 2 * next;
	if (state % 2 || d->ports[port->index] & TAKEN)
		return NO_STATE;
	return 2 * next + !!d->nodes[next];
}

static uint32_t step_paired(const struct disjoint *d, uint32_t state,
			    const struct plan_port *port)
{
	(void)state;
	if (!(d->ports[port->index] & PAIRED))
		return NO_STATE;
	return 2 * port->neighbour->index;
}

static void reach(struct disjoint *d, uint32_t index, struct state state)
{
	struct state *old = &d->states[index];

	if (old->search == d->search && old->distance <= state.distance)
		return;
	*old = state;
	old->search = d->search;
	heap_push(&d->heap, state.distance, index);
}

/* Returns the state at the egress, or NO_STATE. */
static uint32_t search(struct disjoint *d, const struct tree *tree,
		       const struct plan_node *from, step_t *step)
{
	d->search++;
	d->heap.count = 0;
	reach(d, 2 * from->index, (struct state){});
	while (d->heap.count) {
		uint64_t distance;
		uint32_t at = heap_pop(&d->heap, &distance);
		const struct plan_node *node = d->plan->nodes[at / 2];

		if (node == tree->egress)
			return at;
		if (distance > d->states[at].distance)
			continue;
		for (size_t i = 0; i < node->n_ports; i++) {
			const struct plan_port *port = node->ports[i];
			struct state next = { distance, 0, port, at };
			uint32_t to = step(d, at, port);

			if (to == NO_STATE || !plan_port_usable(port))
				continue;
			if (!against(d, port))
				next.distance += tree_excess(tree, port);
			reach(d, to, next);
		}
	}
	return NO_STATE;
}

/* Leaves @path as it is if nothing was found, or it is too long. */
static void trace_back(const struct disjoint *d, uint32_t end,
		       struct plan_path *path)
{
	const struct state *at;
	uint32_t len = 0;

	if (end == NO_STATE)
		return;
	for (at = &d->states[end]; at->by; at = &d->states[at->previous])
		len++;
	if (len > SPIDER_MAX_HOPS)
		return;
	path->len = len;
	for (at = &d->states[end]; at->by; at = &d->states[at->previous])
		path->hops[--len] = at->by;
}

static int mark_taken(struct disjoint *d, struct tree *tree,
		      const struct plan_path *primary)
{
	struct tree_view view;

	for (uint32_t i = 0; i < primary->len; i++) {
		const struct plan_port *hop = primary->hops[i];

		if (hop->neighbour != tree->egress) {
			if (tree_without_node(tree, hop->neighbour, &view))
				return -1;
			if (tree_next(&view, hop->node)) {
				d->nodes[hop->neighbour->index] = TAKEN;
				d->ports[hop->index] = TAKEN;
				continue;
			}
		}
		if (tree_without_link(tree, hop->link, &view))
			return -1;
		if (tree_next(&view, hop->node))
			d->ports[hop->index] = TAKEN;
	}
	return 0;
}

static void unmark(struct disjoint *d, const struct plan_path *primary)
{
	for (uint32_t i = 0; i < primary->len; i++) {
		d->nodes[primary->hops[i]->neighbour->index] = 0;
		d->ports[primary->hops[i]->index] = 0;
	}
}

int disjoint_backup(struct disjoint *d, struct tree *tree,
		    const struct plan_path *primary, struct plan_path *backup)
{
	const struct plan_node *from = primary->hops[0]->node;
	int ret = mark_taken(d, tree, primary);

	backup->len = 0;
	if (!ret)
		trace_back(d, search(d, tree, from, step_apart), backup);
	unmark(d, primary);
	return ret;
}

static void mark_pair(struct disjoint *d, const struct plan_path *primary,
		      uint32_t end)
{
	const struct state *at;

	for (uint32_t i = 0; i < primary->len; i++)
		d->ports[primary->hops[i]->index] = PAIRED;
	for (at = &d->states[end]; at->by; at = &d->states[at->previous]) {
		if (d->ports[at->by->peer->index])
			d->ports[at->by->peer->index] = 0;
		else
			d->ports[at->by->index] = PAIRED;
	}
}

int disjoint_escape_trap(struct disjoint *d, struct tree *tree,
			 struct plan_path *primary)
{
	const struct plan_node *from = primary->hops[0]->node;
	int ret = mark_taken(d, tree, primary);
	uint32_t end = ret ? NO_STATE : search(d, tree, from, step_residual);

	unmark(d, primary);
	if (end == NO_STATE)
		return ret;
	mark_pair(d, primary, end);
	trace_back(d, search(d, tree, from, step_paired), primary);
	memset(d->ports, 0, 2 * d->plan->n_links);
	return 0;
}
