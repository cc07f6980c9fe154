// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "plan/tree.h"

#define NO_RANK UINT16_MAX

/* A search for the ways to the egress from the nodes that are cut off. */
struct search {
	const struct tree *tree;
	struct plan_element failed;
};

static bool passable(const struct search *s, const struct plan_port *port)
{
	return plan_port_usable(port) && port->link != s->failed.link &&
	       port->neighbour != s->failed.node;
}

/* Whether the node has lost every one of its shortest paths. */
static bool cut_off(const struct search *s, const struct plan_node *node)
{
	return s->tree->scratch->lost[node->index] ==
	       s->tree->nodes[node->index].exits;
}

static uint64_t distance_by(const struct search *s,
			    const struct plan_port *port)
{
	uint32_t next = port->neighbour->index;

	if (cut_off(s, port->neighbour))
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

			if (!passable(s, port) ||
			    !cut_off(s, port->neighbour) ||
			    total >= distances[next])
				continue;
			distances[next] = total;
			heap_push(&scratch->heap, total, next);
		}
	}
}

/* Lists in scratch->cut the nodes that the failure at @root cuts off, and in
 * scratch->hit those that lose any exit. Returns the number of the latter.
 */
static size_t find_hit(const struct search *s, const struct plan_node *root,
		       size_t *n_cut)
{
	struct tree_scratch *scratch = s->tree->scratch;
	const struct tree *tree = s->tree;
	size_t n_hit = 0;

	scratch->hit[n_hit++] = root;
	scratch->lost[root->index] = s->failed.node ?
					     tree->nodes[root->index].exits :
					     1;
	scratch->cut[0] = root;
	*n_cut = cut_off(s, root);
	for (size_t i = 0; i < *n_cut; i++) {
		const struct plan_node *node = scratch->cut[i];

		for (size_t k = 0; k < node->n_ports; k++) {
			const struct plan_port *port = node->ports[k];

			if (!plan_port_usable(port) ||
			    tree_excess(tree, port->peer))
				continue;
			if (!scratch->lost[port->neighbour->index]++)
				scratch->hit[n_hit++] = port->neighbour;
			if (cut_off(s, port->neighbour))
				scratch->cut[(*n_cut)++] = port->neighbour;
		}
	}
	return n_hit;
}

/* Stores the ports of the subtree's ranks up to the last that was hit. Outside
 * it, a node has kept the exit that it uses.
 */
static int keep_repair(const struct search *s, struct tree *tree,
		       const struct tree_node *root, size_t n_hit,
		       struct tree_repair *out)
{
	const struct plan_node **hit = tree->scratch->hit;
	uint64_t distance;

	out->count = 0;
	for (size_t i = 0; i < n_hit; i++) {
		uint32_t place = tree->nodes[hit[i]->index].rank - root->rank;

		if (place < root->size && place >= out->count)
			out->count = place + 1;
	}
	out->next = arena_copy(&tree->arena, tree->next + root->rank,
			       out->count, sizeof(void *));
	if (!out->next)
		return -1;
	for (size_t i = 0; i < n_hit; i++) {
		uint32_t place = tree->nodes[hit[i]->index].rank - root->rank;

		if (place < out->count)
			out->next[place] = best_port(s, hit[i], &distance);
	}
	return 0;
}

static int repair(struct tree *tree, const struct tree_node *root,
		  struct plan_element failed, struct tree_repair *out)
{
	struct tree_scratch *scratch = tree->scratch;
	const struct plan_node **cut = scratch->cut;
	const struct search s = { tree, failed };
	size_t n_cut, n_hit;
	uint64_t distance;
	int ret;

	n_hit = find_hit(&s, root->next->node, &n_cut);
	for (size_t i = 0; i < n_cut; i++)
		scratch->distance[cut[i]->index] = UNREACHABLE;
	for (size_t i = 0; i < n_cut; i++) {
		if (!best_port(&s, cut[i], &distance))
			continue;
		scratch->distance[cut[i]->index] = distance;
		heap_push(&scratch->heap, distance, cut[i]->index);
	}
	settle(&s);
	ret = keep_repair(&s, tree, root, n_hit, out);
	for (size_t i = 0; i < n_hit; i++)
		scratch->lost[scratch->hit[i]->index] = 0;
	return ret;
}

static int view_of(struct tree *tree, const struct tree_node *root,
		   struct tree_repair *cache, struct plan_element failed,
		   struct tree_view *view)
{
	if (!cache->next && repair(tree, root, failed, cache))
		return -1;
	*view = (struct tree_view){ tree->nodes, cache->next, root->rank,
				    cache->count };
	return 0;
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
	/* No node has an exit yet, so this covers them all. */
	const struct search s = { .tree = tree };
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
static void count_ways(struct tree *tree, const struct plan_node *node)
{
	struct tree_node *at = &tree->nodes[node->index];
	uint32_t ways = node == tree->egress;

	at->exits = ways;
	for (size_t i = 0; i < node->n_ports; i++) {
		const struct plan_port *port = node->ports[i];

		if (!plan_port_usable(port) || tree_excess(tree, port))
			continue;
		ways += tree->nodes[port->neighbour->index].ways;
		at->exits++;
	}
	at->ways = min_u64(ways, SPIDER_MAX_CHOICES);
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
		tree->next[at->rank] = at->next;
		count_ways(tree, node);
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
	tree->next = arena_alloc(&tree->arena, plan->n_nodes, sizeof(void *));
	if (!tree->nodes || !tree->next) {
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
