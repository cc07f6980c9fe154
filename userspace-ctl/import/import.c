// SPDX-License-Identifier: GPL-2.0
/* Reads a topology, repairs it, and builds the plan. */
#include <math.h>

#include "import/import.h"
#include "plan/suit.h"
#include "plan/units.h"

struct builder {
	struct topology *topo;
	struct plan *plan;
	struct plan_error err;
	struct tally excessive, rounded;
};

/* @value as a whole number, or 0 for "not given" if a plan cannot hold it. */
static uint64_t whole(struct builder *builder, const char *what, double value,
		      uint64_t max)
{
	if (value <= (double)max)
		return value > 0 ? (uint64_t)round(value) : 0;
	tally_add(&builder->excessive, "%s %g", what, value);
	return 0;
}

static struct plan_node *node_of(struct builder *builder,
				 const struct site *site)
{
	return plan_find_node(builder->plan, site->name);
}

static int add_node(struct builder *builder, const struct site *site,
		    uint32_t id)
{
	struct plan_node *node;

	node = plan_add_node(builder->plan, site->name, id, &builder->err);
	if (!node)
		return -1;
	node->transit = site->transit;
	node->has_position = site->placed;
	if (site->placed) {
		node->x = site->x;
		node->y = site->y;
	}
	for (size_t i = 0; !site->transit && i < site->n_edges; i++)
		if (plan_add_edge(builder->plan, node, site->edges[i],
				  &builder->err))
			return -1;
	return 0;
}

static int add_link(struct builder *builder, const struct cable *cable)
{
	uint32_t cost = whole(builder, "cost", cable->cost, PLAN_MAX_COST);
	struct plan_node *a = node_of(builder, cable->site[0]);
	struct plan_node *b = node_of(builder, cable->site[1]);
	struct plan_link *link;

	link = plan_add_link(builder->plan, a, cable->port[0], b,
			     cable->port[1], &builder->err);
	if (!link)
		return -1;
	link->capacity = whole(builder, "capacity", cable->capacity,
			       PLAN_MAX_RATE);
	link->delay = whole(builder, "delay in us", cable->delay,
			    PLAN_MAX_DELAY);
	if (cable->cost > 0 && cable->cost < 1)
		cost = 1;
	if (cost)
		link->cost = cost;
	if (cost && cost != cable->cost)
		tally_add(&builder->rounded, "%g", cable->cost);
	return 0;
}

static int add_demand(struct builder *builder, const struct traffic *traffic)
{
	struct plan_node *from = node_of(builder, traffic->from);
	struct plan_node *to = node_of(builder, traffic->to);
	struct plan_demand *demand;

	demand = plan_add_demand(builder->plan, from, to, &builder->err);
	if (!demand)
		return -1;
	demand->rate = whole(builder, "rate", traffic->rate, PLAN_MAX_RATE);
	return 0;
}

static void suit_timers(struct builder *builder)
{
	uint64_t round_trip = plan_suit_timers(builder->plan);

	if (!round_trip)
		return;
	topology_note(builder->topo,
		      "timeout set to auto, as a link's round trip takes up to %s",
		      plan_format_quantity(PLAN_DURATION, round_trip).text);
}

static int build(struct builder *builder)
{
	struct topology *topo = builder->topo;

	for (size_t i = 0; i < topo->n_sites; i++)
		if (add_node(builder, &topo->sites[i], i + 1))
			return -1;
	for (size_t i = 0; i < topo->n_cables; i++)
		if (add_link(builder, &topo->cables[i]))
			return -1;
	for (size_t i = 0; i < topo->n_traffic; i++)
		if (add_demand(builder, &topo->traffic[i]))
			return -1;
	tally_note(topo, &builder->excessive, "values too large ignored");
	tally_note(topo, &builder->rounded, "costs rounded");
	suit_timers(builder);
	return plan_finish(builder->plan, &builder->err);
}

static int repair(struct topology *topo)
{
	if (!topo->n_sites)
		return topology_fail(topo, 0, "the topology has no nodes");
	if (topo->graphs > 1)
		topology_note(topo, "only the first graph was read");
	tally_note(topo, &topo->boxes, "groups replaced by their nodes");
	tally_note(topo, &topo->unreadable, "unreadable values ignored");
	tally_note(topo, &topo->overruled, "values given twice, the last kept");
	tally_note(topo, &topo->unitless, "capacities taken as Mbit/s");
	tally_note(topo, &topo->weights,
		   "weights ignored; to route by them, call them cost");
	if (name_sites(topo))
		return -1;
	tidy_cables(topo);
	settle_islands(topo);
	tidy_traffic(topo);
	if (name_ports(topo))
		return -1;
	derive_delays(topo);
	return 0;
}

struct plan *import_plan(struct topology *topo, const void *data, size_t size)
{
	struct builder builder = { .topo = topo };

	if (read_topology(topo, data, size) || repair(topo))
		return NULL;
	builder.plan = cli_need(plan_new(&builder.err));
	if (!build(&builder))
		return builder.plan;
	topology_fail(topo, 0, "%s", builder.err.text);
	plan_free(builder.plan);
	return NULL;
}
