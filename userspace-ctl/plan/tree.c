// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "plan/tree.h"

#define NO_RANK UINT16_MAX

/* A search for the ways from a range of ranks to the egress. */
struct search {
	const struct tree *tree;
	struct plan_element failed;
	uint32_t first;
	uint32_t count;
};

static bool passable(const struct search *s, const struct plan_port *port)
{
	return plan_port_usable(port) && port->link != s->failed.link &&
	       port->neighbour != s->failed.node;
}

static bool inside(const struct search *s, const struct plan_node *node)
{
	return s->tree->nodes[node->index].rank - s->first < s->count;
}

static uint64_t distance_by(const struct search *s,
			    const struct plan_port *port)
{
	uint32_t next = port->neighbour->index;

	if (inside(s, port->neighbour))
		return port->link->cost + s->tree->scratch->distance[next];
	return port->link->cost + s->tree->nodes[next].distance;
}

static const struct plan_port *best_port(const struct search *s,
					 const struct plan_node *node,
					 uint64_t *distance)
{
	const struct plan_port *best = NULL;

	*distance = UNREACHABLE;
	for (size_t i = 0; node != s->failed.node && i < node->n_ports; i++) {
		const struct plan_port *port = node->ports[i];

		if (passable(s, port) && distance_by(s, port) < *distance) {
			*distance = distance_by(s, port);
			best = port;
		}
	}
	return best;
}

/* Dijkstra's algorithm, from what is in the heap. */
static void settle(const struct search *s)
{
	struct tree_scratch *scratch = s->tree->scratch;
	uint64_t *distances = scratch->distance;

	while (scratch->heap.count) {
		const struct plan_node *node;
		uint64_t distance;

		node = s->tree->plan
			       ->nodes[heap_pop(&scratch->heap, &distance)];
		if (distance > distances[node->index])
			continue;
		for (size_t i = 0; i < node->n_ports; i++) {
			const struct plan_port *port = node->ports[i];
			uint64_t total = distance + port->link->cost;
			uint32_t next = port->neighbour->index;

			if (!passable(s, port) || !inside(s, port->neighbour) ||
			    total >= distances[next])
				continue;
			distances[next] = total;
			heap_push(&scratch->heap, total, next);
		}
	}
}

static const struct plan_port **repair(struct tree *tree,
				       const struct tree_node *root,
				       struct plan_element failed)
{
	const struct search s = { tree, failed, root->rank, root->size };
	const struct plan_node **nodes = tree->ranked + s.first;
	struct tree_scratch *scratch = tree->scratch;
	const struct plan_port **next;
	uint64_t distance;

	next = arena_alloc(&tree->arena, s.count, sizeof(void *));
	if (!next)
		return NULL;
	for (uint32_t i = 0; i < s.count; i++)
		scratch->distance[nodes[i]->index] = UNREACHABLE;
	for (uint32_t i = 0; i < s.count; i++) {
		if (!best_port(&s, nodes[i], &distance))
			continue;
		scratch->distance[nodes[i]->index] = distance;
		heap_push(&scratch->heap, distance, nodes[i]->index);
	}
	settle(&s);
	for (uint32_t i = 0; i < s.count; i++)
		next[i] = best_port(&s, nodes[i], &distance);
	return next;
}

static int view_of(struct tree *tree, const struct tree_node *root,
		   const struct plan_port ***cache, struct plan_element failed,
		   struct tree_view *view)
{
	if (!*cache)
		*cache = repair(tree, root, failed);
	*view = (struct tree_view){ tree->nodes, *cache, root->rank,
				    root->size };
	return *cache ? 0 : -1;
}

int tree_without_node(struct tree *tree, const struct plan_node *node,
		      struct tree_view *view)
{
	struct plan_element failed = { .node = tree->plan->nodes[node->index] };
	struct tree_node *root = &tree->nodes[node->index];

	return view_of(tree, root, &root->without_node, failed, view);
}

int tree_without_link(struct tree *tree, const struct plan_link *link,
		      struct tree_view *view)
{
	struct plan_element failed = { .link = tree->plan->links[link->index] };

	for (int i = 0; i < 2; i++) {
		struct tree_node *root = &tree->nodes[link->end[i].node->index];

		if (root->next == &link->end[i])
			return view_of(tree, root, &root->without_link, failed,
				       view);
	}
	*view = (struct tree_view){ .nodes = tree->nodes };
	return 0;
}

static void find_distances(struct tree *tree)
{
	/* All ranks are still 0, so this covers every node. */
	const struct search s = { .tree = tree, .count = 1 };
	struct tree_scratch *scratch = tree->scratch;
	const struct plan *plan = tree->plan;

	for (size_t i = 0; i < plan->n_nodes; i++)
		scratch->distance[i] = UNREACHABLE;
	scratch->distance[tree->egress->index] = 0;
	if (!tree->egress->excluded)
		heap_push(&scratch->heap, 0, tree->egress->index);
	settle(&s);
	for (size_t i = 0; i < plan->n_nodes; i++) {
		uint64_t distance = scratch->distance[i];

		tree->nodes[i].distance = distance;
		if (distance && distance != UNREACHABLE)
			tree->nodes[i].next = best_port(&s, plan->nodes[i],
							&distance);
	}
}

/* Needs the count of every node that is nearer. */
static uint16_t count_ways(const struct tree *tree,
			   const struct plan_node *node)
{
	uint32_t ways = node == tree->egress;

	for (size_t i = 0; i < node->n_ports; i++) {
		const struct plan_port *port = node->ports[i];

		if (plan_port_usable(port) && !tree_excess(tree, port))
			ways += tree->nodes[port->neighbour->index].ways;
	}
	return min_u64(ways, SPIDER_MAX_CHOICES);
}

/* Fills in sizes, ranks and ways, taking the nodes in order of distance. */
static void rank_nodes(struct tree *tree)
{
	uint16_t order[SPIDER_MAX_NODE_ID], free_rank[SPIDER_MAX_NODE_ID];
	struct heap *heap = &tree->scratch->heap;
	struct tree_node *nodes = tree->nodes;
	uint64_t distance;
	size_t count = 0;

	for (size_t i = 0; i < tree->plan->n_nodes; i++) {
		nodes[i].rank = NO_RANK;
		if (nodes[i].distance != UNREACHABLE)
			heap_push(heap, nodes[i].distance, i);
	}
	while (heap->count)
		order[count++] = heap_pop(heap, &distance);

	for (size_t i = count; i--;) {
		struct tree_node *at = &nodes[order[i]];

		at->size++;
		if (at->next)
			nodes[at->next->neighbour->index].size += at->size;
	}
	for (size_t i = 0; i < count; i++) {
		const struct plan_node *node = tree->plan->nodes[order[i]];
		struct tree_node *at = &nodes[order[i]];

		at->rank = at->next ? free_rank[at->next->neighbour->index] : 0;
		if (at->next)
			free_rank[at->next->neighbour->index] += at->size;
		free_rank[order[i]] = at->rank + 1;
		tree->ranked[at->rank] = node;
		at->ways = count_ways(tree, node);
	}
}

struct tree *tree_new(const struct plan *plan, const struct plan_node *egress,
		      struct tree_scratch *scratch)
{
	struct tree *tree = calloc(1, sizeof(*tree));

	if (!tree)
		return NULL;
	tree->plan = plan;
	tree->egress = egress;
	tree->scratch = scratch;
	tree->nodes = arena_alloc(&tree->arena, plan->n_nodes,
				  sizeof(*tree->nodes));
	tree->ranked = arena_alloc(&tree->arena, plan->n_nodes, sizeof(void *));
	if (!tree->nodes || !tree->ranked) {
		tree_free(tree);
		return NULL;
	}
	find_distances(tree);
	rank_nodes(tree);
	return tree;
}

void tree_free(struct tree *tree)
{
	if (tree)
		arena_free(&tree->arena);
	free(tree);
}
