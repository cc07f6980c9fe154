/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The shortest paths from every node to one egress, and the same with one node
 * or link failed. A failure changes the way only for the subtree behind it, so
 * only that is stored, and it serves every ingress. Only the nodes that it cuts
 * off from all their shortest paths are searched again.
 *
 * Among equal paths a node takes its first port: the one to the lowest node id.
 */
#ifndef SPIDER_PLAN_TREE_H
#define SPIDER_PLAN_TREE_H

#include "plan/heap.h"
#include "plan/model.h"
#include "util/arena.h"

#define UNREACHABLE (UINT64_MAX / 2)

/* Working memory for the searches of all trees. */
struct tree_scratch {
	struct heap heap;
	uint64_t *distance; /* by node index */
	uint16_t *lost;	    /* exits, likewise; zero between searches */
	const struct plan_node **hit;
	const struct plan_node **cut;
};

/* The next ports in a subtree by rank, as far as a failure changes them. */
struct tree_repair {
	const struct plan_port **next; /* NULL until needed */
	uint32_t count;
};

struct tree_node {
	uint64_t distance;
	const struct plan_port *next; /* NULL at the egress, or out of reach */
	uint16_t rank;	/* in preorder, so that a subtree is a range of them */
	uint16_t size;	/* of its subtree */
	uint16_t ways;	/* shortest paths, up to SPIDER_MAX_CHOICES */
	uint16_t exits; /* ports that start one; 1 at the egress */
	struct tree_repair without_node;
	struct tree_repair without_link; /* its next one */
	/* The detour round the next node, once that is known to be the same for
	 * every primary that runs along the tree, and the hops that it skips.
	 */
	struct plan_path detour;
	uint8_t skips;
};

struct tree {
	const struct plan *plan;
	const struct plan_node *egress;
	struct tree_scratch *scratch;
	struct tree_node *nodes;       /* by node index */
	const struct plan_port **next; /* by rank */
	struct arena arena;
};

/* A tree as one failure leaves it. */
struct tree_view {
	const struct tree_node *nodes;
	const struct plan_port **changed;
	uint32_t first; /* the rank of changed[0] */
	uint32_t count;
};

struct tree *tree_new(const struct plan *plan, const struct plan_node *egress,
		      struct tree_scratch *scratch);
void tree_free(struct tree *tree);

/* These two return -1 for want of memory. @node is not the egress. */
int tree_without_node(struct tree *tree, const struct plan_node *node,
		      struct tree_view *view);
int tree_without_link(struct tree *tree, const struct plan_link *link,
		      struct tree_view *view);

static inline const struct plan_port *tree_next(const struct tree_view *view,
						const struct plan_node *node)
{
	const struct tree_node *at = &view->nodes[node->index];
	uint32_t place = at->rank - view->first;

	return place < view->count ? view->changed[place] : at->next;
}

/* How much longer the way to the egress is by @port than the shortest. */
static inline uint64_t tree_excess(const struct tree *tree,
				   const struct plan_port *port)
{
	return port->link->cost + tree->nodes[port->neighbour->index].distance -
	       tree->nodes[port->node->index].distance;
}

#endif /* SPIDER_PLAN_TREE_H */
