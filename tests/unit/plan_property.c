// SPDX-License-Identifier: GPL-2.0
/*
 * On random graphs, with parallel links, bridges and islands, walks the
 * compiled tables and holds the result against Bellman-Ford. The variable SEEDS
 * sets how many graphs.
 */
#include "plan/audit.h"
#include "plan/cut.h"
#include "plan_test.h"
#include "util/hash.h"

#define MAX_NODES 12
#define MAX_LINKS (2 * MAX_NODES)
#define FAR	  UINT32_MAX

#define expect(condition)                                          \
	do {                                                       \
		if (!(condition))                                  \
			fail_msg("seed %u: %s", seed, #condition); \
	} while (0)

static unsigned int seed, seeds = 150;
static uint64_t randomness;

static uint32_t below(uint32_t limit)
{
	randomness = hash_add(randomness, limit);
	return (randomness >> 32) % limit;
}

static void shuffle(uint32_t *order, uint32_t count)
{
	for (uint32_t i = 0; i < count; i++) {
		uint32_t other = below(i + 1);

		order[i] = i;
		order[i] = order[other];
		order[other] = i;
	}
}

struct edge {
	uint32_t ends[2];
	uint32_t cost;
};

static void add_edges(struct plan *plan, struct plan_node **nodes,
		      const struct edge *edges, uint32_t count)
{
	uint32_t order[MAX_LINKS];
	struct plan_error err;

	shuffle(order, count);
	for (uint32_t i = 0; i < count; i++) {
		const struct edge *edge = &edges[order[i]];
		uint32_t flip = below(2);
		struct plan_link *link;
		char port[16];

		snprintf(port, sizeof(port), "p%u", order[i]);
		link = plan_add_link(plan, nodes[edge->ends[flip]], port,
				     nodes[edge->ends[!flip]], port, &err);
		link = must(link, &err);
		link->cost = edge->cost;
	}
}

/* The graph depends on the seed, and the order of its parts on @order_seed. */
static struct plan *random_plan(enum plan_strategy strategy, uint32_t paths,
				uint64_t order_seed)
{
	struct plan_node *nodes[MAX_NODES] = {};
	uint32_t order[MAX_NODES], n, m, costs;
	struct edge edges[MAX_LINKS];
	struct plan_error err;
	struct plan *plan;

	randomness = seed;
	n = 2 + below(MAX_NODES - 1);
	m = n + below(n + 1);
	costs = below(2) ? 1 : 9;
	for (uint32_t i = 0; i < m; i++) {
		edges[i].ends[0] = below(n);
		edges[i].ends[1] = (edges[i].ends[0] + 1 + below(n - 1)) % n;
		edges[i].cost = 1 + below(costs) * below(costs);
	}

	randomness = order_seed;
	plan = must(plan_new(&err), &err);
	plan->policy.backup = strategy;
	plan->policy.balance.paths = paths;
	shuffle(order, n);
	for (uint32_t i = 0; i < n; i++) {
		char name[16];

		snprintf(name, sizeof(name), "n%u", order[i]);
		nodes[order[i]] =
			must(plan_add_node(plan, name, order[i] + 1, &err),
			     &err);
	}
	add_edges(plan, nodes, edges, m);
	expect(!plan_finish(plan, &err));
	return plan;
}

static bool works(const struct walk_query *query, const struct plan_port *port)
{
	for (size_t i = 0; i < query->n_failed; i++)
		if (query->failed[i].link == port->link ||
		    query->failed[i].node == port->node ||
		    query->failed[i].node == port->neighbour)
			return false;
	return !port->link->excluded && !port->node->excluded &&
	       !port->neighbour->excluded;
}

static uint32_t distance(const struct plan *plan,
			 const struct walk_query *query)
{
	uint32_t known[MAX_NODES];
	bool changed = true;

	memset(known, 0xff, sizeof(known));
	known[query->from->index] = 0;
	while (changed) {
		changed = false;
		for (size_t i = 0; i < 2 * plan->n_links; i++) {
			const struct plan_port *port =
				&plan->links[i / 2]->end[i % 2];
			uint64_t total = known[port->node->index];

			total += port->link->cost;
			if (total < known[port->neighbour->index] &&
			    works(query, port)) {
				known[port->neighbour->index] = total;
				changed = true;
			}
		}
	}
	return known[query->to->index];
}

static struct plan_element element_of(const struct plan *plan, size_t index)
{
	if (index < plan->n_links)
		return (struct plan_element){ .link = plan->links[index] };
	return (struct plan_element){
		.node = plan->nodes[index - plan->n_links]
	};
}

static uint32_t cost_of(const struct walk *walk, size_t first)
{
	uint32_t cost = 0;

	for (size_t i = first; i < walk->n_steps; i++)
		cost += walk->steps[i].port->link->cost;
	return cost;
}

static void rescued_walk(const struct fabric *fabric,
			 const struct walk_query *query, struct walk *walk)
{
	const struct plan_node *at = query->from;

	fabric_walk(fabric, query, walk);
	expect(walk->outcome != WALK_TTL && walk->outcome != WALK_UNKNOWN_PATH);
	for (size_t i = 0; i < walk->n_steps; i++) {
		const struct plan_port *port = walk->steps[i].port;

		expect(port->node == at && !walk_is_down(query, port));
		expect(works(query, port) || walk->steps[i].leg == WALK_RESCUE);
		at = port->neighbour;
	}
	expect((walk->outcome == WALK_DELIVERED) == (at == query->to));
}

/* As the planned paths alone end, so that rescue hides no fault of theirs. */
static void checked_walk(const struct fabric *fabric,
			 const struct walk_query *query, struct walk *walk)
{
	rescued_walk(fabric, query, walk);
	if (walk->n_steps && walk->steps[walk->n_steps - 1].leg == WALK_RESCUE)
		walk->outcome = WALK_SECOND_FAILURE;
}

/* Calls @check for each primary of each demand. */
static void each_choice(const struct plan *plan,
			void (*check)(const struct fabric *fabric,
				      struct walk_query query))
{
	size_t n = plan->n_nodes;
	struct plan_error err;
	struct fabric *fabric;

	fabric = must(fabric_compile(plan, NULL, NULL, &err), &err);
	for (size_t i = 0; i < n * n; i++) {
		struct walk_query query = { .from = plan->nodes[i / n],
					    .to = plan->nodes[i % n] };
		const struct share_demand *demand;

		if (query.from == query.to)
			continue;
		demand = fabric_demand(fabric, &query);
		expect(!demand == (distance(plan, &query) == FAR));
		for (; demand && query.choice < demand->n_choices;
		     query.choice++)
			check(fabric, query);
	}
	fabric_free(fabric);
}

static void
each_plan(enum plan_strategy strategy, uint32_t paths, unsigned int count,
	  void (*check)(const struct fabric *fabric, struct walk_query query))
{
	for (seed = 1; seed <= count; seed++) {
		struct plan *plan = random_plan(strategy, paths, 0);

		each_choice(plan, check);
		plan_free(plan);
	}
}

static void check_single(const struct fabric *fabric, struct walk_query query)
{
	const struct plan *plan = fabric->plan;
	struct plan_element failed;
	struct walk walk;

	query.failed = &failed;
	query.n_failed = 1;
	for (size_t i = 0; i < plan->n_links + plan->n_nodes; i++) {
		failed = element_of(plan, i);
		checked_walk(fabric, &query, &walk);
		expect((walk.outcome == WALK_DELIVERED) ==
		       (distance(plan, &query) != FAR));
	}
}

static void single_failure_delivers_if_connected(void **state)
{
	(void)state;
	each_plan(PLAN_BACKUP_DETOUR, 1, seeds, check_single);
	each_plan(PLAN_BACKUP_DISJOINT, 1, seeds, check_single);
	each_plan(PLAN_BACKUP_DETOUR, 3, seeds / 2, check_single);
	each_plan(PLAN_BACKUP_DISJOINT, 3, seeds / 2, check_single);
}

static void check_rescue(const struct fabric *fabric, struct walk_query query)
{
	struct walk walk;

	rescued_walk(fabric, &query, &walk);
	expect((walk.outcome == WALK_DELIVERED) ==
	       (distance(fabric->plan, &query) != FAR));
	for (size_t i = 0; i < walk.n_steps; i++) {
		if (walk.steps[i].leg != WALK_RESCUE)
			continue;
		query.from = walk.steps[i].port->node;
		expect(cost_of(&walk, i) == distance(fabric->plan, &query));
		break;
	}
}

static void check_double(const struct fabric *fabric, struct walk_query query)
{
	size_t count = fabric->plan->n_links + fabric->plan->n_nodes;
	struct plan_element failed[2];

	query.failed = failed;
	query.n_failed = 2;
	for (size_t i = 0; i < count; i++) {
		for (size_t j = 0; j < i; j++) {
			failed[0] = element_of(fabric->plan, i);
			failed[1] = element_of(fabric->plan, j);
			check_rescue(fabric, query);
		}
	}
}

static void double_failure_delivers_if_connected(void **state)
{
	(void)state;
	each_plan(PLAN_BACKUP_DETOUR, 1, seeds / 4, check_double);
	each_plan(PLAN_BACKUP_DISJOINT, 2, seeds / 4, check_double);
	each_plan(PLAN_BACKUP_NONE, 1, seeds / 16, check_double);
}

static bool is_endpoint(const struct plan_node *node)
{
	return !node->transit && !node->excluded;
}

/* By trying every way to put the nodes on two sides, and for @kind between. */
static size_t smallest_cut(const struct plan *plan, enum cut_kind kind)
{
	uint32_t all = (1U << plan->n_nodes) - 1, endpoints = 0;
	const struct walk_query query = {};
	size_t least = SIZE_MAX;

	for (size_t i = 0; i < plan->n_nodes; i++)
		endpoints |= is_endpoint(plan->nodes[i]) << i;
	for (uint32_t side = 1; side < all; side++) {
		uint32_t border = 0, links = 0;

		for (size_t i = 0; i < 2 * plan->n_links; i++) {
			const struct plan_port *port =
				&plan->links[i / 2]->end[i % 2];

			if (!(side >> port->node->index & 1) ||
			    side >> port->neighbour->index & 1 ||
			    !works(&query, port))
				continue;
			links++;
			if (kind == CUT_NODES)
				border |= 1U << port->neighbour->index;
		}
		if (endpoints & side && endpoints & ~side & ~border)
			least = min_u64(least,
					border ? __builtin_popcount(border) :
						 links);
	}
	return least;
}

static void check_cut(const struct plan *plan, enum cut_kind kind)
{
	struct walk_query query = {};
	struct plan_error err;
	struct cut cut;

	expect(!cut_find(plan, kind, &cut, &err));
	expect((cut.from ? cut.count : SIZE_MAX) == smallest_cut(plan, kind));
	if (cut.from) {
		query = (struct walk_query){ .from = cut.from,
					     .to = cut.to,
					     .failed = cut.elements,
					     .n_failed = cut.count };
		expect(is_endpoint(cut.from) && is_endpoint(cut.to));
		expect(distance(plan, &query) == FAR);
	}
	for (size_t i = 0; i < cut.count; i++) {
		const struct plan_node *node = cut.elements[i].node;

		expect(!node == (kind == CUT_LINKS));
		expect(node != cut.from && node != cut.to);
	}
	free(cut.elements);
}

static void check_shortest(const struct fabric *fabric, struct walk_query query)
{
	struct walk primary, walk;
	struct plan_element failed;
	struct walk_query rest;

	checked_walk(fabric, &query, &primary);
	expect(cost_of(&primary, 0) == distance(fabric->plan, &query));
	query.failed = &failed;
	query.n_failed = 1;
	for (size_t hop = 0; hop < primary.n_steps; hop++) {
		const struct plan_port *port = primary.steps[hop].port;

		rest = query;
		rest.from = port->node;
		failed = (struct plan_element){ .node = port->neighbour };
		if (distance(fabric->plan, &rest) == FAR)
			failed = (struct plan_element){ .link = port->link };
		checked_walk(fabric, &query, &walk);
		if (walk.outcome == WALK_DELIVERED)
			expect(cost_of(&walk, hop) ==
			       distance(fabric->plan, &rest));
	}
}

static void primaries_and_detours_are_shortest(void **state)
{
	(void)state;
	each_plan(PLAN_BACKUP_DETOUR, 1, seeds, check_shortest);
	each_plan(PLAN_BACKUP_DETOUR, SPIDER_MAX_CHOICES, seeds,
		  check_shortest);
}

/* One backup survives the failure of all that any backup can, at once. */
static void check_disjoint(const struct fabric *fabric, struct walk_query query)
{
	struct plan_element failed[2 * MAX_NODES];
	struct walk_query single = query;
	struct walk primary, walk;

	checked_walk(fabric, &query, &primary);
	query.failed = failed;
	single.n_failed = 1;
	for (size_t i = 0; i < 2 * primary.n_steps; i++) {
		const struct plan_port *port = primary.steps[i / 2].port;
		struct plan_element *next = &failed[query.n_failed];

		*next = i % 2 ?
				(struct plan_element){
					.node = port->neighbour
				} :
				(struct plan_element){ .link = port->link };
		single.failed = next;
		query.n_failed += distance(fabric->plan, &single) != FAR;
	}
	checked_walk(fabric, &query, &walk);
	expect(walk.outcome == WALK_DELIVERED);
}

static void disjoint_backups_share_only_what_they_must(void **state)
{
	(void)state;
	each_plan(PLAN_BACKUP_DISJOINT, 1, 4 * seeds, check_disjoint);
}

static void order_and_reading_back_change_nothing(void **state)
{
	(void)state;
	for (seed = 1; seed <= seeds; seed++) {
		enum plan_strategy strategy = PLAN_BACKUP_DETOUR + seed % 2;
		struct plan *plans[3];
		char *texts[3];

		plans[0] = random_plan(strategy, 1 + seed % 3, 1);
		plans[1] = random_plan(strategy, 1 + seed % 3, 2);
		expect(plan_id(plans[0]) == plan_id(plans[1]));
		texts[0] = written(plans[0], PLAN_WRITE_COMPLETE);
		plans[2] = load(texts[0]);
		texts[1] = written(plans[1], PLAN_WRITE_COMPLETE);
		texts[2] = written(plans[2], PLAN_WRITE_COMPLETE);
		expect(!strcmp(texts[0], texts[1]));
		expect(!strcmp(texts[0], texts[2]));
		for (int i = 0; i < 3; i++) {
			free(texts[i]);
			plan_free(plans[i]);
		}
	}
}

static void exclude_one(struct plan *plan)
{
	size_t count = plan->n_links + plan->n_nodes;
	struct plan_element element = element_of(plan, seed % count);

	if (element.node)
		element.node->excluded = true;
	if (element.link)
		element.link->excluded = true;
}

static void exclusion_leaves_a_protected_plan(void **state)
{
	(void)state;
	for (seed = 1; seed <= seeds; seed++) {
		struct plan *plan = random_plan(PLAN_BACKUP_DETOUR + seed % 2,
						1, 0);

		exclude_one(plan);
		each_choice(plan, check_single);
		plan_free(plan);
	}
}

static void cuts_are_the_smallest(void **state)
{
	(void)state;
	for (seed = 1; seed <= 2 * seeds; seed++) {
		struct plan *plan = random_plan(PLAN_BACKUP_NONE, 1, seed);

		/* Without the loose ends, cuts are larger than 1. */
		for (size_t i = 0; i < plan->n_nodes; i++)
			plan->nodes[i]->transit = plan->nodes[i]->n_ports <
						  seed % 5;
		if (!below(4))
			exclude_one(plan);
		check_cut(plan, CUT_LINKS);
		check_cut(plan, CUT_NODES);
		plan_free(plan);
	}
}

static void check_one_link(const struct fabric *fabric, struct walk_query query)
{
	struct plan_element failed = {};
	struct walk walk;

	query.failed = &failed;
	query.n_failed = 1;
	for (size_t i = 0; i < fabric->plan->n_links; i++) {
		failed.link = fabric->plan->links[i];
		checked_walk(fabric, &query, &walk);
		expect((walk.outcome == WALK_DELIVERED) ==
		       (distance(fabric->plan, &query) != FAR));
	}
}

/* New costs make the given paths anything but the shortest. */
static void given_paths_are_mended_around_an_exclusion(void **state)
{
	(void)state;
	for (seed = 1; seed <= seeds; seed++) {
		struct plan *plan = random_plan(PLAN_BACKUP_DETOUR + seed % 2,
						2, 0);
		char *text = written(plan, PLAN_WRITE_COMPLETE);

		plan_free(plan);
		plan = load(text);
		for (size_t i = 0; i < plan->n_links; i++)
			plan->links[i]->cost = 1 + below(20);
		exclude_one(plan);
		each_choice(plan, check_one_link);
		plan_free(plan);
		free(text);
	}
}

static void audit_counts_what_is_compiled(void **state)
{
	struct plan_error err;

	(void)state;
	for (seed = 1; seed <= seeds; seed++) {
		struct plan *plan = random_plan(PLAN_BACKUP_DETOUR + seed % 2,
						2, 0);
		struct audit *audit = must(audit_plan(plan, &err), &err);
		const struct plan_node *node =
			plan->nodes[seed % plan->n_nodes];
		struct share *share = must(share_compile(plan, node, &err),
					   &err);

		expect(audit->nodes[node->index].entries == share->n_paths);
		expect(audit->nodes[node->index].faults == share->n_faults);
		expect(audit->nodes[node->index].demands == share->n_demands);
		share_free(share);
		audit_free(audit);
		plan_free(plan);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(single_failure_delivers_if_connected),
		cmocka_unit_test(double_failure_delivers_if_connected),
		cmocka_unit_test(primaries_and_detours_are_shortest),
		cmocka_unit_test(disjoint_backups_share_only_what_they_must),
		cmocka_unit_test(order_and_reading_back_change_nothing),
		cmocka_unit_test(exclusion_leaves_a_protected_plan),
		cmocka_unit_test(cuts_are_the_smallest),
		cmocka_unit_test(given_paths_are_mended_around_an_exclusion),
		cmocka_unit_test(audit_counts_what_is_compiled),
	};
	const char *wanted = getenv("SEEDS");

	if (wanted)
		seeds = strtoul(wanted, NULL, 10);
	return cmocka_run_group_tests(tests, NULL, NULL);
}
