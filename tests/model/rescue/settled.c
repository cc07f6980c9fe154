// SPDX-License-Identifier: GPL-2.0
/* Holds the tables against the ways that there are, found by another method. */
#include "rescue.h"

#include "news/record.h"

/* A way's length: degraded links, then cost, then hops. */
#define HOP	 1ULL
#define COST	 BIT(10)
#define DEGRADED BIT(50)
#define NO_WAY	 BIT(62)

static u64 lengths[MAX_NODES][MAX_NODES];

static u64 *length(const struct node *from, const struct node *to)
{
	return &lengths[from - net.nodes][to - net.nodes];
}

static u32 cost_at(const struct end *end)
{
	return end->node->share->ports[end->planned->slot].cost;
}

static u64 link_length(const struct end *end)
{
	if (true_health(end) == SPIDER_HEALTH_DOWN)
		return NO_WAY;
	return HOP + COST * max(cost_at(end), cost_at(peer_of(end))) +
	       (end->health == SPIDER_HEALTH_DEGRADED ? DEGRADED : 0);
}

/* By Floyd and Warshall's algorithm. */
void find_ways(void)
{
	const struct end *end;

	for (int a = 0; a < net.n_nodes; a++)
		for (int b = 0; b < net.n_nodes; b++)
			lengths[a][b] = a == b ? 0 : NO_WAY;

	for_each_end(end) {
		u64 *direct = length(end->node, peer_of(end)->node);

		*direct = min(*direct, link_length(end));
	}

	for (int via = 0; via < net.n_nodes; via++)
		for (int a = 0; a < net.n_nodes; a++)
			for (int b = 0; b < net.n_nodes; b++)
				lengths[a][b] =
					min(lengths[a][b],
					    lengths[a][via] + lengths[via][b]);
}

bool is_joined(const struct node *from, const struct node *to)
{
	return *length(from, to) < NO_WAY;
}

static void check_views_agree(const struct node *node, const struct node *other)
{
	const struct spider_view *view = &node->sp.view;
	const struct spider_record *own, *copy;

	own = xa_load(&other->sp.view.records, other->plan.node);
	copy = xa_load(&view->records, other->plan.node);
	if (!copy || copy->body.n_links != own->body.n_links ||
	    memcmp(&copy->body, &own->body, spider_record_len(&own->body)) != 0)
		fail("views differ: %s lacks the last record of %s",
		     node->planned->name, other->planned->name);
	if (view->table->version != other->sp.view.table->version)
		fail("views differ: %s and %s have two versions",
		     node->planned->name, other->planned->name);
}

static bool is_right(const struct spider_route *route, const struct node *from,
		     const struct node *to)
{
	u64 shortest = *length(from, to);
	const struct end *end;

	if (!route)
		return !is_joined(from, to);

	end = container_of(route->port, struct end, port);
	return is_joined(from, to) &&
	       link_length(end) + *length(peer_of(end)->node, to) == shortest &&
	       route->hops == shortest % COST &&
	       route->degraded == (shortest >= DEGRADED);
}

static void check_table(const struct node *from)
{
	const struct spider_table *table = from->sp.view.table;
	const struct node *to;

	for_each_node(to)
		if (to != from &&
		    !is_right(spider_table_route(table, to->plan.node), from,
			      to))
			fail("the way from %s to %s is not the shortest",
			     from->planned->name, to->planned->name);
}

/* With the latest record of each node, and nothing else. */
static void check_memory(const struct node *node)
{
	const struct spider_view *view = &node->sp.view;
	size_t most = 2L * net.n_links * sizeof(struct spider_record_link) +
		      net.n_nodes * (sizeof(struct spider_record) +
				     sizeof(struct spider_record_body));

	if (view->size > most || view->hold.size)
		fail("%s counts memory that it should have given back",
		     node->planned->name);
}

/* For a fabric at rest, whose ports have all noticed what there is to. */
void check_settled(void)
{
	find_ways();

	for (int a = 0; a < net.n_nodes; a++) {
		check_memory(&net.nodes[a]);
		for (int b = 0; b < net.n_nodes; b++)
			if (is_joined(&net.nodes[a], &net.nodes[b]))
				check_views_agree(&net.nodes[a], &net.nodes[b]);
	}

	for (int a = 0; a < net.n_nodes; a++)
		check_table(&net.nodes[a]);

	sim_send_all(true);
	sim_settle();
}
