// SPDX-License-Identifier: GPL-2.0
/*
 * Dijkstra's algorithm from the node itself, for the sake of its ties: they go
 * to the way whose last node but one is nearest, and then has the lowest id.
 */
#include <string.h>

#include "plan/rescue.h"

#define HOP_BITS     12	 /* of a way's length; its cost lies above them */
#define RECORD_PORTS 240 /* a node tells of no more */

struct search {
	const struct fabric *fabric;
	const struct walk_query *query;
	const struct plan_node *self;
	uint64_t length[SPIDER_MAX_NODE_ID]; /* by index; 0 until reached */
	uint16_t slot[SPIDER_MAX_NODE_ID];   /* of the way's first port */
	uint16_t frontier[SPIDER_MAX_NODE_ID];
	size_t n_frontier;
};

static void try_port(struct search *s, const struct plan_port *port)
{
	uint32_t near = port->node->index, far = port->neighbour->index;
	uint64_t length = s->fabric->shares[near]->ports[port->slot].cost;

	length = s->length[near] + (length << HOP_BITS) + 1;
	if (port->neighbour == s->self ||
	    (s->length[far] && s->length[far] <= length) ||
	    port->slot >= RECORD_PORTS || port->peer->slot >= RECORD_PORTS ||
	    walk_is_down(s->query, port))
		return;
	if (!s->length[far])
		s->frontier[s->n_frontier++] = far;
	s->length[far] = length;
	s->slot[far] = port->node == s->self ? port->slot : s->slot[near];
}

static const struct plan_node *take_nearest(struct search *s)
{
	uint16_t *best = s->frontier, index;

	if (!s->n_frontier)
		return NULL;
	for (uint16_t *at = best; at < s->frontier + s->n_frontier; at++)
		if (s->length[*at] < s->length[*best] ||
		    (s->length[*at] == s->length[*best] && *at < *best))
			best = at;
	index = *best;
	*best = s->frontier[--s->n_frontier];
	return s->fabric->plan->nodes[index];
}

const struct plan_port *rescue_port(const struct fabric *fabric,
				    const struct walk_query *query,
				    const struct plan_node *at)
{
	const struct plan_node *node;
	struct search s;

	s.fabric = fabric;
	s.query = query;
	s.self = at;
	s.n_frontier = 0;
	memset(s.length, 0, fabric->plan->n_nodes * sizeof(*s.length));

	for (node = at; node && node != query->to; node = take_nearest(&s))
		for (size_t i = 0; i < node->n_ports; i++)
			try_port(&s, node->ports[i]);

	if (!node || node == at ||
	    s.length[node->index] % (1 << HOP_BITS) > SPIDER_MAX_HOPS)
		return NULL;
	return at->ports[s.slot[node->index]];
}
