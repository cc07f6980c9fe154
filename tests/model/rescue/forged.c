// SPDX-License-Identifier: GPL-2.0
/* Records that pass for sound, from a neighbour that is faulty. */
#include <stdio.h>

#include "rescue.h"

#define USERNS_VIEW (256L << 10)

static void forge(struct end *end, u16 origin, u64 sequence,
		  const struct spider_record_link *links, unsigned int count)
{
	sim_inject(end,
		   standin_record(&end->port, origin, sequence, links, count));
}

/* Neither of two numbers that are half their range apart is the later. */
static void try_opposite_numbers(u16 origin)
{
	const struct spider_record_link link = standin_link(1, SPIDER_HEALTH_UP,
							    1);

	sim_start(0);
	story("two records of %d, with opposite numbers", origin);
	forge(&net.ends[0], origin, 1, &link, 1);
	forge(&net.ends[1], origin, 1 + BIT(63), &link, 1);
	sim_settle();

	/* A node outbids whatever is said in its name. */
	story("a record of a real node, opposite its own");
	forge(&net.ends[0], net.ends[1].node->plan.node,
	      net.ends[1].node->sp.view.sequence + BIT(63), &link, 1);
	sim_settle();
	if (net.ends[0].node->sp.view.table->version !=
	    net.ends[1].node->sp.view.table->version)
		fail("views differ after false records");
	sim_stop();
}

/* A chain behind the neighbour, each link as long as a record can make it. */
static void try_longest_way(u16 first, int origins)
{
	struct end *end = &net.ends[0];
	struct spider_view *view = &end->node->sp.view;
	const struct spider_route *route;
	u16 before = end->node->plan.node;
	u16 origin = peer_of(end)->node->plan.node;

	sim_start(0);
	story("a chain of %d nodes", origins);
	for (int i = 0; i <= origins; i++) {
		const struct spider_record_link links[] = {
			standin_link(before, SPIDER_HEALTH_DEGRADED, U32_MAX),
			standin_link(first + i, SPIDER_HEALTH_DEGRADED,
				     U32_MAX),
		};

		forge(end, origin, 100, links, 1 + (i < origins));
		before = origin;
		origin = first + i;
	}
	sim_run(sim.computing);

	for (int i = 0; i < origins; i++) {
		route = spider_table_route(view->table, first + i);
		if (route ? route->hops != i + 2 : i + 2 <= SPIDER_MAX_HOPS)
			fail("the way along a chain is not the shortest");
	}
	sim_stop();
}

/* In a user namespace, what does not fit is dropped and counted. */
static size_t try_largest_view(u16 first, int origins)
{
	struct spider_record_link links[SPIDER_RECORD_LINKS];
	const struct node *node = net.ends[0].node;
	size_t bytes = 0;
	int refused = 0;

	for (int i = 0; i < SPIDER_RECORD_LINKS; i++)
		links[i] = standin_link(1, SPIDER_HEALTH_UP, 1);

	sim_start(0);
	story("%d full records in a user namespace", origins);
	standin_limited = true;
	for (int i = 0; i < origins; i++) {
		forge(&net.ends[0], first + i, 1, links, SPIDER_RECORD_LINKS);
		if (xa_load(&node->sp.view.records, first + i))
			bytes += sizeof(links);
		else
			refused++;
	}
	standin_limited = false;

	if (bytes > USERNS_VIEW)
		fail("a view outgrows its limit: %zu bytes", bytes);
	if (node_drops(node) != (u64)refused)
		fail("records are missing, and no counter says so");
	sim_stop();
	return bytes;
}

void check_false_records(int origins)
{
	int first = net.plan->nodes[net.n_nodes - 1]->id + 1;

	if (!origins || origins > SPIDER_NODE_IDS - first)
		fail("there is room for 1 to %d origins",
		     SPIDER_NODE_IDS - first);

	try_opposite_numbers(first);
	try_longest_way(first, origins);
	printf("%d false origins; a user namespace keeps %zu bytes", origins,
	       try_largest_view(first, origins));
}
